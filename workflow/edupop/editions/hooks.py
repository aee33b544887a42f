"""The Snakefile's entry point, and what it does when a build begins and ends."""

import fcntl
import hashlib
import json
import os
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from edupop.editions.launch import CHANGES_VARIABLE
from edupop.editions.plan import Plan
from edupop.editions.scope import remembered
from edupop.foundations.config import Layer, without_version
from edupop.foundations.errors import EdupopError, print_any_text
from edupop.foundations.files.stored import read_json
from edupop.foundations.folders import PACKAGE, PROJECT, Folders
from edupop.pipeline.source_files import fetch
from edupop.results.manifest import summary
from edupop.results.publish import altered_files, recover

PLANS_VARIABLE = "EDUPOP_PLANS"  # the fingerprints of the plans that the build started with
# Snakemake measures the memory of the whole process for each job. At its usual two samples a
# second, that takes a fourteenth of a build's CPU time.
SAMPLE_SECONDS = 3
_claims: list[IO[str]] = []


def start(config: Mapping[str, Any], is_main_process: bool, dry_run: bool = False) -> Plan:
    """Plan the build in the current folder. Nothing is written, since Snakemake may only look."""
    print_any_text()
    if PACKAGE.parents[1] == PROJECT:  # a checkout, whose package need not be installed
        paths = [str(PACKAGE.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
        os.environ["PYTHONPATH"] = os.pathsep.join(paths)
    with _ending_on_error():
        changes = [Layer(*layer) for layer in json.loads(os.environ.get(CHANGES_VARIABLE, "[]"))]
        origin = "Snakemake's --config or --configfile"
        changes.append(Layer(origin, without_version(config, origin)))
        plan = Plan(Path.cwd(), changes)
        if not is_main_process:
            _require_same_plan(plan)
            return plan
        # Snakemake must not judge what is up to date while another build is changing it.
        if not dry_run and plan.folders.lock.exists():
            _claims.append(_claim(plan.folders))
            if remembered(Path.cwd(), plan.folders) != plan.remembered:
                plan = Plan(Path.cwd(), changes)
        os.environ[PLANS_VARIABLE] = os.environ.get(PLANS_VARIABLE, "") + _fingerprint(plan)
        return plan


def begin(plan: Plan) -> None:
    """Lock the edition, clear what an interrupted build left, and download the missing sources.

    Snakemake is about to run jobs. Those may be on a cluster's nodes, which may have no network.
    """
    from snakemake import benchmark  # slow to import

    benchmark.BENCHMARK_INTERVAL_SHORT = SAMPLE_SECONDS
    with _ending_on_error():
        _claims.append(_claim(plan.folders))
        # Of two first builds, neither had a lock to wait for.
        own = plan.settings.scenarios, plan.settings.targets
        if remembered(Path.cwd(), plan.folders) not in (plan.remembered, own):
            raise EdupopError(f"Another build has just published {plan.edition}. Build again.")
        recover(plan.folders.published)
        shutil.rmtree(plan.folders.errors, ignore_errors=True)
        for partial in plan.folders.staging.rglob(".*.partial"):
            partial.unlink(missing_ok=True)
        for file in plan.to_download:
            fetch(Path.cwd(), file)


@contextmanager
def _ending_on_error() -> Iterator[None]:
    """Snakemake would wrap any exception, even SystemExit, in a traceback."""
    try:
        yield
    except (EdupopError, OSError) as error:
        print(f"edupop: {error}", file=sys.stderr, flush=True)
        os._exit(1)


def _require_same_plan(plan: Plan) -> None:
    """Refuse a plan that has changed since the build began. A cluster's jobs each plan anew."""
    if _fingerprint(plan) not in os.environ.get(PLANS_VARIABLE, ""):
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
        [added.params for added in plan.added.values()],
        plan.education.checksums,
        [file.sha256 for file in plan.files.values() if not file.address],
    )
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def report_success(plan: Plan) -> None:
    """Print where the results are, and their headline figures, if the build got that far."""
    if plan.folders.done.exists():
        print(f"\n{summary(plan.folders.published.resolve())}", flush=True)


def report_failure(plan: Plan) -> None:
    """Print the messages of the jobs that failed."""
    files = sorted(plan.folders.errors.glob("*.txt"))
    if messages := dict.fromkeys(filter(None, (x.read_text(encoding="utf-8") for x in files))):
        print("edupop: " + "\n".join(messages), file=sys.stderr, flush=True)


def _claim(folders: Folders) -> IO[str]:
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


def restorations(folders: Folders) -> int:
    """Count the times that the published folder was found damaged, this one included.

    As a param, it makes Snakemake publish again, once, when a published file was lost or changed.
    """
    damaged = altered_files(folders.published, folders.receipt)
    return read_json(folders.restorations).get("count", 0) + bool(damaged)
