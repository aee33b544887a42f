"""Numbers as spreadsheets write them, with either decimal mark and with grouped thousands."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "..", "...", "…"})
RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"  # as the marks of footnotes are
TRIMMED_CAUSE = (
    "is ambiguous: people are counted whole, so the mark may set off thousands, whose closing "
    "zeros a spreadsheet has cut off (8.200 becomes 8.2). Use the publisher's own file."
)
COUNT_CAUSE = "is ambiguous: the mark may set off decimals or thousands. Write whole people."
_MARKS = re.compile(rf"^[{RAISED}]{{1,4}} ?| ?([{RAISED}][,/ ]?){{1,6}}\)?$")
_TRIMMED = re.compile(r"[1-9]\d{0,2}[.,]\d{0,2}[1-9]")
_UNTRIMMED = re.compile(r"\d{1,3}(([.,]\d{3}){2,})?")
_SPACES = re.compile(r"[\s'\u2019]")
_SPACED = re.compile(r"[+-]?\d{1,3}([\s'\u2019]\d{3})+([.,]\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)"
        rf"(\d*|[1-9]\d{{0,2}}([{group}]\d{{3}})+"
        rf"|[1-9]\d?([{group}]\d\d)+[{group}]\d{{3}})"  # in lakhs, as in 1,23,456
        rf"([{mark}]\d*)?(e[+-]?\d+)?",
        re.IGNORECASE | re.ASCII,
    )
    for mark, group in (".,", ",.")
}


def unmarked(text: str) -> str:
    """Return a figure or a label without the raised marks of footnotes."""
    return text if text.isascii() else _MARKS.sub("", text)


def _plain(text: str) -> str:
    text = unmarked(text).replace("\u2212", "-")
    return _SPACES.sub("", text) if _SPACED.fullmatch(text) else text


@lru_cache(maxsize=2**15)  # a table of percentages repeats its figures
def parse(text: str, mark: str) -> float | None:
    """Return the finite number that `text` spells with this decimal mark, or None."""
    text = _plain(text)
    if not _NUMBER[mark].fullmatch(text):
        return None
    value = float(text.replace("," if mark == "." else ".", "").replace(",", "."))
    return value if math.isfinite(value) else None


def proven_mark(text: str) -> str | None:
    """Return the decimal mark if `text` is a number with that mark only, or else None."""
    marks = [mark for mark in ".," if parse(text, mark) is not None]
    return marks[0] if len(marks) == 1 else None


def trimmed_count(texts: Iterable[str]) -> str | None:
    """Return one of these counts of people if they look like thousands read as decimals.

    A spreadsheet that takes 12.345, 8.200 and 950 for decimals saves 12.345, 8.2 and 950. It leaves
    1.212.345 as it is.
    """
    figures = {x for x in texts if x[:1].isdecimal() and x != "0"}
    whole = {x for x in figures if _UNTRIMMED.fullmatch(x)}
    broken = sorted(figures - whole)
    # A figure such as 1.212.345 proves that the mark sets off thousands, unless zeros were cut off.
    is_settled = not all(map(str.isdecimal, whole)) and all(map(reads_two_ways, broken))
    if whole and len(broken) > 1 and not is_settled and all(map(_TRIMMED.fullmatch, broken)):
        return next(filter(reads_two_ways, broken), None)
    return None


def has_true_decimals(text: str) -> bool:
    """Return whether `text` has decimals that cannot be thousands, even with zeros cut off."""
    return re.search(r"(\d{4}|^[+-]?0)[.,]\d|[.,]\d{4}", _plain(text)) is not None


def reads_two_ways(text: str) -> bool:
    """Return whether `text` is like 1,234: either just over one or just over a thousand."""
    return _EITHER.fullmatch(_plain(text)) is not None
