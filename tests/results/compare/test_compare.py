import json
import shutil

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from building import EDUPOP, execute, succeeded
from edupop.foundations.errors import EdupopError
from edupop.pipeline.parquet import write_table
from edupop.results.compare.decomposition import COLUMNS, decompose
from edupop.results.published import Results
from edupop.stages.project.scenario import MediumInputs, run_scenario
from edupop.stages.project.settings import Scenario
from edupop.stages.rates.derive import rate_tables

PARTS = list(COLUMNS[3:])


def variant(bundled, defaults, folder, *changes):
    """A copy of the edition with some of Kenya's inputs scaled, and its later stages run again."""
    results = Results(shutil.copytree(bundled.results, folder))
    for name, column, factor in changes:
        table = results.read(name)
        table.loc[table["iso3"] == "KEN", column] *= factor
        write_table(folder / f"{name}.parquet", table)
    catalog = results.catalog
    for name, table in rate_tables(
        results.read, catalog, defaults.gompertz, defaults.mortality, "own"
    ).items():
        write_table(folder / f"{name}.parquet", table)
    projection = run_scenario(
        MediumInputs.read(results.read, catalog, "own"), Scenario(name="medium")
    )
    for name, table in projection.tables("medium", catalog).items():
        write_table(folder / f"{name}.parquet", table)
    return results


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("assumptions/fertility", "asfr", 1.2), "due_to_fertility"),
        (("assumptions/death_rates", "mx", 0.8), "due_to_mortality"),
        (("assumptions/migration", "emigration_rate", 2), "due_to_migration"),
        (("base/population", "population", 1.1), "due_to_base_population"),
    ],
)
def test_one_change_is_laid_at_its_own_door(bundled, defaults, tmp_path, change, cause):
    cells = decompose(Results(bundled.results), variant(bundled, defaults, tmp_path / "b", change))
    assert_allclose(cells[PARTS].sum(axis=1), cells["difference"], atol=1e-6)
    totals = cells.groupby(["iso3", "year"], observed=True)[list(COLUMNS)].sum()
    assert abs(totals["difference"]["KEN", 2100]) > 1e6
    assert_allclose(totals[cause], totals["difference"], atol=1e-4)


def test_tables_that_do_not_belong_together_are_refused(bundled, workdir):
    asfr = bundled.read("assumptions/fertility")
    write_table(
        workdir / "results/bundled/assumptions/fertility.parquet",
        asfr.assign(asfr=asfr["asfr"] / 2),
    )
    with pytest.raises(EdupopError, match="do not give its projection"):
        decompose(Results(bundled.results), Results(workdir / "results/bundled"))


@pytest.mark.mirror
def test_the_command_on_two_editions(wic2013, workdir):
    manifest = workdir / "results/bundled/manifest.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_bytes()) | {"edition": "<b>mine"}))
    said = succeeded(execute([*EDUPOP, "compare", wic2013.results, "bundled"], cwd=workdir)).stdout
    folder = workdir / "results/comparisons/wic2013_vs_bundled"
    cells = pd.read_parquet(folder / "differences.parquet")
    assert list(cells["earlier"]) == list(
        wic2013.read("projections/medium/population")["population"]
    )
    assert_allclose(cells[PARTS].sum(axis=1), cells["later"] - cells["earlier"], atol=1e-6)
    assert np.abs(cells["due_to_education"]).max() > 1e4
    world = cells.query("year == 2100")["difference"].sum()
    assert f"{world / 1e6:,.1f}" in said
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert f"{world / 1e3:+,.0f}" in page
    assert "wpp.source: wpp2010 became bundled_extract" in page
    assert "<b>" not in page
