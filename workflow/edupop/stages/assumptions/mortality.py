"""Death rates that meet the assumed life expectancies, from each country's UN tables (3.3, 4.2)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.solver import HALVINGS, solve_for_e0
from edupop.foundations.dimensions import FEMALE, MALE, SEXES, Flags, Floats, Labels
from edupop.foundations.errors import EdupopError
from edupop.pipeline.arrays import to_array, to_frame
from edupop.pipeline.catalog import REPORT_PERIODS, Catalog
from edupop.stages.assumptions.gaps import filled_path
from edupop.stages.assumptions.judgments import Judgments
from edupop.stages.assumptions.mortality_convergence import converging_e0
from edupop.stages.assumptions.un_series import UnSeries, un_methods

TREND_PERIODS = 6  # the tables at either end whose pace of decline is carried on
SLOWEST_DECLINE = 0.02  # of log death rates per period, so that every age improves
REACH = 200  # periods beyond either end that the search may go
E0_TOLERANCE = 1e-3


def mortality_tables(
    table5: pd.DataFrame,
    wpp_death_rates: pd.DataFrame,
    wpp_e0: pd.DataFrame,
    catalog: Catalog,
    past: pd.DataFrame | None = None,
    high_hiv: Sequence[str] = (),
    judgments: Judgments | None = None,
) -> dict[str, pd.DataFrame]:
    """Return the assumed life expectancies and death rates. `past` is wpp/past_life_expectancy."""
    model = catalog.models.get("mortality")
    un_rates = to_array(wpp_death_rates, "mx", catalog["wpp/death_rates"].axes)
    if model == "un":
        # The rates drive the projection, so they stay as they are and life expectancy follows.
        mx, method = un_rates[:, 1:], un_methods(wpp_death_rates, "wpp/death_rates", catalog)
        e0_method = np.where(method[..., 0] == "imputed", "imputed", "derived")
        return _frames(life_table(mx).ex[..., 0], e0_method, mx, method, catalog)

    un_e0 = to_array(wpp_e0, "e0", catalog["wpp/life_expectancy"].axes)
    women = None if past is None else past[past["sex"] == SEXES[FEMALE]]
    un = UnSeries.join(women, "e0", un_e0[..., FEMALE], catalog)
    if model == "convergence":
        female, flags = converging_e0(un, catalog.geography, high_hiv, judgments)
        suspect = "'models.mortality', any expert judgments"
    else:
        axes, suspect = catalog["sources/table5_e0_female"].axes, "raw/kc2013/table5_e0_female.csv"
        path = filled_path(table5, "e0", axes, un.since(REPORT_PERIODS[0]))
        female, flags = (x[:, -len(catalog.periods) :] for x in path)
    male = female - (un_e0[:, 1:, FEMALE] - un_e0[:, 1:, MALE])
    e0 = np.stack([female, male], axis=-1)
    e0_method = np.stack([flags, np.where(flags == "filled", "filled", "derived")], axis=-1)

    mx, beyond = death_rates_for(e0, un_rates)
    for country, period, sex in np.argwhere(np.abs(life_table(mx).e0 - e0) > E0_TOLERANCE):
        raise EdupopError(
            f"{catalog.geography.iso3[country]}, {catalog.periods[period]}, {SEXES[sex]}: the UN's "
            f"life tables cannot reach a life expectancy of {e0[country, period, sex]:.1f}. "
            f"Check {suspect} and the UN's files."
        )
    method = np.where(beyond, "extrapolated", "interpolated")[..., None]
    return _frames(e0, e0_method, mx, method, catalog)


def _frames(
    e0: Floats, e0_method: Labels, mx: Floats, method: Labels, catalog: Catalog
) -> dict[str, pd.DataFrame]:
    expectancy, rates = "assumptions/life_expectancy", "assumptions/death_rates"
    return {
        expectancy: to_frame(catalog[expectancy].axes, e0=e0, method=e0_method),
        rates: to_frame(catalog[rates].axes, mx=mx, method=method),
    }


def death_rates_for(e0: Floats, un_rates: Floats) -> tuple[Floats, Flags]:
    """Return death rates [country, period, sex, age] with life expectancy `e0`, and flags.

    The UN's tables, `un_rates` [country, any periods, sex, age], make a path of log death rates
    that goes on in a straight line past both ends. The rates are the point on it with the life
    expectancy wanted. The flags [country, period, sex] say where that point is past an end.
    """
    path = np.log(_never_worsening(un_rates))
    last = path.shape[1] - 1
    span = min(TREND_PERIODS, last)
    early = np.minimum((path[:, span] - path[:, 0]) / span, -SLOWEST_DECLINE)
    late = np.minimum((path[:, last] - path[:, last - span]) / span, -SLOWEST_DECLINE)
    countries, _, sexes = np.meshgrid(*map(np.arange, e0.shape), indexing="ij")

    def rates_at(position: Floats, country: Labels, sex: Labels) -> Floats:
        inside = np.clip(position, 0, last)
        before = np.minimum(inside.astype(int), last - 1)
        fraction, outside = (inside - before)[..., None], (position - inside)[..., None]
        between = (1 - fraction) * path[country, before, sex]
        between += fraction * path[country, before + 1, sex]
        pace = np.where(outside < 0, early[country, sex], late[country, sex])
        return np.exp(np.clip(between + outside * pace, -16, 1))

    def e0_of(position: Floats, cells: Flags) -> Floats:
        return life_table(rates_at(position, countries[cells], sexes[cells])).ex[:, 0]

    # No slope: between two nearly equal tables, life expectancy can rise and fall again.
    position = solve_for_e0(e0_of, e0, bounds=(-REACH, last + REACH))
    precision = (last + 2 * REACH) / 2**HALVINGS
    return rates_at(position, countries, sexes), (position < 0) | (position - precision > last)


def _never_worsening(rates: Floats) -> Floats:
    """Replace each table whose life expectancy is below an earlier one's by the best before it."""
    e0 = life_table(rates).ex[..., 0]
    periods = np.arange(rates.shape[1])[:, None]
    best = np.where(e0 >= np.maximum.accumulate(e0, axis=1), periods, 0)
    return np.take_along_axis(rates, np.maximum.accumulate(best, axis=1)[..., None], axis=1)
