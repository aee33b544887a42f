"""What a user's own figures add to a build."""

from dataclasses import astuple
from pathlib import Path

from edupop.foundations.area_names import AreaNames
from edupop.foundations.errors import EdupopError, suggest
from edupop.pipeline.catalog import Additions
from edupop.pipeline.source_files import Registry, locate
from edupop.stages.own.figures import NET_MIGRATION, read_figures
from edupop.stages.own.settings import Keys


def additions(workdir: Path, settings: Keys, registry: Registry, areas: AreaNames) -> Additions:
    """Read the user's tables, so that a mistake in one stops the build before any job starts."""
    for name in (x for x in settings.population_sources if x not in settings.sources_in_use):
        raise EdupopError(
            f"'population_sources' names {name!r}, which is not in 'education_sources' or "
            f"'pooling.also'. {suggest(name, settings.sources_in_use)}"
        )
    keys = {name: registry.key_of(name) for name in settings.own_figures}
    paths = {x: locate(workdir, registry.file(*keys[x])) or workdir / "raw" / x for x in keys}
    figures = read_figures(paths, areas.countries, settings.base_year)
    return Additions(
        files=list(keys.values()),
        params={"figures": list(map(astuple, figures))},
        models={x.figure: "own" for x in figures if x.figure == NET_MIGRATION},
    )
