"""What becomes of each figure, and which cells count as observed. All figures are synthetic."""

from functools import partial

import pytest

import surveys
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise import account
from surveys import SINGLE, fitted, frame

block = partial(surveys.block, sex="female")


@pytest.mark.parametrize(
    ("figures", "fate"),
    [
        (block(40, 45), account.USED),
        (block(15, None, [50] * 6), account.USED),
        (block(15, 35, [20] * 6), account.SUMS),
        (block(0, None, [30] * 6), account.SUMS),
        (block(15, 35, [20, 20, 20, 20, 10, 30]), account.DIFFERENT),
        (block(20, 32), account.COVERED),
        (block(30, 45), account.ACROSS),
        (block(12, 30, [18] * 6), account.WITH_CHILDREN),
        (block(0, 5), account.CHILDREN),
    ],
)
def test_every_figure_has_one_fate(figures, fate):
    others = block(5, 15) + block(15, 25) + block(25, 35)
    found = account.fates(frame(others + figures))
    assert list(found) == [account.CHILDREN] * 6 + [account.USED] * 12 + [fate] * 6


def test_counts_that_would_be_lost_are_refused_but_shares_are_not():
    figures = frame(block(25, 35) + block(30, 45))
    with pytest.raises(EdupopError, match=r"rows 7.*ages 30-44: these ages cut across.*own\.yaml"):
        account.refuse_lost_ages(figures, "own.yaml")
    account.refuse_lost_ages(figures.assign(unit="share"), "own.yaml")


def observed(figures):
    rows = fitted(figures).table().query("sex == 'female' and age == 30")
    assert list(rows["donor"] == "") == list(rows["method"] == "observed")
    return "".join(method[0] for method in rows["method"])


@pytest.mark.parametrize(
    ("figures", "flags"),
    [
        (block(30, 35), "oooooo"),
        (block(30, 35, [10] * 5, [*SINGLE[:2], EDUCATION[2:4], *SINGLE[4:]]), "oossoo"),
        (block(30, 35, [10] * 7, [*SINGLE, EDUCATION[2:4]]), "oossoo"),
        (block(30, 35, [10] * 6 + [0], [*SINGLE, EDUCATION[2:4]]), "oooooo"),
        (block(30, 35, [10] * 7, [*SINGLE, EDUCATION]), "oooooo"),
        (block(30, 35, [10] * 7, [*SINGLE, EDUCATION[1:]]), "osssss"),
        (block(30, 35, [100] * 6 + [1], [*SINGLE, EDUCATION[1:]]), "oooooo"),
        (block(30, 35)[:5] + block(30, 35, method="split")[5:], "ooooos"),
        (block(30, 32) + block(32, 35, [10] * 5, [EDUCATION[:2], *SINGLE[2:]]), "ssoooo"),
        (block(30, 32, unit="share") + block(32, 35, unit="share"), "ssssss"),
        (block(30, 33), "ssssss"),
        (block(30, 40), "ssssss"),
        (block(30, 35, sex="both"), "ssssss"),
        (block(25, 30), "eeeeee"),
    ],
)
def test_a_cell_is_observed_if_the_source_gives_that_very_level_and_age(figures, flags):
    assert observed(figures) == flags
