"""Keeping the figures of a user's private files out of the page, which is made to be passed on.

The page loses the rows of those files, and the results that are the same figures: a census in the
base year's population, and a rate in its indicator. Every area that holds the country loses them
too, or a subtraction would give them back. The results that follow from those figures stay.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from edupop.foundations.dimensions import STEP
from edupop.foundations.errors import some
from edupop.pipeline.overlay import PATCHED
from edupop.pipeline.source_files import is_private
from edupop.results.published import Results
from edupop.results.report.blocks import Block, Fan, Lines, Scatter
from edupop.results.report.trust import Cohorts
from edupop.stages.indicators.definitions import INDICATORS
from edupop.stages.own import figures
from edupop.stages.own.tables import FIGURES, GIVEN
from edupop.stages.plausibility.tables import WARNINGS

CELL = ["area", "indicator", "year"]
POPULATION = figures.POPULATION


def _named(start: str) -> list[str]:
    return [name for name in INDICATORS if name.startswith(start)]


# The indicators that repeat each kind of figure.
REPEATED_IN = {
    POPULATION: [name for name, x in INDICATORS.items() if not x.of_period],
    figures.TFR: _named("tfr"),
    figures.TFR_BY_LEVEL: _named("tfr_"),
    figures.E0: _named("e0"),
    figures.E15_BY_LEVEL: _named("e15_"),
    figures.NET_MIGRATION: _named("net_migration"),
    figures.YEARLY_MIGRATION: _named("net_migration"),
}
# The UN's tables that a patch can change, with the kind of figure in each.
PATCHABLE = {
    "wpp/population": POPULATION,
    "wpp/past_population": POPULATION,
    "wpp/medium_population": POPULATION,
    "wpp/fertility": figures.TFR,
    "wpp/life_expectancy": figures.E0,
    "wpp/net_migration": figures.NET_MIGRATION,
}
UNQUOTED = "Left out, as it may quote a private figure."
NOTICE = (
    "This page leaves out private figures for {}, also in the totals of regions and the world. "
    "Its other results follow from them. The setting 'show_private: true' shows everything."
)


@dataclass(frozen=True)
class Private:
    """The private figures in some results, which their page leaves out."""

    results: Results

    @cached_property
    def files(self) -> set[str]:
        """The private files, by their names under raw/. With `show_private` there are none."""
        if self.results.settings.get("show_private"):
            return set()
        return {
            name for name, credit in self.results.manifest["inputs"].items() if is_private(credit)
        }

    @cached_property
    def sources(self) -> set[str]:
        """The education sources that are read from a private file."""
        return self.results.sources_in(self.files)

    @cached_property
    def sole(self) -> list[str]:
        """The countries whose education in the base year comes from one of `sources` alone."""
        base = self.results.read("base/population")
        return list(base.loc[base["source"].isin(self.sources), "iso3"].unique())

    @cached_property
    def given(self) -> pd.DataFrame:
        """The private figures that stand in the results: iso3, the kind of `figure`, and year."""
        rows = list(self._given()) if self.files else []
        given = pd.DataFrame(rows, columns=["iso3", "figure", "year"]).drop_duplicates()
        return given[given["iso3"].isin(self.results.catalog.geography.iso3)]

    def _given(self) -> Iterator[tuple[str, str, int]]:
        results, catalog = self.results, self.results.catalog
        yield from ((iso3, POPULATION, catalog.base_year) for iso3 in self.sole)

        own = results.labels(FIGURES).query(f"method == '{GIVEN}'")
        is_hidden = own["file"].isin([f"raw/{name}" for name in self.files])
        if self.sources.intersection(results.settings["population_sources"]):
            is_hidden |= own["figure"] == POPULATION
        for iso3, kind, year in own.loc[is_hidden, ["iso3", "figure", "year"]].to_numpy():
            # A census is moved to the base year, and the gaps between levels hold in every period.
            others = {POPULATION: [catalog.base_year], figures.E15_BY_LEVEL: catalog.periods}
            yield from ((iso3, kind, x) for x in (year, *others.get(kind, ())) if x % STEP == 0)

        for name in filter(results.has, PATCHABLE):
            rows = results.labels(name).rename(columns={"period_start": "year"})
            for iso3, year in rows.loc[rows["method"] == PATCHED, ["iso3", "year"]].to_numpy():
                yield iso3, PATCHABLE[name], year

    @cached_property
    def cells(self) -> pd.DataFrame:
        """The area, indicator and year of each result that is left out."""
        rows = self.results.by_area(self.given)
        rows["indicator"] = rows["figure"].map(REPEATED_IN)
        return rows.explode("indicator")[CELL].dropna().drop_duplicates()

    @cached_property
    def uncounted(self) -> dict[str, list[int]]:
        """The years in which an area's population is left out, by area."""
        rows = self.cells[self.cells["indicator"] == POPULATION]
        return {str(area): list(own["year"]) for area, own in rows.groupby("area")}

    @property
    def notice(self) -> str:
        """The sentences that tell a reader what is left out, or "" if no result is."""
        names = [self.results.names[iso3] for iso3 in self.given["iso3"].unique()]
        return NOTICE.format(some(names)) if names else ""

    @cached_property
    def shown(self) -> Results:
        """The results without the private files' rows, or the text of warnings that quote them."""
        if not self.files:
            return self.results
        results = self.results.without(self.sources, ("base/readings", "base/disagreement"))
        if not results.shows(WARNINGS):
            return results
        table = results.read(WARNINGS)
        is_hidden = table["iso3"].isin(self.given["iso3"])
        table["message"] = table["message"].astype(str).mask(is_hidden, UNQUOTED)
        return results.with_tables({WARNINGS: lambda: table})

    def rows(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Return the rows of a table by area and year, without those that are in `cells`.

        A table that names no indicator is taken to count people.
        """
        if self.cells.empty or not {"area", "year"} <= set(frame):
            return frame
        keys = frame.assign(indicator=frame.get("indicator", POPULATION))[CELL]
        return frame[~pd.MultiIndex.from_frame(keys).isin(pd.MultiIndex.from_frame(self.cells))]

    def block(self, block: Block) -> Block:
        """Return a block without the points that repeat a private figure."""
        if isinstance(block, Cohorts):  # whose curve passes through a country's only source
            return replace(block, hidden=self.sole)
        if isinstance(block, Scatter):
            return replace(block, frame=block.frame[~block.frame["iso3"].isin(self.given["iso3"])])
        if isinstance(block, Fan) and block.line is not None:
            block = replace(block, line=self.rows(block.line))
        if isinstance(block, Lines | Fan):
            return replace(block, frame=self.rows(block.frame))
        return block
