"""`edupop build`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from edupop.editions.init import outdated_copies
from edupop.editions.launch import build
from edupop.foundations.config import DEFAULT_EDITION, Layer, read_yaml


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the edition, and the options that change its settings."""
    parser.epilog = "Arguments after -- go to Snakemake, as in: edupop build -- --dry-run"
    purpose = f"a file's name in config/editions/ (default: {DEFAULT_EDITION})"
    parser.add_argument("edition", nargs="?", metavar="EDITION", help=purpose)
    for flag, metavar, purpose in (
        ("--config", "FILE", "a YAML file of settings to change"),
        ("--scenario", "NAME", "a scenario to project beside medium, or `all`"),
        ("--target", "NAME", "an optional product to add, such as comparison"),
        ("--drop", "NAME", "a scenario or target of an earlier build to remove from the edition"),
    ):
        purpose += "; may be repeated"
        parser.add_argument(flag, action="append", default=[], metavar=metavar, help=purpose)
    purpose = "keep only these countries or regions, into results/EDITION-CODE/"
    parser.add_argument("--country", "--area", action="extend", nargs="+", help=purpose)


def run(arguments: Namespace) -> int:
    """Build the edition, and return Snakemake's exit code."""
    changes = [Layer(name, read_yaml(Path(name).expanduser())) for name in arguments.config]
    options = {"edition": arguments.edition, "countries": arguments.country, "drop": arguments.drop}
    options |= {"scenarios": arguments.scenario, "targets": arguments.target}
    changes.append(Layer("the command line", {key: x for key, x in options.items() if x}))
    if outdated := outdated_copies(arguments.workdir):
        print(
            "Warning: these are unedited copies of an earlier edupop's files, and hide the fixes "
            f"made since. Delete them: {', '.join(outdated)}."
        )
    return build(arguments.workdir, changes, arguments.for_snakemake)
