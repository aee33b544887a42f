"""Scenarios run in memory on a finished build. All figures in users' scenarios are synthetic."""

import re

import numpy as np
import openpyxl
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.foundations.demography.attainment import from_at_least
from edupop.foundations.dimensions import ADULTS, LEARNING
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.gate import Engine
from edupop.pipeline.suites import Tables, structure_suites
from edupop.stages.project.education import EducationPaths
from edupop.stages.project.mortality import stored_life_tables
from edupop.stages.project.tables import suites
from scenario_runs import AT_30, BUILT_IN, e0, final, net, runner, tfr, world

KEN, DEU, JPN = (CATALOG.geography.iso3.index(x) for x in ("KEN", "DEU", "JPN"))


@pytest.fixture(scope="module")
def run(bundled):
    return runner(bundled)


@pytest.mark.parametrize("name", [x for x in BUILT_IN if x not in ("medium", "ssp2")])
def test_every_scenario_meets_the_gates_expectations(run, name):
    catalog, engine = Catalog(CATALOG.geography, 2010, (name,)), Engine()
    tables = run(name).tables(name, catalog)
    read = lambda x: tables[x] if x in tables else run.results.read(x)  # noqa: E731
    checks = [x for table in tables for x in structure_suites(table, catalog[table], tables[table])]
    checks += suites(Tables(read, catalog), f"project_{name}")
    assert [x.claim for check in checks for x in engine.run(check) if not x.success] == []


def test_the_default_build_has_four_scenarios(bundled, run):
    for name in ("medium", "cer", "cen", "fast_track"):
        stored = bundled.read(f"projections/{name}/population").groupby("year")["population"].sum()
        assert_allclose(stored, world(run(name)))


@pytest.mark.parametrize(
    ("lower", "higher"),
    [
        ("low_fertility", "high_fertility"),
        ("high_mortality", "low_mortality"),
        ("fast_track", "cer"),
    ],
)
def test_the_variants_bracket_medium(built, lower, higher):
    run = runner(built)
    assert (world(run(lower))[1:] < world(run.medium)[1:]).all()
    assert (world(run.medium)[1:] < world(run(higher))[1:]).all()


def test_migration_variants(run):
    assert_allclose(net(run("high_migration"))[:, 0], (1 + 0.5 / 3) * net(run.medium)[:, 0])
    moved = [
        np.abs(net(run(x)))[:, :-1].sum(axis=0)
        for x in ("low_migration", "medium", "high_migration")
    ]
    assert (np.diff(moved, axis=0) > 0).all()
    assert not net(run("zero_migration")).any()
    india = CATALOG.geography.iso3.index("IND")
    shift = (net(run("rise_of_the_east")) - net(run.medium))[:, 5]
    assert shift[DEU] < 0 < shift[india]


def test_the_reports_figures_for_fertility_and_mortality(run):
    ratio = [
        x.asfr[KEN] / y.asfr[KEN]
        for x, y in zip(run("high_fertility").periods, run.medium.periods, strict=True)
    ]
    assert_allclose(np.array(ratio)[[0, 3, 7, 17], 2, 0], [1.05, 1.2, 1.25, 1.25])
    gain, loss = (e0(run(x)) - e0(run.medium) for x in ("low_mortality", "high_mortality"))
    assert_allclose(gain[JPN, :, 0, 0], 0.5 * np.arange(1, 19), atol=1e-3)
    assert_allclose(gain[KEN, [1, 3, 7, 9], 1, 5], [5, 7, 11, 12], atol=1e-3)
    assert_allclose(loss[KEN, [1, 3], 1, 5], [-5, -6], atol=1e-3)


