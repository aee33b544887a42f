"""What indicators, exports and the report add to a build."""

from pathlib import Path

from edupop.errors import EdupopError, suggest
from edupop.pipeline.additions import Additions
from edupop.settings.folders import PROJECT
from edupop.settings.groups import AreaNames, Members, regions
from edupop.settings.mappings.source import SCHOOL_FILES
from edupop.settings.places import load_geography
from edupop.settings.schema import Settings
from edupop.settings.yaml_file import read_yaml
from edupop.sources.registry import Registry


def additions(workdir: Path, settings: Settings, registry: Registry, areas: AreaNames) -> Additions:
    school_files = [("school_systems", name) for name in SCHOOL_FILES if _reads_unesco(settings)]
    return Additions(
        stages=["indicators"],
        files=school_files,
        params={"school_files": school_files, "groups": _groups(workdir, settings, areas)},
    )


def _reads_unesco(settings: Settings) -> bool:
    """Left to itself, only an edition that ranks downloaded sources needs four more files."""
    choice = settings.indicators.school_durations
    downloads = settings.wpp.layout != "extract" and bool(settings.ranking.sources)
    return downloads if choice == "auto" else choice == "unesco"


def _groups(workdir: Path, settings: Settings, areas: AreaNames) -> dict[str, Members]:
    always, asked = regions(load_geography(workdir)), settings.indicators.groups
    if asked is None:
        packaged = read_yaml(PROJECT / "config/geography/groups.yaml")["groups"]
        asked = tuple(name for name in areas.groups if name not in packaged)
    known = {name.casefold(): name for name in areas.groups}
    for name in asked:
        if name.casefold() not in known:
            raise EdupopError(
                f"'indicators.groups' names {name!r}, which is not in "
                f"config/geography/groups.yaml. {suggest(name, areas.groups)}"
            )
    names = (known[name.casefold()] for name in asked)
    return {name: areas.groups[name] for name in names if name not in always}
