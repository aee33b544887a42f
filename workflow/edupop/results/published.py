"""A published edition, read from its folder alone. It may have been built elsewhere."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from edupop.foundations.config.folders import PROJECT
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.stored import sha256
from edupop.foundations.geography.area_rows import load_geography
from edupop.foundations.geography.countries import Country, Geography
from edupop.foundations.geography.country_names import load_country_names
from edupop.foundations.geography.groups import AreaNames, regions
from edupop.foundations.geography.part import areas_within, rows_within
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.parquet import read_table
from edupop.results.publish.archive import read_release
from edupop.results.publish.manifest import MANIFEST, built_settings, open_manifest, read_manifest
from edupop.stages.project.settings import MEDIUM, Scenario


@dataclass(frozen=True)
class Results:
    """The tables and manifest in `folder`, which is a results/<edition>/ or a release."""

    folder: Path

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
    def areas(self) -> AreaNames:
        """The names of the build's countries, regions and groups."""
        return areas_within(self.edition_areas, self.catalog.geography)

    @cached_property
    def edition_areas(self) -> AreaNames:
        """The same, with the areas that a build of some countries leaves out."""
        geography = self.catalog.geography.whole
        groups = {name: tuple(x) for name, x in self.manifest.get("groups", {}).items()}
        return AreaNames(load_country_names(PROJECT, geography), regions(geography) | groups)

    def has(self, name: str) -> bool:
        """Return whether the edition has a table, such as "base/population"."""
        # One that is `left_out` counts, so that nothing is quietly computed without it.
        return f"{name}.parquet" in self.manifest["outputs"]

    def read(self, name: str, **where: Sequence[object]) -> pd.DataFrame:
        """Return a table, or its rows whose columns have one of the values in `where`."""
        return rows_within(read_table(self.path(name), where), self.catalog.geography)

    def read_whole(self, name: str) -> pd.DataFrame:
        """Return a table with the rows of all its areas, even in a build of some countries.

        The tables that a projection starts from, up to those in rates/, cover the whole world.
        """
        table, geography = read_table(self.path(name)), self.catalog.geography
        may_lack_areas = geography.outside and name.startswith("rates/")
        if may_lack_areas and table["iso3"].nunique() < len(geography.whole.iso3):
            derived = self._derived_rates[name]
            return pd.concat([table[list(derived)], derived[~derived["iso3"].isin(table["iso3"])]])
        return table

    @cached_property
    def _derived_rates(self) -> dict[str, pd.DataFrame]:
        """The world's rates. In a build of some countries, release 0.3.0 stored only theirs."""
        from edupop.stages.rates.job import stage_tables  # slow to import

        return stage_tables(self.read_whole, self.catalog.whole, self.settings)

    def path(self, name: str) -> Path:
        """Return the path of a table, if it has the very bytes that the manifest lists."""
        if not self.has(name):
            raise EdupopError(
                f"{self.folder} has no table {name}. Build the edition again, with the scenario "
                "or target that makes it."
            )
        path, listed = self.folder / f"{name}.parquet", self.manifest["outputs"][f"{name}.parquet"]
        # Hashing takes a small part of the time that reading does.
        if path.is_file() and isinstance(listed, dict) and sha256(path) == listed.get("sha256"):
            return path
        if sources := self.left_out.get(f"{name}.parquet"):
            release = shlex.quote(self.folder.name)
            raise EdupopError(
                f"{release} leaves out the table {name}, which repeats figures that may not be "
                f"passed on with credit alone: {some(sources)}. To rebuild it from the sources, "
                f"run `edupop verify {release} --rebuild rebuilt`, and then open "
                f"rebuilt/results/{self.manifest['edition']}."
            )
        if read_manifest(self.folder) != self.manifest:
            raise EdupopError(f"{self.folder} has changed since it was opened. Load it again.")
        raise EdupopError(
            f"{path} is missing or damaged: it is not the file that {MANIFEST} lists. Build the "
            "edition again, or copy it anew. `edupop verify` checks all its files."
        )
