"""Verifying an edition or a release by the hashes of its files."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import read_json, sha256
from edupop.foundations.folders import PROJECT
from edupop.pipeline.source_files import mirror
from edupop.results.archive import RELEASE, read_release, require_inside
from edupop.results.manifest import MANIFEST, config_hashes, open_manifest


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
        others += [(f"{table}.parquet", each["sha256"]) for table, each in tables.items()]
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
