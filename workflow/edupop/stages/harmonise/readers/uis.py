"""The UNESCO Institute for Statistics' attainment of those aged 25 and over.

A file has the columns country and year, and one for each series, named by its indicator code.
"""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Annotated

from pydantic import Field

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.packed import read_packed
from edupop.stages.harmonise.mappings.source import Kind, SourceMapping
from edupop.stages.harmonise.observations import Observation
from edupop.stages.harmonise.readers.codebook import Levels, uncovered
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.readers.selection import CountryYear, keys_in, select

SERIES = re.compile(r"(?:uis_)?ea_(\w+?)_ag25t99(?:_([fm]))?")
SEXES = {"f": "female", "m": "male", None: "both"}
FIRST_AGE = 25
# The lowest level that each cumulative series counts, as a position in EDUCATION
THRESHOLDS = {"s1t8": 1, "1t8": 2, "2t8": 3, "3t8": 4, "4t8": 5}
SINGLE_LEVELS: dict[str, Levels] = {
    **{code: (level,) for code, level in zip(("ns", "s1", *"123"), EDUCATION, strict=False)},
    **dict.fromkeys("45678", ("post_secondary",)),
    "uk": EDUCATION,
}
TOLERANCE = 1.0  # points by which single levels may miss 100
ROUNDING = 0.01  # points
NEARLY_ALL = 99.0  # per cent, above which equal thresholds are believed


class UisMapping(SourceMapping):
    """The keys of the layout `uis`. Its series are in ISCED already, so it maps no labels."""

    layout: str = "uis"
    kind: Kind = "compilation"
    # How many of the five cumulative series a country, year and sex must have
    fewest_thresholds: Annotated[int, Field(ge=1, le=5)] = 3


@dataclass(frozen=True)
class _Figure:
    percent: float
    label: str
    file: str
    rows: str


_Block = dict[str, _Figure]  # by the level's code


def read(paths: Sequence[Path], mapping: UisMapping, context: Context) -> list[Observation]:
    """Read the shares at ages 25 and over, by sex, of the chosen countries and years."""
    blocks: dict[CountryYear, dict[str, _Block]] = defaultdict(lambda: defaultdict(dict))
    for path in paths:
        _add_file(path, blocks, context)
    sexes = {sex for by_sex in blocks.values() for sex in by_sex}
    needed = sexes - {"both"} or sexes

    def observe(iso3: str, year: int) -> list[Observation]:
        found = []
        for sex, block in blocks[iso3, year].items():
            group = (context.source, iso3, year, sex, FIRST_AGE, None)
            for levels, x in _differences(block, mapping) or _single_levels(block):
                figure = Observation(*group, levels, x.percent / 100)
                found.append(figure.at(x.file, x.rows, x.label))
        return found if needed <= {observation.sex for observation in found} else []

    return select(blocks, observe, paths, mapping, context)


def _add_file(path: Path, blocks: dict[CountryYear, dict[str, _Block]], context: Context) -> None:
    sheet = read_packed(path, ("country", "year"))
    series = {name: SERIES.fullmatch(name.replace(".", "_")) for name in sheet.header}
    if not any(series.values()):
        raise EdupopError(
            f"{path}: no column is an attainment series such as ea_2t8_ag25t99_f. "
            f"Found: {some(sheet.header)}."
        )
    keys = keys_in(sheet, context)
    for name, match in series.items():
        if not match:
            continue
        code, sex = match[1], SEXES[match[2]]
        if code not in THRESHOLDS | SINGLE_LEVELS:
            raise EdupopError(
                f"{path}, column {name!r}: the level {code!r} is not mapped. "
                f"Give only the series of: {some(THRESHOLDS | SINGLE_LEVELS, 20)}."
            )
        values = sheet.numbers(name, allow_missing=True).tolist()
        for row, (iso3, year) in keys.items():
            if math.isnan(value := values[row]):
                continue
            if not 0 <= value <= 100 + TOLERANCE:
                raise sheet.error(row, name, f"{value:g} is not a percentage.")
            new = _Figure(value, name, path.name, f"line {sheet.lines[row]}")
            if (old := blocks[iso3, year][sex].setdefault(code, new)) is not new:
                raise sheet.error(row, name, f"{iso3} {year} is also in {old.file}, {old.rows}.")


def _reported_thresholds(block: _Block) -> list[tuple[int, _Figure]]:
    """Return the cumulative shares that a country did report, with their lowest level.

    The series hold 0 for one that it did not (post-secondary in the United States), or repeat its
    neighbour. Which of two equal figures is the true one varies.
    """
    given = [(position, block[code]) for code, position in THRESHOLDS.items() if code in block]
    percents = [figure.percent for _, figure in given]
    return [
        (position, figure)
        for position, figure in given
        if figure.percent >= NEARLY_ALL
        or (figure.percent > 0 and sum(abs(x - figure.percent) < 1e-4 for x in percents) == 1)
    ]


def _differences(block: _Block, mapping: UisMapping) -> list[tuple[Levels, _Figure]]:
    """Return the shares between thresholds. Where one is absent, its two sides stay merged."""
    steps = _reported_thresholds(block)
    if len(steps) < mapping.fewest_thresholds:
        return []
    everyone, nobody = _Figure(100, "100", "", ""), _Figure(0, "", "", "")
    shares = []
    for (first, wider), (end, narrower) in pairwise([(0, everyone), *steps, (6, nobody)]):
        percent = wider.percent - narrower.percent
        if percent < -ROUNDING:
            return []
        used = [figure for figure in (wider, narrower) if figure.file]
        label = " - ".join(filter(None, (wider.label, narrower.label)))
        files, rows = "; ".join(x.file for x in used), "; ".join(x.rows for x in used)
        shares.append((EDUCATION[first:end], _Figure(max(percent, 0), label, files, rows)))
    return shares


def _single_levels(block: _Block) -> list[tuple[Levels, _Figure]]:
    """Return the shares by level, or none if one is absent: it may hide in either neighbour."""
    shares = [(levels, block[code]) for code, levels in SINGLE_LEVELS.items() if code in block]
    total = sum(figure.percent for _, figure in shares)
    usable = abs(total - 100) <= TOLERANCE and not uncovered(levels for levels, _ in shares)
    return shares if usable else []
