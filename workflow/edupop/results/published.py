"""The tables and manifest of an edition, which the report, the exports and users all read.

They may be those of a published folder, of a release's archive, or of a build that is under way.
Population and indicators are also given as one series in time: the reconstructed years if they
were built, then the base year, then a scenario.
"""

import copy
import shlex
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from edupop.foundations.area_names import (
    AreaNames,
    areas_within,
    load_country_names,
    regions,
    rows_within,
)
from edupop.foundations.dimensions import AGES, POPULATION_EDUCATION, SEXES, Flags, Floats
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.stored import sha256
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import Country, Geography, load_geography
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.records import upstream_sources
from edupop.pipeline.tables import cells, read_table, to_array
from edupop.results.archive import read_release
from edupop.results.manifest import MANIFEST, built_settings, open_manifest, read_manifest
from edupop.stages.harmonise.mapping import TABLE7
from edupop.stages.indicators.definitions import INDICATORS, WITH_BOTH
from edupop.stages.indicators.settings import IndicatorSettings
from edupop.stages.indicators.tables import DURATIONS
from edupop.stages.project.settings import MEDIUM, Scenario
from edupop.stages.reconstruction.tables import RECONSTRUCTION

if TYPE_CHECKING:
    from edupop.pipeline.job import Job
    from edupop.stages.project.scenario import MediumInputs

__all__ = ["Results"]

STATUSES = ("reconstructed", "base", "projected")
MOST_ROWS_KEPT = 200_000  # A larger table is read again each time, to save memory.


class LeftOutError(Exception):
    """The report asked for the figures of a table that `Results.without` has hidden."""


