"""Validating a stage's tables with Great Expectations, which takes seconds to import.

The columns are checked first, then the structure, then the identities, which need both.
"""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from threading import Lock
from typing import Any

import great_expectations as gx
import pandas as pd
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
)
from great_expectations.execution_engine import pandas_execution_engine
from pydantic.alias_generators import to_snake

from edupop.foundations.errors import suggest
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.suites import (
    Expectation,
    Suite,
    Tables,
    added_suite,
    column_suite,
    identity_suites,
    structure_suites,
)

ROWS_NAMED = 5
_KINDS = {
    to_snake(name): getattr(gx.expectations, name)
    for name in dir(gx.expectations)
    if to_snake(name).startswith("expect_")
}
# The library would hash every batch for a fingerprint. The stage's record has each table's SHA-256.
pandas_execution_engine.HASH_THRESHOLD = 0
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


FORMAT_VERSION = 1  # of validation/<stage>.json and of the suites


@dataclass
class Gate:
    """The checks of one stage. `added` holds the user's expectations, by table."""

    stage: str
    read: Callable[[str], pd.DataFrame]
    catalog: Catalog
    added: Mapping[str, Sequence[Mapping[str, Any]]] = field(default_factory=dict)
    of_files: Callable[[Tables], Iterable[Suite]] | None = None  # tables too large to read whole
    _ran: dict[tuple[str, bool], list[Expectation]] = field(
        default_factory=lambda: defaultdict(list), init=False
    )

    def rounds(self) -> Iterator[Iterable[Suite]]:
        """Yield the suites in rounds. A round can be built only if those before it pass."""
        tables = [(x, self.catalog[x], self.read(x)) for x in self.catalog.names(self.stage)]
        yield (column_suite(*table) for table in tables)
        yield (suite for table in tables for suite in structure_suites(*table))
        yield identity_suites(self.stage, self.read, self.catalog)
        if self.of_files:
            yield self.of_files(Tables(self.read, self.catalog, self.stage))
        yield (added_suite(name, self.read(name), own) for name, own in self.added.items() if own)

    def validate(self) -> list[Result]:
        """Run the suites up to the first round that fails, and return each expectation's result."""
        engine, results = Engine(), list[Result]()
        for suites in map(list, self.rounds()):
            results += engine.run_all(suites)
            for suite in suites:
                self._ran[suite.table, suite.derived] += suite.expectations
            if not all(result.success for result in results):
                break
        return results

    def stored_suites(self) -> Iterator[tuple[str, bool, dict[str, Any]]]:
        """Yield what ran as the library's JSON, with the table and whether it is `derived`."""
        for (table, derived), expectations in self._ran.items():
            name = table.replace("/", ".") + ".derived" * derived
            meta = {"table": f"{table}.parquet", "edupop_format_version": FORMAT_VERSION}
            listed = [
                {"type": x.kind, "kwargs": x.arguments, "description": x.claim}
                for x in expectations
            ]
            yield table, derived, {"name": name, "expectations": listed, "meta": meta}


def describe_failures(stage: str, results: Sequence[Result]) -> str:
    """Return a message that names each failed expectation, its table and its first rows."""
    lines = [f"The {stage} stage failed validation."]
    for result in (result for result in results if not result.success):
        count = f" Rows that fail: {result.failing_rows:,}." if result.failing_rows else ""
        lines.append(f"{result.table}.parquet: expected that {result.claim}.{count}")
        lines += [f"    {example}" for example in result.examples]
    return "\n".join(lines)
