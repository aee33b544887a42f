"""Presets for compilations: Barro and Lee, UNESCO, UNdata and the Wittgenstein Centre (2018)."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd
from pydantic import Field

from edupop.foundations.config import Fraction
from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.frames import (
    PLACE,
    compact,
    joined,
    mapped,
    numbers,
    parse_rows,
    place,
    read_packed_text,
    read_rows,
    refuse,
    translated,
)
from edupop.foundations.files.rda import read_data_frame
from edupop.foundations.geography import Areas, Geography
from edupop.stages.harmonise.mapping import WIC2018, CodedMapping, IscedMapping, Kind, SourceMapping
from edupop.stages.harmonise.observations import age_interval
from edupop.stages.harmonise.readers.context import (
    Codebook,
    Context,
    chosen_country,
    fold_code,
    require_every_level,
)
from edupop.stages.harmonise.readers.long_table import (
    COUNTRY_YEAR,
    NOT_STATED,
    Preset,
    as_observations,
    levels_covered,
    with_places,
)

LARGEST_PERCENT = 101  # allows for rounding

# Barro and Lee

# Countries go by name, because the files' WBcode gives Moldova the old code of Romania.
BARRO_LEE = Preset(
    sexes={"F": "female", "M": "male", "MF": "both"},
    unit="share",
    per=100,
    method="reconstructed",
    advice="lu, lp, ls and lh must add up to 100.",  # rows of version 2.2 miss it by up to 0.51
)
REACHED, COMPLETED = ("lu", "lp", "ls", "lh"), ("lpc", "lsc", "lhc")


class BarroLeeMapping(CodedMapping):
    """The keys of the layout `barro_lee`."""

    layout: str = "barro_lee"
    kind: Kind = "reconstruction"

    # lp, ls and lh count all who reached a level; lpc, lsc and lhc those who completed it.
    DEFAULTS: ClassVar = {
        "lu": ("no_education",),
        "lp-lpc": ("incomplete_primary",),
        "lpc": ("primary",),
        "ls-lsc": ("primary", "lower_secondary"),
        "lsc": ("upper_secondary",),
        "lh-lhc": ("upper_secondary", "post_secondary"),
        "lhc": ("post_secondary",),
    }


def read_barro_lee(
    paths: Sequence[Path], mapping: BarroLeeMapping, context: Context
) -> pd.DataFrame:
    """Read Barro and Lee's reconstructed shares by sex and age."""
    codebook = Codebook.of(mapping, context)
    if unknown := set(codebook.known) - set(mapping.DEFAULTS):
        raise EdupopError(
            f"{context.mapping_file}: {some(sorted(unknown))} is not a Barro-Lee label. "
            f"Choose from: {some(mapping.DEFAULTS)}."
        )
    require_every_level(codebook.known.values(), context.mapping_file)
    rows = read_rows(paths, ("country", "year", "sex", "agefrom", "ageto", *REACHED, *COMPLETED))
    for name in (*REACHED, *COMPLETED):
        rows[name] = numbers(rows, name, LARGEST_PERCENT)
    for name in COMPLETED:
        rows[f"{name[:2]}-{name}"] = rows[name[:2]] - rows[name]
        refuse(rows, rows[name] > rows[name[:2]], name, f"is more than {name[:2]}.")
    first, last = (mapped(numbers(rows, x), "{:g}".format) for x in ("agefrom", "ageto"))
    rows["age"] = first.astype(str) + "-" + last.astype(str)  # 75-999 is the open group
    rows["year"] = numbers(rows, "year")
    keys = [*PLACE, "country", "year", "sex", "age"]
    rows = compact(compact(rows).melt(keys, list(codebook.known), "education"))
    return BARRO_LEE.observations(BARRO_LEE.figures(rows, mapping, context, codebook), context)


# The UNESCO Institute for Statistics

UIS = Preset(sexes={"f": "female", "m": "male", "": "both"}, unit="share", per=100)
SERIES = r"(?:uis[_.])?ea[_.](\w+?)[_.]ag25t99(?:[_.]([fm]))?"  # the level's code, and the sex
# The lowest level that each cumulative series counts, as a position in EDUCATION
THRESHOLDS = {"s1t8": 1, "1t8": 2, "2t8": 3, "3t8": 4, "4t8": 5}
SINGLE_LEVELS = {
    **dict(zip(("ns", "s1", *"123"), EDUCATION, strict=False)),
    **dict.fromkeys("45678", "post_secondary"),
    "uk": NOT_STATED,
}
ROUNDING = 0.01  # points by which a cumulative share may exceed that of the level below
NEARLY_ALL = 99  # from this percentage, equal thresholds are believed


