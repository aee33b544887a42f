import numpy as np
import pandas as pd
import pyreadstat
import pytest
from pytest import approx

from edupop.foundations.errors import EdupopError
from edupop.stages.assumptions.dhs_differentials import dhs_ratios, read_women, tfr_by_group
from reading import countries, mirrored, saved

HEADER = "CountryName,SurveyYear,No education,Primary,Secondary,Higher"


def test_the_nearest_usable_survey_gives_six_ratios(tmp_path):
    rows = "Kenya,2003,5,5,5,5", "Kenya,2008,8,8,4,1", "Kenya,2010,7,,,", "Albania,2008,,,2,2"
    path = saved(tmp_path / "tfr.csv", HEADER, *rows)
    ratios = dhs_ratios(path, countries(), 2010)
    assert ratios["KEN"][[0, 1, 3, 4, 5]] == approx([4, 4, 2, 1, 0.5])
    assert 2 < ratios["KEN"][2] < 4
    assert ratios["ALB"] == approx(np.ones(6))


@pytest.mark.parametrize(
    "row, message",
    [("Kenya,2008,8,80,4,1", "line 2, column 'Primary': 80"), ("Oz,2008,8,8,4,1", "'Oz' is no")],
)
def test_faulty_tables(tmp_path, row, message):
    with pytest.raises(EdupopError, match=message):
        dhs_ratios(saved(tmp_path / "tfr.csv", HEADER, row), countries(), 2010)


def women(path, **changes):
    """Each woman spends the 36 months in one age group, and has one birth in them."""
    born = np.tile(1320 - 12 * np.arange(19, 50, 5), 30)
    columns = {"v000": "KE5", "v005": 1e6, "v008": 1320, "v011": born, "v106": [0, 2] * 105}
    columns |= {"b3$01": 1320, "b3$02": 1284, "b3$03": 1283}
    pyreadstat.write_sav(pd.DataFrame(columns | changes), path)
    return path


def test_births_and_exposure_of_the_36_months_before_the_interview(tmp_path):
    tfr = tfr_by_group(read_women(women(tmp_path / "ir.sav")))
    assert tfr == approx([35 / 3, np.nan, 35 / 3, np.nan], nan_ok=True)
    married = women(tmp_path / "ir.sav", v020=1, awfacte=[100, 200] * 105)
    assert dhs_ratios(married, countries(), 2010)["KEN"][[0, 3, 5]] == approx([2, 1, 1])
    with pytest.raises(EdupopError, match="model dataset"):
        dhs_ratios(women(tmp_path / "ir.sav", v000="ZZ6"), countries(), 2010)


@pytest.mark.mirror
def test_the_model_women_give_the_published_rates(mirror):
    """As printed in the README of the R package demogsurv, which replicates DHS's Table 5.2."""
    tfr = tfr_by_group(read_women(mirrored(mirror, "zzir62fl.rda")[0]))
    assert tfr == approx([5.585398, 5.041455, 3.245211, 1.388428], abs=1e-6)


@pytest.mark.mirror
def test_every_country_of_the_real_table_is_known(mirror):
    ratios = dhs_ratios(mirrored(mirror, "tfr_by_education_dhs.csv")[0], countries(), 2010)
    assert len(ratios) == 86
