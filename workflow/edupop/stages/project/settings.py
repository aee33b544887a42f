"""A scenario as a list of steps, each of which changes one of the medium assumptions."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from edupop.foundations.config import AnyCase, Schema
from edupop.foundations.dimensions import EDUCATION, END_YEAR, FINAL_AGE, SEXES, STEP, Flags, Floats
from edupop.pipeline.overlay import lay_over
from edupop.pipeline.settings import CommonKeys

MEDIUM, ALL = "medium", "all"
COMPONENTS = ("fertility", "mortality", "migration", "education")
SHARE_ACTIONS = ("set", "target")  # those of education that give a share at an age
StartYear = Annotated[int, Field(ge=2010, le=2095, multiple_of=5)]


class Keys(CommonKeys):
    """The keys of an edition's settings that this stage reads."""

    scenario_start_year: StartYear | None = None
    scenario_set: Annotated[str, AnyCase] | None = None


class Step(Schema):
    """One change to one component. Empty `levels` stand for the population as a whole."""

    component: str
    action: str  # scale, add, set, target or path
    countries: tuple[str, ...]
    sexes: tuple[str, ...]
    levels: tuple[str, ...]
    values: float | dict[int, float]  # for all periods, or by year; for a path, its weight
    option: str = ""  # the path of education, the flow of migration, or the ages of mortality
    origin: str  # the scenario or the file that holds the change
    age: int = FINAL_AGE  # the first of the age group at which a share by education is given

    @property
    def by_year(self) -> dict[int, float]:
        """The values by year. One that holds in all periods has the year 0."""
        return self.values if isinstance(self.values, dict) else {0: self.values}

    @property
    def described(self) -> str:
        """The change in a few words."""
        who = [*self.sexes[: len(self.sexes) % 2], *self.levels]
        if self.component == "education" and self.action in SHARE_ACTIONS:
            who.append(f"at {self.age}-{self.age + STEP - 1}")
        values = ", ".join(f"{x:,.10g}" + f" in {y}" * bool(y) for y, x in self.by_year.items())
        if self.action == "path":
            values = self.option + f" with the weight {values}" * (self.values != 1)
        elif self.option in ("emigration", "immigration"):
            who.append(self.option)
        what = f"{self.component} ({', '.join(who)})" if who else self.component
        return f"{what}: {self.action} {values}"

    def masks(self, iso3: Sequence[str]) -> tuple[Flags, Flags, Flags]:
        """Return which of the countries, sexes and levels of education the step applies to."""
        levels = np.isin(EDUCATION, self.levels or EDUCATION)
        return np.isin(iso3, self.countries), np.isin(SEXES, self.sexes), levels

    def applied_to(self, series: Floats, years: Sequence[int]) -> Floats:
        """Return `series` [country, year, ...] after the step scales it, adds to it or sets it.

        The last value holds to the end. Up to the first, a set value runs on a straight line from
        the series' first, and any other from no change in the period before.
        """
        is_set, no_change = self.action in SHARE_ACTIONS, float(self.action == "scale")
        figures = dict(sorted(self.by_year.items()))
        figures[END_YEAR + STEP] = figures[max(figures)]
        if min(figures) > (origin := years[0] if is_set else years[0] - STEP):
            figures = {origin: np.nan if is_set else no_change} | figures
        along_years = (1, -1, *[1] * (series.ndim - 2))
        under = series if is_set else np.full(len(years), no_change).reshape(along_years)
        path, _ = lay_over(under, years, np.reshape([*figures.values()], along_years), [*figures])
        if is_set:
            return path
        return series * path if self.action == "scale" else series + path


class Scenario(Schema):
    """A scenario with its parents, areas and tables resolved, as the manifest records it."""

    name: str
    description: str = ""
    steps: tuple[Step, ...] = ()
    files: dict[str, str] = Field(default_factory=dict)  # the SHA-256 of each table that it loads
    start_year: int | None = None  # up to which it is the medium scenario; None is the base year
    migration_rates: str | None = None  # bi_regional, as with None, or net

    def steps_of(self, component: str) -> list[Step]:
        """Return the steps that change one of COMPONENTS, in order."""
        return [step for step in self.steps if step.component == component]
