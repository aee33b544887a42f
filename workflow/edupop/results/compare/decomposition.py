"""The difference between two medium projections, divided among its five causes.

A cause's part is its Shapley value: the change that swapping it in makes, averaged over every
order in which the five can be swapped. The parts add up to the difference in each cell.
"""

from dataclasses import dataclass, fields, is_dataclass, replace
from itertools import product
from math import factorial
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.step import Migration, PeriodRates, populations, project
from edupop.foundations.dimensions import Floats
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.geography import Geography
from edupop.pipeline.tables import population_frame
from edupop.results.published import Results
from edupop.stages.assumptions.inputs import read_array
from edupop.stages.project.scenario import read_inputs

__all__ = ["decompose"]

CAUSES = ("base_population", "fertility", "mortality", "migration", "education")
COLUMNS = ("earlier", "later", "difference", *(f"due_to_{cause}" for cause in CAUSES))
T = TypeVar("T")


@dataclass(frozen=True)
class _Run:
    """An edition's inputs from a given year on."""

    start: Floats
    by_education: list[PeriodRates]
    national: list[PeriodRates]

    @classmethod
    def read(cls, results: Results, year: int) -> "_Run":
        read, catalog = results.read_whole, results.catalog.whole
        base, periods = read_inputs(read, catalog, results.settings["migrants_education"])
        asfr = read_array(read, catalog, "assumptions/fertility", "asfr")[..., None]
        mx = read_array(read, catalog, "assumptions/death_rates", "mx")
        survival_ratio = life_table(mx).survival_ratio[..., None]
        national = [
            replace(rates, survival_ratio=survival_ratio[:, n], asfr=asfr[:, n], attainment=None)
            for n, rates in enumerate(periods)
        ]
        skipped = catalog.years.index(year)
        start = populations(base, project(base, periods[:skipped]))[:, -1]
        return cls(start, periods[skipped:], national[skipped:])

    def beside(self, run: "_Run", own: Geography, other: Geography) -> "_Run":
        """Return these inputs on the areas of both editions. `run` is the other edition's."""
        pairs = ((self.by_education, run.by_education), (self.national, run.national))
        rates = ([with_rates_of(*x, own, other) for x in zip(*pair, strict=True)] for pair in pairs)
        return _Run(widened(self.start, own, union(own, other)), *rates)


def decompose(earlier: Results, later: Results) -> pd.DataFrame:
    """Return each cell of two medium projections, and each cause's part in their difference.

    The years run from the later of the two base years. An area is empty where it is absent.
    """
    before, after = earlier.catalog.geography, later.catalog.geography
    if (before.outside or after.outside) and before.iso3 != after.iso3:
        part, other = (earlier, later) if before.outside else (later, earlier)
        codes = part.catalog.geography.iso3
        raise EdupopError(
            f"{part.folder} holds {some(codes)} alone, and {other.folder} holds other areas. "
            f"Build that edition with `--country {' '.join(codes)}`, and compare with the result."
        )
    catalog = max(earlier.catalog, later.catalog, key=lambda x: x.base_year)
    catalog = replace(catalog, geography=union(before, after))
    first, second = (_Run.read(results, catalog.base_year) for results in (earlier, later))
    worlds = before.whole, after.whole
    runs = [first.beside(second, *worlds), second.beside(first, *reversed(worlds))]
    kept = np.isin(union(*worlds).iso3, catalog.geography.iso3)
    axes, count = catalog.population_axes(catalog.years), len(CAUSES)
    parts = np.zeros((count, kept.sum(), len(catalog.years), *runs[0].start.shape[1:]))
    ends = []
    for swapped in product((0, 1), repeat=count):
        people = _hybrid(*(runs[x] for x in swapped))[kept]
        for cause, is_in in enumerate(swapped):
            others = sum(swapped) - is_in
            weight = factorial(others) * factorial(count - others - 1) / factorial(count)
            parts[cause] += (weight if is_in else -weight) * people
        if len(set(swapped)) == 1:
            ends.append(people)

    table = population_frame(axes, ends[0]).drop(columns="population")
    for name, results, people in zip(COLUMNS, (earlier, later), ends, strict=False):
        stored = results.read("projections/medium/population", year=catalog.years)
        table[name] = 0.0
        has = table["iso3"].isin(results.catalog.geography.iso3)
        table.loc[has, name] = stored["population"].to_numpy()
        if not np.allclose(table[name], population_frame(axes, people)["population"], 1e-7, 1e-4):
            raise EdupopError(
                f"The stored rates in {results.folder} do not give its projection. "
                "Run `edupop verify` on it."
            )
    table["difference"] = table["later"] - table["earlier"]
    for name, part in zip(COLUMNS[3:], parts, strict=True):
        table[name] = population_frame(axes, part)["population"]
    return table


def _hybrid(
    base: _Run, fertility: _Run, mortality: _Run, migration: _Run, education: _Run
) -> Floats:
    """Return the projection that takes each cause from its own run.

    As in a build, the national rates fix the numbers by age and sex, and the rates by education
    only divide them. Otherwise a change in education would show as one in fertility, because the
    rates by education are fitted to the national ones.
    """

    def run(kind: str, start: Floats) -> Floats:
        rates = (getattr(x, kind) for x in (fertility, mortality, migration, education))
        periods = [
            replace(
                f, survival_ratio=d.survival_ratio, migration=m.migration, attainment=e.attainment
            )
            for f, d, m, e in zip(*rates, strict=True)
        ]
        return populations(start, project(start, periods))

    total = run("national", base.start.sum(axis=-1, keepdims=True))
    return total * shares_of(run("by_education", base.start))


def union(earlier: Geography, later: Geography) -> Geography:
    """Return the areas that either edition has, under the later one's names."""
    areas = {country.iso3: country for country in (*earlier.countries, *later.countries)}
    return Geography(tuple(areas[iso3] for iso3 in sorted(areas)))


def widened(values: Floats, own: Geography, both: Geography) -> Floats:
    """Return `values` [country, ...] on the areas of `both`, with zeros for those it lacks."""
    wide = np.zeros((len(both.iso3), *values.shape[1:]))
    wide[np.isin(both.iso3, own.iso3)] = values
    return wide


def with_rates_of(rates: T, others: T, own: Geography, other: Geography) -> T:
    """Return a period's `rates` on the areas of both editions.

    An area that only the other edition has takes that edition's rates, so that its people count as
    a difference in the base population. It gets no migrants, so that it stays empty.
    """
    both = union(own, other)

    def merge(mine: Any, theirs: Any) -> Any:
        if is_dataclass(mine) and not isinstance(mine, type):
            theirs = None if isinstance(mine, Migration) else theirs
            names = (field.name for field in fields(mine))
            parts = {x: merge(getattr(mine, x), getattr(theirs, x, None)) for x in names}
            return replace(mine, **parts)
        if not isinstance(mine, np.ndarray):
            return mine
        wide, lacking = widened(mine, own, both), ~np.isin(both.iso3, own.iso3)
        if theirs is not None:
            wide[lacking] = widened(theirs, other, both)[lacking]
        return wide

    return merge(rates, others)
