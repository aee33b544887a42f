"""Write the table in docs/scenarios.md from a build.

./run build wic2013
.venv/bin/python tools/write_scenarios.py results/wic2013
"""

import argparse
from pathlib import Path

from edupop.foundations.config.folders import PROJECT
from edupop.results.published import Results
from edupop.stages.project.scenario import MediumInputs, run_scenario
from edupop.stages.project.settings import ALL, ScenarioLoader
from pages import signed, table, with_generated

PAGE = PROJECT / "docs" / "scenarios.md"
YEARS = (2060, 2100)
# World population in millions: the Centre's series at Our World in Data, and KC and Lutz (2017).
PUBLISHED = {
    ("cer", 2060): 9845,
    ("cer", 2100): 10393,
    ("fast_track", 2060): 8870,
    ("fast_track", 2100): 7966,
    ("ssp1", 2100): 6900,
    ("ssp3", 2100): 12600,
}


def updated_page(folder: Path) -> str:
    results, rows = Results(folder), []
    catalog = results.catalog
    inputs = MediumInputs.read(results.read, catalog, results.settings["migrants_education"])
    loader = ScenarioLoader(PROJECT, results.areas, catalog.base_year)
    for name, scenario in loader.load_all([ALL]).items():
        millions = run_scenario(inputs, scenario).population.sum(axis=(0, 2, 3, 4)) / 1e6
        rows.append([f"`{name}`"])
        for year in YEARS:
            ours, theirs = millions[catalog.years.index(year)], PUBLISHED.get((name, year))
            gap = f" ({signed(100 * (ours / theirs - 1), 1)}% on {theirs:,})" if theirs else ""
            rows[-1].append(f"{ours:,.0f}{gap}")
    return with_generated(PAGE, __file__, f"\n{table(['Scenario', *YEARS], rows)}\n\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="a build of wic2013")
    PAGE.write_text(updated_page(parser.parse_args().results), encoding="utf-8")
