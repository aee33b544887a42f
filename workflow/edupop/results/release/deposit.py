"""The facts about a release: its title, version, software, licence and withheld sources.

The data dictionary says what each file of an edition holds, and so which sources the file repeats.
"""

import csv
import hashlib
import io
import json
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow.parquet as pq
from pydantic import Field

from edupop import __version__
from edupop.foundations.config import Schema, load
from edupop.foundations.dimensions import END_YEAR
from edupop.foundations.errors import some
from edupop.foundations.files.stored import read_json
from edupop.foundations.folders import PACKAGE, PROJECT
from edupop.pipeline.records import code_hash
from edupop.pipeline.source_files import UNSTATED, WITH_CREDIT, Registry, Terms, is_private
from edupop.pipeline.tables import TABLE
from edupop.results.manifest import CRATE
from edupop.results.published import Results
from edupop.results.release.commit import commit_of
from edupop.stages.indicators.definitions import INDICATORS
from edupop.stages.own.tables import FIGURES

ASSETS = Path(__file__).with_name("assets")
REPORT = "report/index.html"


class DictionaryEntry(Schema):
    """A kind of file. assets/dictionary.yaml explains the keys."""

    about: str = ""
    repeats: tuple[str, ...] = ("*",)
    by_method: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    columns: dict[str, str] = Field(default_factory=dict)


class _Dictionary(Schema):
    files: dict[str, DictionaryEntry]
    columns: dict[str, str]


@cache
def _dictionary() -> _Dictionary:
    return load(ASSETS / "dictionary.yaml", _Dictionary)


def entry_of(file: str) -> DictionaryEntry:
    """Return the entry of an edition's file. One without an entry repeats all that its job read."""
    entries, name = _dictionary().files, file.removesuffix(TABLE)
    return next(
        (x for pattern, x in entries.items() if fnmatchcase(name, pattern)), DictionaryEntry()
    )


def meaning_of(file: str, column: str) -> str:
    """Return the meaning and unit of a table's column, or "" if the dictionary lacks it."""
    if meaning := entry_of(file).columns.get(column, _dictionary().columns.get(column)):
        return meaning
    return f"{x.label} ({x.unit})" if (x := INDICATORS.get(column)) else ""


def columns_csv(tables: Mapping[str, Path]) -> str:
    """Return a row for each column that these Parquet files have."""
    rows = [
        (name, field.name, field.type, meaning_of(name, field.name))
        for name, path in sorted(tables.items())
        for field in pq.read_schema(path)
    ]
    return _csv(("file", "column", "type", "meaning"), rows)


def indicators_csv() -> str:
    """Return a row for each indicator."""
    rows = [
        (name, x.label, x.unit, "five-year period" if x.of_period else "mid-year")
        for name, x in INDICATORS.items()
    ]
    return _csv(("indicator", "meaning", "unit", "refers_to"), rows)


def _csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows([header, *rows])
    return text.getvalue()


RAW = "raw/"  # before a source's name, among what a job read


@dataclass(frozen=True)
class Source:
    terms: Terms
    files: Mapping[str, Mapping[str, Any]]  # as in the manifest's `inputs`
    private: Sequence[str]  # those of the files whose figures a reader has no right to see

    @property
    def is_open(self) -> bool:
        """Whether its figures may be passed on with credit alone."""
        return self.terms.redistribution == WITH_CREDIT

    @property
    def citation(self) -> str:
        """The publisher and the work, or "" if neither is stated."""
        return ": ".join(filter(None, (self.terms.publisher, self.terms.citation)))


def sources_of(results: Results, workdir: Path) -> dict[str, Source]:
    """Return the sources that the edition read, by name.

    The work folder's registry gives the terms of the files that it lists, so that a correction
    there needs no build. The manifest gives those of the others.
    """
    registry, files = Registry(workdir, {}), defaultdict[str, dict[str, Any]](dict)
    for name, file in sorted(results.manifest["inputs"].items()):
        files[file["source"]][name] = file

    def credit_of(name: str, file: Mapping[str, Any]) -> Mapping[str, Any]:
        now = registry.credit(*registry.key_of(name))
        return now if now["registered_sha256"] else file

    found = {}
    for source, own in sorted(files.items()):
        credits = {name: credit_of(name, file) for name, file in own.items()}
        terms = [
            Terms(**{key: x[key] for key in Terms.model_fields if key in x})
            for x in credits.values()
        ]
        strictest = max(terms, key=lambda x: (x.redistribution != WITH_CREDIT, x != UNSTATED))
        found[source] = Source(strictest, own, [name for name in own if is_private(credits[name])])
    return found


