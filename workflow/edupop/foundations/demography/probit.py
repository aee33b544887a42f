"""The probit scale, on which the share reaching a level rises in a straight line over cohorts."""

import numpy as np
from scipy.special import ndtr, ndtri

from edupop.foundations.dimensions import Floats

# Table 7 prints two decimals, so a printed 0 or 1 is taken to lie this far from the bound.
MARGIN = 0.001


def probit(share: Floats) -> Floats:
    return ndtri(np.clip(share, MARGIN, 1 - MARGIN))


def from_probit(value: Floats) -> Floats:
    return ndtr(value)


def shifted(share: Floats, probits: Floats) -> Floats:
    """Adding the change, rather than taking the new value, leaves shares of 0 and 1 in place."""
    start = probit(share)
    return np.clip(share + from_probit(start + probits) - from_probit(start), 0, 1)
