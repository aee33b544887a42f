"""`edupop build`: run the Snakefile, and say how it went."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from edupop.errors import EdupopError
from edupop.pipeline.hooks import CHANGES_VARIABLE, failure
from edupop.pipeline.plan import Plan
from edupop.publish.manifest import summary
from edupop.settings.editions import Layer
from edupop.settings.folders import PROJECT

LOG_LINES_SHOWN = 15


def build(workdir: Path, changes: Sequence[Layer], snakemake_arguments: Sequence[str] = ()) -> int:
    """With arguments for Snakemake its own output is shown. Without, that goes to a log."""
    plan = None if snakemake_arguments else Plan(workdir, changes)
    workdir.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(PROJECT / "Snakefile")]
    command += ["--workflow-profile", str(PROJECT / "profiles" / "default")]
    layers = json.dumps([(x.origin, x.content) for x in changes], default=str, skipkeys=True)
    environment = {**os.environ, CHANGES_VARIABLE: layers}
    if plan is None:
        return subprocess.run(
            [*command, *snakemake_arguments], cwd=workdir, env=environment
        ).returncode

    log = workdir / plan.log("snakemake")
    log.parent.mkdir(parents=True, exist_ok=True)
    print(f"Building {plan.edition}", flush=True)
    done = subprocess.run(
        [*command, "--no-hooks"],
        cwd=workdir,
        env=environment,
        stderr=subprocess.PIPE,
        text=True,
        errors="replace",
    )
    log.write_text(done.stderr, encoding="utf-8")
    if done.returncode:
        tail = "\n".join(done.stderr.splitlines()[-LOG_LINES_SHOWN:])
        raise EdupopError(
            failure(workdir, plan.folders) or f"Snakemake stopped. {log} ends:\n{tail}"
        )
    if "Nothing to be done" in done.stderr:
        print("Nothing to be done: the results are up to date.")
    print(f"\n{summary(workdir / plan.folders.published)}")
    return 0
