"""The reader of long tables, which have a row for each country, year, sex, age and code.

A publisher's layout is a `Preset`. Reading takes three steps, each of which returns a DataFrame:

1. `read_rows`: the cells as text, each row with its place in its file.
2. `Preset.figures`: the rows of the mapping's country and year, with their codes translated.
3. `Preset.observations`: the figures of the groups that have every level and meet their total.

A *group* is one sex and age group of a *table*, and a table is one country and year. A publisher
that gives several tables of a year tells them apart by the columns `version` (such as a survey)
and `classification` (of education). `series` likewise tells apart groups of the same ages.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from edupop.foundations.dimensions import EDUCATION, SEXES
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.frames import (
    PLACE,
    coded,
    compact,
    mapped,
    numbers,
    place,
    read_rows,
    refuse,
    translated,
)
from edupop.stages.harmonise.account import ACCOUNT, describe
from edupop.stages.harmonise.mapping import CodedMapping, SourceMapping
from edupop.stages.harmonise.observations import COLUMNS, age_interval, age_label
from edupop.stages.harmonise.readers.context import (
    YEARS,
    Codebook,
    Context,
    fold_code,
    in_order,
    nearest,
    wanted,
)
from edupop.stages.harmonise.readers.table_labels import parse_age, settled

# What `categories` holds for a figure that is of no level in particular
NOT_STATED, TOTAL, IGNORED = "+".join(EDUCATION), "total", ""
COUNTRY_YEAR = ["iso3", "year"]
_SEXES = {"female": "female", "male": "male", "both": "both"}


@dataclass(frozen=True)
class Preset:
    """A publisher's layout: the names of its columns, its codes, and how well its figures add up.

    Rows may bring their own `unit`, `scale` and `label`, where these vary within a file.
    """

    country: str = "country"
    year: str = "year"
    sex: str = "sex"
    age: str = "age"
    education: str = "education"
    value: str = "value"
    sexes: Mapping[str, str | None] = field(default_factory=_SEXES.copy)  # None: left out
    no_age: str = "total|unknown|not stated"  # a pattern for the rows of no one age group
    bare_ages: bool = False  # whether 17 is an age. Otherwise it may be the code of an age group
    total: str = "total"  # a pattern for the code of all levels together
    unit: str = "persons"
    scale: float = 1  # multiplies a figure: 1000 for thousands
    per: float = 1  # divides it: 100 for percentages
    method: str = "observed"
    tolerance: float = 0.01  # the part of their total by which the levels may miss it
    rounding: float = 0  # the persons by which they may miss it besides
    overlaps: bool = False  # whether files may repeat a figure, as exports of several queries do
    omits_empty: bool = False  # whether a level with nobody in it has no row
    advice: str = "Check for absent rows, and list any subtotal under 'ignored' in the mapping."

    def read(self, paths: Sequence[Path], mapping: CodedMapping, context: Context) -> pd.DataFrame:
        """Read the observations of files that need nothing besides the three steps."""
        columns = (self.country, self.year, self.sex, self.age, self.education, self.value)
        codebook = Codebook.of(mapping, context)
        figures = self.figures(read_rows(paths, columns), mapping, context, codebook)
        return self.observations(figures, context)

    def figures(
        self,
        rows: pd.DataFrame,
        mapping: SourceMapping,
        context: Context,
        codebook: Codebook | None = None,
    ) -> pd.DataFrame:
        """Return the wanted rows with the columns of observations, `code` and a number for `table`.

        `ages` is empty in a row of no one age group. With no `codebook`, `categories` is left to
        the caller.
        """
        paths, year = rows["path"].unique(), numbers(rows, self.year)
        refuse(rows, ~year.isin(YEARS), self.year, "is not a year.")
        usual = {"unit": self.unit, "scale": self.scale, "label": rows[self.education]}
        usual |= {"version": "", "classification": "", "series": ""}
        rows = rows.assign(
            **{name: value for name, value in usual.items() if name not in rows},
            iso3=translated(rows, self.country, context.countries.find),
            year=year.astype(int),
            sex=coded(rows, self.sex, self.sexes),
            code=mapped(rows[self.education], fold_code),
            method=self.method,
        )
        rows = compact(rows).dropna(subset=["iso3", "sex"])
        figures = wanted(rows, paths, mapping, context)
        _refuse_cut_export(rows, figures)
        keys = [*COUNTRY_YEAR, "version", "classification"]
        figures = figures.assign(table=figures.groupby(keys).ngroup(), value=self._values(figures))
        figures["ages"] = self._ages(figures)
        if codebook:

            def categories(code: str, where: str) -> str:
                is_total = re.fullmatch(self.total, fold_code(code), re.IGNORECASE)
                return TOTAL if is_total else "+".join(codebook.levels(code, where))

            figures["categories"] = translated(figures, self.education, categories)
        return self._without_repeats(figures)

    def _values(self, rows: pd.DataFrame) -> pd.Series:
        """Return the figures as persons or shares. Refuse a count such as 8.200 or 12.345."""
        values = numbers(rows, self.value)
        refuse(rows, values < 0, self.value, "is negative.")
        counts = rows.loc[(rows["unit"] == "persons") & (rows["scale"] == 1), [self.value, *PLACE]]
        texts, read = counts[self.value].astype(str), values[counts.index]
        if texts[read % 1 > 0].str.fullmatch(r"[1-9]\d{0,2}[.,]\d{1,3}").all():
            cause = (
                "is ambiguous: people are counted whole, so the mark may set off thousands. "
                "Use the publisher's own file, or save it without thousands separators."
            )
            refuse(counts, texts.str.fullmatch(r"\d+[.,]\d{3}") & (read < 1000), self.value, cause)
        return values * rows["scale"] / self.per

    def _ages(self, rows: pd.DataFrame) -> pd.Series:
        """Return labels such as 15-19. A table's groups that meet at their ends are moved apart."""

        def label(text: str, where: str) -> str:
            if re.fullmatch(self.no_age, text, re.IGNORECASE):
                return ""
            if (text.isdigit() and not self.bare_ages) or not (interval := parse_age(text)):
                raise EdupopError(
                    f"{where}: {text!r} is not an age group such as 15-19 or 65+. If a spreadsheet "
                    "made a date of it, use the file as it was downloaded."
                )
            return age_label(*interval)

        given = translated(rows, self.age, label)
        texts = rows.loc[given != "", ["table", self.age]].drop_duplicates()
        by_table: dict[int, frozenset[str]] = defaultdict(frozenset)
        for table, text in texts.to_numpy():
            by_table[table] |= {text}
        ages = given
        for labels in dict.fromkeys(by_table.values()):
            for old, new in settled({x for x in map(parse_age, labels) if x}).items():
                tables = [table for table, own in by_table.items() if own == labels]
                is_moved = rows["table"].isin(tables) & (given == age_label(*old))
                ages = ages.astype(str).mask(is_moved, age_label(*new))
        return ages

    def _without_repeats(self, figures: pd.DataFrame) -> pd.DataFrame:
        """Refuse a figure that is given twice, unless files may overlap and the two agree."""
        key = figures.groupby(["table", "series", "sex", "ages", "code"]).ngroup()
        key = key[figures["ages"] != ""]
        if self.overlaps:
            is_copy = pd.concat([key, figures["value"]], axis=1, join="inner").duplicated()
            key, figures = key[~is_copy], figures.drop(key.index[is_copy])
        for index in key.index[key.duplicated()][:1]:
            first, second = figures.loc[key.eq(key[index]).idxmax()], figures.loc[index]
            raise EdupopError(
                f"{place(second)}: {_name(second)}, {second['label']} is also in {place(first)}. "
                "Keep one."
            )
        return figures

    def observations(
        self,
        figures: pd.DataFrame,
        context: Context,
        choose: Callable[[pd.DataFrame], pd.DataFrame] = lambda groups: groups,
    ) -> pd.DataFrame:
        """Return the whole groups of each country's nearest year that has any.

        `choose` picks among the figures of the groups that are whole or that miss their total. Any
        that it keeps and whose flag `misses` is set is an error.
        """
        keys = ["table", "series", "sex", "ages"]
        figures = self._checked(figures.assign(group=figures.groupby(keys, sort=False).ngroup()))
        kept = figures[(figures["is_whole"] | figures["misses"]) & (figures["ages"] != "")]
        if kept.empty or (kept := nearest(choose(_by_group(kept)), context)).empty:
            raise EdupopError(
                f"{some(figures['path'].unique(), 3)}: no usable figures. Every sex and age group "
                "lacks a level, or its levels do not add up."
            )
        for first in kept[kept["misses"]].head(1).to_dict("records"):
            added, total = (first[x] * self.per / first["scale"] for x in ("added", "total"))
            raise EdupopError(
                f"{place(first)}: the levels of {_name(first)} add up to "
                f"{added:,.1f}, not {total:,.1f}. The group has rows for "
                f"{some(kept[self.education][kept['group'] == first['group']], 12)}. {self.advice}"
            )
        _account_for_the_rest(figures, kept)
        kept = kept[kept["value"].notna() & ~kept["categories"].isin([TOTAL, IGNORED])]
        if kept["lacks_rows"].any():
            tables = figures[figures["table"].isin(kept["table"])]
            kept = kept.assign(categories=with_merged_levels(tables))
            kept = with_zeros(with_places(kept), "none", "no row")
        return as_observations(with_places(kept), context.source)

    def _checked(self, figures: pd.DataFrame) -> pd.DataFrame:
        """Add each group's sum `added`, its `total`, and `is_whole`, `misses` and `lacks_rows`."""

        def of_group(values: Any, how: str) -> Any:
            return values.groupby(figures["group"]).transform(how)

        def of_table(values: Any, how: str) -> Any:
            return values.groupby(figures["table"]).transform(how)

        value, categories = figures["value"], figures["categories"]
        is_total, is_share = categories == TOTAL, figures["unit"] == "share"
        ignored = value.where(categories == IGNORED)
        added = of_group(value.mask(is_total | (categories == IGNORED)), "sum")
        total = of_group(value.where(is_total), "max")
        total = total.mask(total.isna() & is_share, 1.0)
        slack = (self.tolerance + 1e-9) * total + self.rounding * ~is_share
        # An ignored row may be a subtotal, or a part of the total as children are.
        rests = (0, ignored, of_group(ignored, "sum"))
        misfit = pd.concat([(total - added - rest).abs() for rest in rests], axis=1).min(axis=1)
        meets = of_group(misfit <= slack, "any")

        levels = levels_covered(categories)
        is_level, given = levels.any(axis=1), levels.mul(value.notna(), axis=0)
        # A source may have no code between no schooling and completed primary.
        lacks_next = ~of_group(given["incomplete_primary"], "any")
        is_widened = (categories == "no_education") & lacks_next
        given["incomplete_primary"] |= is_widened
        in_group, in_table = of_group(given, "any"), of_table(given, "any")
        # Where the total is met, a level that the whole table lacks is merged with another.
        is_in_use = value.groupby([figures["table"], figures["code"]]).transform("count") > 0
        has_gap = of_group(is_level & value.isna() & (is_in_use | ~meets), "any")
        # "Not stated" often has no row, which matters only where it is needed to reach a total.
        is_due = is_level | ((categories == NOT_STATED) & of_table(total.notna(), "any"))
        count = of_group(is_due, "sum")
        lacks_rows = (count < of_table(count, "max")) | ~in_group.all(axis=1)
        has_its_levels = (in_group == in_table).all(axis=1) | self.omits_empty
        is_whole = (meets & has_its_levels) | (total.isna() & ~lacks_rows)
        if is_widened.any():
            figures["categories"] = categories.astype(str).mask(is_widened, "+".join(EDUCATION[:2]))
        return figures.assign(
            added=added,
            total=total,
            is_whole=is_whole & ~has_gap & in_group.any(axis=1),
            misses=total.notna() & ~meets & ~of_group(value.isna() & ~is_total, "any"),
            lacks_rows=lacks_rows,
        )


