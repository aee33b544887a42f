"""Step 3 of reading a national table: read its numbers, check them and add them up.

The result is one sum for each sex, age and education label, checked against the printed totals.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from edupop.foundations.dimensions import ADULTS, AGES
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files import numbers
from edupop.foundations.files.grid import FULL_WIDTH, StoredNumber, column_letters, fold
from edupop.stages.harmonise.mapping import TableKeys
from edupop.stages.harmonise.readers.context import in_order
from edupop.stages.harmonise.readers.table_figures import Part, TableFigure
from edupop.stages.harmonise.readers.table_labels import ALL_LEVELS, Interval, within
from edupop.stages.harmonise.readers.table_layout import is_gap

SCALE = {"persons": 1.0, "thousands": 1000.0, "percent": 0.01, "share": 1.0}
_WHOLE = {"percent": 100.0, "share": 1.0}
_LARGEST = 1e12


@dataclass
class LabelSum:
    """The figures of one sex, age and education label, added up over areas and parts."""

    levels: tuple[str, ...]
    value: float = 0.0  # persons, or a share
    figures: list[TableFigure] = field(default_factory=list)
    method: str = "observed"


Sums = dict[str, LabelSum]  # by label
TableSums = dict[tuple[str, Interval], Sums]  # by sex and age
_Levels = dict[str, TableFigure]  # the figures of one sex, age and part, by label
_Parts = Mapping[tuple[str, Interval], dict[Part, _Levels]]  # by sex and age


class _GapError(EdupopError):
    """A figure is missing, and nothing shows it to be zero."""


def is_of_children(age: Interval) -> bool:
    """Return whether an interval lies wholly below age 15."""
    return age[1] is not None and age[1] <= AGES[ADULTS][0]


def read_numbers(figures: Sequence[TableFigure], keys: TableKeys) -> None:
    """Set each figure's `value`. Refuse a number such as 1,234 if nothing settles its mark."""
    _set_values(figures, keys, keys.decimal_mark or _decimal_mark(figures, keys))


def _decimal_mark(figures: Sequence[TableFigure], keys: TableKeys) -> str:
    """Return the decimal mark that the way of writing the figures, or else their totals, prove."""
    every = {_digits(x.text): x for x in reversed(figures)}
    typed = dict.fromkeys(_digits(x.text) for x in figures if not isinstance(x.text, StoredNumber))
    marked = [text for text in typed if not text.isdigit()]
    proven = [mark for text in marked if (mark := numbers.proven_mark(text))]
    doubtful = list(filter(numbers.reads_two_ways, marked))
    if proven or not doubtful:
        mark = max(".,", key=proven.count)
        trimmed = numbers.trimmed_count(every) if keys.unit == "persons" else None
        has_totals = any(x.education == ALL_LEVELS for x in figures)
        if trimmed and (not has_totals or _fault_with(mark, figures, keys)):
            raise EdupopError(
                f"{every[trimmed].place}: {trimmed!r} {numbers.TRIMMED_CAUSE} If the figures do "
                "have decimals, set 'decimal_mark'."
            )
        return mark
    # As a decimal, 1,230 would show that all figures have three decimals, and yet 985 has none.
    padded = [text for text in doubtful if text.endswith("0")]
    if padded and not keys.holds_shares and any(x.isdigit() and x != "0" for x in every):
        return "." if "," in padded[0] else ","
    likelier_first = ".," if ("," in doubtful[0]) != keys.holds_shares else ",."
    faults = {mark: _fault_with(mark, figures, keys) for mark in likelier_first}
    fitting = [mark for mark, fault in faults.items() if fault is None]
    if len(fitting) > 1:
        raise EdupopError(
            f"{every[doubtful[0]].place}: {doubtful[0]!r} is ambiguous: the mark may set off "
            'decimals or thousands. Set \'decimal_mark\' to "." or "," in the mapping.'
        )
    return (fitting or likelier_first)[0]  # if neither fits, adding up will name the fault


def _fault_with(mark: str, figures: Sequence[TableFigure], keys: TableKeys) -> EdupopError | None:
    """Return what is wrong with the table if it is read with this decimal mark."""
    try:
        _set_values(figures, keys, mark)
        add_up(without_repeats(figures, keys), keys)
    except EdupopError as fault:
        return fault
    return None


def _digits(text: str) -> str:
    if not text.isascii():
        text = numbers.unmarked(text).translate(FULL_WIDTH)
    return text.removesuffix("%").strip()


