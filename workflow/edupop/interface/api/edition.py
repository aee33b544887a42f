"""A built edition, as DataFrames."""

import warnings
from collections.abc import Callable, Collection, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from edupop.foundations.area_names import AreaNames, figures_within, load_groups, whole_groups
from edupop.foundations.config import NAME_RULE, is_name, without_version
from edupop.foundations.dimensions import STEP
from edupop.foundations.errors import EdupopError, some
from edupop.pipeline.tables import to_frame
from edupop.results.filters import (
    Choice,
    area_key,
    area_keys,
    listed,
    one_of,
    plain,
    select,
    widest_area,
)
from edupop.results.manifest import find_edition
from edupop.results.published import Results
from edupop.results.single_years import has_single_year, single_year_tables
from edupop.stages.indicators.definitions import BOTH, INDICATORS, indicator_named
from edupop.stages.indicators.settings import IndicatorSettings
from edupop.stages.indicators.tables import DURATIONS
from edupop.stages.project.scenario_file import ScenarioLoader
from edupop.stages.project.settings import MEDIUM, Scenario

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from edupop.stages.project.scenario import Projection

__all__ = ["Edition", "load"]

LIFE_TABLES = "rates/life_tables"
RATES = {"asfr": "fertility", "life_tables": "life_tables", "components": "components"}
SINGLE_AGES_HINT = (
    "An age is the first of a five-year group: 0, 5, ... 100. For single ages, add --single-ages, "
    "or single_ages=True in Python."
)


def load(edition: str | PathLike[str] = "bundled", workdir: str | PathLike[str] = ".") -> "Edition":
    """Open results/<edition> in `workdir`, or the results folder whose path is `edition`."""
    folder = Path(workdir).expanduser().resolve()
    results = Results(find_edition(folder, str(edition)).resolve())
    results.manifest  # noqa: B018 - so that a damaged folder fails here, and not at first use
    return Edition(results, folder)


