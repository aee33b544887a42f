"""The mapping of a national table. docs/mappings.md is the reference."""

import codecs
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from edupop.foundations.config import AnyCase, Number, OneOrMany, RelativePath, Schema
from edupop.foundations.dimensions import EDUCATION
from edupop.stages.harmonise.mappings.source import Categories, SourceMapping


def _as_texts(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float) else [] if value is None else value


def _spell_out_not_stated(value: Any) -> Any:
    is_not_stated = isinstance(value, str) and value.lower().replace(" ", "_") == "not_stated"
    return EDUCATION if is_not_stated else value


def _quoted_keys(value: Any) -> Any:
    if isinstance(value, dict) and any(key is None or isinstance(key, bool) for key in value):
        raise ValueError("Put quotes around labels such as No, Yes and Null")
    return value


def _encoding(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except (LookupError, ValueError):
        raise ValueError("That is no encoding. Try cp1250, cp1251 or shift_jis") from None
    return codecs.lookup(name).name


def _separator(text: str) -> str:
    text = "\t" if text in ("tab", "\\t") else text
    if text != "spaces" and (len(text) != 1 or text in '"\r\n'):
        raise ValueError("Give one character, 'tab' or 'spaces'")
    return text


Texts = Annotated[tuple[str, ...], BeforeValidator(_as_texts)]
Levels = Annotated[Categories, BeforeValidator(_spell_out_not_stated)]
Sex = Annotated[Literal["female", "male", "both"], AnyCase]
SexOrIgnored = Annotated[Literal["female", "male", "both", "ignored"], AnyCase]
Labelled = BeforeValidator(_quoted_keys)


class Columns(Schema):
    """The columns that hold labels, and in a long table the one that holds the figures."""

    sex: str | None = None
    age: str | None = None
    education: str | None = None
    detail: str | None = None  # continues the education label, as 'Complete' does 'Primary'
    value: str | None = None


class TableKeys(Schema):
    """Where a table's figures stand, and what their labels mean."""

    columns: Columns = Columns()
    sex: Sex | None = None  # of a table that has only one
    age: str | None = None
    education: str | None = None
    split_headings: Annotated[str, Field(min_length=1)] | None = None

    categories: Annotated[dict[str, Levels], Labelled, Field(min_length=1)]
    total: Texts = ()
    ignored: Texts = ()
    not_counted: Texts = ()  # in the printed total, but not among the people to describe
    sexes: Annotated[dict[str, SexOrIgnored], Labelled] = Field(default_factory=dict)
    ages: Annotated[dict[str, str], Labelled] = Field(default_factory=dict)

    where: dict[str, Texts] = Field(default_factory=dict)
    without: dict[str, Texts] = Field(default_factory=dict)
    sum_over: Texts = ()
    parts: dict[str, Annotated[Literal["read", "ignored"], AnyCase]] = Field(default_factory=dict)

    unit: Annotated[Literal["persons", "thousands", "percent", "share"], AnyCase] = "persons"
    zero: Texts = ()
    suppressed: Texts = ()
    omitted: Annotated[Literal["error", "zero"], AnyCase] = "error"
    tolerance: Annotated[Number, Field(ge=0)] | None = None  # in the table's own unit

    sheet: Texts = ()
    separator: Annotated[str, AfterValidator(_separator)] | None = None
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    decimal_mark: Literal[".", ","] | None = None

    @property
    def column_names(self) -> list[str]:
        """Return every column that the mapping names."""
        named = [name for name in self.columns.model_dump().values() if name]
        return list(dict.fromkeys([*named, *self.where, *self.without, *self.sum_over]))

    @property
    def holds_shares(self) -> bool:
        """Return whether the figures are shares or percentages, rather than counts."""
        return self.unit in ("percent", "share")


class SecondTable(TableKeys):
    """Higher qualifications of the same people, not cross-classified with the first table."""

    files: Annotated[tuple[RelativePath, ...], OneOrMany] = ()  # among the mapping's own


class TableMapping(SourceMapping, TableKeys):
    take_from_highest: SecondTable | None = None
