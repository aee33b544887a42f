"""The tables of the probabilistic projections."""

from edupop.pipeline.catalog import SHARE, Grid, Table

STAGE = "probabilistic"
DRAWS = "probabilistic/draws"  # too large to hold whole, so the catalog does not list it
# Staged until the draws are summed up. Each batch has a folder, since Snakemake would hash a file
# once for each output of the summary.
BATCH_FOLDER = "probabilistic/batches/{batch}"
_VALUE = {"value": (0.0, 1e12)}

# These have no fixed axes, since their areas, quantiles and events depend on the settings.
# expectations.py checks that they are complete.
TABLES = {
    "probabilistic/quantiles": Table(
        STAGE, {}, _VALUE, repeats_for=("area", "year", "indicator", "quantile")
    ),
    "probabilistic/milestones": Table(
        STAGE, {}, {"probability": SHARE}, repeats_for=("area", "event", "year")
    ),
    "probabilistic/milestone_quantiles": Table(
        STAGE, {}, _VALUE, repeats_for=("area", "indicator", "quantile")
    ),
    "probabilistic/conditional": Table(
        STAGE,
        {},
        _VALUE,
        {"draws": None},
        repeats_for=("area", "condition", "year", "indicator", "quantile"),
    ),
}


def tables(grid: Grid) -> dict[str, Table]:
    """Return the layouts of the tables that sum up the draws."""
    return TABLES
