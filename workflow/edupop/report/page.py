"""The report as one HTML file."""

import html
import json
from pathlib import Path
from string import Template

from edupop import __version__
from edupop.report.build import Build
from edupop.report.explorer import explorer
from edupop.report.sections import checks, companions, comparison, probabilistic, sources

ASSETS = Path(__file__).with_name("assets")
SCRIPTS = ("data.js", "charts.js", "blocks.js", "explorer.js")
SECTIONS = (
    probabilistic.sections,
    companions.sections,
    sources.sections,
    comparison.sections,
    checks.sections,
)


def page(build: Build) -> str:
    description, packed = explorer(build)
    description |= {
        "edition": build.edition,
        "warning": sources.synthetic_warning(build),
        "sections": [section.data() for sections in SECTIONS for section in sections(build)],
    }
    text = json.dumps(description, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return Template(_asset("index.html")).substitute(
        edition=html.escape(build.edition),
        description=html.escape(build.settings["description"]),
        years=f"{build.catalog.years[0]} to {build.catalog.years[-1]}",
        countries=len(build.catalog.geography.countries),
        version=__version__,
        style=_asset("style.css"),
        script="\n".join(map(_asset, SCRIPTS)),
        # With no "<" in it, a user's text cannot end the element that holds it.
        data=text.replace("<", "\\u003c"),
        areas="\n".join(f'<script type="text/plain" class="area">{x}</script>' for x in packed),
    )


def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")