def test_constant_rates_and_constant_numbers(run):
    closed = "migration: {scale: 0}\neducation: {path: %s}"
    rates, numbers = run(closed % "cer"), run(closed % "cen")
    assert_allclose(final(rates)[KEN, 8], final(rates)[KEN, 0], atol=0.015)
    graduates = numbers.population[:, :, :, AT_30, -1]
    assert_allclose(graduates[KEN, 14], graduates[KEN, 4], rtol=0.03)  # but for falling mortality
    assert final(numbers)[KEN, 8, 0, -1] < final(rates)[KEN, 8, 0, -1]
    assert final(numbers)[JPN, 8, 0, -1] > final(rates)[JPN, 8, 0, -1]


def test_the_paths_of_the_2008_report(run):
    """Its own example: women's primary schooling takes 40 years to go from 50% to 90%."""
    women = final(run("migration: {scale: 0}\neducation: {path: cubic_trend}"))[:, :, 0, 0]
    niger = women[CATALOG.geography.iso3.index("NER")]
    assert np.diff(np.interp([0.5, 0.9], niger, CATALOG.years)) == pytest.approx(40, abs=1)
    reached = final(run("milestone_fast_track"))
    for year, level, share in ((2030, 0, 0.99), (2040, 2, 0.5), (2060, 2, 0.9), (2050, 4, 0.6)):
        assert reached[:, CATALOG.years.index(year), :, level].min() == pytest.approx(
            share, abs=0.01
        )


def test_set_values_are_met_where_they_are_set(run):
    mine = run(
        """
        fertility: {areas: Eastern Africa, except: Uganda, set: {2050: 1.5}}
        mortality: {areas: KEN, sex: female, education: primary, set: 80}
        migration: {areas: Germany, set: 2000000}
        education: {areas: kenya, education: post_secondary, set: {2060: 0.7}}
        """
    )
    start = tfr(run.medium)[KEN, 0]
    assert_allclose(tfr(mine)[KEN, [0, 4, 8, 17]], [start, (start + 1.5) / 2, 1.5, 1.5])
    assert_allclose(e0(mine)[KEN, :, 0, 2], 80, atol=1e-3)
    assert_allclose(net(mine)[DEU], 2e6, rtol=1e-5)
    assert_allclose(net(mine).sum(axis=0), 0, atol=1e-3)
    assert_allclose(final(mine)[KEN, 10:, :, -1], 0.7, atol=0.01)
    uganda = CATALOG.geography.iso3.index("UGA")
    assert_allclose(mine.periods[9].asfr[uganda], run.medium.periods[9].asfr[uganda])
    assert_allclose(e0(mine)[KEN, :, 1], e0(run.medium)[KEN, :, 1])


def test_a_national_life_expectancy_keeps_the_gaps(run):
    shift = (e0(run("mortality: {areas: KEN, set: 75}")) - e0(run.medium))[KEN]
    wanted = 75 - run.inputs.national_e0[KEN].mean(axis=-1)
    assert_allclose(shift, np.broadcast_to(wanted[:, None, None], shift.shape), atol=1e-3)
    assert_allclose(run("mortality: {scale: 2}").hazard_ratio, 2, rtol=1e-4)


@settings(max_examples=12)
@given(st.floats(0, 1000), st.floats(-1e9, 1e9), st.sampled_from(["World", "Oceania", "IND"]))
def test_no_migration_makes_a_negative_population(run, scale, number, area):
    steps = [{"areas": area, "flow": "emigration", "scale": scale}, {"areas": "QAT", "set": number}]
    mine = run(yaml.safe_dump({"migration": steps, "education": {"path": "cen"}}))
    assert np.isfinite(mine.population).all()
    assert mine.population.min() >= 0
    assert_allclose(net(mine).sum(axis=0), 0, atol=0.01)


def test_mortality_on_its_trend_falls_most_among_children(run):
    alike, trend = (run(f"mortality: {{add: 5, ages: {x}}}") for x in ("alike", "trend"))
    assert_allclose(e0(trend), e0(alike), atol=1e-3)
    ratio = (trend.life_tables.mx / alike.life_tables.mx)[KEN, 0, 0, 0]
    assert ratio[1] < 0.9
    assert ratio[17] > 1.1


