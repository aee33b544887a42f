"""The keys of layouts whose labels or codes are standard, and so have defaults."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from edupop.stages.harmonise.mappings.isced import Categories
from edupop.stages.harmonise.mappings.source import SourceMapping


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int) else value or []


Codes = Annotated[tuple[str, ...], BeforeValidator(_as_list)]


class CodedMapping(SourceMapping):
    """`categories` and `ignored` add to the layout's defaults, and win over them."""

    categories: dict[str, Categories] = Field(default_factory=dict)
    ignored: Codes = ()

    DEFAULTS: ClassVar[Mapping[str, tuple[str, ...]]] = {}  # no levels: ignored

    @property
    def default_categories(self) -> Mapping[str, tuple[str, ...]]:
        return self.DEFAULTS
