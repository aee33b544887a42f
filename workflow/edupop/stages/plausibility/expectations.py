"""What the list of warnings must obey."""

from collections.abc import Iterator

from edupop.pipeline.suites import Suite, Tables, between
from edupop.stages.plausibility.checks import CHECKS
from edupop.stages.plausibility.tables import WARNINGS


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that every warning is of a value outside its check's limits."""
    warnings, keys = t.read(WARNINGS), list(t.catalog[WARNINGS].keys)
    within = [
        float(CHECKS[name].low <= value <= CHECKS[name].high)
        for name, value in zip(warnings["check"], warnings["value"], strict=True)
    ]
    found = warnings[keys].assign(within_limits=within)
    claim = "each warning's value is outside its limits"
    yield Suite(WARNINGS, found, keys, [between("within_limits", 0, 0, claim)])
