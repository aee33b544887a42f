"""Projections by age and sex along a given path of fertility.

Sexes are female, then male. Ages are five-year groups from 0, the last open. Axes marked `...`
hold any number of populations or variants, and broadcast against each other.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.step import Migration, Outcome, PeriodRates, step
from edupop.foundations.dimensions import AGES, FEMALE, FERTILE, STEP, Floats
from edupop.foundations.errors import EdupopError
from edupop.stages.companions.arguments import (
    SHARE,
    TFR,
    checked,
    checked_death_rates,
    common_shape,
    number,
    refuse,
)

__all__ = ["Run", "Start", "project"]

FERTILE_AGES = AGES[FERTILE]
LONGEST_RUN = 2000  # years
SEX_RATIO = (0.5, 2.0)


@dataclass(frozen=True, init=False)
class Start:
    """A population and its rates in the base year."""

    population: Floats  # [..., sex, age]
    mx: Floats  # [..., sex, age + 1], at ages 0, 1, 5, 10, ...
    asfr: Floats  # [..., 7], births per woman per year at 15-19 to 45-49
    sex_ratio_at_birth: Floats  # [...], boys per girl

    def __init__(
        self,
        population: ArrayLike,
        mx: ArrayLike,
        asfr: ArrayLike,
        sex_ratio_at_birth: ArrayLike = 1.05,
    ) -> None:
        people = checked("population", population, sex=2, age=None)
        if (ages := people.shape[-1]) <= FERTILE.stop:
            raise EdupopError(
                f"'population' has {ages} five-year age groups. Go up to 50+ or more."
            )
        total = people.sum(axis=(-2, -1))
        refuse("sum of population", total, total == 0, "There is nobody to project.")
        arrays = {
            "population": (people, 2),
            "mx": (checked_death_rates("mx", mx, sex=2, age=ages + 1), 2),
            "asfr": (_checked_asfr(asfr), 1),
            "sex_ratio_at_birth": (checked("sex_ratio_at_birth", sex_ratio_at_birth, SEX_RATIO), 0),
        }
        shape = common_shape(**{name: x.shape[: x.ndim - own] for name, (x, own) in arrays.items()})
        for name, (x, own) in arrays.items():
            object.__setattr__(self, name, np.broadcast_to(x, shape + x.shape[x.ndim - own :]))

    @property
    def shape(self) -> tuple[int, ...]:
        """The leading axes, which hold the populations or variants."""
        return self.sex_ratio_at_birth.shape

    @property
    def tfr(self) -> Floats:
        """The total fertility rate: children per woman."""
        return STEP * self.asfr.sum(axis=-1)

    @property
    def nrr(self) -> Floats:
        """The net reproduction rate: daughters per newborn girl."""
        years = life_table(self.mx[..., FEMALE, :]).person_years[..., 1:][..., FERTILE]
        return (self.asfr * years).sum(axis=-1) / (1 + self.sex_ratio_at_birth)


@dataclass(frozen=True)
class Run:
    """A projection. Years start with the base year, and events are those of five years."""

    population: Floats  # [..., year, sex, age]
    tfr: Floats  # [..., period]
    births: Floats
    deaths: Floats
    net_migration: Floats

    @property
    def total(self) -> Floats:
        """The whole population, [..., year]."""
        return self.population.sum(axis=(-2, -1))

    @property
    def birth_rate(self) -> Floats:
        """The crude birth rate per 1,000 a year, [..., period]."""
        return self._crude(self.births)

    @property
    def death_rate(self) -> Floats:
        """The crude death rate per 1,000 a year, [..., period]."""
        return self._crude(self.deaths)

    def aged(self, first: int, below: int | None = None) -> Floats:
        """Return the people aged `first` or more and under `below`, [..., year]."""
        ages = (0, STEP * (self.population.shape[-1] - 1))
        low = int(number("first", first, ages, STEP)) // STEP
        high = None
        if below is not None:
            high = int(number("below", below, (first, ages[1]), STEP)) // STEP
        return self.population[..., low:high].sum(axis=(-2, -1))

    def _crude(self, events: Floats) -> Floats:
        return 1000 * events / (STEP * (self.total[..., 1:] + self.total[..., :-1]) / 2)


# Gives each population's TFR, from the period's number and a function that projects the period
# under trial TFRs.
FertilityRule = Callable[[int, Callable[[Floats], Outcome]], Floats]


def mid_periods(years: int) -> Floats:
    """Return the middle of each five-year period, in years from the base year."""
    return np.arange(STEP / 2, number("years", years, (STEP, LONGEST_RUN), STEP), STEP)


def project(
    start: Start,
    tfr: ArrayLike,
    mx: ArrayLike | None = None,
    schedule: ArrayLike | None = None,
    migration: Sequence[Migration] = (),
) -> Run:
    """Project by age and sex, for as many periods as `tfr` [..., period] has.

    Death rates and the age pattern of fertility are those of `start`, unless `mx`
    [..., period, sex, age + 1] or `schedule` [..., period, 7] gives them. `migration` holds the
    first periods' rates between the populations, which are closed after those.
    """
    path = checked("tfr", tfr, TFR, period=None)
    periods, ages = path.shape[-1], start.mx.shape[-1]
    shapes = {"start": start.shape, "tfr": path.shape[:-1]}
    death_rates = pattern = None
    if mx is not None:
        death_rates = checked_death_rates("mx", mx, period=periods, sex=2, age=ages)
        shapes["mx"] = death_rates.shape[:-3]
    if schedule is not None:
        pattern = _checked_asfr(schedule, "schedule", period=periods)
        shapes["schedule"] = pattern.shape[:-2]
    shape = common_shape(**shapes)
    flat = _flat(path, shape, periods)
    return project_by_rule(
        start, lambda period, _: flat[:, period], periods, shape, death_rates, pattern, migration
    )


def project_by_rule(
    start: Start,
    rule: FertilityRule,
    periods: int,
    shape: tuple[int, ...],
    mx: Floats | None = None,
    schedule: Floats | None = None,
    migration: Sequence[Migration] = (),
) -> Run:
    """Project with each period's TFR from `rule`, whose arrays have `shape` as one axis."""
    ages = start.population.shape[-1]
    mx = start.mx[..., None, :, :] if mx is None else mx
    schedule = start.asfr[..., None, :] if schedule is None else schedule
    survival = _flat(life_table(mx).survival_ratio, shape, periods, 2, ages + 1)[..., None]
    per_child = schedule / (STEP * schedule.sum(axis=-1, keepdims=True))
    per_child = _flat(per_child, shape, periods, len(FERTILE_AGES))[..., None]
    sex_ratio = _flat(start.sex_ratio_at_birth, shape)
    people = [_flat(start.population, shape, 2, ages)[..., None]]
    closed = Migration(*np.zeros((2, *people[0].shape[:3])))
    if any(flows.emigration_rate.shape != closed.emigration_rate.shape for flows in migration):
        raise EdupopError(f"'migration' needs rates of shape {closed.emigration_rate.shape}.")

    events = []
    for period in range(periods):
        flows = migration[period] if period < len(migration) else closed
        rates = PeriodRates(survival[:, period], per_child[:, period], sex_ratio, flows)

        def advance(tfr: Floats, rates: PeriodRates = rates) -> Outcome:
            return step(people[-1], replace(rates, asfr=rates.asfr * tfr[:, None, None]))

        tfr = rule(period, advance)
        end = advance(tfr)
        people.append(end.population)
        net = (end.immigrants - end.emigrants).sum(axis=(1, 2))
        events.append((tfr, end.births.sum(axis=(1, 2)), end.deaths.sum(axis=1), net))
    return Run(
        np.stack(people, axis=1).reshape(*shape, periods + 1, 2, ages),
        *np.stack(events, axis=-1).reshape(4, *shape, periods),
    )


def _flat(values: Floats, shape: tuple[int, ...], *own: int) -> Floats:
    """Broadcast to `shape` and the last axes `own`, and flatten `shape` to one axis."""
    return np.broadcast_to(values, shape + own).reshape(-1, *own)


def _checked_asfr(values: ArrayLike, name: str = "asfr", **axes: int) -> Floats:
    asfr = checked(name, values, SHARE, **axes, age=len(FERTILE_AGES))
    total = asfr.sum(axis=-1)
    refuse(f"sum of {name}", total, total == 0, "The age pattern of fertility needs some births.")
    return asfr
