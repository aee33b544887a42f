"""The preset for Eurostat's surveys and censuses, as bulk TSV, SDMX-CSV or JSON-stat."""

import csv
import re
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path
from typing import ClassVar

import numpy as np
import pandas as pd
from pydantic import Field

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.files.cube import is_json, parse_json_stat
from edupop.foundations.files.delimited import TITLE_ROW_LIMIT
from edupop.foundations.files.frames import (
    PLACE,
    coded,
    compact,
    joined,
    mapped,
    parse_rows,
    placed,
    read_packed_text,
    refuse,
)
from edupop.foundations.files.grid import find_separator, fold
from edupop.stages.harmonise.mapping import CodedMapping, Kind
from edupop.stages.harmonise.observations import age_interval
from edupop.stages.harmonise.readers.context import Codebook, Context, in_order
from edupop.stages.harmonise.readers.long_table import IGNORED, Preset

EUROSTAT = Preset(
    country="geo",
    year="time_period",
    education="isced",
    value="obs_value",
    sexes={"F": "female", "M": "male", "T": "both", "TOTAL": "both", "UNK": None},
    no_age=r"total|unk|nrp|y_open|y_l[te]\d+|less.*",
    rounding=500,  # surveys round to hundreds, and censuses perturb small cells
)
SCALES = {"PC": 0.01, "NR": 1, "PER": 1, "THS": 1000, "THS_PER": 1000}  # by the code of the unit
ISCED = (EDUCATION[:2], *((x,) for x in EDUCATION[2:]), *[EDUCATION[5:]] * 4)  # levels 0 to 8
# Sums and parts of other codes
SUBTOTALS = ("ED3-8", "ED3_4GEN", "ED3_4VOC", "ED3_4UNK", "ED34_44", "ED35_45")
AGGREGATE = re.compile(r"(EU|EA|EEA|EFTA)(\d.*|_.*)?|DE_TOT|FX")
# Flags follow a figure, and after them may stand a mark of confidentiality, as in ': @C'.
FLAGGED = re.compile(r"(.*[\d:])\s*([a-z]{0,5}(?:\s*[@|][a-z]{1,3})?)|(.*)", re.I | re.DOTALL)
# The first heading of a bulk file, which lists the dimensions
BULK_HEADING = re.compile(r"\w{1,30}(,\w{1,30}){1,20}\\time(_period)?", re.IGNORECASE)
COLUMNS = ("sex", "age", "geo", "time_period", "obs_value")
NO_DIMENSIONS = {
    *("dataflow", "last_update", "structure", "structure_id", "structure_name", "action"),
    *("obs_flag", "conf_status", "label", "", *PLACE),
}
# The codes of English headings and labels
HEADINGS = {
    **{"time_frequency": "freq", "unit_of_measure": "unit", "age_class": "age"},
    **{"geopolitical_entity_reporting_": "geo", "time": "time_period"},
    "international_standard_classification_of_education_isced_2011_": "isced11",
    "international_standard_classification_of_education_isced_1997_": "isced97",
}
LABELS = {
    **{"females": "F", "males": "M", "population": "POP"},
    **{"percentage": "PC", "number": "NR", "person": "PER", "persons": "PER"},
    **{"thousand": "THS", "thousand persons": "THS_PER"},
    **{"unknown": "UNK", "no response": "NRP", "not applicable": "NAP"},
    **dict.fromkeys(("total", "all isced 2011 levels", "all isced 1997 levels"), "TOTAL"),
    **dict.fromkeys(("no education", "no formal education"), "NED"),
    **dict.fromkeys(("early childhood education", "less than primary education"), "ED0"),
    "primary education": "ED1",
    "lower secondary education": "ED2",
    "upper secondary education": "ED3",
    "post-secondary non-tertiary education": "ED4",
    "short-cycle tertiary education": "ED5",
    "bachelor's or equivalent level": "ED6",
    "master's or equivalent level": "ED7",
    "doctoral or equivalent level": "ED8",
    "open-ended age class": "Y_OPEN",
    "germany (until 1990 former territory of the frg)": "DE",
    "germany including former gdr": "DE_TOT",
    "metropolitan france": "FX",
}
AGGREGATE_LABELS = ("european union", "euro area", "european economic area", "european free trade")


