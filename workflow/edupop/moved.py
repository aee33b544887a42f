"""The import paths of release 0.2.0, which all still work.

Each row gives an old module or package and where its names are now. The longest match counts.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

_STAGES = "assumptions base companions harmonise indicators project rates sources wpp"
_SETTINGS = "assumptions harmonise rates"
_READERS = "barro_lee dhs eurostat uis undata"
MOVED = {
    **{name: f"foundations.{name}" for name in ("demography", "dimensions", "errors", "files")},
    **{name: f"stages.{name}" for name in _STAGES.split()},
    **{name: f"results.{name}" for name in ("compare", "exports", "lineage", "publish", "report")},
    **{name: f"interface.{name}" for name in ("api", "cli", "commands")},
    "analyses": "stages",
    "analyses.published": "stages.comparison.published",
    "analyses.reconstruction": "stages.reconstruction.back_projection",
    "api.filters": "results.filters",
    "compare.write": "results.compare.report",
    "files.delimited": "foundations.files.delimited foundations.files.grid",
    "geography": "foundations.geography.countries",
    "harmonise.blend": "stages.harmonise.table7",
    "harmonise.stored": "stages.harmonise.stored stages.harmonise.library",
    "pipeline.companions": "stages.companions.plan",
    "pipeline.education_sources": "stages.harmonise.plan",
    "pipeline.exports": "editions.exports",
    "pipeline.indicators": "stages.indicators.plan editions.plan",
    "pipeline.probabilistic": "stages.probabilistic.plan",
    "pipeline.plan": "editions.plan stages.comparison.plan",
    **{f"pipeline.{x}": f"editions.{x}" for x in ("hooks", "launch", "single_source", "workspace")},
    "probabilistic": "stages.probabilistic results.draws",
    "probabilistic.batches": "stages.probabilistic.stored",
    "probabilistic.conditions": "stages.probabilistic.summary",
    "probabilistic.quantiles": "stages.probabilistic.summary",
    "probabilistic.edition": "results.draws",
    "probabilistic.stored": "stages.probabilistic.stored results.draws",
    **{f"project.{x}": "stages.project.changes" for x in ("education", "fertility", "migration")},
    "project.steps": "stages.project.changes",
    "publish.results": "results.published",
    "rates.mortality": "foundations.demography.differential_mortality",
    "settings": "foundations.config",
    **{
        f"settings.{x}": f"foundations.geography.{x}" for x in ("country_names", "groups", "places")
    },
    **{f"settings.{x}": f"stages.{x}.settings" for x in ("companions", "probabilistic")},
    "settings.editions": "editions.load foundations.config.layers",
    "settings.forecast_regions": "stages.probabilistic.forecast_regions",
    "settings.indicators": "stages.indicators.settings results.exports.settings",
    "settings.init_folder": "editions.init_folder",
    "settings.isced": "stages.harmonise.mappings.isced",
    "settings.mappings": "stages.harmonise.mappings",
    **{f"settings.mappings.{x}": f"stages.harmonise.readers.{x}" for x in _READERS.split()},
    "settings.mappings.coded": "stages.harmonise.mappings.source",
    "settings.mappings.load": "stages.harmonise.load_mappings",
    "settings.mappings.school_systems": "stages.harmonise.schooling",
    "settings.scenario_file": "stages.project.scenario_file",
    "settings.scenarios": "stages.project.settings",
    "settings.schema": "editions.settings pipeline.settings foundations.demography.settings "
    + " ".join(f"stages.{name}.settings" for name in _SETTINGS.split()),
    "settings.wpp": "stages.wpp.settings foundations.config.folders",
    **{f"sources.{x}": f"pipeline.inputs.{x}" for x in ("download", "locate", "registry")},
    "tables": "pipeline",
    "tables.catalog": "pipeline.catalog foundations.geography.countries stages",
    "tables.layout": "pipeline.catalog foundations.geography.countries",
    "tables.stages": "stages",
    **{f"tables.stages.{x}": f"stages.{x}.tables" for x in f"{_STAGES} comparison".split()},
    "tables.stages.migration": "stages.assumptions.migration_tables",
    "tables.stages.probabilistic": "stages.probabilistic.tables",
    "tables.stages.projection": "stages.project.tables",
    "update": "editions.update",
    "validation": "pipeline.validation",
    "validation.identities": "pipeline.validation.identities",
    "validation.identities.checks": "pipeline.validation.identities",
    **{
        f"validation.identities.{name}": f"stages.{name}.expectations"
        for name in f"{_STAGES} comparison probabilistic reconstruction".split()
    },
}


def new_homes(old: str) -> list[str]:
    """Return the full names of the modules that hold what the module `old` held."""
    name = old.removeprefix("edupop.")
    prefix = max((x for x in MOVED if f"{name}.".startswith(f"{x}.")), key=len, default=None)
    if prefix is None or name == old:
        return []
    rest, homes = name.removeprefix(prefix), MOVED[prefix].split()
    return [f"edupop.{home}{rest}" for home in (homes[:1] if rest else homes)]


class Forwarder:
    """An import hook that gives a module under an old name, with the names of its new homes."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        """Accept the name if it has a new home."""
        homes = new_homes(name)
        try:
            found = homes and find_spec(homes[0])
        except ModuleNotFoundError:  # the name goes on past a module that is not a package
            return None
        return ModuleSpec(name, self, is_package=True) if found else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave it to Python to make an empty module."""

    def exec_module(self, module: ModuleType) -> None:
        """Give the new module itself. A package or a split module gets its homes' names instead."""
        homes = [import_module(name) for name in new_homes(module.__name__)]
        has_parts = any(f"edupop.{old}".startswith(f"{module.__name__}.") for old in MOVED)
        if len(homes) == 1 and not has_parts and not hasattr(homes[0], "__path__"):
            sys.modules[module.__name__] = homes[0]
        for home in reversed(homes):
            names = (x for x in vars(home).items() if not x[0].startswith("__"))
            vars(module).update(x for x in names if not isinstance(x[1], ModuleType))
