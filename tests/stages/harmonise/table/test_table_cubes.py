"""Each variable of a synthetic cube is matched by itself, and the mapping decides on signs."""

import json

import pytest

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from national_tables import by_label, observe, read_case

LEVELS = {"1": EDUCATION[:3], "2": EDUCATION[3:]}
VARIABLES = {
    "Unit": {"1": "Persons"},
    "Sex": {"2": "Women", "1": "Men"},
    "Age": {"1": "15-29", "2": "30+"},
    "Level": {"1": "Low", "2": "High"},
}
COLUMNS = {"sex": "Sex", "age": "Age", "education": "Level"}


def json_stat(variables, figures):
    dimension = {x: {"category": {"index": list(y), "label": y}} for x, y in variables.items()}
    status = {n: x for n, x in enumerate(figures) if isinstance(x, str)}
    values = [None if n in status else x for n, x in enumerate(figures)]
    return json.dumps(
        {"id": [*variables], "dimension": dimension, "value": values, "status": status}
    )


def pc_axis(variables, figures):
    def listed(texts):
        return ",".join(f'"{text}"' for text in texts)

    lines = ['CHARSET="ANSI";', f"STUB={listed(variables)};"]
    for name, labels in variables.items():
        lines += [
            f'VALUES("{name}")={listed(labels.values())};',
            f'CODES("{name}")={listed(labels)};',
        ]
    return "\n".join([*lines, "DATA=", " ".join(map(json.dumps, figures)), ";"])


@pytest.fixture(params=[json_stat, pc_axis])
def run(request, tmp_path):
    def run(variables, figures=range(1, 9), **keys):
        (path := tmp_path / "cube").write_text(request.param(VARIABLES | variables, figures))
        return by_label(observe([path], **{"categories": LEVELS} | keys))

    return run


def test_ages_are_read_by_their_labels_where_education_is_read_by_its_codes():
    found = by_label(read_case("cube_age_codes"))
    for first, share in ((20, 0.1197), (25, 0.0909)):
        women = {k: v for k, v in found.items() if k[0] == "female" and first <= k[1] < first + 5}
        without = sum(value for key, value in women.items() if key[3] == "1")
        assert without / sum(women.values()) == pytest.approx(share, abs=5e-5)


@pytest.mark.parametrize("named", [(), ("sex",), ("age",), ("education",), tuple(COLUMNS)])
@pytest.mark.parametrize(
    ("variables", "keys"),
    [
        ({}, {}),
        ({"Sex": {"2": "Wahine", "1": "Tane"}}, {"sexes": {"1": "male", "2": "female"}}),
        ({"Age": {"1": "Young", "2": "Old"}}, {"ages": {"1": "15-29", "2": "30+"}}),
        ({"Age": {"Y15-29": "Young", "Y_GE30": "Old"}}, {}),
    ],
)
def test_codes_that_variables_share_are_not_mixed_up(run, named, variables, keys):
    keys = keys | {"columns": {x: COLUMNS[x] for x in named}}
    coded = {"sex" if "sexes" in keys else "age", "education"}
    if keys.keys() & {"sexes", "ages"} and coded.isdisjoint(named):  # both have the codes 1 and 2
        with pytest.raises(EdupopError, match="Name the variables of sex, age and education"):
            run(variables, **keys)
        return
    found = run(variables, **keys)
    groups = [(sex, *age) for sex in ("female", "male") for age in ((15, 30), (30, None))]
    assert [found[*group, level] for group in groups for level in LEVELS] == [*range(1, 9)]


def test_numbers_are_not_taken_for_ages_where_the_labels_are_unknown(run):
    with pytest.raises(EdupopError, match="age label 'Young' is not mapped"):
        run({"Age": {"31": "Young", "32": "Old"}}, columns=COLUMNS)


@pytest.mark.parametrize("case", ["px_six_dots", "px_no_semicolon"])
def test_pc_axis_files_as_offices_publish_them(case):
    women = read_case(case).query("sex == 'female' and value > 0")
    assert dict(zip(women["categories"], women["value"], strict=True)) == dict(
        zip(EDUCATION, [10, 20, 30, 20, 15, 5], strict=True)
    )


@pytest.mark.parametrize("sign", ["......", "-", "c"])
def test_the_mapping_decides_what_a_sign_means(run, sign):
    variables = {"Age": {"1": "15+"}, "Level": {"1": "Low", "2": "High", "9": "Total"}}
    found = run(variables, [1, sign, 5, 3, 4, 7], suppressed=sign, total="9")
    assert found["female", 15, None, "suppressed: 2"] == 4
    assert run(variables, [1, sign, 1, 3, 4, 7], zero=sign, total="9")["female", 15, None, "2"] == 0
