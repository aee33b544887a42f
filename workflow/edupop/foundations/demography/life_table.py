"""The life table, with ages on the last axis of any array.

An abridged table has the ages 0, 1, 5, 10, ... and an open last group. Shapes here are those of an
edition's 22 groups, to 100+, but a table may end at any age from 10.

Tables are held in Fortran order, in which all the figures of one age lie together in memory.
Arithmetic on many tables is then several times faster than with each table's ages together.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from edupop.foundations.dimensions import Flags, Floats

__all__ = [
    "LifeTable",
    "Survivorship",
    "life_table",
    "on_life_table_ages",
    "single_year_life_table",
]

_YOUNG_WIDTHS = np.array([1.0, 4.0])  # of the ages 0 and 1-4

# Years lived at ages 0 and 1-4 by those who die there, by the Coale-Demeny rules averaged over the
# sexes. They are linear in the infant death rate up to 0.107, and constant above it.
_INFANT_RATE_CAP = 0.107
_SEPARATION_INTERCEPTS = np.array([0.049, 1.5865])
_SEPARATION_SLOPES = np.array([2.742, -2.167])
_REED_MERRELL = 0.008
_LARGEST_HAZARD = 30.0  # keeps survivors above zero, and so every ratio finite

HALVINGS = 30  # of the bounds, when `solve_for_e0` is given no slope
TOLERANCE = 1e-10  # years of life expectancy, when it is given one
_SECANT_ROUNDS, _MOST_ROUNDS = 20, 70


@dataclass(frozen=True)
class Survivorship:
    """Survivors from a radix of one, and person-years lived in each group. Both are [..., age]."""

    lx: Floats
    person_years: Floats

    def __post_init__(self) -> None:
        for column in ("lx", "person_years"):
            object.__setattr__(self, column, np.asfortranarray(getattr(self, column)))

    @cached_property
    def deaths(self) -> Floats:
        """The deaths in each age group, [..., age]. They sum to one."""
        deaths = self.lx.copy(order="K")
        deaths[..., :-1] -= self.lx[..., 1:]
        return deaths

    @property
    def qx(self) -> Floats:
        """The probability of dying within each age group, [..., age]."""
        return self.deaths / self.lx

    @property
    def mx(self) -> Floats:
        """The central death rates per person-year, [..., age]."""
        return self.deaths / self.person_years

    @cached_property
    def ex(self) -> Floats:
        """The remaining life expectancy at the start of each age group, [..., age], in years."""
        return cumulative(self.person_years[..., ::-1])[..., ::-1] / self.lx

    @property
    def e0(self) -> Floats:
        """Life expectancy at birth, [...]. It is quicker than the whole column `ex`."""
        return self.person_years.sum(axis=-1)


@dataclass(frozen=True)
class LifeTable(Survivorship):
    """An abridged table, [..., 22], from which five-year survival ratios follow."""

    @cached_property
    def _five_year_person_years(self) -> Floats:
        under_five = self.person_years[..., :2].sum(axis=-1, keepdims=True)
        return np.concatenate([under_five, self.person_years[..., 2:]], axis=-1)

    @cached_property
    def survival_ratio(self) -> Floats:
        """Five-year survival, [..., 22]: birth to 0-4, 0-4 to 5-9, ... The last two are equal."""
        years = self._five_year_person_years
        oldest = years[..., -1:] / years[..., -2:].sum(axis=-1, keepdims=True)
        closed = years[..., 1:-1] / years[..., :-2]
        return np.concatenate([years[..., :1] / 5, closed, oldest, oldest], axis=-1)

    def with_survival_raised_to(self, exponent: Floats) -> "LifeTable":
        """Return the table whose survival ratios are these raised to `exponent` [..., 21].

        The last exponent serves both 95-99 and 100+. A survival ratio spans the second half of one
        age group and the first half of the next. Raising the fall in survivors over each half to
        the same power gives a table that is consistent in all its columns.
        """
        exponent = np.asfortranarray(exponent)
        mean_alive = self._five_year_person_years[..., :-1] / 5
        ratio = self.survival_ratio[..., :-1] ** exponent
        new_mean = cumulative(ratio[..., :-1], np.multiply)
        lx = new_mean * (self.lx[..., 2:] / mean_alive) ** exponent[..., 1:]
        open_years = 5 * new_mean[..., -1:] * ratio[..., -1:] / (1 - ratio[..., -1:])

        # Under five, the deaths before the group's mean keep their relative timing.
        scale = (1 - new_mean[..., :1]) / (1 - mean_alive[..., :1])
        infant_years = 1 - scale * (1 - self.person_years[..., :1])
        child_years = 5 * new_mean[..., :1] - infant_years
        at_one = 1 - scale * (1 - self.lx[..., 1:2])
        return LifeTable(
            np.concatenate([np.ones_like(at_one), at_one, lx], axis=-1),
            np.concatenate([infant_years, child_years, 5 * new_mean[..., 1:], open_years], axis=-1),
        )


def on_life_table_ages(values: Floats) -> Floats:
    """Return values by five-year age (the last axis) with that of 0-4 repeated for 0 and 1-4."""
    return np.concatenate([values[..., :1], values], axis=-1)


def life_table(mx: Floats) -> LifeTable:
    """Return the abridged life table of positive central death rates [..., 22].

    From age 5, probabilities follow Reed and Merrell's formula. Unlike the usual 5m / (1 + 2.5m),
    it stays below one at the death rates of the oldest ages.
    """
    mx = np.asfortranarray(mx, dtype=float)
    closed, young, width = mx[..., :-1], mx[..., :2], _YOUNG_WIDTHS
    log_survival = ((closed * (-_REED_MERRELL * 5**3) - 5) * closed).clip(-_LARGEST_HAZARD, 0)

    infant = np.minimum(mx[..., :1], _INFANT_RATE_CAP)
    separation = _SEPARATION_INTERCEPTS + np.multiply(_SEPARATION_SLOPES, infant, order="F")
    # At extreme rates the rule would pass q = 1, so deaths come no later than at a constant rate.
    separation = np.minimum(separation, width / (2 + width * young))
    log_survival[..., :2] = np.log1p(-width * young / (1 + (width - separation) * young))
    return LifeTable(*_columns(mx, log_survival))


def single_year_life_table(mx: Floats) -> Survivorship:
    """Return the life table of positive death rates at ages 0, 1, 2, ..., constant in each year."""
    mx = np.asfortranarray(mx, dtype=float)
    return Survivorship(*_columns(mx, -mx[..., :-1]))


def _columns(mx: Floats, log_survival: Floats) -> tuple[Floats, Floats]:
    """Return lx and person-years, from the log probability of surviving each closed age group."""
    lx = np.ones_like(mx)
    np.exp(cumulative(log_survival), out=lx[..., 1:])
    person_years = lx / mx  # deaths over the death rate, and in the open group everyone dies
    person_years[..., :-1] *= -np.expm1(log_survival)
    return lx, person_years


def cumulative(values: Floats, operation: np.ufunc = np.add) -> Floats:
    """Return the running sums, or with `np.multiply` the running products, along the last axis.

    In Fortran order this loop over the ages is ten times faster than `np.cumsum`.
    """
    running = np.empty(values.shape, order="F")
    running[..., 0] = values[..., 0]
    for age in range(1, values.shape[-1]):
        operation(running[..., age - 1], values[..., age], out=running[..., age])
    return running


def solve_for_e0(
    e0_of: Callable[[Floats, Flags], Floats],
    e0: Floats,
    bounds: tuple[float, float],
    slope: float | None = None,
) -> Floats:
    """Return the parameter of a family of life tables that gives each life expectancy `e0`.

    `e0_of(parameters, cells)` returns the life expectancies of the tables for `e0[cells]`, and must
    rise with the parameter. A target out of reach gets the nearer of the `bounds`. The search
    bisects them, and returns the upper end of the last interval. For a smooth family, give its
    rough `slope` in years per unit of the parameter: the search then takes faster secant steps.
    """
    low, high = (np.full(e0.shape, float(bound)) for bound in bounds)
    found, miss = np.full(e0.shape, sum(bounds) / 2), np.zeros(e0.shape)
    unmet, before = np.ones(e0.shape, dtype=bool), None
    for attempt in range(_MOST_ROUNDS if slope else HALVINGS):
        miss[unmet] = e0_of(found[unmet], unmet) - e0[unmet]
        low, high = np.where(miss < 0, found, low), np.where(miss < 0, high, found)
        following = (low + high) / 2
        if slope:
            if not (unmet := ~(np.abs(miss) < TOLERANCE)).any():
                break
            with np.errstate(divide="ignore", invalid="ignore"):  # a flat stretch has no secant
                secant = slope if before is None else (miss - before[1]) / (found - before[0])
                guess = found - miss / secant
            usable = (low < guess) & (guess < high) & (attempt < _SECANT_ROUNDS)
            following, before = np.where(usable, guess, following), (found, miss.copy())
        found = np.where(unmet, following, found)
    return found if slope else high
