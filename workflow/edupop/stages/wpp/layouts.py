"""The layouts in which a WPP revision can come, and telling them from the files in a folder."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from edupop.foundations.config.folders import revision_folder
from edupop.foundations.errors import EdupopError, some
from edupop.pipeline.inputs.registry import Registry
from edupop.stages.wpp.settings import AUTO, Keys

PATCHES = "patches"
# A revision that no checksum vouches for is held against these totals.
REFERENCE = ("bundled_extract", "wpp2022_population_thousands.csv")

FILES = {
    "r_package": (
        *("popF.txt", "popM.txt"),
        *("mxF.txt", "mxM.txt", "e0F.txt", "e0M.txt", "e0Fproj.txt", "e0Mproj.txt"),
        *("tfr.txt", "tfrprojMed.txt", "percentASFR.txt", "sexRatio.txt"),
    ),
    "r_data": (
        *("popAge5dt.rda", "popprojAge5dt.rda"),
        *("mx5dt.rda", "e05dt.rda", "e0proj5dt.rda"),
        *("tfr5dt.rda", "tfrproj5dt.rda", "percentASFR5dt.rda", "sexRatio5dt.rda"),
    ),
    "extract": (
        *("wpp2024_population.csv", "wpp2024_death_rates.csv"),
        *("wpp2022_population_thousands.csv", "wpp2022_fertility_per_thousand.csv"),
    ),
}
JULY_CSV = "WPP*_PopulationByAge5GroupSex_Medium*"
JANUARY_CSV = "WPP*_Population1JanuaryByAge5GroupSex_Medium*"
LIFE_TABLE_CSV = "WPP*_Life_Table_Abridged_Medium*"
FERTILITY_CSV = "WPP*_Fertility_by_Age5*"
INDICATORS_CSV = "WPP*_Demographic_Indicators_Medium*"
MEN_EXCEL, WOMEN_EXCEL = "WPP*_POP_F02_2_*", "WPP*_POP_F02_3_*"
MENS_LIFE_TABLE_EXCEL, WOMENS_LIFE_TABLE_EXCEL = "WPP*_MORT_F07_2_*", "WPP*_MORT_F07_3_*"
FERTILITY_EXCEL, INDICATORS_EXCEL = "WPP*_FERT_F02_*", "WPP*_GEN_F01_*"
_SUFFIXES = (".txt", ".rda", ".csv", ".csv.gz", ".xlsx")

# Ways to supply one thing, best first. Each lists file names; an empty one makes it optional.
Need = Sequence[Sequence[str]]


def _each(names: Iterable[str]) -> list[Need]:
    return [[[name]] for name in names]


NEEDS: dict[str, list[Need]] = {
    "r_package": [
        *_each(FILES["r_package"]),
        [["popFprojMed.txt", "popMprojMed.txt"], []],  # in WPP 2010, popF.txt runs to 2100
        [["migrationF.txt", "migrationM.txt"], ["migration.txt"], []],
    ],
    "r_data": [
        *_each(FILES["r_data"]),
        [["migprojAge5dt.rda"], ["migrationF5.txt", "migrationM5.txt"], []],
    ],
    "un_csv": [
        [[JULY_CSV], [JANUARY_CSV]],
        *_each([LIFE_TABLE_CSV, FERTILITY_CSV, INDICATORS_CSV]),
    ],
    "un_excel": [
        *_each([MEN_EXCEL, WOMEN_EXCEL, MENS_LIFE_TABLE_EXCEL, WOMENS_LIFE_TABLE_EXCEL]),
        *_each([FERTILITY_EXCEL, INDICATORS_EXCEL]),
    ],
}


class IncompleteRevisionError(EdupopError):
    """A revision's folder lacks files, which may be yet to come."""


@dataclass(frozen=True)
class Match:
    """The files that belong to a layout, and the names that it still lacks."""

    layout: str
    files: tuple[Path, ...]
    absent: tuple[str, ...]


