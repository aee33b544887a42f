"""The preset for DHS's published attainment of household members, by sex and age.

The files are answers of the DHS Program's API, as JSON or CSV, or a wide Stata table.
"""

import json
import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import pandas as pd
from pydantic import Field

from edupop.foundations.dimensions import ADULTS, AGES, SEXES
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.frames import (
    joined,
    mapped,
    parse_rows,
    placed,
    read_packed_text,
    refuse,
)
from edupop.stages.harmonise.mapping import Codes, Kind, SourceMapping
from edupop.stages.harmonise.observations import age_interval
from edupop.stages.harmonise.readers.context import Context, Levels, in_order
from edupop.stages.harmonise.readers.dhs_levels import Ladder, Ladders
from edupop.stages.harmonise.readers.long_table import COUNTRY_YEAR, Preset
from edupop.stages.harmonise.readers.microdata import SUFFIXES, read_records
from edupop.stages.harmonise.schooling import Reforms, covers_every_cohort

CODES = ("NED", "SPR", "CPR", "SSC", "CSC", "HGH", "DKM")
DHS_RESULTS = Preset(
    age="CharacteristicLabel",
    value="Value",
    sexes={"W": "female", "M": "male", "B": "both"},
    no_age=r"(total|don.?t know|dk|missing).*",
    unit="share",
    per=100,
    tolerance=0.004,  # seven percentages are each rounded to a tenth
    overlaps=True,
    advice=f"The files must have {some(CODES[:4])} and HGH. Ask for all rows with 'perpage'.",
)
INDICATOR = f"ED_EDAT_[WMB]_(?:{'|'.join(CODES)})"
SURVEY = r"[A-Z]{2}(?:19|20)\d\d[A-Z]+"
FIELDS = ("SurveyId", "IndicatorId", "CharacteristicCategory", "CharacteristicLabel", "Value")
WIDE_FIELDS = {"surveyid": FIELDS[0], "group": FIELDS[2], "grouplabel": FIELDS[3]}
BY_AGE = r"(?:household\smembers?'?\s)?ag(?:e\b.*)?"  # Stata cuts the category's name short
PAGE_UNIT = 50  # CSV does not number its pages, but their rows are a multiple of this


class DhsResultsMapping(SourceMapping):
    """The keys of the layout `dhs_results`."""

    layout: str = "dhs_results"
    kind: Kind = "survey"
    school_systems: Reforms = ()
    ignored_surveys: Codes = ()  # by DHS's identifier, such as PE2009DHS
    # "More than secondary" means attended. From this age it is taken as completed.
    higher_completed_by: Annotated[int, Field(ge=15, le=100)] = 25

    @property
    def needs_school_systems(self) -> bool:
        """Return whether some cohort's school system must come from UNESCO's series."""
        return not covers_every_cohort(self.school_systems)


