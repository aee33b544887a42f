"""Each scenario's indicators, and the school durations behind them."""

from collections.abc import Iterable

from edupop.foundations.dimensions import AGES, END_YEAR, STEP
from edupop.pipeline.catalog import Grid, Table
from edupop.stages.project import tables as projection

DURATIONS = "schooling/durations"
CYCLES = ("primary", "lower_secondary", "upper_secondary")


def stage_of(scenario: str) -> str:
    """Return the stage under which a scenario's indicators are validated."""
    return "indicators" if scenario == "medium" else f"indicators_{scenario}"


def stages_of(scenarios: Iterable[str]) -> list[str]:
    """Return the two stages of each scenario: that of its projection, then of its indicators."""
    return [stage for name in scenarios for stage in (projection.stage_of(name), stage_of(name))]


def tables(grid: Grid) -> dict[str, Table]:
    """Return the layouts of the school durations and of each scenario's indicators."""
    born = tuple(range(grid.base_year - AGES[-1] - STEP, END_YEAR, STEP))  # first of five years
    return {
        DURATIONS: Table(
            "indicators",
            grid.by_country(born=born),
            dict.fromkeys(CYCLES, (1.0, 12.0)),
            {"method": ("published", "extrapolated", "assumed")},
        ),
        # A list, since its areas depend on the user's groups. An identity checks its grid.
        **{
            f"indicators/{scenario}": Table(
                stage_of(scenario),
                {},
                {"value": (-1e14, 1e14)},
                repeats_for=("area", "year", "sex", "indicator"),
            )
            for scenario in grid.scenarios
        },
    }
