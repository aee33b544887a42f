"""What the tables of `base` must obey."""

from collections.abc import Iterator

from edupop.pipeline.validation.identities import Tables
from edupop.pipeline.validation.suite import Suite


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that the levels of education add up to the UN's population."""
    name = "base/population"
    un = t.array("wpp/population", "population")[:, -1:]
    claim = "the levels add up to the UN's population"
    yield t.equal(name, claim, t.axes(name, "education"), t.people(name), un)
