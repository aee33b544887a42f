"""Every check can fail, and a table that fails stops the build."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from building import SMALL, before_the_rest, build, hashes, message, succeeded
from edupop.pipeline.gate import Engine, Gate, describe_failures
from edupop.pipeline.suites import Suite, between, identity_suites, present, structure_suites
from edupop.stages import STAGES

FAULTS = ("null", "negative", "lost country", "empty")
MAIN_TABLES = {
    "sources": "sources/table3_tfr",
    "wpp": "wpp/population",
    "harmonise": "harmonised/attainment",
    "base": "base/population",
    "assumptions": "assumptions/death_rates",
    "rates": "rates/asfr",
    "project": "projections/medium/population",
}
FAULTY_JOB = """
import pandas
from edupop.pipeline.job import Job

write = Job.write
faulty = {{"{name}": pandas.read_parquet({path!r})}}
Job.write = lambda job, tables: write(job, tables | faulty)
"""


def corrupt(table, name, fault):
    """The table with a fault in Kenya's first row, and what the message must say."""
    column, row = next(iter(SMALL[name].values)), table.index[table["iso3"] == "KEN"][0]
    keys = " ".join(f"{key}={table.at[row, key]}" for key in SMALL[name].keys)
    cell = " ".join(f"{key}={table.at[row, key]}" for key in SMALL[name].axes)
    if fault == "lost country":
        return table[table["iso3"] != "KEN"], f"{cell}: surplus_rows=-1"
    if fault == "empty":
        return table[:0], "expected that the table has rows"
    if fault == "doubled":
        return pd.concat([table, table.loc[[row]]]), f"{cell}: surplus_rows=1"
    table.loc[row, column] = value = {"null": np.nan, "negative": -1.0, "infinite": np.inf}[fault]
    return table, f"{keys}: {column}={value}"


@pytest.fixture(scope="module")
def engine():
    return Engine()


def failures(engine, suites):
    return describe_failures("test", [result for suite in suites for result in engine.run(suite)])


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("stage", MAIN_TABLES)
def test_a_corrupt_table_fails_its_stage(small, engine, stage, fault):
    name = MAIN_TABLES[stage]
    table, expected = corrupt(small.read(name), name, fault)
    assert expected in failures(engine, structure_suites(name, SMALL[name], table))


@pytest.mark.parametrize(
    ("stage", "fault"), [("wpp", "null"), ("base", "lost country"), ("project", "negative")]
)
def test_a_corrupt_table_is_never_written_and_stops_the_build(small, workdir, stage, fault):
    name, staging = MAIN_TABLES[stage], workdir / "results/.work/bundled"
    table, expected = corrupt(small.read(name), name, fault)
    (workdir / "fault").mkdir()
    table.to_parquet(path := str(workdir / "fault/table.parquet"))
    (workdir / "fault/sitecustomize.py").write_text(FAULTY_JOB.format(name=name, path=path))
    (staging / f"{name}.parquet").unlink()
    logs = workdir / "results/logs/bundled"
    for log in logs.glob("*.log"):
        log.unlink()

    said = message(build(workdir, PYTHONPATH=before_the_rest(workdir / "fault")))
    assert f"The {stage} stage failed validation" in said
    assert f"{name}.parquet" in said
    assert expected in said
    assert len({log.stem for log in logs.glob("*.log")} - {"snakemake"}) == 1
    assert not any((staging / f"{x}.parquet").exists() for x in SMALL.names(stage))
    assert len(pd.read_parquet(staging / f"rejected/{name}.parquet")) == len(table)
    assert hashes(workdir / "results/bundled") == hashes(small.results)
    if stage == "project":  # the quickest to make again
        succeeded(build(workdir))
        assert hashes(workdir / "results/bundled") == hashes(small.results)


@pytest.mark.parametrize(
    "name", [x for stage in STAGES for x in SMALL.names(stage) if "iso3" in SMALL[x].axes]
)
def test_every_table_is_checked_row_by_row(small, engine, name):
    for fault in ("null", "infinite", "doubled"):
        table, expected = corrupt(small.read(name), name, fault)
        assert expected in failures(engine, structure_suites(name, SMALL[name], table))


