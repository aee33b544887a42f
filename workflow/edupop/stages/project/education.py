"""Education in a scenario: the reports' named paths, and targets for schooling at a given age.

Shares are those with at least each level, [country, date, sex, 4 ages, 5 levels], unless stated.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from edupop.foundations.demography.attainment import at_least, from_at_least
from edupop.foundations.demography.probit import from_probit, probit
from edupop.foundations.dimensions import AGES, EDUCATION, LEARNING, STEP, Flags, Floats
from edupop.pipeline.catalog import Catalog
from edupop.stages.assumptions.education import STEPS_TO_FINAL, cohorts_of
from edupop.stages.project.settings import SHARE_ACTIONS, Step

# KC et al. (2008), "Global education trend (GET) scenario": the yearly change in the cubic root of
# the share who do, or past a half do not, reach a level, for women and men. It has slopes for some
# primary, lower secondary and tertiary education. The levels between take their neighbours' mean.
_PRINTED_SLOPES = ([0.0082, 0.0074, 0.0049], [0.0054, 0.0052, 0.0027])
CUBIC_SLOPES = np.array([np.interp(range(5), [0, 2, 4], x) for x in _PRINTED_SLOPES])
_HALF = 0.5 ** (1 / 3)
# Its "fast-track (FT) scenario": the level, the year, the share, and the age at which edupop takes
# the milestone to be measured.
MILESTONES = (
    ("incomplete_primary", 2015, 0.99, 15),
    ("lower_secondary", 2030, 0.5, 20),
    ("lower_secondary", 2050, 0.9, 20),
    ("post_secondary", 2050, 0.6, 30),
)

YOUNG_AGES = AGES[LEARNING]
# For each level from incomplete primary, the first age group in which all who are on time have it.
# Schools usually begin at 6 and end their cycles at 12, 15 and 18, and a degree takes to about 22.
ON_TIME = (15, 15, 15, 20, 25)
# From these ages, those who lack a level have left school.
LEFT_SCHOOL = np.array([15, 15, 20, 20, 25])
LARGEST_RETURN = 0.02  # the part of a cohort, beyond medium's, that may go back without a warning
_PEOPLE = ("women", "men")
_TINY, _SLACK = 1e-12, 1e-3  # the second is in probits


@dataclass(frozen=True)
class EducationPaths:
    """The named paths of education: `paths["cer"]` gives that path's at-least shares."""

    targets: Floats  # the medium shares, [country, period, sex, 4 ages, education]
    base: Floats  # the base year's shares, [country, sex, 4 ages, education]
    fast_pace: Floats  # probits a year, [country, sex, 5 levels]
    years: tuple[int, ...]

    def __getitem__(self, name: str) -> Floats:
        paths: dict[str, Callable[[], Floats]] = {
            "medium": lambda: at_least(self.targets),
            "cer": self._constant_rates,
            "cen": self._constant_rates,  # the run divides by the growth of each age group
            "cohort_cer": self._cohort_rates,
            "fast_track": lambda: self.by_age(self._fast_track(), self["medium"]),
            "cubic_trend": lambda: self.by_age(_from_cubic(self._cubic_trend()), self["medium"]),
            "milestones": lambda: self.by_age(_from_cubic(self._milestones()), self["medium"]),
        }
        return paths[name]()

    def from_base_year(self, reached: Floats) -> Floats:
        """Return the shares of the projected dates, preceded by those of the base year."""
        return np.concatenate([at_least(self.base)[:, None], reached], axis=1)

    def final(self, reached: Floats) -> Floats:
        """Return each cohort's shares at 30-34, [country, cohort, sex, level]. The last repeat."""
        final = self.from_base_year(reached)[:, :, :, -1]
        return final[:, np.minimum(range(len(self.cohorts)), len(self.years) - 1)]

    def by_age(self, final: Floats, like: Floats) -> Floats:
        """Return shares at 15-34 that lead to `final`, with the timing of the path `like`."""
        cohort = np.arange(1, len(self.years))[:, None] + STEPS_TO_FINAL
        old, new = (x[:, cohort].swapaxes(2, 3) for x in (self.final(like), final))
        so_far = np.where(STEPS_TO_FINAL[:, None] > 0, like / np.maximum(old, 1e-12), 1)
        return np.minimum.accumulate(new * np.minimum(so_far, 1), axis=-1)

    @property
    def cohorts(self) -> list[int]:
        """The cohorts of the projection, each as the year in which it is aged 30-34."""
        return cohorts_of(self.years)

    def _constant_rates(self) -> Floats:
        """Return the base year's shares, capped at those of its people aged 30-34 (3.5).

        Younger cohorts that are already further on keep what they have, since nobody moves down.
        """
        reached = at_least(self.base)
        reached = np.maximum.accumulate(np.minimum(reached, reached[:, :, -1:]), axis=2)
        return np.repeat(reached[:, None], len(self.years) - 1, axis=1)

    def _cohort_rates(self) -> Floats:
        """Return the shares under the base year's progression ratios at each age.

        A cohort that had a higher ratio at a younger age keeps it, and so do all that follow.
        """
        ratios, reached = progression(at_least(self.base)), []
        for _ in self.years[1:]:
            ratios[:, :, 1:] = np.maximum(ratios[:, :, 1:], ratios[:, :, :-1])
            reached.append(np.multiply.accumulate(ratios, axis=-1))
        return np.stack(reached, axis=1)

    def _fast_track(self) -> Floats:
        medium = self.final(self["medium"])
        return np.maximum(medium, from_probit(self._line(probit(medium), self.fast_pace)))

    def _cubic_trend(self) -> Floats:
        return self._line(_cubic(self.final(self["medium"])), CUBIC_SLOPES[None])

    def _milestones(self) -> Floats:
        """Return the trend, raised along a straight line to each milestone that it would miss."""
        scores, cohorts = self._cubic_trend(), self.cohorts
        starts = [cohorts[0]] * scores.shape[-1]
        for name, year, share, age in MILESTONES:
            level = EDUCATION.index(name) - 1
            end = max(year + 30 - age, starts[level] + STEP)
            at_end = scores[:, np.searchsorted(cohorts, end), :, level]
            short = np.maximum(_cubic(np.array(share)) - at_end, 0)
            ramp = np.interp(cohorts, [starts[level], end], [0, 1])
            scores[..., level] += ramp[:, None] * short[:, None]
            starts[level] = end
        return np.maximum.accumulate(scores[..., ::-1], axis=-1)[..., ::-1]

    def _line(self, scores: Floats, pace: Floats) -> Floats:
        """Return scores that start from the base year's ages 30-34 and rise by `pace` a year."""
        elapsed = np.array(self.cohorts) - self.cohorts[0]
        return scores[:, :1] + pace[:, None] * elapsed[:, None, None]


