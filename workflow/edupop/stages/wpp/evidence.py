"""Telling a real event from a damaged file, by the balancing equation.

An event shows in several of a revision's files at once: refugees in the population and in the
migration, a famine in the death rates and in the survivors. Damage shows in one file only.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from edupop.foundations.demography.life_table import LifeTable, life_table
from edupop.foundations.dimensions import FEMALE, FERTILE, STEP, Flags, Floats
from edupop.pipeline.overlay import PATCHED
from edupop.stages.wpp.figures import YEARS, Figures
from edupop.stages.wpp.settings import Check, Limits

# Persons by which a period's account may be off: net migration is often in whole thousands, and
# ten times that allows for 42 age groups in whole thousands.
ROUNDING, COARSE_ROUNDING = 500, 5000
SMALL_COHORT = 0.005  # of the country: added to both sides, so that the very old do not count
MOST = 2 / 3  # the part of a jump that other figures must account for
# For periods without figures on migration. No area of WPP 2010 to 2024 grows by over a factor 2.4,
# and in each of their jumps the range of the cohorts' log growth is over 0.59 of the total's.
LARGEST_INFLOW, UNEVEN_COHORTS = 3.0, 0.45
MOBILE_AGES = slice(1, 13)  # 5-64
LIFE_STAGES = (0, 3, 9)  # positions of the ages 0, 15 and 45
CRISIS = 2.0  # years of life expectancy lost against a period next to it


@dataclass(frozen=True)
class Jump:
    """A change in one country's figures that is past its limit."""

    check: Check
    country: int  # this and the other integers are positions on the figures' axes
    time: int  # the first of the two years or periods
    size: float  # a factor of at least one, or years of life
    account: str
    sex: int = 0
    age: int = 0  # at the period's end

    @property
    def years(self) -> tuple[int, int]:
        """The first and the last year of the jump. A period counts by its first year."""
        return YEARS[self.time], YEARS[self.time + (self.check != "level")]


@dataclass(frozen=True)
class Balance:
    """The terms of each period's balancing equation, in persons. A term not given is NaN."""

    figures: Figures

    @property
    def start(self) -> Floats:
        """The population at the start, [country, period, sex, age]."""
        return self.figures["population"].values[:, :-1]

    @property
    def end(self) -> Floats:
        """The population at the end, [country, period, sex, age]."""
        return self.figures["population"].values[:, 1:]

    @cached_property
    def tables(self) -> LifeTable:
        """The life tables, [country, period, sex, age]."""
        return life_table(self.figures["mx"].values)

    @cached_property
    def expected(self) -> Floats:
        """The population at the end if nobody moved, [country, period, sex, age]."""
        survival = self.tables.survival_ratio
        alive = self.start * survival[..., 1:]
        expected = np.roll(alive, 1, axis=-1)
        expected[..., -1] += alive[..., -1]
        women = (self.start + self.end)[:, :, FEMALE, FERTILE] / 2
        births = STEP * (self.figures["asfr"].values * women).sum(axis=-1)
        girls = 1 / (1 + self.figures["sex_ratio_at_birth"].values)
        by_sex = births[..., None] * np.stack([girls, 1 - girls], axis=-1)
        expected[..., 0] = by_sex * survival[..., 0]
        return expected

    @cached_property
    def migrants(self) -> Floats:
        """The net migrants that the files or a patch give, [country, period]."""
        total, by_age = (self.figures.get(x) for x in ("total_migration", "net_migration"))
        given = total.values if total else np.full(self.start.shape[:2], np.nan)
        if by_age is None:
            return given
        patched = (by_age.method == PATCHED).any(axis=(2, 3))
        return np.where(patched, by_age.values.sum(axis=(2, 3)), given)

    @cached_property
    def in_whole_thousands(self) -> bool:
        """Whether some year's populations are in whole thousands, in most countries."""
        # The mean of two Januaries is then in halves. A reissue may have kept its decimals.
        whole = (np.abs((self.end + 250) % 500 - 250) < 1e-3).all(axis=-1)
        return bool((whole.mean(axis=0) > 0.5).any())

    @property
    def rounding(self) -> int:
        """The persons that rounding may add to a period's account, or take from it."""
        return COARSE_ROUNDING if self.in_whole_thousands else ROUNDING

    @cached_property
    def unexplained(self) -> Floats:
        """The change that births, deaths, migration and rounding leave over, [country, period]."""
        gap = (self.end - self.expected).sum(axis=(2, 3)) - self.migrants
        return np.sign(gap) * np.maximum(np.abs(gap) - self.rounding, 0)

    @cached_property
    def patched(self) -> Flags:
        """Whether a patch has changed any figure of each country, [country]."""
        marks = [(x.method == PATCHED).reshape(len(x.method), -1) for x in self.figures.values()]
        return np.concatenate(marks, axis=1).sum(axis=1) > 0


