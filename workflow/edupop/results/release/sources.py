"""What each file of an edition holds, by the data dictionary, and which sources it repeats."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq
from pydantic import Field

from edupop.foundations.config import Schema, load
from edupop.pipeline.parquet import TABLE
from edupop.pipeline.source_files import UNSTATED, WITH_CREDIT, Registry, Terms, is_private
from edupop.results.published import Results
from edupop.stages.indicators.definitions import INDICATORS
from edupop.stages.own.tables import FIGURES

ASSETS = Path(__file__).with_name("assets")


class Entry(Schema):
    """A kind of file. assets/dictionary.yaml explains the keys."""

    about: str = ""
    repeats: tuple[str, ...] = ("*",)
    by_method: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    columns: dict[str, str] = Field(default_factory=dict)


class _Dictionary(Schema):
    files: dict[str, Entry]
    columns: dict[str, str]


@cache
def _dictionary() -> _Dictionary:
    return load(ASSETS / "dictionary.yaml", _Dictionary)


def entry_of(file: str) -> Entry:
    """Return the entry of an edition's file. One without an entry repeats all that its job read."""
    entries, name = _dictionary().files, file.removesuffix(TABLE)
    return next((x for pattern, x in entries.items() if fnmatchcase(name, pattern)), Entry())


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
    """Of all the education sources' observations, a user's own figures take only those named."""
    if f"{FIGURES}{TABLE}" not in job["outputs"]:
        return list(job["inputs"])
    censuses = job["parameters"]["population_sources"]
    others = (name for name in job["inputs"] if name != f"harmonised/observations{TABLE}")
    return [*others, *(f"read/{name}{TABLE}" for name in censuses)]
