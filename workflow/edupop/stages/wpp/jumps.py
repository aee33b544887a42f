"""Changes in a revision that are too large to believe, unless a shock is on record."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edupop.foundations.config.folders import revision_folder
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.dimensions import AGES, SEXES, STEP, Floats
from edupop.foundations.errors import EdupopError
from edupop.pipeline.catalog import Catalog
from edupop.stages.wpp.figures import PERIODS, YEARS, Figures
from edupop.stages.wpp.settings import Check, Limits, Shock, WppSettings

REFERENCE_YEAR = 2010
SMALL_COHORT = 0.005  # of the country: added to both sides, so that the very old do not count
JUMPS_SHOWN = 8


@dataclass(frozen=True)
class Jump:
    """A change in one country's figures that is past its limit."""

    iso3: str
    check: Check
    years: tuple[int, int]
    size: float  # a factor of at least one, or years of life
    account: str

    def is_covered_by(self, shock: Shock) -> bool:
        """Return whether a recorded shock allows this jump's country, check, years and size."""
        within = shock.years[0] <= self.years[0] and self.years[1] <= shock.years[1]
        same = shock.country == self.iso3 and self.check in shock.check
        return same and within and self.size <= (shock.up_to or np.inf)


def require_plausible(
    figures: Figures, reference: Floats | None, settings: WppSettings, catalog: Catalog
) -> list[str]:
    """Refuse jumps that no recorded shock covers, and return a line on each of the others."""
    passed, refused = [], []
    for jump in find_jumps(figures, reference, settings.limits, catalog):
        reasons = [shock.reason for shock in settings.shocks if jump.is_covered_by(shock)]
        if reasons:
            passed.append(f"{jump.iso3}: {jump.account}. On record: {reasons[0]}")
        else:
            refused.append(jump)
    if not refused:
        return passed
    first, more = refused[0], len(refused) - JUMPS_SHOWN
    lines = [
        f"raw/{revision_folder(settings.source)} has an implausible jump:",
        *(f"  {jump.iso3}: {jump.account}" for jump in refused[:JUMPS_SHOWN]),
        *[f"  and {more} more"] * (more > 0),
        "Check the files. If the change is real, record it under 'shocks' in config/shocks.yaml:",
        f"  - {{country: {first.iso3}, check: {first.check}, years: {list(first.years)}, "
        "reason: what happened}",
    ]
    raise EdupopError("\n".join(lines))


def find_jumps(
    figures: Figures, reference: Floats | None, limits: Limits, catalog: Catalog
) -> Iterator[Jump]:
    """Yield each change past its limit. `reference` is another revision's totals in 2010."""
    iso3, base = catalog.geography.iso3, YEARS.index(catalog.base_year)
    people, e0 = figures["population"].values, figures["e0"].values
    totals, tables = people.sum(axis=(2, 3)), life_table(figures["mx"].values)

    series: list[tuple[Check, str, Floats, float, float, str]] = [
        ("population", "population", totals, limits.past_population, limits.population, ",.0f"),
        ("tfr", "TFR", figures["tfr"].values, limits.past_tfr, limits.tfr, ".2f"),
    ]
    for check, name, values, past, recent, digits in series:
        size = _factor(values[:, :-1], values[:, 1:])
        limit = np.where(np.arange(size.shape[1]) < base - 1, past, recent)
        for country, time in np.argwhere(size > limit):
            before, after = values[country, time : time + 2]
            years = (YEARS[time], YEARS[time + 1])
            account = (
                f"the {name} goes from {before:{digits}} in {years[0]} to {after:{digits}} in "
                f"{years[1]}, past the limit of a factor {limit[time]:g}"
            )
            yield Jump(iso3[country], check, years, size[country, time], account)

    for time in (base - 1, base):
        survivors = (people[:, time] * tables.survival_ratio[:, time, :, 1:])[..., :-1]
        found, small = people[:, time + 1, :, 1:], SMALL_COHORT * totals[:, time, None, None]
        size = _factor(survivors + small, found + small)
        for country, sex, age in np.argwhere(size > limits.cohort):
            years, cell = (YEARS[time], YEARS[time + 1]), (country, sex, age)
            account = (
                f"{years[1]} has {found[cell]:,.0f} {SEXES[sex]}s from age {AGES[age + 1]}, where "
                f"{survivors[cell]:,.0f} survive from {years[0]}, past the limit of a factor "
                f"{limits.cohort:g}"
            )
            yield Jump(iso3[country], "cohort", years, size[cell], account)

    gain, implied = np.diff(e0, axis=1), tables.ex[..., 0]
    for country, time, sex in np.argwhere(np.abs(gain) > limits.e0):
        years, cell = (PERIODS[time], PERIODS[time + 1]), (country, time, sex)
        account = (
            f"{SEXES[sex]} life expectancy changes by {gain[cell]:+.1f} years between the periods "
            f"from {years[0]} and {years[1]}, past the limit of {limits.e0:g}"
        )
        yield Jump(iso3[country], "e0", years, abs(gain[cell]), account)
    for country, time, sex in np.argwhere(np.abs(implied - e0) > limits.death_rates):
        years, cell = (PERIODS[time], PERIODS[time] + STEP), (country, time, sex)
        account = (
            f"the {SEXES[sex]} death rates from {years[0]} give a life expectancy of "
            f"{implied[cell]:.1f}, and the revision states {e0[cell]:.1f}"
        )
        yield Jump(iso3[country], "death_rates", years, abs(implied - e0)[cell], account)

    if reference is not None:
        ours, years = totals[:, YEARS.index(REFERENCE_YEAR)], (REFERENCE_YEAR, REFERENCE_YEAR)
        size = _factor(ours, reference)
        for country in np.flatnonzero(size > limits.level):
            account = (
                f"the population of {REFERENCE_YEAR} is {ours[country]:,.0f}, against "
                f"{reference[country]:,.0f} in WPP 2022, past the limit of a factor "
                f"{limits.level:g}"
            )
            yield Jump(iso3[country], "level", years, size[country], account)


def _factor(one: Floats, other: Floats) -> Floats:
    """Return the larger over the smaller. NaN, before a series begins, passes any limit."""
    return np.maximum(one, other) / np.maximum(np.minimum(one, other), 1e-9)
