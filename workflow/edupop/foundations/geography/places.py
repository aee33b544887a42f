"""config/geography/areas.yaml: how each source's areas map to those of an edition."""

from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path

from pydantic import Field

from edupop.foundations.config.folders import PREFIX, PROJECT, config_file, revision_names
from edupop.foundations.config.yaml_file import Schema, load
from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.geography.area_rows import (
    FIRST_AGGREGATE_CODE,
    UN_AREAS_FILE,
    AreaRows,
    load_area_rows,
)
from edupop.foundations.geography.countries import Geography

AREAS_FILE = "geography/areas.yaml"


class Areas(Schema):
    """The areas of one source that are not simply one of the countries, by M49 code."""

    part_of: dict[int, str] = Field(default_factory=dict)
    left_out: dict[int, str] = Field(default_factory=dict)
    # Of a revision that is not registered: the `part_of` codes of each one that it may resemble.
    like: dict[str, tuple[int, ...]] = Field(default_factory=dict)
    # Of a revision whose areas were read from one file: the codes that it lacks, and its name.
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
            sources[name] = _like(revisions, sources.get(name, Areas()))
    return {name: _on(geography, _with_rows(areas, rows)) for name, areas in sources.items()}


def registered_codes() -> dict[str, frozenset[int]]:
    """Return, for each registered source, its M49 codes besides those of the 2013 report."""
    return {name: frozenset({*x.part_of, *x.left_out}) for name, x in _packaged().items()}


@cache
def _packaged() -> dict[str, Areas]:
    return load(PROJECT / "config" / AREAS_FILE, _AreasFile).sources


def _with_rows(areas: Areas, rows: AreaRows) -> Areas:
    """Add the areas of un_areas.csv that a source does not list, each as part of its parent."""
    listed = {*areas.part_of, *areas.left_out, *(country.m49 for country in rows.of_2013)}
    new = (x for x in rows.of_un if x.m49 not in listed)
    part_of = {x.m49: x.iso3 if x.in_2013 else x.parent or x.iso3 for x in new}
    return areas.model_copy(update={"part_of": part_of | areas.part_of})


def _on(geography: Geography, areas: Areas) -> Areas:
    """Fit a source's entries to an edition. Its own areas need none, and others are left out."""
    own = {country.m49 for country in geography.countries}
    part_of = {code: x for code, x in areas.part_of.items() if code not in own}
    left_out = {code: x for code, x in areas.left_out.items() if code not in own}
    left_out |= {code: x for code, x in part_of.items() if x not in geography.iso3}
    part_of = {code: x for code, x in part_of.items() if x in geography.iso3}
    like = {name: tuple(x for x in codes if x in part_of) for name, codes in areas.like.items()}
    return Areas(part_of=part_of, left_out=left_out, like=like)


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
