from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from pytest import approx

from edupop.foundations.config import load
from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.readers import dhs
from edupop.stages.harmonise.readers.dhs import DhsMapping
from reading import by_level, context, figures, mirrored, schools

SYSTEM = {"primary": 6, "lower_secondary": 3, "upper_secondary": 3}
MEMBER = {"hv000": "NI5", "hv005": 1e6, "hv008": 1325, "hv102": 1, "hv103": 1, "hv104": 2}
MEMBER |= {"hv105": 32, "hv106": 1, "hv107": 6, "hv108": 6, "hv109": 2}
WOMAN = {"v000": "NI5", "v005": 2e6, "v008": 1332, "v012": 49, "v106": 2, "v107": 3, "v133": 9}
MAN = {f"m{name}": value for name, value in WOMAN.items()} | {"mv008": 1333}


def write(path, usual, *changes):
    frame = pd.DataFrame([usual | change for change in changes or [{}]])
    if path.suffix == ".sav":
        pyreadstat.write_sav(frame.rename(columns=str.upper), path)
    else:
        pyreadstat.write_dta(frame, path)
    return path


def read(*paths, **keys):
    return dhs.read(paths, DhsMapping(**{"school_systems": SYSTEM} | keys), context())


TABLE_2 = [
    ((0, np.nan, 0, 0), "no_education"),
    ((1, 0, 0, 1), "no_education"),  # attends the first grade
    ((1, 5, 5, 1), "incomplete_primary"),  # attends the last grade
    ((1, 98, 98, 1), "incomplete_primary"),
    ((1, 6, 97, 2), "primary"),
    ((2, 0, 6, 3), "primary"),
    ((2, 2, 8, 3), "primary"),
    ((2, 3, 9, 3), "lower_secondary"),
    ((2, 5, 11, 3), "lower_secondary"),
    ((2, 99, 99, 3), "primary|lower_secondary"),
    ((2, 98, 98, 4), "upper_secondary"),
    ((2, 8, 14, 4), "upper_secondary"),
    ((3, 1, 13, 5), "upper_secondary"),
    ((3, 98, 98, 5), "upper_secondary"),
    ((3, 2, 14, 5), "post_secondary"),
    ((3, np.nan, 16, 5), "post_secondary"),
    ((8, np.nan, 98, 8), "not stated"),
    ((np.nan,) * 4, "not stated"),
]


@pytest.mark.parametrize("suffix", [".dta", ".sav"])
def test_the_rules_of_table_2(tmp_path, suffix):
    names = ("hv106", "hv107", "hv108", "hv109")
    # Each case weighs another power of two, so a sum shows which cases it holds.
    people = [
        dict(zip(names, answers, strict=True), hv005=2**case)
        for case, (answers, _) in enumerate(TABLE_2)
    ]
    expected = dict.fromkeys((level for _, level in TABLE_2), 0)
    for case, (_, level) in enumerate(TABLE_2):
        expected[level] += 2**case / 1e6
    found = read(write(tmp_path / f"pr{suffix}", MEMBER, *people))
    assert by_level(found) == approx(expected, rel=1e-9)
    assert {(x.iso3, x.year, x.age_from, x.unit) for x in figures(found)} == {
        ("NER", 2010, 30, "weight")
    }


def placed(tmp_path, country, answers, **keys):
    """The level of one person of 32, where UNESCO gives the country a system of 5+3+4."""
    person = dict(zip(("hv106", "hv107", "hv108"), answers, strict=True), hv000=country)
    path = write(tmp_path / "pr.dta", MEMBER, person)
    (level,) = by_level(dhs.read([path], DhsMapping(**keys), context(schools=schools(5, 3, 4))))
    return level


