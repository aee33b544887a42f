"""Making draws in memory from a published edition, without Snakemake."""

from pathlib import Path

from edupop.errors import EdupopError, suggest
from edupop.indicators.durations import by_year_and_age
from edupop.indicators.schooling import years_by_level
from edupop.probabilistic.simulation import Simulation
from edupop.project.scenario import MediumInputs, run_scenario
from edupop.publish.results import Results
from edupop.settings.folders import PROJECT
from edupop.settings.forecast_regions import load_forecast_regions
from edupop.settings.groups import regions
from edupop.settings.probabilistic import DrawSettings
from edupop.tables.stages.indicators import DURATIONS


def simulation_of(results: Results, settings: DrawSettings, workdir: Path = PROJECT) -> Simulation:
    """Around a scenario that the edition has. `workdir` may hold forecast regions of its own."""
    if (name := settings.scenario) not in results.scenarios:
        advice = suggest(name, results.scenarios)
        raise EdupopError(f"{results.folder} was built without the scenario {name!r}. {advice}")
    catalog, built_with = results.catalog, results.settings
    medium = MediumInputs.read(results.read, catalog, built_with["migrants_education"])
    durations = by_year_and_age(results.read(DURATIONS), catalog)
    forecast_regions = load_forecast_regions(workdir, results.areas)
    return Simulation.around(
        run_scenario(medium, results.scenarios[name]),
        settings,
        catalog.geography.iso3,
        list(forecast_regions.values()),
        regions(catalog.geography) | {key: x.members for key, x in forecast_regions.items()},
        years_by_level(durations, built_with["indicators"]["post_secondary_years"]),
    )