class EurostatMapping(CodedMapping):
    """The keys of the layout `eurostat`."""

    layout: str = "eurostat"
    kind: Kind = "survey"
    where: dict[str, str] = Field(default_factory=dict)  # the code to keep of other dimensions

    DEFAULTS: ClassVar = {
        **dict.fromkeys(("NED", "NONE"), ("no_education",)),
        **{f"ED{n}": levels for n, levels in enumerate(ISCED)},
        **{
            f"ED{first}{mark}{last}": in_order(sum(ISCED[first : last + 1], ()))
            for first, last in combinations(range(len(ISCED)), 2)
            for mark in "-_"
        },
        **dict.fromkeys(("NRP", "UNK"), EDUCATION),
        **dict.fromkeys((*SUBTOTALS, "NAP"), ()),  # NAP, "not applicable", holds the children
    }


def read(paths: Sequence[Path], mapping: EurostatMapping, context: Context) -> pd.DataFrame:
    """Read shares or counts by sex and age. A figure's flags are kept in its label."""
    codebook = Codebook.of(mapping, context)
    rows = joined(_national(_read_file(path), path, mapping, context) for path in paths)
    rows = rows[~rows["isced"].isin([x for x in SUBTOTALS if not codebook.levels(x, "")])]
    cells = rows["obs_value"]
    flags = mapped(cells, lambda cell: FLAGGED.sub(r"\2", cell)).astype(str)
    flags = mapped(flags.where(flags != "", rows["obs_flag"].astype(str)), str.lower).astype(str)
    rows = rows.assign(
        obs_value=mapped(cells, lambda cell: FLAGGED.sub(r"\1\3", cell).removeprefix(":")),
        label=rows["isced"].astype(str) + (" (flag " + flags + ")").where(flags != "", ""),
        is_flagged=~flags.isin(["", "z"]) | (rows["conf_status"] != ""),  # z: not applicable
        scale=coded(rows, "unit", SCALES),
        unit=np.where(rows["unit"] == "PC", "share", "persons"),
    )
    figures = _without_sums(_with_open_ages(EUROSTAT.figures(rows, mapping, context, codebook)))

    def unsuppressed(groups: pd.DataFrame) -> pd.DataFrame:
        """Drop the groups that fall short because a suppressed figure has no row."""
        is_short = groups["misses"] & (groups["added"] < groups["total"])
        return groups[~(is_short & groups["lacks_rows"])]

    return EUROSTAT.observations(figures, context, unsuppressed)


def _with_open_ages(figures: pd.DataFrame) -> pd.DataFrame:
    """Let Y_OPEN start after the last closed age group for which its table has figures."""
    if not (is_open := figures["age"] == "Y_OPEN").any():
        return figures
    table, is_given = figures["table"], figures["value"].notna() | figures["is_flagged"]
    ends = mapped(figures["ages"], lambda ages: (ages and age_interval(ages)[1]) or 0)
    start = ends.where(is_given, 0).groupby(table).transform("max")
    ages = start.astype(str) + "+"
    figures["ages"] = figures["ages"].astype(str)
    is_same = (figures["ages"] == ages) & table.isin(table[is_open])
    # Y_OPEN stays without ages if it cannot be placed, or if the table has that group already.
    is_placed = (start > 0) & ~table.isin(table[is_same & is_given])
    figures["ages"] = figures["ages"].mask(is_open & is_placed, ages)
    return figures[~(is_same & is_placed)]


def _without_sums(figures: pd.DataFrame) -> pd.DataFrame:
    """Count each person once: drop a range such as ED5-8 if its parts are given, or else those."""
    codes = figures["code"][figures["categories"] != IGNORED].unique()
    matches = filter(None, (re.fullmatch(r"ed(\d)(?:[-_](\d))?", code) for code in codes))
    spans = {x[0]: set(range(int(x[1]), int(x[2] or x[1]) + 1)) for x in matches}
    for code in sorted(spans, key=lambda code: len(spans[code])):
        if not (parts := [x for x in spans if spans[x] < spans[code]]):
            continue
        group = figures.groupby(["table", "sex", "ages"]).ngroup()
        given = figures["code"].where(figures["value"].notna())
        by_level = ([x for x in parts if level in spans[x]] for level in spans[code])
        has_parts = np.all([group.isin(group[given.isin(x)]) for x in by_level], axis=0)
        is_spare = figures["code"].isin(parts) & group.isin(group[given == code])
        figures = figures[~np.where(has_parts, figures["code"] == code, is_spare)]
    return figures