class UisMapping(SourceMapping):
    """The keys of the layout `uis`. Its series are in ISCED already, so it maps no labels."""

    layout: str = "uis"
    kind: Kind = "compilation"
    # How many of the five cumulative series a country, year and sex must have
    fewest_thresholds: Annotated[int, Field(ge=1, le=5)] = 3


def read_uis(paths: Sequence[Path], mapping: UisMapping, context: Context) -> pd.DataFrame:
    """Read the shares by sex at ages 25 and over, from files with a column for each series."""
    rows = _uis_rows(paths)
    sexes = {UIS.sexes[sex] for sex in rows["sex"].unique()}
    needed = sexes - {"both"} or sexes
    figures = with_places(UIS.figures(rows, mapping, context))
    figures["group"] = figures.groupby(["table", "sex"], sort=False).ngroup()
    differences = _differences(figures[figures["code"].isin(THRESHOLDS)], mapping)
    # Shares by level are used only if all six are there: an absent one may hide in a neighbour.
    single = figures[~figures["group"].isin(differences["group"])]
    single = pd.concat(
        single[single["code"] == code].assign(categories=x) for code, x in SINGLE_LEVELS.items()
    )
    has_all = levels_covered(single["categories"]).groupby(single["group"]).transform("any")
    figures = pd.concat([differences, single[has_all.all(axis=1)]], ignore_index=True)

    def of_every_sex(groups: pd.DataFrame) -> pd.DataFrame:
        groups = groups[~groups["misses"]]
        count = groups[groups["sex"].isin(needed)].groupby("table")["sex"].nunique()
        return groups[groups["table"].map(count) == len(needed)]

    return UIS.observations(figures.sort_values("group", kind="stable"), context, of_every_sex)


def _uis_rows(paths: Sequence[Path]) -> pd.DataFrame:
    """Return a row for each figure of the files, with its series as `label`."""
    wide, parts = read_rows(paths, ("country", "year"), SERIES), []
    for series in filter(None, (re.fullmatch(SERIES, name) for name in wide)):
        name, code, sex = series[0], series[1], series[2] or ""
        rows = wide.loc[wide[name] != "", [*PLACE, "country", "year", name]]
        cause = (
            f"is of a level that is not mapped. Give only {some(THRESHOLDS | SINGLE_LEVELS, 20)}."
        )
        refuse(rows, [code not in THRESHOLDS | SINGLE_LEVELS] * len(rows), name, cause)
        value = numbers(rows, name, LARGEST_PERCENT)
        refuse(rows, (value < 0) | (value > LARGEST_PERCENT), name, "is not a percentage.")
        cells = {"sex": sex, "age": "25+", "education": code, "label": name}
        parts.append(
            rows.drop(columns=name).assign(**cells, value=value, percent=value)[value.notna()]
        )
    for path in set(map(str, paths)).difference(*(part["path"].unique() for part in parts)):
        raise EdupopError(f"{path} has no figure in a series such as ea_2t8_ag25t99_f.")
    return joined(parts)


