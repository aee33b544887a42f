"""The UN's wide tables, with a row for each area and a column for each age or period."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from edupop.foundations.dimensions import Flags, Floats
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.geography.countries import Geography
from edupop.foundations.geography.places import Areas


@dataclass(frozen=True)
class AreaTable:
    """Values [area, ...] for the areas of a file that make up the edition's countries."""

    path: Path
    codes: tuple[int, ...]
    values: Floats
    membership: Floats  # [country, area], 1 where the area is the country or a part of it

    @property
    def covered(self) -> Flags:
        """Whether the file has each country, [country]."""
        return self.membership.sum(axis=1) > 0

    @property
    def merged(self) -> Flags:
        """Whether each country is made of several areas, [country]."""
        return self.membership.sum(axis=1) > 1

    def total(self, values: Floats | None = None) -> Floats:
        """Return each country's sum over its areas, [country, ...]."""
        values = self.values if values is None else values
        return np.stack([values[members > 0].sum(axis=0) for members in self.membership])

    def mean(self, weights: Floats) -> Floats:
        """Return each country's weighted mean over its areas, or 0 for a country with none."""
        weights = np.broadcast_to(np.maximum(weights, 1e-9), self.values.shape)
        return self.total(self.values * weights) / np.maximum(self.total(weights), 1e-300)

    def for_areas_of(self, other: "AreaTable") -> Floats:
        """Return the values in the order of `other`'s areas. Refuse an area that is absent."""
        absent = [code for code in other.codes if code not in self.codes]
        if absent:
            raise EdupopError(
                f"{self.path} has no rows for area {some(absent)}, which {other.path.name} has. "
                "The file may be truncated."
            )
        return self.values[[self.codes.index(code) for code in other.codes]]


@dataclass(frozen=True)
class WideReader:
    geography: Geography
    areas: Areas
    code_column: str

    def read(
        self,
        path: Path,
        keys: Mapping[str, Sequence[object]],
        columns: Sequence[object],
        *,
        every_country: bool = True,
    ) -> AreaTable:
        """Read [area, each key..., column]. Every area must have a row for every key."""
        names = [str(column) for column in columns]
        sheet = read_delimited(path, (self.code_column, *keys, *names))
        codes = sheet.integers(self.code_column)
        iso3 = dict(zip(codes, self.areas.countries(codes, self.geography, path), strict=True))
        labels = [sheet.labels(key, {str(x): x for x in known}) for key, known in keys.items()]
        row_keys = list(zip(codes, *labels, strict=True))
        sheet.require_unique(self.code_column, row_keys)

        areas = tuple(sorted(code for code in iso3 if iso3[code]))
        absent = sorted(set(self.geography.iso3) - set(iso3.values()))
        if not areas or (absent and every_country):
            raise EdupopError(f"{path} has no rows for {some(absent)}. The file may be truncated.")
        found = {key: row for row, key in enumerate(row_keys)}
        wanted: list[tuple[Any, ...]] = list(product(areas, *keys.values()))
        lost = [" ".join(map(str, (iso3[key[0]], *key[1:]))) for key in wanted if key not in found]
        if lost:
            raise EdupopError(f"{path} has no row for {some(lost)}. The file may be truncated.")

        sheet = sheet.select([found[key] for key in wanted])
        values = np.column_stack([sheet.numbers(name) for name in names])
        for row, column in np.argwhere(values < 0):
            raise sheet.error(row, names[column], f"{values[row, column]:g} is negative.")
        membership = np.array(self.geography.iso3)[:, None] == [iso3[code] for code in areas]
        size = (len(areas), *map(len, keys.values()), len(names))
        return AreaTable(path, areas, values.reshape(size), membership.astype(float))
