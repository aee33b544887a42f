"""What the tables of `rates` must obey."""

from collections.abc import Iterator

import numpy as np

from edupop.foundations.demography.life_table import LifeTable
from edupop.foundations.dimensions import Floats
from edupop.pipeline.arrays import to_arrays
from edupop.pipeline.suites import EXACT, Suite, Tables


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks of the mothers' shares, the fertility ratios and the life tables."""
    yield t.shares_sum_to_one("rates/children_by_mother")

    name = "rates/asfr"
    tfr = t.array(name, "asfr").sum(axis=2)
    miss = tfr / tfr[..., -1:] / t.array("assumptions/fertility_ratios", "ratio") - 1
    claim = "the levels' TFRs have the assumed ratios"
    yield t.within(name, claim, t.axes(name, "age"), miss, -1e-4, 1e-4)

    name = "rates/life_tables"
    fall, miss = _life_table_errors(t, name)
    yield t.within(name, "survivors never rise", t.axes(name), fall, 0, 1)
    claim = "the other columns follow from lx and person_years"
    yield t.within(name, claim, t.axes(name), miss, 0, EXACT)


def _life_table_errors(t: Tables, name: str) -> tuple[Floats, Floats]:
    """Return the fall in survivors at each age, and the largest error of the derived columns."""
    stored = to_arrays(t.read(name), t.catalog[name].values, t.axes(name))
    lx, person_years = stored.pop("lx"), stored.pop("person_years")
    miss = np.zeros_like(lx)
    for column in list(stored):  # each is let go before the next, to keep the peak of memory low
        derived = getattr(LifeTable(lx.swapaxes(3, 4), person_years.swapaxes(3, 4)), column)
        np.maximum(miss, np.abs(derived.swapaxes(3, 4) - stored.pop(column)), out=miss)
    return -np.diff(lx, axis=3, prepend=1.0), miss
