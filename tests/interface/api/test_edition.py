"""`edupop.load` and `edupop get`, on the finished build."""

import io
import json
import re
import shutil
import sys

import matplotlib.pyplot as plt
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import edupop
from building import execute, succeeded
from edupop.foundations.folders import PROJECT
from edupop.interface.cli import main


@pytest.fixture(scope="module")
def edition(bundled):
    return edupop.load("bundled", bundled.workdir)


@pytest.fixture
def get(bundled, capsys):
    def run(*arguments):
        assert main(["get", "bundled", *arguments, "--workdir", str(bundled.workdir)]) == 0
        return capsys.readouterr().out

    return run


def test_heavy_libraries_wait_until_they_are_needed(bundled):
    code = (
        "import sys, edupop; assert 'pandas' not in sys.modules; edupop.load().population('KEN');"
        "assert not {'matplotlib', 'scipy', 'snakemake', 'great_expectations'} & set(sys.modules)"
    )
    succeeded(execute([sys.executable, "-c", code], cwd=bundled.workdir))


def test_a_country_by_name_or_code(bundled, edition):
    stored = bundled.read("projections/cer/population").query("iso3 == 'CIV' and year == 2050")
    for name in ("cote d'ivoire", "civ", 384):
        found = edition.population(name, year=2050, scenario="CER")
        assert list(found["population"]) == list(stored["population"])
    assert list(found) == ["scenario", *stored, "status"]


def test_a_region_is_the_sum_of_its_countries(edition):
    filters = {"year": range(2050, 2060, 5), "sex": "Female", "scenario": ["medium", "cer"]}
    summed = edition.population("eastern africa", by="year", **filters)
    assert_allclose(
        summed["population"], edition.indicators("population", "Eastern Africa", **filters)["value"]
    )
    assert list(summed["scenario"]) == ["medium", "medium", "cer", "cer"]


def test_rates_and_lineage(edition):
    asfr = edition.rates("asfr", "Kenya", period_start=2050, education="Post-secondary")
    tfr = edition.indicators("tfr_post_secondary", "Kenya", year=2050)
    assert 5 * asfr["asfr"].sum() == pytest.approx(tfr["value"].item())
    assert "raw/kc2013/table3_tfr.csv" in set(edition.lineage("Kenya")["file"])


@pytest.mark.parametrize(
    ("ask", "expected"),
    [
        (lambda x: x.population("Kenia"), "Did you mean 'kenya'"),
        (lambda x: x.population("KEN", year=2101), "There is no year '2101'"),
        (lambda x: x.population("KEN", education="primery"), "Did you mean 'primary'"),
        (lambda x: x.population("KEN", by="yeer"), "Did you mean 'year'"),
        (lambda x: x.indicators("median age at"), "Did you mean 'median_age'"),
        (lambda x: x.indicators("tfr", scenario="fast"), "no scenario 'fast'"),
        (lambda x: x.indicators("tfr", "high_hiv"), "indicators.groups"),
        (lambda x: x.indicators("support_ratio"), "indicators.age_profiles"),
        (lambda x: x.rates("asfr", sex="male"), "not by sex"),
        (lambda x: x.rates("Kenya"), "Choose from: asfr, components, life_tables"),
        (lambda x: x.run("mine", fertilty={"scale": 1}), "Did you mean 'fertility'"),
        (lambda x: x.run("cer", fertility={"scale": 1}), "already"),
        (lambda x: x.run({"fertility": {"scale": 1}}), "name first"),
        (lambda x: edupop.load("bundeld", x.workdir), "Did you mean 'bundled'"),
    ],
)
def test_a_mistake_gets_advice(edition, ask, expected):
    with pytest.raises(edupop.EdupopError, match=expected):
        ask(edition)


def test_a_scenario_in_memory_is_the_one_that_a_build_gives(edition):
    again = edition.run("again", education={"path": "cer"})
    assert_allclose(again.indicators()["value"], edition.indicators(scenario="cer")["value"])
    assert "again" not in edition.scenarios
    for areas in ("KEN", ["Western Africa", "India"], "R10", "World"):  # each measured by itself
        found, built = (again.indicators(None, areas, scenario=x) for x in ("again", "cer"))
        pd.testing.assert_frame_equal(found.assign(scenario="cer"), built, check_categorical=False)