@pytest.mark.parametrize(
    ("name", "column", "factor", "claim"),
    [
        ("sources/table7_attainment_30_34", "share", 0.9, "shares sum to one"),
        ("wpp/population", "population", 0, "every country has people"),
        ("wpp/fertility", "asfr", 0.01, "the TFR lies between"),
        ("harmonised/attainment", "share", 0.999, "shares sum to one"),
        ("base/population", "population", 1.0001, "add up to the UN's population"),
        ("assumptions/fertility", "asfr", 1.01, "add up to Table 3"),
        ("assumptions/death_rates", "mx", 1.01, "give the assumed life expectancy"),
        ("assumptions/attainment", "share", 0.99, "shares sum to one"),
        ("assumptions/attainment", "share", "levels reversed", "no cohort moves down"),
        ("rates/children_by_mother", "share", 0.99, "shares sum to one"),
        ("rates/asfr", "asfr", "reversed", "have the assumed ratios"),
        ("rates/life_tables", "lx", "reversed", "survivors never rise"),
        ("rates/life_tables", "survival_ratio", 0.999, "follow from lx and person_years"),
        ("projections/medium/population", "population", 1.00001, "the age-sex projection"),
        ("projections/medium/population", "population", "reversed", "it starts from the base"),
        ("projections/medium/fertility", "births", 1.0001, "births by the mother's age"),
        ("projections/medium/components", "deaths", 1.0001, "the balancing equation"),
        ("projections/medium/migration", "immigrants", 1.01, "world net migration is zero"),
        ("projections/medium/components", "emigrants", 1.01, "emigrants by age add up"),
    ],
)
def test_each_identity_can_fail(small, engine, name, column, factor, claim):
    table = small.read(name)
    kenya = table["iso3"] == "KEN"
    values = table.loc[kenya, column].to_numpy()
    if factor == "levels reversed":
        values = values.reshape(-1, 6)[:, ::-1].ravel()
    else:
        values = values[::-1] if factor == "reversed" else values * factor
    table.loc[kenya, column] = values
    suites = identity_suites(
        SMALL[name].stage, lambda x: table if x == name else small.read(x), SMALL
    )
    said = failures(engine, suites)
    assert claim in said
    assert "iso3=KEN" in said or claim == "world net migration is zero"


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda x: x.drop(columns="method"), "column=method: usable=0"),
        (lambda x: x.astype({"population": str}), "column=population: usable=0"),
        (lambda x: x.assign(population=np.nan), "population is never missing"),
        (lambda x: x.assign(method="guessed"), "method=guessed"),
        (lambda x: x.replace({"iso3": {"KEN": "World"}}), "iso3=World"),
        (lambda x: x.replace({"education": {"under_15": "primary"}}), "on_grid=0"),
    ],
)
def test_wrong_columns_and_labels_fail(small, change, expected):
    table = change(small.read("base/population"))
    results = Gate(
        "base", lambda x: table if x == "base/population" else small.read(x), SMALL
    ).validate()
    assert expected in describe_failures("base", results)


def test_a_list_with_a_doubled_row_fails(small, engine):
    name = "base/ranking"
    doubled = pd.concat([small.read(name), small.read(name)[:1]], ignore_index=True)
    said = failures(engine, structure_suites(name, SMALL[name], doubled))
    assert "no two rows have the same keys. Rows that fail: 1." in said


def test_an_expectation_that_cannot_run_has_failed(engine):
    suite = Suite(
        "synthetic", pd.DataFrame({"a": [1.0]}), [], [between("a", 0, 2), between("b", 0, 2)]
    )
    assert [result.success for result in engine.run(suite)] == [True, False]


@settings(max_examples=25, deadline=None)
@given(st.lists(st.lists(st.sampled_from([0.0, 1.0, 3.0, np.nan]), max_size=2), max_size=4))
def test_suites_that_run_together_fare_as_they_would_alone(engine, columns):
    suites = [
        Suite(
            f"synthetic{number}",
            pd.DataFrame({"key": range(len(values)), "a": np.array(values)}),
            ["key"],
            [present("a"), between("a", 0, 2, f"claim {number}")],
        )
        for number, values in enumerate(columns)
    ]
    assert engine.run_all(suites) == [result for x in suites for result in engine.run(x)]


def test_a_suite_does_not_pass_on_the_column_of_another(engine):
    suites = [Suite(x, pd.DataFrame({x: [1.0]}), [], [between("a", 0, 2)]) for x in "ab"]
    assert [result.success for result in engine.run_all(suites)] == [True, False]
