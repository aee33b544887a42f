"""The config files that a release carries, building its edition again, and comparing the two."""

import shutil
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from edupop.editions.launch import build
from edupop.editions.load import SHOCKS_FILE, WORLD_FILE
from edupop.editions.un_catalogue import RELEASES_FILE
from edupop.foundations.config import FORMAT_VERSION, Layer, is_name, named_files, read_yaml
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import read_json, replacing, sha256, write_json
from edupop.foundations.folders import PROJECT, Folders
from edupop.pipeline.tables import TABLE
from edupop.results.archive import read_release, require_inside
from edupop.results.manifest import MANIFEST, built_settings, config_hashes
from edupop.results.published import Results
from edupop.results.release.deposit import built_by_this_code

# Files of config/ that the resolved settings replace, or that no build reads.
_NOT_NEEDED = ("defaults.yaml", WORLD_FILE, SHOCKS_FILE, RELEASES_FILE)

# Another processor or library rounds differently, and the solvers then stop a step apart. One part
# in a million is far below anything that a projection means.
RELATIVE, ABSOLUTE = 1e-6, 1e-9
SAME, CLOSE, UNCHECKED, DIFFERENT = "same", "close", "unchecked", "different"


@dataclass(frozen=True)
class StoredConfig:
    files: dict[str, bytes]  # by path in a work folder
    lacking: list[str]  # files that are no longer as the manifest lists them
    edited: list[str]  # files with no hash in the manifest, which were saved after the build


def edition_file(edition: str) -> str:
    """Return the path in a work folder of the edition's resolved settings."""
    return f"config/editions/{edition}.yaml"


def stored_config(results: Results, workdir: Path, passed_on: Collection[str] = ()) -> StoredConfig:
    """Return the edition's resolved settings, and the other config files behind it.

    Mappings and scenarios that it does not use stay private. edupop's own files are taken only if
    this is the edupop that built it, or if they have the hash that the manifest lists. Tables of
    own figures count as config, if their source is one of `passed_on`.
    """
    manifest = results.manifest
    roots = [PROJECT, workdir] if built_by_this_code(manifest) else [workdir]
    paths = {x: root / x for root in roots for x in _general_files(root) if (root / x).is_file()}
    for path in _scenario_files(results, workdir):
        paths |= {
            path.relative_to(x).as_posix(): path for x in roots if x / "config" in path.parents
        }

    hashed, lacking = config_hashes(manifest), []
    for name, file in manifest["inputs"].items():
        if name in results.settings.get("own_figures", ()) and file["source"] in passed_on:
            hashed[f"raw/{name}"] = file["sha256"]
    for name, expected in hashed.items():
        found = [x / name for x in (workdir, PROJECT) if (x / name).is_file()]
        if same := [x for x in found if sha256(x) == expected and ".." not in Path(name).parts]:
            paths[name] = same[0]
            continue
        paths.pop(name, None)
        if PROJECT in roots or workdir / name in found or not found:  # or it is an earlier edupop's
            lacking.append(name)

    built = (results.folder / MANIFEST).stat().st_mtime
    own = (name for name, path in paths.items() if name not in hashed and path == workdir / name)
    edited = sorted(name for name in own if paths[name].stat().st_mtime > built)
    files = {name: path.read_bytes() for name, path in paths.items()}
    settings = yaml.safe_dump(resolved_settings(manifest), allow_unicode=True, sort_keys=False)
    files[edition_file(manifest["edition"])] = settings.encode()
    return StoredConfig(files, sorted(lacking), edited)


def resolved_settings(manifest: Mapping[str, Any]) -> dict[str, Any]:
    """Return an edition's file that gives every setting, and asks for all that the edition has."""
    settings = built_settings(manifest)
    if any(name.startswith("comparison/") for name in manifest["outputs"]):
        settings["targets"] = list(dict.fromkeys([*settings["targets"], "comparison"]))
    return {"format_version": FORMAT_VERSION} | settings


def _general_files(root: Path) -> Iterator[str]:
    """Yield the names of the files that any build may read."""
    top = (x.name for x in (PROJECT / "config").glob("*.yaml") if x.name not in _NOT_NEEDED)
    yield from (f"config/{name}" for name in top)
    for path in root.glob("config/geography/**/[!.]*"):
        if path.suffix.lower() in (".yaml", ".csv"):
            yield path.relative_to(root).as_posix()


def _scenario_files(results: Results, workdir: Path) -> list[Path]:
    """Return the files of the edition's scenarios, and of those that they extend."""
    files = named_files(workdir, "scenarios")
    if scenario_set := results.settings.get("scenario_set"):
        files |= named_files(workdir, f"scenarios/{scenario_set}")
    names = [name for name in results.scenarios if name in files]
    for name in names:
        parents = read_yaml(files[name]).get("extends") or []
        listed = (
            str(x).strip().lower() for x in (parents if isinstance(parents, list) else [parents])
        )
        names += [x for x in listed if x in files and x not in names]
    return [files[name] for name in names]


MARK = ".rebuild.json"  # says which release a folder rebuilds, so that the command can go on in it


def rebuild(released: Results, target: Path, workdir: Path) -> Results:
    """Build a release's edition in the folder `target`, and return it."""
    edition = prepare(released, target, workdir)
    build(target, [Layer("the release", {"edition": edition})])
    return Results(target / Folders(edition).published)


