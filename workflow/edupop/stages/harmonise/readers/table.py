"""The reader of national tables. docs/mappings.md describes its mappings.

`read` takes three steps, each in a module of its own:

1. table_layout finds the table in its file.
2. table_figures gives each figure its sex, age and education, by the words in table_labels.
3. table_sums reads the numbers and adds them up, once table_areas has checked the areas.
"""

import logging
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product
from pathlib import Path, PurePosixPath

import pandas as pd

from edupop.foundations.area_names import NO_COUNTRY
from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION, STEP
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files import numbers
from edupop.foundations.files.grid import fold, matches
from edupop.stages.harmonise.account import ACCOUNT, SUMS, finest, refuse_lost_ages
from edupop.stages.harmonise.blocks import ROUNDING
from edupop.stages.harmonise.mapping import TableKeys, TableMapping
from edupop.stages.harmonise.observations import COLUMNS, age_label
from edupop.stages.harmonise.readers.context import (
    Context,
    chosen_country,
    in_order,
    is_stated,
    require_every_level,
    uncovered,
)
from edupop.stages.harmonise.readers.table_areas import (
    refuse_cut_export,
    refuse_double_counting,
    tell_namesakes_apart,
)
from edupop.stages.harmonise.readers.table_figures import RowReader, TableFigure
from edupop.stages.harmonise.readers.table_labels import (
    ALL_LEVELS,
    EVERY_AGE,
    Interval,
    Vocabulary,
    age_text,
    settled,
    within,
)
from edupop.stages.harmonise.readers.table_layout import find_tables, is_figure
from edupop.stages.harmonise.readers.table_sums import (
    SCALE,
    LabelSum,
    Sums,
    TableSums,
    add_up,
    is_of_children,
    read_numbers,
    without_repeats,
)

LAST_GROUP_NUMBER = 22  # five-year groups up to 105+, numbered from 1


def read(paths: Sequence[Path], mapping: TableMapping, context: Context) -> pd.DataFrame:
    """Return an observation for each sex, age interval and education label of the table."""
    origin, second = context.mapping_file, mapping.take_from_highest
    if mapping.year is None or not (mapping.country or mapping.synthetic):
        raise EdupopError(f"{origin}: {'country' if mapping.year else 'year'!r} is missing.")
    if second and (mapping.holds_shares or second.holds_shares):
        raise EdupopError(f"{origin}: 'take_from_highest' needs counts of persons in both tables.")
    iso3 = chosen_country(mapping, context) or NO_COUNTRY

    first_paths, second_paths = _assign_files(paths, mapping, origin)
    sums = _read_table(first_paths, mapping, origin)
    if second:
        sums = _take_from_highest(sums, _read_table(second_paths, second, origin))
    _require_every_level(sums, mapping, some(paths, 3), origin)

    rows = [
        (sex, age_label(*age), "+".join(in_order(x.levels)), x.value, x.method, *_place(x), label)
        for (sex, age), by_label in sums.items()
        for label, x in by_label.items()
    ]
    names = ["sex", "ages", "categories", "value", "method", "file", "rows", "label"]
    unit = "share" if mapping.holds_shares else "persons"
    constant = {"source": context.source, "iso3": iso3, "year": mapping.year, "unit": unit}
    observations = pd.DataFrame(rows, columns=names).assign(**constant)[list(COLUMNS)]
    refuse_lost_ages(observations, origin)
    return observations


def _place(summed: LabelSum) -> tuple[str, str]:
    """Return the names of the files that a sum comes from, and the span of its rows."""
    paths = dict.fromkeys(figure.grid.path for figure in summed.figures)
    rows = [figure.row.number for figure in summed.figures]
    span = str(rows[0]) if min(rows) == max(rows) else f"{min(rows)}-{max(rows)}"
    return ", ".join(dict.fromkeys(path.name for path in paths)), span


def _assign_files(
    paths: Sequence[Path], mapping: TableMapping, origin: str
) -> tuple[list[Path], list[Path]]:
    """Return the files of the first table and of the second: by name, or in order if renamed."""
    names = [PurePosixPath(file).name for file in mapping.files]
    given = [path.name for path in paths]
    if not paths or (len(names) > 1 and len(paths) != len(names)):
        lacking = [name for name in names if name not in given]
        raise EdupopError(
            f"{origin} reads {len(names) or 'one or more'} files, but got {len(paths)}. "
            + (f"Lacking: {some(lacking)}." if lacking else f"Give only: {some(names)}.")
        )
    if mapping.take_from_highest is None:
        return list(paths), []
    own = {PurePosixPath(file).name for file in mapping.take_from_highest.files}
    if not own:  # another sheet, or other columns, of the same files
        return list(paths), list(paths)
    if not own < set(names):
        raise EdupopError(
            f"{origin}: 'files' must list the files of both tables, and "
            "'take_from_highest.files' those of the second."
        )
    named = list(zip(given if sorted(given) == sorted(names) else names, paths, strict=True))
    return [p for name, p in named if name not in own], [p for name, p in named if name in own]


