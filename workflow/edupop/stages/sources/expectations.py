"""What the tables of `sources` must obey."""

from collections.abc import Iterator

from edupop.pipeline.suites import EXACT, PRINTED_SUM, Suite, Tables


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that Table 7's shares sum to one, within their rounding."""
    yield t.shares_sum_to_one("sources/table7_attainment_30_34", PRINTED_SUM + EXACT)
