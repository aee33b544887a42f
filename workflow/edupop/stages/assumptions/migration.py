"""Migration: everything that makes or changes its rates, in the order in which that happens.

1. The stage `assumptions` makes rates from Table 6, or from the UN's net migrants (3.4, 4.2).
2. The stage `rates` changes them to meet a user's own net migration, if there is any.
3. `read_migration` gives those rates to every projection.
4. A scenario scales them, ties them to each country's own people, or sets net migrants (4.9).

Rates are bi-regional: of emigration among a country's people, and of immigration among the rest of
the world's. They and the flows are [country, sex, age at the period's start] unless stated.
`demography.step` moves the migrants, and gives them their education.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.step import (
    Migration,
    Outcome,
    PeriodRates,
    project,
    ratio_or_zero,
    step,
)
from edupop.foundations.dimensions import AGES, STEP, Floats, Labels
from edupop.pipeline.catalog import REPORT_PERIODS, Catalog
from edupop.pipeline.overlay import PATCHED
from edupop.pipeline.tables import to_arrays, to_frame, to_labels
from edupop.stages.assumptions.inputs import Reader, complete, read_array, with_new_areas
from edupop.stages.assumptions.settings import AgeSchedule, MigrationSettings, StepDown
from edupop.stages.own.figures import NET_MIGRATION, figures_in, own_path
from edupop.stages.own.tables import FIGURES
from edupop.stages.wpp.figures import in_proportion

ASSUMED, CONVERGENCE = "assumptions/migration", "assumptions/migration_convergence"
WITH_OWN_FIGURES = "rates/migration"
LARGEST_EXODUS = 0.9  # of a cohort's survivors in one period, under the UN's migration
_UNMET = 1e-6  # the part of a user's net migrants that may go unmet


def table6_migration_tables(
    read: Reader, catalog: Catalog, settings: MigrationSettings, step_down: StepDown | None
) -> dict[str, pd.DataFrame]:
    """Return the rates of Table 6's flows, spread over the ages by a Rogers-Castro schedule.

    With a `step_down` they are the published run's: the flows over the base year's population,
    times its factors. Without one they are as printed, over the population of five years before.
    """
    name, years = "table6_migration", read_array(read, catalog, "wpp/population", "population")
    table6 = with_new_areas(read(f"sources/{name}"), name, catalog, years[:, 0].sum(axis=(1, 2)))
    axes, people = catalog[f"sources/{name}"].axes, years[:, 0 if step_down is None else -1]
    schedule = cohort_schedule(settings.age_schedule)
    method = to_labels(table6, "status", axes)[..., None]

    first, later = {}, {}
    for flow, column, at_risk in (
        ("emigration", "emigrants_thousands", people),
        ("immigration", "immigrants_thousands", people.sum(axis=0) - people),
    ):
        migrants = 1000 * settings.scale * complete(table6, column, axes, name)
        rate = ratio_or_zero(migrants, (at_risk * schedule).sum(axis=-1))[..., None] * schedule
        factors = step_down_factors(step_down or StepDown(), flow, catalog)[..., None, None]
        first[f"first_{flow}_rate"], later[f"{flow}_rate"] = factors * rate
        method = np.where((factors != 1).any(axis=0), "inferred", method)

    last_constant = settings.constant_until - STEP
    convergence = np.interp(catalog.periods, [last_constant, catalog.periods[-1]], [0, 1])
    return _assumed_tables(later | first, method, convergence, catalog)


def cohort_schedule(curve: AgeSchedule) -> Floats:
    """Return the curve's mean over the ages that each cohort lives through in a period, [age]."""
    offsets = np.arange(0.5, 2 * STEP)
    age = np.array(AGES)[:, None] + offsets
    since = age - curve.labour_age
    children = curve.child_level * np.exp(-curve.child_decline * age)
    peak = np.exp(-curve.labour_decline * since - np.exp(-curve.labour_rise * since))
    rate = children + curve.labour_level * peak + curve.constant
    return np.average(rate, axis=1, weights=STEP - np.abs(offsets - STEP))


def step_down_factors(step_down: StepDown, flow: str, catalog: Catalog) -> Floats:
    """Return a flow's factors, [the edition's first period and later ones, country]."""
    given = getattr(step_down, flow)
    factors = np.array([given.get(iso3, (1.0, 1.0)) for iso3 in catalog.geography.iso3]).T
    return factors if catalog.base_year == REPORT_PERIODS[1] else factors[[1, 1]]


