"""The real sources, in wic2013 and independent."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtri

import write_independent
from building import Built, build, succeeded
from edupop.foundations.config.folders import PROJECT
from edupop.pipeline.inputs.registry import Registry
from edupop.stages.harmonise.table7 import COHORT_PACE

pytestmark = pytest.mark.mirror


def test_every_usable_source_is_harmonised(wic2013):
    years = wic2013.read("harmonised/attainment").groupby("source")["year"].unique()
    national = {"india": 2011, "usa": 2005, "slovakia": 2021, "brazil": 2022}
    for name, year in (national | {"canada": 2016, "australia": 2011}).items():
        assert list(years[f"{name}{year}"]) == [year]
    assert {"barro_lee", "eurostat_lfs", "uis", "wic2018", "kc2013_table7"} < set(years.index)


def test_india_takes_its_census(wic2013):
    cell = "iso3 == 'IND' and sex == 'female' and age == 30"
    rows = wic2013.read("harmonised/attainment").query(f"{cell} and source == 'india2011'")
    shares = rows.set_index("education")["share"]
    assert 0.37 <= shares["no_education"] <= 0.42
    assert 0.096 <= shares["post_secondary"] <= 0.102
    base = wic2013.read("base/population").query(cell)
    assert (set(base["source"]), set(base["method"])) == ({"india2011"}, {"observed"})
    assert list(base["population"] / base["population"].sum()) == pytest.approx(list(shares))


def test_independent_is_near_the_centres_figures_without_reading_them(wic2013, mirror, tmp_path):
    gate = "results/.work/independent/validation/base.json"  # the later stages are wic2013's
    succeeded(build(tmp_path, "independent", "--", gate, EDUPOP_MIRROR=str(mirror)))
    independent = Built(tmp_path, ".work/independent")
    assert "wic2018" not in set(independent.read("harmonised/sources")["source"])
    assert independent.read("base/population")["iso3"].nunique() == 195

    countries, world = write_independent.measure(independent.results, wic2013.results)
    assert len(countries) == 171
    assert countries["dissimilarity"].median() <= 0.10
    assert (world["independent"] - world["published"]).abs().max() <= 0.03
    page = write_independent.PAGE.read_text(encoding="utf-8")
    assert page == write_independent.updated_page(countries, world), "run write_independent.py"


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