@dataclass(frozen=True, eq=False)
class Results:
    """The tables and manifest in `folder`, which is a results/<edition>/ or a release."""

    folder: Path
    _job: "Job | None" = field(default=None, repr=False)
    _in_memory: Mapping[str, Callable[[], pd.DataFrame]] = field(default_factory=dict, repr=False)
    # The hidden tables, each with the education sources whose rows it may not show
    _hidden: Mapping[str, Collection[str]] = field(default_factory=dict, repr=False)
    _kept: dict[str, pd.DataFrame] = field(default_factory=dict, repr=False)
    _hashes: dict[object, str] = field(default_factory=dict, repr=False)

    @classmethod
    def of_job(cls, job: "Job") -> "Results":
        """Return the validated tables of a build under way, for the report's or an export's job."""
        stages, staging = job.params["stages"], job.folders.staging
        gates = {stage: job.folders.gate(stage) for stage in stages}
        records = {stage: path.relative_to(staging).as_posix() for stage, path in gates.items()}
        described = job.params["descriptions"].items()
        manifest = {
            "edition": job.folders.edition,
            "scenarios": {name: {"name": name, "description": text} for name, text in described},
            "inputs": job.params["credits"],
            "outputs": [f"{name}.parquet" for x in stages for name in job.catalog.names(x)],
            "jobs": job.jobs_behind(gates.values()),
            "validation": {stage: {"record": name} for stage, name in records.items()},
        }
        known = {"settings": job.settings, "catalog": job.catalog, "groups": job.params["groups"]}
        return cls(staging, job)._with(manifest=manifest, **known)

    def with_tables(self, tables: Mapping[str, Callable[[], pd.DataFrame]]) -> "Results":
        """Return a copy with more tables, or other ones. Each is given as a function to make it."""
        return self._with(_in_memory={**self._in_memory, **tables})

    def without(self, sources: Collection[str], tables: Iterable[str]) -> "Results":
        """Return a copy that hides the figures in `tables`, for a report that may be passed on.

        A list of observations keeps its rows of other education sources than `sources`.
        """
        hidden = {name: {*sources, *self._hidden.get(name, ())} for name in tables}
        results = self._with(_hidden={**self._hidden, **hidden})
        for name in ("years", "_past"):  # The reconstruction may be hidden.
            vars(results).pop(name, None)
        return results

    def _with(self, **members: object) -> "Results":
        """Return a copy with these fields or cached properties set."""
        results = copy.copy(self)
        vars(results).update(members)
        return results

    # What the edition was built with

    @cached_property
    def manifest(self) -> dict[str, Any]:
        """The content of manifest.json."""
        return open_manifest(self.folder)

    @cached_property
    def left_out(self) -> dict[str, list[str]]:
        """The files that a release leaves out, each with the sources whose figures it repeats."""
        return read_release(self.folder).get("left_out", {})

    @cached_property
    def settings(self) -> dict[str, Any]:
        """The settings that the edition was built with."""
        return built_settings(self.manifest)

    @cached_property
    def scenarios(self) -> dict[str, Scenario]:
        """The built scenarios, by name."""
        described = self.manifest.get("scenarios", {MEDIUM: {"name": MEDIUM}})
        return {name: Scenario(**scenario) for name, scenario in described.items()}

    @cached_property
    def catalog(self) -> Catalog:
        """The edition's countries, years and table layouts."""
        countries, outside = (
            tuple(Country(**row) for row in self.manifest.get(key, ()))
            for key in ("countries", "outside")
        )
        geography = Geography(countries, outside) if countries else load_geography(PROJECT)
        base_year, models = self.settings["base_year"], self.manifest.get("models", {})
        return Catalog(geography, base_year, tuple(self.scenarios), models)

    @cached_property
    def medium(self) -> "MediumInputs":
        """The world's base population and medium rates, from which any scenario can be run."""
        from edupop.stages.project.scenario import MediumInputs  # slow to import

        migrants_education = self.settings["migrants_education"]
        return MediumInputs.read(self.read_whole, self.catalog.whole, migrants_education)

    def sources_in(self, files: Collection[str]) -> set[str]:
        """Return the education sources that are read from any of these files under raw/."""
        jobs = self.manifest["jobs"]
        made = (name for job in jobs for name in job["outputs"] if name.startswith("read/"))
        tables = {PurePosixPath(name).stem: name for name in made}
        tables[TABLE7] = "sources/table7_attainment_30_34.parquet"
        return {x for x, name in tables.items() if {*upstream_sources(jobs, [name])} & {*files}}

    # Areas

    @cached_property
    def areas(self) -> AreaNames:
        """The names of the build's countries, regions and groups."""
        return areas_within(self.edition_areas, self.catalog.geography)

    @cached_property
    def edition_areas(self) -> AreaNames:
        """The same, with the areas that a build of some countries leaves out."""
        geography = self.catalog.geography.whole
        groups = {name: tuple(x) for name, x in self.manifest.get("groups", {}).items()}
        return AreaNames(load_country_names(PROJECT, geography), regions(geography) | groups)

    def country(self, name: str) -> Country:
        """Return the country that has this name or code."""
        geography, iso3 = self.catalog.geography, self.areas.countries.require(str(name), "country")
        return geography.countries[geography.iso3.index(iso3)]

    @cached_property
    def groups(self) -> Mapping[str, Sequence[str]]:
        """The countries of each group that has indicators. The UN's regions are not among them."""
        measured = set(self.read(f"indicators/{MEDIUM}")["area"].unique())
        measured -= regions(self.catalog.geography).keys()
        return {name: x for name, x in self.areas.groups.items() if name in measured}

    @cached_property
    def members(self) -> dict[str, Sequence[str]]:
        """The countries of every area that has indicators: regions, then groups, then countries."""
        geography = self.catalog.geography
        return {**regions(geography), **self.groups, **{x: (x,) for x in geography.iso3}}

    @cached_property
    def names(self) -> dict[str, str]:
        """The name to show for each area in `members`."""
        countries = {country.iso3: country.name for country in self.catalog.geography.countries}
        return {area: countries.get(area, area) for area in self.members}

    def membership(self, countries: ArrayLike) -> Flags:
        """Return whether each area in `members` holds each of these codes, [area, country]."""
        position, codes = pd.factorize(countries)
        codes, members = list(codes), map(set, self.members.values())
        return np.array([[x in own for x in codes] for own in members], dtype=bool)[:, position]

    def by_area(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Repeat each country's rows for every area that holds it, named in the column `area`."""
        area, row = np.nonzero(self.membership(frame["iso3"]))
        rows = frame.take(row).astype({"iso3": str}).reset_index(drop=True)
        return rows.assign(area=pd.Index(self.members).take(area))

    # Tables

    def has(self, name: str) -> bool:
        """Return whether the edition has a table, such as "base/population"."""
        # One that is `left_out` counts, so that nothing is quietly computed without it.
        return name in self._in_memory or f"{name}.parquet" in self.manifest["outputs"]

    def shows(self, name: str) -> bool:
        """Return whether the edition has a table, and `without` has not hidden its figures."""
        return self.has(name) and name not in self._hidden

    def read(self, name: str, **where: Sequence[object]) -> pd.DataFrame:
        """Return a table, or its rows whose columns have one of the values in `where`."""
        table = rows_within(self._shown(name), self.catalog.geography)
        for column, values in where.items():
            table = table[table[column].isin(values)].reset_index(drop=True)
        return table

    def read_whole(self, name: str) -> pd.DataFrame:
        """Return a table with the rows of all its areas, even in a build of some countries.

        The tables that a projection starts from, up to those in rates/, cover the whole world.
        """
        table, geography = self._shown(name), self.catalog.geography
        may_lack_areas = geography.outside and name.startswith("rates/")
        if may_lack_areas and table["iso3"].nunique() < len(geography.whole.iso3):
            derived = self._derived_rates[name]
            return pd.concat([table[list(derived)], derived[~derived["iso3"].isin(table["iso3"])]])
        return table

    def labels(self, name: str) -> pd.DataFrame:
        """Return the keys and flags of a table, for all its areas and even if it is hidden."""
        return self._stored(name).drop(columns=list(self.catalog[name].values))

    def path(self, name: str) -> Path:
        """Return the path of a table, if it has the very bytes that the manifest lists."""
        if self._job:
            return self._job.validated(name)
        path = self.folder / f"{name}.parquet"
        listed = self.manifest["outputs"].get(f"{name}.parquet")
        if path.is_file() and isinstance(listed, dict):
            found = path.stat()
            state = (name, found.st_ino, found.st_ctime_ns, found.st_size)
            if state not in self._hashes:
                self._hashes[state] = sha256(path)
            if self._hashes[state] == listed.get("sha256"):
                return path
        raise EdupopError(self._why_unreadable(name))

    def _why_unreadable(self, name: str) -> str:
        if f"{name}.parquet" not in self.manifest["outputs"]:
            advice = "Build the edition again, with the scenario or target that makes it."
            if "jobs" not in self.manifest:
                advice = "It was built by edupop 0.1. Run `edupop build` to add what it lacks."
            return f"{self.folder} has no table {name}. {advice}"
        if sources := self.left_out.get(f"{name}.parquet"):
            release = shlex.quote(self.folder.name)
            return (
                f"{release} leaves out the table {name}, which repeats figures that may not be "
                f"passed on with credit alone: {some(sources)}. To rebuild it from the sources, "
                f"run `edupop verify {release} --rebuild rebuilt`, and then open "
                f"rebuilt/results/{self.manifest['edition']}."
            )
        if read_manifest(self.folder) != self.manifest:
            return f"{self.folder} has changed since it was opened. Load it again."
        return (
            f"{self.folder / name}.parquet is missing or damaged: it is not the file that "
            f"{MANIFEST} lists. Build the edition again, or copy it anew. `edupop verify` checks "
            "all its files."
        )

    def _stored(self, name: str) -> pd.DataFrame:
        if name in self._in_memory:
            return self._in_memory[name]().copy()
        if name not in self._kept:
            table = read_table(self.path(name))
            if len(table) > MOST_ROWS_KEPT:
                return table
            self._kept[name] = table
        return self._kept[name].copy()

    def _shown(self, name: str) -> pd.DataFrame:
        rows = self._stored(name)
        if name not in self._hidden:
            return rows
        if self.catalog[name].axes:  # A list of observations can lose rows, but a grid cannot.
            raise LeftOutError(name)
        named = rows.filter(["source", "other_source"])
        return rows[:0] if named.empty else rows[~named.isin([*self._hidden[name]]).any(axis=1)]

    @cached_property
    def _derived_rates(self) -> dict[str, pd.DataFrame]:
        """The world's rates. In a build of some countries, release 0.3.0 stored only theirs."""
        from edupop.stages.rates.job import stage_tables  # slow to import

        return stage_tables(self.read_whole, self.catalog.whole, self.settings)

    # One series from the reconstructed past to 2100

    @cached_property
    def years(self) -> tuple[int, ...]:
        """Every fifth year, from the first that was reconstructed or else the base, to 2100."""
        past = () if self._past is None else self._past["year"].unique().tolist()
        return (*sorted(past), *self.catalog.years)

    def population(self, scenario: str) -> pd.DataFrame:
        """Return a scenario's table of population, with the reconstructed years."""
        projected = self.read(f"projections/{scenario}/population")
        if self._past is None:
            return projected
        return _joined(self._past, projected, {"iso3": self.catalog.geography.iso3})

    def people(self, scenario: str) -> Floats:
        """Return the same as persons [country, sex, education, age, year], `under_15` first."""
        axes = self.catalog.by_country(
            sex=SEXES, education=POPULATION_EDUCATION, age=AGES, year=self.years
        )
        people = to_array(self.read(f"projections/{scenario}/population"), "population", axes)
        if self._past is not None:
            np.fmax(people, to_array(self._past, "population", axes), out=people)
        return np.fmax(people, 0, out=people)  # A cell that cannot exist is NaN until here.

    def summed(self, values: Floats, areas: Iterable[str]) -> Floats:
        """Sum values [country, ...] over the countries of each of these areas, to [area, ...]."""
        rows = {iso3: row for row, iso3 in enumerate(self.catalog.geography.iso3)}
        return np.stack([values[[rows[x] for x in self.members[a]]].sum(axis=0) for a in areas])

    def indicators(self, scenario: str) -> pd.DataFrame:
        """Return a scenario's indicators. Those of population and education start in the past."""
        projected = self.read(f"indicators/{scenario}")
        if self._past is None:
            return projected
        series = {key: projected[key].unique().tolist() for key in ("indicator", "area")}
        return _joined(self._past_indicators(), projected, {**series, "sex": WITH_BOTH})

    def status(self, years: ArrayLike, of_period: ArrayLike = False) -> pd.Categorical:
        """Mark each year reconstructed, base or projected. A period from the base is projected."""
        side = np.sign(np.asarray(years) + 0.5 * np.asarray(of_period) - self.catalog.base_year)
        return pd.Categorical.from_codes(side.astype(int) + 1, STATUSES)

    def marked(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Return rows of population or indicators with a last column, `status`."""
        periodic = [name for name, x in INDICATORS.items() if x.of_period]
        of_period = frame["indicator"].isin(periodic) if "indicator" in frame else False
        return frame.assign(status=self.status(frame["year"], of_period))

    @cached_property
    def _past(self) -> pd.DataFrame | None:
        if not self.shows(RECONSTRUCTION):
            return None
        table = self.read(RECONSTRUCTION)
        past = table[table["year"] < self.catalog.base_year]
        return None if past.empty else past

    def _past_indicators(self) -> pd.DataFrame:
        """Measure the past once, for this object and for its copies with other scenarios."""
        from edupop.stages.indicators.tabulation import stock_table

        if (name := "reconstruction/indicators") not in self._kept:
            settings, durations = (
                IndicatorSettings(**self.settings["indicators"]),
                self.read(DURATIONS),
            )
            self._kept[name] = stock_table(
                self._past, durations, self.groups, settings, self.catalog
            )
        return self._kept[name]


def spans(years: ArrayLike, status: ArrayLike) -> dict[str, str]:
    """Return the years of each status as text, such as 1970-2015."""
    ends = pd.Series(years).groupby(status, observed=True).agg(["min", "max"])
    return {x: f"{low}-{high}" if low < high else str(low) for x, low, high in ends.itertuples()}


def _joined(
    past: pd.DataFrame, projected: pd.DataFrame, series: Mapping[str, Sequence[str]]
) -> pd.DataFrame:
    """Put the past in front of each of the projection's series, which `series` lists in order."""
    past = past.loc[cells(past, series) >= 0, list(projected)]
    for column in projected.select_dtypes("category"):
        past[column] = past[column].cat.set_categories(projected[column].cat.categories)
    frame = pd.concat([past, projected], ignore_index=True)
    return frame.take(np.argsort(cells(frame, series), kind="stable")).reset_index(drop=True)
