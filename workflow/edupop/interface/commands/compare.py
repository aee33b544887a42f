"""`edupop compare`."""

from argparse import ArgumentParser, Namespace

import pandas as pd

from edupop.results.compare.report import COUNTRIES, REPORT, write_comparison
from edupop.results.publish.headline import YEARS


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the two editions."""
    parser.add_argument("earlier", metavar="EDITION_A", help="its name, or its results folder")
    parser.add_argument("later", metavar="EDITION_B")


def run(arguments: Namespace) -> int:
    """Write the comparison, and print its world totals."""
    folder = write_comparison(arguments.workdir, arguments.earlier, arguments.later)
    world = pd.read_csv(folder / COUNTRIES).groupby("year").sum(numeric_only=True) / 1e6
    shown = world[world.index.isin([world.index[0], *YEARS])].T
    print(f"World, millions\n{shown.to_string(float_format='{:z,.1f}'.format)}")
    print(f"\nThe report is {folder / REPORT}")
    return 0
