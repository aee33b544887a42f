"""Synthetic observations, and an even donor to fit them with."""

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import EDUCATION
from edupop.stages.harmonise.fit import Donors, fit
from edupop.stages.harmonise.observations import COLUMNS, age_label

SINGLE = [(level,) for level in EDUCATION]
EVEN = np.ones((2, 18, 6))
USUAL = {"source": "synthetic", "iso3": "ZZZ", "year": 2008, "sex": "both", "unit": "persons"}
USUAL |= {"method": "observed", "file": "table.csv", "rows": "7", "label": ""}


def block(start, end, values=(10,) * 6, groups=SINGLE, **keys):
    """The figures of one sex and age interval, as a list that can be added to others."""
    keys = USUAL | keys | {"ages": age_label(start, end)}
    pairs = zip(groups, values, strict=True)
    return [keys | {"categories": "+".join(group), "value": value} for group, value in pairs]


def frame(figures):
    return pd.DataFrame(figures, columns=COLUMNS)


def fitted(figures, donor=EVEN):
    """The attainment of one survey."""
    return fit(frame(figures), Donors(["donor"], donor[None]))
