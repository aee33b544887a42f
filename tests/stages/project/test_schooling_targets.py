import numpy as np
import pytest
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.stages.project.education import LARGEST_RETURN
from scenario_runs import runner

KEN, YEARS = CATALOG.geography.iso3.index("KEN"), CATALOG.years


@pytest.fixture
def run(bundled):
    return runner(bundled)


def reached(projection):
    """[year, sex, age from 15, level]"""
    return at_least(shares_of(projection.population[KEN, :, :, 3:7]))


def change(level, age, values, more=""):
    return f"education: {{areas: KEN, education: {level}, age: {age}, target: {values}{more}}}"


@pytest.mark.parametrize(
    ("level", "index", "age", "share"),
    [("primary", 1, 15, 0.95), ("upper_secondary", 3, 20, 0.7), ("post_secondary", 4, 25, 0.2)],
)
def test_a_target_is_met_at_its_age_for_its_sex(run, level, index, age, share):
    result = run(change(level, f"{age}-{age + 4}", {2030: share}, ", sex: female"))
    own, medium = reached(result), reached(run.medium)
    assert own[YEARS.index(2030), 0, (age - 15) // 5, index] == pytest.approx(share)
    assert (own > medium - 1e-3).all()
    assert_allclose(own[:, 1], medium[:, 1], atol=1e-9)
    assert (own[1:, :, 1:] > own[:-1, :, :-1] - 1e-9).all()  # no cohort moves down


def test_a_target_at_15_leaves_older_cohorts_alone_and_gives_way_to_medium(run):
    result = run(change("primary", 15, {2030: 0.95}))
    own, medium = reached(result), reached(run.medium)
    assert result.warnings == ()
    for age in (1, 2, 3):
        assert_allclose(own[: age + 1, :, age], medium[: age + 1, :, age], atol=1e-9)
    assert_allclose(own[-1], medium[-1], atol=1e-6)


def births(projection):
    return sum(outcome.births[KEN].sum() for outcome in projection.outcomes)


def test_upper_secondary_for_all_brings_the_lower_levels_five_years_earlier(run):
    def for_all(*targets):
        each = (
            f"{{areas: KEN, education: {x}, age: {y}, target: {{{z}: 1}}}}" for x, y, z in targets
        )
        return run(f"education: [{', '.join(each)}]")

    alone = for_all(("upper_secondary", 20, 2040))
    assert_allclose(reached(alone)[YEARS.index(2035) :, :, 0, :3], 1)
    spelt_out = for_all(("lower_secondary", 15, 2035), ("upper_secondary", 20, 2040))
    averted = [births(run.medium) - births(x) for x in (alone, spelt_out)]
    assert averted[0] == pytest.approx(averted[1], rel=0.05)


@pytest.mark.parametrize("action", ["set", "target"])
@pytest.mark.parametrize("age", [20, 25, 30])
@pytest.mark.parametrize("level", ["lower_secondary", "upper_secondary", "post_secondary"])
def test_in_no_country_do_more_gain_primary_school_as_adults_than_in_medium(
    run, level, age, action
):
    result = run(f"education: {{education: {level}, age: {age}, {action}: {{2040: 1}}}}")
    assert not any("back to school" in line for line in result.warnings)
    own, medium = (at_least(shares_of(x.population[..., 3:7, :])) for x in (result, run.medium))
    assert_allclose(own[:, YEARS.index(2040), :, (age - 15) // 5, EDUCATION.index(level) - 1], 1)
    late, usual = (x[:, 1:, :, 1:, :2] - x[:, :-1, :, :-1, :2] for x in (own, medium))
    assert (late < usual + LARGEST_RETURN).all()


def test_a_target_just_above_medium_changes_little(run):
    own = reached(run.medium)[:, 0, 1, 3]
    values = {year: float(x) + 0.001 for year, x in zip(YEARS[1:], own[1:], strict=True)}
    result = run(change("upper_secondary", 20, values, ", sex: female"))
    assert_allclose(reached(result), reached(run.medium), atol=0.01)


def test_a_year_too_near_for_the_lower_levels_is_warned_of(run):
    _, adults = run(change("upper_secondary", 20, {2015: 1})).warnings
    assert "who are 15-19 in 2010" in adults
    assert "to 100% with primary by 2015" in adults


def test_set_may_lower_a_share_at_its_age(run):
    result = run("education: {areas: KEN, education: primary, age: 15-19, set: {2050: 0.6}}")
    assert_allclose(reached(result)[YEARS.index(2060), :, 0, 1], 0.6)


def test_too_fast_a_pace_is_warned_of(run):
    (warning,) = run(change("lower_secondary", "15-19", {2015: 0.95})).warnings
    assert "faster pace than any country has had" in warning
    assert "to 95% in 2015" in warning


def test_a_target_that_medium_reaches_anyway_is_warned_of(run):
    (warning,) = run(change("primary", "15-19", {2050: 0.5})).warnings
    assert "changes nothing" in warning


def test_a_share_at_30_soon_after_the_start_sends_adults_back_to_school(run):
    text = "start_year: 2025\neducation: {education: lower_secondary, set: {2030: 0.95}}"
    _, adults = run(text).warnings
    assert "adults to go back to school" in adults
    assert "who are 25-29 in 2025" in adults
    assert "of which this is the worst" in adults


def test_the_fastest_pace_itself_is_not_warned_of(run):
    share = np.floor(100 * reached(run("fast_track"))[YEARS.index(2050), :, 3, 3].min()) / 100
    quiet, loud = (
        run(change("upper_secondary", 30, {year: float(share)})) for year in (2050, 2030)
    )
    assert not any("faster" in line for line in quiet.warnings)
    assert any("faster" in line for line in loud.warnings)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("education: primary, target: 0.9", "needs the 'age'"),
        ("education: primary, age: 10-14, target: 0.9", "Education is counted from age 15"),
        ("education: primary, age: 15-19, target: 95", "from 0 to 1"),
        ("age: 15-19, target: 0.9", "needs one level"),
        ("age: 15-19, scale: 0.9", "'age' goes with"),
    ],
)
def test_a_faulty_target(run, keys, expected):
    with pytest.raises(EdupopError, match=expected):
        run(f"education: {{{keys}}}")
