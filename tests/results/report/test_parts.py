"""The borders, labels and cache that the page is made with."""

import pytest
from matplotlib.path import Path

from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import Geography, load_area_rows
from edupop.results.report.blocks import readable, scenario_colours
from edupop.results.report.explorer import MOST_SCENARIOS, shapes
from edupop.results.report.job import charting_library

ROWS = load_area_rows(PROJECT)
OF_2013 = Geography(tuple(ROWS.of_2013))
OF_UN = Geography(tuple(x for x in ROWS.all if x.iso3 not in ("ANT", "CHI")))


@pytest.mark.parametrize("geography", [OF_2013, OF_UN])
def test_every_area_can_be_seen_on_the_map(geography):
    seen = {x["area"] for x in shapes(geography) if x["dot"] or x["polygons"]}
    assert seen - {None} == set(geography.iso3)


@pytest.mark.parametrize(
    ("place", "in_2013", "today"),
    [
        ((36.8, -1.3), "KEN", "KEN"),  # Nairobi
        ((2.35, 48.9), "FRA", "FRA"),  # Paris
        ((-53.2, 3.6), "GUF", "GUF"),  # Saül
        ((31.6, 4.85), "SDN", "SSD"),  # Juba
        ((21.0, 42.6), "SRB", "XKX"),  # near Pristina
        ((28.2, -29.6), "LSO", "LSO"),  # within South Africa's outline
    ],
)
def test_a_place_lies_in_the_area_that_counts_its_people(place, in_2013, today):
    def holders(geography):
        return [
            shape["area"]
            for shape in shapes(geography)
            for outer, *holes in shape["polygons"]
            if Path(outer).contains_point(place)
            and not any(Path(x).contains_point(place) for x in holes)
        ]

    assert (holders(OF_2013), holders(OF_UN)) == ([in_2013], [today])


def test_scenarios_have_names_and_colours_of_their_own():
    shipped = sorted(x.stem for x in (PROJECT / "config/scenarios").glob("*.yaml"))
    names = [*(f"my_run_{n}" for n in range(MOST_SCENARIOS - len(shipped))), *shipped]
    assert len(set(scenario_colours(names))) == len(set(map(readable, names))) == MOST_SCENARIOS
    assert not any("_" in readable(name) for name in names)
    assert scenario_colours(["ssp3"])[0] == scenario_colours(names)[names.index("ssp3")]


def test_a_cache_that_is_damaged_or_unwritable_only_costs_time(tmp_path, monkeypatch):
    def bundle(*arguments):
        made.append(1)
        return "text"

    made = []
    monkeypatch.setattr("vl_convert.javascript_bundle", bundle)
    monkeypatch.setattr(
        "edupop.results.report.job.user_cache_path", lambda name: tmp_path / "cache"
    )
    script = charting_library()
    assert ("text" in script, charting_library(), len(made)) == (True, script, 1)
    (path,) = (tmp_path / "cache").iterdir()
    for damaged in (b"", b"junk", path.read_bytes()[:-5]):
        path.write_bytes(damaged)
        assert charting_library() == script
    monkeypatch.setattr(
        "edupop.results.report.job.user_cache_path", lambda name: path / "below a file"
    )
    assert (charting_library(), len(made)) == (script, 5)
