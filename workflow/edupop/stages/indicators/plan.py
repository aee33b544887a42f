"""What the indicators add to a build."""

from pathlib import Path

from edupop.foundations.area_names import AreaNames, Members, regions
from edupop.foundations.config import read_yaml
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import Geography
from edupop.pipeline.catalog import Additions
from edupop.pipeline.source_files import Registry
from edupop.stages.harmonise.mapping import SCHOOL_FILES
from edupop.stages.indicators.settings import Keys
from edupop.stages.wpp.plan import edition_geography


def additions(workdir: Path, settings: Keys, registry: Registry, areas: AreaNames) -> Additions:
    """Return UNESCO's files of school durations, if they are read, and the groups to measure."""
    choice = settings.indicators.school_durations
    # An edition on the bundled extract downloads nothing.
    from_unesco = settings.wpp.layout != "extract" if choice == "auto" else choice == "unesco"
    return Additions(
        files=[("school_systems", name) for name in SCHOOL_FILES if from_unesco],
        params={"groups": _groups(settings, areas, edition_geography(workdir, settings))},
    )


def _groups(settings: Keys, areas: AreaNames, geography: Geography) -> dict[str, Members]:
    always, asked = regions(geography), settings.indicators.groups
    if asked is None:
        packaged = read_yaml(PROJECT / "config/geography/groups.yaml")["groups"]
        asked = tuple(name for name in areas.groups if name not in packaged)
    known = {name.casefold(): name for name in areas.groups}
    asked = tuple(each for name in asked for each in areas.in_set(name) or [name])
    for name in asked:
        if name.casefold() not in known:
            raise EdupopError(
                f"'indicators.groups' names {name!r}, which is not in "
                f"config/geography/groups.yaml or regions/. {suggest(name, areas.groups)}"
            )
    names = (known[name.casefold()] for name in asked)
    return {name: areas.groups[name] for name in names if name not in always and areas.groups[name]}