def _set_values(figures: Sequence[TableFigure], keys: TableKeys, mark: str) -> None:
    signs = dict.fromkeys(map(fold, keys.suppressed)) | dict.fromkeys(map(fold, keys.zero), 0.0)
    known: dict[tuple[str, type], float | None] = {}
    for figure in figures:
        if (key := (figure.text, type(figure.text))) not in known:
            is_sign = bool(signs) and fold(figure.text) in signs
            known[key] = signs[fold(figure.text)] if is_sign else _number(figure, keys, mark)
        figure.value = known[key]


def _number(figure: TableFigure, keys: TableKeys, mark: str) -> float | None:
    """Return the number that a figure's text spells, or None for a gap."""
    text = figure.text
    value = numbers.parse(_digits(text), "." if isinstance(text, StoredNumber) else mark)
    if value is None and is_gap(text):
        return None
    if value is None and numbers.proven_mark(_digits(text)):
        cause = f"does not fit the decimal mark {mark!r} of the table."
    elif value is None:
        cause = "is not a number. If it is a sign, list it under 'zero' or 'suppressed'."
    elif value < 0:
        cause = "is negative."
    elif value > _LARGEST:
        cause = "is too large for a population."
    elif text.endswith("%") and keys.unit != "percent":
        cause = f"is a percentage, but the mapping's 'unit' is {keys.unit}."
    else:
        return value
    raise EdupopError(f"{figure.place}: {text!r:.80} {cause}")


def without_repeats(figures: Sequence[TableFigure], keys: TableKeys) -> list[TableFigure]:
    """Return the figures with each exact repeat left out. Refuse two that disagree."""
    distinct: dict[object, TableFigure] = {}
    repeats = []
    for figure in figures:
        if (first := distinct.setdefault(figure.key, figure)) is not figure:
            if first.value != figure.value:
                raise _conflict(first, figure)
            repeats.append((first, figure))
    if repeats and keys.sum_over:
        _refuse_doubtful_repeats(repeats, distinct.values())
    return list(distinct.values())


def _conflict(first: TableFigure, second: TableFigure) -> EdupopError:
    label = "the total" if second.education == ALL_LEVELS else repr(second.education)
    differing = [
        f"column {column_letters(column)} ({a!r:.40} and {b!r:.40})"
        for column, (a, b) in enumerate(zip(first.row.cells, second.row.cells, strict=False))
        if fold(a) != fold(b) and numbers.parse(b, ".") is None and not is_gap(b)
    ]
    hint = f" The rows differ in {differing[0]}." if differing else ""
    return EdupopError(
        f"{second.place}: {label}, {second.group} is {second.text!r} here, but {first.text!r} in "
        f"{first.place}.{hint} If they are for different areas or groups, choose with 'where' or "
        "'parts', or add them up with 'sum_over'."
    )


def _refuse_doubtful_repeats(
    repeats: Sequence[tuple[TableFigure, TableFigure]], figures: Collection[TableFigure]
) -> None:
    """Refuse an area's repeated figure in a row or section that differs: it may be a namesake's.

    If every area of that sex and age is repeated, the rows are a summary, and count once.
    """
    repeated = {(x.sex, x.age, x.part) for x, _ in repeats}
    in_part = {(x.sex, x.age) for x in figures if (x.sex, x.age, x.part) not in repeated}
    for first, second in repeats:
        a, b = ((x.grid.place(), x.section, *map(fold, x.row.cells)) for x in (first, second))
        if a != b and (first.sex, first.age) in in_part:
            raise EdupopError(
                f"{second.place}: {part_name(second.part)!r} has the same figure for "
                f"{second.group} as in {first.place}. If these are two areas of one name, add what "
                "tells them apart to 'sum_over' or 'parts'. If not, delete one."
            )


def part_name(part: Part) -> str:
    """Return the labels of an area or part as one text, for messages."""
    return " ".join(part).strip()


def add_up(figures: Sequence[TableFigure], keys: TableKeys) -> TableSums:
    """Add distinct figures up by sex, age and label, and check them against the printed totals."""
    parts: _Parts = defaultdict(dict)
    for figure in figures:
        parts[figure.sex, figure.age].setdefault(figure.part, {})[figure.education] = figure
    sums, every_part = {}, dict.fromkeys(figure.part for figure in figures)
    for (sex, age), by_part in parts.items():
        if _is_margin(sex, age, parts):
            continue
        try:
            sums[sex, age] = _add_parts(by_part, every_part, keys)
        except _GapError:
            if not is_of_children(age):  # tables often leave out children's education
                raise
    return sums


