"""The date of an event in each draw (Scherbov, Lutz and Sanderson 2011).

Paths are [time, draw]. A date is a fractional year, and infinite if the event has not come by 2100.
"""

from collections.abc import Sequence

import numpy as np

from edupop.foundations.dimensions import STEP, Floats
from edupop.stages.probabilistic.settings import Threshold

SLOW_GROWTH = 0.001  # a year (Lutz, Sanderson and Scherbov 2001)


def growth_dates(population: Floats, years: Sequence[int]) -> dict[str, Floats]:
    """Return when growth slows to 0.1% a year, when it first ends, and when population peaks."""
    growth = np.diff(np.log(np.maximum(population, np.finfo(float).tiny)), axis=0) / STEP
    growth, times = _at_middles(growth, years)
    # Row n is the growth up to the nth date. Dips before the largest population are passed over.
    from_largest = np.arange(len(years))[:, None] >= population.argmax(axis=0)
    return {
        "growth_slows": _crossing(SLOW_GROWTH - growth, times),
        "growth_ends": _crossing(-growth, times),
        "peak": _crossing(np.where(from_largest, -growth, -1), times),
    }


def threshold_dates(path: Floats, years: Sequence[int], threshold: Threshold) -> Floats:
    """Return when each draw first passes the threshold. A path of period rates ends in NaN."""
    times = np.array(years, dtype=float)
    if np.isnan(path[-1]).all():
        path, times = _at_middles(path[:-1], years)
    if threshold.above is not None:
        return _crossing(path - threshold.above, times)
    return _crossing((threshold.below or 0) - path, times)


def _at_middles(rates: Floats, years: Sequence[int]) -> tuple[Floats, Floats]:
    """Return period rates and their times: the middles, and the base year too for the first."""
    return np.concatenate([rates[:1], rates]), np.append(years[0], np.array(years[1:]) - STEP / 2)


def _crossing(excess: Floats, times: Floats) -> Floats:
    """Return the first time at which `excess` reaches zero, on straight lines between `times`."""
    reached, draw = excess >= 0, np.arange(excess.shape[1])
    after = reached.argmax(axis=0)
    before = np.maximum(after - 1, 0)
    with np.errstate(invalid="ignore", divide="ignore"):  # at the first time, or off the scale
        part = excess[before, draw] / (excess[before, draw] - excess[after, draw])
    date = times[before] + np.where(np.isfinite(part), part, 1) * (times[after] - times[before])
    return np.where(reached.any(axis=0), date, np.inf)