def progression(reached: Floats) -> Floats:
    """Return the progression ratios: of those who reach a level, the part who reach the next."""
    below = np.concatenate([np.ones_like(reached[..., :1]), reached[..., :-1]], axis=-1)
    return np.minimum(reached / np.maximum(below, 1e-300), 1)


def _cubic(share: Floats) -> Floats:
    return np.sign(share - 0.5) * (_HALF - np.cbrt(np.minimum(share, 1 - share)))


def _from_cubic(score: Floats) -> Floats:
    tail = np.maximum(_HALF - np.abs(score), 0) ** 3
    return np.where(score > 0, 1 - tail, tail)


def scenario_attainment(
    paths: EducationPaths, steps: Sequence[Step], catalog: Catalog, warn_of: Sequence[str]
) -> tuple[Floats, Flags, tuple[str, ...]]:
    """Return shares [country, period, sex, 4 ages, education], who is on `cen`, and warnings.

    The second is [country, sex]. The warnings are about the countries `warn_of`, or else all.
    """
    keeps_numbers, warnings = np.zeros((len(paths.base), 2), dtype=bool), list[str]()
    if not steps:
        return paths.targets, keeps_numbers, ()
    reached, iso3 = paths["medium"], catalog.geography.iso3
    for step in steps:
        countries, sexes, levels = step.masks(iso3)
        people = np.outer(countries, sexes)
        if step.action in SHARE_ACTIONS:
            new = _with_share(reached, paths, step)
        else:
            ratios = progression(reached)
            if step.action == "path":
                weight = step.applied_to(np.zeros_like(ratios[:1]), catalog.years[1:])
                other = (1 - weight) * ratios + weight * progression(paths[step.option])
                keeps_numbers[people] = step.option == "cen"
            else:
                other = step.applied_to(ratios, catalog.years[1:]).clip(max=1)
            new = np.multiply.accumulate(np.where(levels[1:], other, ratios), axis=-1)
        before, reached = reached, np.where(people[:, None, :, None, None], new, reached)
        watched = countries & np.isin(iso3, warn_of or iso3)
        if step.action in SHARE_ACTIONS and watched.any():
            after = np.where(watched[:, None, None, None, None], reached, before)
            warnings += _warnings(step, paths, before, after, iso3)
    return from_at_least(reached), keeps_numbers, tuple(warnings)


