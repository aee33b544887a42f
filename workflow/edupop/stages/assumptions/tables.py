"""The tables of the assumptions."""

from functools import partial

from edupop.foundations.dimensions import AGES, EDUCATION, FERTILE, LEARNING, LIFE_TABLE_AGES, SEXES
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
