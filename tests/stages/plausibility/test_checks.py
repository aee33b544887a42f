"""Faults planted in a synthetic projection, in which nothing ever changes."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from edupop.foundations.dimensions import FEMALE, MALE
from edupop.foundations.folders import PROJECT
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.tables import population_frame, to_frame
from edupop.results.published import Results
from edupop.results.report.blocks import readable
from edupop.results.report.trust import plausibility_warnings
from edupop.stages.comparison.tables import TOTALS
from edupop.stages.plausibility.checks import CHECKS
from edupop.stages.plausibility.job import warnings_table
from edupop.stages.plausibility.tables import WARNINGS
from synthetic import generators
from synthetic_wpp import FEW

ON_THE_UN = dict.fromkeys(("fertility", "mortality", "migration"), "un")
CATALOG = Catalog(FEW, 2010, ("medium", "ssp3"), ON_THE_UN)
KENYA, IN_2050, AT_30 = FEW.iso3.index("KEN"), CATALOG.years.index(2050), 6


class Made:
    def __init__(self):
        self.people, self.tfr = np.full((3, 19, 2, 21, 6), 1000.0), np.full((3, 18, 6), 2.0)
        self.immigrants, self.emigrants = np.zeros((2, 3, 18, 2))
        # The UN's and the Centre's figures, as ratios to the projection's own.
        self.of_un, self.of_centre = np.ones((3, 19, 2, 21)), np.ones((3, 19))

    def tables(self, scenario):
        names = (f"projections/{scenario}/{x}" for x in ("population", "fertility", "components"))
        (population, people), (fertility, rates), (components, flows) = (
            (name, CATALOG[name].axes) for name in names
        )
        return {
            population: population_frame(people, self.people),
            fertility: to_frame(rates, asfr=self.tfr[:, :, None] / 35),
            components: to_frame(flows, immigrants=self.immigrants, emigrants=self.emigrants),
        }


def warnings(medium, other=None, catalog=CATALOG):
    runs, un = {"medium": medium, "ssp3": other or medium}, "wpp/medium_population"
    tables = {name: x for scenario, run in runs.items() for name, x in run.tables(scenario).items()}
    tables[un] = to_frame(CATALOG[un].axes, population=medium.people.sum(axis=-1) * medium.of_un)
    totals = np.stack([x.people.sum(axis=(2, 3, 4)) * x.of_centre for x in runs.values()], axis=1)
    tables[TOTALS] = to_frame(CATALOG[TOTALS].axes, published=totals[..., 1:])
    return warnings_table(tables.__getitem__, catalog, compared=True)


def planted(array, where, value):
    made = Made()
    getattr(made, array)[KENYA][where] = value
    return made


def levels(*thousands):
    return 1000 * np.array(thousands)


# The check, the array and cells, a value just inside the limit, one outside, and its warning.
FAULTS = [
    (
        "attainment_jump",
        ("people", np.s_[IN_2050:, FEMALE, AT_30]),
        (levels(1, 1, 1, 1.29, 0.71, 1), levels(1, 1, 1, 1.6, 0.4, 1)),
        "females aged 30-34 in 2050, the share with at least upper secondary is -10.0 points",
    ),
    (
        "attainment_jump",
        ("people", np.s_[0, MALE, 10:]),  # in the base year, from age 50
        (levels(2.4, 0.2, 0.4, 1, 1, 1), levels(2.6, 0.2, 0.2, 1, 1, 1)),
        "males aged 30-34 in 1995, the share with at least incomplete primary is +26.7 points",
    ),
    (
        "level_vanishes",
        ("people", np.s_[IN_2050:, MALE, AT_30]),
        (levels(1, 0.11, 1.89, 1, 1, 1), levels(1, 0, 2, 1, 1, 1)),
        "males aged 30-34 in 2050, the share with incomplete primary is 0.00 times",
    ),
    (
        "cohort_size",
        ("people", np.s_[IN_2050:, MALE, 16]),
        (340, 100),
        "0.10 times as many males aged 80-84 in 2050",
    ),
    (
        "cohort_size",
        ("people", np.s_[IN_2050:, FEMALE, 14]),
        (2900, 4000),
        "4.00 times as many females aged 70-74 in 2050",
    ),
    (
        "sex_ratio",
        ("people", np.s_[IN_2050, MALE, 8]),
        (1900, 2500),
        "2.50 males per female aged 40-44 in 2050",
    ),
    (
        "sex_ratio",
        ("people", np.s_[IN_2050, MALE, 0]),
        (510, 400),
        "0.40 males per female aged 0-4 in 2050",
    ),
    ("tfr_level", ("tfr", np.s_[IN_2050, 2]), (8.9, 10), "primary have a TFR of 10.00"),
    ("tfr_level", ("tfr", np.s_[IN_2050, 4]), (0.71, 0), "upper secondary have a TFR of 0.00"),
    ("tfr_gradient", ("tfr", np.s_[IN_2050, 5]), (2.4, 4), "no education have 0.50 times the TFR"),
    ("tfr_gradient", ("tfr", np.s_[IN_2050, 0]), (7.9, 8.5), "have 4.25 times the TFR"),
    (
        "growth",
        ("people", np.s_[IN_2050:]),
        (1000 * np.exp(0.19), 1000 * np.exp(0.25)),
        "by +5.0% a year in the five years from 2045",
    ),
    (
        "growth",
        ("people", np.s_[IN_2050:]),
        (1000 * np.exp(-0.09), 1000 * np.exp(-0.15)),
        "by -3.0% a year in the five years from 2045",
    ),
    (
        "lasting_migration",
        ("immigrants", np.s_[:6]),
        (6000, 12600),  # of each sex, among 252,000 people
        "+2.0% of the population a year in the 30 years from 2010",
    ),
    (
        "lasting_migration",
        ("emigrants", np.s_[2:8]),
        (6000, 12600),
        "-2.0% of the population a year in the 30 years from 2020",
    ),
    (
        "gap_to_un",
        ("of_un", np.s_[IN_2050, MALE, 16]),
        (1.24, 100),
        "0.01 times as many males aged 80-84 in 2050 as the UN",
    ),
    (
        "gap_to_un",
        ("of_un", np.s_[IN_2050, FEMALE, 0]),
        (0.81, 0.5),
        "2.00 times as many females aged 0-4 in 2050 as the UN",
    ),
    ("gap_to_published", ("of_centre", np.s_[-1]), (0.81, 0.25), "in 2100 is 4.00 times"),
]


def test_every_check_has_a_fault_here_and_a_row_in_the_docs():
    page = (PROJECT / "docs/validation.md").read_text(encoding="utf-8")
    assert {fault[0] for fault in FAULTS} == set(CHECKS)
    for name, check in CHECKS.items():
        (row,) = (line for line in page.splitlines() if line.startswith(f"| `{name}` |"))
        assert row.endswith(f"| {check.limits} |")


@pytest.mark.parametrize(("check", "cells", "values", "message"), FAULTS)
def test_a_fault_earns_one_warning_and_a_near_miss_none(check, cells, values, message):
    inside, outside = (warnings(planted(*cells, value)) for value in values)
    assert inside.empty
    assert outside[["iso3", "scenario", "check"]].to_numpy().tolist() == [["KEN", "medium", check]]
    assert message in outside["message"].item()


def test_a_warning_gives_the_worst_cell_and_counts_them_all():
    made = planted("people", np.s_[3:6, MALE, 8], np.array([[2100], [2900], [2200]]))
    (row,) = warnings(made)[["year", "value", "limit", "cells"]].to_numpy()
    assert list(row) == pytest.approx([2030, 2.9, 2, 3])


def test_a_few_people_earn_no_warning():
    made = planted("people", np.s_[...], 10)
    made.people[KENYA, IN_2050, MALE, 8] = 40
    assert warnings(made).empty


def test_a_scenario_is_warned_of_only_where_medium_is_not():
    fault = planted("tfr", np.s_[IN_2050, 2], 10)
    assert list(warnings(Made(), fault)["scenario"]) == ["ssp3"]
    assert list(warnings(fault, fault)["scenario"]) == ["medium"]


def test_a_deliberate_departure_earns_no_warning():
    less_schooling = planted("people", np.s_[IN_2050:, :, AT_30], levels(2, 1, 1, 1, 1, 0))
    assert warnings(Made(), less_schooling).empty
    own_fertility = replace(CATALOG, models=ON_THE_UN | {"fertility": "analogue"})
    assert warnings(planted("of_un", np.s_[IN_2050:], 2), catalog=own_fertility).empty


@settings(max_examples=10)
@given(generators)
def test_no_figures_however_odd_can_stop_a_build(rng):
    made = Made()
    for array in vars(made).values():
        array[...] = 10 ** rng.uniform(-30, 9, array.shape) * (rng.random(array.shape) < 0.7)
        array[rng.integers(3), rng.integers(18) :] = 0
    with np.errstate(all="raise", under="ignore"):
        found = warnings(made)
    layout = CATALOG[WARNINGS]
    assert len(found) > 10
    assert np.isfinite(found[list(layout.values)]).all(axis=None)
    assert not found.duplicated(list(layout.keys)).any()


@pytest.mark.parametrize("count", [0, 1])
def test_the_report_lists_each_areas_own_warnings(count, tmp_path):
    found = warnings(planted("tfr", np.s_[IN_2050, 2], 10 if count else 2))
    empty = Results(tmp_path)
    vars(empty).update(manifest={"outputs": {}}, catalog=CATALOG, groups={})
    (section,) = plausibility_warnings(empty.with_tables({WARNINGS: found.copy}))
    text, listed, _ = section.data()["blocks"]
    assert dict(text["texts"])["KEN"].startswith(f"Plausibility warnings for Kenya: {count}.")
    assert dict(text["texts"])["DEU"].startswith("Plausibility warnings for Germany: 0.")
    rows = [
        ("Kenya", readable("medium"), readable("tfr_level"), message)
        for message in found["message"]
    ]
    areas = ("World", "Africa", "Eastern Africa", "KEN") * count
    assert dict(listed["areas"]) == dict.fromkeys(areas, rows)
    assert not list(plausibility_warnings(empty))