@pytest.mark.parametrize(
    "country, answers, level",
    [
        ("PK7", (2, 4, 9), "lower_secondary"),
        ("PK7", (2, 5, 10), "upper_secondary"),  # as the census mapping counts matric
        ("PK7", (3, 2, 12), "upper_secondary"),  # "higher" begins with class 11
        ("PK7", (3, 3, 13), "upper_secondary"),
        ("PK7", (3, 4, 14), "post_secondary"),
        ("PK7", (3, 2, 98), "upper_secondary"),
        ("PK7", (3, 98, 14), "post_secondary"),
        ("PK7", (3, 12, 12), "upper_secondary"),  # the grade counts from the first class
        ("BD6", (3, 2, 12), "upper_secondary"),
        ("BD8", (3, 2, 14), "post_secondary"),  # the file shows that secondary ends with class 12
        ("IA7", (2, 5, 10), "upper_secondary"),
        ("IA7", (3, 2, 14), "post_secondary"),
        ("NI5", (2, 5, 10), "lower_secondary"),
        ("NI5", (3, 2, 12), "upper_secondary"),  # the file shows it, and no entry is needed
    ],
)
def test_people_are_placed_by_completed_years(tmp_path, caplog, country, answers, level):
    assert placed(tmp_path, country, answers) == level
    assert not caplog.text


@pytest.mark.parametrize(
    "answers, level",
    [
        ((1, 2, 9), "incomplete_primary"),
        ((1, 5, 0), "primary"),
        ((2, 3, 3), "lower_secondary"),  # the primary years were not added
        ((2, 1, 16), "primary"),
        ((3, 4, 4), "post_secondary"),
        ((3, 1, 25), "upper_secondary"),
    ],
)
def test_level_and_grade_win_over_years_that_contradict_them(tmp_path, caplog, answers, level):
    assert placed(tmp_path, "NI5", answers) == level
    assert "hv108 contradicts level and grade for 1 of 1 adults" in caplog.text


def test_a_mapping_s_own_system_says_where_upper_secondary_ends(tmp_path):
    assert placed(tmp_path, "IA7", (2, 4, 10), school_systems=SYSTEM) == "lower_secondary"


def test_who_counts(tmp_path):
    changes = [{"hv105": age} for age in (14, 15, 95, 96, 98, 99, np.nan)]
    path = write(tmp_path / "pr.dta", MEMBER, *changes, {"hv103": 0}, {"hv104": 9})
    groups = {(15, 20, 1, "1 record"), (95, None, 2, "2 records")}
    assert {
        (x.age_from, x.age_to, x.value, x.rows) for x in figures(read(path)) if x.value
    } == groups
    assert by_level(read(path, residents="de_jure"), age_from=30) == {"primary": 1}


def test_cohorts_of_one_age_group_can_differ_in_their_system(tmp_path):
    path = write(tmp_path / "pr.dta", MEMBER, {"hv105": 31}, {"hv105": 30, "hv005": 3e6})
    systems = [SYSTEM, SYSTEM | {"first_cohort": 1980, "primary": 7}]
    assert by_level(read(path, school_systems=systems)) == {"primary": 1, "incomplete_primary": 3}


def test_koranic_schooling_by_a_country_s_own_codes(tmp_path):
    path = write(tmp_path / "pr.dta", MEMBER | {"sh17": 0}, {}, {"hv106": 6}, {"sh17": 2})
    keys = {"categories": {6: "no_education"}, "country_codes": {"SH17": {2: "incomplete_primary"}}}
    assert by_level(read(path, **keys)) == dict.fromkeys(
        ("primary", "no_education", "incomplete_primary"), 1
    )
    with pytest.raises(EdupopError, match="no file has 'sh18'"):
        read(path, country_codes={"sh18": {2: "primary"}})


def test_files_of_one_survey_go_together_and_nobody_counts_twice(tmp_path):
    women, men = write(tmp_path / "ir.dta", WOMAN), write(tmp_path / "mr.sav", MAN)
    assert [(x.year, x.sex, x.age_to, x.value) for x in figures(read(women, men)) if x.value] == [
        (2010, "female", 50, 2),
        (2010, "male", 50, 2),
    ]
    assert {x.file for x in figures(read(women, write(tmp_path / "pr.dta", MEMBER)))} == {"pr.dta"}
    with pytest.raises(EdupopError, match="both of NER 2010"):
        read(women, women)


@pytest.mark.parametrize(
    "code, month, year", [("ET6", 1241, 2011), ("NP6", 2018, 2011), ("AF7", 1134, 2015)]
)
def test_national_calendars(tmp_path, code, month, year):
    assert read(write(tmp_path / "a.dta", MEMBER, {"hv000": code, "hv008": month})).year[0] == year


