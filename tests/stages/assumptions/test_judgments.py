"""Expert judgments. All of them are synthetic."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.foundations.area_names import load_country_names
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.stages.assumptions.inputs import read_judgments

HEADER = "Synthetic judgments\ncountry,indicator,period_start,expert,role,value\n"
NAMES = load_country_names(PROJECT, CATALOG.geography)
KENYA = CATALOG.geography.iso3.index("KEN")


def read(tmp_path, text):
    path = tmp_path / "synthetic.csv"
    path.write_text(text)
    return read_judgments(path, NAMES, replace(CATALOG, models={"fertility": "analogue"}))


@pytest.mark.parametrize(
    ("meta", "source", "expected"),
    [
        ([3], [], (2 + 3) / 2),
        ([3, 5], [], (2 + 4) / 2),
        ([], [5], (2 + 0.2 * 5) / 1.2),
        ([3], [4, 6], (2 + 3 + 0.2 * 4 + 0.2 * 6) / 2.4),
        ([3], [5] * 5, (2 + 3 + 5) / 3),
        ([3], [4, 6] * 6, (2 + 3 + 5) / 3),
    ],
)
def test_the_weights_are_one_one_and_a_capped_fifth(tmp_path, meta, source, expected):
    rows = [
        f"Kenya,tfr,2025,{role} {index},{role},{value}\n"
        for role, values in (("meta", meta), ("source", source))
        for index, value in enumerate(values)
    ]
    blended = read(tmp_path, HEADER + "".join(rows))["fertility"].blend(np.full((195, 18), 2.0))
    assert_allclose(blended[KENYA, :4], np.linspace(2, expected, 5)[1:])
    assert np.isfinite(blended).sum() == 4


def test_a_spreadsheets_file_with_rows_for_a_model_not_chosen(tmp_path):
    text = HEADER.replace(",", ";") + "404;TFR;2030;A;Meta;3,5\n\nindia;e0_female;2030;A;meta;75\n"
    found = read(tmp_path, text)
    assert list(found) == ["fertility"]
    assert found["fertility"].value.sum() == found["fertility"].value[KENYA, 4] == 3.5


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("Kenia,tfr,2030,A,meta,3", "line 3, column 'country': 'Kenia'"),
        ("KEN,births,2030,A,meta,3", "line 3, column 'indicator': 'births'"),
        ("KEN,tfr,2032,A,meta,3", "2032 is not a multiple of 5 from 2010 to 2095"),
        ("KEN,tfr,2030,,meta,3", "column 'expert': the cell is empty"),
        ("KEN,tfr,2030,A,chief,3", "column 'role': 'chief'"),
        ("KEN,tfr,2030,A,meta,75", "tfr lies from 0.5 to 10, not at 75"),
        ("KEN,tfr,2030,A,meta,3\nKenya,tfr,2030,a,source,4", "line 4.* also in .*line 3"),
        ("KEN,e0_female,2030,A,meta,75", "no chosen model .* 'models.mortality: convergence'"),
    ],
)
def test_a_fault_is_named(tmp_path, rows, said):
    with pytest.raises(EdupopError, match=f"synthetic.csv.*{said}"):
        read(tmp_path, HEADER + rows + "\n")
