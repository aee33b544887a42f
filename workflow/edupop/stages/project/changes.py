"""How a scenario's steps change the medium fertility, migration and education."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.demography.step import Migration, ratio_or_zero
from edupop.foundations.dimensions import EDUCATION, SEXES, STEP, Flags, Floats
from edupop.pipeline.catalog import Catalog
from edupop.stages.project.education_paths import EducationPaths, progression
from edupop.stages.project.schooling_targets import YOUNG_AGES, doubts, with_share
from edupop.stages.project.settings import SHARE_ACTIONS, Step


def selected(step: Step, catalog: Catalog) -> tuple[Flags, Flags, Flags]:
    """Return masks of the countries, sexes and levels of education that a step applies to."""
    countries = np.isin(catalog.geography.iso3, step.countries)
    return countries, np.isin(SEXES, step.sexes), np.isin(EDUCATION, step.levels or EDUCATION)


def changed(current: Floats, step: Step, years: Sequence[int]) -> Floats:
    """Return `current` [country, year, ...] after the step scales it, adds to it or sets it.

    Values lie on straight lines between the step's years, and the last one holds. Before the first,
    a set value leaves from today's, and any other grows from no change.
    """
    along_years = (-1, *[1] * (current.ndim - 2))
    by_year = step.values if isinstance(step.values, dict) else {0: step.values}
    known, values = zip(*sorted(by_year.items()), strict=True)
    path, start = np.interp(years, known, values), np.zeros(len(years))
    origin = years[0] if step.action == "set" else years[0] - STEP
    if known[0] > origin:
        start = np.interp(years, [origin, known[0]], [1, 0])
    path, start = ((1 - start) * path).reshape(along_years), start.reshape(along_years)
    if step.action == "scale":
        return current * (start + path)
    return start * current[:, :1] + path if step.action == "set" else current + path


def scenario_fertility(
    asfr: Floats, national_tfr: Floats, steps: Sequence[Step], catalog: Catalog
) -> tuple[Floats, Floats]:
    """Return fertility rates [country, period, age, education], and any national TFR set, or NaN.

    A national TFR depends on the women's education, so `with_tfr` meets it during the run.
    `national_tfr` is the medium one, [country, period].
    """
    medium = STEP * asfr.sum(axis=2)
    tfr, national = medium.copy(), national_tfr.copy()
    is_set = np.zeros(len(asfr), dtype=bool)
    for step in steps:
        countries, _, levels = selected(step, catalog)
        if not step.levels:
            national[countries] = changed(national[countries], step, catalog.periods).clip(min=0)
            is_set |= countries & (step.action == "set")
        if step.levels or step.action != "set":
            cells = np.ix_(countries, np.ones(tfr.shape[1], dtype=bool), levels)
            tfr[cells] = changed(tfr[cells], step, catalog.periods).clip(min=0)
    # A TFR that is set after all rates were scaled to nothing has the medium differences.
    tfr = np.where(is_set[:, None, None] & ~tfr.any(axis=-1, keepdims=True), medium, tfr)
    return asfr * (tfr / medium)[:, :, None], np.where(is_set[:, None], national, np.nan)


def with_tfr(asfr: Floats, women: Floats, tfr: Floats) -> Floats:
    """Return one period's rates, scaled to give `women` the `tfr` [country] where it is not NaN."""
    found = STEP * (asfr * shares_of(women)).sum(axis=(1, 2))
    factor = np.divide(tfr, found, out=np.ones_like(tfr), where=~np.isnan(tfr) & (found > 0))
    return asfr * factor[:, None, None]