@pytest.mark.parametrize("years", [20, 120])
def test_the_extreme_life_expectancies_are_met(run, years):
    mine = run(f"mortality: {{areas: [KEN, JPN], set: {years}}}")
    gaps = e0(run.medium) - run.inputs.national_e0.mean(axis=-1)[..., None, None]
    assert_allclose((e0(mine) - gaps)[[KEN, JPN]], years, atol=1e-3)
    assert np.isfinite(mine.population).all()
    assert (np.diff(mine.life_tables.lx) <= 0).all()


def test_a_change_to_one_level_leaves_the_life_tables_of_the_others(run):
    mine = run("mortality: {areas: KEN, education: primary, add: 5}").life_tables.lx
    assert_allclose(np.delete(mine, 2, axis=3), np.delete(run.medium.life_tables.lx, 2, axis=3))


@pytest.mark.parametrize("text", ["ssp4", "{start_year: 2040, mortality: {scale: 2}}"])
def test_life_tables_follow_from_the_table_of_mortality(run, text):
    mine = run(text)
    table = mine.tables("mine", CATALOG)["projections/mine/mortality"]
    if not table["trend_gain"].any():
        table = table.drop(columns="trend_gain")  # as an earlier release wrote it
    found = stored_life_tables(run.results.read, CATALOG, table)
    assert_allclose(found.survival_ratio, mine.life_tables.survival_ratio, atol=1e-6)


def test_net_rates_tie_immigrants_to_the_countrys_own_people(run):
    assert_allclose(run("migration_rates: net").population, run.medium.population, atol=1e-3)
    text = "fertility: {areas: DEU, scale: 0.5}\nmigration_rates: "

    def arrivals_at_20(projection):
        per_head = projection.outcomes[8].immigrants / projection.population[:, 8].sum(axis=-1)
        return per_head[DEU, 0, 4]

    usual = arrivals_at_20(run.medium)
    assert arrivals_at_20(run(text + "net")) == pytest.approx(usual, rel=0.02)
    assert arrivals_at_20(run(text + "bi_regional")) > 1.5 * usual


def test_a_weight_by_year_phases_a_path_in(run):
    def graduates(weight):
        mine = run(f"education: {{path: cer, education: post_secondary, weight: {weight}}}")
        return np.array([x.attainment[KEN, 0, -1, -1] for x in mine.periods])

    none, whole, phased = graduates(0), graduates(1), graduates("{2030: 1, 2050: 0.5}")
    part = ((phased - none) / (whole - none))[[1, 3, 5, 7, 17]]
    assert_allclose(part, [0.5, 1, 0.75, 0.5, 0.5])


def test_constant_ratios_follow_the_youngest_who_are_further_on():
    reached = np.array([[0.8, 0.4, 0, 0, 0], *[[0.5, 0.4, 0.2, 0.1, 0.05]] * 3])
    base = from_at_least(reached)[None, None]
    path = EducationPaths(None, base, None, (2010, 2015, 2020, 2025, 2030))["cohort_cer"][0, :, 0]
    assert_allclose(path[:, -1, 0], [0.5, 0.5, 0.8, 0.8])
    assert_allclose(path[-1, -1], 0.8 * np.array([1, 0.8, 0.4, 0.2, 0.1]))
    assert_allclose(path[-1, 0], reached[0])


def test_a_parent_that_two_parents_share_counts_once(run):
    assert_allclose(world(run("extends: [ssp3, high_mortality]")), world(run("ssp3")))


ROWS = [
    ["Area", "Year", "Education", "Value"],
    ["Kenya", 2030, "primary", 0.5],
    ["DEU", 2010, "", 1.5],
]
WRITTEN = """fertility:
  - {areas: KEN, education: primary, scale: {2030: 0.5}}
  - {areas: DEU, scale: 1.5}"""


