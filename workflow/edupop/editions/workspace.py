"""Taking an edition's folders for one build, and putting right what a killed build left."""

import fcntl
import shutil
from typing import IO

from edupop.foundations.config.folders import Folders
from edupop.foundations.files.stored import read_json
from edupop.results.publish.swap import altered_files, recover


def claim(folders: Folders) -> IO[str]:
    """Wait for any other build of the edition. The claim lasts while the result is open.

    Snakemake's own lock is a file that outlives a killed build. This one ends with its process.
    """
    folders.lock.parent.mkdir(parents=True, exist_ok=True)
    lock = folders.lock.open("a")
    try:
        fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        print(f"Waiting for another build of {folders.edition} to end.", flush=True)
        fcntl.lockf(lock, fcntl.LOCK_EX)
    return lock


def tidy(folders: Folders) -> None:
    """Finish an interrupted swap, and remove the messages and partial files of an earlier build."""
    recover(folders.published)
    shutil.rmtree(folders.errors, ignore_errors=True)
    for partial in folders.staging.rglob(".*.partial"):
        partial.unlink(missing_ok=True)


def restorations(folders: Folders) -> int:
    """Count the times that the published folder was found damaged, this one included.

    As a param, it makes Snakemake publish again, once, when a published file was lost or changed.
    """
    damaged = altered_files(folders.published, folders.receipt)
    return read_json(folders.restorations).get("count", 0) + bool(damaged)
