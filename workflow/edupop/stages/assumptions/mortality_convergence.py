"""Female life expectancy: countries follow their region's forerunner, which follows Japan (3.3).

In each period a country gains `echo` times its leader's gain, plus `catch_up` times its distance
behind the leader, plus an effect of its own. The report calls the two gamma and beta.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edupop.foundations.dimensions import STEP, Flags, Floats, Labels
from edupop.foundations.errors import EdupopError
from edupop.foundations.geography.countries import Geography
from edupop.stages.assumptions.judgments import Judgments
from edupop.stages.assumptions.un_series import UnSeries

# All from section 3.3.
WORLD_FORERUNNER, GAIN_PER_DECADE = "JPN", 2.0
ESTIMATED_FROM = 1980
UN_UNTIL = 2050
HIGH_MORTALITY = ("AFG", "HTI")  # treated as the high-HIV countries are
HIV_FORERUNNER = "NAM"

SETTING = "models.mortality: convergence"


@dataclass(frozen=True)
class Convergence:
    """The fitted model. Every field is [country]."""

    leader: NDArray[np.intp]
    tier: NDArray[np.intp]  # 0 for Japan, 1 for the regions' forerunners, 2 for the rest
    takes_un: Flags
    echo: Floats
    catch_up: Floats

    @classmethod
    def fit(cls, history: Floats, geography: Geography, high_hiv: Sequence[str]) -> "Convergence":
        """Fit the model to `history` [country, period], by least squares with country effects.

        The epidemic's losses and recoveries are no convergence, so those countries are left out.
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