def _with_share(reached: Floats, paths: EducationPaths, step: Step) -> Floats:
    """Return `reached` with the step's share at its age, and with the schooling that leads to it.

    Each date's share belongs to one cohort, and changes that cohort at all ages. A higher level is
    lowered only where it would exceed the step's.
    """
    age, level = _position(step)
    old = paths.from_base_year(reached)
    wanted = _wanted_shares(old, step, paths.years)
    new, dates = reached.copy(), np.arange(1, len(paths.years))

    def of_cohorts(shares: Floats, now_aged: int, then_aged: int) -> Floats:
        """Return `shares` [country, date, ...] when each date's cohort has another age."""
        return shares[:, (dates + then_aged - now_aged).clip(0, dates[-1])]

    for group in range(len(YOUNG_AGES)):
        was, now = (of_cohorts(x, group, age) for x in (old[..., age, level], wanted))
        for each in range(level + 1):
            # Before a level is due, the same part of those who will have it then have it already.
            due = max(group, min(age, YOUNG_AGES.index(ON_TIME[each])))
            then = of_cohorts(old[..., due, each], group, due)
            so_far = np.minimum(reached[..., group, each] / np.maximum(then, _TINY), 1)
            share = _moved(then, was, now, is_later=due >= age and each == level)
            if each < level:  # which rises only as far as it must
                share = share.clip(then, np.maximum(then, now))
            new[..., group, each] = np.where(
                share == then, reached[..., group, each], share * so_far
            )
    return np.minimum.accumulate(new, axis=-1)


def _moved(share: Floats, was: Floats, now: Floats, is_later: bool) -> Floats:
    """Return another `share` of a cohort whose share at the step's age goes from `was` to `now`.

    The part who lack the level changes in the same proportion as at the step's age. If the share
    falls, then the shares at younger ages and lower levels fall in proportion instead.
    """
    still_lacking = (1 - share) / np.maximum(1 - was, _TINY)
    if is_later:
        return np.where(now == was, share, 1 - (1 - now) * np.minimum(still_lacking, 1))
    fallen = share * np.minimum(now / np.maximum(was, _TINY), 1)
    return np.select([now > was, now < was], [1 - (1 - now) * still_lacking, fallen], share)


def _wanted_shares(old: Floats, step: Step, years: Sequence[int]) -> Floats:
    """Return the shares at the step's age, [country, date, sex]. A target never lowers one.

    Before a year that the step names, nobody who has left school at the start goes back to it.
    """
    age, level = _position(step)
    own, named = old[..., age, level], step.by_year
    wanted = step.applied_to(np.broadcast_to(own[:, :1], own.shape), years)
    if step.action == "target":
        wanted = np.maximum(wanted, own)
    wanted[:, 0] = own[:, 0]
    for date, year in enumerate(years[1 : age + 1], 1):
        if year < max(named) and year not in named:
            stayed = old[:, 0, :, age - date, _last_left(age - date, level)]
            wanted[:, date] = np.minimum(wanted[:, date], np.maximum(stayed, own[:, date]))
    return wanted


