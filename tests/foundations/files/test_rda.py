"""The reader, against synthetic files from an independent writer."""

import numpy as np
import pandas as pd
import pytest
import rdata
from hypothesis import given, settings
from hypothesis import strategies as st

from edupop.foundations.errors import EdupopError
from edupop.foundations.files import rda
from edupop.foundations.files.rda import read_data_frame

FRAME = pd.DataFrame(
    {
        "name": np.array(["Curaçao", "Chad", "Chad"], dtype=object),
        "level": pd.Categorical(["b", "a", "b"]),
        "code": np.array([531, 148, 148], dtype=np.int32),
        "value": [0.1, np.nan, 3e9],
    }
).astype({"name": object})


@pytest.fixture
def path(tmp_path):
    rdata.write_rda(tmp_path / "synthetic.rda", {"table": FRAME}, compression=None)
    return tmp_path / "synthetic.rda"


@pytest.mark.parametrize("compression", [None, "gzip", "bzip2", "xz"])
@pytest.mark.parametrize("version", [2, 3])
def test_reads_what_rdata_writes(path, compression, version):
    rdata.write_rda(path, {"table": FRAME}, compression=compression, format_version=version)
    found = read_data_frame(path, "table")
    assert list(found["name"]) == ["Curaçao", "Chad", "Chad"]
    assert list(found["level"]) == ["b", "a", "b"]
    np.testing.assert_array_equal(found[["code", "value"]], FRAME[["code", "value"]])


def test_a_file_cut_at_any_byte_gets_a_message(path):
    whole = path.read_bytes()
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        with pytest.raises(EdupopError, match=r"synthetic\.rda cannot be read"):
            read_data_frame(path, "table")


def test_another_objects_name_is_reported(path):
    with pytest.raises(EdupopError, match="no data frame named 'past_epop'"):
        read_data_frame(path, "past_epop")


def test_the_size_limit_applies_after_unpacking(path, monkeypatch):
    rdata.write_rda(path, {"table": pd.DataFrame({"x": np.zeros(10_000)})}, compression="gzip")
    monkeypatch.setattr(rda, "SIZE_LIMIT", 5_000)
    with pytest.raises(EdupopError, match="unpacks to over the limit"):
        read_data_frame(path, "table")


@given(st.lists(st.tuples(st.text("abc", min_size=1, max_size=4), st.integers(1, 9)), min_size=1))
@settings(max_examples=30, deadline=None)
def test_labels_in_runs_and_cycles_keep_their_order(tmp_path_factory, cycles):
    labels = [label for cycle, times in cycles for label in cycle * times]
    path = tmp_path_factory.mktemp("cycles") / "synthetic.rda"
    rdata.write_rda(path, {"table": pd.DataFrame({"x": labels, "y": labels}, dtype=object)})
    found = read_data_frame(path, "table")
    assert list(found["x"]) == list(found["y"]) == labels