@dataclass(frozen=True, repr=False, eq=False)
class Edition:
    """A built edition, whose methods return DataFrames.

    Each filter takes one value or several. An area is a country, region or group, by name or code.
    Without `scenario`, a method gives medium, or the scenario that `run` made.
    """

    results: Results
    workdir: Path
    scenario: str = MEDIUM
    _run: Mapping[str, "Projection"] = field(default_factory=dict)  # the scenarios in memory

    def __repr__(self) -> str:
        return f"<Edition in {self.results.folder}, scenarios {', '.join(self.scenarios)}>"

    @property
    def scenarios(self) -> list[str]:
        """The names of the built scenarios, then of those run in memory."""
        return [*self.results.scenarios, *self._run]

    @property
    def countries(self) -> pd.DataFrame:
        """A row for each country, with its codes, name, sub-region and region."""
        return pd.DataFrame([asdict(x) for x in self.results.catalog.geography.countries])

    @property
    def definitions(self) -> pd.DataFrame:
        """A row for each indicator, with its meaning and unit."""
        return pd.DataFrame([{"indicator": name, **asdict(x)} for name, x in INDICATORS.items()])

    def population(
        self,
        country: Choice = None,
        *,
        year: Choice = None,
        sex: Choice = None,
        age: Choice = None,
        education: Choice = None,
        scenario: Choice = None,
        by: Choice = None,
        single_ages: bool = False,
        annual: bool = False,
    ) -> pd.DataFrame:
        """Return persons by country, year, sex, age and education, or summed to the columns `by`.

        A region or group in `country` stands for its countries. Rows by year have a `status`:
        reconstructed, base or projected. `single_ages` gives the ages 0 to 100+, and `annual` every
        year, of which `year` may name any. Such rows say whether they are `interpolated`.
        """
        sexes = None if [x.lower() for x in listed(sex)] == [BOTH] else sex
        choices = {"year": year, "sex": sexes, "age": age, "education": education}
        choices["iso3"] = self._members(country)
        choices = {key: None if x is None else listed(x) for key, x in choices.items()}
        has_single_age = any(x.isdecimal() and x[-1] not in "05" for x in listed(choices["age"]))
        if has_single_age and not single_ages:
            raise EdupopError(SINGLE_AGES_HINT)
        is_split = single_ages or annual or has_single_year(choices["year"])
        if is_split:
            if year is None and not annual:
                choices["year"] = self.results.years
            frame = self._rows(partial(self._single_years, choices, single_ages, by), scenario, {})
        else:
            frame = self._rows(self.results.population, scenario, choices)
        frame = _summed(frame, by)
        if "year" in frame:
            frame = plain(self.results.marked(frame))
            if is_split:
                frame["interpolated"] = single_ages | (frame["year"] % STEP > 0)
        return frame

    def rates(
        self,
        kind: str = "asfr",
        country: Choice = None,
        *,
        period_start: Choice = None,
        sex: Choice = None,
        age: Choice = None,
        education: Choice = None,
        scenario: Choice = None,
    ) -> pd.DataFrame:
        """Return rates by period. `kind` is asfr, life_tables, or components (counts of events)."""
        table = RATES[str(one_of(kind, RATES, "kind of rates"))]
        choices = {"period_start": period_start, "sex": sex, "age": age, "education": education}
        choices["iso3"] = self._members(country)
        return self._rows(partial(self._rates, table), scenario, choices)

    def indicators(
        self,
        indicator: Choice = None,
        country: Choice = None,
        *,
        year: Choice = None,
        sex: Choice = BOTH,
        scenario: Choice = None,
    ) -> pd.DataFrame:
        """Return indicators by area, year and sex. `sex=None` gives each sex and both.

        A region or group in `country` gives its own figures, not those of its countries.
        """
        names = None if indicator is None else [indicator_named(x) for x in listed(indicator)]
        areas = area_keys(self.results.areas, country)
        choices = {"indicator": names, "area": None if country is None else areas}
        frame = self._rows(partial(self._indicators, areas), scenario, choices)
        return plain(self.results.marked(select(frame, {"year": year, "sex": sex})))

    def enrolment(
        self,
        country: Choice = None,
        *,
        year: Choice = None,
        sex: Choice = None,
        level: Choice = None,
        scenario: Choice = None,
    ) -> pd.DataFrame:
        """Return people of school age and students in every year, from the target `enrolment`."""
        choices = {"iso3": self._members(country), "year": year, "sex": sex, "level": level}
        choices["scenario"] = listed(scenario) or [self.scenario]
        return plain(select(self.results.read("enrolment/by_scenario"), choices))

    def briefing(
        self,
        country: str | None = None,
        path: str | PathLike[str] | None = None,
        *,
        scenario: Choice = None,
    ) -> Path:
        """Write a country's briefing workbook, by default of all scenarios. Returns its path."""
        from edupop.results.briefing import write_briefing

        results, codes = self.results, self.results.catalog.geography.iso3
        if country is None and len(codes) > 1:
            raise EdupopError(f"A briefing is of one country. Name one of {some(codes)}.")
        iso3 = codes[0] if country is None else results.country(country).iso3
        names = [str(one_of(x, results.scenarios, "built scenario")) for x in listed(scenario)]
        stem = f"{results.folder.name.removesuffix(f'-{iso3}')}-{iso3}"
        file = Path(path or self.workdir / "results" / "briefings" / f"{stem}.xlsx").expanduser()
        if file.suffix.lower() != ".xlsx":
            raise EdupopError(f"{file}: the name of a workbook ends in .xlsx.")
        write_briefing(file, results, iso3, names)
        return file

    def draws(
        self,
        indicator: Choice = None,
        country: Choice = None,
        *,
        year: Choice = None,
        draw: Choice = None,
        scenario: str | None = None,
    ) -> pd.DataFrame:
        """Return the probabilistic draws by area, year and draw, with a column per indicator.

        The column `scenario` names the scenario around which the draws were built. Asking for any
        other scenario is an error, and so is asking for draws after `run`.
        """
        from edupop.results.draws import draws

        asked = scenario or (self.scenario if self._run else None)
        return draws(self.results, country, indicator, year, draw, asked and asked.lower())

    def lineage(
        self,
        country: str,
        *,
        year: int | None = None,
        sex: str | None = None,
        age: int | None = None,
        education: str | None = None,
        scenario: str | None = None,
    ) -> pd.DataFrame:
        """Return the source files of a country, or the history of a cell's cohort."""
        from edupop.results.lineage.explanation import as_frame, explain

        name = self._scenario(scenario or self.scenario)
        if name in self._run:
            raise EdupopError(f"{name} was run in memory, and only a built scenario has a lineage.")
        return as_frame(explain(self.results, country, year, sex, age, education, name))

    def cohort_plot(self, country: str) -> "Figure":
        """Draw a country's sources and its fitted curves of schooling, by birth cohort."""
        from edupop.results.plots import cohort_figure

        return cohort_figure(self.results, country)

    def pyramid(
        self,
        country: str | None = None,
        year: int | None = None,
        *,
        scenario: str | None = None,
        ax: "Axes | None" = None,
    ) -> "Axes":
        """Draw an area's age pyramid by education, in the base year unless `year` is given."""
        from edupop.results.plots import draw_pyramid

        when = self.results.catalog.base_year if year is None else year
        name, areas = self._scenario(scenario or self.scenario), self.results.areas
        key = area_key(areas, country or widest_area(areas))
        people = self.population(key, year=str(when), scenario=name, by=("sex", "age", "education"))
        names = {x.iso3: x.name for x in self.results.catalog.geography.countries}
        return draw_pyramid(people, f"{names.get(key, key)}, {when}, {name}", ax)

    def run(self, name: str, changes: Mapping[str, Any] | None = None, **keys: Any) -> "Edition":
        """Return this edition with one more scenario, projected in memory. Nothing is written.

        `changes` and `keys` are the keys of a scenario file. With none, `name` is such a file's.
        """
        from edupop.stages.project.scenario import run_scenario  # slow to import

        scenario, results = self._described(name, {**(changes or {}), **keys}), self.results
        name, geography = scenario.name, results.catalog.geography
        results.groups  # noqa: B018 - so that results which lack indicators are refused here
        world = run_scenario(results.medium, scenario, geography.iso3)
        projection = figures_within(world, geography.kept)
        for line in projection.warnings:
            warnings.warn(line, stacklevel=2)
        results = results.with_tables(_tables_on_demand(results, name, projection))
        return replace(self, results=results, scenario=name, _run={**self._run, name: projection})

    def _described(self, name: str, content: Mapping[str, Any]) -> Scenario:
        """Return the scenario that `content` describes or, if that is empty, the file `name`."""
        if not isinstance(name, str) or not is_name(name):
            raise EdupopError(f"run() takes a scenario's name first, not {name!r:.80}: {NAME_RULE}")
        if (name := name.lower()) in self.results.scenarios:
            raise EdupopError(f"This edition has a scenario {name!r} already. Give another name.")
        # The scenario may name a group that was defined after the edition was built.
        built = self.results.edition_areas
        later = load_groups(self.workdir, self.results.catalog.geography.whole, built.countries)
        areas, origin = AreaNames(built.countries, {**later, **built.groups}), f"run({name!r})"
        loader = ScenarioLoader.of(self.workdir, areas, self.results.settings)
        if not content:
            return loader.load(name, origin)
        return loader.resolve(name, without_version(content, origin), origin)

    def _members(self, country: Choice) -> Choice:
        return None if country is None else self.results.areas.members(listed(country), "country")

    def _scenario(self, text: str) -> str:
        return str(one_of(text, self.scenarios, "scenario"))

    def _rows(
        self, table: Callable[[str], pd.DataFrame], scenario: Choice, choices: Mapping[str, Choice]
    ) -> pd.DataFrame:
        """Return the chosen rows of each chosen scenario's `table`, after a column `scenario`."""
        names = dict.fromkeys(map(self._scenario, listed(scenario) or [self.scenario]))
        parts = [select(table(name), choices) for name in names]
        return plain(pd.concat(parts, keys=names, names=["scenario"]).reset_index(level=0))

    def _single_years(
        self, choices: Mapping[str, Choice], single_ages: bool, by: Choice, scenario: str
    ) -> pd.DataFrame:
        """Sum a few countries at a time, since the whole world has 20 million rows."""
        parts = single_year_tables(self.results, scenario, choices, single_ages)
        summed = (_summed(x.assign(scenario=scenario)[["scenario", *x]], by) for x in parts)
        return pd.concat(summed).drop(columns="scenario")

    def _indicators(self, areas: list[str], scenario: str) -> pd.DataFrame:
        """Return a scenario's indicators. One in memory is measured only where `areas` need it."""
        results = self.results
        if scenario in self._run:
            countries = results.areas.members(areas, "country")
            if 0 < len(countries) < len(results.catalog.geography.iso3):
                measure = partial(_measured, results, self._run[scenario], countries)
                results = results.with_tables({f"indicators/{scenario}": measure})
        return results.indicators(scenario)

    def _rates(self, table: str, scenario: str) -> pd.DataFrame:
        """Return a scenario's table. Only medium's life tables are stored, so others are made."""
        read, catalog = self.results.read, self.results.catalog
        if table != "life_tables":
            return read(f"projections/{scenario}/{table}")
        if scenario == MEDIUM:
            return read(LIFE_TABLES)
        from edupop.stages.project.mortality import stored_life_tables

        tables = stored_life_tables(read, catalog, read(f"projections/{scenario}/mortality"))
        columns = {x: getattr(tables, x).swapaxes(3, 4) for x in catalog[LIFE_TABLES].values}
        return to_frame(catalog[LIFE_TABLES].axes, **columns)


