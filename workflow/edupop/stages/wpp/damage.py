"""The checks for damage in a revision: implausible jumps, imbalances, and deaths at wrong ages.

A real event shows in several of a revision's files at once: refugees in the population and in the
migration, a famine in the death rates and in the survivors. Damage shows in one file only, so the
balancing equation tells the two apart.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from edupop.foundations.demography.life_table import LifeTable, life_table
from edupop.foundations.dimensions import (
    AGES,
    FEMALE,
    FERTILE,
    LIFE_TABLE_AGES,
    SEXES,
    STEP,
    Flags,
    Floats,
)
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.folders import revision_folder
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.overlay import PATCHED
from edupop.stages.wpp.figures import PERIODS, YEARS, Figures
from edupop.stages.wpp.settings import Check, Limits, Shock, WppSettings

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
class JumpRules:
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
        """Return why a stated life expectancy may exceed that of the period's death rates.

        Averaged over a crisis year and normal years, or over merged areas, life expectancy is
        higher than that of the averaged rates.
        """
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


REFERENCE_YEAR = 2010
JUMPS_SHOWN = 8
# The part of a population that is left unexplained. WPP 2010 to 2024 reach 2.1%.
OUT_OF_BALANCE = 0.03
SMALL_COUNTRY = 1_000_000  # persons. Below it, half a thousand is over 2% of a mean age group.

YOUNG, ADULT, OLD = (5, 25), (30, 65), (65, 90)
# The young's cumulative hazard over the adults'. From 2005 on, WPP 2010 to 2024 stay under 0.26.
HIGHEST_RATIO = 0.3
# The limit on the young's hazard over that of the periods either side, and the lower limit that
# applies where the old's hazard is short by SHORTFALL.
SPIKE, SMALL_SPIKE = 2.0, 1.15
SHORTFALL = 0.06  # of the deaths at 65+


@dataclass(frozen=True)
class Findings:
    """What the checks say of a revision that passes them."""

    jumps: list[str]  # each jump, with the evidence or the recorded shock that lets it pass
    events: list[str]  # each country's latest jump that passed on evidence
    doubts: list[str]  # signs of damage that do not stop a build


def require_plausible(
    figures: Figures, reference: Mapping[str, Floats], settings: WppSettings, catalog: Catalog
) -> Findings:
    """Refuse jumps with neither evidence nor a recorded shock. `reference` is as in `JumpRules`."""
    balance, iso3 = Balance(figures), catalog.geography.iso3
    evidence = JumpRules(balance, settings.limits, reference)
    jumps = list(_jumps(balance, reference, settings.limits, catalog.base_year))
    imbalances, doubts = _imbalances(balance, settings.limits, catalog)
    # A population that jumps with no cause is out of balance as well, and is named once.
    named = {(x.country, x.time) for x in jumps if x.check == "population"}
    jumps += [x for x in imbalances if (x.country, x.time) not in named]

    passed, refused, real = [], [], []
    for jump in jumps:
        line = f"{iso3[jump.country]}: {jump.account}"
        if shocks := [x for x in settings.shocks if _covers(x, iso3[jump.country], jump)]:
            passed.append(f"{line}. On record: {shocks[0].reason}")
        elif not settings.strict and (found := evidence.of(jump)):
            passed.append(f"{line}. {found}.")
            real.append((jump.time, jump.country, passed[-1]))
        else:
            refused.append(jump)
    if refused:
        raise _refusal(refused, settings, iso3)
    latest = {country: line for _, country, line in sorted(real)}
    doubts = [*_rounding(balance, catalog), *doubts, *_misplaced_deaths(balance, catalog)]
    return Findings(passed, sorted(latest.values()), doubts)


def _covers(shock: Shock, iso3: str, jump: Jump) -> bool:
    """Return whether a recorded shock allows a jump's country, check, years and size."""
    within = shock.years[0] <= jump.years[0] and jump.years[1] <= shock.years[1]
    same = shock.country == iso3 and jump.check in shock.check
    return same and within and jump.size <= (shock.up_to or np.inf)


