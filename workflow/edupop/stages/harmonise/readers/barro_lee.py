"""Barro and Lee's reconstruction: percentages by country, year, sex and age."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import ClassVar

import numpy as np

from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.delimited import Sheet
from edupop.foundations.files.packed import read_packed
from edupop.stages.harmonise.mappings.source import CodedMapping, Kind
from edupop.stages.harmonise.observations import Observation
from edupop.stages.harmonise.readers.codebook import Codebook, require_every_level
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.readers.selection import CountryYear, keys_in, select

REACHED, COMPLETED = ("lu", "lp", "ls", "lh"), ("lpc", "lsc", "lhc")
# Countries go by name, because the files' WBcode gives Moldova the old code of Romania.
COLUMNS = ("country", "year", "sex", "agefrom", "ageto", *REACHED, *COMPLETED)
SEXES = {"F": "female", "M": "male", "MF": "both"}
OPEN_AGE = 999
TOLERANCE = 1.0  # points; rows of version 2.2 miss 100 by up to 0.51


class BarroLeeMapping(CodedMapping):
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


def read(paths: Sequence[Path], mapping: BarroLeeMapping, context: Context) -> list[Observation]:
    """Read the shares by sex and age of the chosen countries and years."""
    codebook = Codebook.of(mapping, context)
    if unknown := set(codebook.known) - set(mapping.DEFAULTS):
        raise EdupopError(
            f"{context.mapping_file}: {some(sorted(unknown))} is not a Barro-Lee label. "
            f"Choose from: {some(mapping.DEFAULTS)}."
        )
    require_every_level(codebook.known.values(), context.mapping_file)
    sheets = [read_packed(path, COLUMNS) for path in paths]
    rows: dict[CountryYear, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, sheet in enumerate(sheets):
        for row, key in keys_in(sheet, context).items():
            rows[key][index].append(row)

    def observe(iso3: str, year: int) -> list[Observation]:
        found: dict[tuple[object, ...], Observation] = {}
        for index, chosen in rows[iso3, year].items():
            for new in _observations(sheets[index].select(chosen), (iso3, year), codebook, context):
                old = found.setdefault((new.sex, new.age_from, new.age_to, new.label), new)
                if old is not new:
                    raise EdupopError(
                        f"{paths[index]}, {new.rows}: {iso3} {year}, {new.sex}, from age "
                        f"{new.age_from} is also in {old.file}, {old.rows}. Keep one."
                    )
        return list(found.values())

    return select(rows, observe, paths, mapping, context)


def _observations(
    part: Sheet, key: CountryYear, codebook: Codebook, context: Context
) -> Iterator[Observation]:
    percent = {name: part.numbers(name, allow_missing=True) for name in (*REACHED, *COMPLETED)}
    for name in COMPLETED:
        percent[f"{name[:2]}-{name}"] = percent[name[:2]] - percent[name]
    totals = np.sum([percent[label] for label in codebook.known], axis=0)
    blocks = (part.labels("sex", SEXES), part.integers("agefrom"), part.integers("ageto"), totals)
    for row, (sex, first, last, total) in enumerate(zip(*blocks, strict=True)):
        if np.isnan(total):
            continue  # a value is missing
        if not 0 <= first <= last:
            raise part.error(row, "ageto", f"{first} to {last} is not an age group.")
        if abs(total - 100) > TOLERANCE:
            raise part.error(row, "lu", f"lu, lp, ls and lh add up to {total:.2f}, not 100.")
        group = (context.source, *key, sex, first, None if last == OPEN_AGE else last + 1)
        for label, levels in codebook.known.items():
            if (value := float(percent[label][row])) < 0:
                raise part.error(row, label[-3:], f"{label} is {value:.2f}, which is negative.")
            if levels:
                figure = Observation(*group, levels, value / 100, method="reconstructed")
                yield figure.at(part.path.name, f"line {part.lines[row]}", label)
