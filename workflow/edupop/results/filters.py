"""Row filters that take what a user types: one value or several, in any letter case."""

from collections.abc import Iterable, Mapping
from numbers import Real

import pandas as pd

from edupop.foundations.area_names import AreaNames
from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.geography import TOTAL, WORLD

Choice = str | int | Iterable[str | int] | None
# Areas and indicators are checked by name first. One that a table still lacks needs a setting.
_TO_ADD = {
    "area": "Name the group in the setting 'indicators.groups', and build again.",
    "indicator": "Give the setting 'indicators.age_profiles', and build again.",
}
PAST_YEARS = "The target `reconstruction` adds earlier years, of population and education alone."


def listed(choice: Choice) -> list[str]:
    """Return a filter's values as a list of text, which is empty for None."""
    if choice is None:
        return []
    several = isinstance(choice, Iterable) and not isinstance(choice, str)
    return [_typed(x) for x in (choice if several else [choice])]  # type: ignore[union-attr]


def one_of(text: str, known: Iterable[object], what: str) -> object:
    """Return the known label that `text` stands for, or refuse it and suggest one."""
    labels = {_folded(label): label for label in known}
    if (key := _folded(text)) in labels:
        return labels[key]
    numbers = all(label.isdigit() for label in labels)  # a near miss in digits means nothing
    advice = f"Choose from: {some(labels, 30)}." if numbers else suggest(key[:100], labels)
    if what == "year" and numbers and key.isdecimal() and all(key < label for label in labels):
        advice += f" {PAST_YEARS}"
    raise EdupopError(f"There is no {what} {text!r} here. {_TO_ADD.get(what, advice)}")


def select(frame: pd.DataFrame, choices: Mapping[str, Choice]) -> pd.DataFrame:
    """Return the rows with a chosen label in each column. Refuse a label that it lacks."""
    kept = pd.Series(True, frame.index)
    for column, choice in choices.items():
        if choice is None:
            continue
        if column not in frame:
            raise EdupopError(f"This table is not by {column}. Its columns are {some(frame, 20)}.")
        known = frame[column].unique().tolist()
        kept &= frame[column].isin([one_of(x, known, column) for x in listed(choice)])
    return frame[kept]


def plain(frame: pd.DataFrame) -> pd.DataFrame:
    """Return the frame numbered from 0, without unused categories."""
    labelled = frame.select_dtypes("category")
    trimmed = {x: frame[x].cat.remove_unused_categories() for x in labelled}
    return frame.assign(**trimmed).reset_index(drop=True)


def widest_area(areas: AreaNames) -> str:
    """Return the area that holds all of a build: the world, a total, or its one country."""
    return next((x for x in (WORLD, TOTAL) if x in areas.groups), areas.iso3[0])


def area_key(areas: AreaNames, text: str) -> str:
    """Return the ISO code of the country that `text` names, or the region's or group's name."""
    groups = {name.casefold(): name for name in areas.groups}
    return groups.get(text.strip().casefold()) or areas.members([text[:200]], "area")[0]


def area_keys(areas: AreaNames, choice: Choice) -> list[str]:
    """Return the `area_key` of each name. A set, such as R10, gives those of its areas."""
    keys = (key for x in listed(choice) for key in areas.in_set(x) or [area_key(areas, x)])
    return list(dict.fromkeys(keys))


def as_text(label: str) -> str:
    """Put an apostrophe before a label that a spreadsheet would take for a formula in CSV."""
    return f"'{label}" if label.startswith(("=", "+", "-", "@", "\t", "\r")) else label


def _typed(value: object) -> str:
    whole = isinstance(value, Real) and float(value).is_integer()
    return f"{value:.0f}" if whole else str(value)


def _folded(label: object) -> str:
    return "_".join(str(label).lower().replace("-", " ").split())
