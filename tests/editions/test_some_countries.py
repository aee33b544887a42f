"""A build of some countries has the figures of the full build, for every area."""

from dataclasses import asdict
from functools import cache

import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import edupop
from building import build, succeeded
from edupop.results import briefing, published
from edupop.results.briefing import Area
from edupop.results.draws import simulation_of
from edupop.results.lineage.explanation import explain, origins, period_sources
from edupop.results.published import Results
from edupop.results.report.explorer import areas
from edupop.results.report.job import SECTIONS
from edupop.results.report.trust import loans, validation
from edupop.stages.probabilistic.settings import DrawSettings
from releasing import call

# The first borrows its education and the second its migration. Qatar lives on immigrants.
CHOSEN = ("LKA", "MDV", "QAT")
NAME = "-".join(["bundled", *CHOSEN])


def alone(results, *iso3):
    """The results as a build of these countries would open."""
    part, geography = Results(results.folder), results.catalog.geography.only(iso3)
    rows = {key: [*map(asdict, getattr(geography, key))] for key in ("countries", "outside")}
    vars(part).update(manifest=results.manifest | rows, groups={}, _kept=results._kept)
    return part


def test_a_build_has_the_tables_of_the_full_one_in_every_scenario(bundled_copy):
    workdir = bundled_copy
    (workdir / "mine.yaml").write_text("probabilistic: {draws: 4}")
    arguments = ("--scenario=ssp4", "--target=probabilistic", "--config", workdir / "mine.yaml")
    succeeded(build(workdir, *arguments, "--country", *CHOSEN))
    log = workdir / "results/logs" / NAME / "derive_rates.log"
    assert "copied from bundled" in log.read_text()
    part, full = (edupop.load(name, workdir) for name in (NAME, "bundled"))
    stored = pd.read_parquet(part.results.folder / "projections/ssp4/population.parquet")
    assert set(stored["iso3"]) == set(CHOSEN)

    for name in ("medium", "ssp4", "ssp3", "ssp5"):  # the last two in memory
        own, whole = (x if name in x.scenarios else x.run(name) for x in (part, full))
        for method, kind in (("population", ()), ("rates", ["components"]), ("indicators", [None])):
            found, expected = (
                getattr(x, method)(*kind, CHOSEN, scenario=name) for x in (own, whole)
            )
            assert_frame_equal(found, expected, rtol=1e-12, atol=0, check_categorical=False)

    # A target for the whole world warns of the build's own countries, though others lag more.
    rush = {"education": "post_secondary", "age": 30, "target": {2040: 0.95}}
    with pytest.warns(UserWarning, match="faster pace .* in (LKA|MDV|QAT) "):
        part.run("rush", education=rush)

    simulation, few = (simulation_of(x.results, DrawSettings()) for x in (full, part))
    rows = [simulation.areas.index(x) for x in CHOSEN]
    drawn = part.draws("population", CHOSEN, draw=4)["population"].to_numpy()
    assert_allclose(drawn, simulation.indicators(4)[rows, 0].ravel(), 1e-12)
    assert_allclose(few.start(4)[0], simulation.start(4)[0][rows], 1e-12)
    assert_allclose(
        *(list(x.project(4))[-1][2].population[y] for x, y in ((few, ...), (simulation, rows)))
    )

    succeeded(call("init", workdir, "--country", "Sri Lanka"))
    assert (workdir / "raw/sri_lanka.xlsx").is_file()


@pytest.mark.parametrize(
    "edition", ["bundled", pytest.param("world2024", marks=pytest.mark.mirror)]
)
def test_every_area_alone_has_the_data_of_its_report_and_briefing(edition, request, monkeypatch):
    results = Results(request.getfixturevalue(edition).results)
    # Each table is read and hashed once, and not for every area.
    whole = cache(published.read_table)
    monkeypatch.setattr(published, "sha256", cache(published.sha256))
    monkeypatch.setattr(published, "read_table", whole)
    lent = loans(results)
    assert len(lent) > 20
    for iso3 in results.catalog.geography.iso3:
        part = alone(results, iso3)
        own = lent[lent["area"] == iso3]
        assert loans(part).to_numpy().tolist() == own.to_numpy().tolist()
        by_area = (x for x in SECTIONS if x is not validation)
        assert [section.data() for sections in by_area for section in sections(part)]
        assert [x["key"] for x in areas(part)] == [iso3]

        for data in (explain, origins, period_sources):
            assert list(data(part, iso3)), iso3
        area = Area(part, iso3)
        values = [row["value"] for rows in briefing.OWN_SHEETS.values() for row in rows(area)]
        assert pd.notna(values).all(), iso3
