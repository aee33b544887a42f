"""The countries of an edition, and how the area codes of each source map to them.

In config/geography/, countries.csv lists the 195 countries of the 2013 report, un_areas.csv the
UN's other areas, and areas.yaml the codes that a source merges into a country or leaves out.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

import numpy as np
from pydantic import Field

from edupop.foundations.config import Schema, load
from edupop.foundations.dimensions import Flags, Floats
from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.files.delimited import Sheet, read_delimited
from edupop.foundations.folders import PREFIX, PROJECT, config_file, config_files, revision_names

WORLD = "World"
TOTAL = "Total"  # the sum of the areas, in a build of some countries
UN_AREAS_FILE, AREAS_FILE = "geography/un_areas.csv", "geography/areas.yaml"
FIRST_AGGREGATE_CODE = 900  # the UN numbers regions and other groups from here on
_COLUMNS = ("m49", "iso3", "name", "subregion", "region")
_REFERENCES = ("parent", "donor", "replaces")  # columns that hold another area's iso3, or nothing


@dataclass(frozen=True)
class Country:
    """A row of countries.csv or un_areas.csv."""

    m49: int
    iso3: str
    name: str
    subregion: str
    region: str
    has_education_data: bool  # in the 2013 report
    parent: str = ""  # the iso3 of the area that held it in 2013, which an edition may lack
    in_2013: bool = True  # whether it is among the report's countries
    donor: str = ""  # the iso3 of the area whose figures fill its gaps, ahead of its parent


@dataclass(frozen=True)
class Geography:
    """Countries in the order of every array's first axis."""

    countries: tuple[Country, ...]
    outside: tuple[Country, ...] = ()  # the edition's other areas, if a build leaves any out

    @cached_property
    def whole(self) -> "Geography":
        """Return all the edition's areas, in the order of their codes as in a full build."""
        if not self.outside:
            return self
        return Geography(tuple(sorted((*self.countries, *self.outside), key=lambda x: x.iso3)))

    @cached_property
    def kept(self) -> Flags:
        """Return whether each area of `whole` is in this geography, [country]."""
        return np.isin(self.whole.iso3, self.iso3)

    def only(self, iso3: Collection[str]) -> "Geography":
        """Return a geography of the areas with these codes, and all others as `outside`."""
        inside = tuple(x for x in self.countries if x.iso3 in iso3)
        return Geography(inside, tuple(x for x in self.whole.countries if x not in inside))

    @cached_property
    def iso3(self) -> tuple[str, ...]:
        """Return the countries' ISO3 codes, in the order of the arrays."""
        return tuple(country.iso3 for country in self.countries)

    @cached_property
    def has_education_data(self) -> Flags:
        """Return each country's flag `has_education_data`, [country]."""
        return np.array([country.has_education_data for country in self.countries])

    @cached_property
    def in_2013(self) -> Flags:
        """Return whether each country is among those of the 2013 report, [country]."""
        return np.array([country.in_2013 for country in self.countries])

    def donors(self, country: Country, known: Flags) -> tuple[str, Flags]:
        """Return the name and members [country] of the area whose figures fill a country's gaps.

        That is the first of its donor, parent, sub-region and region that has a `known` country.
        """
        for iso3 in (country.donor, country.parent):
            if iso3 in self.iso3 and known[self.iso3.index(iso3)]:
                return iso3, np.array(self.iso3) == iso3
        for level in ("subregion", "region"):
            name = getattr(country, level)
            members = known & np.array([getattr(other, level) == name for other in self.countries])
            if members.any():
                return name, members
        raise EdupopError(
            f"{country.name} has no data, and no country in {country.region} has any to lend. "
            "Check its region in config/geography/."
        )

    def borrow(self, values: Floats, weights: Floats, known: Flags) -> tuple[Floats, list[str]]:
        """Give each country that is not `known` its donors' weighted mean (KC et al. 2013, 4.10).

        `values` is [country, ...] and `weights` broadcasts against it. Returns the filled values
        and each country's donor, which is "" for a known country.
        """
        filled = values.copy()
        # The floor gives donors equal weight in a cell where none of them has any people.
        weights = np.broadcast_to(np.maximum(weights, 1e-9), values.shape)
        names = [""] * len(self.countries)
        for index in np.flatnonzero(~known):
            names[index], members = self.donors(self.countries[index], known)
            filled[index] = np.average(values[members], axis=0, weights=weights[members])
        return filled, names


