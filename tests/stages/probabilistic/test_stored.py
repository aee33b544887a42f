"""The batches of draws, on synthetic figures."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from edupop.foundations.errors import EdupopError
from edupop.stages.probabilistic.settings import INDICATORS, ProbabilisticSettings
from edupop.stages.probabilistic.stored import BATCH_FILE, read_by_area, write_batch
from edupop.stages.probabilistic.summary import followed_over_time, summarise

YEARS, AREAS, DRAWS, WHOLE = tuple(range(2010, 2101, 5)), ("KEN", "World"), range(1, 401), 130
SETTINGS = ProbabilisticSettings(thresholds={"old": {"indicator": "median_age", "above": 1.2}})
PAST = {area: np.array([0.9]) for area in AREAS}


def indicators(draw):
    rng = np.random.default_rng(draw)
    values = np.exp(rng.normal(0.01, 0.03, (len(AREAS), len(INDICATORS), len(YEARS))).cumsum(-1))
    values[:, 1:3, -1] = np.nan
    values[:, INDICATORS.index("old_age_threshold"), -1] = np.nan if draw % 5 == 0 else 90
    values[:, INDICATORS.index("share_25plus_no_education")] = 0
    return values


def stored(folder, size):
    paths = [folder / f"{size}-{first}" for first in range(0, len(DRAWS), size)]
    for number, path in enumerate(paths):
        write_batch(
            path, indicators, DRAWS[number * size :][:size], WHOLE, followed_over_time(SETTINGS)
        )
    return paths


def test_condensed_draws_give_the_same_summary_in_any_batches(tmp_path):
    exact = np.stack([indicators(draw) for draw in DRAWS], axis=-1)
    expected = summarise(zip(AREAS, exact, strict=True), YEARS, SETTINGS, PAST)
    one, many = (
        summarise(read_by_area(stored(tmp_path, x), AREAS), YEARS, SETTINGS, PAST)
        for x in (400, 70)
    )
    assert all(one[name].equals(many[name]) for name in one)
    found, wanted = (x["probabilistic/quantiles"] for x in (one, expected))
    assert_allclose(found["value"], wanted["value"], rtol=0.0005)
    found, wanted = (x["probabilistic/milestones"] for x in (one, expected))
    assert_allclose(found["probability"], wanted["probability"], atol=3 / len(DRAWS))

    (_, kept), _ = read_by_area(stored(tmp_path, 70), AREAS, WHOLE)
    assert_array_equal(kept[0], exact[0, 0, :, :WHOLE])
    assert_array_equal(kept[1:], exact[0, 1:, :, :WHOLE].astype(np.float32))
    (_, every), _ = read_by_area(stored(tmp_path, 70), AREAS)
    assert_allclose(every[0], exact[0, 0], rtol=1e-5)


def test_a_damaged_batch_is_removed_so_that_it_is_made_again(tmp_path):
    (folder,) = stored(tmp_path, 400)
    path = folder / BATCH_FILE
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(EdupopError, match="is damaged"):
        next(read_by_area([folder], AREAS))
    assert not folder.exists()
