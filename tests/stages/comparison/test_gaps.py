"""The measures of a gap, on synthetic figures."""

import pandas as pd
import pytest

from edupop.stages.comparison.published import dissimilarity, relative_gap, spread


def test_the_spread_is_of_sizes_and_the_worst_keeps_its_sign():
    figures = {"iso3": ["AUT", "BEL", "CHE"], "edupop": [101, 70, 98], "published": 100}
    totals = pd.DataFrame(figures).assign(scenario="medium", year=2100)
    assert spread(relative_gap(totals)) == pytest.approx((0.02, 0.244, -0.3, "BEL"))


def test_dissimilarity_is_the_part_who_would_have_to_change_level():
    shares = pd.DataFrame({"edupop": [0.5, 0.3, 0.2], "published": [0.3, 0.35, 0.35]})
    shares = shares.assign(ages="15+", year=2010, iso3="KEN", sex="male")
    assert dissimilarity(shares).item() == pytest.approx(0.2)
