"""Rebuilding from a release. tests/editions/test_installs.py runs the whole of it from a wheel."""

import base64
import hashlib
import json
import re
import shutil
import zlib

import numpy as np
import pandas as pd
import pytest

from building import build, message, succeeded
from edupop.editions import rebuild
from edupop.editions.plan import Plan
from edupop.editions.rebuild import difference, stored_config
from edupop.foundations.config import Layer
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import sha256
from edupop.foundations.folders import PROJECT
from edupop.pipeline.tables import read_table, write_table
from edupop.results.archive import unpacked
from edupop.results.published import Results
from edupop.results.release.deposit import REPORT, Choices
from edupop.results.release.pack import plan_deposit, redrawn
from releasing import call, contents, edit_json

# Three synthetic censuses, whose files have the same name. Kenya's may not be passed on, Uganda's
# is a public download under the GPL, and Rwanda's may be passed on with credit.
CENSUS = """Sex,Age,None,Some
Female,15-29,1000000,4000000
Female,30-34,173191,1150000
Female,35+,2000000,4000000
Male,15+,1500000,10500000
"""
SMALLER = "Sex,Age,None,Some\nFemale,15+,3000,9000\nMale,15+,1500,10500\n"
REGISTRY = f"""sources:
  uganda:
    publisher: A <b>synthetic</b> library
    citation: Table 2
    licence: GPL-3.0
    redistribution: share_alike
    folder: uganda
    address: http://127.0.0.1/synthetic
    files:
      census.csv: {{sha256: {hashlib.sha256(SMALLER.encode()).hexdigest()}, bytes: {len(SMALLER)}}}
"""
MAPPING = """files: {name}/census.csv
country: {name}
year: 2010
synthetic: true
columns: {{sex: Sex, age: Age}}
categories:
  None: no_education
  Some: [incomplete_primary, primary, lower_secondary, upper_secondary, post_secondary]
"""
TERMS = "terms: {publisher: A synthetic office, citation: Table 1, redistribution: With credit}"
FILES = {
    "raw/kenya/census.csv": CENSUS,
    "raw/uganda/census.csv": SMALLER,
    "raw/rwanda/census.csv": SMALLER,
    "config/sources.yaml": REGISTRY,
    "config/isced/kenya.yaml": MAPPING.format(name="kenya")
    + "terms: {redistribution: not_allowed}",
    "config/isced/rwanda.yaml": MAPPING.format(name="rwanda") + TERMS,
    "config/isced/uganda.yaml": MAPPING.format(name="uganda"),
    "config/isced/unused.yaml": MAPPING.format(name="chad"),
    "config/geography/groups.yaml": "groups: {Lakes: [KEN, UGA]}",
    "config/scenarios/parent.yaml": "fertility: [{areas: Lakes, scale: 0.9}]",
    "config/scenarios/child.yaml": "extends: Parent",
    "config/scenarios/unused.yaml": "extends: parent",
    "raw/rates.csv": "area,figure,year,value\nKenya,tfr,2012,7.3191",
    "mine.yaml": """countries: [KEN, UGA]
education_sources: [kenya, uganda, rwanda, edupop_estimates]
population_sources: kenya
own_figures: rates.csv
migration: {scale: 0.5}
""",
}
EDITION = "bundled-KEN-UGA"
INCLUDED = ("--include=Kenya", "--include=own")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """A user's work folder, with two countries built and released as study.zip."""
    folder = tmp_path_factory.mktemp("study")
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    succeeded(build(folder, "--config", folder / "mine.yaml", "--scenario=child"))
    succeeded(
        call("release", EDITION, "--workdir", folder, "--output", folder / "study.zip", *INCLUDED)
    )
    yield folder
    shutil.rmtree(folder)


