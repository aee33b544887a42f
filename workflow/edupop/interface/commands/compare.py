"""`edupop compare`: divide the difference between two editions among its causes."""

from argparse import ArgumentParser, Namespace

import pandas as pd

from edupop.foundations.dimensions import POPULATION_EDUCATION
from edupop.foundations.geography import WORLD
from edupop.pipeline.tables import read_table
from edupop.results.compare import report
from edupop.results.manifest import HEADLINE_YEARS, find_edition
from edupop.results.published import Results


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the two editions."""
    parser.add_argument("earlier", metavar="EDITION_A", help="its name, or its results folder")
    parser.add_argument("later", metavar="EDITION_B")


def run(arguments: Namespace) -> int:
    """Write the comparison, and print its totals and its changes by education."""
    folder = report.write_comparison(arguments.workdir, arguments.earlier, arguments.later)
    world = pd.read_csv(folder / report.COUNTRIES).groupby("year").sum(numeric_only=True)
    years = [year for year in world.index if year in (world.index[0], *HEADLINE_YEARS)]
    cells = read_table(folder / report.CELLS, {"year": years})
    levels = (
        report.sums(cells, "education", "year")["difference"]
        .unstack()
        .reindex(POPULATION_EDUCATION)
    )
    levels.loc["people at another level"] = world[report.MOVED]
    name = report.total_name(Results(find_edition(arguments.workdir, arguments.later)))
    unit, size = ("millions", 1e6) if name == WORLD else ("thousands", 1e3)
    tables = {
        name: world.drop(columns=report.MOVED).loc[years].T,
        "Difference by education": levels,
    }
    for title, table in tables.items():
        shown = (table / size).rename_axis(index=None)
        print(f"{title}, {unit}\n{shown.to_string(float_format='{:z,.1f}'.format)}\n")
    print(f"The report is {folder / report.REPORT}")
    return 0