def read(paths: Sequence[Path], mapping: DhsResultsMapping, context: Context) -> pd.DataFrame:
    """Read the shares of adults by sex and age of the chosen surveys."""
    figures = DHS_RESULTS.figures(_rows_by_age(paths, mapping, context), mapping, context)
    figures["start"] = mapped(figures["ages"], lambda ages: age_interval(ages or "0+")[0])
    figures = figures[figures["value"].notna() & (figures["start"] >= AGES[ADULTS][0])]
    # If nobody of any age has completed secondary, the survey counts them under "some secondary".
    largest = figures.groupby(["table", "education"])["value"].transform("max")
    figures = figures[(figures["education"] != "CSC") | (largest > 0)]
    ladders = Ladders.load(mapping.school_systems, context)

    @cache
    def cohort(iso3: str, year: int, ages: str, has_csc: bool) -> tuple[Ladder, dict[str, Levels]]:
        start, end = age_interval(ages)
        ladder = ladders.of(iso3, year, (start + (end or start + 10)) // 2)
        return ladder, _levels(ladder, has_csc, start >= mapping.higher_completed_by)

    group = [figures[name] for name in ("table", "sex", "ages")]
    figures["has_csc"] = (figures["education"] == "CSC").groupby(group).transform("any")
    cells = figures[[*COUNTRY_YEAR, "ages", "has_csc", "education", "label"]].to_numpy()
    found = [(*cohort(*keys), code, label) for *keys, code, label in cells]
    figures["categories"] = ["+".join(levels[code]) for _, levels, code, _ in found]
    figures["label"] = [f"{label} (system {ladder.system})" for ladder, _, _, label in found]
    return DHS_RESULTS.observations(figures, context, _each_person_once)


@cache
def _levels(ladder: Ladder, has_completed_secondary: bool, has_left: bool) -> dict[str, Levels]:
    """Return the levels that each DHS category may cover. `has_left`: studies are over."""
    primary, secondary = ladder.primary_ends, ladder.secondary_ends
    completed = ladder.between(min(secondary), max(secondary))
    higher: Levels = ("post_secondary",)
    if ladder.higher_includes_school or not has_left:
        higher = in_order({*completed, "upper_secondary", *higher})
    # Those in the first class of secondary school have completed only the primary classes.
    some_secondary = ladder.between(max(primary), max(secondary) - has_completed_secondary)
    return {
        "NED": ("no_education",),
        "SPR": ladder.between(1, max(primary) - 1),
        "CPR": ladder.between(min(primary), max(primary)),
        "SSC": some_secondary,
        "CSC": completed,
        "HGH": higher,
        "DKM": in_order(ladder.survey.unknown),
    }


def _each_person_once(figures: pd.DataFrame) -> pd.DataFrame:
    """Drop both sexes together where each is given. Two surveys of a year count half each."""
    sexes = figures["sex"].where(figures["sex"] != "both")
    count = sexes.groupby([figures["table"], figures["ages"]]).transform("nunique")
    figures = figures[sexes.notna() | (count < len(SEXES))]
    surveys = figures.groupby([*COUNTRY_YEAR, "sex", "ages"])["version"].transform("nunique")
    position = mapped(figures["education"], CODES.index)
    figures = figures.assign(value=figures["value"] / surveys, position=position)
    return figures.sort_values(["version", "sex", "start", "group", "position"])


def _rows_by_age(
    paths: Sequence[Path], mapping: DhsResultsMapping, context: Context
) -> pd.DataFrame:
    """Return the rows of attainment by age. Other indicators and breakdowns are passed over."""
    ignored = {survey.strip().upper() for survey in mapping.ignored_surveys}
    if unknown := [survey for survey in sorted(ignored) if not re.fullmatch(SURVEY, survey)]:
        raise EdupopError(
            f"{context.mapping_file}, key 'ignored_surveys': {some(unknown)} is not an identifier "
            "such as KE2014DHS."
        )
    rows = joined(_read_file(path) for path in paths)
    rows = rows.assign(**{name: mapped(rows[name], str.upper) for name in FIELDS[:2]})
    _require_every_page(rows)
    is_by_age = rows["CharacteristicCategory"].str.fullmatch(BY_AGE, case=False)
    # IsPreferred is 0 where the API gives a figure in a second way as well.
    is_preferred = ~rows["ispreferred"].str.fullmatch(r"0([.,]0)?|false", case=False)
    if (
        rows := rows[rows["IndicatorId"].str.fullmatch(INDICATOR) & is_by_age & is_preferred]
    ).empty:
        raise EdupopError(
            f"{some(paths, 3)}: no row gives an indicator such as ED_EDAT_W_NED by the age of "
            "household members. Ask the API for them with 'breakdown=all'."
        )
    rows = rows[~rows["SurveyId"].isin(ignored)]
    survey, indicator = rows["SurveyId"].astype(str), rows["IndicatorId"].astype(str)
    country = survey.str[:2].map(context.countries.dhs_codes)
    cause = (
        "is not a known country's survey, such as KE2014DHS. Add DHS's code to "
        "config/geography/names.csv, or list the survey under 'ignored_surveys'."
    )
    refuse(rows, country.isna() | ~survey.str.fullmatch(SURVEY), "SurveyId", cause)
    codes = {"sex": indicator.str[-5], "education": indicator.str[-3:], "year": survey.str[2:6]}
    return rows.assign(**codes, country=country, version=survey, label=survey + " " + indicator)


def _read_file(path: Path) -> pd.DataFrame:
    """Return a file's rows as text, with the `page`, `pages` and `records` of its answer."""
    usual = {"ispreferred": "", "page": 1, "pages": 1, "records": 0}
    if path.suffix.lower() in SUFFIXES:
        return _read_wide(path).assign(**usual)
    if (text := read_packed_text(path, FIELDS[0])).lstrip().startswith(("{", "[")):
        return _read_json(path, text)
    rows = parse_rows(path, text, FIELDS, "ispreferred")
    usual["pages"] = 0 if len(rows) % PAGE_UNIT == 0 else 1  # 0: more pages may follow
    return rows.assign(**usual | {"ispreferred": rows.get("ispreferred", "")})


def _read_wide(path: Path) -> pd.DataFrame:
    records = read_records(path, lambda x: x in WIDE_FIELDS or re.fullmatch(INDICATOR, x.upper()))
    cells = pd.DataFrame({field: records.labels(name) for name, field in WIDE_FIELDS.items()})
    cells = placed(cells, path, "record")
    values = {x: records.numbers(x) for x in records.frame if x not in WIDE_FIELDS}
    rows = cells.assign(**values).melt(list(cells), list(values), "IndicatorId", "Value").dropna()
    return rows.astype({"Value": str})


def _read_json(path: Path, text: str) -> pd.DataFrame:
    try:
        answer: Any = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise EdupopError(f"{path} is not valid JSON: {error}. It may be cut short.") from None
    answer = answer if isinstance(answer, dict) else {"Data": answer}
    data = answer.get("Data")
    if not isinstance(data, list) or not all(isinstance(row, dict) for row in data):
        raise EdupopError(f"{path} is no answer of the DHS API: it has no list of rows in 'Data'.")
    for number, row in enumerate(data, start=1):
        if absent := [name for name in FIELDS if name not in row]:
            raise EdupopError(f"{path}, record {number}: {some(absent)} is missing.")
    texts = [[str(row.get(name)).strip() for name in (*FIELDS, "IsPreferred")] for row in data]
    cells = pd.DataFrame(texts, columns=[*FIELDS, "ispreferred"], dtype=str).replace("None", "")
    rows = placed(cells, path, "record")
    is_number = pd.to_numeric(rows["Value"], errors="coerce").notna()
    refuse(rows, ~is_number & (rows["Value"] != ""), "Value", "is not a number.")
    counts = {x: n for x, n in answer.items() if isinstance(n, int) and 0 < n < 10**9}
    page, pages = counts.get("Page", 1), counts.get("TotalPages", 1)
    return rows.assign(page=page, pages=pages, records=counts.get("RecordCount", 0))


def _require_every_page(rows: pd.DataFrame) -> None:
    """Refuse an answer that lacks a page, and pages that belong to different answers."""
    advice = "Give every page of one query, or ask the API for all rows at once with 'perpage'."
    last_rows = rows.drop_duplicates("path", keep="last")
    for (pages, _), answer in last_rows[last_rows["pages"] > 1].groupby(["pages", "records"]):
        given = Counter(answer["page"])
        if len(given) < pages or len(set(given.values())) > 1:
            raise EdupopError(
                f"{answer['path'].iloc[0]} is one of {pages} pages, and not all the others of its "
                f"query came with it. {advice}"
            )
    # A survey that runs to the end of a full page must end on another page, or be evidently whole.
    full = last_rows[(last_rows["pages"] == 0) | (last_rows["page"] < last_rows["pages"])]
    for last in full.itertuples():
        others = rows[(rows["path"] != last.path) & (rows["SurveyId"] == last.SurveyId)]
        runs_on = others["path"].isin(full["path"][full["SurveyId"] == last.SurveyId])
        counts = pd.crosstab(rows["SurveyId"], rows["IndicatorId"]).loc[last.SurveyId]
        if runs_on.all() and (counts.nunique() > 1 or len(counts) < len(CODES) - 2):
            raise EdupopError(
                f"{last.path} is a full page of the API's answer. It stops within {last.SurveyId}, "
                f"and no other file has the rest of that survey. {advice}"
            )
