"""The demography that each stage's tables must obey, beyond their structure."""

from collections.abc import Callable

import pandas as pd

from edupop.tables.catalog import Catalog
from edupop.validation.identities import (
    assumptions,
    base,
    comparison,
    harmonise,
    project,
    rates,
    reconstruction,
    sources,
    wpp,
)
from edupop.validation.identities.checks import Tables
from edupop.validation.suite import Suite

_STAGES = {
    "sources": sources.suites,
    "wpp": wpp.suites,
    "harmonise": harmonise.suites,
    "base": base.suites,
    "assumptions": assumptions.suites,
    "rates": rates.suites,
    "project": project.suites,
    "reconstruction": reconstruction.suites,
    "comparison": comparison.suites,
}


def identity_suites(
    stage: str, read: Callable[[str], pd.DataFrame], catalog: Catalog
) -> list[Suite]:
    return list(_STAGES[stage](Tables(read, catalog)))