def test_a_second_run_reads_no_table_again(bundled, monkeypatch):
    edition = edupop.load(bundled.results)
    before = edition.run("low", fertility={"scale": 0.8}).indicators("tfr", "KEN")
    monkeypatch.setattr("edupop.results.published.read_table", None)
    after = edition.run("high", fertility={"scale": 1.2}).indicators("tfr", "KEN")
    assert_allclose(after["value"] / before["value"], 1.5, rtol=0.01)


def test_a_changed_scenario_has_its_own_life_tables(edition):
    longer = edition.run("longer", mortality={"areas": "Kenya", "add": 2})
    tables = longer.rates("life_tables", ["KEN", "UGA"], age=0, scenario=["medium", "longer"])
    before, after = (x["ex"].to_numpy() for _, x in tables.groupby("scenario", sort=False))
    in_kenya = tables.query("scenario == 'medium'")["iso3"] == "KEN"
    assert_allclose(after - before, 2 * in_kenya, atol=1e-3)


def test_the_pyramid_shows_everyone(edition):
    axes = edition.pyramid("Kenya", 2050)
    women = sum(bar.get_width() for bar in axes.patches if bar.get_width() > 0)
    expected = edition.indicators("population", "KEN", year=2050, sex="female")["value"].item()
    assert 1e6 * women == pytest.approx(expected)
    plt.close(axes.figure)


def test_results_of_release_0_1_give_what_they_hold(bundled, edition, tmp_path, capsys):
    manifest = json.loads((bundled.results / "manifest.json").read_bytes())
    later = r"indicators|schooling|projections/(?!medium/(population|components))|.*education_pace"
    outputs = {name: x for name, x in manifest["outputs"].items() if not re.match(later, name)}
    for name in outputs:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(bundled.results / name, tmp_path / name)
    del manifest["settings"]["indicators"]
    kept = {key: manifest[key] for key in ("format_version", "edition", "settings", "inputs")}
    (tmp_path / "manifest.json").write_text(json.dumps(kept | {"outputs": outputs}))
    old = edupop.load(tmp_path)
    assert old.scenarios == ["medium"]
    pd.testing.assert_frame_equal(old.population("Kenya"), edition.population("Kenya"))
    assert main(["get", str(tmp_path), "population", "--country=KEN", "--year=2050"]) == 0
    total = edition.indicators("population", "KEN", year=2050)["value"].item()
    assert f"{total:,.0f}" in capsys.readouterr().out
    for ask in (old.indicators, old.rates, lambda: old.run("ssp3")):
        with pytest.raises(edupop.EdupopError, match=r"built by edupop 0\.1\. Run `edupop build`"):
            ask()


def test_get_prints_a_table_or_csv(edition, get):
    expected = edition.indicators("e0", ["KEN", "World"], year=[2030, 2050], sex="male")
    arguments = ("E0", "--country", "Kenya", "world", "--year", "2030,2050", "--sex", "male")
    found = pd.read_csv(io.StringIO(get(*arguments, "--csv")))
    assert list(found) == list(expected)
    assert_allclose(found["value"], expected["value"])
    table = get(*arguments)
    assert "Life expectancy at birth (years)" in table
    assert all(f"{value:.2f}" in table for value in expected["value"])
    assert "mean_years_schooling_25plus" in get()


def test_get_by_age_and_education(edition, get):
    cell = edition.population("KEN", year=2050, age=30, education="primary")["population"].sum()
    shared = ("--country", "KEN", "--year", "2050", "--education", "primary")
    assert f"{cell:,.0f}" in get("population", *shared, "--age", "30")
    assert ",tfr_primary," in get("tfr", *shared, "--csv")


def test_get_suggests_a_name(bundled, capsys):
    assert main(["get", str(bundled.results), "tfr", "--country", "Nijer"]) == 1
    assert "Did you mean 'niger'" in capsys.readouterr().err


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples_run(bundled, tmp_path, monkeypatch, capsys, page):
    (tmp_path / "results").symlink_to(bundled.workdir / "results")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (PROJECT / page).read_text(), re.DOTALL)
    exec("\n".join(blocks), {})
    plt.close("all")
    assert "2050" in capsys.readouterr().out


def test_a_second_run_of_one_name_leaves_no_table_of_the_first(edition):
    def survivors(edition):
        return edition.rates("life_tables", "KEN", period_start=2050, age=60)["lx"]

    first = edition.run("mine", mortality={"add": -5})
    before = survivors(first)
    assert (survivors(first.run("mine", mortality={"add": 5})) > before).all()
