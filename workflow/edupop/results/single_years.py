"""Results between the projection's five-year steps, by two methods.

`single_year_tables` splits the population into single ages and years along cohorts.
`annual_indicators` and `single_years` follow each series in time, for the annual exports.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from edupop.foundations.demography.single_years import (
    FIRST_ADULT,
    SINGLE_AGES,
    by_single_year,
    in_groups,
)
from edupop.foundations.dimensions import AGES, POPULATION_EDUCATION, SEXES, STEP, Floats
from edupop.pipeline.tables import is_population_cell, to_frame
from edupop.results.filters import Choice, listed, one_of
from edupop.results.published import Results
from edupop.stages.indicators.definitions import INDICATORS
from edupop.stages.project.settings import MEDIUM

_AREAS_AT_ONCE = 8  # each has 100,000 figures
_TIE_BREAK = 1e-8  # the weight on slopes, which makes a series of one period level
SERIES_KEYS = ["area", "sex", "indicator"]
SIGNED = ("net_migration", "net_migration_rate", "growth_rate")  # period values that may be < 0


def every_year(results: Results) -> range:
    """Return each calendar year from the edition's first to its last."""
    return range(results.years[0], results.years[-1] + 1)


def has_single_year(years: Choice) -> bool:
    """Return whether any of these years lies between two of the projection's."""
    return any(text.isdecimal() and int(text[-1]) % STEP for text in listed(years))


def single_year_tables(
    results: Results,
    scenario: str,
    choices: Mapping[str, Choice],
    single_ages: bool = True,
) -> Iterator[pd.DataFrame]:
    """Yield the rows of a few countries at a time, with the columns of a table of population.

    `choices` filter its keys. Without `single_ages`, the ages are five-year groups.
    """
    axes = {
        "iso3": results.catalog.geography.iso3,
        "year": every_year(results),
        "sex": SEXES,
        "age": SINGLE_AGES if single_ages else AGES,
        "education": POPULATION_EDUCATION,
    }
    at = {key: _positions(labels, choices.get(key), key) for key, labels in axes.items()}
    people = {x: results.people(x).transpose(0, 4, 1, 3, 2) for x in {scenario, MEDIUM}}
    base = results.years.index(results.catalog.base_year)
    for first in range(0, len(at["iso3"]), _AREAS_AT_ONCE):
        here = at | {"iso3": at["iso3"][first : first + _AREAS_AT_ONCE]}
        own, medium = (people[x][here["iso3"]] for x in (scenario, MEDIUM))
        own[..., 1] += own[..., 0]  # of [country, year, sex, age, level], with children first
        adults = by_single_year(own[..., 1:], base, medium)[:, at["year"]]
        counts = np.concatenate([adults[..., :1], adults], axis=-1)
        counts[..., FIRST_ADULT:, 0] = 0
        if not single_ages:
            counts = in_groups(counts.swapaxes(-1, -2)).swapaxes(-1, -2)
        counts = counts[:, :, at["sex"]][:, :, :, at["age"]][..., at["education"]]
        labels = {key: [axes[key][x] for x in here[key]] for key in axes}
        table = to_frame(labels, population=counts)
        table["iso3"] = table["iso3"].cat.set_categories(axes["iso3"])
        yield table[is_population_cell(table)]


def _positions(labels: Sequence[object], choice: Choice, what: str) -> list[int]:
    if choice is None:
        return list(range(len(labels)))
    return sorted({labels.index(one_of(text, labels, what)) for text in listed(choice)})


def wide(
    frame: pd.DataFrame, keys: Sequence[str], value: str, years: Sequence[int]
) -> pd.DataFrame:
    """Return a column for each year, with an index of `keys` in the order of their first rows."""
    row = frame.groupby(list(keys), observed=True, sort=False).ngroup().to_numpy()
    first = np.unique(row, return_index=True)[1]
    values = np.full((len(first), len(years)), np.nan)
    values[row, np.searchsorted(years, frame["year"])] = frame[value]
    return pd.DataFrame(values, pd.MultiIndex.from_frame(frame[list(keys)].iloc[first]), years)


def single_years(table: pd.DataFrame) -> pd.DataFrame:
    """Fill the single years of a `wide` table, on straight lines between its dates."""
    years = range(table.columns[0], table.columns[-1] + 1)
    return pd.DataFrame(on_lines(table.to_numpy()), table.index, years)


