"""A stage's verdict: columns first, then structure, then the identities that need both."""

from collections.abc import Callable, Iterable, Sequence

import pandas as pd

from edupop.tables.catalog import Catalog
from edupop.validation.engine import Engine, Result
from edupop.validation.identities import identity_suites
from edupop.validation.structure import column_suite, structure_suites
from edupop.validation.suite import Suite

FORMAT_VERSION = 1  # of validation/<stage>.json


def validate_stage(
    stage: str, read: Callable[[str], pd.DataFrame], catalog: Catalog
) -> list[Result]:
    engine = Engine()
    tables = [(name, catalog[name], read(name)) for name in catalog.names(stage)]
    rounds: list[Callable[[], Iterable[Suite]]] = [
        lambda: (column_suite(*table) for table in tables),
        lambda: (suite for table in tables for suite in structure_suites(*table)),
        lambda: identity_suites(stage, read, catalog),
    ]
    results: list[Result] = []
    for suites in rounds:
        results += [result for suite in suites() for result in engine.run(suite)]
        if not all(result.success for result in results):
            break
    return results


def describe_failures(stage: str, results: Sequence[Result]) -> str:
    lines = [f"The {stage} stage failed validation."]
    for result in (result for result in results if not result.success):
        count = f" Rows that fail: {result.failing_rows:,}." if result.failing_rows else ""
        lines.append(f"{result.table}.parquet: expected that {result.claim}.{count}")
        lines += [f"    {example}" for example in result.examples]
    return "\n".join(lines)
