"""The kinds of value that the files under config/ hold."""

from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from edupop.foundations.dimensions import EDUCATION


def _not_yes_or_no(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("Give a number")
    return value


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float | Mapping) else value or []


def _lower(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _one_per_level(values: tuple[float, ...]) -> tuple[float, ...]:
    if len(values) != len(EDUCATION):
        raise ValueError("Give six numbers with decimal points, no_education to post_secondary")
    return values


def _timing(rows: tuple[tuple[float, ...], ...]) -> tuple[tuple[float, ...], ...]:
    if len(rows) != 3 or any(len(row) != len(EDUCATION) - 1 for row in rows):
        raise ValueError("Give three rows (15-19, 20-24, 25-29) of five numbers")
    if any(list(by_age) != sorted(by_age) for by_age in zip(*rows, strict=True)):
        raise ValueError("No number may fall from one age to the next")
    return rows


def _checksum(text: str) -> str:
    if text != "unchecked" and (len(text) != 64 or text.strip("0123456789abcdef")):
        raise ValueError("Give a SHA-256 of 64 hexadecimal digits, or 'unchecked'")
    return text


def _inside(text: str) -> str:
    path = PurePosixPath(text)
    if path.is_absolute() or ".." in path.parts or "\\" in text:
        raise ValueError("Give a relative path with forward slashes and no '..'")
    return text


RelativePath = Annotated[str, AfterValidator(_inside)]
Number = Annotated[float, BeforeValidator(_not_yes_or_no)]
Fraction = Annotated[Number, Field(ge=0, le=1)]
Ratio = Annotated[Number, Field(ge=0.1, le=10)]
Shift = Annotated[Number, Field(ge=-2, le=2)]
Years = Annotated[Number, Field(ge=0, le=15)]
Year = Annotated[int, Field(gt=2010, le=2100, multiple_of=5)]
Checksum = Annotated[str, BeforeValidator(_lower), AfterValidator(_checksum)]
ByLevel = AfterValidator(_one_per_level)
AnyCase = BeforeValidator(_lower)
OneOrMany = BeforeValidator(_as_list)
Timing = Annotated[tuple[tuple[Fraction, ...], ...], AfterValidator(_timing)]
Names = Annotated[tuple[Annotated[str, AnyCase], ...], OneOrMany]
