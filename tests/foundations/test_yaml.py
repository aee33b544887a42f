import re

import pytest

from edupop.foundations.config import check, read_yaml
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import write_json
from edupop.stages.harmonise.mapping import CodedMapping
from edupop.stages.project.scenario_file import ScenarioFile


def load(tmp_path, schema, text):
    (path := tmp_path / "a.yaml").write_text(text)
    return check(read_yaml(path), schema, lambda key: str(path))


@pytest.mark.parametrize("code", ["040", "404", "NO", "on", "1.10", "1_0", "0x1F", "2010-01-01"])
def test_a_code_stays_as_it_is_written(tmp_path, code):
    text = f"country: {code}\nignored: [{code}]\ncategories:\n  {code}: primary"
    mapping = load(tmp_path, CodedMapping, text)
    assert (mapping.country, *mapping.ignored, *mapping.categories) == (code,) * 3
    scenario = load(tmp_path, ScenarioFile, f"fertility: {{areas: {code}, set: 2}}")
    assert scenario.fertility[0].areas == (code,)


def test_codes_of_equal_value_stay_apart_and_a_merge_keeps_the_files_own(tmp_path):
    text = "categories: {<<: [{1.1: primary, 2: primary}], 1.10: no_education, 2: no_education}"
    levels = {code: x for code, (x,) in load(tmp_path, CodedMapping, text).categories.items()}
    assert levels == {"1.1": "primary", "1.10": "no_education", "2": "no_education"}


def test_values_without_a_schema_keep_their_type_and_their_spelling(tmp_path):
    (path := tmp_path / "a.yaml").write_text(
        "a: [1.10, +.5, -.inf, 040, NO, '2', 2, true, ~, 'null']"
    )
    values = read_yaml(path)["a"]
    assert values == [1.1, 0.5, -float("inf"), "040", "NO", "2", 2, True, None, "null"]
    assert [*map(str, values[:2])] == ["1.10", "+.5"]


def test_json_reads_as_it_was_written(tmp_path):
    content = {"a": [1e-5, 2.5e-7, 0.1, 7, "1.10", "040", "null", "é\n😀", True, None], "b": {}}
    write_json(path := tmp_path / "a.yaml", content)
    assert read_yaml(path) == content


def test_numbers_and_truth_values_are_still_read(tmp_path):
    text = "migration: {set: {05: 250_000, 2030: +1.50, 2040: 010, 2050: 1e3, 2060: -.5}}"
    values = load(tmp_path, ScenarioFile, text).migration[0].set
    assert values == {5: 250_000, 2030: 1.5, 2040: 10, 2050: 1000, 2060: -0.5}
    assert load(tmp_path, ScenarioFile, "fertility: {set: 2.125}").fertility[0].set == 2.125
    for word, truth in (("yes", True), ("No", False), ("off", False), ("TRUE", True)):
        assert load(tmp_path, CodedMapping, f"synthetic: {word}").synthetic is truth


@pytest.mark.parametrize(
    "text, message",
    [
        ("migration: {areas: Germany, set: 250.000}", "250.000 is ambiguous"),
        ("migration: {set: {2030: -12.345}}", "-12.345 is ambiguous"),
        ("migration: {set: 250,000}", "line 1: the comma in 250,000"),
        ("fertility:\n  set: {2030: 1,8, 2040: 1,8}", "line 2: the comma in 1,8"),
        ("fertility:\n  set: 1,8", "Write decimals with a point"),
        ("fertility:\n  set: {2030:1.8}", "line 2: '2030:1.8' needs a space after the colon"),
        ("fertility:\n  set:1.8", "A colon needs a space after it"),
        ("description: a\n---\ndescription: b", "line 2: not valid YAML: expected a single"),
        ("extends: &a [*a]", "*a is not defined"),
        ("fertility: {set: {2030: 1, '2030': 2}}", "'2030' is given twice"),
        ("description: !!bool maybe", "not valid YAML"),
        pytest.param("a: [" + "1," * 480_000 + "]", "more than the limit", id="long"),
        pytest.param("a: " + "[" * 60 + "]" * 60, "deeper than the limit", id="deep"),
        pytest.param("- " * 400_000, "line 1", id="too deep for the stack"),
        pytest.param(f"a: &a {'x' * 9999}\nb: [{'*a,' * 9999}]", "the limit", id="aliases"),
    ],
)
def test_a_slip_is_named(tmp_path, text, message):
    with pytest.raises(EdupopError, match=rf"a\.yaml.*{re.escape(message)}"):
        load(tmp_path, ScenarioFile, text)
