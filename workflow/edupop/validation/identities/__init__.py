"""The demography that each stage's tables must obey, beyond their structure."""

from collections.abc import Callable, Iterator

import pandas as pd

from edupop.tables.catalog import Catalog
from edupop.validation.identities import (
    assumptions,
    base,
    companions,
    comparison,
    harmonise,
    indicators,
    probabilistic,
    project,
    rates,
    reconstruction,
    sources,
    wpp,
)
from edupop.validation.identities.checks import E0_TOLERANCE, EXACT, PRINTED_SUM, Tables
from edupop.validation.suite import Suite

__all__ = ["E0_TOLERANCE", "EXACT", "PRINTED_SUM", "identity_suites"]

_STAGES: dict[str, Callable[[Tables], Iterator[Suite]]] = {
    "sources": sources.suites,
    "wpp": wpp.suites,
    "harmonise": harmonise.suites,
    "base": base.suites,
    "assumptions": assumptions.suites,
    "rates": rates.suites,
    "project": project.suites,
    "reconstruction": reconstruction.suites,
    "comparison": comparison.suites,
    **indicators.STAGES,
    **probabilistic.STAGES,
    **companions.STAGES,
}


def identity_suites(
    stage: str, read: Callable[[str], pd.DataFrame], catalog: Catalog
) -> list[Suite]:
    tables, (kind, _, scenario) = Tables(read, catalog), stage.partition("_")
    if scenario and kind == "project":
        return [*project.suites(tables, stage), *indicators.scenario_suites(tables, scenario)]
    return list(_STAGES[stage](tables))
