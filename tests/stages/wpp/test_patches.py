import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from edupop.foundations.demography.life_table import life_table
from edupop.foundations.errors import EdupopError
from edupop.stages.assumptions.migration import un_migration_tables
from synthetic_wpp import read_edition, synthetic

KENYA = 1


@pytest.fixture
def patched(tmp_path, folder):
    def read(*texts):
        (folder / "patches").mkdir(exist_ok=True)
        for index, text in enumerate(texts):
            (folder / "patches" / f"{index}.csv").write_text(text)
        return read_edition(tmp_path)

    return read


def test_a_patch_changes_and_flags_only_its_cells(patched):
    before, catalog = patched()
    after, _ = patched("ISO3;Year;Sex;Age;Population;Note\nken;2025;Female;20-24;1500000,5;census")
    changed = {}
    for (name, old), new in zip(
        before.tables(catalog).items(), after.tables(catalog).values(), strict=True
    ):
        (column,) = catalog[name].values
        assert_array_equal(old[column] != new[column], new["method"] == "patched")
        if rows := new.query("method == 'patched'").to_numpy().tolist():
            changed[name] = rows
    row = ["KEN", 2025, "female", 20, 1_500_000.5, "patched"]
    assert changed == {f"wpp/{x}population": [row] for x in ("", "past_", "medium_")}


def test_rates_and_their_summaries_follow_each_other(patched):
    revision, _ = patched(
        "iso3,period_start,tfr\nKEN,2030,2.5",
        "iso3,period_start,age,asfr\nKEN,2020,20,0.15",
        "iso3,period_start,sex,e0\nKEN,2030-2035,male,70",
        "iso3,period_start,sex,age,mx\nKEN,2035,female,1-4,0.02",
    )
    asfr, tfr = revision.fertility.values[KENYA], revision.past_fertility
    assert 5 * asfr[2].sum() == pytest.approx(2.5)
    assert tfr.values[KENYA, -1] == pytest.approx(0.75 * synthetic().tfr[1, 4] + 5 * 0.15)
    e0 = revision.life_expectancy
    assert e0.values[KENYA, 2, 1] == 70
    assert_allclose(life_table(revision.death_rates.values[KENYA]).e0, e0.values[KENYA], atol=1e-5)
    assert np.argwhere(e0.method == "patched").tolist() == [[KENYA, 2, 1], [KENYA, 3, 0]]


def test_death_rates_that_are_patched_with_their_life_expectancy_keep_their_pattern(patched):
    rates = "iso3,period_start,sex,age,mx\nKEN,2035,female,1-4,0.02"
    alone = patched(rates)[0].death_rates.values[KENYA, 3, 0]
    wanted = round(life_table(alone).e0 + 1, 4)
    revision, _ = patched(rates, f"iso3,period_start,sex,e0\nKEN,2035,female,{wanted}")
    both = revision.death_rates.values[KENYA, 3, 0]
    assert life_table(both).e0 == pytest.approx(wanted)
    assert_allclose(both / alone, both[0] / alone[0])


def test_a_past_life_expectancy_is_met(patched):
    year, wanted = 2010, round(life_table(synthetic().mx[1, 2, 0]).e0 - 2, 4)
    past = patched(f"iso3,period_start,sex,e0\nKEN,{year},female,{wanted}")[0].past_death_rates
    assert life_table(past.values[KENYA, past.times.index(year), 0]).e0 == pytest.approx(wanted)


def test_a_patch_as_a_program_writes_it(patched):
    text = "iso3,year,sex,age,population,remarks\nKenya,2025.0,F,2.0E+01,1.5E+06,census"
    assert patched(text)[0].population.values[KENYA, -1, 0, 4] == 1_500_000


def test_a_patch_to_migration_reaches_the_rates(patched):
    revision, catalog = patched("iso3,period_start,sex,age,net_migration\nKEN,2030,male,50,-500000")
    tables = un_migration_tables(revision.tables(catalog).__getitem__, 1, catalog)
    rows = tables["assumptions/migration"].query("method == 'patched'")
    assert rows.iloc[:, :4].to_numpy().tolist() == [["KEN", 2030, "male", 45]]
    assert rows["emigration_rate"].item() > 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("iso3,period_start,tfr\nKNE,2030,2", "line 2, column 'iso3': 'KNE' is no known country"),
        ("iso3,period_start,tfr\nKEN,2031,2", "2031 is not a multiple of 5"),
        ("iso3,period_start,tfr\nKEN,1960,2", "no figure that early"),
        ("iso3,period_start,tfr\nKEN,2030,25", "tfr lies from 0.1 to 12, not at 25"),
        ("iso3,period_start,tfr\nKEN,2030,9", "KEN: the TFR goes from"),
        ("iso3,period_start,tfr\nKEN,2030,2\nKEN,2030,2.1", r"also in .*0\.csv, line 2"),
        ("iso3,period_start,age,tfr\nKEN,2030,20,2", "tfr does not differ by age"),
        ("iso3,year,sex,age,population\nKEN,2025,male,95,2.500", "'2.500' is ambiguous"),
        ("iso3,year,sex,age,population\nKEN,2050,male,20,391", "391 is given .* not thousands"),
        ("iso3,year,population\nKEN,2025,5", "Not found: sex, age"),
        ("iso3,year,value\nKEN,2025,5", "exactly one of the columns population, mx"),
    ],
)
def test_a_faulty_patch_is_named(patched, text, cause):
    with pytest.raises(EdupopError, match=cause):
        patched(text)
