"""What indicators, exports and the report add to a build."""

from pathlib import Path

from edupop.errors import EdupopError, suggest
from edupop.exports.files import text_files, workbooks
from edupop.files.stored import sha256
from edupop.geography import Geography
from edupop.pipeline.additions import Additions
from edupop.settings.folders import PACKAGE, PROJECT
from edupop.settings.groups import AreaNames, Members, regions
from edupop.settings.mappings.source import RANKED, SCHOOL_FILES
from edupop.settings.places import load_geography
from edupop.settings.scenarios import ScenarioLoader
from edupop.settings.schema import Settings
from edupop.settings.yaml_file import read_yaml
from edupop.sources.registry import Registry

REPORT = "report/index.html"


def additions(workdir: Path, settings: Settings, registry: Registry, areas: AreaNames) -> Additions:
    geography = load_geography(workdir)
    school_files = [("school_systems", name) for name in SCHOOL_FILES if _reads_unesco(settings)]
    compared = "comparison" not in settings.targets and _reproduces_report(settings, geography)
    assets = sorted((PACKAGE / "report" / "assets").glob("[!.]*"))
    return Additions(
        stages=["indicators", *(["comparison"] if compared else [])],
        files=school_files,
        products=[REPORT, *_exports(workdir, settings, areas)],
        params={
            "school_files": school_files,
            "groups": _groups(settings, areas, geography),
            "assets": [sha256(path) for path in assets],  # which the hash of the code leaves out
        },
    )


def _exports(workdir: Path, settings: Settings, areas: AreaNames) -> list[str]:
    if "exports" not in settings.targets:
        return []
    names = list(ScenarioLoader(workdir, areas, settings.base_year).load_all(settings.scenarios))
    return [*workbooks(settings.exports, names), *text_files(settings.exports, names)]


def _downloads(settings: Settings) -> bool:
    """Only an edition that ranks downloaded sources is given more files without asking."""
    return settings.wpp.layout != "extract" and RANKED in settings.education_sources


def _reads_unesco(settings: Settings) -> bool:
    choice = settings.indicators.school_durations
    return _downloads(settings) if choice == "auto" else choice == "unesco"


def _reproduces_report(settings: Settings, geography: Geography) -> bool:
    """Whether the edition has the inputs of the published projection, to be set beside it."""
    return (
        (settings.wpp.source, settings.base_year) == ("wpp2010", 2010)
        and _downloads(settings)
        and not settings.models.chosen()
        and geography == load_geography(PROJECT)
    )


def _groups(settings: Settings, areas: AreaNames, geography: Geography) -> dict[str, Members]:
    always, asked = regions(geography), settings.indicators.groups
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
