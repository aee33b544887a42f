import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from edupop.foundations.errors import EdupopError
from edupop.interface.cli import main
from edupop.results.compare.decomposition import COLUMNS, decompose
from edupop.results.compare.report import at_another_level
from edupop.results.published import Results
from edupop.stages.project.scenario import run_scenario
from edupop.stages.project.settings import Scenario
from edupop.stages.rates.derive import rate_tables

PARTS = list(COLUMNS[3:])


def variant(bundled, defaults, name, column, factor):
    """The edition with one of Kenya's inputs scaled, and its later stages run again."""
    results = Results(bundled.results)
    table, catalog = results.read(name), results.catalog
    table.loc[table["iso3"] == "KEN", column] *= factor
    results = holding(results, {name: table})
    rates = rate_tables(results.read, catalog, defaults.gompertz, defaults.mortality, "own")
    results = holding(results, rates)
    return holding(
        results, run_scenario(results.medium, Scenario(name="medium")).tables("medium", catalog)
    )


def holding(results, tables):
    return results.with_tables({name: table.copy for name, table in tables.items()})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("assumptions/fertility", "asfr", 1.2), "due_to_fertility"),
        (("assumptions/death_rates", "mx", 0.8), "due_to_mortality"),
        (("assumptions/migration", "emigration_rate", 2), "due_to_migration"),
        (("base/population", "population", 1.1), "due_to_base_population"),
    ],
)
def test_one_change_is_laid_at_its_own_door(bundled, defaults, change, cause):
    cells = decompose(Results(bundled.results), variant(bundled, defaults, *change))
    assert_allclose(cells[PARTS].sum(axis=1), cells["difference"], atol=1e-6)
    totals = cells.groupby(["iso3", "year"], observed=True)[list(COLUMNS)].sum()
    assert abs(totals["difference"]["KEN", 2100]) > 1e6
    assert_allclose(totals[cause], totals["difference"], atol=1e-4)


def test_tables_that_do_not_belong_together_are_refused(bundled):
    results = Results(bundled.results)
    asfr = results.read("assumptions/fertility")
    halved = holding(results, {"assumptions/fertility": asfr.assign(asfr=asfr["asfr"] / 2)})
    with pytest.raises(EdupopError, match="do not give its projection"):
        decompose(results, halved)


def test_a_change_of_level_counts_and_growth_does_not():
    cells = pd.DataFrame({"iso3": ["KEN"] * 2 + ["NER"] * 2 + ["SSD"] * 2, "year": 2050})
    cells = cells.assign(sex="male", age=30, earlier=[60, 40, 60, 40, 0, 0])
    moved = at_another_level(cells.assign(later=[35, 65, 120, 80, 5, 5]))
    assert moved.tolist() == [25, 0, 0]


@pytest.mark.mirror
def test_the_command_on_two_editions(wic2013, workdir, capsys):
    manifest = workdir / "results/bundled/manifest.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_bytes()) | {"edition": "<b>mine"}))
    assert main(["compare", str(wic2013.results), "bundled", "--workdir", str(workdir)]) == 0
    said = capsys.readouterr().out
    folder = workdir / "results/comparisons/wic2013_vs_bundled"
    cells = pd.read_parquet(folder / "differences.parquet")
    assert list(cells["earlier"]) == list(
        wic2013.read("projections/medium/population")["population"]
    )
    assert_allclose(cells[PARTS].sum(axis=1), cells["later"] - cells["earlier"], atol=1e-6)
    assert np.abs(cells["due_to_education"]).max() > 1e4
    world = cells.query("year == 2100")["difference"].sum()
    assert f"{world / 1e6:,.1f}" in said
    post = cells.query("year == 2100 and education == 'post_secondary'")["difference"].sum()
    last = {line[:23].strip(): line.split()[-1] for line in said.splitlines() if line}
    assert last["post_secondary"] == f"{post / 1e6:,.1f}"
    assert float(last["people at another level"]) > 1
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert f"{world / 1e3:+,.0f}" in page
    assert "wpp.source: wpp2010 became bundled_extract" in page
    assert "<b>" not in page
