"""The scenarios and targets of a build: those asked for, and those that the edition already has.

Planning them all in every build keeps a published edition the output of one plan.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from edupop.editions.load import DROP, TARGETS, Settings, all_layers
from edupop.foundations.config import Layer, Names, Schema, check, edition_name
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.folders import Folders
from edupop.results.manifest import built_settings, last_manifest
from edupop.stages.probabilistic.tables import STAGE as DRAWS_TARGET
from edupop.stages.project.settings import ALL, MEDIUM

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
