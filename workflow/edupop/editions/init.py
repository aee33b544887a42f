"""`edupop init`: a work folder for a user's own files, or an edition for some countries.

A file there takes the place of edupop's own file of that name, in every later release too. So a new
folder holds none of those, unless the user asks for a copy to edit. An edition for some countries
comes with a workbook of its figures to edit.
"""

import json
import shutil
from collections.abc import Sequence
from pathlib import Path

from edupop.editions.launch import build, results_name
from edupop.foundations.area_names import fold_name
from edupop.foundations.config import Layer, is_name
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.files.stored import replacing, sha256
from edupop.foundations.folders import PROJECT, Folders

FOLDERS = ("editions", "geography/regions", "isced", "scenarios")  # in config/
GUIDES = ("raw/README.md", "config/examples/*")  # which no build reads
SHIPPED = ("config/**/*.*", "raw/README.md", "raw/bundled/*", "raw/estimates/*", "raw/kc2013/*")
DEFAULTS = "config/defaults.yaml"
DEFAULTS_HEAD = """format_version: 1
# Your settings for every edition in this folder. The lines below are edupop's own defaults.
# To change one, take the first "# " off its line, and off the line of its section.

"""
EARLIER_COPIES = Path(__file__).with_name("earlier_copies.txt")


def init_folder(folder: Path, copies: Sequence[str] = ()) -> dict[str, bool]:
    """Set up `folder`, with copies of those of edupop's own files that `copies` names.

    Returns whether each file is new, by its path in the folder. A file that exists is kept.
    """
    names = _shipped(*GUIDES)
    for text in copies:
        names += _chosen(text)
    is_new = {name: not (folder / name).exists() for name in (DEFAULTS, *names)}
    for name in FOLDERS:
        (folder / "config" / name).mkdir(parents=True, exist_ok=True)
    for name in filter(is_new.get, is_new):
        with replacing(folder / name) as partial:
            if name in names:
                shutil.copyfile(PROJECT / name, partial)
            else:
                partial.write_text(_commented_defaults(), encoding="utf-8")
    return is_new


def outdated_copies(folder: Path) -> list[str]:
    """Return the folder's unedited copies of files that edupop has changed in a later release."""
    lines = EARLIER_COPIES.read_text(encoding="utf-8").splitlines()
    names = sorted(set(_shipped(*SHIPPED)).difference(_shipped(*GUIDES)))
    found = {name: sha256(folder / name) for name in names if (folder / name).is_file()}
    return [x for x, own in found.items() if own[:16] in lines and own != sha256(PROJECT / x)]


def _shipped(*patterns: str) -> list[str]:
    paths = (path for pattern in patterns for path in PROJECT.glob(pattern))
    return sorted(path.relative_to(PROJECT).as_posix() for path in paths)


def _chosen(text: str) -> list[str]:
    """Return the shipped file with this path, or all those in the folder with this path."""
    every = _shipped(*SHIPPED)
    if found := [name for name in every if Path(name).is_relative_to(text)]:
        return found
    raise EdupopError(f"--copy: edupop has no file or folder {text!r}. {suggest(text, every)}")


def _commented_defaults() -> str:
    settings = (PROJECT / DEFAULTS).read_text(encoding="utf-8").partition("format_version: 1\n")[2]
    return DEFAULTS_HEAD + "".join(f"# {x}".strip() + "\n" for x in settings.strip().splitlines())


EDITION_FILE = """format_version: 1
extends: {parent}
description: {description}
countries: {countries}
own_figures: {name}.xlsx # in raw/
# To take a census table as it is, which config/isced/my_census.yaml describes:
# education_sources: [my_census, {sources}]
# population_sources: my_census
"""


def init_country(
    folder: Path, edition: str, countries: Sequence[str]
) -> tuple[str, dict[Path, bool]]:
    """Build these countries of `edition` in `folder`, and write an edition that starts from them.

    Returns its name, and whether each of its files is new. One that exists is kept.
    """
    keys = {"edition": edition, "countries": list(countries), "scenarios": ["medium"]}
    changes = [Layer("the command line", keys)]
    if (built := results_name(folder, changes)) == edition:
        raise EdupopError("--country names the whole world. Name one country, or a few.")
    build(folder, changes)
    # These are slow to import, and every build imports this module.
    from edupop.results.briefing import Area, write_own_figures
    from edupop.results.published import Results

    results = Results(folder / Folders(built).published)
    areas = [Area(results, iso3) for iso3 in results.catalog.geography.iso3]
    name = fold_name(areas[0].name).replace(" ", "_")
    if len(areas) > 1 or not is_name(name) or name == edition:
        name = f"own_{built.lower()}"[:64]
    settings, book = (
        folder / "config" / "editions" / f"{name}.yaml",
        folder / "raw" / f"{name}.xlsx",
    )
    is_new = {path: not path.exists() for path in (book, settings)}
    if is_new[book]:
        write_own_figures(book, areas)
    if is_new[settings]:
        whose = areas[0].name if len(areas) == 1 else f"{len(areas)} areas"
        text = EDITION_FILE.format(
            parent=json.dumps(edition),
            description=json.dumps(f"{whose} on its own figures, and otherwise as in {edition}."),
            countries=json.dumps([area.iso3 for area in areas]),
            name=name,
            sources=", ".join(results.settings["education_sources"]),
        )
        with replacing(settings) as partial:
            partial.write_text(text, encoding="utf-8")
    return name, is_new