def _is_margin(sex: str, age: Interval, parts: _Parts) -> bool:
    """Return whether a sex and age has only a total, which is that of finer groups with levels."""

    def totals(key: tuple[str, Interval]) -> list[float]:
        printed = (levels.get(ALL_LEVELS) for levels in parts[key].values())
        return [(figure and figure.value) or 0.0 for figure in printed]

    def has_levels(key: tuple[str, Interval]) -> bool:
        return any(levels.keys() - {ALL_LEVELS} for levels in parts[key].values())

    if has_levels((sex, age)):
        return False
    finer = [x for x in parts if sex in (x[0], "both") and within(x[1], age) and has_levels(x)]
    added = [total for key in finer for total in totals(key)]
    return bool(finer) and abs(sum(added) - sum(totals((sex, age)))) <= len(added) / 2


def _add_parts(parts: dict[Part, _Levels], every_part: Collection[Part], keys: TableKeys) -> Sums:
    """Add up the areas and parts of one sex and age."""
    sums = {label: LabelSum(levels) for label, levels in keys.categories.items()}
    for levels in parts.values():
        for label, figure in levels.items():
            if label in sums:
                sums[label].value += (figure.value or 0.0) * SCALE[keys.unit]
                sums[label].figures.append(figure)
        first = next(iter(levels.values()))
        if not _meets_total(levels, sums, keys):
            _refuse_omitted(first, [x for x in keys.categories if x not in levels], keys)
    _refuse_omitted(first, [part_name(x) for x in every_part if x not in parts], keys)
    for each in sums.values():
        each.figures = each.figures or [first]
    return sums


def _refuse_omitted(beside: TableFigure, absent: Sequence[str], keys: TableKeys) -> None:
    if absent and keys.omitted != "zero":
        raise _GapError(
            f"{beside.row_place}: {beside.group} has no figure for {some(map(repr, absent))}. "
            "If the table leaves out what is zero, set 'omitted: zero'."
        )


def _meets_total(by_label: _Levels, sums: Sums, keys: TableKeys) -> bool:
    """Check one part's levels against their total, and return whether there is a total.

    What the total leaves over for suppressed figures is added to `sums`, under a label of its own.
    """
    levels = [figure for label, figure in by_label.items() if label != ALL_LEVELS]
    printed = by_label.get(ALL_LEVELS)
    total = printed.value if printed and printed.value is not None else _WHOLE.get(keys.unit)
    given = [figure.value for figure in levels if figure.value is not None]
    gaps = [figure for figure in levels if figure.value is None]
    if total is not None:
        left = total - sum(given)
        if not left or abs(left) <= _tolerance([total, *given], keys) + 1e-9 * total:
            return True
        signs = set(map(fold, keys.suppressed))
        if left > 0 and gaps and all(fold(x.text) in signs and x.education in sums for x in gaps):
            covered = {level for figure in gaps for level in sums[figure.education].levels}
            label = "suppressed: " + " + ".join(figure.education for figure in gaps)
            hidden = sums.setdefault(label, LabelSum(in_order(covered)))
            hidden.value += left * SCALE[keys.unit]
            hidden.figures += gaps
            return True
        if left < 0 or not gaps:
            figure = printed or levels[0]
            raise (_GapError if left > 0 else EdupopError)(
                f"{figure.place}: the levels of {figure.group} sum to {sum(given):,.12g}, but "
                f"their total is {total:,.12g}. Check the figures and 'unit', and that "
                "'categories' has every level and no subtotal. For coarsely rounded figures, set "
                "'tolerance'."
            )
    if gaps:
        raise _GapError(
            f"{gaps[0].place}: the figure for {gaps[0].education!r}, {gaps[0].group} is missing "
            f"({gaps[0].text!r}). If this stands for nobody, list it under 'zero'. If it hides a "
            "figure and the table has totals, list it under 'suppressed'."
        )
    return False


def _tolerance(values: Sequence[float], keys: TableKeys) -> float:
    """Return how far a sum may miss its total: by default, half of each figure's last digit."""
    if keys.tolerance is not None:
        return keys.tolerance
    decimals = max(-int(Decimal(f"{x:.15g}").as_tuple().exponent) for x in values)
    return len(values) * 10.0 ** -max(decimals, 2 if keys.unit == "share" else 0) / 2
