"""Every table of an edition, by name and by stage."""

from dataclasses import dataclass
from functools import cached_property

from edupop.tables.layout import (
    ASSUMPTION_METHODS,
    ATTAINMENT_METHODS,
    BIRTH_RATE,
    DEATH_RATE,
    PERSONS,
    PRINTED_PERIODS,
    SHARE,
    STATUSES,
    TABLE7_YEARS,
    TREND_METHODS,
    WORLD,
    WPP_METHODS,
    YEARS_OF_LIFE,
    Grid,
    Table,
)
from edupop.tables.stages import (
    assumptions,
    base,
    companions,
    comparison,
    indicators,
    migration,
    probabilistic,
    projection,
    rates,
    sources,
    wpp,
)

__all__ = [
    "ASSUMPTION_METHODS",
    "ATTAINMENT_METHODS",
    "BIRTH_RATE",
    "DEATH_RATE",
    "PERSONS",
    "PRINTED_PERIODS",
    "SHARE",
    "STAGES",
    "STATUSES",
    "TABLE7_YEARS",
    "TREND_METHODS",
    "WORLD",
    "WPP_METHODS",
    "YEARS_OF_LIFE",
    "Catalog",
    "Table",
]

STAGES = ("sources", "wpp", "harmonise", "base", "assumptions", "rates", "project")


@dataclass(frozen=True)
class Catalog(Grid):
    """The tables of one edition, by their path under results/<edition>/ without `.parquet`."""

    def __getitem__(self, name: str) -> Table:
        return self._tables[name]

    @property
    def all_names(self) -> list[str]:
        return list(self._tables)

    def names(self, stage: str) -> list[str]:
        return [name for name, table in self._tables.items() if table.stage == stage]

    @cached_property
    def _tables(self) -> dict[str, Table]:
        groups = [
            stage.tables(self) for stage in (sources, wpp, base, assumptions, migration, rates)
        ]
        groups += [projection.tables(self, scenario) for scenario in self.scenarios]
        groups += [
            stage.tables(self) for stage in (indicators, comparison, probabilistic, companions)
        ]
        return {name: table for group in groups for name, table in group.items()}