def _read_table(paths: Sequence[Path], keys: TableKeys, origin: str) -> TableSums:
    vocabulary, files = Vocabulary(keys, origin), some(paths)
    readers = [RowReader(layout) for path in paths for layout in find_tables(path, vocabulary)]
    figures = [figure for reader in readers for figure in reader.figures()]
    _check_where(readers, keys, files)
    _check_parts(figures, keys, files, origin)
    _settle_ages(figures, keys)
    tell_namesakes_apart(figures)
    if keys.holds_shares and len({figure.part for figure in figures}) > 1:
        raise EdupopError(
            f"{figures[0].grid.place()}: the shares of different areas or groups cannot be added "
            "up. Choose one with 'where' or 'parts'."
        )

    read_numbers(figures, keys)
    distinct = without_repeats(figures, keys)
    refuse_double_counting(distinct, keys)
    refuse_cut_export(distinct, keys)
    sums = add_up(distinct, keys)
    adults = (by_label for (_, age), by_label in sums.items() if not is_of_children(age))
    if not any(x.value and is_stated(x.levels) for by_label in adults for x in by_label.values()):
        raise EdupopError(
            f"{files}: read by {origin}, the table has nobody aged 15 or over whose education is "
            "stated. The file may be empty or cut short, or 'columns' may name the wrong ones."
        )
    if ACCOUNT.isEnabledFor(logging.INFO):
        _log_account(some(paths, 3), readers, figures, sums, keys)
    return sums


def _check_where(readers: Sequence[RowReader], keys: TableKeys, files: str) -> None:
    """Refuse a value in `where` that no row has."""
    for name, values in keys.where.items():
        seen = {key: text for reader in readers for key, text in reader.seen[name].items()}
        if seen and (absent := [value for value in values if fold(value) not in seen]):
            raise EdupopError(
                f"{files}: the column {name!r} never holds {absent[0]!r}, which 'where' asks for. "
                f"It holds {some(map(repr, seen.values()))}."
            )


def _check_parts(figures: Sequence[TableFigure], keys: TableKeys, files: str, origin: str) -> None:
    """Refuse figures unless those to add up are exactly the parts that the mapping lists."""
    wanted = [pattern for pattern, use in keys.parts.items() if use == "read"]
    found = {figure.part[-1]: figure for figure in reversed(figures)}
    for pattern in wanted:
        if not any(matches(part, [pattern]) for part in found):
            raise EdupopError(f"{files}: no figures stand under {pattern!r}, which 'parts' lists.")
    if wanted and (figure := found.get("")):
        raise EdupopError(
            f"{figure.place}: {figure.text!r} belongs to none of the 'parts' in {origin}. "
            "List its heading or section as read or ignored."
        )


def _settle_ages(figures: Sequence[TableFigure], keys: TableKeys) -> None:
    """Refuse single ages that may stand for groups, and correct groups that share an age."""
    by_age = {figure.age: figure for figure in figures}
    single = {first: figure for (first, end), figure in by_age.items() if end == first + 1}
    older = sorted(age for age in single if age > 1)
    if len(older) > 1 and all(age % STEP == 0 for age in older):
        raise EdupopError(
            f"{single[older[0]].row_place}: the ages {some(older, 4)} are ambiguous: single "
            "years, or the first ages of groups. Say in 'ages' what each means, as in 15: 15-19."
        )
    # Codes from 88 up stand for all ages, or for an unknown one.
    ages = [age for age in by_age if age != EVERY_AGE and age[0] < 88]
    if len(ages) > 2 and all(end == first + 1 for first, end in ages):
        oldest = max(first for first, _ in ages)
        if oldest <= LAST_GROUP_NUMBER and str(oldest) not in keys.ages.values():
            raise EdupopError(
                f"{single[oldest].row_place}: the table has nobody over {oldest}, so its ages may "
                "be the numbers of age groups. Say in 'ages' what each means, as in 4: 15-19, or "
                f"{oldest}: {oldest} if they are years."
            )
    if corrected := settled(by_age):
        for figure in figures:
            figure.age = corrected.get(figure.age, figure.age)


def _require_every_level(sums: TableSums, mapping: TableMapping, files: str, origin: str) -> None:
    """Refuse a level that no label covers, or whose labels have no figure at any adult age.

    Such a level is not zero: the table has merged it with a neighbour.
    """
    tables = filter(None, (mapping, mapping.take_from_highest))
    listed = [x for keys in tables for x in keys.categories.items() if is_stated(x[1])]

    remedy = "Give the label that includes these people a list of levels, as in "
    remedy += "[no_education, incomplete_primary]."
    require_every_level((levels for _, levels in listed), origin, f" {remedy}")
    signs = {"-", *map(fold, mapping.suppressed)}  # which stand for a figure, if a small one
    given = {
        x.education
        for (_, age), by_label in sums.items()
        for summed in by_label.values()
        for x in summed.figures
        if not is_of_children(age) and (x.value is not None or fold(x.text) in signs)
    }
    if absent := uncovered(levels for label, levels in listed if label in given):
        labels = (repr(x) for x, levels in listed if {*levels} & {*absent})
        raise EdupopError(
            f"{files}: no sex or age has a figure for {some(labels)}, so the table may have merged "
            f"{some(absent)} with another level. Remove the label from {origin}. {remedy} If there "
            "really is nobody, give it a figure of 0."
        )


