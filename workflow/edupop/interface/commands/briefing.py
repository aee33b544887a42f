"""`edupop briefing`: write a country's briefing workbook."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from edupop.interface.api.edition import load


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the edition, the country, the scenarios and the file."""
    parser.add_argument("edition", metavar="EDITION", help="its name, or its results folder")
    parser.add_argument(
        "--country", "--area", help="a name or code (default: the build's only one)"
    )
    purpose = "those to set beside medium (default: all that are built)"
    parser.add_argument("--scenario", action="extend", nargs="+", metavar="NAME", help=purpose)
    purpose = "an .xlsx file (default: results/briefings/EDITION-CODE.xlsx)"
    parser.add_argument("--output", type=Path, metavar="FILE", help=purpose)


def run(arguments: Namespace) -> int:
    """Write the workbook, and say where it is."""
    edition = load(arguments.edition, arguments.workdir)
    scenarios = arguments.scenario and ",".join(arguments.scenario).split(",")
    print(f"Wrote {edition.briefing(arguments.country, arguments.output, scenario=scenarios)}")
    return 0
