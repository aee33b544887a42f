"""`edupop build`: run the Snakefile, and say how it went."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from edupop.foundations.config import Layer, edition_name
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT, Folders
from edupop.results.manifest import summary

# How `edupop build` hands its options to the Snakefile, leaving Snakemake's --config to the user.
CHANGES_VARIABLE = "EDUPOP_CHANGES"
CHANGES_LIMIT = 130_000  # characters, which is about what Linux allows one variable
LOG_LINES_SHOWN = 15
# What hooks.py prints in Snakemake's process, up to Snakemake's own closing lines.
_EDUPOP_SAID = re.compile(r"^edupop: (.*?)(?:^Complete log|\Z)", re.MULTILINE | re.DOTALL)


def build(workdir: Path, changes: Sequence[Layer], snakemake_arguments: Sequence[str] = ()) -> int:
    """Build an edition, and return the exit status.

    With arguments for Snakemake its own output is shown. Without, that goes to a log.
    """
    _require_writable(workdir)
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(PROJECT / "Snakefile")]
    command += ["--workflow-profile", str(PROJECT / "profiles" / "default"), *snakemake_arguments]
    layers = json.dumps([(x.origin, x.content) for x in changes], default=str, skipkeys=True)
    if len(layers) > CHANGES_LIMIT:
        largest = max(changes, key=lambda x: len(str(x.content))).origin
        raise EdupopError(
            f"{largest}: --config takes up to {CHANGES_LIMIT:,} characters of settings. "
            "Put them in a file of config/editions/ instead."
        )
    environment = {**os.environ, CHANGES_VARIABLE: layers}
    if snakemake_arguments:
        return subprocess.run(command, cwd=workdir, env=environment).returncode

    folders = Folders(results_name(workdir, changes))
    print(f"Building {folders.edition}", flush=True)
    done = subprocess.run(
        command, cwd=workdir, env=environment, stderr=subprocess.PIPE, text=True, errors="replace"
    )
    said = _EDUPOP_SAID.search(done.stderr)
    if said and "Building DAG" not in done.stderr:
        raise EdupopError(said[1].strip())  # the plan was refused, and nothing has been written
    log = workdir / folders.logs / "snakemake.log"
    with suppress(OSError):  # the disk may be full
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text(done.stderr, encoding="utf-8")
    if done.returncode:
        cause = said[1].strip() if said else _why_snakemake_stopped(done.stderr, workdir, log)
        kept = f"\n{folders.published} still holds the last good build."
        raise EdupopError(cause + kept * (workdir / folders.published).exists())
    if "Nothing to be done" in done.stderr:
        print("Nothing to be done: the results are up to date.")
        print(f"\n{summary(workdir / folders.published)}")
    return 0


def results_name(workdir: Path, changes: Sequence[Layer]) -> str:
    """Return the name of the folder in results/ that a build with these changes writes."""
    if not any("countries" in layer.content for layer in changes):
        return edition_name(changes)
    from edupop.editions.scope import planned_name  # slow to import

    return planned_name(workdir, changes)


def _require_writable(workdir: Path) -> None:
    """Refuse a read-only folder or a full disk, before Snakemake deletes any staged output."""
    try:
        workdir.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=workdir) as trial:
            trial.write(b"edupop")
    except OSError as error:
        raise EdupopError(f"{workdir} cannot be written: {error.strerror}.") from None


def _why_snakemake_stopped(output: str, workdir: Path, log: Path) -> str:
    """Return the cause of a failure for which no job left a message."""
    if refused := re.search(r"\[Errno \d+\] .*", output):  # by the system, as on a full disk
        return f"The build in {workdir} stopped: {refused[0]}"
    tail = "\n".join(line[:300] for line in output.splitlines()[-LOG_LINES_SHOWN:])
    return f"Snakemake stopped. {log} ends:\n{tail}"
