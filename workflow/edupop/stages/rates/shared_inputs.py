"""The stored inputs that deriving the rates and projecting with them have in common."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from edupop.foundations.demography.step import Migration, PeriodRates
from edupop.foundations.dimensions import Floats
from edupop.pipeline.arrays import population_array, to_array, to_arrays
from edupop.pipeline.catalog import Catalog

Reader = Callable[[str], pd.DataFrame]


def read_array(read: Reader, catalog: Catalog, name: str, column: str) -> Floats:
    """Return a column of a stored table as an array on the table's axes."""
    return to_array(read(name), column, catalog[name].axes)


def read_base(read: Reader, catalog: Catalog, mothers: Floats) -> Floats:
    """Return the base population. `mothers` [country, 3 ages, level] shares out its children."""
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
        """Read the inputs from the stored tables. `migrants_education` is `own` or `origin`."""
        weights = read_array(read, catalog, "assumptions/migration_convergence", "weight")
        name, columns = "assumptions/migration", ("emigration_rate", "immigration_rate")
        flows = list(to_arrays(read(name), columns, catalog[name].axes).values())
        if "period_start" not in catalog[name].axes:  # the same in every period
            flows = [np.stack([rate] * len(weights), axis=1) for rate in flows]
        emigration, immigration = flows
        origin, by_age = migrants_education == "origin", catalog.models.get("migration") != "un"
        migration = [
            Migration(emigration[:, period], immigration[:, period], weight, origin, by_age)
            for period, weight in enumerate(weights)
        ]
        sex_ratio = read_array(read, catalog, "wpp/sex_ratio_at_birth", "sex_ratio_at_birth")[:, 1:]
        attainment = read_array(read, catalog, "assumptions/attainment", "share")
        return cls(sex_ratio, migration, attainment)

    def rates(self, period: int, survival_ratio: Floats, asfr: Floats) -> PeriodRates:
        """Return the rates of the period with this index. With one level, nobody progresses."""
        attainment = self.attainment[:, period] if survival_ratio.shape[-1] > 1 else None
        sex_ratio = self.sex_ratio_at_birth[:, period]
        return PeriodRates(survival_ratio, asfr, sex_ratio, self.migration[period], attainment)
