"""Table 7's level at 30-34, on Barro and Lee's profile by sex and age."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from edupop.foundations.demography.attainment import at_least, from_at_least
from edupop.foundations.demography.cohorts import FINAL
from edupop.foundations.demography.probit import from_probit, probit
from edupop.foundations.dimensions import Floats
from edupop.stages.harmonise.mappings.source import BLEND, PROFILE_SOURCE
from edupop.stages.harmonise.observations import CountrySource, Donor


def blended(table7: Sequence[CountrySource], profiles: Mapping[str, Floats]) -> list[CountrySource]:
    """The countries of Table 7 that have a profile, [sex, age from 15, education] in 2010.

    On the probit scale, each sex and age from 30 lies as far from Table 7 as it does from the
    profile's own figure at 30-34. Younger ages keep the back-cast's timing, because Barro and Lee
    count those who are still at school by the level that they attend.
    """
    sources = []
    for source in table7:
        if (iso3 := source.observations[0].iso3) in profiles:
            own, profile = (
                probit(at_least(source.donor.population)),
                probit(at_least(profiles[iso3])),
            )
            offsets = profile[:, FINAL:] - profile[:, FINAL].mean(axis=0)
            older = own[:, FINAL : FINAL + 1] + offsets
            younger = own[:, :FINAL] + offsets[:, :1]
            shares = from_at_least(from_probit(np.concatenate([younger, older], axis=1)))
            figures = [replace(figure, source=BLEND) for figure in source.observations]
            sources.append(CountrySource(figures, Donor(PROFILE_SOURCE, shares, "back_cast")))
    return sources