def _differences(cumulative: pd.DataFrame, mapping: UisMapping) -> pd.DataFrame:
    """Return the shares between thresholds. Where one is not reported, its two sides stay merged.

    For a threshold that a country did not report, the series hold 0 (post-secondary in the United
    States) or repeat a neighbour. Which of two equal figures is the true one varies.
    """
    steps = cumulative.sort_values("percent")
    by_size = steps.groupby("group")["percent"]
    is_repeated = np.fmin(by_size.diff(), -by_size.diff(-1)) < 1e-4
    steps = steps[(steps["percent"] >= NEARLY_ALL) | ((steps["percent"] > 0) & ~is_repeated)]
    steps = steps[steps.groupby("group")["code"].transform("size") >= mapping.fewest_thresholds]
    steps["first"] = mapped(steps["code"], THRESHOLDS.get)
    everyone = steps.drop_duplicates("group").assign(first=0, percent=100.0, code="", label="100")
    steps = pd.concat([everyone.assign(file=None, rows=None), steps], ignore_index=True)
    steps = steps.sort_values(["group", "first"])
    above = steps.groupby("group")[["first", "percent", "label", "file", "rows"]].shift(-1)
    for name, mark in (("label", " - "), ("file", "; "), ("rows", "; ")):
        own, other = steps[name].astype("str"), above[name].astype("str")
        steps[name] = (own + mark + other).fillna(own).fillna(other)
    spans = zip(steps["first"], above["first"].fillna(len(EDUCATION)).astype(int), strict=True)
    steps["categories"] = ["+".join(EDUCATION[first:end]) for first, end in spans]
    share = steps["percent"] - above["percent"].fillna(0)
    rises = share.groupby(steps["group"]).transform("min") < -ROUNDING
    return steps.assign(value=share.clip(lower=0) / 100)[~rises]


# UNdata's exports of the Demographic Yearbook

UNDATA = Preset(
    country="Country or Area",
    year="Year",
    sex="Sex",
    age="Age",
    value="Value",
    sexes={"Female": "female", "Male": "male", "Both Sexes": "both"},
    bare_ages=True,
    total=r"total\s*(\[isced \d+\])?",
    rounding=10,
    overlaps=True,
    advice=f"{Preset.advice} Or raise 'tolerance' there.",
)
VERSION = ("record_type", "reliability", "source_year")  # what tells two tables of a year apart
PREFERRED = ("census", "complete tabulation", "final", "de jure")  # words in those, best first
EXPORT_LIMIT = 100_000  # rows, at which UNdata cuts an export off
FOOTNOTES = re.compile(r'\n"?footnote_?SeqID\b', re.IGNORECASE)


class UndataMapping(CodedMapping):
    """The keys of the layout `undata`."""

    layout: str = "undata"
    column: str = "Educational attainment"
    area: str = "Total"
    record_type: str | None = None  # by default a census before a survey, de jure before de facto
    tolerance: Fraction = 0.01  # by how much of their total the levels may miss it

    # A label may also end in "[ISCED 1997]". Those who began primary have no label of their own.
    DEFAULTS: ClassVar = {
        "No education": ("no_education",),
        "Pre-primary education (Level 0)": ("no_education",),
        "Primary education (Level 1)": ("incomplete_primary", "primary"),
        "Lower secondary education (Level 2)": ("lower_secondary",),
        "Upper secondary education (Level 3)": ("upper_secondary",),
        "Post-secondary education (Level 4)": ("post_secondary",),
        "First stage of tertiary education (Level 5)": ("post_secondary",),
        "Second stage of tertiary education (Level 6)": ("post_secondary",),
        **dict.fromkeys(("Other", "Unknown", "Not stated"), EDUCATION),
    }


def read_undata(paths: Sequence[Path], mapping: UndataMapping, context: Context) -> pd.DataFrame:
    """Read census counts by sex and age, from the best table of each country and year."""
    preset = replace(UNDATA, education=mapping.column, tolerance=mapping.tolerance)
    columns = (preset.country, "Year", "Sex", "Age", mapping.column, "Value")
    texts = {path: FOOTNOTES.split(read_packed_text(path, preset.country))[0] for path in paths}
    rows = joined(parse_rows(x, texts[x], columns, "|".join(("area", *VERSION))) for x in texts)
    rows = _without_cut_countries(rows, mapping, context)
    is_one_country = bool(mapping.country) or rows[preset.country].nunique() == 1
    for column, text in (("area", mapping.area), ("record_type", mapping.record_type)):
        if text and column in rows:
            cells, held = mapped(rows[column], fold_code), some(sorted(rows[column].unique()))
            if (rows := rows[cells.isin([fold_code(text), ""])]).empty:
                raise EdupopError(
                    f"{paths[0]}, column {column!r}: no row has {text!r}. Found: {held}."
                )
    rows["version"] = ""
    for column in (x for x in VERSION if x in rows):
        rows["version"] = (rows["version"] + ", " + rows[column].str.lower()).str.strip(", ")
    known = Codebook.of(mapping, context).known
    known = {f"{x}{space}[isced 1997]": known[x] for x in known for space in ("", " ")} | known
    figures = preset.figures(rows, mapping, context, Codebook(known, context.mapping_file))

    def best_tables(groups: pd.DataFrame) -> pd.DataFrame:
        if not is_one_country:  # one country's fault does not stop a compilation
            groups = groups[~groups["table"].isin(groups["table"][groups["misses"]])]
        groups = groups[(groups["added"] > 0) | groups["misses"]]
        versions = sorted(set(groups["version"]), reverse=True)  # the latest source year first
        versions.sort(key=lambda version: [word not in version for word in PREFERRED])
        rank = mapped(groups["version"], versions.index).astype(int)
        return groups[rank == rank.groupby([groups[x] for x in COUNTRY_YEAR]).transform("min")]

    return preset.observations(figures, context, best_tables)


