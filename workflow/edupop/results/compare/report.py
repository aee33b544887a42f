"""The files of a comparison, in results/comparisons/. Its HTML page needs no network."""

from collections.abc import Iterator, Mapping
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd

from edupop.foundations.dimensions import END_YEAR, POPULATION_EDUCATION
from edupop.foundations.files.stored import replacing
from edupop.foundations.geography import TOTAL, WORLD
from edupop.pipeline.tables import write_table
from edupop.results.compare.decomposition import COLUMNS, decompose, union
from edupop.results.manifest import find_edition
from edupop.results.published import Results

__all__ = ["report_page", "write_comparison"]

LARGEST = 10
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
div { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .6rem; text-align: right; border-bottom: 1px solid #ccc }
tbody th { text-align: left; font-weight: normal }
"""
CELLS, COUNTRIES, REPORT = "differences.parquet", "countries.csv", "report.html"
MOVED = "at_another_level"


def write_comparison(workdir: Path, earlier: str, later: str) -> Path:
    """Compare two editions, given by name or folder, and return the folder of the report."""
    before, after = (Results(find_edition(workdir, name)) for name in (earlier, later))
    cells = decompose(before, after)
    name = "_vs_".join(results.folder.resolve().name for results in (before, after))
    folder = workdir / "results" / "comparisons" / name
    write_table(folder / CELLS, cells)
    with replacing(folder / COUNTRIES) as partial:
        sums(cells, "iso3", "year").assign(**{MOVED: at_another_level(cells)}).to_csv(partial)
    with replacing(folder / REPORT) as partial:
        partial.write_text(report_page(cells, before, after), encoding="utf-8")
    return folder


def report_page(cells: pd.DataFrame, earlier: Results, later: Results) -> str:
    """Return the HTML page for the cells that `decompose` gives."""
    first = int(cells["year"].min())
    title = f"From {earlier.manifest['edition']} to {later.manifest['edition']}"
    areas = union(earlier.catalog.geography, later.catalog.geography).countries
    names = {country.iso3: country.name for country in areas}
    cells = cells.assign(country=cells["iso3"].map(names))
    parts = [
        f"<h1>{escape(title)}</h1>",
        "<p>The medium scenario, in thousands of people. The five causes add up to the difference. "
        f"The base population is that of {first}, the later of the two base years.</p>",
        f"<h2>{escape(total_name(later))}</h2>",
        _table(sums(cells, "year")),
    ]
    for year in sorted({first, max(first, 2050), END_YEAR}):
        now = cells[cells["year"] == year]
        countries, detail = sums(now, "country"), sums(now, "country", "age", "education")
        change = countries["difference"]
        relative = change / countries["earlier"].where(lambda x: x > 0)
        tables = {
            "Largest changes by country": _largest(countries, change),
            "Largest relative changes": _largest(countries, relative),
            "By age": sums(now, "age"),
            "By education": sums(now, "education").reindex(POPULATION_EDUCATION),
            "Largest changes by country, age and education": _largest(detail, detail["difference"]),
        }
        moved = at_another_level(now).droplevel("year").rename(names) / 1000
        most = ", ".join(f"{x} {n:,.0f}" for x, n in moved.nlargest(LARGEST).items() if n >= 1)
        said = f"Thousands at another level of education: {moved.sum():,.0f}. {most}"
        parts.append(f"<h2>{year}</h2><p>{escape(said)}</p>")
        parts += [f"<h3>{heading}</h3>{_table(table)}" for heading, table in tables.items()]
    changes = "".join(f"<li>{escape(x)}</li>" for x in _changes(earlier, later))
    parts += ["<h2>Settings and files</h2>", f"<ul>{changes or '<li>None differ.</li>'}</ul>"]
    head = (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style>"
    )
    return "\n".join([head, *parts, "</html>\n"])


def total_name(results: Results) -> str:
    """Return the name of the sum of a build's areas."""
    geography = results.catalog.geography
    if not geography.outside:
        return WORLD
    return TOTAL if len(geography.countries) > 1 else geography.countries[0].name


def sums(cells: pd.DataFrame, *keys: str) -> pd.DataFrame:
    """Return both projections and the parts of their difference, summed to these keys."""
    return cells.groupby(list(keys), observed=True)[list(COLUMNS)].sum()


def _largest(table: pd.DataFrame, size: pd.Series) -> pd.DataFrame:
    return table.loc[size.abs().nlargest(LARGEST).index]


def _table(table: pd.DataFrame) -> str:
    headings = ["", *(x.removeprefix("due_to_").replace("_", " ") for x in COLUMNS)]
    headings.insert(4, "per cent")
    rows = []
    for key, (before, after, *changes) in zip(table.index, table.to_numpy() / 1000, strict=True):
        label = ", ".join(map(str, key)) if isinstance(key, tuple) else str(key)
        figures = [f"{before:,.0f}", f"{after:,.0f}", *(f"{x:+z,.0f}" for x in changes)]
        figures.insert(3, f"{100 * changes[0] / before:+z.1f}" if before else "")
        rows.append(f"<tr><th>{escape(label)}<td>{'<td>'.join(figures)}")
    return f"<div><table><thead><tr><th>{'<th>'.join(headings)}<tbody>{''.join(rows)}</table></div>"


def _changes(earlier: Results, later: Results) -> Iterator[str]:
    before, after = (dict(_flat(x.settings)) for x in (earlier, later))
    for key in (x for x in before if x in after and before[x] != after[x]):
        yield f"{key}: {before[key]} became {after[key]}"
    before, after = (
        {name: file["sha256"] for name, file in x.manifest["inputs"].items()}
        for x in (earlier, later)
    )
    for name in (x for x in sorted({*before, *after}) if before.get(x) != after.get(x)):
        state = "new" if name not in before else "changed" if name in after else "no longer read"
        yield f"raw/{name} is {state}"


def _flat(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from _flat(value, f"{prefix}{key}.")
        elif key != "description":
            yield prefix + key, value


def at_another_level(cells: pd.DataFrame) -> pd.Series:
    """Return by iso3 and year how many people are at another level in the later projection.

    That is the fewest of them who must change level for each sex and age group to have its earlier
    shares. A group that only grows or shrinks counts nobody.
    """
    groups = cells.groupby(["iso3", "year", "sex", "age"], observed=True)
    totals = groups[["earlier", "later"]].transform("sum")
    growth = totals["later"] / totals["earlier"].where(totals["earlier"] > 0)
    gaps = (cells["later"] - growth * cells["earlier"]).abs() / 2
    return gaps.groupby([cells["iso3"], cells["year"]], observed=True).sum()