@dataclass(frozen=True)
class AreaRows:
    """Every area that an edition can have."""

    of_2013: tuple[Country, ...]
    of_un: tuple[Country, ...]  # areas that the report lacks, and new names or codes of its own
    replaces: dict[int, str]  # by M49 code: the iso3 of the 2013 country that the area supersedes

    @property
    def all(self) -> tuple[Country, ...]:
        """Return the rows of both lists. An iso3 may be in both."""
        return (*self.of_2013, *self.of_un)

    def geography(self, codes: Collection[int]) -> Geography:
        """Return the areas of a revision that has these M49 codes besides those of 2013."""
        codes = {*codes, *(country.m49 for country in self.of_2013)}
        gone = {iso3 for code, iso3 in self.replaces.items() if code in codes}
        areas = {x.iso3: x for x in self.all if x.m49 in codes and x.iso3 not in gone}
        return _geography(list(areas.values()))


def load_geography(workdir: Path) -> Geography:
    """Read and check countries.csv, and sort the countries by iso3."""
    path = config_file(workdir, "geography/countries.csv")
    sheet = read_delimited(path, (*_COLUMNS, "has_education_data"))
    has_data = sheet.labels("has_education_data", {"true": True, "false": False})
    return _geography([Country(*row, x) for row, x in zip(_rows(sheet), has_data, strict=True)])


def load_area_rows(workdir: Path) -> AreaRows:
    """Read both lists. A work folder's un_areas.csv adds to the packaged one, by M49 code."""
    of_2013 = {country.iso3: country for country in load_geography(workdir).countries}
    of_un, replaces = dict[int, Country](), dict[int, str]()
    for path in config_files(workdir, UN_AREAS_FILE):
        sheet = read_delimited(path, (*_COLUMNS, *_REFERENCES))
        parents, donors, former = ([x.upper() for x in sheet.text(key)] for key in _REFERENCES)
        for row, parent, donor, replaced in zip(_rows(sheet), parents, donors, former, strict=True):
            code, iso3, *_ = row
            same = of_2013.get(iso3)
            has_data = bool(same and same.has_education_data)
            of_un[code] = Country(*row, has_data, parent, bool(same), donor)
            replaces[code] = replaced
        if not path.is_relative_to(PROJECT / "config"):  # a user's countries.csv may have fewer
            _check_references(sheet, [*of_2013.values(), *of_un.values()], of_un.values())
    return AreaRows(tuple(of_2013.values()), tuple(of_un.values()), replaces)


def _rows(sheet: Sheet) -> list[tuple[int, str, str, str, str]]:
    """Return the checked code, iso3, name, sub-region and region of each row."""
    codes, iso3 = sheet.integers("m49"), [code.upper() for code in sheet.text("iso3")]
    for column in _COLUMNS[2:]:
        if "" in sheet.text(column):
            raise sheet.error(sheet.text(column).index(""), column, "the cell is empty.")
    for row, code in enumerate(iso3):
        if not re.fullmatch("[A-Z]{3}", code):
            raise sheet.error(row, "iso3", f"{code!r} is not a code of three letters.")
    sheet.require_unique("m49", codes)
    sheet.require_unique("iso3", iso3)
    names, subregions, regions = map(sheet.text, _COLUMNS[2:])
    return list(zip(codes, iso3, names, subregions, regions, strict=True))


