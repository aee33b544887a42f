"""The settings that belong to no one stage. config/defaults.yaml explains each key."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, JsonValue, model_validator

from edupop.foundations.config import AnyCase, Checksum, Names, OneOrMany, RelativePath, Schema


class AddedExpectation(Schema):
    """An expectation of the library's gallery, such as `expect_column_values_to_be_between`."""

    type: Annotated[str, AnyCase]
    kwargs: dict[str, JsonValue] = Field(default_factory=dict)
    description: Annotated[str, Field(max_length=500)] = ""

    @model_validator(mode="after")
    def _is_known_to_the_library(self) -> Self:
        from edupop.pipeline.gate import build_expectation

        build_expectation(self.type, self.kwargs)
        return self


# By table. In a table's name, * stands for any text.
AddedExpectations = Annotated[
    dict[str, Annotated[tuple[AddedExpectation, ...], OneOrMany]],
    BeforeValidator(lambda value: value or {}),
]


class ModelSettings(Schema):
    fertility: Annotated[Literal["table3", "analogue", "un"], AnyCase]
    mortality: Annotated[Literal["table5", "convergence", "un"], AnyCase]
    migration: Annotated[Literal["table6", "un"], AnyCase]
    education: Annotated[Literal["table7", "trend"], AnyCase]
    expert_judgments: RelativePath | None

    @model_validator(mode="after")
    def _judgments_are_used(self) -> Self:
        if (
            self.expert_judgments
            and self.fertility != "analogue"
            and self.mortality != "convergence"
        ):
            raise ValueError("'expert_judgments' needs the model analogue or convergence")
        return self

    def chosen(self) -> dict[str, str]:
        """Return the model of each kind of assumption that is not from the report's tables."""
        kinds = self.model_dump(exclude={"expert_judgments"})
        return {kind: model for kind, model in kinds.items() if not model.startswith("table")}


class CommonKeys(Schema):
    """The keys that any stage may read. Each stage adds its own, as `Keys` in its settings.py."""

    description: Annotated[str, Field(max_length=2000), BeforeValidator(lambda x: x or "")] = ""
    base_year: Annotated[int, Field(ge=2010, le=2050, multiple_of=5)]
    geography: Annotated[Literal["kc2013", "un"], AnyCase] = "kc2013"
    models: ModelSettings
    scenarios: Annotated[Names, Field(min_length=1)]
    targets: Names
    checksums: dict[str, Checksum]
    expectations: AddedExpectations = Field(default_factory=dict)
