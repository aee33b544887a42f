"""Parity-progression tables, after Darsky and Scherbov (1990)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from edupop.foundations.dimensions import Floats
from edupop.stages.companions.arguments import SHARE, checked, number

__all__ = ["BirthControl", "ParityTable", "birth_control", "parity_table"]

# Progression from parities 0 to 13 where nobody limits births (the paper's Table 2).
NATURAL_PROGRESSION = (
    *(0.971, 0.973, 0.962, 0.947, 0.936, 0.910, 0.867),
    *(0.837, 0.781, 0.714, 0.661, 0.604, 0.502, 0.454),
)
NATURAL_FROM = 7  # the paper takes it that whoever has this many children does not limit births


@dataclass(frozen=True)
class ParityTable:
    """A parity-progression table: shares of all women, [..., parity] from parity 0."""

    reaching: Floats
    stopping: Floats
    further_births: Floats  # per woman who reaches the parity; at parity 0, the mean family size


@dataclass(frozen=True)
class BirthControl:
    """The share of women who limit their births, and mean family sizes."""

    share_limiting: Floats
    mean_births: Floats  # of all women
    mean_births_of_limiters: Floats  # NaN where nobody limits


def parity_table(progression: ArrayLike) -> ParityTable:
    """Return the table of the progression ratios [..., parity]. Nobody goes on after the last."""
    ratios = checked("progression", progression, SHARE, parity=None)
    reaching = np.concatenate([np.ones_like(ratios[..., :1]), ratios.cumprod(axis=-1)], axis=-1)
    further = np.zeros_like(reaching)
    for parity in reversed(range(ratios.shape[-1])):
        further[..., parity] = ratios[..., parity] * (1 + further[..., parity + 1])
    return ParityTable(reaching, -np.diff(reaching, append=0), further)


def birth_control(progression: ArrayLike, natural_from: int = NATURAL_FROM) -> BirthControl:
    """Divide women into those who limit births and those with natural fertility.

    Progression from the parity `natural_from` on is the standard's, whatever is given.
    """
    ratios = checked("progression", progression, SHARE, parity=None)
    highest = min(ratios.shape[-1], len(NATURAL_PROGRESSION))
    parity = int(number("natural_from", natural_from, (1, highest), 1))
    joined = np.broadcast_to(NATURAL_PROGRESSION, (*ratios.shape[:-1], len(NATURAL_PROGRESSION)))
    table = parity_table(np.concatenate([ratios[..., :parity], joined[..., parity:]], axis=-1))
    standard, mean = parity_table(NATURAL_PROGRESSION), table.further_births[..., 0]
    natural = np.minimum(table.reaching[..., parity] / standard.reaching[parity], 1)
    limiting = np.where(natural < 1, 1 - natural, np.nan)
    return BirthControl(1 - natural, mean, (mean - natural * standard.further_births[0]) / limiting)
