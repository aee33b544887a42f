"""Runs suites in Great Expectations, which no other module imports: that takes seconds."""

import os
import sys
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import Any

from edupop.validation.suite import Expectation, Suite

ROWS_NAMED = 5


@dataclass(frozen=True)
class Result:
    table: str
    claim: str
    expectation: str
    success: bool
    failing_rows: int
    examples: list[str]


class _Deferred(ModuleType):
    """Stands in for a module while the library loads, and imports it when it is first used."""

    def __getattr__(self, name: str) -> Any:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)


def _import_library() -> Any:
    """Import Great Expectations without its SQL, statistics and chart backends, which are slow."""
    os.environ["GX_ANALYTICS_ENABLED"] = "false"  # or it reports usage over the network
    stand_ins: dict[str, Any] = {name: _Deferred(name) for name in ("altair", "scipy.stats")}
    stand_ins["sqlalchemy"] = None  # optional, and taken to be absent
    stand_ins = {name: module for name, module in stand_ins.items() if name not in sys.modules}
    sys.modules.update(stand_ins)
    try:
        return import_module("great_expectations")
    finally:
        for name, module in stand_ins.items():
            if sys.modules.get(name) is module:
                sys.modules.pop(name, None)


class Engine:
    def __init__(self) -> None:
        self._gx = gx = _import_library()
        context = gx.get_context(mode="ephemeral")
        context.variables.progress_bars = gx.data_context.types.base.ProgressBarsConfig(
            globally=False
        )
        asset = context.data_sources.add_pandas("edupop").add_dataframe_asset("table")
        self._batches = asset.add_batch_definition_whole_dataframe("whole")

    def run(self, suite: Suite) -> list[Result]:
        """One result for each expectation. One that did not run, or that raised, has failed."""
        # The library hashes every column that it is given, so it gets only those under test.
        tested = {each.arguments.get("column") for each in suite.expectations}
        frame = suite.frame[[column for column in suite.frame if column in tested]]
        batch = self._batches.get_batch({"dataframe": frame.reset_index(drop=True)})
        declared = [self._build(each, number) for number, each in enumerate(suite.expectations)]
        outcome = batch.validate(
            self._gx.ExpectationSuite(suite.table, declared), result_format="BOOLEAN_ONLY"
        )
        met = {each.expectation_config.meta["number"] for each in outcome.results if each.success}
        results = []
        for number, each in enumerate(suite.expectations):
            failing = (0, []) if number in met else self._failing_rows(batch, suite, each)
            results.append(Result(suite.table, each.claim, each.kind, number in met, *failing))
        return results

    def _build(self, expectation: Expectation, number: int = 0) -> Any:
        kind = getattr(self._gx.expectations, expectation.kind.title().replace("_", ""))
        return kind(**expectation.arguments, meta={"number": number})

    def _failing_rows(self, batch: Any, suite: Suite, each: Expectation) -> tuple[int, list[str]]:
        detail = {"result_format": "SUMMARY", "partial_unexpected_count": ROWS_NAMED}
        found = batch.validate(self._build(each), result_format=detail).result
        examples = []
        for position in found.get("partial_unexpected_index_list") or []:
            row = suite.frame.iloc[[position]].to_dict("records")[0]
            column = each.arguments["column"]
            keys = " ".join(f"{key}={row[key]}" for key in suite.keys)
            examples.append(f"{keys}: {column}={row[column]}")
        return found.get("unexpected_count") or 0, examples
