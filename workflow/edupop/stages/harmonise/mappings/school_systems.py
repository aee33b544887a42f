"""A mapping's own account of a country's school systems, which wins over UNESCO's."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from edupop.foundations.config.yaml_file import Schema

Duration = Annotated[int, Field(ge=1, le=10)]
CalendarYear = Annotated[int, Field(ge=1850, le=2100)]


class Reform(Schema):
    """A system that holds until the next in the list. What it leaves out comes from UNESCO."""

    first_cohort: CalendarYear | None = None  # a year of birth
    first_entry_year: CalendarYear | None = None  # a year of entry to the first grade
    entry_age: Annotated[int, Field(ge=3, le=9)] | None = None
    primary: Duration | None = None
    lower_secondary: Duration | None = None
    upper_secondary: Duration | None = None

    @model_validator(mode="after")
    def _one_start(self) -> Self:
        if self.first_cohort and self.first_entry_year:
            raise ValueError("Give first_cohort or first_entry_year, not both")
        return self

    @property
    def start(self) -> int:
        return self.first_cohort or self.first_entry_year or 0

    @property
    def is_complete(self) -> bool:
        durations = (self.primary, self.lower_secondary, self.upper_secondary)
        return all(durations) and bool(self.entry_age or not self.first_entry_year)


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, dict) else value or []


def _in_order(reforms: tuple[Reform, ...]) -> tuple[Reform, ...]:
    if any(x.first_cohort for x in reforms) and any(x.first_entry_year for x in reforms):
        raise ValueError("Date all systems by first_cohort, or all by first_entry_year")
    if len({reform.start for reform in reforms}) < len(reforms):
        raise ValueError("Two systems have the same start. Give each later one a first_cohort")
    return tuple(sorted(reforms, key=lambda reform: reform.start))


Reforms = Annotated[tuple[Reform, ...], BeforeValidator(_as_list), AfterValidator(_in_order)]


def covers_every_cohort(reforms: tuple[Reform, ...]) -> bool:
    return bool(reforms) and not reforms[0].start and all(x.is_complete for x in reforms)