def repeated_sources(results: Results) -> dict[str, set[str]]:
    """Return, for each file that the build made, the sources whose figures it repeats.

    Figures pass from a job's inputs to its outputs, unless the dictionary says that they do not.
    """
    manifest = results.manifest
    reads = _reads(manifest)
    everything = [RAW + file["source"] for file in manifest["inputs"].values()]

    @cache
    def repeated(name: str) -> frozenset[str]:
        if name.startswith(RAW):
            return frozenset([name.removeprefix(RAW)])
        entry, path = entry_of(name), results.folder / name
        if path.suffix == TABLE and path.is_file() and not pq.read_metadata(path).num_rows:
            return frozenset()
        methods = _methods(path) if entry.by_method else ()
        patterns = [*entry.repeats, *(x for each in methods for x in entry.by_method.get(each, ()))]
        read = reads.get(name, everything)
        passing = (x for x in read if any(fnmatchcase(x, pattern) for pattern in patterns))
        return frozenset().union(*map(repeated, passing))

    return {name: set(repeated(name)) for name in (*manifest["outputs"], *reads)}


def _methods(path: Path) -> list[str]:
    return pq.read_table(path, columns=["method"])["method"].unique().to_pylist()


def _reads(manifest: Mapping[str, Any]) -> dict[str, list[str]]:
    """Return the tables and sources that were read to make each file."""
    return {
        name: [
            *_tables_read(job),
            *(
                RAW + manifest["inputs"][file]["source"]
                for file in job.get("origins", {}).get(name, job["sources"])
            ),
        ]
        for job in manifest["jobs"]
        for name in job["outputs"]
    }


def _tables_read(job: Mapping[str, Any]) -> list[str]:
    """Return the tables that a job read. Own figures read only the censuses that they name."""
    if f"{FIGURES}{TABLE}" not in job["outputs"]:
        return list(job["inputs"])
    censuses = job["parameters"]["population_sources"]
    others = (name for name in job["inputs"] if name != f"harmonised/observations{TABLE}")
    return [*others, *(f"read/{name}{TABLE}" for name in censuses)]


REQUIREMENTS = "requirements.txt"
Manifest = Mapping[str, Any]


def built_by_this_code(manifest: Manifest) -> bool:
    """Return whether every job of the edition ran the code and libraries that are installed now."""
    ran = {(x.get("job", "").partition(":")[0], x["code"]) for x in manifest["jobs"]}
    return bool(ran) and all(
        PACKAGE.joinpath(*module.split(".")).with_suffix(".py").is_file()
        and code_hash(module) == code
        for module, code in ran
    )


def software_of(manifest: Manifest) -> dict[str, dict[str, str | None]]:
    """Return the version and commit that built the edition, and those that release it.

    A manifest has no commit, so that a wheel and a checkout build the same bytes. The installed
    one is given for the build only if its code is what the jobs ran.
    """
    commit = commit_of(PROJECT)
    built = {"version": manifest["versions"]["edupop"]}
    return {
        "built_by": built | {"commit": commit if built_by_this_code(manifest) else None},
        "released_by": {"version": __version__, "commit": commit},
    }


def requirements(manifest: Manifest) -> str:
    """Return edupop's pinned requirements, with the versions that the build recorded in place."""
    used = dict(manifest["versions"])
    edupop, python = used.pop("edupop"), used.pop("python", None)
    pinned = (PROJECT / REQUIREMENTS).read_text(encoding="utf-8").splitlines()
    lines = [
        f"# The libraries that edupop {edupop} ran with"
        + (f", on Python {python}." if python else "."),
        *(f"{name}=={version}" for name, version in sorted(used.items())),
        f"# The others, as edupop {__version__} pins them.",
        *(line for line in pinned if re.split(r"[^\w.-]", line)[0] not in used),
    ]
    return "\n".join(lines) + "\n"


# By SPDX identifier.
LICENCES = {
    "CC-BY-4.0": "Creative Commons Attribution 4.0 International",
    "CC-BY-SA-4.0": "Creative Commons Attribution-ShareAlike 4.0 International",
    "CC-BY-NC-4.0": "Creative Commons Attribution-NonCommercial 4.0 International",
}
DEVELOPERS = "The edupop developers"


