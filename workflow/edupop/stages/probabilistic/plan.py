"""What the probabilistic projections add to a build."""

from pathlib import Path

from edupop.foundations.area_names import AbsentAreaError, AreaNames, regions
from edupop.foundations.errors import EdupopError, suggest
from edupop.pipeline.catalog import Additions
from edupop.pipeline.source_files import Registry
from edupop.stages.indicators import plan as indicators
from edupop.stages.probabilistic.calibration import load_calibration
from edupop.stages.probabilistic.settings import Keys
from edupop.stages.probabilistic.shocks import load_forecast_regions
from edupop.stages.probabilistic.tables import DRAWS, STAGE
from edupop.stages.project.scenario_file import ScenarioLoader
from edupop.stages.wpp.plan import edition_geography


def additions(workdir: Path, settings: Keys, registry: Registry, areas: AreaNames) -> Additions:
    """Return the draws' scenario, calibration, forecast regions and areas, all checked."""
    if STAGE not in settings.targets:
        return Additions()
    own, geography = settings.probabilistic, edition_geography(workdir, settings)
    loader = ScenarioLoader.of(workdir, areas, dict(settings))
    scenario = loader.load(own.scenario, "'probabilistic.scenario'")
    forecast_regions = load_forecast_regions(workdir, areas, geography)
    groups = {
        **regions(geography),
        **indicators.additions(workdir, settings, registry, areas).params["groups"],
        **{name: region.members for name, region in forecast_regions.items()},
    }
    known = {name.casefold(): name for name in (*geography.iso3, *groups)}

    def area(text: str, place: str) -> str:
        try:
            return known.get(text.strip().casefold()) or areas.countries.require(text, place)
        except AbsentAreaError:
            raise
        except EdupopError:
            advice = suggest(text, [*known, *areas.countries.names])
            raise EdupopError(f"{place}: the draws have no area {text!r}. {advice}") from None

    return Additions(
        products=[f"{DRAWS}.parquet"],
        params={
            "scenario": scenario.model_dump(mode="json", exclude={"description", "files"}),
            "regions": [region.model_dump() for region in forecast_regions.values()],
            "groups": groups,
            "calibration": load_calibration(workdir).model_dump(),
            "post_secondary_years": settings.indicators.post_secondary_years,
            "threshold_areas": {
                name: [area(x, f"'probabilistic.thresholds.{name}.areas'") for x in each.areas]
                for name, each in own.thresholds.items()
            },
        },
    )