def _warnings(
    step: Step, paths: EducationPaths, before: Floats, after: Floats, iso3: Sequence[str]
) -> Iterator[str]:
    """Yield a warning for each way in which a step's share goes beyond experience, or is idle.

    `before` and `after` are the shares without the step and with it.
    """
    age, level = _position(step)
    old, new = (_never_down(paths.from_base_year(x)) for x in (before, after))
    asks = f"In {step.origin}, the target for {step.levels[0]} at {_group(step.age)} asks for"
    if step.action == "target" and np.abs(new - old)[..., age, level].max() < 1e-9:
        yield f"{asks} no more than is reached without it, and changes nothing."
    for finding in (
        *_too_fast(step, paths, old, new, iso3),
        *_back_to_school(level, paths, old, new, iso3),
    ):
        yield f"{asks} {finding}"


def _too_fast(
    step: Step, paths: EducationPaths, old: Floats, new: Floats, iso3: Sequence[str]
) -> Iterator[str]:
    """Compare the mean pace up to each of the step's years with the fastest country's."""
    years, (age, level) = np.array(paths.years), _position(step)
    dates = np.unique([0, *np.searchsorted(years, [*step.by_year]).clip(1, len(years) - 1)])
    own, usual = (np.diff(probit(x[..., age, level][:, dates]), axis=1) for x in (new, old))
    fastest = paths.fast_pace[:, None, :, level]
    excess = own - np.maximum(fastest * np.diff(years[dates])[:, None], usual)
    if (too_fast := excess > _SLACK).any():
        country, span, sex = map(int, np.unravel_index(np.nanargmax(excess), excess.shape))
        first, last = dates[span : span + 2]
        low, high = new[country, [first, last], sex, age, level]
        needed = own[country, span, sex] / max(fastest[country, 0, sex], _TINY)
        yield (
            f"a faster pace than any country has had: {_PEOPLE[sex]} in {iso3[country]} go from "
            f"{low:.0%} in {years[first]} to {high:.0%} in {years[last]}. The fastest country "
            f"would take {needed:.0f} years.{_other_areas(too_fast)}"
        )


def _back_to_school(
    level: int, paths: EducationPaths, old: Floats, new: Floats, iso3: Sequence[str]
) -> Iterator[str]:
    """Find gains in the cohorts that have left school at the start."""
    cells = [
        (age, date, _last_left(age, level))
        for age in range(len(YOUNG_AGES))
        for date in range(1, min(len(YOUNG_AGES) - age, new.shape[1]))
    ]
    gain = np.stack([(new - old)[:, date, :, age + date, x] for age, date, x in cells], axis=1)
    if (returns := gain > LARGEST_RETURN).any():
        country, cell, sex = map(int, np.unravel_index(gain.argmax(), gain.shape))
        age, date, left = cells[cell]
        low, high = new[country, [0, date], sex, [age, age + date], left]
        yield (
            f"adults to go back to school: {_PEOPLE[sex]} in {iso3[country]} who are "
            f"{_group(YOUNG_AGES[age])} in {paths.years[0]} go from {low:.0%} to {high:.0%} with "
            f"{EDUCATION[left + 1]} by {paths.years[date]}. Set it at a younger age, or for a "
            f"later year.{_other_areas(returns)}"
        )


def _other_areas(faults: Flags) -> str:
    count = faults.any(axis=(1, 2)).sum()
    return f" It does so in {count} areas, of which this is the worst." if count > 1 else ""


def _position(step: Step) -> tuple[int, int]:
    """Return the indices of the age group and of the level whose share the step gives."""
    return YOUNG_AGES.index(step.age), EDUCATION.index(step.levels[0]) - 1


def _last_left(age: int, level: int) -> int:
    """Return the highest level up to `level` that an age group has either reached or given up."""
    return int(np.flatnonzero(LEFT_SCHOOL[: level + 1] <= YOUNG_AGES[age])[-1])


def _never_down(shares: Floats) -> Floats:
    """Return the shares as the projection has them, in which no cohort loses a level."""
    for age in range(1, len(YOUNG_AGES)):
        shares[:, 1:, :, age] = np.maximum(shares[:, 1:, :, age], shares[:, :-1, :, age - 1])
    return shares


def _group(age: int) -> str:
    return f"{age}-{age + STEP - 1}"
