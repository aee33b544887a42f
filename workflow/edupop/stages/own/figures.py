"""A user's own figures: their kinds, reading them from tables, and their path over the periods."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass, fields, replace
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.area_names import CountryNames
from edupop.foundations.dimensions import AGES, EDUCATION, END_YEAR, SEXES, STEP, Floats, Labels
from edupop.foundations.errors import EdupopError, some
from edupop.pipeline.overlay import (
    BOTH,
    WRONG_UNIT,
    Entry,
    Kind,
    lay_over,
    read_entries,
    refuse_repeats,
)
from edupop.pipeline.tables import to_array
from edupop.stages.own.tables import GIVEN, INTERPOLATED, KEPT

POPULATION, TFR, E0, NET_MIGRATION = "population", "tfr", "e0", "net_migration"
YEARLY_MIGRATION = "net_migration_per_year"
TFR_BY_LEVEL, E15_BY_LEVEL = "tfr_by_education", "e15_by_education"
CHILD_MORTALITY = "child_mortality_by_education"
KINDS = {
    POPULATION: Kind(0, 5e9, ("year",), ("sex", "age"), counts_people=True, of_periods=False),
    TFR: Kind(0.1, 12, ("year",), may_be_empty=True),
    E0: Kind(20, 110, ("year",), ("sex",), may_be_empty=True),
    NET_MIGRATION: Kind(-5e8, 5e8, ("year",), counts_people=True, may_be_empty=True),
    YEARLY_MIGRATION: Kind(-1e8, 1e8, ("year",), counts_people=True, may_be_empty=True),
    TFR_BY_LEVEL: Kind(0.1, 12, ("education",)),
    E15_BY_LEVEL: Kind(10, 95, ("education",), ("sex",)),
    CHILD_MORTALITY: Kind(0.001, 1000, ("education",)),
}
OVERSTATED_FROM = 80  # from this age a census may count many times the UN's figure


@dataclass(frozen=True)
class Figure:
    """A row of own/figures. A differential has the base year, and a rate its period's first."""

    iso3: str
    figure: str
    year: int
    sex: str
    ages: str  # such as 15-19 or 80+; empty but for a population
    education: str
    value: float  # 0 where the row has none
    method: str = GIVEN
    file: str = ""
    rows: str = ""  # its place in the file, such as "sheet 'Fertility', row 7"

    def error(self, cause: str) -> EdupopError:
        """Return an error that names the figure's place."""
        return EdupopError(f"{self.file}, {self.rows}: {cause}")


def figure_frame(figures: Iterable[Figure]) -> pd.DataFrame:
    """Return figures as the table own/figures."""
    columns = [field.name for field in fields(Figure)]
    types = dict.fromkeys(columns, "str") | {"year": "int64", "value": "float64"}
    return pd.DataFrame(map(astuple, figures), columns=columns).astype(types)


def figures_in(table: pd.DataFrame, kind: str) -> dict[str, list[Figure]]:
    """Return the rows of own/figures that are of one kind, by area."""
    found: dict[str, list[Figure]] = {}
    for row in table[table["figure"] == kind].to_dict("records"):
        found.setdefault(row["iso3"], []).append(Figure(**row))
    return found


def own_path(
    figures: Sequence[Figure], edition: Floats, periods: Sequence[int]
) -> tuple[Floats, Labels]:
    """Return the `edition`'s path [period] with one area's figures laid over it, and the methods.

    The method is "" where the edition's figure stands.
    """
    rows = sorted(figures, key=lambda x: x.year)
    dates, values = [x.year for x in rows], [x.value if x.method == GIVEN else np.nan for x in rows]
    (path,), (is_own,) = lay_over(edition[None], periods, np.array([values]), dates)
    return path, np.where(is_own, np.where(np.isin(periods, dates), GIVEN, INTERPOLATED), "")


def warn_of_jump(
    name: str,
    own: Floats,
    edition: Floats,
    periods: Sequence[int],
    largest: float,
    warn: Callable[[str], None],
) -> None:
    """Warn if the user's path [period] ends further than `largest` from the edition's."""
    last = int(max(np.flatnonzero(own != edition), default=len(periods) - 1))
    if last + 1 < len(periods) and abs(own[last] - edition[last]) > largest:
        warn(
            f"Your {name} ends at {own[last]:.2f} in the period from {periods[last]}, and jumps to "
            f"the edition's {edition[last + 1]:.2f}. To join the two on a straight line, add a "
            "later year with no value."
        )


