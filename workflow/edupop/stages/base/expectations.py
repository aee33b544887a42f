"""What the tables of `base` must obey."""

from collections.abc import Iterator

import numpy as np

from edupop.pipeline.arrays import to_array
from edupop.pipeline.suites import EXACT, Suite, Tables
from edupop.stages.own.census import with_censuses


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks that levels add up to the UN's population, and of curves and weights."""
    name = "base/population"
    totals = with_censuses(t.read("wpp/population"), t.read("own/population"))
    un = to_array(totals, "population", t.axes(name, "education"))
    claim = "the levels add up to the UN's population, or to a user's census"
    yield t.equal(name, claim, t.axes(name, "education"), t.people(name), un)

    name = "base/cohorts"
    axes, reached = t.axes(name, "education"), t.array(name, "at_least")
    rise = np.diff(reached).max(axis=-1)
    yield t.within(name, "no level is reached by more than the one below", axes, rise, -1, EXACT)

    name = "base/weights"
    sums = t.read(name).groupby(list(axes), observed=True)["weight"].sum().reset_index()
    found = to_array(sums, "weight", axes)
    yield t.equal(name, "the weights of each cell sum to one", axes, found, np.ones_like(found))