def _check_references(sheet: Sheet, every: Sequence[Country], of_un: Collection[Country]) -> None:
    """Refuse a row that takes another area's code, or that does not fit the other rows."""
    known = {x.iso3 for x in (*every, *load_geography(PROJECT).countries)}
    for row, (code, iso3, _, subregion, region) in enumerate(_rows(sheet)):
        if not 0 < code < FIRST_AGGREGATE_CODE:
            cause = f"{code} is not an area's code, which is from 1 to {FIRST_AGGREGATE_CODE - 1}."
            raise sheet.error(row, "m49", cause)
        for other in (x for x in every if x.m49 == code and x.iso3 != iso3):
            raise sheet.error(row, "m49", f"{code} is the code of {other.name} ({other.iso3}).")
        for other in (x for x in of_un if x.iso3 == iso3 and x.m49 != code):
            raise sheet.error(row, "iso3", f"{iso3} is the code of {other.name} ({other.m49}).")
        first = next(x for x in every if x.subregion.casefold() == subregion.casefold())
        if first.region.casefold() != region.casefold():
            raise sheet.error(row, "region", f"{first.subregion} is in {first.region}.")
        for column in _REFERENCES:
            if (text := sheet.cell(row, column)) and text.upper() not in known - {iso3}:
                advice = suggest(text, (x.lower() for x in known - {iso3}))
                raise sheet.error(row, column, f"{text!r} is no other area's iso3. {advice}")


def _geography(countries: Sequence[Country]) -> Geography:
    """Return the countries in order of iso3, with one spelling of each region's name."""
    subregions = _one_spelling([country.subregion for country in countries])
    regions = _one_spelling([country.region for country in countries])
    rows = zip(countries, subregions, regions, strict=True)
    spelled = (replace(x, subregion=subregion, region=region) for x, subregion, region in rows)
    return Geography(tuple(sorted(spelled, key=lambda country: country.iso3)))


def _one_spelling(names: list[str]) -> list[str]:
    """Give names that differ only in letter case their most common spelling."""
    usual = {name.casefold(): name for name, _ in reversed(Counter(names).most_common())}
    return [usual[name.casefold()] for name in names]


class Areas(Schema):
    """The areas of one source that are not simply one of the countries, by M49 code."""

    part_of: dict[int, str] = Field(default_factory=dict)
    left_out: dict[int, str] = Field(default_factory=dict)
    # For a new WPP revision: the `part_of` codes of each known one. It must have one set whole.
    like: dict[str, tuple[int, ...]] = Field(default_factory=dict)
    # For a revision whose areas are listed by one of its files: the name of that file, by each code
    # that the file lacks.
    absent_from: dict[int, str] = Field(default_factory=dict)

    def mapping(self, geography: Geography) -> dict[int, str | None]:
        """Return the iso3 of every known M49 code, or None for an area that is left out."""
        own: dict[int, str | None] = {c.m49: c.iso3 for c in geography.countries}
        return own | self.part_of | dict.fromkeys(self.left_out)

    def countries(self, codes: Iterable[int], geography: Geography, path: Path) -> list[str | None]:
        """Return the iso3 of each code, or None for an aggregate or an area that is left out."""
        known, codes = self.mapping(geography), list(codes)
        if stray := sorted(self.absent_from.keys() & set(codes)):
            raise EdupopError(
                f"{path} has area {some(stray)}, which {self.absent_from[stray[0]]} lacks. "
                "That file may be truncated."
            )
        unmapped = sorted({code for code in codes if code < FIRST_AGGREGATE_CODE} - set(known))
        if unmapped:
            raise EdupopError(
                f"{path}: area code {some(unmapped)} is not mapped to a country. It may be a "
                f"new country, or split off from one. Give it a row in config/{UN_AREAS_FILE}. Or "
                f"list it under 'part_of' or 'left_out' in config/{AREAS_FILE}."
            )
        return [known.get(code) for code in codes]

    def require_whole(self, codes: Iterable[int], geography: Geography, folder: Path) -> None:
        """Refuse a source that has lost a country, or some of a country's parts."""
        known, found = self.mapping(geography), set(codes)
        covered = {known[code] for code in found}
        lost = [c for c in geography.countries if c.iso3 not in covered]
        if lost:
            names = some(f"{c.name} ({c.iso3}, area {c.m49})" for c in lost)
            raise EdupopError(
                f"{folder}: {names} has vanished from every file. If it goes by another code, "
                f"list that under 'part_of' in config/{AREAS_FILE}."
            )
        parts = found & set(self.part_of)
        absent = [set(other) - parts for other in self.like.values() if parts <= set(other)]
        if absent and all(absent):
            fewest = min(absent, key=len)
            names = some(f"{code} (part of {self.part_of[code]})" for code in sorted(fewest))
            raise EdupopError(
                f"{folder}: area {names} has vanished from every file. If the revision counts its "
                f"people elsewhere, list it under 'left_out' in config/{AREAS_FILE}."
            )


