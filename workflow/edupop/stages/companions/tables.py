"""The tables of the companion analyses."""

import sys

from edupop.foundations.dimensions import AGES, SEXES, STEP
from edupop.pipeline.catalog import PERSONS, YEARS_OF_LIFE, Grid, Table
from edupop.stages.companions.settings import LEVELS, MOST_RATIO

SINGLE_AGES = tuple(range(45))  # the oldest that any school system's levels can reach is 44
ALL_LEVELS = "all"
RATIO_METHODS = ("observed", "nearest_year", "imputed", "modelled", "configured")
SCHOOL_AGE_METHODS = ("observed", "imputed", "assumed", "configured")

CENTURY = 100
ROUTES = ("replacement", "zero_growth")

# The papers' horizons and grids.
LAST_YEAR, TIMING_YEAR, TEMPO_YEARS = 2300, 2150, 400
FINAL_TFRS, TRANSITIONS = (1.0, 1.5, 2.0, 2.5, 3.0), (20, 50, 80)
DELAYS = (0, 10, 20, 30, 40)
# For each run, the years of postponement and whether postponed births are lost.
TEMPO_RUNS = {"no_delay": (0, False), "delay": (20, False), "delay_with_loss": (20, True)}

# Centuries of growth, and a TFR that zero growth asks for, have no natural limit.
ANY_SIZE = (0.0, sys.float_info.max)
ANY_CHANGE = (-sys.float_info.max, sys.float_info.max)


def tables(grid: Grid) -> dict[str, Table]:
    stages = (_enrolment(grid), _stabilisation(grid), _long_range(grid))
    return {f"{table.stage}/{name}": table for stage in stages for name, table in stage.items()}


def _enrolment(grid: Grid) -> dict[str, Table]:
    by, stage, age = grid.by_country, "enrolment", (0.0, float(SINGLE_AGES[-1]))
    return {
        "students": Table(
            stage,
            by(year=grid.years, sex=SEXES, level=LEVELS),
            {"students": PERSONS, "school_age_population": PERSONS, "ratio": (0.0, MOST_RATIO)},
            {"method": RATIO_METHODS, "path": ("constant", "to_target")},
        ),
        "school_ages": Table(
            stage,
            by(level=LEVELS),
            {"first_age": age, "last_age": age},
            {"method": SCHOOL_AGE_METHODS},
        ),
        "single_ages": Table(
            stage, by(year=grid.years, sex=SEXES, age=SINGLE_AGES), {"population": PERSONS}
        ),
        "indicators": Table(
            stage, {}, {"value": ANY_CHANGE}, repeats_for=("iso3", "year", "level", "indicator")
        ),
    }


def _stabilisation(grid: Grid) -> dict[str, Table]:
    by, stage, years = grid.by_country, "stabilisation", _years(grid, grid.base_year + CENTURY)
    return {
        "summary": Table(
            stage,
            by(),
            {
                **dict.fromkeys(("tfr", "nrr", "replacement_tfr", "momentum"), (0.0, 35.0)),
                **dict.fromkeys(("zero_growth_lowest_tfr", "zero_growth_highest_tfr"), ANY_SIZE),
            },
            {"zero_growth": ("feasible", "infeasible")},
        ),
        "population": Table(
            stage, by(route=ROUTES, year=years, sex=SEXES, age=AGES), {"population": PERSONS}
        ),
        "components": Table(
            stage,
            by(route=ROUTES, period_start=years[:-1]),
            {
                "tfr": ANY_SIZE,
                **dict.fromkeys(("births", "deaths"), PERSONS),
                **dict.fromkeys(("birth_rate", "death_rate"), (0.0, 1000.0)),
            },
            {"feasibility": ("feasible", "too_low", "too_high")},
        ),
    }


def _long_range(grid: Grid) -> dict[str, Table]:
    by, stage, years = grid.by_country, "long_range", _years(grid, LAST_YEAR)
    each_run, chosen = ("target_tfr", "e0_cap"), grid.geography.iso3
    return {
        "population": Table(
            stage,
            by(year=years),
            dict.fromkeys(("population", "aged_80_plus"), ANY_SIZE),
            repeats_for=each_run,
        ),
        "components": Table(
            stage,
            by(period_start=years[:-1]),
            {
                "tfr": (0.0, 35.0),
                **dict.fromkeys(("e0_female", "e0_male"), YEARS_OF_LIFE),
                **dict.fromkeys(("births", "deaths"), ANY_SIZE),
                "net_migration": ANY_CHANGE,
            },
            repeats_for=each_run,
        ),
        "timing": Table(
            stage,
            by(final_tfr=FINAL_TFRS, transition_years=TRANSITIONS),
            dict.fromkeys(("population", "ratio"), ANY_SIZE),
        ),
        "tempo": Table(
            stage,
            by(run=tuple(TEMPO_RUNS), year=_years(grid, grid.base_year + TEMPO_YEARS)),
            {"population": ANY_SIZE},
            optional_countries=chosen,
        ),
        "negative_momentum": Table(
            stage,
            by(delay_years=DELAYS),
            {"population": ANY_SIZE, "decline": ANY_CHANGE},
            repeats_for=("tfr",),
            optional_countries=chosen,
        ),
    }


def _years(grid: Grid, last: int) -> tuple[int, ...]:
    return tuple(range(grid.base_year, last + 1, STEP))
