"""What one build will do: its settings, its verified source files, and its rules' arguments."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, astuple, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from edupop.editions.load import load_edition, origin_of
from edupop.editions.scope import (
    additions_within,
    build_name,
    chosen_part,
    hinting_at_drop,
    remembered,
    require_no_need_of_world,
    with_all_products,
)
from edupop.foundations.area_names import (
    AreaNames,
    areas_within,
    load_country_names,
    load_groups,
    regions,
)
from edupop.foundations.config import Layer, named_files
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.folders import Folders
from edupop.foundations.geography import Areas, Geography
from edupop.pipeline.catalog import Catalog, stage_modules
from edupop.pipeline.records import code_hash
from edupop.pipeline.source_files import Registry, SourceFile, is_private, locate, verify
from edupop.results.exports.plan import plan_exports
from edupop.stages import STAGE_TARGETS, STAGES, WORLDWIDE
from edupop.stages.harmonise.plan import FileKey, plan_sources
from edupop.stages.indicators.tables import stages_of
from edupop.stages.probabilistic.tables import DRAWS
from edupop.stages.project.scenario_file import ScenarioLoader
from edupop.stages.project.settings import MEDIUM
from edupop.stages.wpp.plan import edition_areas, edition_geography

REPORT, DATA_DOCS = "report/index.html", "data_docs"
Params = dict[str, Callable[[Any], str]]


class Plan:
    """The plan of one build. Making it checks every setting and source file, and writes nothing.

    Paths are relative to the work folder, in which Snakemake runs.
    """

    def __init__(self, workdir: Path, changes: Sequence[Layer] = ()) -> None:
        _, settings = load_edition(workdir, changes)
        self._whole = geography = edition_geography(workdir, settings)
        self._areas = edition_areas(workdir, settings, geography)
        self.countries = load_country_names(workdir, geography)
        self.groups = load_groups(workdir, geography, self.countries)
        areas = AreaNames(self.countries, regions(geography) | self.groups)
        part = chosen_part(workdir, changes, settings, geography, areas)
        self.edition = build_name(changes, part)
        self.folders = Folders(self.edition)
        loader = ScenarioLoader.of(workdir, areas, dict(settings))
        self.remembered = remembered(workdir, self.folders)
        self.settings = with_all_products(workdir, changes, settings, self.remembered, loader.files)
        with hinting_at_drop(asked=settings, planned=self.settings):
            self._plan_stages(workdir, changes, areas, part, loader)

    def _plan_stages(
        self,
        workdir: Path,
        changes: Sequence[Layer],
        areas: AreaNames,
        part: Geography,
        loader: ScenarioLoader,
    ) -> None:
        settings = self.settings
        if part.outside:
            require_no_need_of_world(workdir, changes, settings)
        self._registry = Registry(workdir, settings.checksums)

        added = {
            folder: module.additions(workdir, settings, self._registry, areas)
            for folder, module in stage_modules("plan").items()
            if hasattr(module, "additions")
        }
        self.added = additions_within(added, part)
        self.scenarios = {name: loader.load(name) for name in settings.scenarios}
        models = settings.models.chosen()
        models |= {kind: x for each in added.values() for kind, x in each.models.items()}
        self.catalog = Catalog(part, settings.base_year, tuple(self.scenarios), models)
        self._check_expectations(workdir, changes)
        self.indicators, self.probabilistic = self.added["indicators"], self.added["probabilistic"]
        self.companions, self.wpp_files = self.added["companions"], list(self.added["wpp"].files)
        self.education = plan_sources(workdir, settings, self._registry, self.countries)
        asked = {*settings.targets, *(x for each in self.added.values() for x in each.stages)}
        self.stages = [*STAGES, *stages_of(name for name in self.scenarios if name != MEDIUM)]
        self.stages += [x for x in STAGE_TARGETS if x in asked]
        self.products = [REPORT, *(x for each in self.added.values() for x in each.products)]
        measured, areas = self.indicators.params["groups"], areas_within(areas, part)
        self.exports = plan_exports(settings.exports, workdir, self.catalog, areas, measured, asked)
        self.products += [*self.exports.workbooks, *self.exports.text_files]
        if DATA_DOCS in asked:
            self.products.append(DATA_DOCS)

        self.report_files = [
            ("kc2013", f"{Path(x).name}.csv") for x in self.catalog.names("sources")
        ]
        wanted = (
            self.report_files,
            *(x.files for x in self.added.values()),
            *self.education.files.values(),
        )
        self.files: dict[FileKey, SourceFile] = {}
        self.to_download: list[SourceFile] = []
        for key in dict.fromkeys(key for keys in wanted for key in keys):
            file = self._registry.file(*key)
            if path := locate(workdir, file):
                file = file.model_copy(update={"sha256": verify(path, file)})
            else:
                self.to_download.append(file)
            self.files[key] = file

    def table(self, name: str) -> str:
        """Return the path of a staged table."""
        return str(self.folders.table(name))

    def tables(self, *stages: str) -> list[str]:
        """Return the paths of these stages' tables."""
        return [self.table(name) for stage in stages for name in self.catalog.names(stage)]

    def gates(self, *stages: str) -> list[str]:
        """Return the paths of these stages' records of validation, which hold the tables' hashes.

        As inputs they stand for large tables, which Snakemake would hash once for each output.
        """
        return [str(self.folders.gate(stage)) for stage in stages]

    def outputs(self, *stages: str) -> list[str]:
        """Return all that the job of these stages writes: tables, their suites, and the records.

        The stage `project_{scenario}` gives the paths of any scenario, with that wildcard.
        """
        catalog = replace(self.catalog, scenarios=(*self.scenarios, "{scenario}"))
        names = [name for stage in stages for name in catalog.names(stage)]
        suites = [str(self.folders.suite(x, derived)) for x in names for derived in (False, True)]
        return [*map(self.table, names), *suites, *self.gates(*stages)]

    def staged(self, *names: str) -> list[str]:
        """Return the staged paths of these files of the edition."""
        return [str(self.folders.staging / name) for name in names]

    @property
    def everything(self) -> list[str]:
        """Return the staged paths of all that the build publishes, besides its manifest."""
        return [*self.outputs(*self.stages), *self.staged(*self.products)]

    def log(self, name: str) -> str:
        """Return the path of a job's log. The name must be that of no other job."""
        return str(self.folders.logs / f"{name}.log")

    def benchmark(self, name: str) -> str:
        """Return the path of a job's measured time and memory."""
        return str(self.folders.logs / "benchmarks" / f"{name}.tsv")

    def params(
        self,
        script: str,
        settings: Sequence[str] = (),
        files: Sequence[FileKey] | Callable[[Any], Sequence[FileKey]] = (),
        validates: Sequence[str] = (),
        **extra: object,
    ) -> Params:
        """Return all that a job depends on besides tables. Snakemake reruns it when one changes.

        `script` is the job's module in edupop, then `:function` unless that is `main`. `settings`
        are the keys that it reads, and `validates` the stages that it writes. An extra is any JSON
        value, or a function of the wildcards. Each param is returned as such a function, so that
        Snakemake does not take the braces of JSON for wildcards.
        """

        def described(wildcards: Any) -> list[dict[str, Any]]:
            return [self._describe(key) for key in (files(wildcards) if callable(files) else files)]

        def expectations(wildcards: Any) -> dict[str, Any]:
            stages = (stage.format_map(dict(wildcards.items())) for stage in validates)
            return {stage: self._expectations_of(stage) for stage in stages}

        is_worldwide = script.startswith(tuple(f"stages.{stage}." for stage in WORLDWIDE))
        geography = self._whole if is_worldwide else self.catalog.geography
        values = {
            "job": script,
            "code": code_hash(script.partition(":")[0]),
            "edition_name": self.edition,
            "settings": self.settings.model_dump(mode="json", include={"base_year", *settings}),
            "models": self.settings.models.chosen() if is_worldwide else self.catalog.models,
            "countries": [astuple(country) for country in geography.countries],
            "outside": [astuple(country) for country in geography.outside],
            "reusable": is_worldwide and bool(self.catalog.geography.outside),
            "files": described,
            "expectations": expectations,
            **extra,
        }
        return {name: _as_json(value) for name, value in values.items()}

    def export_stages(self, *scenarios: str) -> list[str]:
        """Return the stages with these scenarios' tables, and those that an export's notes use."""
        past = [stage for stage in self.stages if stage == "reconstruction"]
        stages = ["harmonise", "base", "indicators", *stages_of(scenarios), *past]
        return list(dict.fromkeys(stages))

    def export_params(
        self, function: str, scenarios_of: Callable[[Any], Sequence[str]], *settings: str
    ) -> Params:
        """Return the params of an export of the scenarios that `scenarios_of(wildcards)` gives."""
        return self.params(
            f"results.exports.job:{function}",
            ["description", "indicators", *settings],
            stages=lambda wildcards: self.export_stages(*scenarios_of(wildcards)),
            scenarios=lambda wildcards: list(dict.fromkeys([MEDIUM, *scenarios_of(wildcards)])),
            descriptions=lambda wildcards: {
                name: self.scenarios[name].description for name in scenarios_of(wildcards)
            },
            groups=self.indicators.params["groups"],
            credits=self.credits(),
            chosen=asdict(self.exports.chosen),
        )

    def scenario_of(self, wildcards: Any) -> dict[str, Any]:
        """Return the steps of a job's scenario, as an extra for `params`."""
        name = getattr(wildcards, "scenario", MEDIUM)
        return self.scenarios[name].model_dump(mode="json", exclude={"description", "files"})

    def country_names(self) -> dict[str, object]:
        """Return the extra for `params` that a job needs to read countries by name."""
        return {"country_names": asdict(self.countries)}

    def credits(self) -> Mapping[str, Mapping[str, str]]:
        """Return each source file's credit and terms. A file is private if any mapping says so."""
        credits = [(file.name, self._registry.credit(*key)) for key, file in self.files.items()]
        return dict(credits) | {name: credit for name, credit in credits if is_private(credit)}

    def _describe(self, key: FileKey) -> dict[str, Any]:
        areas = self._areas.get(key[0], Areas())
        return {"name": key[1], "file": self.files[key].model_dump(), "areas": areas.model_dump()}

    def _expectations_of(self, stage: str) -> dict[str, list[dict[str, Any]]]:
        """Return the user's expectations of each table that a stage writes."""
        return {
            name: [
                each.model_dump(mode="json")
                for pattern, added in self.settings.expectations.items()
                for each in added
                if _matches(name, pattern)
            ]
            for name in (*self.catalog.names(stage), *[DRAWS] * (stage == "probabilistic"))
        }

    def _check_expectations(self, workdir: Path, changes: Sequence[Layer]) -> None:
        """Refuse expectations of a table that no scenario or target has, built now or not."""
        scenarios = tuple(named_files(workdir, "scenarios"))
        names = [*replace(self.catalog, scenarios=scenarios).all_names, DRAWS]
        for pattern in self.settings.expectations:
            if not any(_matches(name, pattern) for name in names):
                raise EdupopError(
                    f"{origin_of(workdir, changes, ('expectations', pattern))}: 'expectations' "
                    f"names {pattern!r}, which is no table here. {suggest(pattern, names)}"
                )


def _matches(table: str, pattern: str) -> bool:
    return fnmatchcase(table, pattern.strip().lower().removesuffix(".parquet"))


def _as_json(value: object) -> Callable[[Any], str]:
    if callable(value):
        return lambda wildcards: json.dumps(value(wildcards))
    text = json.dumps(value)
    return lambda wildcards: text
