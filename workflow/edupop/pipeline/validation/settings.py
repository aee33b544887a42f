"""The setting `expectations`: a user's own checks, in the form that Great Expectations stores."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, JsonValue, model_validator

from edupop.foundations.config.values import AnyCase, OneOrMany
from edupop.foundations.config.yaml_file import Schema


class AddedExpectation(Schema):
    """An expectation of the library's gallery, such as `expect_column_values_to_be_between`."""

    type: Annotated[str, AnyCase]
    kwargs: dict[str, JsonValue] = Field(default_factory=dict)
    description: Annotated[str, Field(max_length=500)] = ""

    @model_validator(mode="after")
    def _is_known_to_the_library(self) -> Self:
        from edupop.pipeline.validation.engine import build_expectation  # slow, and seldom needed

        build_expectation(self.type, self.kwargs)
        return self


# By table. In a table's name, * stands for any text.
AddedExpectations = Annotated[
    dict[str, Annotated[tuple[AddedExpectation, ...], OneOrMany]],
    BeforeValidator(lambda value: value or {}),
]
