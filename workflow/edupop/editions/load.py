"""An edition's settings: the defaults, then the edition's file, then the user's changes."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from edupop.foundations.config import (
    AnyCase,
    Key,
    Layer,
    OneOrMany,
    check,
    edition_name,
    is_name,
    load,
    merge,
    origin,
    read_yaml,
)
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.folders import (
    PREFIX,
    PROJECT,
    config_files,
    revision_folder,
    revision_names,
    world_edition,
)
from edupop.pipeline.catalog import stage_modules
from edupop.results.exports.plan import ExportSettings
from edupop.results.manifest import FOLDER_TARGETS
from edupop.stages import STAGE_TARGETS
from edupop.stages.wpp.layouts import detect_base_year
from edupop.stages.wpp.settings import AUTO, ShocksFile

TARGETS = (*STAGE_TARGETS, *FOLDER_TARGETS)
Target = Literal[*TARGETS]  # type: ignore[valid-type]
_KEYS = [module.Keys for module in stage_modules("settings").values() if hasattr(module, "Keys")]


class Settings(*reversed(_KEYS)):  # type: ignore[misc]
    """The keys of every stage, and those of the results."""

    countries: Annotated[
        tuple[Annotated[str, Field(coerce_numbers_to_str=True)], ...], OneOrMany
    ] = ()
    targets: Annotated[tuple[Annotated[Target, AnyCase], ...], OneOrMany]
    show_private: bool = False
    exports: ExportSettings = Field(default_factory=ExportSettings)


REVISIONS_PARENT = "wpp_medium"  # of an edition that is only a folder in raw/wpp/
WORLD_FILE = "world.yaml"  # what world<revision> changes in wpp<revision>
SHOCKS_FILE = "shocks.yaml"
DROP = "drop"  # like `edition`, a key of one build and not of the edition's settings
_ANY_BASE_YEAR = 2010  # to check the other settings before the files are looked at


def load_edition(workdir: Path, changes: Sequence[Layer] = ()) -> tuple[str, Settings]:
    """Return the name and settings of the edition that `changes` names, with those changes."""
    name, layers = all_layers(workdir, changes)
    merged: dict[str, Any] = {}
    for layer in layers:
        merged = merge(merged, layer.content)

    own_file = layers[-len(changes) - 1].origin  # where a key that nothing sets belongs

    def place(key: Key) -> str:
        return own_file if key and key[0] not in merged else origin(layers, key)

    def checked(**found: int) -> Settings:
        return check(merged | found, Settings, place)

    if merged.get("base_year") == AUTO:
        wpp = checked(base_year=_ANY_BASE_YEAR).wpp
        folder = workdir / "raw" / revision_folder(wpp.source)
        merged["base_year"] = detect_base_year(folder, wpp.layout)
        layers.append(Layer(f"{folder}, last estimates", {"base_year": merged["base_year"]}))
    return name, _with_recorded_shocks(workdir, checked())


def origin_of(workdir: Path, changes: Sequence[Layer], key: Key) -> str:
    """Return the file, or other place, that sets a key of the edition's settings."""
    return origin(all_layers(workdir, changes)[1], key)


def all_layers(workdir: Path, changes: Sequence[Layer]) -> tuple[str, list[Layer]]:
    """Return the edition's name and the layers of its settings, from the defaults to `changes`."""
    name = edition_name(changes)
    layers = [*_config_layers(workdir, "defaults.yaml"), *_edition_layers(workdir, name, ())]
    for layer in changes:
        own = {key: value for key, value in layer.content.items() if key not in ("edition", DROP)}
        layers.append(Layer(layer.origin, own))
    return name, layers


def _config_layers(workdir: Path, name: str) -> list[Layer]:
    return [Layer(str(path), read_yaml(path)) for path in config_files(workdir, name)]


def _with_recorded_shocks(workdir: Path, settings: Settings) -> Settings:
    if settings.wpp.layout == "extract":
        return settings
    files = [load(path, ShocksFile) for path in config_files(workdir, SHOCKS_FILE)]
    shocks = dict.fromkeys([*(x for file in files for x in file.shocks), *settings.wpp.shocks])
    wpp = settings.wpp.model_copy(update={"shocks": tuple(shocks)})
    return settings.model_copy(update={"wpp": wpp})


def _edition_files(workdir: Path) -> dict[str, Path]:
    return {
        path.stem: path
        for root in (PROJECT, workdir)
        for suffix in ("yml", "yaml")
        for path in (root / "config" / "editions").glob(f"*.{suffix}")
    }


def _edition_layers(workdir: Path, name: str, children: tuple[str, ...]) -> list[Layer]:
    revisions = revision_names(workdir)
    folders = {x: workdir / "raw" / revision_folder(x) for x in revisions}
    files = folders | _edition_files(workdir)
    worlds = {world_edition(x): x for x in files if x.startswith(PREFIX) and x != REVISIONS_PARENT}
    if name in worlds and name not in files:
        return _world_layers(workdir, worlds[name], children)
    if name not in files:
        place = f"{files[children[-1]]}: 'extends': there" if children else "There"
        raise EdupopError(
            f"{place} is no edition {name!r} in config/editions. {suggest(name, {*files, *worlds})}"
        )
    if not is_name(name) or name.lower() == "logs":
        raise EdupopError(
            f"{files[name]}: an edition's name has up to 64 letters, digits, '_', '.' and '-', "
            "and is not 'logs'. Rename the file or folder."
        )
    if name in children:
        raise EdupopError(f"{files[name]}: 'extends' goes in a circle: {', '.join(children)}.")
    content = {} if files[name].is_dir() else read_yaml(files[name])
    if name in worlds and "extends" not in content:
        layers = _world_layers(workdir, worlds[name], (*children, name))
        return [*layers, Layer(str(files[name]), content)]
    parent = content.pop("extends", REVISIONS_PARENT if name in revisions else None)
    parents = [] if parent is None else _edition_layers(workdir, str(parent), (*children, name))
    if parent == REVISIONS_PARENT and name in revisions:
        description = f"The UN's medium assumptions, from the files in raw/{revision_folder(name)}."
        found = {"description": description, "base_year": AUTO, "wpp": {"source": name}}
        parents.append(Layer(str(folders[name]), found))
    return [*parents, Layer(str(files[name]), content)]


def _world_layers(workdir: Path, revision: str, children: tuple[str, ...]) -> list[Layer]:
    description = {"description": f"As {revision}, on the UN's own areas."}
    layers = [*_edition_layers(workdir, revision, children), Layer(WORLD_FILE, description)]
    return [*layers, *_config_layers(workdir, WORLD_FILE)]
