"""Estimate config/pooling.yaml from the sources themselves. It takes about five minutes.

    tools/fit_pooling.py results/independent results/wpp2024

Biases come from the countries of the first edition in which a source overlaps others. The other
numbers are those that best predict a census or survey that is left out, in all the editions given,
which must have the same countries. The search starts from the numbers in the file.
No published result is read.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml
from scipy.stats import sem, t

from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.demography.probit import probit
from edupop.foundations.dimensions import EDUCATION, Floats
from edupop.foundations.folders import PROJECT
from edupop.stages.base.curve import THRESHOLDS, density
from edupop.stages.base.pooling import Pool, Posterior, estimate, on_one_thread
from edupop.stages.base.readings import COUNTS, middle_age
from edupop.stages.base.settings import FILE, Parameters
from edupop.stages.harmonise.mapping import TABLE7
from pools import Case, Prediction, cases, held_out, pool_of

HEADER = """\
# The parameters of the pooled cohort estimator, which docs/base-year.md explains.
# Written by tools/fit_pooling.py.
"""
STEPS = (1.5, 1.2)  # the factors that each sweep tries on each number
CEILINGS = {"across_levels": 0.95, "bend_years": 100}
LEAST_GAIN = 5e-4  # in the log score, so that a number that hardly matters stays as it is
SCORED_AS = t(5, scale=np.sqrt(3 / 5))  # heavy tails, and a variance of one
ANCHORS = (*COUNTS, TABLE7)  # which define the six levels, and so have no shift
# Censuses are too few to measure, and are trusted by design. No pooled source is a plain `model`.
FIXED = (*COUNTS, "model")
# By design too, neighbours decide only what no source covers, and the curve is smooth.
FIXED_NUMBERS = (("smoothness", "level"), ("smoothness", "cohort"))
FEWEST_COUNTRIES, LEAST_STRADDLING, ADULT = 10, 0.02, (25, 65)
SPLITS = np.linspace(0.02, 0.98, 49)


def biases(pool: Pool, priors: Floats) -> dict[str, Any]:
    """Return how each source departs from what all the others predict, in the median country."""
    keys, found = pool.readings.keys, {}
    age = middle_age(keys)
    for (name, kind), own in keys[(age > ADULT[0]) & (age < ADULT[1])].groupby(["source", "kind"]):
        rows = pd.DataFrame(
            _overlaps(pool, priors, name, own.index), columns=["label", "threshold", "value"]
        )
        shift, above = [0.0] * THRESHOLDS, dict[str, list[float]]()
        for (label, threshold), values in rows.groupby(["label", "threshold"])["value"]:
            median = round(float(values.median()), 2)
            if len(values) < min(FEWEST_COUNTRIES, own["iso3"].nunique()):
                continue
            if label:
                above.setdefault(label, _even_split(label))[threshold] = median
            elif len(values) >= FEWEST_COUNTRIES and not {name, kind} & set(ANCHORS):
                shift[threshold] = median
        if above or any(shift):
            found[name] = {"shift": shift, "above": above}
    return found


def _even_split(label: str) -> list[float]:
    return at_least(shares_of(np.isin(EDUCATION, label.split("+")).astype(float))).round(2).tolist()


def _overlaps(
    pool: Pool, priors: Floats, name: str, adults: Any
) -> Iterator[tuple[str, int, float]]:
    """Yield a label, a threshold and its best split, or with no label the shift.

    They come from each country that has an anchor besides the source.
    """
    for country, rows in enumerate(pool.rows):
        target = np.isin(np.arange(rows.start, rows.stop), adults)
        if not target.any():
            continue
        keys, readings = pool.readings.keys.iloc[rows], pool.readings[rows][target]
        own = (keys["source"] == name).to_numpy()
        if not keys[~own].isin(ANCHORS).any(axis=None):
            continue
        x = held_out(pool, Case(country, name, True, target, own), priors)
        labels = np.where(readings.straddling > 0, readings.label, "")
        weights = x.usable * density(x.predicted) / x.error**2
        for level in range(THRESHOLDS):
            above, straddling = readings.above[:, level], readings.straddling[:, level]
            misses = probit(above + SPLITS[:, None] * straddling) - x.predicted[:, level]
            for label in np.unique(labels[x.usable[:, level], level]):
                weight = weights[:, level] * (labels[:, level] == label)
                if not label:
                    yield "", level, np.average(misses[0], weights=weight)
                elif np.average(straddling, weights=weight) > LEAST_STRADDLING:
                    yield str(label), level, SPLITS[(misses**2 @ weight).argmin()]


def log_score(x: Prediction) -> float:
    """Return the log density of what was left out. A threshold counts by the people near it."""
    each = SCORED_AS.logpdf(x.misses) - np.log(x.error[x.usable])
    return float(np.average(each, weights=density(x.found[x.usable])))


def log_scores(pool: Pool, tests: Sequence[tuple[Case, Posterior]], priors: Floats) -> Floats:
    return np.array([log_score(held_out(pool, case, priors, near)) for case, near in tests])


def _some_cases(pool: Pool, priors: Floats, turn: int) -> list[tuple[Case, Posterior]]:
    """Return each source left out whole and one survey of each country, with their first fits."""
    every, single = list(cases(pool)), dict[int, list[Case]]()
    for case in (x for x in every if not x.whole_source):
        single.setdefault(case.country, []).append(case)
    some = [x for x in every if x.whole_source] + [x[turn % len(x)] for x in single.values()]
    return [(case, held_out(pool, case, priors).posterior) for case in some]


def _numbers(content: dict[str, Any]) -> Iterator[tuple[str, dict[str, float], str]]:
    groups = content["errors"] | {name: content[name] for name in ("shared_errors", "smoothness")}
    for name, group in groups.items():
        free = (key for key in group if name not in FIXED and (name, key) not in FIXED_NUMBERS)
        yield from ((name, group, key) for key in free if group[key])


def _improve(
    group: dict[str, float], key: str, step: float, score: Callable[[], Floats], best: Floats
) -> Floats:
    """Move one number up or down by `step` for as long as that pays, and return the new scores.

    A gain within its own standard error would only fit the noise of these tests.
    """
    for factor in (step, 1 / step):
        start = best
        while True:
            old = group[key]
            group[key] = float(f"{min(old * factor, CEILINGS.get(key, np.inf)):.3g}")
            gains = (tried := score()) - best
            if gains.mean() <= max(sem(gains), LEAST_GAIN):
                group[key] = old
                break
            best = tried
        if best is not start or gains.mean() > -LEAST_GAIN:
            break  # the other way would lose, or hardly matter
    return best


@on_one_thread()
def main(folders: Sequence[str]) -> None:
    """Search one number at a time, then again in smaller steps those that moved."""
    pools = [pool_of(Path(folder)) for folder in folders]
    content, moved = pools[0].parameters.model_dump(mode="json"), set()

    def current() -> list[Pool]:
        return [replace(pool, parameters=Parameters(**content)) for pool in pools]

    for sweep, step in enumerate(STEPS):
        content["biases"] = biases(first := current()[0], estimate(first)[1])
        priors = [estimate(pool)[1] for pool in current()]
        tests = [_some_cases(x, prior, sweep) for x, prior in zip(current(), priors, strict=True)]

        def score(tests: Any = tests, priors: Any = priors) -> Floats:
            return np.mean(list(map(log_scores, current(), tests, priors)), axis=0)

        best = score()
        for name, group, key in _numbers(content):
            if sweep == 0 or (name, key) in moved:
                before, best = best, _improve(group, key, step, score, best)
                moved |= {(name, key)} if best is not before else set()
                print(f"{name}.{key}: {group[key]}, log score {best.mean():.4f}", flush=True)
        text = yaml.safe_dump(
            {"format_version": 1} | content,
            None,
            default_flow_style=None,
            sort_keys=False,
            width=100,
        )
        (PROJECT / "config" / FILE).write_text(HEADER + text, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
