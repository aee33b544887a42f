"""Total fertility by analogy with past declines, and its convergence in the long run (3.2)."""

from dataclasses import dataclass

import numpy as np

from edupop.foundations.dimensions import END_YEAR, STEP, Floats, Labels
from edupop.stages.assumptions.judgments import Judgments
from edupop.stages.assumptions.un_series import UnSeries

# All from section 3.2.
HIGH_FERTILITY = 2.5
ANALOGUES_FROM = 1970
SIMILAR_LEVEL = 0.10  # of the TFR
SIMILAR_DECLINE = 0.05  # of the part by which the TFR fell in a period
TURNING_POINT = 1.6
LONG_RUN_TFR, LONG_RUN_YEAR = 1.75, 2200
# The report also sorts countries by their Human Development Index, which edupop does not read.
# Instead, one that is above replacement and falling counts as still in its transition.
REPLACEMENT = 2.1


@dataclass(frozen=True)
class Analogues:
    """All countries' past periods: the TFR, and its relative decline before and after each."""

    level: Floats
    decline: Floats
    next_decline: Floats

    @classmethod
    def of(cls, history: Floats) -> "Analogues":
        """Collect all but the first and last periods of `history`, the TFR [country, period]."""
        decline = 1 - history[:, 1:] / history[:, :-1]
        return cls(history[:, 1:-1].ravel(), decline[:, :-1].ravel(), decline[:, 1:].ravel())

    def expected_decline(self, level: Floats, decline: Floats) -> Floats:
        """Return the mean next decline of the past periods like each country's, [country].

        Where none is alike in both ways, the level alone decides. Where none is alike even in
        that, the nearest level does.
        """
        distance = np.abs(self.level / level[:, None] - 1)
        near = distance <= np.maximum(distance.min(axis=1, keepdims=True), SIMILAR_LEVEL)
        alike = near & (np.abs(self.decline - decline[:, None]) <= SIMILAR_DECLINE)
        chosen = np.where(alike.any(axis=1, keepdims=True), alike, near)
        return chosen @ self.next_decline / chosen.sum(axis=1)


def analogue_tfr(un: UnSeries, judgments: Judgments | None = None) -> tuple[Floats, Labels]:
    """Return the projected TFR and its method, [country, period from the base year]."""
    history = un.estimates(ANALOGUES_FROM - STEP, "models.fertility: analogue")
    periods = range(un.base_year, END_YEAR, STEP)
    tfr, method = _project(history, periods, np.full((len(history), len(periods)), np.nan))
    if judgments is not None:
        tfr, method = _project(history, periods, judgments.blend(tfr))
        method[judgments.countries] = "blended"
    return tfr, method


def _project(history: Floats, periods: range, given: Floats) -> tuple[Floats, Labels]:
    """Project the TFR. Where `given` [country, period] is not NaN, the model goes on from it."""
    analogues, path, methods = Analogues.of(history), [history[:, -2], history[:, -1]], []
    converging = path[-1] <= np.where(path[-1] < path[-2], REPLACEMENT, HIGH_FERTILITY)
    for period, fixed in zip(periods, given.T, strict=True):
        before, tfr = path[-2:]
        converging = converging | (tfr <= TURNING_POINT)
        falling = tfr * (1 - analogues.expected_decline(tfr, 1 - tfr / before))
        settling = tfr + (LONG_RUN_TFR - tfr) * STEP / (LONG_RUN_YEAR - period + STEP)
        path.append(np.where(np.isnan(fixed), np.where(converging, settling, falling), fixed))
        methods.append(np.where(converging, "convergence", "analogue"))
    return np.stack(path[2:], axis=1), np.stack(methods, axis=1)
