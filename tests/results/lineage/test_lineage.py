import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from building import CATALOG
from edupop.foundations.dimensions import AGES, EDUCATION, SEXES
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import sha256
from edupop.foundations.folders import PROJECT
from edupop.interface.cli import main
from edupop.interface.commands.lineage import as_text
from edupop.results.lineage.cohort import Cohort, cohort_path
from edupop.results.lineage.explanation import explain
from edupop.results.published import Results


@pytest.fixture(scope="module")
def results(bundled):
    return Results(bundled.results)


@settings(max_examples=8)
@given(
    st.sampled_from(["KEN", "QAT", "AFG"]),
    st.sampled_from(CATALOG.years[1:]),
    st.sampled_from(SEXES),
    st.sampled_from(AGES),
    st.sampled_from(EDUCATION),
    st.sampled_from(["medium", "cen"]),
)
def test_the_accounts_lead_to_the_cell(bundled, results, iso3, year, sex, age, level, scenario):
    level = level if age >= 15 else "under_15"
    rows = cohort_path(results, Cohort(iso3, year, sex, age, level, scenario))
    total = rows[0]["start"] + sum(
        x["births"] - x["deaths"] + x["immigrants"] - x["emigrants"] + x["education_transitions"]
        for x in rows
    )
    cell = "iso3 == @iso3 and year == @year and sex == @sex and age == @age and education == @level"
    (stored,) = bundled.read(f"projections/{scenario}/population").query(cell)["population"]
    assert total == pytest.approx(stored, abs=1e-6)
    assert all(x["deaths"] >= 0 for x in rows)
    # Transitions are the balance, so a wrong death or migrant would show where nobody moves.
    settled = [x for x in rows if x["age"] is None or not 10 <= x["age"] < 30]
    assert [x["education_transitions"] for x in settled] == pytest.approx(
        [0] * len(settled), abs=1e-6
    )


@pytest.mark.parametrize("age", [40, 100])
def test_nobody_is_gained_or_lost_between_levels(results, age):
    rows = cohort_path(results, Cohort("DEU", 2100, "male", age, None, "fast_track"))
    assert [x["education_transitions"] for x in rows] == pytest.approx([0] * len(rows), abs=1e-6)
    assert [x["start"] for x in rows[1:]] == [x["end"] for x in rows[:-1]]


def test_the_command_names_files_repairs_and_donors(bundled, capsys):
    assert main(["lineage", str(bundled.results), "--country", "kenya", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    files = {file["file"]: file["sha256"] for file in found["inputs"]}
    assert files == {name: sha256(PROJECT / name) for name in files}
    assert {"raw/kc2013/table7_attainment_30_34.csv", "raw/bundled/wpp2024_population.csv"} < {
        *files
    }
    assert found["repairs"][0]["notes"] == ["leading '-' cell dropped"]
    assert "ages 15+: estimated by edupop" in as_text(found)


def test_an_imputed_country_says_so(results):
    assert "imputed from the countries of Eastern Africa" in as_text(explain(results, "MYT"))


@pytest.mark.mirror
def test_a_census_cell_leads_to_its_row(wic2013):
    found = explain(Results(wic2013.results), "IND", 2050, "female", 70, "no_education")
    source = found["source"]
    assert (source["name"], source["year"]) == ("india2011", 2011)
    assert {x["ages"] for x in source["figures"]} == {"30-34"}
    assert "Illiterate" in {x["label"] for x in source["figures"]}
    files = {file["file"] for file in found["inputs"]}
    assert {"raw/education/india2011/DDW-0000C-08.xlsx", "raw/wpp/2010/mxF.txt"} < files
    assert not any("canada" in name for name in files)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["Kenia"], "Did you mean"),
        (["KEN", 2050], "a year, a sex and an age"),
        (["KEN", 2051, "male", 30], "no year 2051"),
        (["KEN", 2050, "male", 31], "no age group 31"),
        (["KEN", 2050, "male", 5, "primary"], "under_15"),
        (["KEN", 2050, "male", 30, None, "ssp1"], "no scenario 'ssp1'"),
    ],
)
def test_a_mistake_is_named(results, arguments, expected):
    with pytest.raises(EdupopError, match=expected):
        explain(results, *arguments)
