"""Runs suites in Great Expectations. The library takes seconds to import."""

import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from threading import Lock
from typing import Any

import great_expectations as gx
import pandas as pd
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
)
from pydantic.alias_generators import to_snake

from edupop.foundations.errors import suggest
from edupop.pipeline.validation.suite import Expectation, Suite

ROWS_NAMED = 5
_KINDS = {
    to_snake(name): getattr(gx.expectations, name)
    for name in dir(gx.expectations)
    if to_snake(name).startswith("expect_")
}
_ONE_CONTEXT_AT_A_TIME = Lock()  # making one changes the library's global state


@dataclass(frozen=True)
class Result:
    """The outcome of one expectation. `examples` names the first rows that fail."""

    table: str
    claim: str
    expectation: str
    success: bool
    failing_rows: int
    examples: list[str]


def build_expectation(kind: str, arguments: Mapping[str, Any], **more: Any) -> Any:
    """Return the library's expectation of this name. Raises ValueError if it cannot be made."""
    if kind not in _KINDS:
        raise ValueError(
            f"Great Expectations has no such type. {suggest(kind, _KINDS)}".rstrip(".")
        )
    try:
        return _KINDS[kind](**{**arguments, **more})
    except (ValueError, TypeError, gx.exceptions.GreatExpectationsError) as error:
        raise ValueError(f"Check its kwargs: {' '.join(str(error).split())}") from None


def library_suite(name: str, expectations: Sequence[Expectation]) -> Any:
    """Return the expectations as the library's suite. Each has its claim and its position."""
    built = [
        build_expectation(x.kind, x.arguments, description=x.claim, meta={"number": number})
        for number, x in enumerate(expectations)
    ]
    return gx.ExpectationSuite(name, built)


class Engine:
    """A data context of Great Expectations, held in memory. Each job has one of its own."""

    def __init__(self) -> None:
        os.environ["GX_ANALYTICS_ENABLED"] = "false"  # or it reports usage over the network
        config = DataContextConfig(
            store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
            progress_bars={"globally": False},
        )
        with _ONE_CONTEXT_AT_A_TIME:
            self.context = gx.get_context(config, mode="ephemeral")
        asset = self.context.data_sources.add_pandas("edupop").add_dataframe_asset("table")
        self._batches = asset.add_batch_definition_whole_dataframe("whole")

    def run(self, suite: Suite) -> list[Result]:
        """Return a result for each expectation. One that did not run, or raised, has failed."""
        batch = self._batches.get_batch({"dataframe": suite.tested()})
        outcome = batch.validate(
            library_suite(suite.table, suite.expectations), result_format="BOOLEAN_ONLY"
        )
        met = {each.expectation_config.meta["number"] for each in outcome.results if each.success}
        results = []
        for number, each in enumerate(suite.expectations):
            failing = (0, []) if number in met else _failing_rows(batch, suite, each)
            results.append(Result(suite.table, each.claim, each.kind, number in met, *failing))
        return results

    def run_all(self, suites: Sequence[Suite]) -> list[Result]:
        """Return the results of `run` for each suite, with fewer calls to the library.

        A call costs more than the rows of most suites. So those that ask the same of every row
        run as one table, and one by one only if that fails.
        """
        alike, passed = defaultdict(list), set[int]()
        for suite in suites:
            alike[suite.row_rule()].append(suite)
        for rule, group in alike.items():
            if rule and len(group) > 1:
                rows = pd.concat([suite.tested() for suite in group], ignore_index=True)
                if all(x.success for x in self.run(replace(group[0], frame=rows, keys=[]))):
                    passed |= set(map(id, group))
        results: list[Result] = []
        for suite in suites:
            met = (Result(suite.table, x.claim, x.kind, True, 0, []) for x in suite.expectations)
            results += met if id(suite) in passed else self.run(suite)
        return results


def _failing_rows(batch: Any, suite: Suite, each: Expectation) -> tuple[int, list[str]]:
    """Run a failed expectation again, to count and name its rows or else say what was found."""
    detail = {"result_format": "SUMMARY", "partial_unexpected_count": ROWS_NAMED}
    expectation = build_expectation(each.kind, each.arguments, catch_exceptions=True)
    outcome = batch.validate(expectation, result_format=detail)
    found, shown = outcome.result, [x for x in each.columns if x in suite.frame]
    examples = []
    for position in found.get("partial_unexpected_index_list") or []:
        row = suite.frame.iloc[[position]].to_dict("records")[0]
        keys, values = (" ".join(f"{x}={row[x]}" for x in part) for part in (suite.keys, shown))
        examples.append(f"{keys}: {values}")
    if not examples and "observed_value" in found:
        examples.append(f"found {found['observed_value']!s:.200}")
    raised = outcome.exception_info
    for error in [raised] if "exception_message" in raised else raised.values():
        if error["exception_message"]:
            return 0, [f"it could not be checked: {error['exception_message']:.300}"]
    return found.get("unexpected_count") or 0, examples
