"""The probit scale, on which the share reaching a level rises in a straight line over cohorts."""

import numpy as np
from scipy.special import ndtr, ndtri

from edupop.foundations.dimensions import Floats

__all__ = ["from_probit", "probit", "shifted"]

# Table 7 prints two decimals, so a printed 0 or 1 is taken to lie this far from the bound.
MARGIN = 0.001


def probit(share: Floats) -> Floats:
    """Return the standard normal quantile of a share, which is kept MARGIN away from 0 and 1."""
    return ndtri(np.clip(share, MARGIN, 1 - MARGIN))


def from_probit(value: Floats) -> Floats:
    """Return the share that has this probit."""
    return ndtr(value)


def shifted(share: Floats, probits: Floats) -> Floats:
    """Return the share moved by `probits`. A shift of zero leaves even 0 and 1 in place."""
    start = probit(share)
    return np.clip(share + (from_probit(start + probits) - from_probit(start)), 0, 1)
