"""What the tables of `assumptions` must obey."""

from collections.abc import Iterator

import numpy as np

from edupop.foundations.demography.attainment import at_least
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.dimensions import STEP, Flags
from edupop.pipeline.arrays import to_array
from edupop.pipeline.catalog import USERS_METHODS
from edupop.pipeline.suites import E0_TOLERANCE, EXACT, Suite, Tables
from edupop.stages.assumptions.tables import PACE


def _is_own(t: Tables, name: str) -> Flags:
    """Return which cells of a table hold a user's own figures."""
    table = t.read(name)
    return to_array(table.assign(own=table["method"].isin(USERS_METHODS)), "own", t.axes(name)) > 0


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks that rates meet their assumed totals, and that attainment is consistent."""
    name = "assumptions/fertility"
    asfr, model = t.array(name, "asfr"), t.catalog.models.get("fertility")
    if model is None:
        tfr = STEP * asfr.sum(axis=-1)
        printed = t.array("sources/table3_tfr", "tfr")[:, -len(t.catalog.periods) :]
        expected = np.where(np.isnan(printed) | _is_own(t, name)[..., 0], tfr, printed)
        yield t.equal(name, "the rates add up to Table 3", t.axes(name, "age"), tfr, expected)
    elif model == "un":
        expected = np.where(_is_own(t, name), asfr, t.array("wpp/fertility", "asfr")[:, 1:])
        yield t.equal(name, "the rates are the UN's", t.axes(name), asfr, expected)

    name = "assumptions/death_rates"
    miss = life_table(t.array(name, "mx")).ex[..., 0] - t.array("assumptions/life_expectancy", "e0")
    claim = f"the rates give the assumed life expectancy within {E0_TOLERANCE} years"
    yield t.within(name, claim, t.axes(name, "age"), miss, -E0_TOLERANCE, E0_TOLERANCE)
    if t.catalog.models.get("mortality") == "un":
        mx = t.array(name, "mx")
        expected = np.where(_is_own(t, name), mx, t.array("wpp/death_rates", "mx")[:, 1:])
        yield t.equal(name, "the rates are the UN's", t.axes(name), mx, expected)

    name = "assumptions/education_pace"
    lead = t.array(name, "fast_pace") - t.array(name, "pace")
    yield t.within(name, "no country outruns the fast pace", t.axes(name), lead, 0, PACE[1])

    name = "assumptions/attainment"
    yield t.shares_sum_to_one(name)
    reached = at_least(t.array(name, "share"))
    axes = {
        key: labels[1:] if key in ("year", "age", "education") else labels
        for key, labels in t.axes(name).items()
    }
    gain = reached[:, 1:, :, 1:] - reached[:, :-1, :, :-1]
    yield t.within(name, "no cohort moves down", axes, gain, -EXACT, 1 + EXACT)