@pytest.mark.parametrize(
    ("flags", "refused"),
    [((), ["kenya", "own"]), (INCLUDED[:1], ["own"]), (INCLUDED[1:], ["kenya"])],
)
def test_a_release_is_refused_until_each_private_source_is_included(
    study, tmp_path, flags, refused
):
    output = tmp_path / "refused.zip"
    said = message(call("release", EDITION, "--workdir", study, "--output", output, *flags))
    assert re.findall(r"--include (\w+)", said) == refused
    assert list(tmp_path.iterdir()) == []


def test_the_archive_has_the_included_sources_and_not_the_rows_of_a_public_one(study, tmp_path):
    files = contents(study / "study.zip")
    release, page = json.loads(files["release.json"]), files["README.md"].decode()
    assert release["included"] == ["kenya", "own"]
    assert release["left_out"]["harmonised/observations.parquet"] == ["uganda"]
    assert [x for x in files if x.startswith(("raw/", "harmonised/obs")) or "unused" in x] == [
        "raw/rates.csv"
    ]
    assert "own/figures.parquet" in files  # to which Uganda's census lends nothing
    assert "| rwanda | A synthetic office: Table 1 | Not stated | may be passed on with" in page
    assert "- raw/kenya/census.csv\n- raw/rwanda/census.csv\n\n" in page
    assert "follows uganda alone in 1 of the countries" in page
    assert "(with synthetic data)" in json.loads(files["zenodo.json"])["title"]
    rebuild.prepare(Results(unpacked(study / "study.zip")), tmp_path / "stranger", tmp_path)
    assert (tmp_path / "stranger/raw/rates.csv").read_text() == FILES["raw/rates.csv"]


def test_the_released_report_of_two_countries_says_what_it_leaves_out(study, browser):
    browser.open(unpacked(study / "study.zip") / "report/index.html", "view=trust&area=KEN")
    assert "leaves out the figures of some sources" in browser.text("header")
    given = browser.each("[aria-label^='Given for'] td")
    assert {"Total fertility", "Population at a census"} <= set(given)
    browser.go("view=map&area=Lakes")
    assert list(browser.csv("#map [aria-label^='Save as CSV']")["area"]) == ["KEN", "UGA"]


def planted_figures(path, browser):
    """Return which of Kenya's private figures a page holds, as a reader would unpack them."""
    text = path.read_text(encoding="utf-8")
    packs = re.findall('plain" class="json">([^<]*)', text)
    text += "".join(zlib.decompress(base64.b64decode(x)).decode() for x in packs)
    browser.open(path, "area=KEN&year=2010")
    people, rates = browser.csv("#save-population"), browser.csv("#save-indicators")
    women = people.query("sex == 'female' and age == 30 and education == 'no_education'")
    browser.go("area=Lakes&year=2010")
    found = {
        "count": (women["population"] - 173191).abs().min() <= 1,
        "rate": (rates.query("indicator == 'tfr'")["value"] - 7.3191).abs().min() < 1e-3,
        "sum with Uganda": 2010 in set(browser.csv("#save-population")["year"]),
        "readings": '"source":["kenya"' in text,
        "curve": '["KEN",{"at_least"' in text,
        "point among countries": '"iso3":["KEN"' in text,
        "warning": "have a TFR of" in text,
    }
    return {name: bool(x) for name, x in found.items()}


def test_the_explorer_holds_private_figures_only_on_request(study, browser, tmp_path):
    results = Results(study / "results" / EDITION)
    assert not any(planted_figures(results.folder / REPORT, browser).values())
    assert "leaves out private figures for Kenya," in browser.text("#private")
    assert "A <b>synthetic</b> library (GPL-3.0)" in browser.text("footer")
    browser.go("area=UGA&year=2010")
    assert browser.each("#pyramid")

    results.settings["show_private"] = True
    deposit = plan_deposit(results, study, Choices(include=["kenya", "own", "uganda"]))
    (tmp_path / "index.html").write_bytes(redrawn(deposit))
    assert all(planted_figures(tmp_path / "index.html", browser).values())
    assert browser.text("#private") == ""


