"""National life expectancies, and the death rates that meet them (3.3, 4.2).

Female life expectancy is Table 5's or that of the convergence model, and men keep the UN's gap to
women. Or else the death rates are the UN's own. A user's own figures are then laid over either.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from edupop.foundations.demography.death_rates import death_rates_for, misses
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.dimensions import FEMALE, MALE, SEXES, STEP, Flags, Floats, Labels
from edupop.foundations.errors import EdupopError
from edupop.foundations.geography import Geography
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.overlay import BOTH
from edupop.pipeline.tables import to_frame
from edupop.stages.assumptions.inputs import (
    Judgments,
    Reader,
    UnSeries,
    printed_path,
    read_array,
    un_methods,
)
from edupop.stages.own.figures import E0, Figure, figures_in, own_path, warn_of_jump
from edupop.stages.own.tables import FIGURES

LARGEST_JUMP = 2.0  # years from a user's life expectancy back to the edition's, without a warning

# The convergence model, from section 3.3.
WORLD_FORERUNNER, GAIN_PER_DECADE = "JPN", 2.0
ESTIMATED_FROM = 1980
UN_UNTIL = 2050
HIGH_MORTALITY = ("AFG", "HTI")  # treated as the high-HIV countries are
HIV_FORERUNNER = "NAM"
SETTING = "models.mortality: convergence"


def mortality_tables(
    read: Reader,
    catalog: Catalog,
    high_hiv: Sequence[str],
    judgments: Judgments | None,
    warn: Callable[[str], None],
) -> dict[str, pd.DataFrame]:
    """Return assumptions/life_expectancy and death_rates under the edition's mortality model."""
    un_rates = read_array(read, catalog, "wpp/death_rates", "mx")
    if catalog.models.get("mortality") == "un":
        # The rates drive the projection, so they stay as they are and life expectancy follows.
        mx, mx_method = un_rates[:, 1:].copy(), un_methods(read, catalog, "wpp/death_rates")
        e0, e0_method = (
            life_table(mx).e0,
            np.where(mx_method[..., 0] == "imputed", "imputed", "derived"),
        )
    else:
        e0, e0_method = _assumed_e0(read, catalog, high_hiv, judgments)
        mx, beyond = death_rates_for(e0, un_rates)
        mx_method = np.where(beyond, "extrapolated", "interpolated")[..., None]
        for country, period, sex in np.argwhere(misses(mx, e0)):
            raise EdupopError(
                f"{catalog.geography.iso3[country]}, {catalog.periods[period]}, {SEXES[sex]}: the "
                f"UN's life tables cannot reach a life expectancy of {e0[country, period, sex]:.1f}"
                ". Check raw/kc2013/table5_e0_female.csv, or 'models.mortality' and any expert "
                "judgments, and the UN's files."
            )

    e0_method, mx_method = e0_method.astype(object), mx_method.astype(object)
    for iso3, figures in figures_in(read(FIGURES), E0).items():
        country = catalog.geography.iso3.index(iso3)
        e0[country], flags = _own_e0(figures, e0[country], catalog.periods, warn)
        found, is_own = death_rates_for(e0[[country]], un_rates[[country]])[0][0], flags != ""
        for period, sex in np.argwhere(is_own & misses(found, e0[country])):
            raise min(figures, key=lambda x: abs(x.year - catalog.periods[period])).error(
                f"the UN's life tables cannot reach {e0[country, period, sex]:.1f} years in {iso3}."
            )
        mx[country, is_own], mx_method[country, is_own] = found[is_own], flags[is_own, None]
        e0_method[country, is_own] = flags[is_own]
    expectancy, rates = "assumptions/life_expectancy", "assumptions/death_rates"
    return {
        expectancy: to_frame(catalog[expectancy].axes, e0=e0, method=e0_method),
        rates: to_frame(catalog[rates].axes, mx=mx, method=mx_method),
    }


def _assumed_e0(
    read: Reader, catalog: Catalog, high_hiv: Sequence[str], judgments: Judgments | None
) -> tuple[Floats, Labels]:
    """Return life expectancy [country, period, sex] from Table 5 or the model, and its methods."""
    un_e0, past = (
        read_array(read, catalog, "wpp/life_expectancy", "e0"),
        read("wpp/past_life_expectancy"),
    )
    un = UnSeries.join(past[past["sex"] == SEXES[FEMALE]], "e0", un_e0[..., FEMALE], catalog)
    if catalog.models.get("mortality") == "convergence":
        female, method = converging_e0(un, catalog.geography, high_hiv, judgments)
    else:
        path = printed_path(read, catalog, "sources/table5_e0_female", un)
        female, method = (x[:, -len(catalog.periods) :] for x in path)
    male = female - (un_e0[:, 1:, FEMALE] - un_e0[:, 1:, MALE])
    male_method = np.where(method == "filled", "filled", "derived")
    return np.stack([female, male], axis=-1), np.stack([method, male_method], axis=-1)


def _own_e0(
    figures: Sequence[Figure], edition: Floats, periods: Sequence[int], warn: Callable[[str], None]
) -> tuple[Floats, Labels]:
    """Return one area's life expectancy [period, sex] with a user's figures, and their methods.

    A figure for both sexes is their mean, and keeps the edition's gap between them.
    """
    e0, method = edition.copy(), np.full(edition.shape, "", dtype=object)
    lead = dict(zip(periods, edition - edition.mean(axis=1, keepdims=True), strict=True))
    for at, sex in enumerate(SEXES):
        own = [x for x in figures if x.sex == sex]
        own += [replace(x, value=x.value + lead[x.year][at]) for x in figures if x.sex == BOTH]
        if own:
            e0[:, at], method[:, at] = own_path(own, edition[:, at], periods)
            name = f"{sex} life expectancy of {own[0].iso3}"
            warn_of_jump(name, e0[:, at], edition[:, at], periods, LARGEST_JUMP, warn)
    return e0, method


