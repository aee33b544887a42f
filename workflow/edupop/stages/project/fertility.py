"""A scenario's fertility, from the medium rates by education."""

from collections.abc import Sequence

import numpy as np

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.dimensions import STEP, Floats
from edupop.pipeline.catalog import Catalog
from edupop.stages.project.settings import Step
from edupop.stages.project.steps import changed, selected


def scenario_fertility(
    asfr: Floats, national_tfr: Floats, steps: Sequence[Step], catalog: Catalog
) -> tuple[Floats, Floats]:
    """Rates [country, period, age, education], and the national TFRs that are set, or NaN.

    A national TFR depends on the women's education, so `with_tfr` meets it during the run.
    `national_tfr` is the medium one, [country, period].
    """
    medium = STEP * asfr.sum(axis=2)
    tfr, national = medium.copy(), national_tfr.copy()
    is_set = np.zeros(len(asfr), dtype=bool)
    for step in steps:
        countries, _, levels = selected(step, catalog)
        if not step.levels:
            national[countries] = changed(national[countries], step, catalog.periods).clip(min=0)
            is_set |= countries & (step.action == "set")
        if step.levels or step.action != "set":
            cells = np.ix_(countries, np.ones(tfr.shape[1], dtype=bool), levels)
            tfr[cells] = changed(tfr[cells], step, catalog.periods).clip(min=0)
    return asfr * (tfr / medium)[:, :, None], np.where(is_set[:, None], national, np.nan)


def with_tfr(asfr: Floats, women: Floats, tfr: Floats) -> Floats:
    """One period's rates, scaled so that these women have `tfr` [country] where it is not NaN."""
    found = STEP * (asfr * shares_of(women)).sum(axis=(1, 2))
    factor = np.divide(tfr, found, out=np.ones_like(tfr), where=~np.isnan(tfr) & (found > 0))
    return asfr * factor[:, None, None]
