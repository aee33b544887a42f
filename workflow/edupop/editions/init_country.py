"""`edupop init --country`: an edition for some countries, and a workbook of its figures."""

import json
from collections.abc import Sequence
from pathlib import Path

from edupop.editions.launch import build, results_name
from edupop.foundations.area_names import fold_name
from edupop.foundations.config import Layer, is_name
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import replacing
from edupop.foundations.folders import Folders
from edupop.results.briefing import Area, write_own_figures
from edupop.results.published import Results
from edupop.stages.project.settings import MEDIUM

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
    keys = {"edition": edition, "countries": list(countries), "scenarios": [MEDIUM]}
    changes = [Layer("the command line", keys)]
    if (built := results_name(folder, changes)) == edition:
        raise EdupopError("--country names the whole world. Name one country, or a few.")
    build(folder, changes)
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