@dataclass(frozen=True)
class Evidence:
    """The rules by which a jump passes. Each returns its reason, or "" if it does not apply."""

    balance: Balance
    limits: Limits
    reference: Mapping[str, Floats]  # WPP 2022's series [country, time], by check

    def of(self, jump: Jump) -> str:
        """Return what shows that a jump is real, or "" if nothing does."""
        rules: dict[str, Callable[[Jump], str]] = {
            "population": self._population,
            "cohort": self._cohort,
            "tfr": self._fertility,
            "e0": self._mortality,
            "death_rates": self._stated_e0,
        }
        return (rules[jump.check](jump) or self._in_reference(jump)) if jump.check in rules else ""

    def _population(self, jump: Jump) -> str:
        b, at = self.balance, (jump.country, jump.time)
        before, after = b.start[at].sum(), b.end[at].sum()
        if not np.isnan(b.unexplained[at]):
            fits = abs(b.unexplained[at]) < 0.2 * abs(after - before)
            terms = f"Births, deaths and {b.migrants[at]:+,.0f} net migrants"
            return f"{terms} account for it" * bool(fits)
        # A column in the wrong unit changes all cohorts of a sex alike, and the next one undoes it.
        found, alive = (x[jump.country, ..., MOBILE_AGES] + 1 for x in (b.end, b.expected))
        steps = np.pad(np.log(found.sum(axis=(1, 2)) / alive.sum(axis=(1, 2))), 1)
        spread = np.ptp(np.log(found / alive)[jump.time], axis=-1).min()
        size = factor(before, after)
        uneven = spread > UNEVEN_COHORTS * np.log(size)
        fits = uneven and size < LARGEST_INFLOW and not _undone(*steps[jump.time : jump.time + 3])
        return "No migration is given for then, but it lasts and differs by cohort" * bool(fits)

    def _cohort(self, jump: Jump) -> str:
        b, at = self.balance, (jump.country, jump.time)
        moved = (b.end[at] - b.expected[at])[jump.sex, jump.age]
        if abs(b.unexplained[at]) > (1 - MOST) * abs(moved):
            return ""
        if abs(moved) < b.rounding:
            return "That is within the rounding of so small a place"
        if b.migrants[at] / moved > MOST:
            return "The net migrants of the period account for it"
        small = SMALL_COHORT * b.start[jump.country].sum(axis=(1, 2))[:, None]
        found, alive = (x[jump.country, :, jump.sex] + small for x in (b.end, b.expected))
        change = np.pad(np.log(found / alive), 1)
        steps = np.diagonal(change[jump.time : jump.time + 3, jump.age : jump.age + 3])
        return "The cohort keeps the change, as after migration" * (not _undone(*steps))

    def _fertility(self, jump: Jump) -> str:
        b, both = self.balance, (jump.country, slice(jump.time, jump.time + 2))
        found, born = (x[both][..., 0].sum(axis=-1) for x in (b.end, b.expected))
        # Children move too, and then it is the country's total that agrees with the births.
        total_fits = np.abs(b.unexplained[both]) < (1 - MOST) * np.abs(found - born)
        fits = (factor(found, born) < self.limits.tfr) | total_fits
        return "The children aged 0-4 bear it out" * bool(fits.all())

    def _mortality(self, jump: Jump) -> str:
        pairs = ((jump.time, jump.time + 1), (jump.time + 1, jump.time))
        both = (jump.country, slice(jump.time, jump.time + 2), jump.sex)
        stated, implied = self.balance.figures["e0"].values, self.balance.tables.e0
        in_the_rates = (np.diff(implied[both]) / np.diff(stated[both])).item() > 1 / 2
        fits = in_the_rates and all(self._deaths_show(jump, *pair) for pair in pairs)
        return "The death rates and the survivors bear it out" * fits

    def _stated_e0(self, jump: Jump) -> str:
        """An e0 that is a mean over unlike years or areas exceeds the e0 of the mean rates."""
        e0, at = self.balance.figures["e0"], (jump.country, jump.time, jump.sex)
        stated = e0.values[jump.country, :, jump.sex]
        times = [x for x in (jump.time - 1, jump.time + 1) if 0 <= x < len(stated)]
        usual = max(times, key=lambda time: np.nan_to_num(stated[time]))
        mixed = e0.method[at] == "merged" or stated[usual] - stated[jump.time] > CRISIS
        above = stated[jump.time] > self.balance.tables.e0[at]
        fits = mixed and above and self._deaths_show(jump, jump.time, usual)
        return "The survivors bear out the rates, in a crisis that was uneven" * bool(fits)

    def _deaths_show(self, jump: Jump, time: int, other: int) -> bool:
        """Return whether a period's survivors fit its own death rates, and not the other's."""
        b, at = self.balance, (jump.country, time)
        survival = b.tables.survival_ratio[jump.country, ..., 1:]
        spared = (b.start[at] * (survival[other] - survival[time]))[:, :-1]
        if not np.isnan(b.unexplained[at]):  # which is of both sexes
            return bool(b.unexplained[at] / spared.sum() < MOST)
        # Migrants may make up for the dead in number, but not in every part of life.
        surplus, spared = (b.end[at] - b.expected[at])[jump.sex, 1:], spared[jump.sex]
        made_up = np.add.reduceat(surplus, LIFE_STAGES) / np.add.reduceat(spared, LIFE_STAGES)
        return not ((made_up > MOST) & (made_up < 1 / MOST)).all()

    def _in_reference(self, jump: Jump) -> str:
        if (check := jump.check) not in self.reference:
            return ""
        ours = self.balance.figures[check].values[jump.country, jump.time : jump.time + 2]
        own = np.diff(np.log(ours.reshape(2, -1).sum(axis=-1))).item()
        theirs = np.diff(
            np.log(self.reference[check][jump.country, jump.time : jump.time + 2])
        ).item()
        return "WPP 2022 shows it too" * bool(MOST < theirs / own < 1 / MOST)


def _undone(before: float, step: float, after: float) -> bool:
    """Return whether the step before a jump, or the one after it, is about its opposite."""
    return any(MOST < -other / step < 1 / MOST for other in (before, after))


def factor(one: Floats, other: Floats) -> Floats:
    """Return the larger over the smaller. NaN, before a series begins, passes any limit."""
    return np.maximum(one, other) / np.maximum(np.minimum(one, other), 1e-9)