def named(paths: Iterable[Path], pattern: str) -> list[Path]:
    """Return the readable files whose name fits the pattern, in any letter case."""
    readable = (path for path in paths if path.name.lower().endswith(_SUFFIXES))
    return [path for path in readable if fnmatchcase(path.name.lower(), pattern.lower())]


def match(paths: Sequence[Path], layout: str = AUTO) -> Match:
    """Return the first layout that the files complete, or else the one with the most files."""
    matches = [_match(paths, name) for name in NEEDS if layout in (AUTO, name)]
    return min(matches, key=lambda found: -len(found.files) if found.absent else -len(paths) - 1)


def _match(paths: Sequence[Path], layout: str) -> Match:
    files, absent = [], []
    for ways in NEEDS[layout]:
        found = [[named(paths, pattern) for pattern in way] for way in ways]
        whole = [index for index, way in enumerate(found) if way and all(way)]
        # Half of a pair is a file that has not come yet, even where the pair is optional.
        begun = [index for index, way in enumerate(found) if any(way)]
        best = [*whole, *begun, 0 if ways[-1] else -1][0]
        files += [path for group in found[best] for path in group]
        absent += [name for name, group in zip(ways[best], found[best], strict=True) if not group]
    return Match(layout, tuple(files), tuple(absent))


def files_in(folder: Path) -> list[Path]:
    """Return the files at any depth, without hidden ones and Excel's lock files."""
    files = {path: path.relative_to(folder).parts for path in folder.rglob("*") if path.is_file()}
    return sorted(x for x in files if not any(part.startswith((".", "~$")) for part in files[x]))


def is_patch(path: Path) -> bool:
    """Return whether a file is in a folder of patches."""
    return path.parent.name.lower() == PATCHES


def match_folder(folder: Path, layout: str = AUTO) -> Match:
    """Match a folder's files, other than patches, to a layout."""
    return match([path for path in files_in(folder) if not is_patch(path)], layout)


def require_complete(found: Match, folder: Path) -> Match:
    """Return the match, or refuse it if a file is absent or is there twice."""
    if not found.files:
        raise IncompleteRevisionError(
            f"{folder} holds no files of a known layout. docs/revisions.md lists their names."
        )
    if found.absent:
        raise IncompleteRevisionError(
            f"{folder} lacks {some(found.absent, 12)}, which the layout {found.layout} needs."
        )
    first: dict[str, Path] = {}
    for path in found.files:
        if (other := first.setdefault(path.name.lower().removesuffix(".gz"), path)) != path:
            raise EdupopError(f"{other} and {path} are the same table twice. Keep one.")
    return found


def wpp_files(workdir: Path, settings: Keys, registry: Registry) -> list[tuple[str, str]]:
    """Return the registry's keys of the UN's files that an edition reads, and of any patches."""
    source, layout, raw = settings.wpp.source, settings.wpp.layout, workdir / "raw"
    if layout == "extract":
        if settings.models.migration == "un":
            raise EdupopError(
                "'models.migration' is 'un', and the bundled extract has no migration. "
                "Choose table6, or an edition such as wpp2024."
            )
        return [(source, name) for name in FILES[layout]]

    def own(paths: Iterable[Path]) -> list[tuple[str, str]]:
        return [registry.key_of(path.relative_to(raw).as_posix(), source) for path in paths]

    folder = raw / (registry.folder(source) if source in registry else revision_folder(source))
    patches = own(filter(is_patch, files_in(folder)))
    found = match_folder(folder, layout)
    if source in registry:
        registered = match([Path(name) for name in registry.names(source)], layout)
        # The UN's own downloads may stand in the folder of a revision that is registered.
        if found.layout == registered.layout or not found.files:
            names = [*(path.as_posix() for path in registered.files), *registered.absent]
            return [*((source, name) for name in names), *patches]
    return [*own(require_complete(found, folder).files), *patches, REFERENCE]
