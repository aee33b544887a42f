"""A revision that is only a folder, with synthetic figures."""

import shutil

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from edupop.editions.load import load_edition
from edupop.foundations.config import Layer
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.errors import EdupopError
from edupop.stages.wpp.five_year import with_open_age_100
from synthetic_wpp import edit, read_edition, synthetic, write_r_data, write_r_package

KENYA, SUDAN = 1, 2


def configure(workdir, name, text):
    path = workdir / "config" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def change_rows(folder, change):
    for path in folder.iterdir():
        change(pd.read_csv(path, sep="\t")).to_csv(path, sep="\t", index=False)


@pytest.mark.parametrize("write", [write_r_package, write_r_data])
def test_layout_base_year_and_areas_are_detected(tmp_path, write):
    write(tmp_path / "raw/wpp/2026/data")
    revision, catalog = read_edition(tmp_path)
    made = synthetic()
    assert catalog.base_year == 2025
    assert list(revision.past_population.times) == list(range(2000, 2026, 5))
    assert list(revision.past_fertility.times) == list(range(2000, 2021, 5))
    people = revision.medium_population
    assert_allclose(people.values[KENYA], 1000 * made.thousands[1, 5:])
    assert_allclose(people.values[SUDAN], 1000 * made.thousands[2:, 5:].sum(axis=0))
    assert [set(x.ravel()) for x in people.method] == [{"published"}, {"published"}, {"merged"}]
    assert_allclose(revision.death_rates.values[KENYA], made.mx[1, 4:])
    assert_allclose(5 * revision.fertility.values[KENYA].sum(axis=-1), made.tfr[1, 4:])
    births = (made.tfr[2:, 5] * made.thousands[2:, 5, 0, 4]).sum() * 0.25 / 5
    assert revision.fertility.values[SUDAN, 1, 1] == pytest.approx(
        births / made.thousands[2:, 5, 0, 4].sum()
    )


@pytest.mark.parametrize("by_age", [True, False])
def test_the_migrants_ages_are_read_or_recovered(tmp_path, by_age):
    write_r_package(tmp_path / "raw/wpp/2026", by_age=by_age)
    found = read_edition(tmp_path)[0].net_migration
    assert_allclose(found.values[KENYA], 1000 * synthetic().migrants[1, 5:], atol=0.1)
    assert set(found.method[KENYA].ravel()) == {"published" if by_age else "derived"}


def test_derived_migrants_add_up_to_the_published_total(tmp_path, folder):
    edit(folder / "migration.txt", 404, "2030-2035", lambda _: 777.0)
    assert read_edition(tmp_path)[0].net_migration.values[KENYA, 1].sum() == pytest.approx(777_000)


def test_an_editions_file_adds_to_what_is_detected(tmp_path, folder):
    configure(tmp_path, "editions/wpp2026.yaml", "migration: {scale: 0.5}")
    _, settings = load_edition(tmp_path, [Layer("the test", {"edition": "wpp2026"})])
    assert (settings.wpp.source, settings.base_year) == ("wpp2026", 2025)
    assert (settings.models.migration, settings.migration.scale) == ("un", 0.5)


def test_rates_beyond_100_close_the_life_table():
    mx = np.full((2, 24), np.nan)
    mx[:, :22], mx[1, 22:] = 0.4, [0.4, 0.8]
    closed, changed = with_open_age_100(mx)
    years = (1 - np.exp(-4)) / 0.4 + np.exp(-4) / 0.8
    assert_allclose(closed[:, -1], [0.4, 1 / years])
    assert np.argwhere(changed).tolist() == [[1, 21]]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda t: t.replace({"country_code": {728: 555}}), "555 is not mapped.*new country"),
        (lambda t: t.query("country_code != 404"), r"Kenya \(KEN, area 404\) has vanished"),
        (lambda t: t.query("country_code != 728"), r"728 \(part of SDN\) has vanished"),
    ],
)
def test_a_new_or_vanished_country_stops_the_build(tmp_path, folder, change, cause):
    change_rows(folder, change)
    with pytest.raises(EdupopError, match=cause):
        read_edition(tmp_path)


def test_a_split_passes_once_it_is_mapped(tmp_path, folder):
    change_rows(folder, lambda t: t.replace({"country_code": {728: 555}}))
    entry = "{part_of: {555: SDN}, left_out: {728: South Sudan}}"
    configure(tmp_path, "geography/areas.yaml", f"sources: {{wpp2026: {entry}}}")
    people = read_edition(tmp_path)[0].population.values[SUDAN, -1]
    assert_allclose(people, 1000 * synthetic().thousands[2:, 5].sum(axis=0))


