"""What every reader of an education source yields."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from edupop.foundations.dimensions import Floats
from edupop.foundations.errors import EdupopError

# `persons` can be set beside the UN's population. `weight` adds up like persons, on another scale.
Unit = Literal["persons", "weight", "share"]

# Observations are the rows of a DataFrame, each one figure of a source. These are its columns.
COLUMNS = (
    "source",
    "iso3",
    "year",
    "sex",  # female, male or both
    "ages",  # an interval such as 15-19 or 80+, as `age_label` writes it
    "categories",  # the levels that the figure covers, joined by '+'; all six if not stated
    "value",
    "unit",
    "method",  # observed, or reconstructed if the source modelled the figure itself
    "file",  # these three say where the figure stands in the source, for the lineage
    "rows",
    "label",
)


# Never changed, but not declared frozen: that triples the time to read a compilation.
@dataclass(slots=True, unsafe_hash=True)
class Observation:
    """One figure of a source: a count of persons, or a share of its sex and age interval."""

    source: str
    iso3: str
    year: int
    sex: str  # female, male or both
    age_from: int
    age_to: int | None  # the first age after the interval; None if the interval is open
    categories: tuple[str, ...]  # the levels that the figure covers; all six if not stated
    value: float
    method: str = "observed"  # or reconstructed, if the source modelled the figure itself
    unit: Unit = "share"
    # Where the figure stands, for the lineage: the file's name, its rows and the source's own label
    file: str = ""
    rows: str = ""
    label: str = ""

    @property
    def ages(self) -> str:
        """Return the age interval as a label, such as 15-19 or 80+."""
        return age_label(self.age_from, self.age_to)

    def at(self, file: str, rows: str, label: str) -> "Observation":
        """Return the figure with its place in the source, which the lineage shows."""
        return replace(self, file=file, rows=rows, label=label)

    def error(self, cause: str) -> EdupopError:
        """Return an error that names the figure's place, country, year, sex and ages."""
        place = f"{self.file}, rows {self.rows}: " if self.file else ""
        return EdupopError(
            f"{place}{self.source}, {self.iso3}, {self.year}, {self.sex}, ages {self.ages}: {cause}"
        )


@dataclass(frozen=True)
class Donor:
    """A population that lends the detail which observations lack."""

    name: str
    population: Floats  # [sex, age from 15, education], on any scale
    method: str = "extrapolated"  # the flag for ages that no observation covers


@dataclass(frozen=True)
class CountrySource:
    """One source's figures for one country and year, and their donor."""

    observations: Sequence[Observation]
    donor: Donor


@cache
def age_label(first: int, after: int | None) -> str:
    """Return the label of the ages from `first` up to, but without, `after`."""
    return f"{first}-{after - 1}" if after else f"{first}+"


def age_interval(ages: str) -> tuple[int, int | None]:
    """Return the first age of a label such as 15-19 or 80+, and the first age after it, if any."""
    start, _, last = ages.rstrip("+").partition("-")
    return int(start), int(last) + 1 if last else None
