"""What the tables of `comparison` must obey."""

from collections.abc import Iterator

from edupop.pipeline.suites import PRINTED_SUM, Suite, Tables, between
from edupop.stages.comparison.tables import SHARES


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks that regions add up to the world, and that published shares are whole."""
    name = "comparison/population"
    areas = t.array(name, "edupop")
    claim = "the regions add up to the world"
    yield t.equal(name, claim, t.axes(name, "area"), areas[1:].sum(axis=0), areas[0])

    keys = list(t.axes(SHARES, "education"))
    sums = t.read(SHARES).groupby(keys, observed=True)["published"].sum().reset_index()
    claim = "the published shares sum to one"
    yield Suite(SHARES, sums, keys, [between("published", 1 - PRINTED_SUM, 1 + PRINTED_SUM, claim)])