def _without_cut_countries(
    rows: pd.DataFrame, mapping: UndataMapping, context: Context
) -> pd.DataFrame:
    """Drop the last country of each export that reached the limit. Another file must have it."""
    iso3 = translated(rows, UNDATA.country, context.countries.find)
    by_file = iso3.astype(str).fillna("").groupby(rows["path"])
    is_cut = (by_file.transform("size") == EXPORT_LIMIT) & (iso3 == by_file.transform("last"))
    lost = iso3[is_cut & ~iso3.isin(iso3[~is_cut])].drop_duplicates(keep="last")
    for index, country in lost.items():
        if chosen_country(mapping, context) in (None, country):
            raise EdupopError(
                f"{place(rows.loc[index])}: the export stops at UNdata's limit "
                f"of {EXPORT_LIMIT:,} rows, within {country}. Add an export that holds all of "
                f"{country}, or choose another 'country'."
            )
    return rows[~is_cut]


# The Wittgenstein Centre's reconstruction of 2018, past_epop.rda

LAST_WIC2018_YEAR = 2020
# Sixteen areas start only in this year. The Centre had no data to reconstruct them from, so their
# shares are no evidence about them.
PROXIES_FROM = 2015
_COLUMNS = ["country_code", "sex", "age", "education", "epop"]


def read_wic2018(
    path: Path, year: int, geography: Geography, areas: Areas, mapping: IscedMapping
) -> pd.DataFrame:
    """Read the counts of persons from age 15 in `year`, for the areas that were reconstructed."""
    rows = read_data_frame(path, "past_epop")
    if absent := [column for column in ("year", *_COLUMNS) if column not in rows]:
        raise EdupopError(f"{path}: past_epop has no column {some(absent)}.")
    first = rows.groupby("country_code")["year"].transform("min")
    rows = rows.loc[(rows["year"] == year) & (first < max(PROXIES_FROM, first.min() + 1)), _COLUMNS]
    for row, column in np.argwhere(rows.isna().to_numpy()):
        raise EdupopError(f"{path}, row {rows.index[row] + 1}: {_COLUMNS[column]} is missing.")
    for label in sorted(set(rows["education"].unique()) - {*mapping.categories, *mapping.ignored}):
        raise EdupopError(
            f"{path}: the education label {label!r} is not in config/isced/{WIC2018}.yaml."
        )
    for row, age in rows["age"].drop_duplicates().items():
        if not re.fullmatch(r"\d+(-+\d+|\+)", age):
            raise EdupopError(f"{path}, row {row + 1}: {age!r} is not an age group.")
    rows = rows.assign(
        iso3=areas.countries(rows["country_code"].astype(int), geography, path),
        sex=mapped(rows["sex"], str.lower),
        ages=mapped(rows["age"], lambda age: re.sub("-+", "-", age)),
        categories=mapped(rows["education"], lambda x: "+".join(mapping.categories.get(x, ()))),
        value=1000 * rows["epop"],
        rows=rows.index + 1,
        label=rows["education"],
    )
    is_adult = mapped(rows["ages"], lambda ages: age_interval(ages)[0]) >= AGES[ADULTS][0]
    if (rows := rows[rows["iso3"].notna() & (rows["categories"] != "") & is_adult]).empty:
        raise EdupopError(f"{path} has no figures for {year}.")
    rows = rows.assign(year=year, unit="persons", method="reconstructed", file=path.name)
    return as_observations(rows, WIC2018)
