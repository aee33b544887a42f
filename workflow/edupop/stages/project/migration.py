"""A scenario's migration, from the medium rates."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from edupop.foundations.demography.step import Migration, Outcome
from edupop.foundations.dimensions import Floats
from edupop.pipeline.catalog import Catalog
from edupop.stages.project.settings import Step
from edupop.stages.project.steps import changed, selected

_TINY = 1e-300


def scenario_migration(
    medium: Sequence[Migration], first_net: Floats, steps: Sequence[Step], catalog: Catalog
) -> tuple[list[Migration], Floats]:
    """Each period's rates, and the net migrants [country, period] that are set, or NaN.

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
    return [
        replace(
            rates,
            emigration_rate=rates.emigration_rate * factors[:, period, :, :1],
            immigration_rate=rates.immigration_rate * factors[:, period, :, 1:],
        )
        for period, rates in enumerate(medium)
    ], net


def with_net(rates: Migration, start: Floats, trial: Outcome, net: Floats) -> Migration:
    """Rates that give each country its `net` migrants, where that is not NaN.

    `trial` is the step from the population `start` under `rates`. A shortfall comes as immigrants
    and an excess leaves as emigrants, at the ages at which the world's people move. The other
    countries make up the balance.
    """
    people, is_set = start.sum(axis=-1), ~np.isnan(net)
    moving = trial.emigrants.sum(axis=0) / np.maximum(people.sum(axis=0), _TINY)
    pattern = people * (moving if moving.any() else 1)
    gap = np.where(is_set, net - (trial.immigrants - trial.emigrants).sum(axis=(1, 2)), 0)
    arriving = gap.clip(min=0)[:, None, None] * pattern.sum(axis=0) / pattern.sum()
    own_pattern = pattern / np.maximum(pattern.sum(axis=(1, 2), keepdims=True), _TINY)
    leaving = -gap.clip(max=0)[:, None, None] * own_pattern

    def shared_out(flow: Floats, among: Floats) -> Floats:
        among = (among + 1e-9 * people) * ~is_set[:, None, None]
        return flow.sum(axis=0) * among / np.maximum(among.sum(axis=0), _TINY)

    emigrants = trial.emigrants + leaving + shared_out(arriving, trial.emigrants)
    immigrants = trial.immigrants + arriving + shared_out(leaving, trial.immigrants)
    return replace(
        rates,
        emigration_rate=emigrants / np.maximum(people, 1e-30),
        immigration_rate=immigrants / np.maximum(people.sum(axis=0) - people, 1e-30),
        convergence=0.0,
    )
