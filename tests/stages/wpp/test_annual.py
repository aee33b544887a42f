"""The UN's own downloads, with synthetic figures."""

import gzip
import shutil
from functools import partial

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose

from edupop.foundations.errors import EdupopError
from edupop.foundations.geography import Areas
from edupop.stages.wpp import panel
from edupop.stages.wpp.annual import mid_year, period_mean, period_sum
from edupop.stages.wpp.panel import Column, FileKind, Measure, Panel
from synthetic_wpp import FEW, read_edition, synthetic, write_un_csv, write_un_excel

KENYA = 1
INDICATORS = "WPP2026_Demographic_Indicators_Medium.csv"


@pytest.mark.parametrize(
    ("write", "method"),
    [
        (write_un_csv, "published"),
        (partial(write_un_csv, january=True), "interpolated"),
        (write_un_excel, "published"),
        (partial(write_un_excel, suffix=".csv"), "published"),
    ],
)
def test_annual_series_give_back_the_five_year_figures(tmp_path, monkeypatch, write, method):
    monkeypatch.setattr(panel, "PIECE_ROWS", 3000)
    write(tmp_path / "raw/wpp/2026")
    (revision, catalog), made = read_edition(tmp_path), synthetic()
    assert catalog.base_year == 2025
    assert set(revision.population.method[KENYA].ravel()) == {method}
    totals = revision.medium_population.values[KENYA].sum(axis=-1)
    # Taking 1 January for 1 July would be off by over 1e-3.
    assert_allclose(totals, 1000 * made.thousands[1, 5:].sum(axis=-1), rtol=2e-4)
    assert_allclose(revision.death_rates.values[KENYA], made.mx[1, 4:], rtol=5e-3)
    asfr = revision.fertility.values[KENYA]
    assert_allclose(5 * asfr.sum(axis=-1), made.tfr[1, 4:], rtol=2e-3)
    assert_allclose(5 * asfr[:, 0], 0.1 * made.tfr[1, 4:], rtol=2e-3)
    assert_allclose(revision.sex_ratio_at_birth.values, 1.05)
    net = revision.net_migration.values[KENYA].sum(axis=(1, 2))
    assert_allclose(net, 1000 * made.migrants[1, 5:].sum(axis=(1, 2)))


def test_a_period_runs_from_july_to_july():
    events = np.zeros((1, 11))
    events[0, [0, 2, 5]] = 2, 10, 100
    assert period_sum(events).tolist() == [[61, 50]]
    people = np.where(np.arange(11) == 2, 6.0, 1)[None]
    assert period_mean(events, people)[0, 0] == (1 + 60 + 50) / 10
    assert mid_year(np.array([[10.0, 12, 16]])).tolist() == [[11, 14, 18]]


def test_the_downloads_may_stand_in_a_registered_revisions_folder(tmp_path):
    write_un_csv(tmp_path / "raw/wpp/2024")
    revision, catalog = read_edition(tmp_path, "wpp2024")
    assert catalog.base_year == 2020
    assert_allclose(revision.population.values[KENYA, -1], 1000 * synthetic().thousands[1, 4])


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    return write_un_csv(tmp_path_factory.mktemp("downloads"))


@pytest.mark.parametrize(
    ("pattern", "change", "cause"),
    [
        ("*Age5Group*", lambda x: x[:-999], "cannot be unpacked.*cut short"),
        ("*Age5Group*", lambda x: gzip.compress(b"x" * 200_000), "characters in a line"),
        ("*2026-2100*", None, "no file has the death rates of 2026"),
        (INDICATORS, lambda x: x.replace(b"SRB", b"S"), "Not found: SRB"),
        (INDICATORS, lambda x: x.replace(b"404,2030,105", b"404,2030,x"), "line 234.*'x' is not"),
        (INDICATORS, lambda x: x.replace(b"404,2030,105,", b"404,2030,"), "line 234: found 5"),
        (INDICATORS, lambda x: x.replace(b"404,2030", b"404,2030-2035"), "is not a year"),
        (INDICATORS, lambda x: x.replace(b"Medium", b"Low"), "no rows whose Variant"),
    ],
)
def test_a_faulty_download_is_named(tmp_path, downloads, pattern, change, cause):
    (path,) = shutil.copytree(downloads, tmp_path / "raw/wpp/2026").glob(pattern)
    if change:
        path.write_bytes(change(path.read_bytes()))
    else:
        path.unlink()
    with pytest.raises(EdupopError, match=cause):
        read_edition(tmp_path)


def read_girls(path):
    """Read a file with only the girls aged 0-4."""
    girls = Measure("girls")
    kind = FileKind("*", [Column("0-4", girls)], "Location code", "Year", variants=True)
    found = Panel(FEW, Areas())
    found.read([path], [kind])
    return found.at(girls, [2020], [404]).item()


def test_a_saved_sheet_may_have_bare_commas_and_spaced_thousands(tmp_path):
    path = tmp_path / "sheet.csv"
    header = 'Index,Variant,"Region, country",Location code,Year,0-4'
    path.write_bytes(f",©\n{header}\n7,Estimates,Here, There,404,2020,  1 234\n".encode("latin-1"))
    assert read_girls(path) == 1234


def workbook(path, header, value):
    book = openpyxl.Workbook()
    book.active.title = "Estimates"
    for row in (
        ["A title"],
        ["Variant", "Location code", "Year", header],
        ["Estimates", 404, 2020, value],
    ):
        book.active.append(row)
    book.save(path)
    return path


def test_a_workbooks_number_is_never_ambiguous(tmp_path):
    assert read_girls(workbook(tmp_path / "a.xlsx", "0-4", 1.234)) == 1.234


@pytest.mark.parametrize(
    ("header", "value", "cause"),
    [("0-4", "many", "line 3, column '0-4': 'many' is not a number"), ("5-9", 1, "Not found: 0-4")],
)
def test_a_fault_in_a_workbook_names_its_sheet(tmp_path, header, value, cause):
    with pytest.raises(EdupopError, match=rf"a\.xlsx, sheet 'Estimates'.*{cause}"):
        read_girls(workbook(tmp_path / "a.xlsx", header, value))


def test_a_half_copied_workbook_is_named(tmp_path):
    (tmp_path / "half.xlsx").write_bytes(b"PK\x03\x04" + bytes(100))
    with pytest.raises(EdupopError, match=r"half\.xlsx is cut short"):
        read_girls(tmp_path / "half.xlsx")
