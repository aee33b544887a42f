"""The draws of a published edition: reading them, and making more in memory."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from edupop.foundations.area_names import regions, whole_groups
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.folders import PROJECT
from edupop.results.filters import Choice, area_key, listed, one_of, select
from edupop.results.published import Results
from edupop.stages.indicators.schooling import years_by_level
from edupop.stages.indicators.tables import DURATIONS
from edupop.stages.indicators.tabulation import by_year_and_age
from edupop.stages.probabilistic.calibration import load_calibration, standard_errors_of
from edupop.stages.probabilistic.settings import INDICATORS, DrawSettings
from edupop.stages.probabilistic.shocks import load_forecast_regions
from edupop.stages.probabilistic.simulation import Simulation
from edupop.stages.probabilistic.stored import KEYS
from edupop.stages.probabilistic.tables import DRAWS
from edupop.stages.project.scenario import MediumInputs, run_scenario

__all__ = ["draws", "simulation_of"]


def simulation_of(results: Results, settings: DrawSettings, workdir: Path = PROJECT) -> Simulation:
    """Set up draws around a scenario of the edition. `workdir` may hold a config/ folder."""
    if (name := settings.scenario) not in results.scenarios:
        advice = suggest(name, results.scenarios)
        raise EdupopError(f"{results.folder} was built without the scenario {name!r}. {advice}")
    catalog, built_with = results.catalog, results.settings
    geography = catalog.geography
    medium = MediumInputs.read(results.read_whole, catalog.whole, built_with["migrants_education"])
    durations = by_year_and_age(results.read(DURATIONS), catalog)
    forecast_regions = load_forecast_regions(workdir, results.edition_areas, geography.whole)
    members = {name: region.members for name, region in forecast_regions.items()}
    return Simulation.around(
        run_scenario(medium, results.scenarios[name]),
        settings,
        geography.whole.iso3,
        list(forecast_regions.values()),
        regions(geography) | whole_groups(members, geography),
        years_by_level(durations, built_with["indicators"]["post_secondary_years"]),
        load_calibration(workdir),
        standard_errors_of(results.read_whole("base/population"), catalog.whole),
        only=geography.iso3,
    )


def draws(
    results: Results,
    area: Choice = None,
    indicator: Choice = None,
    year: Choice = None,
    draw: Choice = None,
    scenario: str | None = None,
) -> pd.DataFrame:
    """Return the published draws: `scenario`, `area`, `year`, `draw`, and a column per indicator.

    Each filter is one value or several, and None keeps all. An area is a country's name or code,
    a region or a group. A draw's number stands for the same future in every area. An edition has
    draws around one scenario, and asking for those of another is refused.
    """
    path = results.folder / f"{DRAWS}.parquet"
    if not results.has(DRAWS):
        raise EdupopError(f"{results.folder} has no draws. Build it with --target probabilistic.")
    if scenario not in (None, drawn := results.settings["probabilistic"]["scenario"]):
        raise EdupopError(
            f"The draws in {results.folder} are around the scenario {drawn!r}, not {scenario!r}. "
            f"Ask for them with scenario={drawn!r}. For draws around {scenario!r}, give it a file "
            "in config/scenarios, name it in the setting 'probabilistic.scenario', and build again."
        )
    names = INDICATORS if indicator is None else _chosen(indicator, INDICATORS, "drawn indicator")
    try:
        with pq.ParquetFile(path, read_dictionary=["area"]) as file:
            groups = [file.metadata.row_group(x) for x in range(file.num_row_groups)]
            areas = [group.column(0).statistics.min for group in groups]
            wanted = areas if area is None else _areas(area, areas, results)
            keys = file.read_row_group(0, ["year", "draw"]).to_pandas()  # the same in every area
            rows = select(keys, {"year": year, "draw": draw}).index.to_numpy()
            columns = [*KEYS, *names]
            parts = [file.read_row_group(areas.index(x), columns).take(rows) for x in wanted]
            table = pa.concat_tables(parts or [file.schema_arrow.empty_table().select(columns)])
    except (OSError, pa.ArrowException) as error:
        raise EdupopError(f"{path} cannot be read as Parquet: {error}") from None
    frame = table.replace_schema_metadata().to_pandas()
    frame.insert(0, "scenario", pd.Series(drawn, frame.index, "category"))
    return frame


def _chosen(choice: Choice, known: Sequence[str], what: str) -> list[str]:
    return list(dict.fromkeys(str(one_of(text, known, what)) for text in listed(choice)))


def _areas(choice: Choice, known: Sequence[str], results: Results) -> list[str]:
    """Return the chosen areas by their names in the file, which has the forecast regions too."""
    own = {name.casefold() for name in known}
    keys = [x if x.casefold() in own else area_key(results.areas, x) for x in listed(choice)]
    return _chosen(keys, known, "area")
