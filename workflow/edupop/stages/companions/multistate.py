"""The multistate life table and the multiregional projection, for any states.

After Scherbov, Yashin and Grechucha (1986). States may be regions, marital states or parities.
Matrices here are [origin, destination], the transpose of the paper's. Age groups and steps have
one width.
"""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm

from edupop.foundations.dimensions import FEMALE, STEP, Floats
from edupop.foundations.errors import EdupopError
from edupop.stages.companions.age_sex import LONGEST_RUN, SEX_RATIO
from edupop.stages.companions.arguments import RATE, SHARE, checked, checked_shares, number, refuse

__all__ = [
    "MultiregionalRun",
    "MultistateTable",
    "multiregional_projection",
    "multistate_life_table",
    "survival_ratios",
]

_WIDTH = (0.01, 25.0)


@dataclass(frozen=True)
class MultistateTable:
    """A multistate life table. All its arrays are [age, origin, destination]."""

    probabilities: Floats  # of being in each state at the next age
    years_in_group: Floats  # lived in each state before the next age

    @property
    def survivors(self) -> Floats:
        """The share in each state at each exact age, by state at the first age."""
        start = np.eye(self.probabilities.shape[-1])
        return np.array(list(accumulate(self.probabilities[:-1], np.matmul, initial=start)))

    @property
    def person_years(self) -> Floats:
        """The years lived in each state and age group, by state at the first age."""
        return self.survivors @ self.years_in_group

    @property
    def expectancy(self) -> Floats:
        """The years still to be spent in each state, by state at each exact age."""
        years = self.years_in_group.copy()
        for age in reversed(range(len(years) - 1)):
            years[age] += self.probabilities[age] @ years[age + 1]
        return years


@dataclass(frozen=True)
class MultiregionalRun:
    """A multiregional projection: its populations, and the events of each step."""

    population: Floats  # [date, sex, age, state], from the base year on
    births: Floats  # [step, mother's state]
    deaths: Floats  # [step]


def multistate_life_table(
    death_rates: ArrayLike,
    transition_rates: ArrayLike,
    width: float = STEP,
    *,
    open_ended: bool = True,
    linear: bool = False,
) -> MultistateTable:
    """Return the table of yearly `death_rates` [age, state] and `transition_rates` [age, from, to].

    Rates are constant within an age group. `linear` takes the paper's approximation instead, which
    holds only for low rates. A career that ends at some age is not `open_ended`.
    """
    deaths = _exactly("death_rates", death_rates, RATE, age=None, state=None)
    ages, states = deaths.shape
    moves = _exactly("transition_rates", transition_rates, RATE, age=ages, origin=states, to=states)
    one, width = np.eye(states), number("width", width, _WIDTH)
    refuse("transition_rates", moves, moves * one > 0, "Give 0 from a state to itself.")
    leaving = deaths + moves.sum(axis=-1)
    change = moves - leaving[..., None] * one
    closed = ages - open_ended

    if linear:
        remedy = f"The linear formula needs at most {2 / width:g}. Leave out 'linear'."
        refuse("rate of leaving", leaving[:closed], leaving[:closed] > 2 / width, remedy)
        probabilities = np.linalg.solve(one - width / 2 * change, one + width / 2 * change)
        years = width / 2 * (one + probabilities)
    else:
        # The exponential of this block matrix holds the probabilities, beside their integral.
        block = np.zeros((ages, 2 * states, 2 * states))
        block[:, :states, :states], block[:, :states, states:] = change, one
        exponential = np.maximum(expm(width * block), 0)  # rounding can take a zero below 0
        probabilities, years = np.split(exponential[:, :states], 2, axis=-1)
    if open_ended:
        if np.linalg.matrix_rank(change[-1]) < states:
            raise EdupopError(
                "In the open age group, some people never die. Give each state a death rate above "
                "0 there, or pass open_ended=False."
            )
        probabilities[-1], years[-1] = 0, np.linalg.inv(-change[-1])
    return MultistateTable(probabilities, years)