@dataclass(frozen=True)
class Choices:
    """What the depositor decides."""

    authors: Sequence[str] = (DEVELOPERS,)  # "Family, Given", or an organisation
    licence: str = "CC-BY-4.0"
    publisher: str = "Zenodo"
    data_version: str | None = None
    doi: str | None = None
    include: Sequence[str] = ()  # sources to pass on whatever their terms


@dataclass(frozen=True)
class Deposit:
    """An edition as it is to be released, with all that its documents say about it."""

    results: Results
    choices: Choices
    sources: Mapping[str, Source]
    left_out: Mapping[str, Sequence[str]]  # files, each with the sources that keep it out

    @property
    def edition(self) -> str:
        """The edition's name."""
        return self.results.manifest["edition"]

    @property
    def title(self) -> str:
        """The dataset's title, which says so if any source is synthetic."""
        catalog = self.results.catalog
        countries = catalog.geography.countries
        areas = f"{len(countries)} countries" if len(countries) > 1 else countries[0].name
        return (
            f"Population by age, sex and education for {areas}, {catalog.base_year} to {END_YEAR}: "
            f"edupop edition {self.edition}" + " (with synthetic data)" * bool(self.synthetic)
        )

    @property
    def synthetic(self) -> list[str]:
        """The sources whose figures are invented."""
        return self.results.manifest.get("synthetic_sources", [])

    @cached_property
    def data_version(self) -> str:
        """The depositor's, or else edupop's version and a hash of all the edition's tables."""
        manifest = self.results.manifest
        tables = sorted(
            (x, y["sha256"]) for x, y in manifest["outputs"].items() if x.endswith(TABLE)
        )
        digest = hashlib.sha256(json.dumps(tables).encode()).hexdigest()
        return self.choices.data_version or f"{manifest['versions']['edupop']}+{digest[:12]}"

    @cached_property
    def date(self) -> str:
        """The day of the build, as its RO-Crate records it."""
        graph = read_json(self.results.folder / CRATE)["@graph"]
        return next(x["datePublished"] for x in graph if "datePublished" in x)

    @cached_property
    def software(self) -> Mapping[str, Any]:
        """The version and commit of edupop, as `built_by` and `released_by`."""
        return software_of(self.results.manifest)

    @property
    def licence(self) -> tuple[str, str]:
        """The licence's name and address."""
        code = self.choices.licence.removeprefix("CC-").lower().replace("-4.0", "/4.0")
        return LICENCES[self.choices.licence], f"https://creativecommons.org/licenses/{code}/"

    @property
    def abstract(self) -> list[str]:
        """The paragraphs that describe the dataset."""
        invented = f"Synthetic data. These sources are invented: {some(self.synthetic)}."
        paragraphs = [
            f"{invented} Do not use the results." if self.synthetic else "",
            self.results.settings.get("description"),
            f"Made by edupop {self.software['built_by']['version']} after KC et al. (2013), IIASA "
            "Interim Report IR-13-018. edupop is an independent rebuild, not a product of the "
            "Wittgenstein Centre or the UN. The base year is an estimate, and figures after "
            f"{self.results.catalog.base_year} are projections. "
            f"Scenarios: {', '.join(self.results.scenarios)}.",
        ]
        return [x for x in paragraphs if x]

    @property
    def withheld(self) -> list[str]:
        """The sources on whose account files are left out."""
        return sorted({source for sources in self.left_out.values() for source in sources})

    @property
    def included(self) -> list[str]:
        """The sources that the depositor passes on although their terms ask for more."""
        return [x for x, y in self.sources.items() if x in self.choices.include and not y.is_open]

    @property
    def passed_on(self) -> list[str]:
        """The sources whose figures the release may hold."""
        return [x for x, y in self.sources.items() if y.is_open or x in self.choices.include]

    @cached_property
    def sole_sources(self) -> dict[str, int]:
        """Of the `withheld`, those that alone give some countries' base year, and how many.

        The results of such a country stay close to the source's own shares.
        """
        base = pd.read_parquet(self.results.path("base/population"), columns=["iso3", "source"])
        counts = base.drop_duplicates()["source"].value_counts()
        un = self.results.settings["wpp"]["source"]  # which stands for the children
        return {x: int(counts[x]) for x in self.withheld if x != un and x in counts}
