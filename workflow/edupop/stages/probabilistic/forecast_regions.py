"""config/geography/forecast_regions.yaml: the countries that share their shocks."""

from pathlib import Path
from typing import Annotated

from pydantic import Field

from edupop.foundations.config.folders import PROJECT, config_file
from edupop.foundations.config.values import OneOrMany
from edupop.foundations.config.yaml_file import Schema, load
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.geography.countries import WORLD
from edupop.foundations.geography.groups import AreaNames
from edupop.stages.probabilistic.settings import Children

# Three of the published names are also the UN's, for other sets of countries.
AREA_NAME = "{} (forecast region)"


class Region(Schema):
    members: Annotated[tuple[str, ...], OneOrMany, Field(min_length=1)]
    without: Annotated[tuple[str, ...], OneOrMany] = ()
    base_tfr: Children | None = None


class _RegionsFile(Schema):
    regions: dict[str, Region]


def load_forecast_regions(workdir: Path, areas: AreaNames) -> dict[str, Region]:
    """Return each region by its name as an area, with its members as iso3 codes."""
    path = config_file(workdir, "geography/forecast_regions.yaml")
    world, regions, region_of = areas.groups[WORLD], {}, dict[str, str]()

    def countries(names: tuple[str, ...], place: str) -> set[str]:
        if path.is_relative_to(PROJECT / "config"):  # a user's countries.csv may have fewer
            names = tuple(name for name in names if name in world or name in areas.groups)
        return set(areas.members(names, place))

    for name, region in load(path, _RegionsFile).regions.items():
        place = f"{path}: 'regions.{name}'"
        members = tuple(sorted(countries(region.members, place) - countries(region.without, place)))
        for iso3 in members:
            if region_of.setdefault(iso3, name) != name:
                raise EdupopError(f"{place}: {iso3} is in {region_of[iso3]!r} too. Keep it in one.")
        if members:
            regions[AREA_NAME.format(name)] = Region(members=members, base_tfr=region.base_tfr)
    if missing := [iso3 for iso3 in world if iso3 not in region_of]:
        raise EdupopError(f"{path}: no region has {some(missing)}. Put every country in one.")
    return regions