def test_the_archives_config_plans_the_same_build(study, tmp_path):
    released = Results(unpacked(study / "study.zip"))
    edition = rebuild.prepare(released, tmp_path / "again", study)
    plan, manifest = Plan(tmp_path / "again", [Layer("", {"edition": edition})]), released.manifest
    assert plan.settings.model_dump(mode="json") == manifest["settings"]
    assert plan.scenarios == released.scenarios
    assert plan.education.mapping_files == manifest["config"]
    assert {x.name: x.sha256 for x in plan.files.values()} == {
        name: file["sha256"] for name, file in manifest["inputs"].items()
    }

    rebuild.prepare(released, tmp_path / "stranger", tmp_path)
    with pytest.raises(EdupopError, match=r"raw/[\w/]+.csv is missing"):
        Plan(tmp_path / "stranger", [Layer("", {"edition": edition})])


def test_config_that_changed_since_the_build_is_named(study, tmp_path):
    shutil.copytree(study / "config", tmp_path / "config")
    (tmp_path / "config/isced/uganda.yaml").write_text("year: 2011")
    (tmp_path / "config/scenarios/parent.yaml").write_text("description: Edited")
    config = stored_config(Results(study / "results" / EDITION), tmp_path)
    assert config.lacking == ["config/isced/uganda.yaml"]
    assert config.edited == ["config/scenarios/parent.yaml"]


def test_a_rebuild_never_writes_into_a_folder_in_use(study):
    assert "holds other files" in message(call("verify", study / "study.zip", "--rebuild", study))
    said = message(call("verify", study / "results" / EDITION, "--rebuild", study / "new"))
    assert "needs an archive" in said


@pytest.mark.parametrize(
    ("factor", "status", "said"),
    [
        (
            1 + 1e-9,
            0,
            r"agree: .* 1 more are within 1e-06.*\n.*not compared.*harmonised/attainment",
        ),
        (1.001, 1, r"do not agree: 1 of .*\n  rates/asfr: asfr differs .*\n.*numpy is 0.1, not"),
    ],
)
def test_the_verdict_on_a_rebuild_that_moved(study, tmp_path, monkeypatch, factor, status, said):
    def moved_build(target, changes):
        folder = shutil.copytree(study / "results" / EDITION, target / "results" / EDITION)
        hashes = {}
        for name, column in (("rates/asfr", "asfr"), ("harmonised/attainment", "share")):
            table = read_table(path := folder / f"{name}.parquet")
            write_table(path, table.assign(**{column: table[column] * factor}))
            hashes[f"{name}.parquet"] = {"sha256": sha256(path)}
        edit_json(folder / "manifest.json", lambda x: x["outputs"].update(hashes))
        edit_json(folder / "manifest.json", lambda x: x["versions"].update(numpy="0.1"))

    monkeypatch.setattr(rebuild, "build", moved_build)
    done = call("verify", study / "study.zip", "--rebuild", tmp_path / "again")
    assert done.returncode == status
    assert re.search(said, done.stdout + done.stderr)


def test_tables_differ_by_rows_keys_columns_or_empty_cells():
    table = pd.DataFrame({"value": [1.0, np.nan], "iso3": pd.Categorical(["KEN", None])})
    assert difference(table, table.assign(added=1)) == ""
    assert difference(table, table[:1]) == "1 rows, not 2"
    assert difference(table, table[::-1]) == "iso3 differs in 2 rows"
    assert "no column value" in difference(table, table[["iso3"]])
    assert "where it is 0, not nan" in difference(table, table.fillna({"value": 0}))


def test_the_manuals_mapping_keys_are_accepted(tmp_path):
    page = (PROJECT / "docs/audit.md").read_text(encoding="utf-8")
    (tmp_path / "mapping.yaml").write_text(
        MAPPING.format(name="kenya") + page.split("```yaml\n")[1].split("```")[0]
    )
    (tmp_path / "census.csv").write_text(CENSUS)
    succeeded(call("harmonise", tmp_path / "census.csv", "--mapping", tmp_path / "mapping.yaml"))