def levels_covered(categories: pd.Series) -> pd.DataFrame:
    """Return whether each figure covers each level, [figure, level]. "Not stated" covers none."""
    positions, distinct = pd.factorize(categories)
    flags = [[x in text.split("+") and text != NOT_STATED for x in EDUCATION] for text in distinct]
    flags_of_figures = np.array(flags, bool).reshape(-1, len(EDUCATION))[positions]
    return pd.DataFrame(flags_of_figures, categories.index, EDUCATION)


def with_merged_levels(figures: pd.DataFrame, downwards: bool = False) -> pd.Series:
    """Return `categories`, with each level that a table lacks added to a neighbouring code.

    A level that has no figure at any age or sex is not empty: the source counts its people with
    the code below or above. The larger of the two is taken, or with `downwards` the one below.
    """
    categories = figures["categories"].astype(str)
    covered = levels_covered(categories).mul(figures["value"].notna(), axis=0)
    in_table = covered.groupby(figures["table"]).any()
    lacking = figures["table"].isin(in_table.index[~in_table.all(axis=1)]) & covered.any(axis=1)
    for number, table in figures[lacking].groupby("table"):
        sizes, places = table.groupby("code")["value"].sum(), covered.loc[table.index].to_numpy()
        highest = sorted(zip(-places[:, ::-1].argmax(axis=1) + 5, table["code"], strict=True))
        lowest = sorted(zip(places.argmax(axis=1), table["code"], strict=True))
        for is_covered, run in groupby(EDUCATION, in_table.loc[number].get):
            if is_covered:
                continue
            absent = list(run)
            below = [code for x, code in highest if x < EDUCATION.index(absent[0])][-1:]
            above = [code for x, code in lowest if x > EDUCATION.index(absent[0])][:1]
            code = max((downwards and below) or below + above or sizes.index, key=sizes.get)
            rows = table[table["code"] == code]
            wider = (in_order([*x.split("+"), *absent]) for x in categories[rows.index])
            categories[rows.index] = list(map("+".join, wider))
            first = rows.iloc[0]
            ACCOUNT.warning(
                f"{first['iso3']} {first['year']}: no figure covers {some(absent)} at any age, so "
                f"{first['label']} is taken to include it. If another code does, say so under "
                "'categories' in the mapping."
            )
    return categories


