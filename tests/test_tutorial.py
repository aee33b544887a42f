"""docs/adding-a-country.md, run as it stands."""

import io
import re
import shlex
from subprocess import CompletedProcess

import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import edupop
from building import Built, message, succeeded
from edupop.editions.load import load_edition
from edupop.foundations.config import Layer
from edupop.foundations.folders import PROJECT
from edupop.interface.cli import main
from edupop.results.compare.decomposition import decompose
from edupop.results.published import Results
from edupop.stages.own.figures import read_figures

PAGE = (PROJECT / "docs/adding-a-country.md").read_text(encoding="utf-8")
TABLE, MAPPING = "raw/education/kenya2009.csv", "config/isced/kenya2009.yaml"
WOMEN = "iso3 == 'KEN' and sex == 'female' and age == 30"


def save_files(folder):
    for name, text in re.findall(r"`([\w/.]+)`:\n\n```\w+\n(.*?)```", PAGE, re.S):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


@pytest.fixture
def command(monkeypatch, capfd):
    """Run a line in this process, which saves importing the package for each."""

    def run(folder, line):
        monkeypatch.chdir(folder)
        capfd.readouterr()
        return CompletedProcess(line, main(shlex.split(line)[1:]), *capfd.readouterr())

    return run


def test_the_page(bundled_copy, bundled, command):
    """It runs beside a full build, from which its first step can copy the world's stages."""
    workdir = bundled_copy
    init, *commands = "".join(re.findall(r"```sh\n(.*?)```", PAGE, re.S)).splitlines()

    def run(line):
        return succeeded(command(workdir, line))

    run(init)
    check_kenya_alone(workdir, bundled)
    written = load_edition(workdir, [Layer("test", {"edition": "kenya"})])[1]
    assert (written.countries, written.own_figures) == (("KEN",), ("kenya.xlsx",))
    book = workdir / "raw/kenya.xlsx"
    assert (
        read_figures(
            {"kenya.xlsx": book}, edupop.load(bundled.results).results.areas.countries, 2010
        )
        == []
    )

    save_files(workdir)
    edit_workbook(book)
    printed, built, traced, pupils, compared, _ = map(run, commands)
    results = Built(workdir, "kenya")
    check_education(printed, built, traced, results)
    check_own_figures(traced, results, bundled)
    check_school_ages(pupils, edupop.load(results.results))
    check_comparison(compared, results, bundled)
    check_briefing(workdir / "results/briefings/kenya-KEN.xlsx", edupop.load(results.results))
    check_release(
        run("edupop release kenya --output kenya.zip --include kenya2009 --include own"), results
    )

    (workdir / TABLE).write_text((workdir / TABLE).read_text().replace("175", "176"))
    said = message(command(workdir, "edupop verify kenya"))
    assert f"changed input: {TABLE}" in said


def edit_workbook(path):
    book = openpyxl.load_workbook(path)
    for sheet, year, value in re.findall(r"\| (\w+) \| (\d{4}) \| (\S+) \|", PAGE):
        (row,) = (row for row in book[sheet].iter_rows() if row[2].value == int(year))
        row[-2].value = float(value)
    book.save(path)


def check_kenya_alone(workdir, bundled):
    alone, full = (edupop.load(x) for x in (workdir / "results/bundled-KEN", bundled.results))
    assert alone.population().equals(full.population("KEN"))
    assert set(alone.indicators()["area"]) == {"KEN"}
    assert (
        "copied from bundled" in (workdir / "results/logs/bundled-KEN/build_base.log").read_text()
    )
    with pytest.raises(edupop.EdupopError, match="holds KEN alone"):
        alone.population("Uganda")
    # An SSP names groups that the build does not hold.
    found, expected = (
        x.run("ssp3").indicators("population", "KEN")["value"] for x in (alone, full)
    )
    assert_allclose(found, expected, 1e-12)
    moved = alone.run("open", migration={"areas": "KEN", "set": 250_000}).indicators(
        "net_migration"
    )
    assert_allclose(moved["value"], 250_000)


def check_education(printed, built, traced, results):
    shares = pd.read_csv(io.StringIO(printed.stdout)).query(WOMEN).set_index("education")["share"]
    assert shares["no_education"] == pytest.approx(175 / 1250)
    assert shares["primary"] + shares["lower_secondary"] == pytest.approx(400 / 1250)
    assert "synthetic" in printed.stderr
    assert "These sources are synthetic, not real data: kenya2009" in built.stdout
    base = results.read("base/population")
    assert set(base.query("source == 'kenya2009'")["iso3"]) == {"KEN"}
    women = base.query(WOMEN).set_index("education")["population"]
    assert list(women / women.sum()) == pytest.approx(list(shares))
    assert re.search(r"kenya2009.csv +8 +female +30-34 +Never attended", traced.stdout)
    assert "comes earlier in education_sources" in traced.stdout

    young = results.read("projections/school_plan/population").query("year == 2030 and age == 15")
    without = young["education"].isin(["no_education", "incomplete_primary"])
    assert young["population"][without].sum() / young["population"].sum() == pytest.approx(0.05)


