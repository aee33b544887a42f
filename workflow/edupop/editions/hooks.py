"""The Snakefile's entry point, and what it says when a build ends."""

import hashlib
import json
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any

from edupop.errors import EdupopError, print_any_text
from edupop.files.stored import read_json, write_json
from edupop.pipeline.plan import Plan
from edupop.pipeline.workspace import claim, tidy
from edupop.publish.manifest import summary
from edupop.settings.editions import Layer
from edupop.settings.folders import PACKAGE, PROJECT, Folders
from edupop.settings.yaml_file import without_version

# How `edupop build` hands its options to the Snakefile, leaving Snakemake's --config to the user.
CHANGES_VARIABLE = "EDUPOP_CHANGES"
_PLAN_FILE = "plan.json"
_claims: list[IO[str]] = []


def start(config: Mapping[str, Any], is_main_process: bool) -> Plan:
    """Plan the build in the current folder, and take its folders until this process ends."""
    print_any_text()
    if PACKAGE.parents[1] == PROJECT:  # a checkout, whose package need not be installed
        paths = [str(PACKAGE.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
        os.environ["PYTHONPATH"] = os.pathsep.join(paths)
    try:
        changes = [Layer(*layer) for layer in json.loads(os.environ.get(CHANGES_VARIABLE, "[]"))]
        origin = "Snakemake's --config or --configfile"
        plan = Plan(Path.cwd(), [*changes, Layer(origin, without_version(config, origin))])
        if is_main_process:
            _claims.append(claim(plan.folders))
            tidy(plan.folders, plan.to_download)
            write_json(plan.folders.staging / _PLAN_FILE, {"sha256": _fingerprint(plan)})
        else:
            _require_same_plan(plan)
    except (EdupopError, OSError) as error:
        # Snakemake would wrap any exception, even SystemExit, in a traceback.
        print(f"edupop: {error}", file=sys.stderr, flush=True)
        os._exit(1)
    return plan


def _require_same_plan(plan: Plan) -> None:
    """A job on a cluster plans the build anew, perhaps hours later. It must find the same one."""
    if read_json(plan.folders.staging / _PLAN_FILE).get("sha256") != _fingerprint(plan):
        message = (
            "A job on the cluster found other settings or source files than the build started "
            f"with. Either they were edited meanwhile, or the job did not get {CHANGES_VARIABLE} "
            "from the environment. Build again."
        )
        plan.folders.errors.mkdir(parents=True, exist_ok=True)
        (plan.folders.errors / "plan.txt").write_text(message, encoding="utf-8")
        raise EdupopError(message)


def _fingerprint(plan: Plan) -> str:
    """Downloads are left out, since they may arrive during the build."""
    parts = (
        plan.settings.model_dump(mode="json"),
        [x.model_dump(mode="json", include={"name", "steps"}) for x in plan.scenarios.values()],
        plan.groups,
        plan.probabilistic.params,
        plan.education.checksums,
        [file.sha256 for file in plan.files.values() if not file.address],
    )
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def report_success(plan: Plan) -> None:
    if plan.folders.receipt.exists():
        print(summary(plan.folders.published.resolve()), flush=True)


def report_failure(plan: Plan) -> None:
    if message := failure(Path.cwd(), plan.folders):
        print(f"edupop: {message}", file=sys.stderr, flush=True)


def failure(workdir: Path, folders: Folders) -> str:
    """What the failed jobs had to say, or "" if none of them left a message."""
    files = sorted((workdir / folders.errors).glob("*.txt"))
    messages = list(dict.fromkeys(path.read_text(encoding="utf-8") for path in files))
    if messages and (workdir / folders.published).exists():
        messages.append(f"{folders.published} still holds the last good build.")
    return "\n".join(messages)
