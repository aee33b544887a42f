import numpy as np
import pandas as pd
import pyarrow.parquet as pq
from hypothesis import given
from hypothesis import strategies as st

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.dimensions import AGES, POPULATION_EDUCATION
from edupop.pipeline import tables
from edupop.pipeline.tables import read_table, write_table

AXES = {"iso3": ("ZZB", "ZZA"), "age": (0, 5, 10)}


@given(st.integers(0, 2**32 - 1))
def test_an_array_comes_back_from_its_rows_in_any_order(seed):
    values = np.random.default_rng(seed).random((2, 3))
    frame = tables.to_frame(AXES, value=values).sample(frac=1, random_state=seed)
    np.testing.assert_array_equal(tables.to_array(frame, "value", AXES), values)


def test_other_rows_are_skipped_and_absent_ones_are_nan():
    frame = pd.DataFrame({"iso3": ["ZZA", "ZZC", None], "age": [5, 10, 10], "value": [1.0, 2, 3]})
    expected = [[np.nan] * 3, [np.nan, 1, np.nan]]
    np.testing.assert_array_equal(tables.to_array(frame, "value", AXES), expected)


def test_children_are_stored_as_under_15():
    people = np.random.default_rng(1).random((len(AGES), 6))
    axes = {"age": AGES, "education": POPULATION_EDUCATION}
    frame = tables.population_frame(axes, people)
    assert list(frame.query("age < 15")["education"]) == ["under_15"] * 3
    assert len(frame) == 3 + 18 * 6
    np.testing.assert_allclose(tables.population_array(frame, axes, shares_of(people[:3])), people)


def test_parquet_has_plain_text_columns_and_a_version(tmp_path):
    frame = tables.to_frame(AXES, value=np.arange(3.0))
    write_table(tmp_path / "t.parquet", frame)
    assert str(pq.read_schema(tmp_path / "t.parquet").field("iso3").type) == "string"
    assert pq.read_metadata(tmp_path / "t.parquet").metadata[b"edupop_format_version"] == b"1"
    assert read_table(tmp_path / "t.parquet").to_dict() == frame.to_dict()