def on_lines(values: Floats) -> Floats:
    """Return single years [row, 5n + 1] on straight lines between the dates [row, n + 1]."""
    period, into = np.divmod(np.arange(STEP * (values.shape[1] - 1) + 1), STEP)
    start, end = values[:, period], values[:, period + (into > 0)]
    return start + (end - start) * into / STEP


def smooth(means: Floats, level_for: int = 0) -> Floats:
    """Return the smoothest annual series [row, 5n + 1] with these period means [row, n].

    It has the least sum of squared second differences, so a straight trend stays straight, and
    parts add up to their totals. The last value is of the year after the last period. A period
    whose mean is NaN stays so. The first `level_for` periods keep their mean in every year.
    """
    curve = means[:, _periods(means)]
    patterns, kind = np.unique(~np.isnan(means), axis=0, return_inverse=True)
    for index, known in enumerate(patterns):
        if known.any():
            rows = kind.ravel() == index
            found = means[rows][:, known] @ _weights(tuple(known), level_for)
            curve[rows] = np.where(np.isnan(curve[rows]), np.nan, found)
    return curve


def never_negative(curve: Floats, means: Floats, rows: ArrayLike) -> Floats:
    """In these rows, damp a period's swings around its mean until no year is below zero."""
    period = _periods(means)
    swing = curve - means[:, period]
    dip = -np.minimum.reduceat(swing, STEP * np.arange(means.shape[1]), axis=1)
    too_deep = (dip > means) & (dip > 0) & np.reshape(rows, (-1, 1))
    damping = np.divide(means, dip, out=np.ones_like(means), where=too_deep)
    damped = np.maximum(means[:, period] + swing * damping[:, period], 0)  # against rounding
    return np.where(too_deep[:, period], damped, curve)


def _periods(means: Floats) -> np.ndarray:
    """Return the period of each year. The year after the last period goes with it."""
    count = means.shape[1]
    return np.minimum(np.arange(STEP * count + 1) // STEP, count - 1)


@cache
def _weights(known: tuple[bool, ...], level_for: int) -> Floats:
    """Return the weight of each known period in each year, [period, year]."""
    years = np.eye(STEP * len(known) + 1)
    bends, slopes = np.diff(years, 2, axis=0), np.diff(years, axis=0)
    cost = bends.T @ bends + _TIE_BREAK * slopes.T @ slopes
    means = years[:-1].reshape(len(known), STEP, -1).mean(axis=1)[list(known)]
    within = slopes.reshape(len(known), STEP, -1)[:level_for, :-1].reshape(-1, len(years))
    # Lagrange's conditions for the least cost with the given means, and those slopes at zero.
    fixed = np.vstack([means, within])
    system = np.block([[cost, fixed.T], [fixed, np.zeros((len(fixed), len(fixed)))]])
    return np.linalg.inv(system)[: len(years), len(years) :][:, : len(means)].T


def annual_indicators(
    results: Results, scenario: str, keep: Callable[[pd.DataFrame], pd.DataFrame]
) -> pd.DataFrame:
    """Return the rows that `keep` picks, with an index of SERIES_KEYS and a column for each year.

    Smoothing looks ahead, so a scenario's curve would differ from medium's in years before the two
    diverge. Each rate is therefore medium's curve plus a smooth difference that is zero until then.
    """
    tables = [results.indicators(name) for name in (scenario, MEDIUM)]
    own, medium = (wide(keep(x), SERIES_KEYS, "value", results.years) for x in tables)
    names = own.index.get_level_values("indicator")
    rates = np.array([INDICATORS[name].of_period for name in names], dtype=bool)
    means = own.to_numpy()[rates, :-1]
    usual = medium.reindex(own.index).to_numpy()[rates, :-1]
    usual = np.where(np.isnan(usual), means, usual)
    curve = smooth(usual) + smooth(means - usual, _periods_alike(tables[0], tables[1], results))
    table = single_years(own)
    table.loc[rates] = never_negative(curve, means, ~names[rates].isin(SIGNED))
    return table


def _periods_alike(own: pd.DataFrame, medium: pd.DataFrame, results: Results) -> int:
    """Return the number of periods before any area's births, deaths or migrants differ."""
    events = [x[x["indicator"].isin(("births", "deaths", "net_migration"))] for x in (own, medium)]
    differs = ~np.isclose(events[0]["value"], events[1]["value"], rtol=1e-9, atol=1e-3)
    first = min(events[0]["year"][differs], default=results.years[-1])
    return (first - results.years[0]) // STEP
