"""What the tables of `wpp` must obey."""

from collections.abc import Iterator

from edupop.foundations.dimensions import STEP
from edupop.pipeline.suites import Suite, Tables


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks that each country's total and TFR are in range."""
    name = "wpp/population"
    people = t.array(name, "population").sum(axis=-1)
    yield t.within(name, "every country has people", t.axes(name, "age"), people, 1, 5e9)
    name = "wpp/fertility"
    tfr = STEP * t.array(name, "asfr").sum(axis=-1)
    yield t.within(name, "the TFR lies between 0.1 and 12", t.axes(name, "age"), tfr, 0.1, 12)