@pytest.mark.parametrize(
    ("name", "column", "factor", "cause"),
    [
        ("popF", "2025", 2, "the population goes from .* in 2020 to .* in 2025"),
        ("popMprojMed", "2080", 0.1, "the population goes from .* in 2075"),
        ("tfrprojMed", "2040-2045", 1.6, "the TFR goes from"),
        ("e0Fproj", "2040-2045", 0.7, "female life expectancy changes by -2"),
        ("mxM", "2040-2045", 3, "the male death rates from 2040 give a life expectancy of"),
    ],
)
def test_an_implausible_jump_is_named(tmp_path, folder, name, column, factor, cause):
    edit(folder / f"{name}.txt", 404, column, lambda x: x * factor)
    with pytest.raises(EdupopError, match=f"KEN: {cause}"):
        read_edition(tmp_path)


def test_a_slipped_decimal_point_in_one_age_group_is_named(tmp_path, folder):
    edit(folder / "popF.txt", 404, "2025", lambda x: x / np.where(np.arange(21) == 6, 10, 1))
    with pytest.raises(EdupopError, match=r"KEN: 2025 has .* females from age 30"):
        read_edition(tmp_path)


def test_a_country_that_is_too_large_in_every_year_is_named(tmp_path, folder):
    for path in folder.glob("pop*"):
        years = list(pd.read_csv(path, sep="\t").columns[2:])
        edit(path, 404, years, lambda x: x * 3)
    with pytest.raises(EdupopError, match=r"KEN: the population of 2010 .* in WPP 2022"):
        read_edition(tmp_path)


@pytest.mark.parametrize(
    ("shock", "passes"),
    [
        ("country: KEN, check: tfr, years: [2035, 2045]", True),
        ("country: KEN, check: tfr, years: [2035, 2040]", False),
        ("country: KEN, check: tfr, years: [2035, 2045], up_to: 1.5", False),
        ("country: KEN, check: e0, years: [2035, 2045]", False),
        ("country: DEU, check: tfr, years: [2035, 2045]", False),
    ],
)
def test_a_recorded_shock_lets_through_only_what_it_names(tmp_path, folder, shock, passes):
    edit(folder / "tfrprojMed.txt", 404, "2040-2045", lambda x: x * 1.6)
    configure(tmp_path, "shocks.yaml", f"shocks: [{{{shock}, reason: a synthetic boom}}]")
    if passes:
        asfr = read_edition(tmp_path)[0].fertility.values
        assert 5 * asfr[KENYA, 4].sum() == pytest.approx(1.6 * synthetic().tfr[1, 8])
    else:
        with pytest.raises(EdupopError, match="KEN: the TFR"):
            read_edition(tmp_path)


def test_a_shock_needs_a_reason(tmp_path, folder):
    shock = {"country": "KEN", "check": "tfr", "years": [2035, 2045]}
    with pytest.raises(EdupopError, match=r"'wpp\.shocks\.0\.reason' is missing"):
        read_edition(tmp_path, wpp={"shocks": [shock]})


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("2030-2035", np.nan, r"mxF\.txt, KEN \(area 404\), 2030, female, age 0: .* missing"),
        ("2010-2015", np.nan, "2010, female, age 0: the number is missing"),
        ("2030-2035", -1.0, r"mxF\.txt, line 24, column '2030-2035': -1 is negative"),
        ("2030-2035", 0.0, "area 404, period from 2030, female, age 0: .* above zero"),
        ("age", 0, "line 25.*has this cell twice"),
        ("age", 3, "line 24.*the age '3' is not one of the groups"),
    ],
)
def test_a_faulty_cell_is_named(tmp_path, folder, column, value, cause):
    edit(folder / "mxF.txt", 404, column, lambda _: value)
    with pytest.raises(EdupopError, match=cause):
        read_edition(tmp_path)


def test_early_death_rates_are_filled_to_meet_the_life_expectancy(tmp_path, folder):
    edit(folder / "mxF.txt", 404, ["2000-2005", "2005-2010"], lambda _: np.nan)
    rates = read_edition(tmp_path)[0].past_death_rates
    assert list(rates.method[KENYA, :3, 0, 0]) == ["derived", "derived", "published"]
    e0 = [life_table(x[1, :2, 0]).ex[:, 0] for x in (rates.values, synthetic().mx)]
    assert_allclose(*e0, atol=1e-5)


def test_absent_and_doubled_files_are_named(tmp_path, folder):
    (folder / "old").mkdir()
    shutil.copy(folder / "tfr.txt", folder / "old")
    with pytest.raises(EdupopError, match="are the same table twice"):
        read_edition(tmp_path)
    for name in ("mxM.txt", "popMprojMed.txt"):
        (folder / name).unlink()
    with pytest.raises(EdupopError, match=r"lacks mxM\.txt, popMprojMed\.txt"):
        read_edition(tmp_path)
