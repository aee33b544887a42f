"""An edition's countries in the base year, as the `Start` of a projection by age and sex."""

import numpy as np

from edupop.foundations.dimensions import Floats
from edupop.pipeline.catalog import Catalog
from edupop.stages.assumptions.inputs import Reader, read_array
from edupop.stages.companions.age_sex import Start

__all__ = ["read_start"]


def read_start(read: Reader, catalog: Catalog) -> Start:
    """Return each country's base population, and the mean rates of the periods on either side."""

    def around_base_year(name: str, column: str) -> Floats:
        stages = ("wpp", "assumptions")
        return np.mean([read_array(read, catalog, f"{x}/{name}", column)[:, 0] for x in stages], 0)

    return Start(
        read_array(read, catalog, "wpp/population", "population")[:, 1],
        around_base_year("death_rates", "mx"),
        around_base_year("fertility", "asfr"),
        read_array(read, catalog, "wpp/sex_ratio_at_birth", "sex_ratio_at_birth")[:, 1],
    )
