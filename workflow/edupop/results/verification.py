"""Verifying an edition or a release: its files by their hashes, and its tables by a rebuild."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import numpy as np
import pandas as pd

from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import read_json, sha256
from edupop.foundations.folders import PROJECT
from edupop.pipeline.source_files import mirror
from edupop.pipeline.tables import TABLE
from edupop.results.archive import RELEASE, read_release, require_inside
from edupop.results.manifest import MANIFEST, config_hashes, open_manifest
from edupop.results.published import Results

# Another processor or library rounds differently, and the solvers then stop a step apart. One part
# in a million is far below anything that a projection means.
RELATIVE, ABSOLUTE = 1e-6, 1e-9
SAME, CLOSE, UNCHECKED, DIFFERENT = "same", "close", "unchecked", "different"


@dataclass(frozen=True)
class Finding:
    """The state of one file that an edition should have."""

    name: str
    role: str  # input or output
    state: str  # intact, changed or missing


def check_files(folder: Path, workdir: Path, *, inputs: bool) -> list[Finding]:
    """Return a finding for each file that a results folder or a release should have.

    With `inputs`, its source files and config files are sought where a build would seek them.
    """
    manifest = open_manifest(folder)
    try:
        return [*_outputs(folder, manifest), *(_inputs(workdir, manifest) if inputs else ())]
    except (KeyError, TypeError, AttributeError) as error:
        raise EdupopError(f"{folder / MANIFEST} is damaged: {error!r}.") from None


def added_files(folder: Path) -> list[str]:
    """Return the files in a results folder or a release that it does not list."""
    listed = {MANIFEST, RELEASE, *open_manifest(folder)["outputs"]}
    listed.update(read_release(folder).get("files", ()))
    paths = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return sorted({path.relative_to(folder).as_posix() for path in paths} - listed)


def _outputs(folder: Path, manifest: Mapping[str, Any]) -> Iterator[Finding]:
    listed = {require_inside(x, MANIFEST): y["sha256"] for x, y in manifest["outputs"].items()}
    # The gates and jobs hold each table's hash too, so an edit of its entry alone does not pass.
    others = [claim for job in manifest.get("jobs", ()) for claim in job["outputs"].items()]
    for name in filter(lambda name: name.startswith("validation/"), listed):
        tables = read_json(folder / name).get("tables", {})
        others += [(f"{table}{TABLE}", each["sha256"]) for table, each in tables.items()]
    listed |= {name: "disputed" for name, found in others if listed.get(name, found) != found}

    release = read_release(folder)
    listed |= {name: file["sha256"] for name, file in release.get("files", {}).items()}
    left_out = release.get("left_out", {}).keys() - release.get("files", ())
    for name, expected in listed.items():
        if name not in left_out or (folder / name).is_file():
            yield Finding(name, "output", _state([folder / name], expected))


def _inputs(workdir: Path, manifest: Mapping[str, Any]) -> Iterator[Finding]:
    roots = [workdir / "raw", PROJECT / "raw", mirror(), workdir / "results" / ".downloads"]
    for name, file in manifest["inputs"].items():
        # The mirror follows the address's path, where the manifest gives no other.
        mirrored = file.get("mirror_name", unquote(urlsplit(file["address"] or "").path)[1:])
        names = [require_inside(x, MANIFEST) for x in (name, mirrored) if x]
        places = [root / x for root in roots if root for x in names]
        yield Finding(f"raw/{name}", "input", _state(places, file["sha256"]))
    for name, expected in config_hashes(manifest).items():
        places = [root / require_inside(name, MANIFEST) for root in (workdir, PROJECT)]
        yield Finding(name, "input", _state(places, expected))


def _state(places: Sequence[Path], expected: str) -> str:
    path = next((path for path in places if path.is_file()), None)
    return "missing" if path is None else "intact" if sha256(path) == expected else "changed"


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
