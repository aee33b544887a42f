"""The assumptions' inputs as arrays: the UN's series, the report's tables, and experts' judgments.

Gaps in the report's tables are filled. The judgments come from a user's file, and are blended with
a model (3.2, 3.3).
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.area_names import CountryNames
from edupop.foundations.demography.shrinkage import weighted_mean
from edupop.foundations.dimensions import END_YEAR, STEP, Flags, Floats, Labels
from edupop.foundations.errors import EdupopError
from edupop.pipeline.catalog import REPORT_PERIODS, Catalog
from edupop.pipeline.overlay import Kind, read_entries, refuse_repeats
from edupop.pipeline.tables import Axes, to_array, to_frame, to_labels

Reader = Callable[[str], pd.DataFrame]  # returns a stored table by its name
FIRST_PERIOD = 1950


def read_array(read: Reader, catalog: Catalog, name: str, column: str) -> Floats:
    """Return a column of a stored table as an array on the table's axes."""
    return to_array(read(name), column, catalog[name].axes)


@dataclass(frozen=True)
class UnSeries:
    """The UN's estimates and medium variant, [country, period from 1950]. NaN before they start."""

    values: Floats
    base_year: int

    @classmethod
    def join(cls, past: pd.DataFrame, column: str, recent: Floats, catalog: Catalog) -> "UnSeries":
        """Join a column of `past` to `recent`, which is [country, the catalog's input periods]."""
        earlier = range(FIRST_PERIOD, catalog.input_periods[0], STEP)
        history = to_array(past, column, catalog.by_country(period_start=earlier))
        return cls(np.hstack([history, recent]), catalog.base_year)

    def between(self, first: int, end: int = END_YEAR) -> Floats:
        """Return the values [country, period] from the year `first` to the year `end`."""
        return self.values[:, (first - FIRST_PERIOD) // STEP : (end - FIRST_PERIOD) // STEP]

    def estimates(self, first: int, setting: str) -> Floats:
        """Return the values from `first` to the base year. Refuse `setting` if any is missing."""
        history = self.between(first, self.base_year)
        if np.isnan(history).any():
            start = FIRST_PERIOD + STEP * (np.flatnonzero(np.isnan(self.values).any(0))[-1] + 1)
            raise EdupopError(
                f"'{setting}' is fitted to the UN's estimates since {first}, but this edition's "
                f"start in {start}. Choose 'un', or an edition on a full revision, such as wic2013."
            )
        return history

    def in_report_periods(self) -> Floats:
        """Return the values from 2005 on. The next known value stands in for a missing one."""
        return pd.DataFrame(self.between(REPORT_PERIODS[0])).bfill(axis=1).to_numpy(copy=True)


def un_methods(read: Reader, catalog: Catalog, name: str) -> Labels:
    """Return the methods of a UN table's projected periods, with `un` in place of `published`."""
    method = to_labels(read(name), "method", catalog[name].axes)[:, 1:]
    return np.where(method == "published", "un", method)


def printed_path(read: Reader, catalog: Catalog, name: str, un: UnSeries) -> tuple[Floats, Labels]:
    """Return Table 3 or 5 with its gaps filled, [country, period from 2005], and its methods.

    A gap is interpolated between neighbouring periods, and an end repeats the nearest period.
    A country with no printed value at all takes the UN's series.
    """
    (column,) = catalog[name].values
    printed, values = read_array(read, catalog, name, column), un.in_report_periods()
    periods, missing = np.arange(printed.shape[1]), np.isnan(printed)
    for country in np.flatnonzero(~missing.all(axis=1)):
        known = ~missing[country]
        values[country] = np.interp(periods, periods[known], printed[country, known])
    return values, np.where(missing, "filled", to_labels(read(name), "status", catalog[name].axes))


def complete(table: pd.DataFrame, column: str, axes: Axes, name: str) -> Floats:
    """Return a column of a printed table as an array. Refuse one with a missing cell."""
    for row in table[table[column].isna()].itertuples():
        place = ", ".join(str(getattr(row, key)) for key in axes)
        raise EdupopError(f"raw/kc2013/{name}.csv, {place}: {column} is missing. Give a value.")
    return to_array(table, column, axes)


def with_new_areas(
    table: pd.DataFrame, name: str, catalog: Catalog, people: Floats | None = None
) -> pd.DataFrame:
    """Return Table 4 or 6 with rows for the areas that the report lacks, from their donors.

    Such an area takes its donors' mean. With `people` [country] the values are counts: an area
    takes its donors' count per head, and a parent's count is shared with its former parts.
    """
    geography, layout = catalog.geography, catalog[f"sources/{name}"]
    printed = geography.in_2013
    if printed.all():
        return table
    size = size_in_2013 = np.ones((len(printed), 1))
    if people is not None:
        is_part = np.array(geography.iso3)[:, None] == [x.parent for x in geography.countries]
        size, size_in_2013 = people[:, None], (people + is_part @ people)[:, None]
    columns = {}
    for column in layout.values:
        per_head = complete(table, column, layout.axes, name) / size_in_2013
        per_head, donors = geography.borrow(per_head, size_in_2013, printed)
        columns[column] = per_head * size
    lent = np.where(np.isin(donors, geography.iso3), "from_country", "from_region")[:, None]
    status = np.where(printed[:, None], to_labels(table, "status", layout.axes), lent)
    return to_frame(layout.axes, **columns, status=status)


# Beside the model's weight of one (3.2): the meta-experts' mean, each source expert, and the
# most that the source experts can have together.
META_WEIGHT, SOURCE_WEIGHT, SOURCE_CAP = 1.0, 0.2, 1.0
ROLES = ("meta", "source")
KINDS = {"tfr": Kind(0.5, 10, ("year",)), "e0_female": Kind(30, 115, ("year",), ("sex",))}
MODELS = {"tfr": ("fertility", "analogue"), "e0_female": ("mortality", "convergence")}
HEADINGS = {"area": "country", "figure": "indicator", "year": "period_start"}
HEADINGS |= {"expert": "expert", "role": "role"}


@dataclass(frozen=True)
class Judgments:
    """The experts' weighted mean and its weight, [country, period]. No weight where none judged."""

    value: Floats
    weight: Floats

    @property
    def countries(self) -> Flags:
        """Whether each country has any judgment, [country]."""
        return np.asarray(self.weight.any(axis=1))

    def blend(self, model: Floats, at_least: int = 0) -> Floats:
        """Return `model` blended to the last judged period, or for `at_least` periods; then NaN.

        Between judged periods the ratio of blend to model is interpolated. It starts from one in
        the last period of estimates.
        """
        ratio = (model + self.weight * self.value) / (1 + self.weight) / model
        periods, blended = np.arange(model.shape[1]), np.full(model.shape, np.nan)
        for country in np.flatnonzero(self.countries):
            judged = np.flatnonzero(self.weight[country])
            end = max(judged[-1] + 1, at_least)
            factor = np.interp(periods, [-1, *judged], [1, *ratio[country, judged]])
            blended[country, :end] = (factor * model[country])[:end]
        return blended


def read_judgments(path: Path, countries: CountryNames, catalog: Catalog) -> dict[str, Judgments]:
    """Read the experts' judgments for `fertility` and `mortality`, where the model uses them."""
    size = (len(ROLES), len(catalog.geography.iso3), len(catalog.periods))
    counts, totals = ({name: np.zeros(size) for name in KINDS} for _ in range(2))
    keyed = []
    for entry in read_entries(path, KINDS, HEADINGS):
        iso3 = countries.require(entry.area, entry.place("country"))
        expert, role = (entry.sheet.cell(entry.row, x).casefold() for x in ("expert", "role"))
        if entry.year not in catalog.periods:
            span = f"a multiple of 5 from {catalog.periods[0]} to {catalog.periods[-1]}"
            raise entry.error("period_start", f"{entry.year} is not {span}.")
        if not expert:
            raise entry.error("expert", "the cell is empty. Give each expert a name or code.")
        if role not in ROLES:
            raise entry.error("role", f"{role!r} is neither {' nor '.join(ROLES)}.")
        keyed.append(((iso3, entry.figure, entry.year, expert), entry))
        cell = (
            ROLES.index(role),
            catalog.geography.iso3.index(iso3),
            catalog.periods.index(entry.year),
        )
        counts[entry.figure][cell] += 1
        totals[entry.figure][cell] += entry.value
    refuse_repeats(keyed)

    judgments, unused = {}, []
    for name, (component, model) in MODELS.items():
        meta, source = count = counts[name]
        if count.any() and catalog.models.get(component) == model:
            weight = np.stack(
                [META_WEIGHT * (meta > 0), (SOURCE_WEIGHT * source).clip(max=SOURCE_CAP)]
            )
            mean = weighted_mean(totals[name] / np.maximum(count, 1), weight)
            judgments[component] = Judgments(mean, weight.sum(axis=0))
        elif count.any():
            unused.append(f"{name} needs 'models.{component}: {model}'")
    if not judgments:
        raise EdupopError(
            f"{path}: no chosen model would use these judgments: {' and '.join(unused)}. "
            "Choose that model, or remove 'models.expert_judgments'."
        )
    return judgments
