import json

import pytest

import edupop
from building import succeeded
from edupop.foundations.errors import EdupopError
from edupop.results.published import Results
from releasing import call

POPULATION = "projections/medium/population"


def test_a_table_with_changed_bytes_is_not_loaded(workdir):
    path = workdir / f"results/bundled/{POPULATION}.parquet"
    data = bytearray(path.read_bytes())
    data[len(data) // 2 : len(data) // 2 + 8] = b"damaged!"
    path.unlink()
    path.write_bytes(data)
    with pytest.raises(EdupopError, match=r"population\.parquet is missing or damaged"):
        edupop.load("bundled", workdir=workdir).population()


def test_a_folder_that_was_rebuilt_meanwhile_is_not_called_damaged(workdir):
    results = Results(folder := workdir / "results/bundled")
    assert results.has(POPULATION)
    for name in ("manifest.json", f"{POPULATION}.parquet"):
        (folder / name).unlink()
        (folder / name).write_text(json.dumps({"edition": "rebuilt"}))
    with pytest.raises(EdupopError, match="Load it again"):
        results.read(POPULATION)


def test_verify_names_a_file_that_was_added(workdir):
    (workdir / "results/bundled/base/notes.txt").write_text("mine")
    said = succeeded(call("verify", "bundled", "--workdir", workdir)).stdout
    assert "Added since the build, so not checked: base/notes.txt\n" in said
