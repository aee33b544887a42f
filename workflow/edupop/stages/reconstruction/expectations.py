"""What the tables of `reconstruction` must obey."""

from collections.abc import Iterator

import numpy as np

from edupop.pipeline.arrays import to_array
from edupop.pipeline.suites import Suite, Tables


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that the levels of education add up to the UN's past population."""
    name = "reconstruction/population"
    axes = t.catalog.population_axes(sorted(t.read(name)["year"].unique()))
    people = np.nansum(to_array(t.read(name), "population", axes), axis=-1)
    del axes["education"]
    un = to_array(t.read("wpp/past_population"), "population", axes)
    yield t.equal(name, "the levels add up to the UN's population", axes, people, un)
