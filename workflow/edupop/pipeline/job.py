"""Running a rule's job, and what the job is given: settings, source files and tables.

Importing Great Expectations takes longer than most jobs. So rules that validate tables have a `run`
block, which the profiles run in a thread of Snakemake's own process, and one import serves them
all. Rules that validate nothing and compute for long use scripts/run_job.py, in their own process.
"""

import gc
import hashlib
import json
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from threading import Lock
from types import SimpleNamespace
from typing import Any, TypeVar

import pandas as pd

from edupop.foundations.area_names import CountryNames
from edupop.foundations.config import read_yaml
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import files_under, read_json, sha256, write_json
from edupop.foundations.folders import Folders, config_file
from edupop.foundations.geography import Areas, Country, Geography
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.records import keep_record, recipe, reuse, upstream_jobs
from edupop.pipeline.source_files import SourceFile, fetch, locate, verify
from edupop.pipeline.tables import read_table, write_table

T = TypeVar("T")
_SHARED: dict[str, tuple[Any, dict[Path, str]]] = {}  # values, and the tables read to make them
_SHARING = Lock()
_IMPORTING = Lock()  # two threads can see half of a library that both are importing
# Each NumPy call gives up the interpreter, and by default waits 5 ms to get it back.
_SWITCH_SECONDS = 0.0002


@dataclass(frozen=True)
class LargeTable:
    """A table that is too large to hold whole, and so is checked as a file."""

    name: str
    rows: int
    write: Callable[[Path], None]
    suites: Callable[[Path, Any], Iterable[Any]]  # of the file, given the stage's other `Tables`


