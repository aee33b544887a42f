import numpy as np
import pandas as pd
import pytest
import rdata
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.foundations.demography.attainment import at_least
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import load_areas
from edupop.stages.harmonise.fit import fit
from edupop.stages.harmonise.library import total_as_donor
from edupop.stages.harmonise.mapping import load_mapping
from edupop.stages.harmonise.readers.compilations import read_wic2018

MAPPING = load_mapping(PROJECT, "wic2018")


def read_synthetic(tmp_path, **changes):
    """A synthetic file in the layout of past_epop.rda, with the two Sudans and Taiwan."""
    rows = [
        (code, 2010.0, "15--19", label, sex, count)
        for code, counts in (
            (728.0, [6, 0, 0, 0, 0, 0]),
            (729.0, [4, 2, 2, 2, 2, 2]),
            (158.0, [1] * 6),
        )
        for label, count in zip(MAPPING.categories, map(float, counts), strict=True)
        for sex in ("Male", "Female")
    ]
    frame = pd.DataFrame(rows, columns=["country_code", "year", "age", "education", "sex", "epop"])
    frame = frame.assign(**changes).astype(dict.fromkeys(["age", "education", "sex"], object))
    rdata.write_rda(tmp_path / "synthetic.rda", {"past_epop": frame})
    areas = load_areas(PROJECT, CATALOG.geography)["wic2018"]
    return read_wic2018(tmp_path / "synthetic.rda", 2010, CATALOG.geography, areas, MAPPING)


def test_the_parts_of_a_country_are_added_as_counts(tmp_path):
    found = read_synthetic(tmp_path)
    table = fit(found, total_as_donor(found)).table().query("age == 15 and sex == 'male'")
    assert (set(table["iso3"]), set(table["method"])) == ({"SDN"}, {"reconstructed"})
    assert_allclose(table["share"], [0.5, *[0.1] * 5])


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"education": "Tertiary"}, "'Tertiary' is not in config/isced/wic2018.yaml"),
        ({"country_code": 5.0}, "code 5 is not mapped"),
        ({"age": "old"}, "row 1: 'old' is not an age group"),
        ({"epop": np.nan}, "row 1: epop is missing"),
        ({"year": 2015.0}, "no figures for 2010"),
    ],
)
def test_a_faulty_file_is_named(tmp_path, changes, expected):
    with pytest.raises(EdupopError, match=f"synthetic.rda.*{expected}"):
        read_synthetic(tmp_path, **changes)


def test_the_back_cast_keeps_table_7_and_is_flagged_as_modelled(bundled):
    table = bundled.read("harmonised/attainment").query("source == 'kc2013_table7'")
    printed = bundled.read("sources/table7_attainment_30_34").query("year == 2010")
    printed["share"] /= printed.groupby("iso3")["share"].transform("sum")
    both = table.query("age == 30").merge(printed, on=["iso3", "education"])
    assert len(both) == 171 * 2 * 6
    assert_allclose(both["share_x"], both["share_y"], atol=1e-8)
    assert set(table.query("age != 30")["method"]) == {"back_cast"}
    assert set(both["method"]) == {"split"}


def test_older_cohorts_of_the_back_cast_are_less_educated(bundled):
    table = bundled.read("harmonised/attainment").query("source == 'kc2013_table7' and age >= 35")
    shares = table.pivot(index=["iso3", "sex", "age"], columns="education", values="share")
    reached = at_least(shares[list(EDUCATION)].to_numpy().reshape(171, 2, -1, 6))
    assert (np.diff(reached, axis=2) <= 1e-8).all()
    assert np.median(reached[:, :, 0, 3] - reached[:, :, 6, 3]) > 0.1
