"""What the probabilistic projections add to a build."""

from pathlib import Path

from edupop.errors import EdupopError, suggest
from edupop.pipeline import indicators
from edupop.pipeline.additions import Additions
from edupop.settings.forecast_regions import load_forecast_regions
from edupop.settings.groups import AreaNames, regions
from edupop.settings.places import load_geography
from edupop.settings.scenarios import ScenarioLoader
from edupop.settings.schema import Settings
from edupop.sources.registry import Registry
from edupop.tables.stages.probabilistic import DRAWS, STAGE


def additions(workdir: Path, settings: Settings, registry: Registry, areas: AreaNames) -> Additions:
    if STAGE not in settings.targets:
        return Additions()
    own, geography = settings.probabilistic, load_geography(workdir)
    loader = ScenarioLoader(workdir, areas, settings.base_year)
    scenario = loader.load(own.scenario, "'probabilistic.scenario'")
    forecast_regions = load_forecast_regions(workdir, areas)
    groups = {
        **regions(geography),
        **indicators.additions(workdir, settings, registry, areas).params["groups"],
        **{name: region.members for name, region in forecast_regions.items()},
    }
    known = {name.casefold(): name for name in (*geography.iso3, *groups)}

    def area(text: str, place: str) -> str:
        try:
            return known.get(text.strip().casefold()) or areas.countries.require(text, place)
        except EdupopError:
            advice = suggest(text, [*known, *areas.countries.names])
            raise EdupopError(f"{place}: the draws have no area {text!r}. {advice}") from None

    return Additions(
        stages=[STAGE],
        products=[f"{DRAWS}.parquet"],
        params={
            "scenario": scenario.model_dump(mode="json", include={"name", "steps"}),
            "regions": [region.model_dump() for region in forecast_regions.values()],
            "groups": groups,
            "threshold_areas": {
                name: [area(x, f"'probabilistic.thresholds.{name}.areas'") for x in each.areas]
                for name, each in own.thresholds.items()
            },
        },
    )
