"""The table of plausibility warnings, and the identities that it must obey."""

import sys
from collections.abc import Iterator

from edupop.pipeline.catalog import Grid, Table
from edupop.pipeline.suites import Suite, Tables, between

WARNINGS = "plausibility/warnings"
_ANY = (-sys.float_info.max, sys.float_info.max)  # no figure, however odd, stops a build here


def tables(grid: Grid) -> dict[str, Table]:
    """Declare the list of warnings, which has the worst case of a check in a country."""
    values = dict.fromkeys(("value", "limit", "cells"), _ANY)
    keys = ("iso3", "scenario", "check", "year")
    return {WARNINGS: Table("plausibility", {}, values, {"message": None}, keys, may_be_empty=True)}


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that every warning is of a value outside its check's limits."""
    from edupop.stages.plausibility.checks import CHECKS  # slow to import

    warnings, keys = t.read(WARNINGS), list(t.catalog[WARNINGS].keys)
    within = [
        float(CHECKS[name].low <= value <= CHECKS[name].high)
        for name, value in zip(warnings["check"], warnings["value"], strict=True)
    ]
    found = warnings[keys].assign(within_limits=within)
    claim = "each warning's value is outside its limits"
    yield Suite(WARNINGS, found, keys, [between("within_limits", 0, 0, claim)])