@dataclass(frozen=True)
class Convergence:
    """The fitted model: countries follow their region's forerunner, which follows Japan.

    In each period a country gains `echo` times its leader's gain, plus `catch_up` times its
    distance behind the leader, plus an effect of its own. The report calls the two gamma and beta.
    Every field is [country].
    """

    leader: NDArray[np.intp]
    tier: NDArray[np.intp]  # 0 for Japan, 1 for the regions' forerunners, 2 for the rest
    takes_un: Flags
    echo: Floats
    catch_up: Floats

    @classmethod
    def fit(cls, history: Floats, geography: Geography, high_hiv: Sequence[str]) -> "Convergence":
        """Fit the model to `history` [country, period], by least squares with country effects.

        Countries with an epidemic of HIV are left out, since their swings are not convergence.
        """
        takes_un = np.isin(geography.iso3, [*high_hiv, *HIGH_MORTALITY, HIV_FORERUNNER])
        takes_un &= np.array(geography.iso3) != WORLD_FORERUNNER
        leader, tier = _leaders(history[:, -1], geography, takes_un)
        terms = _terms(history, leader)
        gain, leaders_gain, behind = (x - x.mean(axis=1, keepdims=True) for x in terms)
        coefficients = np.zeros((len(history), 2))
        for level, name in ((1, "regional forerunners"), (2, "other countries")):
            rows = (tier == level) & ~takes_un
            causes = np.column_stack([leaders_gain[rows].ravel(), behind[rows].ravel()])
            coefficients[tier == level] = found = np.linalg.lstsq(causes, gain[rows].ravel())[0]
            if (tier == level).any() and not 0 < found[1] < 1:
                raise EdupopError(
                    f"'{SETTING}': in the UN's estimates the {name} do not converge. They close "
                    f"{found[1]:.2f} of their gap in a period, which is not between 0 and 1. "
                    "Choose 'un' or 'table5'."
                )
        return cls(leader, tier, takes_un, *coefficients.T)

    def effects(self, e0: Floats) -> Floats:
        """Return the country effects: the mean gain in `e0` that the leader does not explain."""
        gain, leaders_gain, behind = (x.mean(axis=1) for x in _terms(e0, self.leader))
        return gain - self.echo * leaders_gain - self.catch_up * behind

    def project(self, start: Floats, effects: Floats, given: Floats) -> Floats:
        """Return life expectancy [country, period] from `start` on. `given` holds where not NaN."""
        path = [start]
        for fixed in given.T:
            last = path[-1]
            drift = self.catch_up * (last[self.leader] - last) + effects
            e0 = last + GAIN_PER_DECADE * STEP / 10
            for level in (1, 2):
                e0 = np.where(np.isnan(fixed), e0, fixed)
                gain = self.echo * (e0 - last)[self.leader] + drift
                e0 = np.where(self.tier == level, last + gain, e0)
            path.append(np.where(np.isnan(fixed), e0, fixed))
        return np.stack(path, axis=1)


def converging_e0(
    un: UnSeries, geography: Geography, high_hiv: Sequence[str], judgments: Judgments | None = None
) -> tuple[Floats, Labels]:
    """Return female life expectancy and its method, [country, period from the base year]."""
    history = un.estimates(ESTIMATED_FROM, SETTING)
    model = Convergence.fit(history, geography, high_hiv)
    early = (UN_UNTIL - un.base_year) // STEP
    given = np.where(model.takes_un[:, None], un.between(un.base_year), np.nan)
    given[:, early:] = np.nan

    def projected(given: Floats) -> Floats:
        first = model.project(history[:, -1], model.effects(history), given[:, :early])
        # The report's last step: after 2050 the effects are those of the path up to then.
        effects = model.effects(first if early else history)
        later = model.project(first[:, -1], effects, given[:, early:])
        return np.hstack([first[:, 1:], later[:, 1:]])

    e0, method = projected(given), np.where(np.isnan(given), "convergence", "un")
    if judgments is not None:
        e0 = projected(np.where(judgments.countries[:, None], judgments.blend(e0, early), given))
        method[judgments.countries] = "blended"
    return e0, method


def _terms(e0: Floats, leader: NDArray[np.intp]) -> tuple[Floats, Floats, Floats]:
    """Return each period's gain, the leader's gain, and the distance behind it beforehand."""
    return np.diff(e0), np.diff(e0[leader]), (e0[leader] - e0)[:, :-1]


def _leaders(
    e0: Floats, geography: Geography, takes_un: Flags
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return each country's leader and tier. A sub-region's forerunner has its highest `e0`."""
    for iso3 in (WORLD_FORERUNNER, HIV_FORERUNNER):
        if iso3 not in geography.iso3:
            raise EdupopError(f"'{SETTING}' needs {iso3} in config/geography/countries.csv.")
    japan, namibia = (geography.iso3.index(x) for x in (WORLD_FORERUNNER, HIV_FORERUNNER))
    regions, own = np.array([x.subregion for x in geography.countries]), np.arange(len(e0))
    candidates = (regions[:, None] == regions) & ~takes_un
    leader = np.where(candidates, np.where(own == japan, np.inf, e0), -np.inf).argmax(axis=1)
    leader[takes_un] = namibia
    tier = np.where(own == japan, 0, np.where(leader == own, 1, 2))
    return np.where(tier == 1, japan, leader), tier