def _take_from_highest(first: TableSums, second: TableSums) -> TableSums:
    """Join a table of schooling and a table of qualifications that is not crossed with it.

    The people of `second` are assumed to be the best schooled of `first`. Where one table has finer
    ages than the other, its intervals are added up.
    """
    joined = {}
    for sex, age in first | second:
        schooling, qualified = (_sums_within(sums, sex, age) for sums in (first, second))
        if schooling and qualified:
            joined[sex, age] = _move(schooling, qualified)
    for (sex, age), by_label in first.items():
        covered = any(sex == other and within(age, wider) for other, wider in joined)
        if not covered and age[0] >= AGES[ADULTS][0]:
            raise EdupopError(
                f"{next(iter(by_label.values())).figures[0].place}: the table of "
                f"'take_from_highest' has no ages that match sex {sex}, age {age_text(age)}. "
                "Match or ignore them with 'ages' or 'sexes'."
            )
    return joined


def _sums_within(sums: TableSums, sex: str, age: Interval) -> Sums:
    """Add up the intervals that make up `age` exactly. The result is empty if none do."""
    inside = [other for each, other in sums if each == sex and within(other, age)]
    chains: dict[int | None, Sequence[Interval]] = {age[0]: ()}  # by the age that they reach
    for interval in sorted(inside, key=lambda interval: interval[0]):
        if interval[0] in chains:
            chains.setdefault(interval[1], (*chains[interval[0]], interval))
    total: Sums = {}
    for interval in chains.get(age[1], ()):
        for label, each in sums[sex, interval].items():
            summed = total.setdefault(label, LabelSum(each.levels))
            summed.value += each.value
            summed.figures += each.figures
    return total


def _move(schooling: Sums, qualified: Sums) -> Sums:
    """Take the `qualified` out of the stated levels of `schooling`, from the highest down."""
    stated = [x for x in schooling.values() if is_stated(x.levels)]
    wanted = left = sum(x.value for x in qualified.values())
    stated.sort(key=lambda x: sorted(map(EDUCATION.index, x.levels))[::-1], reverse=True)
    for x in stated:
        if taken := min(left, x.value):
            x.value, x.method, left = x.value - taken, "split", left - taken
    if left > 1e-9 * wanted:
        raise EdupopError(
            f"{next(iter(qualified.values())).figures[0].place}: {wanted:,.12g} are to be taken "
            f"from the highest levels, but the first table has only {wanted - left:,.12g} of this "
            "sex and age. Check each table's 'unit'."
        )
    for x in qualified.values():
        x.method = "split"
    return schooling | {
        f"{label} (second table)" if label in schooling else label: x
        for label, x in qualified.items()
    }


def _log_account(
    files: str,
    readers: Sequence[RowReader],
    figures: Sequence[TableFigure],
    sums: TableSums,
    keys: TableKeys,
) -> None:
    """Log how many of the table's figures were read, checked as totals, or left out and why."""
    counts: Counter[str] = Counter()
    seen = set()
    for figure in (x for x in figures if is_figure(x.text)):
        is_total = figure.education == ALL_LEVELS
        if figure.key in seen:
            counts["exact repeats, which count once"] += 1
        elif (figure.sex, figure.age) not in sums and (is_of_children(figure.age) or not is_total):
            counts["of ages under 15, with levels missing"] += 1
        elif is_total:
            counts[SUMS] += 1
        else:
            counts["read" if figure.education in keys.categories else "'not_counted'"] += 1
        seen.add(figure.key)

    # A grand total should be the sum over all ages, of one sex or both and of one label or all.
    totals: dict[tuple[str, str], float] = defaultdict(float)
    for sex, first, end in finest((sex, *age) for sex, age in sums):
        for label, summed in sums[sex, (first, end)].items():
            for key in product({sex, "both"}, (label, ALL_LEVELS)):
                totals[key] += summed.value / SCALE[keys.unit]
    for text in (text for reader in readers for text in reader.grand_totals):
        values = [x for mark in ".," if (x := numbers.parse(text, mark)) is not None]
        is_sum = any(abs(x - y) <= ROUNDING * y for x in values for y in totals.values())
        counts[SUMS if is_sum else "totals that match NO SUM of the figures read"] += 1

    counts["of unknown age"] = sum(reader.of_unknown_age for reader in readers)
    held = sum(sum(map(is_figure, x.layout.figures(row))) for x in readers for row in x.figure_rows)
    counts["ignored by the mapping"] = held - counts.total()
    ACCOUNT.info(f"{files}: {held:,} figures")
    for fate, count in sorted(counts.items(), key=lambda x: x[0] != "read"):
        if count:
            ACCOUNT.info(f"{count:>9,} {fate}")
