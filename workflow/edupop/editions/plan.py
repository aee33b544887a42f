"""What one build will do: its settings, its verified source files, and its rules' arguments."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, astuple
from pathlib import Path
from typing import Any

from edupop.pipeline import companions, indicators, probabilistic
from edupop.pipeline.code_hash import code_hash
from edupop.pipeline.education_sources import FileKey, plan_sources
from edupop.settings.country_names import load_country_names
from edupop.settings.editions import Layer, load_edition
from edupop.settings.folders import Folders
from edupop.settings.groups import AreaNames, load_groups, regions
from edupop.settings.places import Areas, load_areas, load_geography
from edupop.settings.scenarios import MEDIUM, ScenarioLoader
from edupop.sources.locate import locate, verify
from edupop.sources.registry import Registry, SourceFile
from edupop.tables.catalog import STAGES, Catalog
from edupop.tables.stages.projection import stage_of
from edupop.wpp.layouts import wpp_files

COMPARISON_FILES = (
    ("kc2013", "table8_tfr_by_education.csv"),
    ("kc2013", "table9_survival_60_64.csv"),
    ("wic_published", "population.csv"),
    ("wic_published", "education.csv"),
)


class Plan:
    """Making one checks every setting and source file, and changes nothing on disk.

    Paths are relative to the work folder, in which Snakemake runs.
    """

    def __init__(self, workdir: Path, changes: Sequence[Layer] = ()) -> None:
        self.edition, self.settings = load_edition(workdir, changes)
        self.folders = Folders(self.edition)
        geography, base_year = load_geography(workdir), self.settings.base_year
        self._areas = load_areas(workdir, geography)
        self.countries = load_country_names(workdir, geography)
        self.groups = load_groups(workdir, geography, self.countries)
        areas = AreaNames(self.countries, regions(geography) | self.groups)
        self.scenarios = ScenarioLoader(workdir, areas, base_year).load_all(self.settings.scenarios)
        models = self.settings.models.chosen()
        self.catalog = Catalog(geography, base_year, tuple(self.scenarios), models)
        self._registry = Registry(workdir, self.settings.checksums)

        self.indicators, self.probabilistic, self.companions = added = [
            product.additions(workdir, self.settings, self._registry, areas)
            for product in (indicators, probabilistic, companions)
        ]
        self.products = [name for each in added for name in each.products]
        self.stages = [*STAGES, *(stage_of(name) for name in self.scenarios if name != MEDIUM)]
        self.stages += [x for x in ("comparison", "reconstruction") if x in self.settings.targets]
        self.stages += [stage for each in added for stage in each.stages]
        self.report_tables = [Path(name).name for name in self.catalog.names("sources")]
        self.wpp_files = wpp_files(workdir, self.settings, self._registry)
        experts = self.settings.models.expert_judgments
        self.expert_files = [self._registry.key_of(experts)] if experts else []
        self.education = plan_sources(workdir, self.settings, self._registry, self.countries)
        self.education_files = [key for keys in self.education.files.values() for key in keys]
        self.differential_files = [
            self._registry.key_of(name) for name in self.settings.fertility.dhs_differentials
        ]
        self.comparison_files = list(COMPARISON_FILES) if "comparison" in self.stages else []

        self.files: dict[FileKey, SourceFile] = {}
        self.to_download: set[str] = set()
        report_files = [("kc2013", f"{name}.csv") for name in self.report_tables]
        for key in (
            *report_files,
            *self.wpp_files,
            *self.education_files,
            *self.expert_files,
            *self.differential_files,
            *self.comparison_files,
            *(key for each in added for key in each.files),
        ):
            file = self._registry.file(*key)
            if path := locate(workdir, file):
                file = file.model_copy(update={"sha256": verify(path, file)})
            else:
                self.to_download.add(self._download_of(key))
            self.files[key] = file

    def table(self, name: str) -> str:
        return str(self.folders.table(name))

    def tables(self, *stages: str) -> list[str]:
        return [self.table(name) for stage in stages for name in self.catalog.names(stage)]

    def gates(self, *stages: str) -> list[str]:
        return [str(self.folders.gate(stage)) for stage in stages]

    def fetched(self, files: Sequence[FileKey]) -> list[str]:
        sources = {self._download_of(key) for key in files if self.files[key].address}
        return [str(self.folders.fetched(source)) for source in sorted(sources)]

    def log(self, name: str) -> str:
        return str(self.folders.logs / f"{name}.log")

    def benchmark(self, name: str) -> str:
        return str(self.folders.logs / "benchmarks" / f"{name}.tsv")

    def params(
        self,
        script: str,
        settings: Sequence[str] = (),
        files: Sequence[FileKey] | Callable[[Any], Sequence[FileKey]] = (),
        **extra: object,
    ) -> dict[str, Callable[[Any], str]]:
        """All that a job depends on besides tables. Snakemake reruns it when one of them changes.

        Each is a function, so that Snakemake does not take the braces of JSON for wildcards.
        """

        def described(wildcards: Any) -> str:
            keys = files(wildcards) if callable(files) else files
            return json.dumps([self._describe(key) for key in keys])

        chosen = self.settings.model_dump(mode="json", include={"base_year", *settings})
        constants = {
            "edition_name": self.edition,
            "code": code_hash(script),
            "settings": chosen,
            "models": self.catalog.models,
            "countries": [astuple(country) for country in self.catalog.geography.countries],
            **extra,
        }
        return {"files": described} | {name: _as_json(x) for name, x in constants.items()}

    def scenario_of(self, wildcards: Any) -> dict[str, Any]:
        """An extra for `params`: the scenario's steps, without what does not change its results."""
        return self.scenarios[wildcards.scenario].model_dump(mode="json", include={"name", "steps"})

    def country_names(self) -> dict[str, object]:
        """An extra for `params`, for a job that reads countries by name."""
        return {"country_names": asdict(self.countries)}

    def files_of(self, source: str) -> list[FileKey]:
        return [
            key
            for key in self.files
            if self._download_of(key) == source and self.files[key].address
        ]

    def credits(self) -> Mapping[str, Mapping[str, str]]:
        return {file.name: self._registry.credit(*key) for key, file in self.files.items()}

    def _download_of(self, key: FileKey) -> str:
        """The job that fetches a file. The education sources share one, as each costs a second."""
        return "education" if key in self.education_files else key[0]

    def _describe(self, key: FileKey) -> dict[str, Any]:
        source = key[0]
        return {
            "name": key[1],
            "file": self.files[key].model_dump(),
            "areas": self._areas.get(source, Areas()).model_dump(),
        }


def _as_json(value: object) -> Callable[[Any], str]:
    if callable(value):
        return lambda wildcards: json.dumps(value(wildcards))
    text = json.dumps(value)
    return lambda wildcards: text
