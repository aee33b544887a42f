"""What a rule's script is given: its settings, its source files and the validated tables."""

import gc
import json
import os
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NoReturn

import pandas as pd

from edupop.errors import EdupopError
from edupop.files.stored import read_json, sha256, write_json
from edupop.geography import Country, Geography
from edupop.pipeline.stale import params_hash
from edupop.settings.country_names import CountryNames
from edupop.settings.folders import Folders
from edupop.settings.isced import load_mapping
from edupop.settings.places import Areas
from edupop.sources.locate import locate, verify
from edupop.sources.registry import SourceFile
from edupop.tables.catalog import Catalog
from edupop.tables.parquet import read_table, write_table


class Job:
    def __init__(self, snakemake: Any) -> None:
        self.params = {name: json.loads(text) for name, text in snakemake.params.items()}
        self.wildcards: Mapping[str, str] = dict(snakemake.wildcards.items())
        self.settings: Mapping[str, Any] = self.params["settings"]
        self.folders = Folders(self.params["edition_name"])
        geography = Geography(tuple(Country(*row) for row in self.params["countries"]))
        self.catalog = Catalog(
            geography,
            self.settings["base_year"],
            tuple(self.params.get("scenarios", ["medium"])),
            self.params["models"],
        )
        self.log_path = Path(snakemake.log[0])
        self._inputs = {Path(path) for path in snakemake.input}
        self._outputs = [Path(path) for path in snakemake.output]
        self._params_hash = params_hash(dict(snakemake.params.items()))
        self._rule: str = snakemake.rule
        self._used: set[Path] = set()
        self._sources: dict[str, str] = {}
        self._files = {entry["name"]: entry for entry in self.params["files"]}
        self._tables: dict[str, pd.DataFrame] = {}

    def log(self, line: str) -> None:
        with self.log_path.open("a", encoding="utf-8") as stream:
            print(line, file=stream)

    @property
    def files(self) -> dict[str, SourceFile]:
        return {name: SourceFile(**entry["file"]) for name, entry in self._files.items()}

    @property
    def countries(self) -> CountryNames:
        return CountryNames(**self.params["country_names"])

    def sources(self) -> dict[str, Path]:
        """The path of each source file, verified again in case it changed since the plan."""
        paths = {}
        for name, file in self.files.items():
            path = locate(Path.cwd(), file)
            if path is None:
                raise EdupopError(f"raw/{file.name} went missing during the build. Build again.")
            self._sources[file.name] = verify(path, file)
            self.log(f"read raw/{file.name}, SHA-256 {self._sources[file.name]}")
            paths[name] = path
        return paths

    def areas(self, name: str) -> Areas:
        return Areas(**self._files[name]["areas"])

    def mapping(self, name: str) -> Mapping[str, Any]:
        """The ISCED labels of the source that this file belongs to."""
        return load_mapping(Path.cwd(), self.files[name].source).model_dump()

    def validated(self, name: str) -> Path:
        """The path of a table, if it has the very bytes that passed its stage's gate."""
        path, gate = self.folders.table(name), self.folders.gate(self.catalog[name].stage)
        if not {path, gate} <= self._inputs:
            raise LookupError(f"The rule does not list {path} and {gate} among its inputs.")
        if read_json(gate).get("tables", {}).get(name, {}).get("sha256") != sha256(path):
            self.reject(name)
            raise EdupopError(
                f"{path} is not the table that was validated. Build again to remake it."
            )
        self._used.add(path)
        return path

    def read(self, name: str) -> pd.DataFrame:
        if name not in self._tables:
            self._tables[name] = read_table(self.validated(name))
            self.log(f"read {name}")
        return self._tables[name]

    def write(self, tables: Mapping[str, pd.DataFrame]) -> None:
        for name, frame in tables.items():
            write_table(self.folders.table(name), frame)
            self.log(f"wrote {name}, {len(frame):,} rows")

    def reject(self, name: str) -> None:
        """Set a table aside, where it can be inspected, so that the next build makes it anew."""
        self.folders.rejected(name).parent.mkdir(parents=True, exist_ok=True)
        self.folders.table(name).replace(self.folders.rejected(name))

    def record(self) -> None:
        """Leave for the manifest what this job read and made, and with which code and settings."""
        staging, catalog = self.folders.staging, self.catalog
        unread = {
            self.folders.table(name)
            for name in catalog.all_names
            if catalog[name].stage != self.params.get("stage")
        }
        waited_for = {self.folders.gate("").parent, self.folders.fetched("").parent}
        read = (x for x in self._inputs - (unread - self._used) if x.parent not in waited_for)

        def hashes(paths: Iterable[Path]) -> dict[str, str]:
            own = (
                path for path in sorted(paths) if path.is_relative_to(staging) and path.is_file()
            )
            return {path.relative_to(staging).as_posix(): sha256(path) for path in own}

        record = {"rule": self._rule, "wildcards": self.wildcards, "code": self.params["code"]}
        record |= {
            "parameters": self.settings,
            "params": self._params_hash,
            "sources": self._sources,
        }
        record |= {"inputs": hashes(read), "outputs": hashes(self._outputs)}
        write_json(self.folders.records / f"{self.log_path.stem}.json", record)


def run(main: Callable[[Job], None], snakemake: Any) -> NoReturn:
    """Run a script. A failure leaves its message for whoever started the build."""
    gc.disable()  # jobs are short, and collecting slows the large imports by a quarter
    job = Job(snakemake)
    job.log_path.write_text("")
    try:
        main(job)
        job.record()
    except Exception as error:
        job.log(traceback.format_exc())
        expected = isinstance(error, EdupopError | OSError)
        message = (
            str(error) if expected else f"{snakemake.rule} failed: {error!r}. See {job.log_path}."
        )
        job.folders.errors.mkdir(exist_ok=True)
        (job.folders.errors / f"{job.log_path.stem}.txt").write_text(message, encoding="utf-8")
        sys.exit(1)
    sys.stdout.flush()
    os._exit(0)  # all is written, and unloading the libraries takes half a second