def with_zeros(figures: pd.DataFrame, rows: str, label: str) -> pd.DataFrame:
    """Add a figure of zero, with these `rows` and `label`, for each level that a group lacks."""
    in_group = levels_covered(figures["categories"]).groupby(figures["group"]).any().stack()
    if in_group.all():
        return figures
    absent = in_group.index[~in_group].to_frame(index=False, name=["group", "categories"])
    zeros = absent.merge(figures.drop_duplicates("group").drop(columns="categories"))
    return _by_group(pd.concat([figures, zeros.assign(value=0.0, rows=rows, label=label)]))


def with_places(figures: pd.DataFrame) -> pd.DataFrame:
    """Add the `file` and `rows` that the lineage shows, unless the figures have their own."""
    if "rows" in figures:
        return figures
    rows = figures["noun"].astype(str) + " " + figures["line"].astype("int64[pyarrow]").astype(str)
    return figures.assign(file=mapped(figures["path"], lambda path: Path(path).name), rows=rows)


def as_observations(figures: pd.DataFrame, source: str) -> pd.DataFrame:
    """Return figures with just the columns and types of observations."""
    types = dict.fromkeys(COLUMNS, pa.large_string()) | {"year": pa.int64(), "value": pa.float64()}
    table = pa.Table.from_pandas(figures.assign(source=source)[list(COLUMNS)], preserve_index=False)
    return table.cast(pa.schema(types)).replace_schema_metadata().to_pandas()


