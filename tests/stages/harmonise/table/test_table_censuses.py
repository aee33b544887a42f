"""The national mappings in config/isced/, against the totals that their tables print."""

from pathlib import Path

import openpyxl
import pytest

from edupop.foundations.area_names import CountryNames
from edupop.foundations.config import load
from edupop.pipeline.source_files import Registry
from edupop.stages.harmonise.mapping import TableMapping
from edupop.stages.harmonise.observations import age_interval
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.readers.table import read
from national_tables import by_label, save_text

CONFIG = Path(__file__).parents[4] / "config"
pytestmark = pytest.mark.mirror


def census(name, mirror, saved=lambda path: path):
    mapping = load(CONFIG / f"isced/{name}.yaml", TableMapping)
    registry = Registry(CONFIG.parent, {})
    paths = [mirror / registry.file(*registry.key_of(x)).mirror_name for x in mapping.files]
    countries = CountryNames({mapping.country.lower(): mapping.country})
    return read(list(map(saved, paths)), mapping, Context(name, name, countries))


def people(observations, *block):
    rows = observations.itertuples()
    return sum(x.value for x in rows if (x.sex, *age_interval(x.ages))[: len(block)] == block)


def test_india(mirror):
    found = census("india2011", mirror)
    assert people(found, "both", 0, None) == 1_210_854_977
    women = people(found, "female", 30, 35)
    for level, low, high in [("no_education", 0.37, 0.42), ("post_secondary", 0.096, 0.102)]:
        at_level = found[found["categories"] == level]
        assert low < people(at_level, "female", 30, 35) / women < high


@pytest.mark.parametrize(
    ("name", "block", "total", "rounding"),
    [
        ("usa2005", ("both", 15, 18), 13_061_000, 8000),  # printed twice
        ("usa2005", ("male", 15, None), 111_694_000, 8000),
        ("slovakia2021", (), 5_449_270, 0),
        ("brazil2022", (), 154_279_101, 0),
        ("canada2016", ("both", 15, None), 28_643_015, 30),
        ("china2010", ("both", 0, None), 1_242_546_122, 0),
        ("china2010", ("female", 85, None), 4_758_898, 0),  # a row that is stored as text
        ("usa2010", (), 235_184_324, 0),
        ("usa2015", (), 247_789_111, 0),
        ("usa2018", ("male",), 123_578_869, 0),
    ],
)
def test_totals(mirror, name, block, total, rounding):
    assert people(census(name, mirror), *block) == pytest.approx(total, abs=rounding)


def test_pakistan_is_the_sum_of_its_districts(mirror):
    found = census("pakistan2017", mirror)
    # The districts' own rows for all sexes and levels, less those for the third gender
    assert people(found, "female", 5, None) + people(found, "male", 5, None) == 178_518_908 - 21_774
    assert people(found[found["label"] == "MATRIC"], "female", 30, 35) == 758_217


@pytest.mark.parametrize("name", ["belgium", "france", "germany", "italy", "spain", "switzerland"])
def test_a_census_with_a_sheet_for_each_sex_and_age(mirror, name):
    """These files print no totals, so each sheet is added up here."""
    paths = []
    found = census(f"{name}2021", mirror, lambda path: paths.append(path) or path)
    book = openpyxl.load_workbook(paths[0], read_only=True)
    blocks = {"Woman.30-34": ("female", 30, 35), "Man.85...": ("male", 85, None)}
    for sheet, block in blocks.items():
        rows = book[sheet].iter_rows(2, 30, 2, values_only=True)
        assert people(found, *block) == sum(cell or 0 for row in rows for cell in row) > 0
    assert len(found.groupby(["sex", "ages"])) == len(book.sheetnames)


def test_australia_keeps_the_people_of_its_first_table(mirror):
    found = census("australia2011", mirror)
    assert people(found, "female", 0) + people(found, "male", 0) == 16_634_716
    assert set(found.loc[found["categories"] == "post_secondary", "method"]) == {"split"}


def test_a_workbook_saved_as_text_reads_the_same(mirror, tmp_path):
    def as_text(path):
        rows = openpyxl.load_workbook(path).worksheets[0].values
        return save_text(tmp_path / "saved.csv", rows, ";", "cp1252")

    assert by_label(census("brazil2022", mirror, as_text)) == by_label(census("brazil2022", mirror))
