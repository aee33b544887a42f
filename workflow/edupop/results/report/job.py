"""The job of the rule `write_report`: the page, with its data, scripts and styles inside it."""

import base64
import gzip
import html
import json
import zlib
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from string import Template
from typing import Any

from platformdirs import user_cache_path

from edupop import __version__
from edupop.foundations.files.stored import replacing
from edupop.pipeline.job import Job
from edupop.results.published import Results
from edupop.results.report import analyses, sources, trust
from edupop.results.report.blocks import VIEWS
from edupop.results.report.explorer import ASSETS, explorer, scenario_values, shapes
from edupop.results.report.private import Private

SCRIPTS = (  # Each uses only those before it.
    *("text.js", "data.js", "address.js", "search.js", "save.js", "tables.js", "tooltip.js"),
    *("figure.js", "charts.js", "map.js", "overview.js", "indicator.js", "blocks.js", "page.js"),
)
SECTIONS = (
    *(trust.main_facts, trust.own_figures, sources.sections, trust.plausibility_warnings),
    *(trust.gap_to_un, analyses.published_results, analyses.uncertainty, analyses.companions),
    trust.validation,
)
MOST_BYTES = 24.5e6  # of data and library, which leaves the page under 25 MB
PACK_BYTES = 200_000  # of JSON, which compresses well and still unpacks at once
VEGA_LITE = "6.4"


def main(job: Job) -> None:
    """Write report/index.html from the validated tables."""
    with replacing(job.folders.staging / job.params["product"]) as partial:
        partial.write_text(page(Results.of_job(job)), encoding="utf-8")


def page(results: Results, remark: str = "") -> str:
    """Return the report's HTML. A `remark` follows the edition's description."""
    packs, private, edition = Packs(), Private(results), results.manifest["edition"]
    # Reading the scenarios releases the interpreter's lock, so it runs beside the sections.
    with ThreadPoolExecutor(1) as pool:
        values = pool.submit(scenario_values, private)
        parts = [
            replace(section, blocks=list(map(private.block, section.blocks))).data()
            for sections in SECTIONS
            for section in sections(private.shown)
        ]
        for block in (block for section in parts for block in section["blocks"]):
            block["areas"] = packs.add_by_area(block["areas"])
    geography, library = results.catalog.geography, charting_library()
    borders = packs.add(as_json([shape | {"names": None} for shape in shapes(geography)]))
    taken = sum(len(x.encode()) for x in (library, as_json(parts), *packs.texts))
    description, numbers = explorer(results, values.result(), MOST_BYTES - taken)
    description |= {
        "edition": edition,
        "version": __version__,
        "warning": sources.synthetic_warning(results),
        "views": {key: x for key, x in VIEWS.items() if any(y["view"] == key for y in parts)},
        "sections": parts,
        "borders": borders,
    }
    countries = geography.countries
    places = f"{len(countries)} countries and areas" if len(countries) > 1 else countries[0].name
    return Template(_asset("index.html")).substitute(
        edition=html.escape(edition),
        description=html.escape(f"{results.settings['description']} {remark}".strip()),
        years=f"{results.years[0]} to {results.years[-1]}",
        countries=html.escape(places),
        version=__version__,
        private=html.escape(private.notice),
        terms=html.escape(sources.terms_notice(results)),
        style=_asset("style.css"),
        notices=_asset("notices.txt"),
        library=library,
        script="\n".join(map(_asset, SCRIPTS)),
        data=as_json(description),
        packs=_elements("json", packs.texts) + _elements("numbers", numbers),
    )


def _elements(kind: str, packs: list[str]) -> str:
    return "".join(f'<script type="text/plain" class="{kind}">{x}</script>\n' for x in packs)


def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


@dataclass
class Packs:
    """JSON as compressed text. The page unpacks a pack, by its number, only when it shows it."""

    texts: list[str] = field(default_factory=list)

    def add(self, text: str) -> int:
        """Pack some JSON, and return the pack's number."""
        self.texts.append(base64.b64encode(zlib.compress(text.encode())).decode())
        return len(self.texts) - 1

    def add_by_area(self, areas: Iterable[tuple[str, Any]]) -> list[tuple[str, int]]:
        """Put several areas' values in each pack, and return the number of each area's pack."""
        numbers, waiting, size = [], [], 0
        for area, value in areas:
            numbers.append((area, len(self.texts)))
            waiting.append(as_json([area, value]))
            size += len(waiting[-1])
            if size > PACK_BYTES:
                self.add(f"[{','.join(waiting)}]")
                waiting, size = [], 0
        if waiting:
            self.add(f"[{','.join(waiting)}]")
        return numbers


def as_json(data: object) -> str:
    """Return JSON with no "<" in it, so that a user's text cannot end the element that holds it."""
    text = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return text.replace("<", "\\u003c")


def charting_library() -> str:
    """Return a script that defines `vegaEmbed`, with Vega and Vega-Lite inside it.

    Bundling them takes a second, so the script is kept in the user's cache folder. If that copy is
    damaged or cannot be written, they are bundled again.
    """
    path = user_cache_path("edupop") / f"vega-{VEGA_LITE}-{version('vl-convert-python')}.js.gz"
    with suppress(OSError, EOFError, zlib.error):
        if stored := gzip.decompress(path.read_bytes()):
            return stored.decode()
    import vl_convert  # slow to import

    bundle = vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;", VEGA_LITE)
    script = f"(() => {{{bundle}\n}})();"
    with suppress(OSError), replacing(path) as partial:
        partial.write_bytes(gzip.compress(script.encode()))
    return script
