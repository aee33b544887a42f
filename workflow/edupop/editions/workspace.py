"""Taking an edition's folders for one build, and putting right what a killed build left."""

import fcntl
import shutil
import uuid
from pathlib import Path
from typing import IO

from edupop.errors import some
from edupop.publish.swap import altered_files, recover
from edupop.settings.folders import Folders


def claim(folders: Folders) -> IO[str]:
    """Wait for any other build of the edition. The claim lasts while the result is open.

    Snakemake's own lock is a file that outlives a killed build. This one ends with its process.
    """
    folders.staging.parent.mkdir(parents=True, exist_ok=True)
    lock = (folders.staging.parent / f".{folders.edition}.lock").open("w")
    try:
        fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        print(f"Waiting for another build of {folders.edition} to end.", flush=True)
        fcntl.lockf(lock, fcntl.LOCK_EX)
    return lock


def tidy(folders: Folders, to_download: set[str]) -> None:
    """Remove whatever would make Snakemake take unfinished or outdated work for done."""
    recover(folders.published)
    _match_snakemake_records(folders)
    shutil.rmtree(folders.errors, ignore_errors=True)
    for partial in folders.staging.rglob(".*.partial"):
        partial.unlink(missing_ok=True)
    for source in to_download:
        folders.fetched(source).unlink(missing_ok=True)
    if altered := altered_files(folders.published, folders.receipt):
        print(f"{folders.published} has lost or changed {some(altered, 3)}; restoring.", flush=True)
        folders.receipt.unlink()


def _match_snakemake_records(folders: Folders) -> None:
    """Start afresh if .snakemake/ or the jobs' records are gone, as a change would go unnoticed."""
    ours = folders.staging / "records.id"
    theirs = Path(".snakemake", "edupop", f"{folders.edition}.id")
    agree = ours.is_file() and theirs.is_file() and ours.read_bytes() == theirs.read_bytes()
    if agree and folders.records.is_dir():
        return
    shutil.rmtree(folders.staging, ignore_errors=True)
    folders.records.mkdir(parents=True)
    token = uuid.uuid4().hex
    for path in (theirs, ours):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(token)
