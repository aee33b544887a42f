"""`edupop init`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from edupop.editions.init_folder import init_folder


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the folder to fill."""
    parser.add_argument("folder", type=Path, metavar="DIR")


def run(arguments: Namespace) -> int:
    """Copy the packaged config/ and raw/ into the folder, keeping the files already there."""
    folder = arguments.workdir / arguments.folder.expanduser()
    copied, kept = init_folder(folder)
    others = f", and kept {kept} already there" if kept else ""
    print(f"Copied {copied} files into {folder}{others}.")
    print("Edit config/ and raw/ there, then run `edupop build` in that folder.")
    return 0
