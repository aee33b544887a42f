"""The real sources, in wic2013."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtri

from edupop.foundations.folders import PROJECT
from edupop.pipeline.source_files import Registry
from edupop.stages.harmonise.library import COHORT_PACE

pytestmark = pytest.mark.mirror


def test_every_usable_source_is_harmonised(wic2013):
    years = wic2013.read("harmonised/attainment").groupby("source")["year"].unique()
    national = {"india": 2011, "usa": 2005, "slovakia": 2021, "brazil": 2022}
    for name, year in (national | {"canada": 2016, "australia": 2011}).items():
        assert list(years[f"{name}{year}"]) == [year]
    assert {"barro_lee", "eurostat_lfs", "uis", "wic2018", "kc2013_table7"} < set(years.index)


def test_india_takes_its_census_through_table7(wic2013):
    cell = "iso3 == 'IND' and sex == 'female' and age == 30"
    rows = wic2013.read("harmonised/attainment").query(f"{cell} and source == 'india2011'")
    shares = rows.set_index("education")["share"]
    assert 0.37 <= shares["no_education"] <= 0.42
    assert 0.096 <= shares["post_secondary"] <= 0.102
    base = wic2013.read("base/population").query("iso3 == 'IND' and sex == 'female'")
    young, old = (base[base["age"] == age] for age in (30, 65))
    assert (set(young["source"]), set(young["method"])) == ({"india2011"}, {"shifted"})
    rows = wic2013.read("harmonised/attainment").query(
        "iso3 == 'IND' and sex == 'female' and age == 65 and source == 'india2011'"
    )
    assert set(old["method"]) == {"observed"}
    assert list(old["population"] / old["population"].sum()) == pytest.approx(list(rows["share"]))


def test_the_pace_of_the_back_cast_is_barro_and_lees(mirror):
    for sex, pace in zip("FM", COHORT_PACE, strict=True):
        file = Registry(PROJECT, {}).file("barro_lee", f"BL2013_{sex}_v2.2.csv")
        rows = pd.read_csv(mirror / file.mirror_name).query("year == 2010 and ageto < 999")
        levels = ("lp + ls + lh", "lpc + ls + lh", "(ls + lsc) / 2 + lh", "lsc + lh", "lhc")
        young, old = (
            np.column_stack([rows[rows["agefrom"] == age].eval(x) / 100 for x in levels])
            for age in (30, 60)
        )
        inside = (np.minimum(young, old) > 0.02) & (np.maximum(young, old) < 0.98)
        gain = ndtri(np.where(inside, young, np.nan)) - ndtri(np.where(inside, old, np.nan))
        assert np.nanmedian(gain, axis=0) / 30 == pytest.approx(pace, abs=0.001)