def prepare(released: Results, target: Path, workdir: Path) -> str:
    """Make `target` a work folder with the release's config, and return the edition's name.

    Source files that `workdir` has are copied from there, and a build fetches the others.
    """
    manifest, edition = released.manifest, str(released.manifest.get("edition"))
    listed = read_release(released.folder).get("files", {})
    if not is_name(edition) or edition_file(edition) not in listed:
        raise EdupopError(
            f"--rebuild needs an archive of `edupop release`, and {released.folder.name} is none."
        )
    _claim(target, released)
    hashed = config_hashes(manifest)
    for name in (x for x in listed if x.startswith("config/") or x in hashed):
        _provide(target, name, listed[name]["sha256"], [released.folder / name])
    for name, expected in hashed.items():
        _provide(target, name, expected, [workdir / name])
    for name, file in manifest["inputs"].items():
        roots = [released.folder / "raw", workdir / "raw", workdir / "results" / ".downloads"]
        _provide(target, f"raw/{name}", file["sha256"], [root / name for root in roots])
    return edition


def _claim(target: Path, released: Results) -> None:
    mark = {"format_version": 1, "manifest": sha256(released.folder / MANIFEST)}
    is_free = not target.exists() or (target.is_dir() and not any(target.iterdir()))
    if not is_free and read_json(target / MARK) != mark:
        raise EdupopError(f"--rebuild: {target} holds other files. Give a new or empty folder.")
    write_json(target / MARK, mark)


def _provide(target: Path, name: str, expected: str, places: list[Path]) -> None:
    """Copy the first of `places` that has the hash, unless the build would find the same anyway."""
    require_inside(name, MANIFEST)

    def matches(path: Path) -> bool:
        return path.is_file() and sha256(path) == expected

    if matches(target / name) or (not (target / name).exists() and matches(PROJECT / name)):
        return
    if path := next(filter(matches, places), None):
        with replacing(target / name) as partial:
            shutil.copyfile(path, partial)


@dataclass(frozen=True)
class Verdict:
    """How one released table compares with the rebuilt one."""

    table: str
    state: str  # SAME bytes, CLOSE values, DIFFERENT, or UNCHECKED: left out, and of other bytes
    detail: str = ""


def compare_tables(released: Results, rebuilt: Results) -> list[Verdict]:
    """Return how each table of the released edition, left out or not, stands to the rebuilt one."""
    then, now = released.manifest["outputs"], rebuilt.manifest["outputs"]
    verdicts = []
    for file in sorted(name for name in then if name.endswith(TABLE)):
        name = file.removesuffix(TABLE)
        if file not in now:
            verdicts.append(Verdict(name, DIFFERENT, "the rebuild does not have it"))
        elif then[file]["sha256"] == now[file]["sha256"]:
            verdicts.append(Verdict(name, SAME))
        elif file in released.left_out:
            verdicts.append(Verdict(name, UNCHECKED))
        else:
            detail = difference(released.read(name), rebuilt.read(name))
            verdicts.append(Verdict(name, DIFFERENT if detail else CLOSE, detail))
    return verdicts


def difference(released: pd.DataFrame, rebuilt: pd.DataFrame) -> str:
    """Return how the rebuilt table departs from the released one's columns, or "" if it agrees."""
    if lacking := [column for column in released if column not in rebuilt]:
        return f"the rebuild has no column {', '.join(lacking)}"
    if len(released) != len(rebuilt):
        return f"{len(rebuilt):,} rows, not {len(released):,}"
    for column in sorted(released, key=lambda name: released[name].dtype.kind == "f"):  # keys first
        old, new = released[column].to_numpy(), rebuilt[column].to_numpy()
        if old.dtype.kind == new.dtype.kind == "f":
            apart = ~np.isclose(new, old, RELATIVE, ABSOLUTE, equal_nan=True)
            if apart.any():
                row = np.nan_to_num(np.where(apart, abs(new - old), 0), nan=np.inf).argmax()
                largest = f"most where it is {new[row]:.9g}, not {old[row]:.9g}"
                return f"{column} differs in {apart.sum():,} rows, {largest}"
        elif (apart := (old != new) & ~(pd.isna(old) & pd.isna(new))).any():
            return f"{column} differs in {apart.sum():,} rows"
    return ""


def likely_causes(released: Results, rebuilt: Results) -> list[str]:
    """Return what the two manifests say was not the same in the two builds."""
    then, now = released.manifest, rebuilt.manifest
    causes = [
        f"{name} is {now['versions'][name]}, not {version}"
        for name, version in then["versions"].items()
        if now["versions"].get(name, version) != version
    ]
    code = [{job["code"] for job in x.get("jobs", ())} for x in (then, now)]
    if not causes and not code[0] <= code[1]:
        causes.append("edupop's code is not the same")
    causes += [
        f"raw/{name} is another file"
        for name, file in then["inputs"].items()
        if now["inputs"].get(name, file)["sha256"] != file["sha256"]
    ]
    return causes + [
        f"{name} is another file"
        for name, found in then.get("config", {}).items()
        if now["config"].get(name, found) != found
    ]