def _read_file(path: Path) -> pd.DataFrame:
    """Return a row for each figure, with a column for each dimension."""
    text = read_packed_text(path, f"geo(:.*)?|{BULK_HEADING.pattern}")
    if is_json(text):
        cube = parse_json_stat(path, text)
        names = [HEADINGS.get(name := x.names[-1].lower(), name) for x in cube.dimensions]
        codes = pd.MultiIndex.from_product([x.spellings[-1] for x in cube.dimensions])
        cells = codes.to_frame(index=False, name=names, allow_duplicates=True)
        cells = cells.loc[:, ~cells.columns.duplicated()].assign(obs_value=list(cube.figures))
        return placed(cells, path, "record")
    if not (match := BULK_HEADING.search(text[:20_000])):
        return parse_rows(path, _with_plain_header(text), COLUMNS, ".*")
    heading, names = match[0], match[0].lower().partition("\\")[0].split(",")
    rows = parse_rows(path, text, [heading], r".*\d.*")
    years = list(rows.columns.drop([heading, *PLACE]))
    titles = text[match.end() :].partition("\n")[0]
    for name in (x for x in years if not re.fullmatch(r"(19|20)\d\d", x) or titles.count(x) > 1):
        raise EdupopError(f"{path}: the column {name!r} is not a year, or is there twice.")
    is_uneven = rows[heading].str.count(",") != len(names) - 1
    refuse(rows, is_uneven, heading, f"must hold {len(names)} codes.")
    rows[names] = rows[heading].astype(str).str.split(r"\s*,\s*", expand=True)
    return compact(compact(rows).melt([*PLACE, *names], years, "time_period", "obs_value"))


def _with_plain_header(text: str) -> str:
    """Return SDMX-CSV whose header has only codes, and 'label' over each column of labels."""
    lines = text.split("\n", TITLE_ROW_LIMIT + 1)
    for index, line in enumerate(lines[:-1]):
        if "obs_value" in line.lower() and len(line) < csv.field_size_limit():
            separator = find_separator(line, COLUMNS) or ","
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            names = [re.sub(r"\W+", "_", cell.partition(":")[0].strip()).lower() for cell in cells]
            if "structure_name" in names:  # SDMX-CSV 2, where a label follows each code
                first = names.index("action" if "action" in names else "structure_name") + 2
                names[first::2] = ["label"] * len(names[first::2])
            lines[index] = separator.join(HEADINGS.get(name, name) for name in names)
            break
    return "\n".join(lines)


def _as_code(text: str) -> str:
    """Return in capitals the code of 'F:Females' or of an English label, or else the text."""
    if match := re.fullmatch(r"([A-Za-z0-9_-]+) ?: ?\S.*", text):
        return match[1].upper()
    label = fold(text)
    if match := re.fullmatch(r".*\(levels? (\d+)(?:(-| and )(\d+))?\)(?: - (gen|voc).*)?", label):
        first, word, last, orientation = match.groups("")
        return f"ED{first}{word.replace(' and ', '_')}{last}{orientation.upper()}"
    return "EU" if label.startswith(AGGREGATE_LABELS) else LABELS.get(label, text.upper())


def _national(
    rows: pd.DataFrame, path: Path, mapping: EurostatMapping, context: Context
) -> pd.DataFrame:
    """Keep the rows of countries, and one code of any other dimension: `where`'s or the total."""
    where = {name.lower(): _as_code(code) for name, code in mapping.where.items()}
    education = next((x for x in rows if x.startswith(("isced", "edu"))), "isced11")
    dimensions = [name for name in rows if name not in NO_DIMENSIONS]
    for name in (x for x in (*COLUMNS, education, *where) if x not in rows):
        raise EdupopError(f"{path} has no dimension {name!r}. Found: {some(dimensions)}.")
    for name in rows.columns.difference(["obs_value", *PLACE]):
        rows[name] = mapped(rows[name], _as_code)
    for name in (x for x in dimensions if x in where or x not in (*COLUMNS, education)):
        held = set(rows[name].unique())
        total = min(held) if len(held) == 1 else "POP" if "POP" in held else "TOTAL"
        if (keep := where.get(name, total)) not in held:
            raise EdupopError(
                f"{path}, dimension {name!r}: no row has {keep!r}. Set 'where.{name}' in "
                f"{context.mapping_file}. {suggest(keep, held)}"
            )
        rows = rows[rows[name] == keep]
    # A region's code starts with its country's.
    held = set(rows["geo"].unique())
    regions = {x for x in held if re.fullmatch(r"\w{3,5}", x) and x[:2] in held}
    national = {x for x in held - regions if not AGGREGATE.fullmatch(x)}
    usual = {"unit": "NR", "obs_flag": "", "conf_status": ""}  # some census tables have no unit
    others = {name: rows.get(name, value) for name, value in usual.items()}
    kept = rows[[*PLACE, *COLUMNS]].assign(isced=rows[education], **others)
    return kept[rows["geo"].isin(national)]
