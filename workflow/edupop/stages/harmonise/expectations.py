"""What the tables of `harmonise` must obey."""

from collections.abc import Iterator

from edupop.pipeline.validation.identities import Tables
from edupop.pipeline.validation.suite import Suite


def suites(t: Tables) -> Iterator[Suite]:
    yield t.shares_sum_to_one("harmonised/attainment")
