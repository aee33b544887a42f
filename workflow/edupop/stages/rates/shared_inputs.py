"""The stored inputs that deriving the rates and projecting with them have in common."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from edupop.foundations.demography.step import Migration, PeriodRates
from edupop.foundations.dimensions import Floats
from edupop.pipeline.arrays import population_array, to_array
from edupop.pipeline.catalog import Catalog

Reader = Callable[[str], pd.DataFrame]


def read_array(read: Reader, catalog: Catalog, name: str, column: str) -> Floats:
    return to_array(read(name), column, catalog[name].axes)


def read_base(read: Reader, catalog: Catalog, mothers: Floats) -> Floats:
    """The base population. `mothers` shares out its children, [country, 3 ages, education]."""
    axes = catalog["base/population"].axes
    return population_array(read("base/population"), axes, mothers[:, None, None])[:, 0]


@dataclass(frozen=True)
class SharedInputs:
    """All of a period's rates but survival and fertility."""

    sex_ratio_at_birth: Floats  # [country, period]
    migration: list[Migration]  # for each period
    attainment: Floats  # [country, period, sex, 4 ages, education], at the period's end

    @classmethod
    def read(cls, read: Reader, catalog: Catalog, migrants_education: str) -> "SharedInputs":
        emigration, immigration = (
            read_array(read, catalog, "assumptions/migration", column)
            for column in ("emigration_rate", "immigration_rate")
        )
        weights = read_array(read, catalog, "assumptions/migration_convergence", "weight")
        if "period_start" not in catalog["assumptions/migration"].axes:  # the same in every period
            emigration, immigration = (
                np.stack([rate] * len(weights), axis=1) for rate in (emigration, immigration)
            )
        return cls(
            read_array(read, catalog, "wpp/sex_ratio_at_birth", "sex_ratio_at_birth")[:, 1:],
            [
                Migration(
                    emigration[:, period],
                    immigration[:, period],
                    weight,
                    migrants_education == "origin",
                    balance_by_age=catalog.models.get("migration") != "un",
                )
                for period, weight in enumerate(weights)
            ],
            read_array(read, catalog, "assumptions/attainment", "share"),
        )

    def rates(self, period: int, survival_ratio: Floats, asfr: Floats) -> PeriodRates:
        by_education = survival_ratio.shape[-1] > 1
        return PeriodRates(
            survival_ratio,
            asfr,
            self.sex_ratio_at_birth[:, period],
            self.migration[period],
            self.attainment[:, period] if by_education else None,
        )
