"""`edupop lineage`: print the sources behind a country or a cell, as text or JSON."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from edupop.results.lineage.explanation import explain
from edupop.results.manifest import find_edition
from edupop.results.published import Results
from edupop.stages.base.tables import IN_POOL

FIGURES_SHOWN = 30


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the edition, the country and the keys of a cell."""
    parser.add_argument("edition", metavar="EDITION", help="its name, or its results folder")
    parser.add_argument("--country", required=True, help="a name or code")
    parser.add_argument("--year", type=int)
    parser.add_argument("--sex", help="female or male")
    parser.add_argument("--age", type=int, help="the first age of a five-year group")
    parser.add_argument("--education", help="one level (default: all)")
    parser.add_argument("--scenario", default="medium", metavar="NAME")
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")
    purpose = "also draw the cohort curves, as .png, .svg or .pdf"
    parser.add_argument("--plot", type=Path, metavar="FILE", help=purpose)


def run(arguments: Namespace) -> int:
    """Print the lineage as text or JSON."""
    results = Results(find_edition(arguments.workdir, arguments.edition))
    keys = ("country", "year", "sex", "age", "education", "scenario")
    found = explain(results, *(getattr(arguments, key) for key in keys))
    if arguments.plot:
        from edupop.results.plots import save_cohort_figure

        save_cohort_figure(results, found["iso3"], arguments.plot)
    print(json.dumps(found, indent=2, allow_nan=False) if arguments.json else as_text(found))
    return 0


def as_text(found: Mapping[str, Any]) -> str:
    """Format the result of `explain` as sections of text."""
    title = "{country} ({iso3}), {edition}, scenario {scenario}".format_map(found)
    sections = {
        title: _headline(found),
        "Cohort": _table(found["cohort"]),
        "Where the figures come from": _table(found["origins"]),
        "Education in the base year": _source(found["source"]),
        "Weights of the sources": _table(found["source"].get("weights", ()), decimals=3),
        "Figures in the source": _figures(found["source"]["figures"]),
        "Assumptions of the medium scenario": _table(found["assumptions"], decimals=2),
        "Changes in this scenario": map(_step, found["scenario_steps"]),
        "Repaired values in the report's tables": _repairs(found["repairs"]),
        "Values that are derived or filled": map(_flag, found["flags"]),
        "Files": _files(found["inputs"]),
    }
    bodies = {heading: "".join(f"\n  {x}" for x in lines) for heading, lines in sections.items()}
    return "\n\n".join(heading + body for heading, body in bodies.items() if body)


def _headline(found: Mapping[str, Any]) -> Iterator[str]:
    if cell := found["cell"]:
        level = cell["education"] or "all levels"
        place = f"{cell['year']}, {cell['sex']}, age group {cell['age']}, {level}"
        yield f"{place}: {cell['population']:,.1f} people"
    else:
        for row in (found["totals"][0], found["totals"][-1]):
            yield f"{row['year']}: {row['population']:,.0f} people"


def _source(source: Mapping[str, Any]) -> Iterator[str]:
    facts = [source["name"], *(str(source[key]) for key in ("kind", "year") if key in source)]
    yield f"Source: {', '.join(facts)}" + (", SYNTHETIC" if source.get("synthetic") else "")
    yield f"Why: {source['reason']}"
    for other in (x for x in source["candidates"] if not x["chosen"] and x["reason"] != IN_POOL):
        yield f"Passed over: {other['source']}, {other['year']} ({other['reason']})"
    yield from source["steps"]


def _figures(figures: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    yield from _table(figures[:FIGURES_SHOWN], decimals=3)
    if len(figures) > FIGURES_SHOWN:
        yield f"and {len(figures) - FIGURES_SHOWN} more, which --json lists"


def _step(step: Mapping[str, Any]) -> str:
    who = ", ".join([*step["sexes"], *step["levels"]])
    if step["component"] == "education" and step["action"] in ("set", "target"):
        who += f", age group {step['age']}"
    what = " ".join(filter(None, [step["action"], step["option"], str(step["values"])]))
    return f"{step['component']} ({who}): {what}, from {step['origin']}"


def _repairs(repairs: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    for repair in repairs:
        yield f"{repair['table']}: {'; '.join(repair['notes'])}"
        yield from (f"  {line}" for line in _table(repair["values"], decimals=2))


def _flag(flag: Mapping[str, Any]) -> str:
    years = flag["years"]
    span = f"{years[0]} to {years[-1]}" if len(years) > 3 else ", ".join(map(str, years))
    return f"{flag['table']}: {flag['method']}" + (f", {span}" if years else "")


def _files(files: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    for citation, own in groupby(files, lambda file: file["citation"]):
        yield citation or "Your own"
        yield from (f"  {file['sha256']}  {file['file']}" for file in own)


def _table(rows: Sequence[Mapping[str, Any]], decimals: int = 1) -> Iterator[str]:
    def shown(value: object) -> str:
        if isinstance(value, float):
            return f"{value:,.{decimals}f}"
        return "" if value is None else str(value)

    if not rows:
        return
    lines = [list(rows[0]), *([shown(x) for x in row.values()] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    sides = ["<" if isinstance(value, str) else ">" for value in rows[0].values()]
    for line in lines:
        cells = zip(line, sides, widths, strict=True)
        yield "  ".join(f"{x:{side}{width}}" for x, side, width in cells).rstrip()
