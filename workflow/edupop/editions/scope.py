"""The scope of a build: the countries that it keeps, and the scenarios and targets that it makes.

With the setting `countries`, the whole world is still projected, because an area's education and
its immigrants depend on the others. So its figures are those of the full build, in every scenario.

The scenarios and targets are those asked for, and those that the edition already has. Planning them
all in every build keeps a published edition the output of one plan.
"""

import hashlib
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from edupop.editions.load import DROP, TARGETS, Settings, all_layers, load_edition, origin_of
from edupop.foundations.area_names import (
    AreaNames,
    fold_name,
    load_country_names,
    load_groups,
    regions,
    whole_groups,
)
from edupop.foundations.config import Layer, Names, Schema, check, edition_name, is_name
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.folders import Folders
from edupop.foundations.geography import Geography
from edupop.pipeline.catalog import Additions
from edupop.results.manifest import built_settings, last_manifest
from edupop.stages.probabilistic.tables import STAGE as DRAWS_TARGET
from edupop.stages.project.settings import ALL, MEDIUM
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
    names = [x for text in settings.countries for x in _area_names(text, areas)]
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


def _area_names(text: str, areas: AreaNames) -> list[str]:
    """Split a list such as KEN,UGA, but not a name such as "Korea, Republic of"."""
    parts = [x.strip() for x in text.split(",") if x.strip()]
    known = areas.countries.names
    is_list = all(known.get(fold_name(x)) or areas.is_group(x) for x in parts)
    return parts if is_list and fold_name(text) not in known else [text]


Products = tuple[tuple[str, ...], tuple[str, ...]]  # scenarios and targets


class _Lists(Schema):
    drop: Names = ()
    scenarios: Names = ()


def remembered(workdir: Path, folders: Folders) -> Products:
    """Return the scenarios and the targets of the edition as it was last published."""
    settings = built_settings(last_manifest(workdir, folders))
    return tuple(settings["scenarios"]), tuple(settings["targets"])


def with_all_products(
    workdir: Path,
    changes: Sequence[Layer],
    settings: Settings,
    had: Products,
    known_scenarios: Collection[str],
) -> Settings:
    """Return the settings with every scenario and target that the build makes.

    Scenarios are in the order of the edition's file and then of the alphabet, so the results do not
    depend on which build first asked for each.
    """
    had_scenarios, had_targets = had
    gone = {name: f"{x.origin}: {DROP!r}" for x in changes for name in _listed(x, DROP)}
    known = [*known_scenarios, *had_scenarios, *TARGETS]
    targets = [x for x in TARGETS if x in (*settings.targets, *had_targets) and x not in gone]
    needed = {MEDIUM: "Every build has it."}
    if DRAWS_TARGET in targets:
        needed.setdefault(settings.probabilistic.scenario, "The draws are made around it.")
    for name, place in gone.items():
        if name not in known:
            raise EdupopError(f"{place}: {name!r} is no scenario or target. {suggest(name, known)}")
        if name in needed:
            raise EdupopError(f"{place}: {name!r} cannot be dropped. {needed[name]}")

    asked = {*settings.scenarios, *(known_scenarios if ALL in settings.scenarios else ())} - {ALL}
    wanted = {*needed, *asked, *had_scenarios} - gone.keys()
    order = dict.fromkeys([MEDIUM, *_in_files(workdir, changes), *sorted(wanted)])
    scenarios = tuple(name for name in order if name in wanted)
    return settings.model_copy(update={"scenarios": scenarios, "targets": tuple(targets)})


@contextmanager
def hinting_at_drop(asked: Settings, planned: Settings) -> Iterator[None]:
    """Add the remedy to an error that names a scenario or target of an earlier build."""
    try:
        yield
    except EdupopError as error:
        unasked = {*planned.scenarios, *planned.targets} - {*asked.scenarios, *asked.targets}
        for name in sorted(unasked - {MEDIUM, planned.probabilistic.scenario}):
            if re.search(rf"['/]{re.escape(name)}['.]", str(error)) and ALL not in asked.scenarios:
                raise EdupopError(
                    f"{error} The edition has {name!r} from an earlier build. To remove it, build "
                    f"with `--drop {name}`."
                ) from None
        raise


def _in_files(workdir: Path, changes: Sequence[Layer]) -> tuple[str, ...]:
    """Return the scenarios that the edition's own files list, whatever `changes` ask for."""
    layers = all_layers(workdir, [Layer("", {"edition": edition_name(changes)})])[1]
    return _listed([x for x in layers if "scenarios" in x.content][-1], "scenarios")


def _listed(layer: Layer, key: str) -> tuple[str, ...]:
    return getattr(check({key: layer.content.get(key)}, _Lists, lambda _: layer.origin), key)