def test_a_model_dataset_must_be_called_synthetic(tmp_path):
    path = write(tmp_path / "zz.dta", MEMBER, {"hv000": "ZZ6"})
    with pytest.raises(EdupopError, match="'ZZ' marks a model dataset"):
        read(path, country="Kenya")
    assert dhs.read([path], DhsMapping(synthetic=True), context()).iso3[0] == "ZZZ"


@pytest.mark.parametrize(
    "usual, changes, message",
    [
        (MEMBER, [{}, {"hv106": 6}], "record 2, variable hv106: '6' is not mapped"),
        (MEMBER, [{}, {"hv108": 55}], "record 2, variable hv108: 55 is not a code"),
        (MEMBER, [{}, {"hv104": 3}], "record 2, variable hv104: 3 is not a code"),
        (MEMBER, [{}, {"hv005": -1}], "record 2, variable hv005: -1 is not a usable weight"),
        (MEMBER, [{}, {"hv005": np.nan}], "record 2, variable hv005: a blank is not a usable"),
        (MEMBER, [{"hv005": 0}], "record 1, variable hv005: 0 is not a usable weight"),
        (MEMBER, [{"hv106": np.nan}], "record 1, variable hv106.*hv106=blank.*looks empty"),
        (MEMBER, [{"hv106": 0}, {"hv106": 9}], "variable hv106.*looks empty"),
        (
            MEMBER,
            [{"hv107": 98, "hv108": np.nan}],
            "hv108: the years of schooling are blank",
        ),
        (MEMBER, [{"hv000": "QQ6"}], "variable hv000: 'QQ' is no known country"),
        (MEMBER, [{}, {"hv000": "KE6"}], "record 2, variable hv000: KE6 is another survey"),
        (MEMBER, [{"hv008": 630}], "Set 'year'"),
        (WOMAN, [{"v020": 1}], "ever-married"),
        (WOMAN, [{"bidx": 1}], "births, children or couples cannot be used"),
        ({"age": 1}, [], "is not a DHS file"),
    ],
)
def test_faults(tmp_path, usual, changes, message):
    with pytest.raises(EdupopError, match=message):
        read(write(tmp_path / "a.dta", usual, *changes))


@pytest.mark.parametrize("suffix", [".dta", ".sav"])
@pytest.mark.parametrize("kept", [0, 0.02, 0.7, 0.99])
def test_files_that_are_cut_short(tmp_path, suffix, kept):
    path = write(tmp_path / f"pr{suffix}", MEMBER, *[{}] * 500)
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    with pytest.raises(EdupopError, match="cut short"):
        read(path)


@pytest.mark.mirror
def test_the_model_men_agree_with_dhs_s_own_attainment(mirror):
    mapping = load(Path(__file__).with_name("dhs_model.yaml"), DhsMapping)
    paths = mirrored(mirror, mapping.files[0])
    found = by_level(dhs.read(paths, mapping, context()))
    men, _ = pyreadstat.read_dta(paths[0], usecols=["mv005", "mv149"])
    own = men.groupby("mv149").mv005.sum() / 1e6
    assert sum(found.values()) == approx(own.sum())
    assert found["no_education"] + found["incomplete_primary"] == approx(own[0] + own[1])
    assert found["upper_secondary"] + found["post_secondary"] == approx(own[4] + own[5])


@pytest.mark.mirror
def test_the_model_members_read_from_labels(mirror):
    found = dhs.read(mirrored(mirror, "zzpr62fl.rda"), DhsMapping(synthetic=True), context())
    assert {x.age_from for x in figures(found)} == set(range(15, 96, 5))
    levels = {x.label.partition(" (")[0]: x.levels for x in figures(found)}
    assert levels["hv106=primary, hv108=0"] == ("no_education",)
    assert levels["hv106=secondary, hv108=6"] == ("primary",)
    assert levels["hv106=higher, hv107=0"] == ("upper_secondary",)
    assert len(levels["hv106=don't know"]) == len(levels["hv106=missing"]) == 6