def _by_group(figures: pd.DataFrame) -> pd.DataFrame:
    """Return the figures with each group's together, and the groups in order of appearance."""
    return figures.iloc[np.argsort(pd.factorize(figures["group"])[0], kind="stable")]


def _name(figure: Mapping[Any, Any]) -> str:
    return f"{figure['iso3']} {figure['year']}, {figure['sex']} {figure['ages']}".strip()


def _refuse_cut_export(rows: pd.DataFrame, chosen: pd.DataFrame) -> None:
    """Refuse a text file that ends in a chosen table of one sex, if other tables have both."""
    sexes = rows.loc[rows["sex"].isin(SEXES)].groupby(COUNTRY_YEAR)["sex"].nunique()
    last_rows = rows.groupby("path")["line"].idxmax()
    for last in chosen[chosen.index.isin(last_rows)].to_dict("records"):
        has_one_sex = sexes.get((last["iso3"], last["year"])) == 1
        if has_one_sex and sexes.max() > 1 and last["noun"] == "line":
            raise EdupopError(
                f"{place(last)}: the file ends with {last['iso3']} {last['year']}, which "
                "has rows for one sex only, where other countries or years have both. An export "
                "was cut short. Download it again, or choose another 'country' or 'year'."
            )


def _account_for_the_rest(figures: pd.DataFrame, kept: pd.DataFrame) -> None:
    """Log the versions and the groups of the kept countries and years that are not used."""

    def distinct(rows: pd.DataFrame, *columns: str) -> dict[Any, Collection[Any]]:
        found: dict[Any, Any] = {}
        for iso3, year, *rest in rows[[*COUNTRY_YEAR, *columns]].drop_duplicates().to_numpy():
            found.setdefault(f"{iso3} {year}", set()).add(tuple(rest))
        return found

    held = distinct(figures, "version")
    for name, used in distinct(kept, "version").items():
        if others := sorted(x[0] for x in held[name] if x not in used):
            ACCOUNT.info(f"{name}: read {some(x[0] for x in used)}, and not {some(others)}.")
    broken = figures[~figures["is_whole"] & figures["value"].notna() & (figures["ages"] != "")]
    lost = distinct(broken, "sex", "ages")
    for name, used in distinct(kept[kept["iso3"].isin(broken["iso3"])], "sex", "ages").items():
        if groups := [(x[0], *age_interval(x[1])) for x in lost.get(name, ()) if x not in used]:
            ACCOUNT.info(f"{name}: left out, as a level is missing: {describe(groups)}.")
