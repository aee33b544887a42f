"""config/geography/: the countries, and how each source's areas map to them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from pydantic import Field

from edupop.foundations.config.folders import PREFIX, config_file, config_files, revision_names
from edupop.foundations.config.yaml_file import Schema, load
from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.geography.countries import Country, Geography

AREAS_FILE = "geography/areas.yaml"
FIRST_AGGREGATE_CODE = 900  # the UN numbers regions and other groups from here on


class Areas(Schema):
    """The areas of one source that are not simply one of the countries, by M49 code."""

    part_of: dict[int, str] = Field(default_factory=dict)
    left_out: dict[int, str] = Field(default_factory=dict)
    # Of a revision that is not registered: the `part_of` codes of each one that it may resemble.
    like: dict[str, tuple[int, ...]] = Field(default_factory=dict)

    def mapping(self, geography: Geography) -> dict[int, str | None]:
        """Return the iso3 of every known M49 code, or None for an area that is left out."""
        own: dict[int, str | None] = {c.m49: c.iso3 for c in geography.countries}
        return own | self.part_of | dict.fromkeys(self.left_out)

    def countries(self, codes: Iterable[int], geography: Geography, path: Path) -> list[str | None]:
        """Return the iso3 of each code, or None for an aggregate or an area that is left out."""
        known, codes = self.mapping(geography), list(codes)
        unmapped = sorted({code for code in codes if code < FIRST_AGGREGATE_CODE} - set(known))
        if unmapped:
            raise EdupopError(
                f"{path}: area code {some(unmapped)} is not mapped to a country. It may be a "
                "new country, or split off from one. "
                f"List it under 'part_of' or 'left_out' in config/{AREAS_FILE}."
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


def load_geography(workdir: Path) -> Geography:
    """Read and check countries.csv, and sort the countries by iso3."""
    columns = ("m49", "iso3", "name", "subregion", "region", "has_education_data")
    sheet = read_delimited(config_file(workdir, "geography/countries.csv"), columns)
    codes, iso3 = sheet.integers("m49"), [code.upper() for code in sheet.text("iso3")]
    for column in ("name", "subregion", "region"):
        if "" in sheet.text(column):
            raise sheet.error(sheet.text(column).index(""), column, "the cell is empty.")
    for row, code in enumerate(iso3):
        if not re.fullmatch("[A-Z]{3}", code):
            raise sheet.error(row, "iso3", f"{code!r} is not a code of three letters.")
    sheet.require_unique("m49", codes)
    sheet.require_unique("iso3", iso3)
    has_data = sheet.labels("has_education_data", {"true": True, "false": False})
    names = [sheet.text("name"), *(_one_spelling(sheet.text(x)) for x in ("subregion", "region"))]
    countries = (Country(*row) for row in zip(codes, iso3, *names, has_data, strict=True))
    return Geography(tuple(sorted(countries, key=lambda country: country.iso3)))


def _one_spelling(names: list[str]) -> list[str]:
    """Give names that differ only in letter case their most common spelling."""
    usual = {name.casefold(): name for name, _ in reversed(Counter(names).most_common())}
    return [usual[name.casefold()] for name in names]


def load_areas(workdir: Path, geography: Geography) -> dict[str, Areas]:
    """Read areas.yaml, by source. A new WPP revision takes the areas of the known ones."""
    sources: dict[str, Areas] = {}
    for path in config_files(workdir, AREAS_FILE):
        sources |= load(path, _AreasFile).sources
    for source, areas in sources.items():
        for code, iso3 in areas.part_of.items():
            if iso3 not in geography.iso3:
                raise EdupopError(
                    f"{path}: 'sources.{source}.part_of.{code}' is {iso3!r}, which is not in "
                    f"countries.csv. {suggest(iso3, geography.iso3)}"
                )
    packaged = load(config_files(workdir, AREAS_FILE)[0], _AreasFile).sources
    revisions = {name: sources[name] for name in packaged if name.startswith(PREFIX)}
    for name in revision_names(workdir):
        if name not in packaged:
            sources[name] = _like(revisions, sources.get(name, Areas()))
    return sources


def _like(revisions: Mapping[str, Areas], own: Areas) -> Areas:
    """Return the areas of all the known revisions, with a new one's own entries on top."""
    part_of = {code: x for areas in revisions.values() for code, x in areas.part_of.items()}
    left_out = {code: x for areas in revisions.values() for code, x in areas.left_out.items()}
    left_out = {code: x for code, x in left_out.items() if code not in own.part_of}
    like = {
        name: tuple(sorted({*areas.part_of, *own.part_of} - {*own.left_out}))
        for name, areas in revisions.items()
    }
    return Areas(part_of=part_of | own.part_of, left_out=left_out | own.left_out, like=like)