def scenario_migration(
    medium: Sequence[Migration], first_net: Floats, steps: Sequence[Step], catalog: Catalog
) -> tuple[list[Migration], Floats]:
    """Return each period's migration rates, and any net migrants set [country, period], or NaN.

    `first_net` holds each country's net migrants in the first period under the medium rates.
    """
    factors = np.ones((len(first_net), len(medium), 2, 2))  # the last axes are sex and flow
    net = np.full(factors.shape[:2], np.nan)
    for step in steps:
        countries, sexes, _ = selected(step, catalog)
        if step.action == "set":
            today = np.repeat(first_net[countries, None], len(medium), axis=1)
            net[countries] = changed(today, step, catalog.periods)
            continue
        flows = np.array([step.option in (flow, "both") for flow in ("emigration", "immigration")])
        cells = np.ix_(countries, np.ones(len(medium), dtype=bool), sexes, flows)
        factors[cells] = changed(factors[cells], step, catalog.periods)
        if flows.all() and sexes.all():
            net[countries] = changed(net[countries], step, catalog.periods)
    scaled = []
    for period, rates in enumerate(medium):
        emigration = rates.emigration_rate * factors[:, period, :, :1]
        immigration = rates.immigration_rate * factors[:, period, :, 1:]
        moved = replace(rates, emigration_rate=emigration, immigration_rate=immigration)
        scaled.append(replace(moved, closed=np.count_nonzero(factors[:, period], axis=(1, 2)) == 0))
    return scaled, net


def as_net_rates(rates: Migration, medium: Floats, people: Floats) -> Migration:
    """Return rates under which both of a country's flows keep their ratio to its own population.

    The ratios are those that `rates` give in the population `medium`, and `people` is the one at
    hand, both [country, sex, age]. The world's two sums then meet at their geometric mean.
    """
    growth = np.where(medium > 0, ratio_or_zero(people, medium), 1)
    drawn = rates.immigration_rate * (medium.sum(axis=0) - medium)

    def world_growth(flow: Floats) -> Floats:
        over = (0,) if rates.balance_by_age else (0, 2)
        return ratio_or_zero(*(x.sum(axis=over, keepdims=True) for x in (flow * growth, flow)))

    lead = ratio_or_zero(world_growth(drawn), world_growth(rates.emigration_rate * medium))
    return replace(
        rates,
        emigration_rate=rates.emigration_rate * np.sqrt(lead),
        immigration_rate=ratio_or_zero(drawn * growth, people.sum(axis=0) - people),
    )


def scenario_attainment(
    paths: EducationPaths,
    steps: Sequence[Step],
    catalog: Catalog,
    warn: Callable[[str], None] = lambda line: None,
    warn_of: Sequence[str] = (),
) -> tuple[Floats, Flags]:
    """Return shares [country, period, sex, 4 ages, education], and the [country, sex] on `cen`.

    `warn` is told of each share that is set beyond experience, in the countries `warn_of` or all.
    """
    constant_numbers = np.zeros((len(paths.base), 2), dtype=bool)
    if not steps:
        return paths.targets, constant_numbers
    reached, iso3 = paths["medium"], catalog.geography.iso3
    for step in steps:
        countries, sexes, levels = selected(step, catalog)
        people, levels = np.outer(countries, sexes), levels[1:]
        if step.action in SHARE_ACTIONS:
            today = at_least(paths.base)[:, None, :, YOUNG_AGES.index(step.age), levels.argmax()]
            asked = changed(today, step.model_copy(update={"action": "set"}), paths.years)
            new = with_share(reached, paths, step, asked)
        else:
            ratios = progression(reached)
            if step.action == "path":
                weight = changed(np.zeros_like(ratios), step, catalog.years[1:])
                other = (1 - weight) * ratios + weight * progression(paths[step.option])
                constant_numbers[people] = step.option == "cen"
            else:
                other = changed(ratios, step, catalog.years[1:]).clip(max=1)
            new = np.multiply.accumulate(np.where(levels, other, ratios), axis=-1)
        before, reached = reached, np.where(people[:, None, :, None, None], new, reached)
        watched = countries & np.isin(iso3, warn_of or iso3)
        if step.action in SHARE_ACTIONS and watched.any():
            after = np.where(watched[:, None, None, None, None], reached, before)
            for line in doubts(step, paths, before, after, iso3):
                warn(line)
    return from_at_least(reached), constant_numbers


def with_numbers_kept(targets: Floats, growth: Floats, where: Flags) -> Floats:
    """Return one period's shares that keep the numbers at each level as ages grow by `growth`."""
    kept = from_at_least(at_least(targets) / growth[..., None])
    return np.where(where[:, :, None, None], kept, targets)
