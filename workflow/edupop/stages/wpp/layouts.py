"""The layouts in which a WPP revision can come, and detecting a folder's layout and base year.

Every command that loads an edition's settings imports this module, so it does not import pandas.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

from edupop.foundations.dimensions import STEP
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.files.text import crc, stored_in, with_members
from edupop.stages.wpp.settings import AUTO

UNUSED = "These files in raw/ were not used"  # the start of the warning that lists them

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
PERIOD_POPULATION, PERIOD_FERTILITY = "WPP*_PopulationByAgeSex_Medium.*", "WPP*_Fertility_by_Age.*"
PERIOD_LIFE_TABLES = ("WPP*_Life_Table_Medium.*", "WPP*_Life_Table.*", "WPP*_LifeTable.*")
PERIOD_INDICATORS = "WPP*_Period_Indicators_Medium.*"
_SUFFIXES = (".txt", ".rda", ".csv", ".csv.gz", ".xlsx")

# The sets of files that can supply one table, best first. An empty set makes the table optional.
Need = Sequence[Sequence[str]]


def _each(names: Iterable[str]) -> list[Need]:
    return [[[name]] for name in names]


# The first layout that a folder completes counts. R data come first, because such a package also
# holds annual text files with the names of the older packages' five-year files.
NEEDS: dict[str, list[Need]] = {
    "r_data": [
        [FILES["r_data"][:2], ["popAge1dt.rda", "popprojAge1dt.rda"]],
        *_each(FILES["r_data"][2:]),
        [["migprojAge5dt.rda"], ["migrationF5.txt", "migrationM5.txt"], ["migration1dt.rda"], []],
    ],
    "r_package": [
        *_each(FILES["r_package"]),
        [["popFprojMed.txt", "popMprojMed.txt"], []],  # in WPP 2010, popF.txt runs to 2100
        [["migrationF.txt", "migrationM.txt"], ["migration.txt"], []],
    ],
    "un_csv": [
        [[JULY_CSV], [JANUARY_CSV]],
        *_each([LIFE_TABLE_CSV, FERTILITY_CSV, INDICATORS_CSV]),
    ],
    "un_excel": [
        *_each([MEN_EXCEL, WOMEN_EXCEL, MENS_LIFE_TABLE_EXCEL, WOMENS_LIFE_TABLE_EXCEL]),
        *_each([FERTILITY_EXCEL, INDICATORS_EXCEL]),
    ],
    "un_periods": [
        *_each([PERIOD_POPULATION, PERIOD_FERTILITY, PERIOD_INDICATORS]),
        [[name] for name in PERIOD_LIFE_TABLES],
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
    paths = [path for path in paths if not is_reissue(path)]
    matches = [_match(paths, name) for name in NEEDS if layout in (AUTO, name)]
    return min(matches, key=lambda found: -len(found.files) if found.absent else -len(paths) - 1)


def _match(paths: Sequence[Path], layout: str) -> Match:
    files, absent = [], []
    for ways in NEEDS[layout]:
        found = [[named(paths, pattern) for pattern in way] for way in ways]
        whole = [index for index, way in enumerate(found) if way and all(way)]
        # One file of a pair calls for the other, even where the pair is optional.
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
    return path.parent.name.lower() == "patches"


def reissues_in(paths: Sequence[Path]) -> list[Path]:
    """Return the files in which the UN reissues single countries, for the tables that are read."""
    reissues = list(filter(is_reissue, paths))
    tables = (_match(reissues, layout).files for layout in ("un_excel", "un_csv"))
    return without_copies([path for files in tables for path in files])


def is_reissue(path: Path) -> bool:
    """Return whether a file has the name of one in which the UN reissues single countries."""
    return "_update" in path.name.lower()


def tables_in(folder: Path) -> list[Path]:
    """Return a folder's files and those in its zip archives, other than patches."""
    return with_members(path for path in files_in(folder) if not is_patch(path))


def complete_match(folder: Path, layout: str = AUTO) -> Match:
    """Match a folder to a layout. Refuse the folder if a file is absent or is there twice."""
    found = match(tables_in(folder), layout)
    if not found.files:
        raise IncompleteRevisionError(
            f"{folder} holds no files of a known layout. docs/revisions.md lists their names."
        )
    if found.absent:
        raise IncompleteRevisionError(
            f"{folder} lacks {some(found.absent, 12)}, which the layout {found.layout} needs."
        )
    return replace(found, files=tuple(without_copies(found.files)))


def without_copies(paths: Sequence[Path]) -> list[Path]:
    """Keep one of a packed table and its unpacked copy. Refuse any other table that comes twice."""
    first: dict[str, Path] = {}
    for path in paths:
        if (other := first.setdefault(path.name.lower().removesuffix(".gz"), path)) != path:
            packed = any(stored_in(x) != x or x.suffix.lower() == ".gz" for x in (other, path))
            if not packed or crc(other) != crc(path):
                raise EdupopError(f"{other} and {path} are the same table twice. Keep one.")
    return list(first.values())


def detect_base_year(folder: Path, layout: str) -> int:
    """Return a revision's last year of estimates on a multiple of five, from its files."""
    found = complete_match(folder, layout)
    path = found.files[0]
    if found.layout == "r_data":
        from edupop.foundations.files.rda import read_data_frame  # few plans need its pandas

        if named(found.files, "popAge1dt.rda"):  # which has millions of rows
            (path,) = named(found.files, "e05dt.rda")
            years = [x + STEP for x in _years(read_data_frame(path, path.stem).get("period", []))]
        else:
            years = _years(read_data_frame(path, path.stem).get("year", []))
    elif found.layout == "un_periods":
        # Those revisions took the nearest multiple of five as their last estimate: 2020 in 2019.
        years = [year + STEP // 2 for year in _years([path.name[len("WPP") :]])]
    elif found.layout != "r_package":
        # The downloads do not mark estimates. Those of WPP 2024 end in 2023.
        years = [year - 1 for year in _years([path.name[len("WPP") :]])]
    elif named(found.files, "popFprojMed.txt"):
        years = _years(read_delimited(path, ["country_code"]).header)
    else:
        (path,) = named(found.files, "tfrprojMed.txt")
        years = sorted(_years(read_delimited(path, ["country_code"]).header))[:1]
    if not years:
        raise EdupopError(
            f"{path} does not show the revision's last year of estimates. Set 'base_year'."
        )
    return max(years) // STEP * STEP


def _years(labels: Iterable[object]) -> list[int]:
    return [int(year[0]) for label in set(labels) if (year := re.match(r"\d{4}", str(label)))]
