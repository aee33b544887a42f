"""The setting `countries`: a build that keeps only some of an edition's areas.

The whole world is still projected, because an area's education and its immigrants depend on the
others. So its figures are those of the full build, in every scenario.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from edupop.editions.load import Settings, load_edition, origin_of
from edupop.foundations.area_names import (
    AreaNames,
    fold_name,
    load_country_names,
    load_groups,
    regions,
    whole_groups,
)
from edupop.foundations.config import Layer, edition_name, is_name
from edupop.foundations.errors import EdupopError
from edupop.foundations.geography import Geography
from edupop.pipeline.catalog import Additions
from edupop.stages.wpp.plan import edition_geography

NEED_THE_WORLD = ("comparison", "long_range")  # targets
MOST_IN_NAME = 5  # codes in the name of a folder


def edition_names(workdir: Path, geography: Geography) -> AreaNames:
    """Return the names of all an edition's countries, regions and groups."""
    countries = load_country_names(workdir, geography)
    return AreaNames(countries, regions(geography) | load_groups(workdir, geography, countries))


def chosen_part(
    workdir: Path, changes: Sequence[Layer], settings: Settings, whole: Geography, areas: AreaNames
) -> Geography:
    """Return the areas that the build keeps."""
    if not settings.countries:
        return whole
    place = f"{origin_of(workdir, changes, ('countries',))}: 'countries'"
    names = [x for text in settings.countries for x in _listed(text, areas)]
    if not (members := areas.members(names, place)):
        raise EdupopError(f"{place}: this edition has no country there.")
    return whole.only(members)


def require_no_need_of_world(workdir: Path, changes: Sequence[Layer], settings: Settings) -> None:
    """Refuse, in a build of some countries, the settings that need the results of all."""
    needs = [f"The target {x!r}" for x in NEED_THE_WORLD if x in settings.targets]
    # A cohort's lineage would need the education of every country's emigrants.
    needs += ["'migrants_education: origin'"] * (settings.migrants_education == "origin")
    if needs:
        place = f"{origin_of(workdir, changes, ('countries',))}: 'countries'"
        raise EdupopError(f"{place}: {needs[0]} needs the whole world. Leave out one of the two.")


def build_name(changes: Sequence[Layer], part: Geography) -> str:
    """Return the name of a build's folder: the edition's, then any codes that `changes` choose."""
    edition, codes = edition_name(changes), sorted(part.iso3)
    if not part.outside or not any("countries" in layer.content for layer in changes):
        return edition
    name = "-".join([edition, *codes])
    if len(codes) <= MOST_IN_NAME and is_name(name):
        return name
    digest = hashlib.sha256(name.encode()).hexdigest()[:6]
    return f"{edition[:45]}-{len(codes)}areas-{digest}"


def planned_name(workdir: Path, changes: Sequence[Layer]) -> str:
    """Return the `build_name` without planning the whole build."""
    settings = load_edition(workdir, changes)[1]
    whole = edition_geography(workdir, settings)
    part = chosen_part(workdir, changes, settings, whole, edition_names(workdir, whole))
    return build_name(changes, part)


def additions_within(added: Mapping[str, Additions], part: Geography) -> dict[str, Additions]:
    """Return the stages' additions without the comparison, or any group that is incomplete."""
    found = dict(added)
    if part.outside:
        found["comparison"] = Additions()
        for stage in (x for x in found if "groups" in found[x].params):
            groups = regions(part) | whole_groups(found[stage].params["groups"], part)
            groups = {name: members for name, members in groups.items() if members}
            found[stage] = replace(found[stage], params={**found[stage].params, "groups": groups})
    return found


def _listed(text: str, areas: AreaNames) -> list[str]:
    """Split a list such as KEN,UGA, but not a name such as "Korea, Republic of"."""
    parts = [x.strip() for x in text.split(",") if x.strip()]
    known = areas.countries.names
    is_list = all(known.get(fold_name(x)) or areas.is_group(x) for x in parts)
    return parts if is_list and fold_name(text) not in known else [text]