class _AreasFile(Schema):
    sources: dict[str, Areas]


def load_areas(workdir: Path, geography: Geography) -> dict[str, Areas]:
    """Read areas.yaml, by source. A new WPP revision takes the areas of the known ones."""
    rows, packaged, path = load_area_rows(workdir), _packaged(), config_file(workdir, AREAS_FILE)
    known = {*geography.iso3, *(country.iso3 for country in rows.of_2013)}
    sources = packaged | load(path, _AreasFile).sources
    for source, areas in sources.items():
        for code, iso3 in areas.part_of.items():
            # The packaged entries may name a country that a user's countries.csv lacks.
            if iso3 not in known and areas != packaged.get(source):
                raise EdupopError(
                    f"{path}: 'sources.{source}.part_of.{code}' is {iso3!r}, which is not in "
                    f"countries.csv. {suggest(iso3, known)}"
                )
    revisions = {name: sources[name] for name in packaged if name.startswith(PREFIX)}
    for name in revision_names(workdir):
        if name not in packaged:
            sources[name] = _of_new_revision(revisions, sources.get(name, Areas()))
    return {name: _fitted(areas, geography, rows) for name, areas in sources.items()}


def registered_codes() -> dict[str, frozenset[int]]:
    """Return, for each registered source, its M49 codes besides those of the 2013 report."""
    return {name: frozenset({*x.part_of, *x.left_out}) for name, x in _packaged().items()}


@cache
def _packaged() -> dict[str, Areas]:
    return load(PROJECT / "config" / AREAS_FILE, _AreasFile).sources


def _fitted(areas: Areas, geography: Geography, rows: AreaRows) -> Areas:
    """Return a source's entries for one edition's countries.

    An area of un_areas.csv that the source does not list counts as part of its parent. The
    edition's own areas need no entry, and the parts of a country that it lacks are left out.
    """
    listed = {*areas.part_of, *areas.left_out, *(country.m49 for country in rows.of_2013)}
    unlisted = (x for x in rows.of_un if x.m49 not in listed)
    parents = {x.m49: x.iso3 if x.in_2013 else x.parent or x.iso3 for x in unlisted}
    own = {country.m49 for country in geography.countries}
    parts = {code: x for code, x in (parents | areas.part_of).items() if code not in own}
    part_of = {code: x for code, x in parts.items() if x in geography.iso3}
    left_out = {code: x for code, x in areas.left_out.items() if code not in own}
    left_out |= {code: x for code, x in parts.items() if code not in part_of}
    like = {name: tuple(x for x in codes if x in part_of) for name, codes in areas.like.items()}
    return Areas(part_of=part_of, left_out=left_out, like=like)


def _of_new_revision(revisions: Mapping[str, Areas], own: Areas) -> Areas:
    """Return the areas of all the known revisions, with a new one's own entries on top."""
    part_of = {code: x for areas in revisions.values() for code, x in areas.part_of.items()}
    left_out = {code: x for areas in revisions.values() for code, x in areas.left_out.items()}
    left_out = {code: x for code, x in left_out.items() if code not in own.part_of}
    like = {
        name: tuple(sorted({*areas.part_of, *own.part_of} - {*own.left_out}))
        for name, areas in revisions.items()
    }
    return Areas(part_of=part_of | own.part_of, left_out=left_out | own.left_out, like=like)