def survival_ratios(table: MultistateTable) -> Floats:
    """Return survival to the next age group, [age, origin, destination]. The last two are equal."""
    years, onward = table.years_in_group.copy(), table.probabilities[:-1] @ table.years_in_group[1:]
    years[-2] += onward[-1]
    ratios = np.linalg.solve(years[:-1], onward)
    # Where rates jump between ages, a ratio can be slightly negative. It is set to zero, and the
    # others from that origin are scaled to keep their sum.
    kept = np.maximum(ratios, 0)
    total = np.clip(ratios.sum(axis=-1, keepdims=True), 0, 1)
    kept *= total / kept.sum(axis=-1, keepdims=True).clip(1e-300)
    return np.concatenate([kept, kept[-1:]])


def multiregional_projection(
    population: ArrayLike,
    death_rates: ArrayLike,
    transition_rates: ArrayLike,
    fertility: ArrayLike,
    steps: int,
    *,
    width: float = STEP,
    sex_ratio_at_birth: float = 1.05,
    child_states: ArrayLike | None = None,
    linear: bool = False,
) -> MultiregionalRun:
    """Project `population` [sex, age, state], women first, by `steps` of `width` years.

    `death_rates` are [sex, age, state], `transition_rates` [sex, age, from, to] and `fertility`
    [age, state], all per year. Each may have a first axis of steps, to change over time.
    `child_states` [mother's, child's] says where the newborn start: by default, with their mother.
    """
    people = _exactly("population", population, (0, np.inf), sex=2, age=None, state=None)
    _, ages, states = people.shape
    if ages < 3:
        raise EdupopError(f"'population' has {ages} age groups. Give at least 3.")
    steps, width = int(number("steps", steps, (1, LONGEST_RUN), 1)), number("width", width, _WIDTH)
    boys = number("sex_ratio_at_birth", sex_ratio_at_birth, SEX_RATIO)
    starts = np.eye(states) if child_states is None else child_states
    starts = _exactly("child_states", starts, SHARE, mother=states, child=states)
    checked_shares("child_states", starts)
    deaths = _by_step("death_rates", death_rates, RATE, steps, sex=2, age=ages, state=states)
    routes = {"sex": 2, "age": ages, "origin": states, "to": states}
    moves = _by_step("transition_rates", transition_rates, RATE, steps, **routes)
    asfr = _by_step("fertility", fertility, SHARE, steps, age=ages, state=states)
    refuse("fertility", asfr[:, :1], asfr[:, :1] > 0, "The first age group cannot give birth.")

    dates, births = [people], []
    for step in range(steps):
        start, end = dates[-1], np.zeros_like(people)
        tables = [
            multistate_life_table(*rates, width, linear=linear)
            for rates in zip(deaths[step], moves[step], strict=True)
        ]
        survivors = np.einsum("sao,saod->sad", start, [survival_ratios(x) for x in tables])
        end[:, 1:] = survivors[:, :-1]
        end[:, -1] += survivors[:, -1]
        births.append(width * (asfr[step] * (start[FEMALE] + end[FEMALE]) / 2).sum(axis=0))
        for sex, share in enumerate(np.array([1, boys]) / (1 + boys)):
            end[sex, 0] = share * births[-1] @ starts @ tables[sex].years_in_group[0] / width
        dates.append(end)
    growth = np.diff(np.sum(dates, axis=(1, 2, 3)))
    return MultiregionalRun(np.array(dates), np.array(births), np.sum(births, axis=1) - growth)


def _exactly(
    name: str, values: ArrayLike, bounds: tuple[float, float], **axes: int | None
) -> Floats:
    """Return `values` as `checked` does, but refuse any axes beyond those named."""
    array = checked(name, values, bounds, **axes)
    if array.ndim != len(axes):
        raise EdupopError(f"'{name}' has shape {array.shape}. It must have {len(axes)} axes.")
    return array


def _by_step(
    name: str, values: ArrayLike, bounds: tuple[float, float], steps: int, **axes: int
) -> Floats:
    """Return rates [step, *axes], from values with or without the axis of steps."""
    rates, own = checked(name, values, bounds, **axes), tuple(axes.values())
    if rates.shape not in (own, (steps, *own)):
        raise EdupopError(f"'{name}' has shape {rates.shape}. Give {own}, or {(steps, *own)}.")
    return np.broadcast_to(rates, (steps, *own))