def un_migration_tables(read: Reader, scale: float, catalog: Catalog) -> dict[str, pd.DataFrame]:
    """Return the rates that give the UN's net flows under the UN's birth and death rates.

    With other assumptions the flows grow or shrink with the population, as Table 6's do.
    """

    def array(name: str, column: str) -> Floats:
        return read_array(read, catalog, f"wpp/{name}", column)

    survival = life_table(array("death_rates", "mx")[:, 1:]).survival_ratio
    asfr = array("fertility", "asfr")[:, 1:]
    sex_ratio = array("sex_ratio_at_birth", "sex_ratio_at_birth")[:, 1:]
    base = array("population", "population")[:, -1]

    def follow(net: Floats, un: Floats | None = None) -> list[Floats]:
        """Project with `net`, and return the flows and both rates, [country, period, sex, age].

        With `un`, the UN's population, cohorts lose the UN's share and not its number.
        """
        people, found = base, []
        for period, wanted in enumerate(net.swapaxes(0, 1)):
            size = np.ones(1) if un is None else ratio_or_zero(people, un[:, period])
            most = LARGEST_EXODUS * people * survival[:, period, :, 1:]
            flows = balanced(np.maximum(in_proportion(wanted, size), -most))
            emigration, immigration = _rates(np.maximum(-flows, 0), np.maximum(flows, 0), people)
            found.append((flows, emigration, immigration))
            migration = Migration(emigration, immigration, balance_by_age=False)
            one_level = survival[:, period, ..., None], asfr[:, period, :, None]
            rates = PeriodRates(*one_level, sex_ratio[:, period], migration)
            people = step(people[..., None], rates).population[..., 0]
        return [np.stack(each, axis=1) for each in zip(*found, strict=True)]

    net = by_age_at_start(array("net_migration", "net_migration"))
    medium, *_ = follow(net, array("medium_population", "population"))
    _, emigration, immigration = follow(scale * medium)

    patched = to_labels(read("wpp/net_migration"), "method", catalog[ASSUMED].axes) == PATCHED
    method = np.where(by_age_at_start(1.0 * patched) > 0, PATCHED, "derived")
    rates = {"emigration_rate": emigration, "immigration_rate": immigration}
    return _assumed_tables(rates, method, np.zeros(1), catalog)


def by_age_at_start(at_end: Floats) -> Floats:
    """Return migrants by age at the period's start, not its end. The newborn count with 0-4."""
    at_start = np.zeros_like(at_end)
    at_start[..., :-1] = at_end[..., 1:]
    at_start[..., 0] += at_end[..., 0]
    return at_start


def balanced(net: Floats) -> Floats:
    """Return net migrants [country, sex, age] that sum to zero over the world for each sex.

    The UN's flows cover more areas than these. As in the step, immigrants are scaled to meet
    emigrants. They are not balanced at each age, which would take WPP 2024 over 1% from its total.
    """
    gains, losses = np.maximum(net, 0), np.maximum(-net, 0)
    gain, loss = (x.sum(axis=(0, 2), keepdims=True) for x in (gains, losses))
    return gains * ratio_or_zero(loss, gain) - losses * (gain > 0)


def own_migration_table(read: Reader, catalog: Catalog) -> pd.DataFrame:
    """Return rates/migration: the world's rates in a projection with a user's own net migrants."""
    iso3, own = catalog.geography.iso3, figures_in(read(FIGURES), NET_MIGRATION)
    base = np.nansum(read_array(read, catalog, "base/population", "population"), axis=-1)[:, 0]
    periods = age_sex_rates(read, catalog, _assumed_migration(read, catalog))
    edition = np.stack([net_migrants(x) for x in project(base[..., None], periods)], axis=1)
    wanted = np.full(edition.shape, np.nan)
    for code, figures in own.items():
        path, method = own_path(figures, edition[iso3.index(code)], catalog.periods)
        wanted[iso3.index(code)] = np.where(method == "", np.nan, path)

    people, found = base[..., None], []
    for year, assumed, net in zip(catalog.periods, periods, wanted.T, strict=True):
        rates = with_net_migrants(assumed, people, net) if not np.isnan(net).all() else assumed
        outcome, convergence = step(people, rates), rates.migration.convergence
        met = net_migrants(outcome)
        for country in np.flatnonzero(np.abs(met - net) > 1 + _UNMET * np.abs(net)):
            raise min(own[iso3[country]], key=lambda x: abs(x.year - year)).error(
                f"{iso3[country]} cannot have {net[country]:,.0f} net migrants in the five years "
                f"from {year}: there are people enough for {met[country]:,.0f}."
            )
        # Flows converge after a scenario or a draw has changed them, so the rates are from before.
        apart = step(people, replace(rates, migration=replace(rates.migration, convergence=0.0)))
        flows = outcome.immigrants - outcome.emigrants
        both = _rates(apart.emigrants, apart.immigrants, people[..., 0])
        found.append((*both, np.full_like(flows, convergence), flows))
        people = outcome.population
    layout = catalog[WITH_OWN_FIGURES]
    return to_frame(layout.axes, **dict(zip(layout.values, np.stack(found, axis=2), strict=True)))


def read_migration(read: Reader, catalog: Catalog, migrants_education: str) -> list[Migration]:
    """Return each period's medium rates. `migrants_education` is `own` or `origin`."""
    if catalog.geography.outside:
        raise ValueError("Migration needs every area. Use `read_whole` and `catalog.whole`.")
    if WITH_OWN_FIGURES in catalog.all_names:
        columns = ("emigration_rate", "immigration_rate", "convergence")
        stored = to_arrays(read(WITH_OWN_FIGURES), columns, catalog[WITH_OWN_FIGURES].axes)
        emigration, immigration, convergence = stored.values()
        periods = _by_period(emigration, immigration, convergence.max(axis=(0, 2, 3)), catalog)
    else:
        periods = _assumed_migration(read, catalog)
    return [replace(x, origin_education=migrants_education == "origin") for x in periods]


