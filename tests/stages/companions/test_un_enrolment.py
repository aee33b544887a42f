"""The manual's worked examples, to half a unit of the last printed digit."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from compare_companions import PUBLISHED
from edupop.pipeline.tables import to_array
from edupop.stages.companions import enrolment
from edupop.stages.companions.single_ages import single_ages, sprague_weights

YEARS, SEXES = range(0, 21, 5), ("male", "female")
LEVELS, TYPES = ("lower_primary", "higher_primary", "secondary", "tertiary"), ("public", "private")
TOLERANCES = {"students": 0.05, "population": 0.05, "change": 0.05, "sex_ratio": 0.5}


def printed(name):
    return pd.read_csv(PUBLISHED / "un_enrolment" / f"{name}.csv")


def given_for(area, name, **axes):
    return to_array(
        printed(f"input_{name}").query("area == @area"), "value", {"year": YEARS, **axes}
    )


def by_residence(area):
    """The school-age population and the students, [year, sex, level]."""
    levels = printed("input_levels")
    people = given_for(area, "population", sex=SEXES, age=range(5, 25))
    people = enrolment.school_age_population(people, levels["first_age"], levels["last_age"], 5)
    return people, enrolment.students(
        people, given_for(area, "enrolment_ratios", sex=SEXES, level=LEVELS)
    )


def with_total(counts):
    return np.concatenate([counts, counts.sum(axis=-1, keepdims=True)], axis=-1)


def by_type(area):
    students = by_residence(area)[1].sum(axis=1)
    shares = given_for(area, "school_type_shares", level=LEVELS, school_type=TYPES)
    return with_total(enrolment.by_school_type(students, shares))


def indicators(area, students):
    """{(indicator, area, type, sex): [year, level]}, from students [year, level, type]."""
    found = {}
    for kind, counts in zip((*TYPES, "all"), np.moveaxis(students, -1, 0), strict=True):
        for name, values in {
            "students": with_total(counts),
            "change": enrolment.change(with_total(counts)),
            "growth_rate": enrolment.growth_rate(with_total(counts)),
            "level_share": enrolment.structure(counts),
        }.items():
            found[name, area, kind, "both"] = values
    return found


def by_sex(area):
    people, students = map(with_total, by_residence(area))
    found = {("sex_ratio", area, "all", "both"): enrolment.sex_ratio(*students.swapaxes(0, 1))}
    for index, sex in enumerate(SEXES):
        for name, values in {
            "population": people[:, index],
            "students": students[:, index],
            "change": enrolment.change(students[:, index]),
            "growth_rate": enrolment.growth_rate(students[:, index]),
        }.items():
            found[name, area, "all", sex] = values
    return found


def assert_as_printed(name, cells, found):
    table = printed(name)
    assert len(table) == cells
    for row in table.itertuples():
        values = found[row.indicator, row.area, row.school_type, row.sex]
        value = values[row.year // 5 - len(YEARS), (*LEVELS, "all").index(row.level)]
        tolerance = TOLERANCES.get(row.indicator, 0.05 if "students" in row.indicator else 0.005)
        tolerance = 0.1 if getattr(row, "status", "") == "off_by_rounding" else tolerance
        assert abs(value - row.value) <= tolerance + 1e-9, row


def test_the_national_example():
    found = indicators("national", by_type("national")) | by_sex("national")
    assert_as_printed("expected_national", 322, found)


def test_the_urban_and_rural_example_which_has_no_rural_students_in_urban_schools():
    areas = {area: by_type(area) for area in ("urban", "rural")}
    found = indicators("national", sum(areas.values()))
    shares = enrolment.structure([with_total(x.swapaxes(1, 2)) for x in areas.values()], axis=0)
    for (area, students), share in zip(areas.items(), shares, strict=True):
        found |= indicators(area, students) | by_sex(area)
        for index, kind in enumerate((*TYPES, "all")):
            found[f"{area}_share", "national", kind, "both"] = share[:, index]
    assert_as_printed("expected_urban_rural_by_residence", 945, found)


def test_rural_students_in_urban_schools():
    urban, rural = (by_residence(area)[1].sum(axis=1) for area in ("urban", "rural"))
    axes = {"year": YEARS, "level": LEVELS}
    share = to_array(printed("input_rural_share_in_urban_schools"), "value", axes)
    town, country = enrolment.by_place_of_school(urban, rural, share)
    found = {
        ("rural_students_in_urban_schools", "rural", "all", "both"): with_total(town - urban),
        ("students", "urban", "all", "both"): with_total(town),
        ("students", "rural", "all", "both"): with_total(country),
    }
    assert_as_printed("expected_urban_rural_by_attendance", 12, found)


def test_the_single_ages_of_the_annex():
    axes = {"year": YEARS, "sex": SEXES}
    groups = to_array(
        printed("sprague_input_population"), "value", axes | {"age_from": range(0, 30, 5)}
    )
    curve = groups @ sprague_weights(6).T / 5
    table = printed("sprague_expected")
    assert len(table) == 233
    for row in table.itertuples():
        date, ages = (row.year // 5, SEXES.index(row.sex)), slice(row.age_from, row.age_to + 1)
        found, tolerance = (single_ages(groups) if row.indicator == "adjusted" else curve), 0.05
        found = found[date][ages].sum()
        if row.indicator == "adjustment_factor":
            found = groups[date][row.age_from // 5] / found
            tolerance = 0.001 if row.status == "misprint" else 0.0005
        assert abs(found - row.value) <= tolerance + 1e-9, row


def test_the_weights_round_to_the_printed_coefficients():
    axes = {"age": range(2, 27), "source_age_from": range(0, 30, 5)}
    table = to_array(printed("sprague_coefficients_printed"), "value", axes)
    assert np.isfinite(table).sum() > 140
    assert np.nanmax(np.abs(sprague_weights(6)[2:27] - table)) <= 0.0005


@pytest.mark.parametrize("groups", [6, 7, 20])
def test_the_weights_are_exact_for_a_quartic(groups):
    quartic = np.polynomial.Polynomial([3, -2, 0.5, 0.01, -0.001])
    found = sprague_weights(groups) @ quartic(np.arange(groups) * 5 + 2)
    assert_allclose(found, quartic(np.arange(5 * groups)), atol=1e-8)


@given(st.lists(st.just(0.0) | st.floats(1e-3, 1e9), min_size=6, max_size=20))
def test_single_ages_are_never_negative_and_keep_their_total(groups):
    found = single_ages(groups)
    assert (found >= 0).all()
    assert_allclose(found.reshape(-1, 5).sum(axis=1), groups)
