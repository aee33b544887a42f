"""`edupop init`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from edupop.editions.init import init_country, init_folder
from edupop.foundations.config import DEFAULT_EDITION
from edupop.foundations.errors import EdupopError, some


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the folder, the files to copy there, and the countries to write a workbook for."""
    parser.add_argument("folder", type=Path, metavar="DIR")
    purpose = "files or folders of edupop's own to copy and edit, such as config/scenarios/cer.yaml"
    parser.add_argument("--copy", action="extend", nargs="+", metavar="PATH", help=purpose)
    purpose = "write only an edition for these countries, and a workbook of its figures to edit"
    parser.add_argument("--country", "--area", action="extend", nargs="+", help=purpose)
    purpose = f"with --country: the edition to start from (default: {DEFAULT_EDITION})"
    parser.add_argument("--edition", help=purpose)


def run(arguments: Namespace) -> int:
    """Fill the folder, keeping the files already there."""
    folder = arguments.workdir / arguments.folder.expanduser()
    if arguments.country and arguments.copy:
        raise EdupopError("--copy does not go with --country. Run `edupop init` once for each.")
    if arguments.country:
        return _for_countries(folder, arguments.edition or DEFAULT_EDITION, arguments.country)
    if arguments.edition:
        raise EdupopError("--edition goes with --country.")
    is_new = init_folder(folder, arguments.copy or ())
    kept = [name for name in is_new if not is_new[name]]
    print(f"Wrote {len(is_new) - len(kept)} files into {folder}.")
    if kept:
        print(f"Kept what was already there: {some(kept)}.")
    print("Add your own files to config/ and raw/ there, then run `edupop build` in that folder.")
    return 0


def _for_countries(folder: Path, edition: str, countries: list[str]) -> int:
    name, files = init_country(folder, edition, countries)
    print()
    for path, is_new in files.items():
        print(f"Wrote {path}." if is_new else f"Kept {path}, which was already there.")
    print(f"Edit the workbook, then run `edupop build {name}` in {folder}.")
    return 0
