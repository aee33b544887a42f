"""Scenarios that are easily misread. All figures are synthetic."""

import pytest
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.foundations.errors import EdupopError
from edupop.pipeline.catalog import Catalog
from edupop.stages.project import scenario_file
from scenario_runs import runner, tfr


@pytest.fixture(scope="module")
def run(bundled):
    return runner(bundled)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "config/scenarios").mkdir(parents=True)
    return tmp_path / "config/scenarios"


def steps(run, folder, content):
    return run.loader(folder.parents[1]).resolve("mine", content, "mine.yaml").steps


def test_the_narrower_area_wins_wherever_its_row_stands(run, folder):
    (folder / "a.csv").write_text("area,year,value\nKenya,2030,2.1\nEastern Africa,2030,4\n")
    found = tfr(run("fertility: {set: a.csv}", folder.parents[1]))[:, 4]
    assert_allclose(found[[*map(CATALOG.geography.iso3.index, ("KEN", "UGA"))]], [2.1, 4])


def test_decimal_commas(run, folder):
    (folder / "a.csv").write_text("area;year;value\nKenya;2030;2,125\nKenya;2060;1,875\n")
    (step,) = steps(run, folder, {"fertility": {"set": "a.csv"}})
    assert step.values == {2030: 2.125, 2060: 1.875}
    (folder / "a.csv").write_text("area,year,value,note\nKenya,2030,2,4\n")
    with pytest.raises(EdupopError, match=r"line 2.*decimal comma"):
        steps(run, folder, {"fertility": {"set": "a.csv"}})


def test_migrants_with_a_mark_for_thousands_are_refused(run, folder):
    (folder / "a.csv").write_text("area,year,value\nGermany,2030,250.000\n")
    with pytest.raises(EdupopError, match=r"line 2.*'250\.000' is ambiguous"):
        steps(run, folder, {"migration": {"set": "a.csv"}})


def test_a_tfr_can_be_set_after_it_was_scaled_to_nothing(run):
    assert_allclose(tfr(run("fertility: [{scale: 0}, {set: 2}]")), 2)


def test_the_highest_tfr_stays_within_the_tables_bounds(run):
    catalog = Catalog(CATALOG.geography, 2010, ("mine",))
    for name, table in run("fertility: {set: 12}").tables("mine", catalog).items():
        for column, (low, high) in catalog[name].values.items():
            assert table[column].between(low, high).all(), (name, column)


@pytest.mark.parametrize(("families", "expected"), [("aa", 1), ("ab", 2)])
def test_shared_parents_are_not_read_over_and_over(run, folder, monkeypatch, families, expected):
    for n in range(30):
        parents = ", ".join(f"{x}{n + 1}" for x in families)
        text = f"extends: [{parents}]" if n < 29 else "fertility: {scale: 0.9}"
        for name in families:
            (folder / f"{name}{n}.yaml").write_text(text)
    allowed, read = iter(range(2 * 60)), scenario_file.read_yaml
    monkeypatch.setattr(scenario_file, "read_yaml", lambda path: (next(allowed), read(path))[1])
    assert len(steps(run, folder, {"extends": "a0"})) == expected
