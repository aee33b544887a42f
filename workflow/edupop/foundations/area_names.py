"""The names of areas: countries in any spelling, the UN's regions, sets of regions, and groups.

An area that an edition lacks is known by name but left out, so a part (South Sudan, Kosovo) never
stands for the whole. The exception is a part that names.csv marks as `most_of` a country.
A build of some countries takes the world's names, groups and figures, filtered by the functions at
the end of this module.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from edupop.foundations.config import OneOrMany, Schema, load
from edupop.foundations.dimensions import Flags
from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.files.grid import CellGrid, Row, fold, read_text_grid
from edupop.foundations.folders import PREFIX, PROJECT, WORLD_PREFIX, config_files, world_edition
from edupop.foundations.geography import (
    FIRST_AGGREGATE_CODE,
    TOTAL,
    WORLD,
    AreaRows,
    Country,
    Geography,
    load_area_rows,
    load_geography,
    registered_codes,
)

if TYPE_CHECKING:
    import pandas as pd

Members = tuple[str, ...]  # iso3 codes
COUNTRIES = "countries"  # the name of the set of all countries
REGIONS_FOLDER = "config/geography/regions"
REGION_ROW_LIMIT = 10_000
# The headings of a region file's two columns, the likeliest first. Spaces in them do not count.
_COUNTRY = ("iso3", "iso3c", "iso", "countrycode", "code", "country", "countryname", "area", "name")
_REGION = ("region", "regionname", "regioncode", "group")
NO_COUNTRY = "ZZZ"  # of synthetic figures
NAMES_FILE = "geography/names.csv"
_AGGREGATE = "It is a group whose members edupop does not know. Name its countries."
_SPELLED_OUT = {"st": "saint", "&": "and"}
_SHORT = {
    **dict.fromkeys(("the", "of", "and"), ""),
    **dict.fromkeys(("is", "isl", "isds"), "islands"),
    **{"rep": "republic", "dem": "democratic", "fed": "federation", "eq": "equatorial"},
    **{"dr": "democratic republic", "pdr": "peoples democratic republic", "us": "united states"},
    **{"dpr": "democratic peoples republic", "uk": "united kingdom"},
}


class AbsentAreaError(EdupopError):
    """An area is named rightly, but belongs to another edition."""


@lru_cache(maxsize=4096)
def fold_name(text: str) -> str:
    """Return a name without accents, capitals and punctuation, or a code without leading zeros."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    words = re.findall(r"\w+|&", re.sub("[\u0300-\u036f'\u2019]", "", letters))
    if len(words) == 1:  # ST alone is Sao Tome and Principe
        return words[0].lstrip("0") if words[0].isdigit() else words[0]
    return " ".join(_SPELLED_OUT.get(word, word) for word in words)


def _words(name: str) -> tuple[str, ...]:
    """Return a folded name's words in order of the alphabet, with abbreviations spelled out."""
    initials_joined = re.sub(r"(?<=\b\w) (?=\w\b)", "", name)
    return tuple(sorted(" ".join(_SHORT.get(x, x) for x in initials_joined.split()).split()))


@dataclass(frozen=True)
class CountryNames:
    """The iso3 of each name and code by which a file or a user may call a country."""

    names: dict[str, str | None]  # folded; None for a known area that is left out
    # The iso3 of each DHS code. They are kept apart because they clash with ISO's: NI is Niger.
    dhs_codes: dict[str, str] = field(default_factory=dict)
    # By folded name, where to find each area that the edition lacks. Aggregates are not among them.
    absent: dict[str, str] = field(default_factory=dict)

    def find(self, text: str, place: str) -> str | None:
        """Return the iso3 of a name or code, or None for an aggregate or an area left out."""
        if (key := fold_name(text)) in self.names:
            return self.names[key]
        words = _words(key[:200])
        # S.A. is not the code SA.
        if len("".join(words)) > 2 and len(found := self._by_words.get(words, set())) == 1:
            return next(iter(found))
        hint = suggest(key[:100], self.names)
        hint = f"{hint} " if hint.endswith("?") else ""
        raise EdupopError(
            f"{place}: {text!r} is no known country. {hint}"
            f"Other spellings can be added to config/{NAMES_FILE}."
        )

    @cached_property
    def _by_words(self) -> dict[tuple[str, ...], set[str | None]]:
        found: dict[tuple[str, ...], set[str | None]] = {}
        for name, iso3 in self.names.items():
            found.setdefault(_words(name), set()).add(iso3)
        return found

    def require(self, text: str, place: str) -> str:
        """Return the iso3 of a name or code, which must be one of the edition's countries."""
        if (iso3 := self.find(text, place)) is None:
            advice = self.absent.get(fold_name(text), _AGGREGATE)
            cause = f"{text!r} is not among the countries of this edition."
            raise AbsentAreaError(f"{place}: {cause} {advice}")
        return iso3


def load_country_names(workdir: Path, geography: Geography) -> CountryNames:
    """Read names.csv, and add the names and codes of the edition's own countries."""
    dhs_codes, rows = {}, load_area_rows(workdir)
    areas = {fold_name(text): x.iso3 for x in rows.all for text in (x.iso3, str(x.m49), x.name)}
    names = {key: iso3 if iso3 in geography.iso3 else None for key, iso3 in areas.items()}
    columns = ("iso3", "m49", "iso2", "dhs", "most_of", "names")
    for path in config_files(workdir, NAMES_FILE):
        sheet = read_delimited(path, columns)
        keys: dict[str, int] = {}
        for row, cells in enumerate(zip(*map(sheet.text, columns), strict=True)):
            iso3, m49, iso2, dhs, most_of, spellings = cells
            candidates = (iso3.upper(), most_of.upper())
            country = next((code for code in candidates if code in geography.iso3), None)
            # A row of further spellings may leave the code out. An aggregate has none.
            is_area = fold_name(iso3) in areas or (
                m49.isdecimal() and int(m49) < FIRST_AGGREGATE_CODE
            )
            for text in filter(fold_name, (iso3, m49, iso2, *spellings.split("|"))):
                if (first := keys.setdefault(fold_name(text), row)) != row:
                    cause = f"{text!r} is also on line {sheet.lines[first]}."
                    raise sheet.error(row, "names", cause)
                names[fold_name(text)] = country
                if is_area:
                    areas[fold_name(text)] = iso3.upper()
            if dhs:
                dhs_codes[dhs.upper()] = iso3.upper()
    for own in geography.countries:
        names |= {fold_name(text): own.iso3 for text in (own.iso3, str(own.m49), own.name)}
    where = _whereabouts(rows, geography)
    lacked = {key: iso3 for key, iso3 in areas.items() if iso3 not in geography.iso3}
    absent = {key: where.get(iso3, "No edition has it.") for key, iso3 in lacked.items()}
    return CountryNames(names, dhs_codes, absent)


def _whereabouts(rows: AreaRows, geography: Geography) -> dict[str, str]:
    """Return, by iso3, which area holds each one that is absent, and which edition has it."""
    labels = {x.iso3: f"{x.name} ({x.iso3})" for x in geography.countries}
    revisions = {name: x for name, x in registered_codes().items() if name.startswith(PREFIX)}

    def holder(area: Country) -> str:
        if area.parent in labels:
            return f"Here it is part of {labels[area.parent]}."
        if parts := [labels[x.iso3] for x in geography.countries if x.parent == area.iso3]:
            return f"Here it is divided into {'; '.join(parts)}."
        return "No area here holds it."

    def edition(area: Country) -> str:
        if area.in_2013:
            return f"The edition {max(revisions)} has it"
        if having := [name for name, codes in revisions.items() if area.m49 in codes]:
            return f"The edition {world_edition(max(having))} has it"
        return f"The edition {WORLD_PREFIX}<revision> has it if that revision does"

    absent = (area for area in rows.all if area.iso3 not in labels)
    return {area.iso3: f"{holder(area)} {edition(area)}, as {area.iso3}." for area in absent}


class _Group(Schema):
    areas: Annotated[tuple[str, ...], OneOrMany, Field(min_length=1)] = (WORLD,)
    except_: Annotated[tuple[str, ...], OneOrMany] = Field((), alias="except")


def _as_group(value: Any) -> Any:
    return value if isinstance(value, Mapping) else {"areas": value}


class _GroupsFile(Schema):
    groups: dict[str, Annotated[_Group, BeforeValidator(_as_group)]]


@dataclass(frozen=True)
class AreaNames:
    """The countries that each name of a country, region, set or group stands for."""

    countries: CountryNames
    groups: Mapping[str, Members]  # the world, regions, sub-regions and named groups

    @property
    def iso3(self) -> Members:
        """Return all the countries, even of a build that has no World."""
        return self.groups.get(WORLD) or tuple(
            sorted({*filter(None, self.countries.names.values())})
        )

    def members(self, names: Iterable[str], place: str) -> Members:
        """Return the iso3 of the countries in any of these areas, named in any letter case."""
        groups, found = self._folded_groups, set[str]()
        for name in (each for text in names for each in self.in_set(text) or [text]):
            if (key := name.strip().casefold()) in groups:
                found.update(groups[key])
                continue
            try:
                found.add(self.countries.require(name, place))
            except AbsentAreaError:
                raise
            except EdupopError:
                advice = suggest(name, [*groups, *(x for x in self.countries.names if len(x) > 3)])
                raise EdupopError(
                    f"{place}: {name!r} is none of the countries, regions or groups. {advice}"
                ) from None
        return tuple(sorted(found))

    def in_set(self, name: str) -> list[str]:
        """Return the areas of a set, such as R10 or `countries`. Any other name has none."""
        key = name.strip().casefold()
        if self.is_group(name) or self.countries.names.get(fold_name(name)):
            return []
        if key == COUNTRIES:
            return list(self.iso3)
        return [group for group in self.groups if group.casefold().endswith(f" ({key})")]

    def is_group(self, name: str) -> bool:
        """Return whether this is the name of the world, a region or a group."""
        return name.strip().casefold() in self._folded_groups

    @cached_property
    def _folded_groups(self) -> dict[str, Members]:
        return {name.casefold(): members for name, members in self.groups.items()}


def regions(geography: Geography) -> dict[str, Members]:
    """Return the countries of the world, of each region and of each sub-region.

    A build of some countries has only the regions that it holds whole, and the total of its areas.
    """
    if geography.outside:
        whole, own = regions(geography.whole), geography.iso3
        total = {TOTAL: own} if len(own) > 1 else {}
        return total | {name: x for name, x in whole.items() if {*x} <= {*own}}
    areas = {WORLD: geography.iso3}
    for level in ("region", "subregion"):
        for name in sorted({getattr(country, level) for country in geography.countries}):
            members = (c.iso3 for c in geography.countries if getattr(c, level) == name)
            areas.setdefault(name, tuple(members))
    return areas


def load_groups(workdir: Path, geography: Geography, countries: CountryNames) -> dict[str, Members]:
    """Read the region files, then groups.yaml. A group may hold an earlier one.

    A country that the edition lacks is passed over, so that one file serves every edition.
    """
    areas, groups = regions(geography), dict[str, Members]()
    # The packaged files name the UN's regions, which a user's countries.csv may lack.
    of_un = dict.fromkeys(regions(load_geography(PROJECT)), ()) | areas
    # A region file in the work folder replaces the packaged one of its name.
    paths = (
        x for root in (PROJECT, workdir) for x in sorted((root / REGIONS_FOLDER).glob("[!.~]*"))
    )
    for path in {x.stem.casefold(): x for x in paths if x.suffix.lower() == ".csv"}.values():
        groups |= _regions_in(path, AreaNames(countries, of_un))
    taken = {name.casefold() for name in (*areas, *geography.iso3)}
    for path in config_files(workdir, "geography/groups.yaml"):
        for name, group in load(path, _GroupsFile).groups.items():
            place, known = f"{path}: 'groups.{name}'", AreaNames(countries, areas | groups)
            if name.casefold() in taken:
                raise EdupopError(f"{place}: a region or a country has that name. Rename it.")
            kept, left_out = (
                known.members((x for x in names if not _is_absent(x, known)), place)
                for names in (group.areas, group.except_)
            )
            groups[name] = tuple(x for x in kept if x not in left_out)
    return groups


def _is_absent(name: str, known: AreaNames) -> bool:
    """Return whether a name is that of a country which the edition lacks. An aggregate's is not."""
    key, countries = fold_name(name), known.countries
    return key in countries.absent and not countries.names[key] and not known.is_group(name)


def _regions_in(path: Path, known: AreaNames) -> dict[str, Members]:
    """Read a file with a row for each member of a region. Africa in R10.csv is `Africa (R10)`.

    A member may be one of the UN's regions. A country then follows the narrowest rows that hold it.
    """
    grid = read_text_grid(path, (*_COUNTRY, *_REGION))
    if len(grid.rows) > REGION_ROW_LIMIT:
        raise EdupopError(f"{path} is over the limit of {REGION_ROW_LIMIT:,} rows.")
    rows, member, region = _region_table(grid)
    if not rows:
        raise EdupopError(f"{path} has no rows with a country and its region.")
    suffix, spellings, placed = f" ({path.stem})", dict[str, str](), []
    for row in rows:
        for column, what in ((member, "country"), (region, "region")):
            if not row[column]:
                place = grid.place(row.number, column)
                raise EdupopError(f"{place}: the {what} is missing. Give it, or remove the row.")
        name = " ".join(row[region].split())
        name += "" if name.casefold().endswith(suffix.casefold()) else suffix
        name = spellings.setdefault(fold(name), name)
        if not _is_absent(row[member], known):
            held = known.members([row[member]], grid.place(row.number, member))
            placed.append((len(held) if known.is_group(row[member]) else 0, name, held))
    narrowest, found = dict[str, int](), {name: set[str]() for _, name, _ in placed}
    for width, name, held in sorted(placed):
        found[name].update(x for x in held if narrowest.setdefault(x, width) == width)
    return {name: tuple(sorted(held)) for name, held in found.items() if held}


def _region_table(grid: CellGrid) -> tuple[list[Row], int, int]:
    """Return the rows below any titles and header, and the columns of the country and region."""
    rows = list(grid.rows)
    for index, row in enumerate(rows):
        headings = [fold(cell).replace(" ", "") for cell in row.cells]
        found = [[headings.index(x) for x in xs if x in headings] for xs in (_COUNTRY, _REGION)]
        if all(found):
            return rows[index + 1 :], found[0][0], found[1][0]
    if any(len(row.cells) > 2 for row in rows):
        raise EdupopError(f"{grid.path} has over two columns. Head two of them country and region.")
    first = next((index for index, row in enumerate(rows) if len(row.cells) == 2), len(rows))
    headed = any(fold(row[0]).replace(" ", "") in _COUNTRY for row in rows[first : first + 1])
    return rows[first + headed :], 0, 1


def whole_groups(groups: Mapping[str, Sequence[str]], geography: Geography) -> dict[str, Members]:
    """Return the groups with no member outside the build. Part of a region is not that region."""
    outside = {area.iso3 for area in geography.outside}
    return {name: tuple(x) for name, x in groups.items() if outside.isdisjoint(x)}


def areas_within(areas: AreaNames, geography: Geography) -> AreaNames:
    """Return the names of the areas that the build holds, given those of the whole edition."""
    if not geography.outside:
        return areas
    groups, known = regions(geography) | whole_groups(areas.groups, geography), areas.countries
    left_out = [name for name, iso3 in known.names.items() if iso3 and iso3 not in geography.iso3]
    left_out += [fold_name(name) for name in (WORLD, *areas.groups) if name not in groups]
    advice = f"This build holds {some(geography.iso3)} alone."
    names = known.names | dict.fromkeys(left_out)
    absent = known.absent | dict.fromkeys(left_out, advice)
    return AreaNames(replace(known, names=names, absent=absent), groups)


def rows_within(table: "pd.DataFrame", geography: Geography) -> "pd.DataFrame":
    """Return a table without the rows of the areas that the build leaves out."""
    if not geography.outside or "iso3" not in table:
        return table
    return table[table["iso3"].isin(geography.iso3)].reset_index(drop=True)


def figures_within(figures: Any, kept: Flags) -> Any:
    """Return the `kept` countries of an array [country, ...], or of each in a list or dataclass."""
    if kept.all():
        return figures
    if is_dataclass(figures) and not isinstance(figures, type):
        parts = {x.name: figures_within(getattr(figures, x.name), kept) for x in fields(figures)}
        return replace(figures, **parts)
    if isinstance(figures, list):
        return [figures_within(each, kept) for each in figures]
    return figures[kept] if isinstance(figures, np.ndarray) else figures