def require_persons(figures: pd.DataFrame, un: pd.DataFrame) -> None:
    """Refuse the rows of a census that are in another unit than wpp/past_population, `un`."""
    for iso3, census in figures_in(figures, POPULATION).items():
        year = min(un["year"].unique(), key=lambda x: abs(x - census[0].year))
        axes = {"iso3": [iso3], "year": [year], "sex": SEXES, "age": AGES}
        by_single_age = np.repeat(to_array(un, "population", axes)[0, 0], STEP, axis=1) / STEP
        wrong = []
        for x in census:
            first, *last = map(int, re.findall(r"\d+", x.ages))
            ages = slice(first, None if x.ages.endswith("+") else max([first, *last]) + 1)
            expected = by_single_age[[x.sex in (sex, BOTH) for sex in SEXES], ages].sum()
            is_high = first < OVERSTATED_FROM and x.value > WRONG_UNIT * max(expected, 1)
            if is_high or (first < AGES[-1] and 0 < x.value < expected / WRONG_UNIT):
                wrong.append(f"{x.rows} has {x.value:,.10g} where the UN has {expected:,.0f}")
        if wrong:
            raise EdupopError(
                f"{census[0].file}: in the census of {iso3}, {some(wrong, 4)}. Give persons, not "
                "thousands, and check the area."
            )


def read_figures(paths: Mapping[str, Path], names: CountryNames, base_year: int) -> list[Figure]:
    """Read and check the tables, which are given by their names under raw/."""
    groups: dict[tuple[str, str], list[tuple[Figure, Entry]]] = defaultdict(list)
    for name, path in paths.items():
        for entry in read_entries(path, KINDS):
            figure = _figure(entry, f"raw/{name}", names, base_year)
            kind = figure.figure.replace(YEARLY_MIGRATION, NET_MIGRATION)
            groups[figure.iso3, kind].append((figure, entry))
    return [x for (_, kind), group in groups.items() for x in _settled(kind, group)]


def _figure(entry: Entry, file: str, names: CountryNames, base_year: int) -> Figure:
    kind, year, ages = entry.figure, entry.year, ""
    if kind == POPULATION:
        ages = _ages(entry)
    elif "year" not in KINDS[kind].needs:
        year = base_year
    elif not base_year <= year < END_YEAR:
        span = f"{base_year} to {END_YEAR - 1}"
        raise entry.error("year", f"this edition's rates run from {span}. Leave out {year}.")
    elif kind == NET_MIGRATION and year % STEP:
        raise entry.error(
            "year",
            f"{kind} is the total of a period, such as {year - year % STEP}. For a single year, "
            f"use the figure {YEARLY_MIGRATION}.",
        )
    is_empty = math.isnan(entry.value)
    return Figure(
        names.require(entry.area, entry.place("area")),
        kind,
        year,
        entry.sex or BOTH,
        ages,
        entry.education if entry.education in EDUCATION else "",
        0.0 if is_empty else entry.value,
        KEPT if is_empty or math.isclose(entry.value, entry.default) else GIVEN,
        file,
        entry.line,
    )


def _ages(entry: Entry) -> str:
    from edupop.stages.harmonise.readers.table_labels import age_text, is_date, parse_age

    if interval := parse_age(entry.age or "0+"):
        return age_text(interval)
    hint = " A spreadsheet has made a date of it: format the column as text." * is_date(entry.age)
    raise entry.error("age", f"{entry.age!r} is not an age like 7, 15-19 or 80+.{hint}")


def _settled(kind: str, rows: Sequence[tuple[Figure, Entry]]) -> list[Figure]:
    """Check one area's figures of one kind together. A file that edits none of them is ignored."""
    edited = {x.file for x, _ in rows if x.method == GIVEN}
    group = [x for x, _ in rows if x.file in edited]
    refuse_repeats(
        ((x.year, sex, x.ages, x.education), entry)
        for x, entry in rows
        if x.file in edited
        for sex in (SEXES if x.sex == BOTH and kind != POPULATION else [x.sex])
    )
    if "education" in KINDS[kind].needs:
        for sex in SEXES:
            levels = [x.education for x in group if x.sex in (sex, BOTH)]
            if levels and (lacking := [x for x in EDUCATION if x not in levels]):
                raise group[0].error(
                    f"{kind} needs all six levels, and lacks {some(lacking)}. Where your source "
                    "merges levels, repeat its figure."
                )
    elif kind != POPULATION:
        return _by_period(kind, group)
    # A census, or a set of differentials, counts as a whole.
    return [replace(x, method=GIVEN) for x in group]


def _by_period(kind: str, group: Sequence[Figure]) -> list[Figure]:
    """Return a figure for each period and sex: the mean of those given for its years."""
    periods: dict[tuple[int, str], list[Figure]] = defaultdict(list)
    for x in group:
        periods[x.year - x.year % STEP, x.sex].append(x)
    found = []
    for (period, sex), listed in sorted(periods.items()):
        own = [x for x in listed if x.method == GIVEN] or listed[:1]
        if sex != BOTH and (period, BOTH) in periods:
            raise own[0].error(f"{kind} from {period} is also given for both sexes. Keep one.")
        if len({x.figure for x in own}) > 1:
            raise own[0].error(f"{kind} from {period} is given as a total and per year. Keep one.")
        values = [x.value * (STEP if x.figure == YEARLY_MIGRATION else 1) for x in own]
        rows = own[0].rows + (f" and {len(own) - 1} more" if len(own) > 1 else "")
        mean = sum(values) / len(values)
        found.append(replace(own[0], figure=kind, year=period, value=mean, rows=rows))
    return found