def _refusal(jumps: list[Jump], settings: WppSettings, iso3: tuple[str, ...]) -> EdupopError:
    first, more = jumps[0], len(jumps) - JUMPS_SHOWN
    cause = "'wpp.strict' is set" if settings.strict else "its other figures do not account for it"
    lines = [
        f"raw/{revision_folder(settings.source)} has an implausible jump, and {cause}:",
        *(f"  {iso3[jump.country]}: {jump.account}" for jump in jumps[:JUMPS_SHOWN]),
        *[f"  and {more} more"] * (more > 0),
        "Check the files. If the change is real, record it under 'shocks' in config/shocks.yaml:",
        f"  - {{country: {iso3[first.country]}, check: {first.check}, years: {list(first.years)}, "
        "reason: what happened}",
    ]
    return EdupopError("\n".join(lines))


def _imbalances(balance: Balance, limits: Limits, catalog: Catalog) -> tuple[list[Jump], list[str]]:
    """Return a jump for each large or widespread imbalance, and a warning for the smaller ones."""
    found = balance.end.sum(axis=(2, 3))
    expected = found - balance.unexplained
    size = factor(found, expected)
    # A patch changes one term, and is not meant to balance.
    out = (size > 1 + OUT_OF_BALANCE) & ~balance.patched[:, None]
    stops = out & ((size > limits.population) | (out.mean(axis=0) > 0.5))
    jumps: list[Jump] = []
    doubts: dict[str, str] = {}
    for country, time in np.argwhere(out):
        iso3, cell = catalog.geography.iso3[country], (country, time)
        account = (
            f"the population of {YEARS[time + 1]} is {found[cell]:,.0f}, and that of {YEARS[time]} "
            f"with its births, deaths and migration gives {expected[cell]:,.0f}"
        )
        if stops[cell]:
            jumps.append(Jump("population", country, time, size[cell], account))
        else:
            doubts.setdefault(iso3, f"{iso3}: {account}. Check the files.")
    return jumps, list(doubts.values())


def _jumps(
    balance: Balance, reference: Mapping[str, Floats], limits: Limits, base_year: int
) -> Iterator[Jump]:
    """Yield each change that is past its limit."""
    figures, tables, base = balance.figures, balance.tables, YEARS.index(base_year)
    people, e0 = figures["population"].values, figures["e0"].values
    totals = people.sum(axis=(2, 3))

    series: list[tuple[Check, str, Floats, float, float, str]] = [
        ("population", "population", totals, limits.past_population, limits.population, ",.0f"),
        ("tfr", "TFR", figures["tfr"].values, limits.past_tfr, limits.tfr, ".2f"),
    ]
    for check, name, values, past, recent, digits in series:
        size = factor(values[:, :-1], values[:, 1:])
        limit = np.where(np.arange(size.shape[1]) < base - 1, past, recent)
        for country, time in np.argwhere(size > limit):
            before, after = values[country, time : time + 2]
            account = (
                f"the {name} goes from {before:{digits}} in {YEARS[time]} to {after:{digits}} in "
                f"{YEARS[time + 1]}, past the limit of a factor {limit[time]:g}"
            )
            yield Jump(check, country, time, size[country, time], account)

    for time in (base - 1, base):
        survivors = (people[:, time] * tables.survival_ratio[:, time, :, 1:])[..., :-1]
        found, small = people[:, time + 1, :, 1:], SMALL_COHORT * totals[:, time, None, None]
        size = factor(survivors + small, found + small)
        for country, sex, age in np.argwhere(size > limits.cohort):
            years, cell = (YEARS[time], YEARS[time + 1]), (country, sex, age)
            account = (
                f"{years[1]} has {found[cell]:,.0f} {SEXES[sex]}s from age {AGES[age + 1]}, where "
                f"{survivors[cell]:,.0f} survive from {years[0]}, past the limit of a factor "
                f"{limits.cohort:g}"
            )
            yield Jump("cohort", country, time, size[cell], account, sex, age + 1)

    gain, implied = np.diff(e0, axis=1), tables.ex[..., 0]
    for country, time, sex in np.argwhere(np.abs(gain) > limits.e0):
        years, cell = (PERIODS[time], PERIODS[time + 1]), (country, time, sex)
        account = (
            f"{SEXES[sex]} life expectancy changes by {gain[cell]:+.1f} years between the periods "
            f"from {years[0]} and {years[1]}, past the limit of {limits.e0:g}"
        )
        yield Jump("e0", country, time, abs(gain[cell]), account, sex)
    for country, time, sex in np.argwhere(np.abs(implied - e0) > limits.death_rates):
        cell = (country, time, sex)
        account = (
            f"the {SEXES[sex]} death rates from {PERIODS[time]} give a life expectancy of "
            f"{implied[cell]:.1f}, and the revision states {e0[cell]:.1f}"
        )
        yield Jump("death_rates", country, time, abs(implied - e0)[cell], account, sex)

    if "population" in reference:
        time = YEARS.index(REFERENCE_YEAR)
        ours, theirs = totals[:, time], reference["population"][:, time]
        size = factor(ours, theirs)
        for country in np.flatnonzero(size > limits.level).tolist():
            account = (
                f"the population of {REFERENCE_YEAR} is {ours[country]:,.0f}, against "
                f"{theirs[country]:,.0f} in WPP 2022, past the limit of a factor "
                f"{limits.level:g}"
            )
            yield Jump("level", country, time, size[country], account)


