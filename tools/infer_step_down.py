"""Write config/migration_step_down.yaml from the published medium totals up to 2025.

./run build wic2013
.venv/bin/python tools/infer_step_down.py results/wic2013

What a country's published growth has over edupop's in a period is put down to migration, as far as
the rounding of the report's tables cannot explain it. The step that the build used plays no part.
"""

import argparse
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from edupop.foundations.demography.step import (
    Outcome,
    PeriodRates,
    populations,
    project,
    ratio_or_zero,
)
from edupop.foundations.dimensions import STEP, Floats
from edupop.foundations.folders import PROJECT
from edupop.results.published import Results
from edupop.stages.assumptions import migration
from edupop.stages.assumptions.inputs import read_array
from edupop.stages.assumptions.settings import FILE, MigrationSettings, StepDown
from published_totals import round_2013

PATH = PROJECT / "config" / FILE
YEARS = (2015, 2020, 2025)  # all that is read of the published run
FACTOR_OF_PERIOD = np.array([0, 1, 1])
# Standard errors. A rounded figure's is its last digit over the root of 12.
TFR_ERROR = 0.1 / 12**0.5  # Table 3
NET_MIGRANTS_ERROR = 2 * 1000 / 12**0.5  # Table 6's four figures
DEATHS_ERROR = 0.01  # as a part of them: the report prints no death rates by age
SIGNIFICANT = 3  # standard errors, for a step in immigration
ORIGINS_SPREAD = 0.15  # the standard deviation of the origins' factors around their common one
ROUNDS = 40
HEADER = f"""\
# Factors on Table 6's rates: for 2010-2015, and for all later periods. The report does not print
# them. tools/{Path(__file__).name} inferred them from the Wittgenstein Centre's published medium
# totals of {YEARS[0]} to {YEARS[-1]}, so agreement in those years is in-sample.
format_version: 1
"""

Run = Callable[[Floats, Floats], tuple[Floats, Sequence[Outcome]]]


def infer(run: Run, published: Floats, tfr: Floats) -> tuple[Floats, Floats]:
    """Return the factors on emigration and on immigration, each [country, first and later].

    `run` gives the totals from 2010 and the outcomes under such factors. `published` and `tfr` are
    [country, 3]. Immigration falls only where a net receiver grows significantly too fast. The
    origins then send as many fewer between them, each as far as its own growth shows.
    """
    leave, arrive, common = np.ones((len(tfr), 2)), np.ones((len(tfr), 2)), np.ones(2)
    *_, table6_in, table6_out = (x[:, :1] for x in _events(run(leave, arrive)[1]))
    for done in range(ROUNDS):
        totals, outcomes = run(leave, arrive)
        births, deaths, immigrants, emigrants = _events(outcomes)
        gap = np.diff(published - totals[:, 1:], axis=1, prepend=0)
        noise = (births * TFR_ERROR / tfr) ** 2 + (deaths * DEATHS_ERROR) ** 2
        variance = _mean(noise) / np.bincount(FACTOR_OF_PERIOD) + NET_MIGRANTS_ERROR**2
        inflow, outflow = _mean(immigrants) / arrive, _mean(emigrants) / leave  # with no step
        net = _mean(gap + immigrants - emigrants)
        excess = np.nan_to_num(inflow - common * outflow - net)  # none where nothing is published

        if done < ROUNDS / 2:  # then the list stays, or a borderline country would come and go
            steps = (excess > SIGNIFICANT * np.sqrt(variance))[:, 1:] & (table6_in > table6_out)
        own = ratio_or_zero(excess, inflow)
        arrive += (np.where(steps, 1 - own, 1).clip(0.01, 1) - arrive) / 2
        own = excess * outflow / (outflow**2 + variance / ORIGINS_SPREAD**2)
        leave += ((common + np.where(steps, 0, own)).clip(0.01, 1) - leave) / 2
        common *= ((arrive * table6_in).sum(axis=0) / (leave * table6_out).sum(axis=0)) ** 0.5
    return leave, arrive


def _events(outcomes: Sequence[Outcome]) -> Iterator[Floats]:
    for event in ("births", "deaths", "immigrants", "emigrants"):
        cells = np.stack([getattr(outcome, event) for outcome in outcomes], axis=1)
        yield cells.reshape(*cells.shape[:2], -1).sum(axis=-1)


def _mean(by_period: Floats) -> Floats:
    return np.stack([by_period[:, factor == FACTOR_OF_PERIOD].mean(axis=1) for factor in (0, 1)], 1)


def age_sex_rates(
    results: Results, settings: MigrationSettings, step: StepDown | None
) -> tuple[Floats, list[PeriodRates]]:
    """Return the base and the rates of a build's projection by age and sex, with this migration."""
    catalog, read = results.catalog, results.read
    own = migration.table6_migration_tables(read, catalog, settings, step)
    moves = migration.read_migration(own.__getitem__, catalog, "own")
    base = read_array(read, catalog, "wpp/population", "population")[:, -1, ..., None]
    return base, migration.age_sex_rates(read, catalog, moves)


def step_down(results: Results) -> StepDown:
    settings = MigrationSettings(**results.settings["migration"])
    base, level = age_sex_rates(results, settings, StepDown())
    level = level[: len(YEARS)]

    def run(leave: Floats, arrive: Floats) -> tuple[Floats, Sequence[Outcome]]:
        factors = np.stack([leave, arrive], axis=-1)
        periods = [
            replace(rates, migration=migration.scaled(rates.migration, factors[:, [factor]]))
            for rates, factor in zip(level, FACTOR_OF_PERIOD, strict=True)
        ]
        outcomes = project(base, periods)
        return populations(base, outcomes).sum(axis=(2, 3, 4)), outcomes

    def listed(factors: Floats) -> dict[str, tuple[float, float]]:
        rows = zip(results.catalog.geography.iso3, factors.round(2).tolist(), strict=True)
        return {iso3: (first, later) for iso3, (first, later) in rows if min(first, later) < 1}

    tfr = STEP * np.stack([rates.asfr.sum(axis=(1, 2)) for rates in level], axis=1)
    leave, arrive = infer(run, round_2013("ssp2", YEARS, results), tfr)
    return StepDown(emigration=listed(leave), immigration=listed(arrive))


def as_text(found: StepDown) -> str:
    lines = []
    for flow in ("immigration", "emigration"):
        rows = getattr(found, flow).items()
        lines += [f"{flow}:", *(f"  {iso3}: [{a:.2f}, {b:.2f}]" for iso3, (a, b) in rows)]
    return HEADER + "\n".join(lines) + "\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="a build of wic2013")
    PATH.write_text(as_text(step_down(Results(parser.parse_args().results))), encoding="utf-8")
