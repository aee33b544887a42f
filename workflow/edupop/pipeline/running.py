"""Handing a rule over to its job, so that a failure leaves a message and not a traceback.

Importing Great Expectations takes longer than most jobs. So rules that validate tables have a `run`
block, which the profiles run in a thread of Snakemake's own process, and one import serves them
all. Rules that validate nothing and compute for long use scripts/run_job.py, in their own process.
"""

import gc
import json
import sys
from collections.abc import Callable, Mapping
from functools import cache
from importlib import import_module
from threading import Lock
from types import SimpleNamespace
from typing import Any

from edupop.pipeline.job import Job, run

_IMPORTING = Lock()  # two threads can see half of a library that both are importing
# Each NumPy call gives up the interpreter, and by default waits 5 ms to get it back.
_SWITCH_SECONDS = 0.0002


def run_rule(names: Mapping[str, Any]) -> None:
    """Run a rule's job, given the `locals()` of its `run` block."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    run(job_function(names["params"]), SimpleNamespace(**names))
    gc.collect()  # Great Expectations leaves tables in reference cycles


def job_function(params: Any) -> Callable[[Job], None]:
    """Import and return the function that `Plan.params` names as the rule's job."""
    module, _, function = json.loads(params["job"]).partition(":")
    with _IMPORTING:
        if json.loads(params["expectations"]):
            _load_library()
        return getattr(import_module(f"edupop.{module}"), function or "main")


@cache
def _load_library() -> None:
    """Import Great Expectations, and keep its many objects out of every garbage collection."""
    gc.disable()
    try:
        import_module("edupop.pipeline.validation.gate")
    finally:
        gc.freeze()
        gc.enable()