class Job:
    """One run of a rule. `snakemake` has its params, wildcards, input, output, log and name."""

    def __init__(self, snakemake: Any) -> None:
        self.params = {name: json.loads(text) for name, text in snakemake.params.items()}
        self.wildcards: Mapping[str, str] = dict(snakemake.wildcards.items())
        self.settings: Mapping[str, Any] = self.params["settings"]
        self.folders = Folders(self.params["edition_name"])
        areas = (self.params["countries"], self.params.get("outside", ()))
        geography = Geography(*(tuple(Country(*row) for row in rows) for rows in areas))
        self.catalog = Catalog(
            geography,
            self.settings["base_year"],
            tuple(self.params.get("scenarios", ["medium"])),
            self.params["models"],
        )
        self.log_path = Path(snakemake.log[0])
        self.origins: dict[str, list[str]] = {}  # each output's source files, if not all of them
        self._said: dict[str, list[str]] = {}  # the warnings and the events
        self._inputs = {Path(path) for path in snakemake.input}
        self._outputs = {Path(path) for path in snakemake.output}
        self._rule: str = snakemake.rule
        self._used: dict[Path, str] = {}
        self._made: dict[Path, str] = {}
        self._sources: dict[str, str] = {}
        self._files = {entry["name"]: entry for entry in self.params["files"]}
        self._tables: dict[str, pd.DataFrame] = {}

    def log(self, line: str) -> None:
        """Add a line to the job's log."""
        with self.log_path.open("a", encoding="utf-8") as stream:
            print(line, file=stream)

    def warn(self, line: str) -> None:
        """Log a line, and keep it for the manifest and the summary that ends the build."""
        self._said.setdefault("warnings", []).append(line)
        self.log(f"warning: {line}")

    def note_event(self, line: str) -> None:
        """Keep a line on a real event in the sources for the manifest. The summary counts them."""
        self._said.setdefault("events", []).append(line)

    @property
    def files(self) -> dict[str, SourceFile]:
        """Return the source files that the rule names, by their name within their source."""
        return {name: SourceFile(**entry["file"]) for name, entry in self._files.items()}

    @property
    def countries(self) -> CountryNames:
        """Return the countries' names and codes, for a rule with `plan.country_names()`."""
        return CountryNames(**self.params["country_names"])

    def sources(self) -> dict[str, Path]:
        """Return each source file's path, by its name within its source."""
        paths = self.sources_by_path()
        return {name: paths[file.name] for name, file in self.files.items()}

    def sources_by_path(self) -> dict[str, Path]:
        """Return each file's path by its name under raw/, verified again in case it has changed."""
        paths = {}
        for file in (SourceFile(**entry["file"]) for entry in self.params["files"]):
            # A build downloads its sources as it begins, but not as a module of another workflow.
            if (path := locate(Path.cwd(), file)) is None:
                path = fetch(Path.cwd(), file)
                self.log(f"downloaded {file.address}")
            paths[file.name], self._sources[file.name] = path, verify(path, file)
            self.log(f"read raw/{file.name}, SHA-256 {self._sources[file.name]}")
        return paths

    def areas(self, name: str) -> Areas:
        """Return how the areas of a source file map to the countries."""
        return Areas(**self._files[name]["areas"])

    def mapping(self, name: str) -> Mapping[str, Any]:
        """Return the ISCED labels of the source that a file belongs to."""
        return read_yaml(config_file(Path.cwd(), f"isced/{self.files[name].source}.yaml"))

    def staged(self, path: Path, listed_as: Path | None = None) -> Path:
        """Return the path of one of the rule's inputs, and note it for the manifest."""
        if not self._inputs & {path, listed_as}:
            raise LookupError(f"The rule does not list {path} among its inputs.")
        self._used[path] = self._used.get(path) or sha256(path)
        return path

    def validated(self, name: str) -> Path:
        """Return the path of a table, if it still has the very bytes that passed its checks."""
        gate = self.folders.gate(self.catalog[name].stage)
        path = self.staged(self.folders.table(name), listed_as=gate)
        passed = read_json(gate).get("tables", {})
        if passed.get(name, {}).get("sha256") != self._used[path]:
            self.folders.rejected(name).parent.mkdir(parents=True, exist_ok=True)
            path.replace(self.folders.rejected(name))  # so that the next build makes it again
            raise EdupopError(
                f"{path} is not the table that was validated. Build again to remake it."
            )
        return path

    def read(self, name: str) -> pd.DataFrame:
        """Return a table of an earlier stage. Callers share it, so change only a copy."""
        if name not in self._tables:
            self._tables[name] = read_table(self.validated(name))
            self.log(f"read {name}")
        return self._tables[name]

    def shared(self, make: Callable[[], T], stages: Iterable[str], *key: object) -> T:
        """Return `make()`, made once in a process for the same tables of `stages` and `key`.

        The key is all else that the value depends on. Change only a copy.
        """
        name = repr((key, [(path, sha256(path)) for path in map(self.folders.gate, stages)]))
        with _SHARING:
            if name not in _SHARED:
                _SHARED[name] = make(), dict(self._used)
                self._tables.clear()
        value, used = _SHARED[name]
        self._used |= used
        return value

    def write(self, tables: Mapping[str, pd.DataFrame], large: LargeTable | None = None) -> None:
        """Validate all the tables of the job's stages, and write them only if they pass.

        A `large` table belongs to the first stage. It is written to `rejected/`, and moved into
        place once it passes validation.
        """
        from edupop.pipeline import gate  # slow to import, and not every job writes tables

        def read(name: str) -> pd.DataFrame:
            if large and name == large.name:  # for expectations of the user's own
                return read_table(self.folders.rejected(name))
            return tables[name] if name in tables else self.read(name)

        stages = dict.fromkeys(self.catalog[name].stage for name in tables)
        gates = [gate.Gate(x, read, self.catalog, self.params["expectations"][x]) for x in stages]
        if large:
            large.write(waiting := self.folders.rejected(large.name))
            gates[0].of_files = partial(large.suites, waiting)
        verdicts = [each.validate() for each in gates]
        for stage, results in zip(stages, verdicts, strict=True):
            if not all(result.success for result in results):
                # An identity ties tables together, so a failure is not one table's alone.
                for name, frame in tables.items():
                    write_table(self.folders.rejected(name), frame)
                kept = f"The stage's tables are in {self.folders.staging / 'rejected'}."
                raise EdupopError(f"{gate.describe_failures(stage, results)}\n{kept}")

        for each, results in zip(gates, verdicts, strict=True):
            written, suites = {}, []
            for name in self.catalog.names(each.stage):
                write_table(path := self.folders.table(name), tables[name])
                self._made[path] = sha256(path)
                written[name] = {"sha256": self._made[path], "rows": len(tables[name])}
                self.log(f"wrote {name}, {len(tables[name]):,} rows")
            if large and each is gates[0]:
                (path := self.folders.table(large.name)).parent.mkdir(parents=True, exist_ok=True)
                self._made[path] = sha256(waiting.replace(path))
                written[large.name] = {"sha256": self._made[path], "rows": large.rows}
            for table, derived, suite in each.stored_suites():
                write_json(path := self.folders.suite(table, derived), suite)
                self._outputs.add(path)
                suites.append(self._name(path))
            record = {"format_version": gate.FORMAT_VERSION, "stage": each.stage, "success": True}
            record |= {"tables": written, "suites": suites, "results": [*map(asdict, results)]}
            write_json(self.folders.gate(each.stage), record)
            print(f"  {each.stage}: {len(results)} expectations met\n", end="", flush=True)

    def record(self) -> None:
        """Leave for the manifest what this job read and made, and with which code and settings."""
        made = (path for path in files_under(self._outputs) if path.exists())
        record = {"rule": self._rule, "wildcards": self.wildcards, "code": self.params["code"]}
        record |= {
            "job": self.params["job"],
            "parameters": self.settings,
            "params": hashlib.sha256(json.dumps(self.params).encode()).hexdigest(),
            "recipe": recipe(self.params),
            "sources": self._sources,
            "inputs": {self._name(path): self._used[path] for path in sorted(self._used)},
            "outputs": {self._name(x): self._made.get(x) or sha256(x) for x in made},
            **({"origins": self.origins} if self.origins else {}),
            **self._said,
        }
        keep_record(self.folders.records / f"{self.log_path.stem}.json", record)

    def jobs_behind(self, paths: Iterable[Path]) -> list[dict[str, Any]]:
        """Return the records of the jobs that led to these staged files."""
        files = self.folders.records.glob("*.json")
        records = upstream_jobs(filter(None, map(read_json, files)), map(self._name, paths))
        return sorted(records, key=lambda record: (record["rule"], *record["wildcards"].values()))

    def _name(self, path: Path) -> str:
        return path.relative_to(self.folders.staging).as_posix()