def age_sex_rates(
    read: Reader, catalog: Catalog, migration: Sequence[Migration]
) -> list[PeriodRates]:
    """Return each period's national assumptions with this migration, for one level of education."""
    survival = life_table(read_array(read, catalog, "assumptions/death_rates", "mx")).survival_ratio
    asfr = read_array(read, catalog, "assumptions/fertility", "asfr")
    sex_ratio = read_array(read, catalog, "wpp/sex_ratio_at_birth", "sex_ratio_at_birth")[:, 1:]
    return [
        PeriodRates(survival[:, at, ..., None], asfr[:, at, :, None], sex_ratio[:, at], moves)
        for at, moves in enumerate(migration)
    ]


def scaled(rates: Migration, factors: Floats) -> Migration:
    """Return the rates times `factors` [country, sex, emigration and immigration]."""
    return replace(
        rates,
        emigration_rate=rates.emigration_rate * factors[..., :1],
        immigration_rate=rates.immigration_rate * factors[..., 1:],
        closed=np.count_nonzero(factors, axis=(1, 2)) == 0,
    )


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


def with_net_migrants(rates: PeriodRates, start: Floats, net: Floats) -> PeriodRates:
    """Return rates that give the population `start` these `net` migrants [country], unless NaN.

    A shortfall comes as immigrants and an excess leaves as emigrants, at the ages at which the
    world's people move. The other countries make up the balance.
    """
    trial, people, is_set = step(start, rates), start.sum(axis=-1), ~np.isnan(net)
    world, movers = people.sum(axis=0), trial.emigrants.sum(axis=0)
    mobility = ratio_or_zero(movers, world) if movers.any() else np.ones(1)
    gap = np.where(is_set, net - net_migrants(trial), 0)[:, None, None]

    def by_age(total: Floats, pattern: Floats) -> Floats:
        return total.clip(min=0) * ratio_or_zero(pattern, pattern.sum(axis=(1, 2), keepdims=True))

    def among_others(flow: Floats, usual: Floats) -> Floats:
        weights = (usual + 1e-9 * people) * ~is_set[:, None, None]
        return flow.sum(axis=0) * ratio_or_zero(weights, weights.sum(axis=0))

    arriving, leaving = by_age(gap, (world * mobility)[None]), by_age(-gap, people * mobility)
    emigration, immigration = _rates(
        trial.emigrants + leaving + among_others(arriving, trial.emigrants),
        trial.immigrants + arriving + among_others(leaving, trial.immigrants),
        people,
    )
    moves = replace(rates.migration, emigration_rate=emigration, immigration_rate=immigration)
    return replace(rates, migration=replace(moves, convergence=0.0))


def net_migrants(outcome: Outcome) -> Floats:
    """Return each country's net migrants in a period, [country]."""
    return (outcome.immigrants - outcome.emigrants).sum(axis=(1, 2))


def _rates(emigrants: Floats, immigrants: Floats, people: Floats) -> tuple[Floats, Floats]:
    """Return the rates of emigration and of immigration that give these flows."""
    return ratio_or_zero(emigrants, people), ratio_or_zero(immigrants, people.sum(axis=0) - people)


def _assumed_tables(
    rates: dict[str, Floats], method: Labels, convergence: Floats, catalog: Catalog
) -> dict[str, pd.DataFrame]:
    return {
        ASSUMED: to_frame(catalog[ASSUMED].axes, **rates, method=method),
        CONVERGENCE: to_frame(catalog[CONVERGENCE].axes, weight=convergence),
    }


def _assumed_migration(read: Reader, catalog: Catalog) -> list[Migration]:
    """Return the stored rates. The UN's vary by period, and Table 6's differ only in the first."""
    table, axes = read(ASSUMED), catalog[ASSUMED].axes
    stored = to_arrays(table, [x for x in catalog[ASSUMED].values if x in table], axes)

    def by_period(column: str) -> Floats:
        if "period_start" in axes:
            return stored[column]
        later = [stored[column]] * (len(catalog.periods) - 1)
        return np.stack([stored.get(f"first_{column}", stored[column]), *later], axis=1)

    convergence = read_array(read, catalog, CONVERGENCE, "weight")
    return _by_period(
        by_period("emigration_rate"), by_period("immigration_rate"), convergence, catalog
    )


def _by_period(
    emigration: Floats, immigration: Floats, convergence: Floats, catalog: Catalog
) -> list[Migration]:
    by_age = catalog.models.get("migration") != "un"
    return [
        Migration(emigration[:, period], immigration[:, period], weight, balance_by_age=by_age)
        for period, weight in enumerate(convergence)
    ]
