"""What the tables of `rates` must obey."""

from collections.abc import Iterator

import numpy as np

from edupop.foundations.demography.life_table import LifeTable
from edupop.pipeline.arrays import to_arrays
from edupop.pipeline.validation.identities import EXACT, Tables
from edupop.pipeline.validation.suite import Suite


def suites(t: Tables) -> Iterator[Suite]:
    yield t.shares_sum_to_one("rates/children_by_mother")

    name = "rates/asfr"
    tfr = t.array(name, "asfr").sum(axis=2)
    miss = tfr / tfr[..., -1:] / t.array("assumptions/fertility_ratios", "ratio") - 1
    claim = "the levels' TFRs have the assumed ratios"
    yield t.within(name, claim, t.axes(name, "age"), miss, -1e-4, 1e-4)

    name = "rates/life_tables"
    stored = to_arrays(t.read(name), t.catalog[name].values, t.axes(name))
    fall = -np.diff(stored["lx"], axis=3, prepend=1.0)
    yield t.within(name, "survivors never rise", t.axes(name), fall, 0, 1)
    table = LifeTable(stored["lx"].swapaxes(3, 4), stored["person_years"].swapaxes(3, 4))
    misses = [
        np.abs(getattr(table, column).swapaxes(3, 4) - stored[column])
        for column in ("mx", "qx", "ex", "survival_ratio")
    ]
    claim = "the other columns follow from lx and person_years"
    yield t.within(name, claim, t.axes(name), np.maximum.reduce(misses), 0, EXACT)