@pytest.mark.parametrize("name", ["plain.csv", "european.csv", "book.xlsx"])
def test_a_path_from_a_file(run, tmp_path, name):
    path = tmp_path / "raw" / name
    path.parent.mkdir()
    lines = [",".join(map(str, row)) for row in ROWS]
    if name == "book.xlsx":
        book = openpyxl.Workbook()
        for row in (["Synthetic"], [], *ROWS):
            book.active.append(row)
        book.save(path)
    elif name == "plain.csv":
        path.write_text("\n".join(lines))
    else:
        text = "\r\n\r\n".join(lines).replace(",", ";").replace(".", ",").upper()
        path.write_text(f"Synthetic\r\n{text}", encoding="utf-16")
    mine = run(f"fertility: {{scale: {name}}}", tmp_path)
    assert_allclose(mine.population[..., ADULTS, :], run(WRITTEN).population[..., ADULTS, :])
    assert not np.allclose(
        mine.population[KEN, -1, :, LEARNING], run.medium.population[KEN, -1, :, LEARNING]
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("fertilty: {scale: 1}", "Did you mean 'fertility'?"),
        ("fertility: {areas: Kenia, scale: 1}", "'fertility.0': 'Kenia' is none of the countries"),
        ("fertility: {scale: -1}", "-1 is out of range"),
        ("fertility: {scale: 1, set: 2}", "exactly one of"),
        ("fertility: {scale: {1950: 1}}", "1950 is neither a year"),
        ("fertility: {scale: '0,9'}", "Write decimals with a point"),
        ("fertility: {scale: absent.csv}", "absent.csv is in neither"),
        ("education: {set: 0.5}", "'set' needs one level"),
        ("education: {set: 50, education: primary}", "values from 0 to 1"),
        ("education: {path: fasttrack}", "'fast_track'"),
        ("migration: {areas: Europe, set: 0}", "one country"),
        ("migration: {education: primary, scale: 1}", "unknown key"),
        ("education: {path: cer, weight: {2050: 2}}", "2 is out of range"),
        ("education: {path: cer, weight: w.csv}", "as a number, or by year"),
        ("mortality: {scale: 2, ages: trend}", "leave out 'ages'"),
        ("start_year: 2023", "multiple of 5"),
        ("extends: ssp6", "there is no scenario 'ssp6'"),
    ],
)
def test_a_mistake_is_named_before_anything_runs(run, text, expected):
    with pytest.raises(EdupopError, match=f"mine.yaml.*{re.escape(expected)}"):
        run.loader().resolve("mine", yaml.safe_load(text), "mine.yaml")


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Kenia,2030,,1", "line 2, column 'area': 'Kenia'"),
        ("KEN,2030,,9", "line 2, column 'value': fertility 'scale' lies from 0 to 5, not at 9"),
        ("KEN,2030,male,1", "line 2, column 'sex': fertility 'scale' does not differ by sex"),
        ("KEN,2030,,1\nKenya,2030,,2", "line 3.*also in .*line 2"),
    ],
)
def test_a_mistake_in_a_file_names_its_line(run, tmp_path, rows, expected):
    (tmp_path / "path.csv").write_text(f"area,year,sex,value\n{rows}")
    with pytest.raises(EdupopError, match=f"path.csv, {expected}"):
        run("fertility: {scale: path.csv}", tmp_path)


def test_a_misspelt_column_does_not_widen_a_change(run, tmp_path):
    (tmp_path / "path.csv").write_text("area,year,educaton,value\nKEN,2030,primary,1")
    with pytest.raises(EdupopError, match=r"'educaton' is unknown\. Did you mean 'education'"):
        run("fertility: {scale: path.csv}", tmp_path)


def test_the_examples_in_the_docs_run(run, tmp_path):
    page = (PROJECT / "docs/scenarios.md").read_text(encoding="utf-8")
    (tmp_path / "tfr.csv").write_text(re.search(r"```csv\n(.*?)```", page, re.S)[1])
    examples = re.findall(r"```yaml\nformat_version: 1\n(.*?)```", page, re.S)
    assert len(examples) == 3
    assert all(world(run(text, tmp_path))[-1] != world(run.medium)[-1] for text in examples)
