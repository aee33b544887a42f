"""The tables of the assumptions, and the identities that they must obey."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from edupop.foundations.demography.attainment import at_least
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.dimensions import (
    AGES,
    EDUCATION,
    FERTILE,
    LEARNING,
    LIFE_TABLE_AGES,
    SEXES,
    STEP,
    Flags,
)
from edupop.pipeline.catalog import (
    ASSUMPTION_METHODS,
    BIRTH_RATE,
    DEATH_RATE,
    SHARE,
    TREND_METHODS,
    USERS_METHODS,
    WPP_METHODS,
    YEARS_OF_LIFE,
    Grid,
    Table,
)
from edupop.pipeline.suites import E0_TOLERANCE, EXACT, Suite, Tables
from edupop.pipeline.tables import to_array

UN_METHODS = ("un", *(method for method in WPP_METHODS if method != "published"))
PACE = (0.0, 2.0)  # probits per year of birth cohort


def tables(grid: Grid) -> dict[str, Table]:
    """Declare the assumed paths of fertility, mortality, education and migration."""
    by_period = partial(grid.by_country, period_start=grid.periods)
    young = grid.by_country(year=grid.years[1:], sex=SEXES, age=AGES[LEARNING], education=EDUCATION)
    at_least = grid.by_country(sex=SEXES, education=EDUCATION[1:])
    asfr_methods = (*ASSUMPTION_METHODS, *UN_METHODS, "analogue", "convergence", "blended")
    e0_methods = (*ASSUMPTION_METHODS, "derived", "imputed", "un", "convergence", "blended")
    rates = {"emigration_rate": (0.0, 10.0), "immigration_rate": SHARE}
    migration_methods: tuple[str, ...]
    if grid.models.get("migration") == "un":
        migrants, migration_methods = by_period(sex=SEXES, age=AGES), ("derived", "patched")
    else:  # Table 6's rates are the same in all periods but the first
        migrants = grid.by_country(sex=SEXES, age=AGES)
        migration_methods = (*ASSUMPTION_METHODS, "inferred")
        rates |= {f"first_{name}": bounds for name, bounds in rates.items()}
    declared = {  # each table's axes, values and methods
        "fertility": (by_period(age=AGES[FERTILE]), {"asfr": BIRTH_RATE}, asfr_methods),
        "fertility_ratios": (
            by_period(education=EDUCATION),
            {"ratio": (0.01, 100.0)},
            (*ASSUMPTION_METHODS, "survey"),
        ),
        "life_expectancy": (by_period(sex=SEXES), {"e0": YEARS_OF_LIFE}, e0_methods),
        "death_rates": (
            by_period(sex=SEXES, age=LIFE_TABLE_AGES),
            {"mx": DEATH_RATE},
            (*UN_METHODS, "extrapolated", *USERS_METHODS),
        ),
        "attainment": (young, {"share": SHARE}, (*TREND_METHODS, "trend", "held")),
        "education_pace": (at_least, {"pace": PACE, "fast_pace": PACE}, ("trend", "imputed")),
        "migration": (migrants, rates, migration_methods),
    }
    convergence = Table("assumptions", {"period_start": grid.periods}, {"weight": SHARE})
    return {
        f"assumptions/{name}": Table("assumptions", axes, values, {"method": methods})
        for name, (axes, values, methods) in declared.items()
    } | {"assumptions/migration_convergence": convergence}


def _is_own(t: Tables, name: str) -> Flags:
    """Return which cells of a table hold a user's own figures."""
    table = t.read(name)
    return to_array(table.assign(own=table["method"].isin(USERS_METHODS)), "own", t.axes(name)) > 0


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks that rates meet their assumed totals, and that attainment is consistent."""
    name = "assumptions/fertility"
    asfr, model = t.array(name, "asfr"), t.catalog.models.get("fertility")
    if model is None:
        tfr = STEP * asfr.sum(axis=-1)
        printed = t.array("sources/table3_tfr", "tfr")[:, -len(t.catalog.periods) :]
        expected = np.where(np.isnan(printed) | _is_own(t, name)[..., 0], tfr, printed)
        yield t.equal(name, "the rates add up to Table 3", t.axes(name, "age"), tfr, expected)
    elif model == "un":
        expected = np.where(_is_own(t, name), asfr, t.array("wpp/fertility", "asfr")[:, 1:])
        yield t.equal(name, "the rates are the UN's", t.axes(name), asfr, expected)

    name = "assumptions/death_rates"
    miss = life_table(t.array(name, "mx")).ex[..., 0] - t.array("assumptions/life_expectancy", "e0")
    claim = f"the rates give the assumed life expectancy within {E0_TOLERANCE} years"
    yield t.within(name, claim, t.axes(name, "age"), miss, -E0_TOLERANCE, E0_TOLERANCE)
    if t.catalog.models.get("mortality") == "un":
        mx = t.array(name, "mx")
        expected = np.where(_is_own(t, name), mx, t.array("wpp/death_rates", "mx")[:, 1:])
        yield t.equal(name, "the rates are the UN's", t.axes(name), mx, expected)

    name = "assumptions/education_pace"
    lead = t.array(name, "fast_pace") - t.array(name, "pace")
    yield t.within(name, "no country outruns the fast pace", t.axes(name), lead, 0, PACE[1])

    name = "assumptions/attainment"
    yield t.shares_sum_to_one(name)
    reached = at_least(t.array(name, "share"))
    axes = {
        key: labels[1:] if key in ("year", "age", "education") else labels
        for key, labels in t.axes(name).items()
    }
    gain = reached[:, 1:, :, 1:] - reached[:, :-1, :, :-1]
    yield t.within(name, "no cohort moves down", axes, gain, -EXACT, 1 + EXACT)
