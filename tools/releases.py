"""Earlier releases, taken from git, to run beside this one with the libraries that they pin."""

import os
import subprocess
from pathlib import Path

from edupop.foundations.folders import PROJECT

COMMITS = {"0.1": "6af0ed0", "0.2.0": "9ab8319", "0.3.0": "25a31a5"}


def unpack(release: str, folder: Path) -> None:
    """Write the files of a release, or of any commit, into a folder."""
    command = ["git", "-C", str(PROJECT), "archive", COMMITS.get(release, release)]
    archive = subprocess.run(command, capture_output=True, check=True).stdout
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run(["tar", "-x", "-C", str(folder)], input=archive, check=True)


def python_of(release: str) -> str:
    """Install a release or any commit under .releases/, and return its Python interpreter."""
    folder = PROJECT / ".releases" / release
    if not (folder / "run").exists():
        unpack(release, folder)
    subprocess.run([folder / "run", "--version"], check=True, stdout=subprocess.DEVNULL)
    return os.fspath(folder / ".venv" / "bin" / "python")
