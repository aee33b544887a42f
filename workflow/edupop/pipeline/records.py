"""The record that each job leaves of what it read and made. The manifest lists them as `jobs`.

Records give each file's lineage, and let a build copy a job's files from another build. They hold a
hash of all the code that the job ran, since Snakemake does not look into imported modules.
"""

import hashlib
import json
import re
import shutil
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from edupop.foundations.files.stored import read_json, replacing, sha256, write_json
from edupop.foundations.folders import PACKAGE, Folders


def keep_record(path: Path, record: Mapping[str, Any]) -> None:
    """Write a job's record, and remove those of the jobs that made any of its files before."""
    for other in path.parent.glob("*.json"):
        if other != path and read_json(other).get("outputs", {}).keys() & record["outputs"].keys():
            other.unlink(missing_ok=True)
    write_json(path, record)


def upstream_jobs(jobs: Iterable[Mapping[str, Any]], names: Iterable[str]) -> list[Any]:
    """Return the jobs that made these files, and those that made what they read, and so on."""
    jobs = list(jobs)
    producer = {name: index for index, job in enumerate(jobs) for name in job["outputs"]}
    pending, found = list(names), set()
    while pending:
        if (index := producer.get(pending.pop())) is not None and index not in found:
            found.add(index)
            pending += jobs[index]["inputs"]
    return [jobs[index] for index in sorted(found)]


def upstream_sources(jobs: Iterable[Mapping[str, Any]], names: Iterable[str]) -> list[str]:
    """Return the source files, as paths under raw/, from which these files were made."""
    jobs = upstream_jobs(jobs, names := list(names))
    needed = {*names, *(name for job in jobs for name in job["inputs"])}
    origins = (job.get("origins") or dict.fromkeys(job["outputs"], job["sources"]) for job in jobs)
    found = (x for each in origins for name in each if name in needed for x in each[name])
    return list(dict.fromkeys(found))


def recipe(params: Mapping[str, Any]) -> str:
    """Return a hash of a job's code, settings and source files, whatever build it belongs to."""
    own = {name: x for name, x in params.items() if name not in ("edition_name", "reusable")}
    return hashlib.sha256(json.dumps(own).encode()).hexdigest()


def reuse(folders: Folders, job: str, params: Mapping[str, Any]) -> str | None:
    """Copy the files and the record of a job with this recipe and the same input tables.

    Returns the name of the build that they came from, or None if the job has to run.
    """
    wanted, staging = recipe(params), folders.staging
    for other in (Folders(path.name) for path in sorted(staging.parent.glob("[!.]*"))):
        record = read_json(other.records / f"{job}.json")
        if other == folders or record.get("recipe") != wanted:
            continue
        try:
            if not _are_as_listed(staging, record["inputs"]):
                continue
            for name in record["outputs"]:
                with replacing(staging / name) as partial:
                    shutil.copyfile(other.staging / name, partial)
            # The copies are checked, since the other build may be running or damaged.
            if _are_as_listed(staging, record["outputs"]):
                own = {"params": hashlib.sha256(json.dumps(params).encode()).hexdigest()}
                keep_record(folders.records / f"{job}.json", record | own)
                return other.edition
        except FileNotFoundError:
            continue
    return None


def _are_as_listed(folder: Path, hashes: Mapping[str, str]) -> bool:
    return all(sha256(folder / name) == found for name, found in hashes.items())


# The libraries whose releases can change a table's bytes.
LIBRARIES = ("numpy", "pandas", "pyarrow", "scipy")
# Parsing every module would add half a second to each build.
_IMPORT = re.compile(r"^ *from (edupop[\w.]*) import (\([^)]*|.*)", re.MULTILINE)


def code_hash(script: str) -> str:
    """Return the SHA-256 of the libraries' versions and of all that a job's module depends on."""
    digest = hashlib.sha256(repr(library_versions()).encode())
    for path in modules_used(PACKAGE.joinpath(*script.split(".")).with_suffix(".py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def modules_used(script: Path) -> list[Path]:
    """Return the file, the modules of edupop that it imports at any depth, and their assets.

    The pipeline finds a stage's tables.py by name, so the stage's job counts as using that.
    """
    found = [script]
    for path in found:
        beside = ("tables.py", "assets/[!.]*") if path.name == "job.py" else ()
        used = [x for pattern in beside for x in sorted(path.parent.glob(pattern))]
        used += _imports(path) if path.suffix == ".py" else []
        found += [module for module in dict.fromkeys(used) if module not in found]
    return found


@cache
def library_versions() -> dict[str, str]:
    """Return the installed version of each of LIBRARIES."""
    return {name: version(name) for name in LIBRARIES}


@cache
def _imports(path: Path) -> list[Path]:
    """Return the files of edupop that a module imports, at its top or inside a function."""
    files = []
    for module, names in _IMPORT.findall(path.read_text(encoding="utf-8")):
        base = PACKAGE.joinpath(*module.split(".")[1:])
        files += [base.with_suffix(".py"), base / "__init__.py"]
        if base.is_dir():
            files += [base / f"{name}.py" for name in re.findall(r"\w+", names)]
    return [file for file in dict.fromkeys(files) if file.is_file()]
