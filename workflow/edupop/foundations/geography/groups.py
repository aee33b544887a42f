"""The named groups of countries, and the countries that any area's name stands for."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from edupop.foundations.config.folders import PROJECT, config_files
from edupop.foundations.config.values import OneOrMany
from edupop.foundations.config.yaml_file import Schema, load
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.geography.absent import AbsentAreaError
from edupop.foundations.geography.area_rows import load_geography
from edupop.foundations.geography.countries import TOTAL, WORLD, Geography
from edupop.foundations.geography.country_names import CountryNames, fold_name
from edupop.foundations.geography.region_files import read_placements, region_files

Members = tuple[str, ...]  # iso3 codes
COUNTRIES = "countries"  # the set of all of them


class _Group(Schema):
    areas: Annotated[tuple[str, ...], OneOrMany, Field(min_length=1)] = (WORLD,)
    except_: Annotated[tuple[str, ...], OneOrMany] = Field((), alias="except")


def _as_group(value: Any) -> Any:
    return value if isinstance(value, Mapping) else {"areas": value}


class _GroupsFile(Schema):
    groups: dict[str, Annotated[_Group, BeforeValidator(_as_group)]]


@dataclass(frozen=True)
class AreaNames:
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
        groups = {name.casefold(): members for name, members in self.groups.items()}
        found: set[str] = set()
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
        return name.strip().casefold() in map(str.casefold, self.groups)


def regions(geography: Geography) -> dict[str, Members]:
    """Return the countries of the world, of each region and of each sub-region.

    Part of an edition has only the regions that it holds whole, and a total of several areas.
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
    for path in region_files(workdir):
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
    """Return whether a name is of a country that the edition lacks, and so not of an aggregate."""
    key, countries = fold_name(name), known.countries
    return key in countries.absent and not countries.names[key] and not known.is_group(name)


def _regions_in(path: Path, known: AreaNames) -> dict[str, Members]:
    """A row may name a UN region. A country then follows the narrowest rows that hold it."""
    rows = [x for x in read_placements(path) if not _is_absent(x.member, known)]
    members = [known.members([row.member], row.place) for row in rows]
    widths = [len(x) * known.is_group(row.member) for row, x in zip(rows, members, strict=True)]
    narrowest: dict[str, int] = {}
    found = {row.region: set[str]() for row in rows}
    for width, row, held in sorted(zip(widths, rows, members, strict=True)):
        found[row.region].update(x for x in held if narrowest.setdefault(x, width) == width)
    return {region: tuple(sorted(held)) for region, held in found.items() if held}
