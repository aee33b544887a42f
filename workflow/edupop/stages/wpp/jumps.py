"""The checks for damage in a revision: implausible jumps, imbalances, and deaths at wrong ages."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from edupop.foundations.dimensions import AGES, LIFE_TABLE_AGES, SEXES, STEP, Flags, Floats
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.folders import revision_folder
from edupop.pipeline.catalog import Catalog
from edupop.stages.wpp.evidence import SMALL_COHORT, Balance, Evidence, Jump, factor
from edupop.stages.wpp.figures import PERIODS, YEARS, Figures
from edupop.stages.wpp.settings import Check, Limits, Shock, WppSettings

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
    """Refuse jumps with neither evidence nor a recorded shock. `reference` is as in `Evidence`."""
    balance, iso3 = Balance(figures), catalog.geography.iso3
    evidence = Evidence(balance, settings.limits, reference)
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
