"""What the tables of `comparison` must obey."""

from collections.abc import Iterator

from edupop.pipeline.validation.identities import Tables
from edupop.pipeline.validation.suite import Suite


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that the regions add up to the world."""
    name = "comparison/population"
    areas = t.array(name, "edupop")
    claim = "the regions add up to the world"
    yield t.equal(name, claim, t.axes(name, "area"), areas[1:].sum(axis=0), areas[0])
