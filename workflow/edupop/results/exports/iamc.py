"""All scenarios in the IAMC's format: model, scenario, region, variable, unit, and years."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION, SEXES, STEP, Floats
from edupop.pipeline.arrays import to_array
from edupop.results.exports.frames import age_label, single_years, write_csv
from edupop.results.report.build import Build
from edupop.stages.indicators.definitions import INDICATORS, WITH_BOTH

MILLION = 1e6
_A_YEAR = ("million/yr", STEP * MILLION)
# An indicator's variable and unit, and what its values are divided by.
VARIABLES = {
    "births": ("Births", *_A_YEAR),
    "deaths": ("Deaths", *_A_YEAR),
    "net_migration": ("Net Migration", *_A_YEAR),
    "tfr": ("Total Fertility Rate", "children per woman", 1),
    "e0": ("Life Expectancy at Birth", "years", 1),
    "median_age": ("Median Age", "years", 1),
    "mean_years_schooling_15plus": ("Mean Years of Schooling 15+", "years", 1),
    "mean_years_schooling_25plus": ("Mean Years of Schooling 25+", "years", 1),
}
Series = tuple[str, str, bool, Floats]  # variable, unit, whether of periods, [area, year]


def write_iamc(path: Path, build: Build, annual: bool) -> None:
    """Write every scenario's population and main indicators to one CSV file."""
    write_csv(path, (_scenario(build, x, annual) for x in build.catalog.scenarios))


def _scenario(build: Build, scenario: str, annual: bool) -> pd.DataFrame:
    series = [*_population(build, scenario), *_indicators(build, scenario)]
    variables, units, of_period, values = zip(*series, strict=True)
    areas, years = list(build.members), build.catalog.years
    table = pd.DataFrame(np.stack(values, axis=1).reshape(-1, len(years)), columns=years)
    if annual:
        table = single_years(table, of_period * len(areas))
    keys = {
        "Model": f"edupop {build.edition}",
        "Scenario": scenario,
        "Region": np.repeat(areas, len(series)),
        "Variable": variables * len(areas),
        "Unit": units * len(areas),
    }
    # Nine decimals of a million are a thousandth of a person.
    return pd.concat([pd.DataFrame(keys), table.round(9)], axis=1)[table.notna().any(axis=1)]


def _population(build: Build, scenario: str) -> Iterator[Series]:
    """Yield the population variables. Each is the sum of those one level below it."""
    people = build.population(scenario) / MILLION
    yield "Population", "million", False, people.sum(axis=(1, 2, 3))
    for sex, of_sex in zip(SEXES, people.swapaxes(0, 1), strict=True):
        yield f"Population|{sex.title()}", "million", False, of_sex.sum(axis=(1, 2))
        for index, age in enumerate(AGES):
            variable = f"Population|{sex.title()}|Age {age_label(age, '-')}"
            yield variable, "million", False, of_sex[:, :, index].sum(axis=1)
            for position, level in enumerate(EDUCATION if age in AGES[ADULTS] else (), 1):
                values = of_sex[:, position, index]  # position 0 is `under_15`
                yield f"{variable}|{level.replace('_', ' ').title()}", "million", False, values


def _indicators(build: Build, scenario: str) -> Iterator[Series]:
    axes = {"indicator": list(VARIABLES), "sex": WITH_BOTH, "area": list(build.members)}
    table = build.read(f"indicators/{scenario}")
    values = to_array(table, "value", {**axes, "year": build.catalog.years})
    for (name, (variable, unit, divisor)), by_sex in zip(VARIABLES.items(), values, strict=True):
        names = [*(f"{variable}|{sex.title()}" for sex in SEXES), variable]
        for each, found in zip(names, by_sex, strict=True):
            yield each, unit, INDICATORS[name].of_period, found / divisor
