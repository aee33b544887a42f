"""Which source each country takes, and why: one of its own, or the pool of all of them."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import Flags, round_year
from edupop.pipeline.catalog import Catalog
from edupop.stages.base.tables import IN_POOL
from edupop.stages.harmonise.mapping import ESTIMATES, OBSERVED_KINDS, POOLED, RANKED
from edupop.stages.harmonise.observations import SURVEY
from edupop.stages.harmonise.settings import SourceChoice

NO_DATA = "the report has no data for this country, so only a census, register or survey counts"
Marks = dict[str, float]  # the criteria that sources are sorted by, in order. Lower is better.


@dataclass(frozen=True)
class Choice:
    """The sources that an edition's settings give to each country."""

    sources: pd.DataFrame  # harmonised/sources
    settings: SourceChoice
    catalog: Catalog

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """Return base/ranking. The pool is one more candidate, wherever it has a source."""
        members = self.sources[self.sources["source"].isin(self.settings.pooled)]
        pool = members.drop_duplicates("iso3").assign(source=POOLED, year=self.catalog.base_year)
        unseen = set(self.catalog.without_data) - set(self.catalog.outside_report)
        by_country = defaultdict(list)
        for row in (*self.sources.itertuples(), *pool.itertuples()):
            by_country[row.iso3].append((self._marks(row, row.iso3 in unseen), row))
        rows = [row for candidates in by_country.values() for row in self._ranked(candidates)]
        return pd.DataFrame(rows, columns=[*SURVEY, "rank", "chosen", "reason"])

    @cached_property
    def chosen(self) -> pd.DataFrame:
        """Return the iso3, source and year that each country takes, if it has any."""
        return self.ranking.loc[self.ranking["chosen"], SURVEY]

    def takes(self, sources: Collection[str]) -> Flags:
        """Return which countries take one of these sources, [country]."""
        countries = self.chosen.loc[self.chosen["source"].isin(sources), "iso3"]
        return np.isin(self.catalog.geography.iso3, countries)

    def in_use(self, observations: pd.DataFrame) -> pd.DataFrame:
        """Return the rows of harmonised/observations that reach the base, pooled or alone."""
        iso3, source, year = (observations[name] for name in SURVEY)
        is_pooled = self.chosen["source"] == POOLED
        keep = iso3.isin(self.chosen.loc[is_pooled, "iso3"]) & source.isin(self.settings.pooled)
        for (name, when), rows in self.chosen[~is_pooled].groupby(["source", "year"]):
            keep |= (source == name) & (year == when) & iso3.isin(rows["iso3"])
        return observations.drop(columns=["file", "rows", "label"])[keep]

    def _marks(self, row: Any, lacked_data: bool) -> Marks:
        """Return the marks of a row of harmonised/sources, whose country the report may lack."""
        listed, ranking = self.settings.education_sources, self.settings.ranking
        entry = row.source if row.source in listed or row.source not in ranking.sources else RANKED
        is_own = row.kind in OBSERVED_KINDS or row.source in (POOLED, ESTIMATES)
        criteria = {
            "kind": (*ranking.kinds, row.kind).index(row.kind),
            "distance": abs(row.year - self.catalog.base_year),
            "detail": -round(row.detail, 6),
        }
        return {
            "unlisted": entry not in listed,
            "no_data": lacked_data and not is_own,
            "listed": (*listed, entry).index(entry),
            "last": row.source in ranking.last,
            "too_far": abs(round_year(row.year) - self.catalog.base_year) > ranking.within_years,
            **{name: criteria[name] for name in ranking.by},
            "order": (*ranking.sources, row.source).index(row.source),
        }

    def _ranked(self, candidates: list[tuple[Marks, Any]]) -> Iterator[tuple[object, ...]]:
        """Yield one country's rows of base/ranking, from the best source to the worst."""
        order = sorted(candidates, key=lambda candidate: list(candidate[0].values()))
        usable = [x for x in order if not (x[0]["unlisted"] or x[0]["no_data"])]
        takes_pool = bool(usable) and usable[0][1].source == POOLED
        for place, (marks, row) in enumerate(order):
            if takes_pool and row.source in self.settings.pooled:
                reason = IN_POOL
            elif place >= len(usable):
                reason = "not used: " + ("it is only a donor" if marks["unlisted"] else NO_DATA)
            elif len(usable) == 1:
                reason = "the only source that counts for this country"
            else:
                reason = self._reason(*order[0], *order[max(place, 1)])
            yield row.iso3, row.source, row.year, place + 1.0, bool(usable) and not place, reason

    def _reason(self, better: Marks, first: Any, worse: Marks, second: Any) -> str:
        base_year = self.catalog.base_year
        criterion = next(name for name in better if better[name] != worse[name])
        causes = {
            "listed": "it comes earlier in education_sources",
            "last": f"{second.source} is in ranking.last",
            "too_far": f"{second.year} is too far from {base_year}",
            "kind": f"a {first.kind} ranks above a {second.kind}",
            "distance": f"{first.year} is nearer to {base_year} than {second.year} is",
            "detail": f"it has more detail ({first.detail:.0%} against {second.detail:.0%})",
            "order": "they tie, and it comes earlier in ranking.sources",
        }
        return f"{first.source} ranks above {second.source}: {causes[criterion]}"
