import pytest

from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.mapping import SCHOOL_FILES
from edupop.stages.harmonise.readers.dhs import DhsMapping
from edupop.stages.harmonise.schooling import SchoolSystem, SchoolSystems, load_school_systems
from reading import countries, mirrored, saved


@pytest.fixture
def schools(tmp_path):
    """4+4+3 until 1979, then 6+3+3. Children enter at 7."""
    paths = {
        name: saved(tmp_path / name, f"year,country,{name[:-4]}", f"1979,ken,{a}", f"1980,ken,{b}")
        for name, a, b in zip(SCHOOL_FILES, (4, 4, 3, 7), (6, 3, 3, 7), strict=True)
    }
    return load_school_systems(paths, countries())


def reforms(*systems):
    return DhsMapping(school_systems=list(systems)).school_systems


def test_only_completed_cycles_count():
    assert [SchoolSystem(4, 2, 1).level(years) for years in range(9)] == [
        "no_education",
        *["incomplete_primary"] * 3,
        *["primary"] * 2,
        "lower_secondary",
        *["upper_secondary"] * 2,
    ]


def test_a_cohort_keeps_the_system_of_its_entry(schools):
    found = [str(schools.attended("KEN", cohort)) for cohort in (1920, 1972, 1973, 2020)]
    assert found == ["4+4+3", "4+4+3", "6+3+3", "6+3+3"]


@pytest.mark.parametrize("start", [{"first_cohort": 1983}, {"first_entry_year": 1990}])
def test_a_reform_holds_until_the_next(schools, start):
    end = {key: year + 5 for key, year in start.items()}
    own = reforms(end, start | {"primary": 8})
    found = [str(schools.attended("KEN", cohort, own)) for cohort in (1982, 1983, 1987, 1988)]
    assert found == ["6+3+3", "8+3+3", "8+3+3", "6+3+3"]


def test_a_system_stated_in_full_needs_no_files():
    full = {"primary": 5, "lower_secondary": 4, "upper_secondary": 2}
    assert not DhsMapping(school_systems=full).needs_school_systems
    assert str(SchoolSystems().attended("KEN", 1960, reforms(full))) == "5+4+2"
    for partial in ([], {"primary": 5}, full | {"first_cohort": 1970}):
        assert DhsMapping(school_systems=partial).needs_school_systems
    with pytest.raises(EdupopError, match=r"for KEN.*'school_systems' in own\.yaml"):
        SchoolSystems().attended("KEN", 1960, reforms({"primary": 5}), "own.yaml")


@pytest.mark.parametrize(
    "systems",
    [
        [{"primary": 5}, {"primary": 6}],
        [{"first_cohort": 1970}, {"first_entry_year": 1990}],
        [{"first_cohort": 1970, "first_entry_year": 1976}],
    ],
)
def test_unclear_reforms_are_refused(systems):
    with pytest.raises(ValueError, match="first_cohort"):
        reforms(*systems)


@pytest.mark.mirror
def test_cambodia_lengthened_primary_school_twice(mirror):
    paths = {name: mirrored(mirror, f"*--{name[:-4]}--by*")[0] for name in SCHOOL_FILES}
    schools = load_school_systems(paths, countries())
    assert [schools.attended("KHM", cohort).primary for cohort in (1975, 1985, 1995)] == [4, 5, 6]
