"""What the tables of `harmonise` must obey."""

from collections.abc import Iterator

from edupop.pipeline.suites import Suite, Tables


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that the shares of each source, country, sex and age sum to one."""
    yield t.shares_sum_to_one("harmonised/attainment")
