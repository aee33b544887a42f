"""What users of Great Expectations find: stored suites, their own expectations, and Data Docs."""

import json
import re

import great_expectations as gx
import pandas as pd
import pytest

from building import EDUPOP, SMALL, before_the_rest, build, execute, hashes, message, succeeded
from edupop.editions.plan import Plan
from edupop.foundations.config import Layer
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.pipeline.gate import Gate, describe_failures
from releasing import call

BETWEEN = "expect_column_values_to_be_between"
AT_MOST = {"type": BETWEEN, "kwargs": {"column": "population", "max_value": 1e9}}


def load(path):
    return gx.ExpectationSuite(**json.loads(path.read_bytes()))


def example(language):
    manual = (PROJECT / "docs/validation.md").read_text(encoding="utf-8")
    return re.search(rf"```{language}\n(.*?)```", manual, re.DOTALL)[1]


def test_the_stored_suites_are_all_that_ran(small):
    suites = [load(path) for path in small.results.glob("validation/suites/**/*.json")]
    stored = [(x.meta["table"], each.description) for x in suites for each in x.expectations]
    records = [json.loads(path.read_bytes()) for path in small.results.glob("validation/*.json")]
    ran = [(f"{x['table']}.parquet", x["claim"]) for each in records for x in each["results"]]
    assert sorted(stored) == sorted(ran)
    assert len(suites) == 2 * len(list(small.results.rglob("*.parquet")))


@pytest.mark.parametrize("table", ["base/population", "sources/table3_tfr", "base/ranking"])
def test_the_library_alone_checks_a_table_with_its_suite(small, table):
    suite = load(small.results / f"validation/suites/{table.replace('/', '.')}.json")
    frame = pd.read_parquet(small.results / suite.meta["table"])
    source = gx.get_context(mode="ephemeral").data_sources.add_pandas("mine")
    batches = source.add_dataframe_asset("table").add_batch_definition_whole_dataframe("whole")
    assert batches.get_batch({"dataframe": frame}).validate(suite).success
    frame.loc[0, next(iter(SMALL[table].values))] = None
    assert not batches.get_batch({"dataframe": frame}).validate(suite).success


def test_the_manuals_example_of_a_stored_suite(small):
    assert (
        succeeded(execute([EDUPOP[0], "-c", example("python")], small.workdir)).stdout == "True\n"
    )


@pytest.mark.parametrize(
    ("expectations", "expected"),
    [
        ({"base/populaton": AT_MOST}, "Did you mean 'base/population'"),
        ({"*/nothing": AT_MOST}, "names '\\*/nothing', which is no table"),
        ({"base/population": {"type": BETWEEN[:-2]}}, f"Did you mean '{BETWEEN}'"),
        ({"base/population": {"type": BETWEEN}}, "Check its kwargs: .*column field required"),
        ({"base/population": AT_MOST | {"kwargs": {"column": "x", "max": 1}}}, "max extra fields"),
        ({"base/population": AT_MOST | {"column": "x"}}, "unknown key"),
        ({"base/population": ["positive"]}, "must hold 'key: value' lines"),
    ],
)
def test_a_bad_expectation_is_refused_before_any_job(tmp_path, expectations, expected):
    with pytest.raises(EdupopError, match=f"^mine.yaml: .*{expected}"):
        Plan(tmp_path, [Layer("mine.yaml", {"expectations": expectations})])


def test_a_table_may_be_one_that_this_build_leaves_out(tmp_path):
    names = ("Projections/SSP1/population.parquet", "enrolment/*", "probabilistic/draws")
    plan = Plan(tmp_path, [Layer("mine.yaml", {"expectations": dict.fromkeys(names, AT_MOST)})])
    added = plan.params(
        "stages.base.job", validates=["project", "project_{scenario}", "probabilistic"]
    )
    found = json.loads(added["expectations"]({"scenario": "cer"}))
    assert [name for tables in found.values() for name in tables if tables[name]] == [names[-1]]


@pytest.mark.parametrize(
    ("kind", "kwargs", "expected"),
    [
        (BETWEEN, {"column": "population", "max_value": "1e6"}, "iso3=DEU year=2010 sex=female"),
        (BETWEEN, {"column": "people", "max_value": 1}, 'not be checked: .*"people"'),
        ("expect_column_values_to_not_be_in_set", {"column": "iso3", "value_set": ["KEN"]}, "=KEN"),
        ("expect_column_max_to_be_between", {"column": "age", "max_value": 99}, "found 100"),
        ("expect_table_column_count_to_equal", {"value": 1}, "found 11"),
        ("expect_compound_columns_to_be_unique", {"column_list": ["iso3", "sex"]}, "iso3=DEU"),
    ],
)
def test_a_users_expectation_can_fail(small, kind, kwargs, expected):
    added = {"base/population": [{"type": kind, "kwargs": kwargs, "description": "mine holds"}]}
    said = describe_failures("base", Gate("base", small.read, SMALL, added).validate())
    assert re.search(f"base/population.parquet: expected that mine holds.*{expected}", said, re.S)


def test_a_users_failed_expectation_stops_the_build(small, workdir):
    too_few = AT_MOST | {"kwargs": {"column": "population", "max_value": 1e6}}
    (workdir / "mine.yaml").write_text(json.dumps({"expectations": {"base/population": too_few}}))
    said = message(build(workdir, "--config", workdir / "mine.yaml"))
    assert "The base stage failed validation" in said
    assert "iso3=DEU" in said
    assert hashes(workdir / "results/bundled") == hashes(small.results)


def test_the_manuals_expectations_reach_the_record_the_suite_and_the_data_docs(small, workdir):
    (workdir / "mine.yaml").write_text(example("yaml"))
    options = ("--config", workdir / "mine.yaml", "--scenario=medium", "--target=data_docs")
    succeeded(build(workdir, *options, PYTHONPATH=before_the_rest(workdir / "guard")))
    assert not (workdir / "guard/attempted").exists()
    results, claim = workdir / "results/bundled", "Kenya has a TFR of at least 1.5"
    assert claim in (results / "validation/indicators.json").read_text()
    suite = load(results / "validation/suites/indicators.medium.json")
    assert claim in [each.description for each in suite.expectations]

    index = (results / "data_docs/index.html").read_text(encoding="utf-8")
    pages = set(re.findall(r'validations/[^"\\]+\.html', index))
    assert any("base.population" in page for page in pages)
    assert sum(claim in (results / "data_docs" / x).read_text("utf-8") for x in pages) == 1
    succeeded(call("verify", "bundled", "--workdir", workdir))