def check_own_figures(traced, results, bundled):
    own, usual = (edupop.load(x.results) for x in (results, bundled))
    tfr, usual_tfr = (x.indicators("tfr", "KEN")["value"] for x in (own, usual))
    assert_allclose(tfr, [4.1, 3.7, 3.4, *usual_tfr[3:]], 1e-6)
    assert own.indicators("net_migration", year=2010)["value"].item() == pytest.approx(-50_000)
    # The census has 38.2 million, and a year later there are 2 to 3.5% more.
    assert 1.02 < own.population(year=2010)["population"].sum() / 38.2e6 < 1.035
    for name in ("wpp/population", "wpp/fertility"):
        assert results.read(name).equals(bundled.read(name))
    for line in (
        r"Population by age and sex +2010 +your census of 2009 in kenya2009.csv, moved",
        r"TFR +2015-2020 +yours, in raw/kenya.xlsx, sheet 'Fertility', row 3",
        r"TFR +2025-2100 +Table 3",
        r"Life expectancy, male +2010-2100 +Table 5",
    ):
        assert re.search(line, traced.stdout)


def check_school_ages(pupils, edition):
    rows = pd.read_csv(io.StringIO(pupils.stdout)).set_index(["scenario", "year"])["value"]
    assert list(rows["medium"].index) == list(range(2010, 2101))
    assert rows["school_plan", 2053] < rows["medium", 2053]
    both = {"year": 2053, "scenario": edition.scenarios}
    found = edition.enrolment(level="primary", **both).groupby("scenario")["school_age_population"]
    expected = edition.population(age=range(6, 12), single_ages=True, by="year", **both)
    assert_allclose(found.sum()[edition.scenarios], expected["population"])
    rows = edition.enrolment(level="upper_secondary", year=2040, scenario=edition.scenarios)
    rows = rows.set_index(["sex", "scenario"])
    ratio = rows["students"] / rows["school_age_population"]
    assert ratio["female", "school_plan"] > ratio["female", "medium"]
    assert ratio["male", "school_plan"] == pytest.approx(ratio["male", "medium"], abs=1e-3)


def check_comparison(compared, results, bundled):
    assert compared.stdout.startswith("Kenya, thousands")
    base = results.read("base/population").query("iso3 == 'KEN'")["population"].sum()
    assert re.search(rf"later +{base / 1e3:,.1f}", compared.stdout)
    with pytest.raises(edupop.EdupopError, match=r"holds KEN alone.*`--country KEN`"):
        decompose(Results(bundled.results), Results(results.results))


def check_release(released, results):
    assert "Wrote kenya.zip" in released.stdout
    stored, built = (edupop.load(x) for x in (results.workdir / "kenya.zip", results.results))
    assert stored.population().equals(built.population())


def check_briefing(path, edition):
    assert path.stat().st_size < 1e6
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == [
        "Summary",
        "Scenarios",
        "Education",
        "School ages",
        "Assumptions",
        "Sources",
    ]
    assert all(book[name]._charts for name in book.sheetnames[:4])
    rows = {row[0]: row[1:] for row in book["Summary"].values}
    years = [2010, 2030, 2040, 2050, 2070, 2100]
    assert_allclose(rows["Population"], edition.indicators("population", year=years)["value"])
    text = {name: str(list(book[name].values)) for name in book.sheetnames}
    assert "synthetic, not real data" in text["Summary"]
    assert "'Year', 'medium', 'school_plan'" in text["Scenarios"]
    assert "Life expectancy at birth by education, female" in text["Education"]
    assert "Students in primary education" in text["School ages"]
    assert "education (primary, at 15-19): target 0.95 in 2030" in text["Assumptions"]
    assert "modelled from attainment, not observed" in text["School ages"]
    assert "raw/kenya.xlsx" in text["Sources"]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("country: Kenya", "country: Comoros", r"kenya2009.csv, rows \d.* times the UN's"),
        ("country: Kenya", "country: Kenia", "'Kenia' is no known country"),
        ("year: 2009", "year: 2009\ndonor: nobody", "there is no source 'nobody'"),
        ("year: 2009", "year: 2009\nlayout: tabel", "Did you mean 'table'"),
    ],
)
def test_a_faulty_mapping_stops_the_command(tmp_path, command, old, new, expected):
    folder = save_files(tmp_path)
    (folder / MAPPING).write_text((folder / MAPPING).read_text().replace(old, new))
    assert re.search(
        expected, message(command(folder, f"edupop harmonise {TABLE} --mapping {MAPPING}"))
    )