def run(main: Callable[[Job], None], snakemake: Any) -> None:
    """Run a job and record it. A failure leaves its message for whoever started the build."""
    job = Job(snakemake)
    try:
        if job.log_path.parent != job.folders.logs:
            raise EdupopError("As a module, edupop takes no 'prefix'. Use 'workdir' instead.")
        job.log_path.write_text("")
        if job.params.get("reusable") and (
            other := reuse(job.folders, job.log_path.stem, job.params)
        ):
            job.log(f"copied from {other}, which ran the same job on the same files")
            return
        main(job)
        job.record()
    except Exception as error:
        unexpected = f"{snakemake.rule} failed: {error!r}. See {job.log_path}."
        message = str(error) if isinstance(error, EdupopError | OSError) else unexpected
        with suppress(OSError):  # the disk may be full
            job.folders.errors.mkdir(parents=True, exist_ok=True)
            (job.folders.errors / f"{job.log_path.stem}.txt").write_text(message, encoding="utf-8")
            job.log(traceback.format_exc())
        raise EdupopError(message) from None


def run_rule(names: Mapping[str, Any]) -> None:
    """Run a rule's job, given the `locals()` of its `run` block."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    run(job_function(names["params"]), SimpleNamespace(**names))
    gc.collect()  # Great Expectations leaves tables in reference cycles


def job_function(params: Any) -> Callable[[Job], None]:
    """Import and return the function that `Plan.params` names as the rule's job."""
    module, _, function = json.loads(params["job"]).partition(":")
    with _IMPORTING:
        if json.loads(params["expectations"]):
            _load_library()
        return getattr(import_module(f"edupop.{module}"), function or "main")


@cache
def _load_library() -> None:
    """Import Great Expectations, and keep its many objects out of every garbage collection."""
    gc.disable()
    try:
        import_module("edupop.pipeline.gate")
    finally:
        gc.freeze()
        gc.enable()
