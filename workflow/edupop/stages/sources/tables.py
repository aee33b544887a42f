"""The 2013 report's tables, and the identities that they must obey."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from edupop.foundations.dimensions import EDUCATION, SEXES
from edupop.pipeline.catalog import REPORT_PERIODS, SHARE, STATUSES, TABLE7_YEARS, Grid, Table
from edupop.pipeline.suites import EXACT, PRINTED_SUM, Suite, Tables


def tables(grid: Grid) -> dict[str, Table]:
    """Return the layouts of Tables 3 to 7."""

    def table(values: dict[str, tuple[float, float]], **axes: Sequence[object]) -> Table:
        labels, unlisted = {"status": STATUSES}, grid.outside_report
        return Table("sources", grid.by_country(**axes), values, labels, (), unlisted)

    flows = dict.fromkeys(("emigrants_thousands", "immigrants_thousands"), (0.0, 1e5))
    table7 = table({"share": SHARE}, year=TABLE7_YEARS, education=EDUCATION)
    return {
        "sources/table3_tfr": table({"tfr": (0.1, 12.0)}, period_start=REPORT_PERIODS),
        "sources/table4_fertility_ratios": table({"ratio": (0.1, 10.0)}, education=EDUCATION),
        "sources/table5_e0_female": table({"e0": (20.0, 120.0)}, period_start=REPORT_PERIODS),
        "sources/table6_migration": table(flows, sex=SEXES),
        "sources/table7_attainment_30_34": replace(table7, optional_countries=grid.without_data),
    }


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that Table 7's shares sum to one, within their rounding."""
    yield t.shares_sum_to_one("sources/table7_attainment_30_34", PRINTED_SUM + EXACT)
