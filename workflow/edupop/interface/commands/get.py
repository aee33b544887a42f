"""`edupop get`: print an indicator, or the population by age and education."""

import re
import sys
from argparse import ArgumentParser, Namespace

import pandas as pd

from edupop.foundations.dimensions import AGES, EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.interface.api.edition import Edition, load
from edupop.results.filters import area_keys, as_text, one_of, widest_area
from edupop.results.published import spans
from edupop.results.single_years import has_single_year
from edupop.stages.indicators.definitions import BOTH, FAMILIES, INDICATORS, indicator_named

_KEYS = ["area", "scenario", "sex", "indicator", "age", "education"]
_DECIMALS = {"persons": 0, "share": 4, "difference in shares": 4, "ratio": 3}
_MOST_COLUMNS = 6
_SPAN = re.compile(r"\d{1,3}([-\u2013]\d{1,3}|\+)")


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the edition, the indicator and the filters."""
    parser.epilog = "A filter may be repeated, or take several values."
    parser.add_argument("edition", metavar="EDITION", help="its name, or its results folder")
    purpose = "such as tfr (default: list them all)"
    parser.add_argument("indicator", metavar="INDICATOR", nargs="?", help=purpose)
    for flags, purpose in (
        (("--country", "--area"), "a country, region, group or set such as R10 (default: all)"),
        (("--year",), "a year, or the first year of a period; for population, any year"),
        (("--sex",), "female, male or both (default: both)"),
        (("--age",), "for population: the first age of a five-year group, or a span such as 6-11"),
        (("--education",), "a level of education"),
        (("--scenario",), "(default: medium)"),
    ):
        parser.add_argument(*flags, action="extend", nargs="+", help=purpose)
    parser.add_argument("--single-ages", action="store_true", help="for population: each age alone")
    parser.add_argument("--annual", action="store_true", help="for population: every year")
    parser.add_argument("--csv", action="store_true", help="print CSV, with every digit")


def run(arguments: Namespace) -> int:
    """Print the indicator's values, or list the indicators."""
    edition = load(arguments.edition, arguments.workdir)
    if arguments.indicator is None:
        print(edition.definitions.to_csv(index=False) if arguments.csv else _listing(), end="")
        return 0
    for key in ("year", "sex", "age", "education", "scenario"):  # a country's name may have a comma
        if texts := getattr(arguments, key):
            setattr(arguments, key, re.split(r"\s*,\s*", ",".join(texts)))
    name = indicator_named(arguments.indicator)
    is_split = arguments.single_ages or arguments.annual or has_single_year(arguments.year)
    # Results of release 0.1 have a table of population, but none of indicators.
    is_measured = edition.results.has("indicators/medium")
    if name == "population" and (
        arguments.age or arguments.education or is_split or not is_measured
    ):
        rows = _cells(edition, arguments)
    else:
        rows = _indicator(edition, name, arguments)
    if arguments.csv:
        rows.assign(area=rows["area"].map(as_text)).to_csv(sys.stdout, index=False)
    else:
        print(_table(rows, name))
    return 0


def _listing() -> str:
    width = max(map(len, INDICATORS))
    return "\n".join(
        f"{title}\n" + "".join(f"  {k:{width}}  {x.label} ({x.unit})\n" for k, x in family.items())
        for title, family in FAMILIES.items()
    )


def _indicator(edition: Edition, name: str, arguments: Namespace) -> pd.DataFrame:
    if arguments.age or arguments.single_ages:
        raise EdupopError(f"{name} is not by age. Only population takes --age.")
    if arguments.annual:
        raise EdupopError(f"Only population takes --annual. For {name}, set 'exports.annual'.")
    names = [f"{name}_{one_of(x, EDUCATION, 'education')}" for x in arguments.education or ()]
    if names and names[0] not in INDICATORS:
        raise EdupopError(
            f"{name} is not by education. Leave INDICATOR out to list those that are."
        )
    filters = {"year": arguments.year, "sex": arguments.sex or BOTH, "scenario": arguments.scenario}
    return edition.indicators(names or name, arguments.country, **filters)


def _cells(edition: Edition, arguments: Namespace) -> pd.DataFrame:
    """Return each area's population in the ages and levels that are asked for."""
    areas, wide = edition.results.areas, [x for x in arguments.age or () if _SPAN.fullmatch(x)]
    if wide and wide != arguments.age:
        raise EdupopError("--age takes ages, or spans such as 6-11 and 65+, but not both at once.")
    single_ages = arguments.single_ages or bool(wide)
    is_by = {"age": arguments.age or single_ages, "education": arguments.education}
    detail = [column for column in is_by if is_by[column]]
    filters = {key: getattr(arguments, key) for key in ("year", "scenario", "education", "annual")}
    filters |= {"age": _ages_in(wide) or arguments.age, "single_ages": single_ages}
    parts = [
        edition.population(area, sex=sex, by=["year", *detail], **filters).assign(
            area=area, sex=sex.lower(), indicator="population"
        )
        for area in area_keys(areas, arguments.country or widest_area(areas))
        for sex in arguments.sex or [BOTH]
    ]
    rows = pd.concat(parts).rename(columns={"population": "value"}).drop_duplicates()
    marks = [column for column in ("status", "interpolated") if column in rows]
    columns = ["scenario", "area", "year", "sex", *detail, "indicator", "value", *marks]
    if wide and not arguments.single_ages:
        rows = pd.concat(
            rows[rows["age"].isin(_ages_in([x]))].assign(age=x) for x in dict.fromkeys(wide)
        )
        keys = [column for column in columns if column != "value"]
        rows = rows.groupby(keys, observed=True, sort=False)["value"].sum().reset_index()
    return rows[columns]


def _ages_in(texts: list[str]) -> list[int]:
    """Return the single ages in spans such as 6-11 and 65+."""
    ages: list[int] = []
    for text in texts:
        first, *last = map(int, re.findall(r"\d+", text))
        if not first <= (end := last[0] if last else AGES[-1]) <= AGES[-1] - bool(last):
            raise EdupopError(f"{text!r} is no span of ages. They run from 0 to 99, then 100+.")
        ages += range(first, end + 1)
    return ages


def _table(rows: pd.DataFrame, name: str) -> str:
    """Format the rows. Years run down the page, unless there are too many series for columns."""
    if rows.empty:
        return "No figures match."
    keys = [key for key in _KEYS if key in rows]
    varying = [key for key in keys if rows[key].nunique() > 1] or ["area"]
    fixed = ", ".join(f"{key} {rows[key].iloc[0]}" for key in keys if key not in varying)
    table = rows.pivot_table("value", varying, "year", observed=True, sort=False)
    table = table.sort_index(axis=1)
    indicator = INDICATORS[name]
    pattern = f"{{:,.{_DECIMALS.get(indicator.unit, 2)}f}}"
    table = table.T if len(table) <= _MOST_COLUMNS else table
    body = table.to_string(float_format=pattern.format, na_rep="")
    when = ", for the five years from each year" if indicator.of_period else ""
    marks = "; ".join(f"{x} {span}" for x, span in spans(rows["year"], rows["status"]).items())
    marks += "; single ages and years are interpolated" * ("interpolated" in rows)
    return f"{indicator.label} ({indicator.unit}){when}\n{fixed}\n{marks}\n\n{body}"
