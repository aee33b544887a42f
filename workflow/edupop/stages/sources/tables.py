"""The 2013 report's tables."""

from edupop.foundations.dimensions import EDUCATION, SEXES
from edupop.pipeline.catalog import REPORT_PERIODS, SHARE, STATUSES, TABLE7_YEARS, Grid, Table


def tables(grid: Grid) -> dict[str, Table]:
    by, status = grid.by_country, {"status": STATUSES}
    by_period = by(period_start=REPORT_PERIODS)
    flows = dict.fromkeys(("emigrants_thousands", "immigrants_thousands"), (0.0, 1e5))
    return {
        "sources/table3_tfr": Table("sources", by_period, {"tfr": (0.1, 12.0)}, status),
        "sources/table4_fertility_ratios": Table(
            "sources", by(education=EDUCATION), {"ratio": (0.1, 10.0)}, status
        ),
        "sources/table5_e0_female": Table("sources", by_period, {"e0": (20.0, 120.0)}, status),
        "sources/table6_migration": Table("sources", by(sex=SEXES), flows, status),
        "sources/table7_attainment_30_34": Table(
            "sources",
            by(year=TABLE7_YEARS, education=EDUCATION),
            {"share": SHARE},
            status,
            optional_countries=grid.without_data,
        ),
    }