def _rounding(balance: Balance, catalog: Catalog) -> list[str]:
    """Return a warning if the populations are in whole thousands."""
    if not balance.in_whole_thousands:
        return []
    totals = balance.start[:, YEARS.index(catalog.base_year)].sum(axis=(1, 2))
    small = [catalog.geography.iso3[x] for x in totals.argsort() if totals[x] < SMALL_COUNTRY]
    return [
        "The populations are rounded to whole thousands, as in a sheet that was saved as CSV. That "
        f"ruins the ages of small countries ({some(small) or 'none here'}). Use the UN's workbooks "
        "or CSV files as they come."
    ]


def _misplaced_deaths(balance: Balance, catalog: Catalog) -> list[str]:
    """Return a warning for each sign of deaths at the wrong ages, in the edition's periods."""
    young, adult, old = (_hazard(balance, *ages) for ages in (YOUNG, ADULT, OLD))
    rise = _against_neighbours(young)
    alone = _against_neighbours(adult) < 1 + (rise - 1) / 4  # a war or a famine takes adults too
    from_the_old = (rise > SMALL_SPIKE) & (_against_neighbours(old) < 1 - SHORTFALL)
    signs = {
        "the death rates at 5-24 are too high for those of adults": young > HIGHEST_RATIO * adult,
        "the death rates at 5-24 stand out from the periods either side, and older ones do not": (
            alone & ((rise > SPIKE) | from_the_old)
        ),
        "the death rates spare old people whom the projected population loses, and take young "
        "ones whom it keeps": _against_population(balance, catalog.base_year)[..., None],
    }
    warnings = []
    for sign, cells in signs.items():
        found = cells.any(axis=-1) & np.isin(PERIODS, catalog.input_periods)
        places = [
            f"{iso3} {PERIODS[times[0]]}-{PERIODS[times[-1]] + STEP}"
            for iso3, times in zip(catalog.geography.iso3, map(np.flatnonzero, found), strict=True)
            if len(times)
        ]
        if places:
            warnings.append(
                f"Deaths may be wrongly spread over ages in {some(places, 30)}: {sign}."
            )
    return warnings


def _hazard(balance: Balance, first: int, end: int) -> Floats:
    """Return the cumulative hazard between two exact ages, [country, period, sex]."""
    lx = balance.tables.lx
    return np.log(lx[..., LIFE_TABLE_AGES.index(first)] / lx[..., LIFE_TABLE_AGES.index(end)])


def _against_neighbours(hazard: Floats) -> Floats:
    """Return each period's value over the geometric mean of the two next to it, or NaN."""
    ratio = np.full(hazard.shape, np.nan)
    ratio[:, 1:-1] = hazard[:, 1:-1] / np.sqrt(hazard[:, :-2] * hazard[:, 2:])
    return ratio


def _against_population(balance: Balance, base_year: int) -> Flags:
    """Return where the projection has fewer old and more young than survive, [country, period]."""
    surplus = balance.end - balance.expected
    old = AGES.index(OLD[0])
    survivors = balance.expected[..., old + 1 :].sum(axis=(2, 3))
    deaths = balance.start[..., old:].sum(axis=(2, 3)) - survivors
    lost = -surplus[..., old + 1 :].sum(axis=(2, 3))
    # Migration blurs the surplus of the young, so take all under 70, less all net migrants.
    kept = surplus[..., : old + 1].sum(axis=(2, 3)) - np.nan_to_num(balance.migrants)
    # Emigration of the old looks the same, but then people aged 50-64 leave too.
    settled = np.abs(surplus[..., old - 3 : old]).sum(axis=(2, 3)) < lost
    projected = np.array(PERIODS) >= base_year
    return (lost > SHORTFALL * deaths) & (kept > lost / 2) & settled & projected