def _tables_on_demand(
    results: Results, scenario: str, projection: "Projection"
) -> dict[str, Callable[[], pd.DataFrame]]:
    """Return a function for each table of a scenario, which makes the table on its first use."""
    tables = cache(partial(projection.tables, scenario, results.catalog))

    def table(name: str) -> pd.DataFrame:
        return tables()[name]

    kinds = ("population", "components", "migration", "fertility", "mortality")
    names = (f"projections/{scenario}/{kind}" for kind in kinds)
    indicators = cache(partial(_measured, results, projection, results.catalog.geography.iso3))
    return {f"indicators/{scenario}": indicators, **{x: partial(table, x) for x in names}}


def _measured(results: Results, projection: "Projection", iso3: Collection[str]) -> pd.DataFrame:
    """Return the indicators of these countries, and of the regions and groups within them."""
    from edupop.stages.indicators.tabulation import indicator_table

    geography = results.catalog.geography
    part = replace(results.catalog, geography=geography.whole.only(iso3))
    projection = figures_within(projection, np.isin(geography.iso3, [*iso3]))
    groups = whole_groups(results.groups, part.geography)
    settings = IndicatorSettings(**results.settings["indicators"])
    return indicator_table(projection, results.read(DURATIONS), groups, settings, part)


def _summed(people: pd.DataFrame, by: Choice) -> pd.DataFrame:
    """Sum the population to the columns `by`, within each scenario."""
    if by is None:
        return people
    keys = ["scenario", *(one_of(x, list(people)[:-1], "column") for x in listed(by))]
    groups = people.groupby(list(dict.fromkeys(keys)), observed=True, sort=False)
    return groups["population"].sum().reset_index()
