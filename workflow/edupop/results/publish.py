"""The job of the rule `publish_edition`: the manifest, and the swap into results/<edition>/.

The published folder is replaced whole, so that it is always one build and never a mixture.
"""

import os
import platform
import shutil
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from edupop import __version__
from edupop.foundations.dimensions import EDUCATION, STEP
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.stored import files_under, read_json, sha256, write_json
from edupop.foundations.geography import Areas
from edupop.pipeline.job import Job
from edupop.pipeline.records import LIBRARIES
from edupop.pipeline.source_files import SourceFile
from edupop.results.manifest import (
    CRATE,
    FORMAT_VERSION,
    HEADLINE_YEARS,
    MANIFEST,
    crate,
    last_manifest,
    read_manifest,
    today,
)
from edupop.stages.wpp.figures import past_sizes

OTHER_LIBRARIES = ("great-expectations", "openpyxl", "pydantic", "snakemake")


def main(job: Job) -> None:
    """Move the validated tables into results/<edition>/, with their manifest."""
    folders, stages = job.folders, job.params["stages"]
    paths = [job.validated(name) for stage in stages for name in job.catalog.names(stage)]
    for gate in map(folders.gate, stages):
        paths += [gate, *(folders.staging / name for name in read_json(gate)["suites"])]
    paths += files_under(folders.staging / name for name in job.params["products"])
    files = {path.relative_to(folders.staging).as_posix(): path for path in paths}
    if altered := altered_files(folders.published, folders.receipt):
        print(f"{folders.published} has lost or changed {some(altered, 3)}; restoring.", flush=True)
    earlier = last_manifest(Path(), folders).get("outputs", {})
    publish(folders.published, files, describe_build(job, files), earlier)
    write_json(folders.receipt, read_manifest(folders.published))
    write_json(folders.restorations, {"count": job.params["restorations"]})


def describe_build(job: Job, files: Mapping[str, Path]) -> dict[str, Any]:
    """Return the manifest of a build that made `files`, without its `outputs`."""
    inputs: dict[str, dict[str, Any]] = {}
    left_out, paths = {}, job.sources_by_path()
    for entry in job.params["files"]:  # `job.files` would merge two sources' files of one name
        file = SourceFile(**entry["file"])
        path = paths[file.name]
        credit, found = job.params["credits"][file.name], sha256(path)
        inputs[file.name] = {"source": file.source, "sha256": found, "address": file.address}
        inputs[file.name] |= {**credit, "matches_registry": found == credit["registered_sha256"]}
        inputs[file.name] |= {"bytes": path.stat().st_size, "mirror_name": file.mirror_name}
        left_out[file.source] = Areas(**entry["areas"]).left_out
    sources, warned = job.read("harmonised/sources"), job.read("plausibility/warnings")["iso3"]
    return {
        "format_version": FORMAT_VERSION,
        "edition": job.folders.edition,
        "versions": {"edupop": __version__, "python": platform.python_version()}
        | {name: version(name) for name in (*LIBRARIES, *OTHER_LIBRARIES)},
        "settings": job.settings,
        "headline": headline(
            *map(job.read, ("projections/medium/population", "wpp/past_population"))
        ),
        "warnings": {"count": len(warned), "countries": warned.nunique()},
        "synthetic_sources": sorted(set(sources.loc[sources["synthetic"], "source"])),
        "areas_left_out": left_out,
        "models": job.catalog.models,
        "countries": [asdict(country) for country in job.catalog.geography.countries],
        "outside": [asdict(country) for country in job.catalog.geography.outside],
        "groups": job.params["groups"],
        "scenarios": job.params["definitions"],
        "config": job.params["config"],
        "inputs": inputs,
        "jobs": _jobs(job, files),
        "validation": {stage: _verdict(job, stage) for stage in job.params["stages"]},
    }


def _jobs(job: Job, files: Mapping[str, Path]) -> list[dict[str, Any]]:
    """Return the record of each job behind the files, after checking that their hashes agree."""
    records = job.jobs_behind(files.values())
    made = {name: found for record in records for name, found in record["outputs"].items()}
    claims = [(name, sha256(path)) for name, path in files.items()]
    claims += [claim for record in records for claim in record["inputs"].items()]
    if untrue := sorted({name for name, found in claims if made.get(name) != found}):
        # Snakemake remakes a lost file only if a job that reads it must run. So the outputs of
        # those jobs are removed too.
        doubted = (x["outputs"] for x in records if {*x["outputs"], *x["inputs"]} & {*untrue})
        for name in {*untrue}.union(*doubted):
            (job.folders.staging / name).unlink(missing_ok=True)
        raise EdupopError(
            f"{job.folders.staging / untrue[0]} is not as its job left it. Build again."
        )
    return records


def _verdict(job: Job, stage: str) -> dict[str, Any]:
    record = read_json(job.folders.gate(stage))
    return {
        "record": job.folders.gate(stage).relative_to(job.folders.staging).as_posix(),
        "tables": [f"{name}.parquet" for name in record["tables"]],
        "suites": record["suites"],
        "expectations": len(record["results"]),
        "success": all(result["success"] for result in record["results"]),
    }


def headline(population: pd.DataFrame, past_population: pd.DataFrame) -> dict[str, Any]:
    """Return the world's population and shares by education in a few years, and its peak."""
    by_level = (
        population.groupby(["year", "education"], observed=True)["population"].sum().unstack()
    )
    total, adults = by_level.sum(axis=1), by_level[list(EDUCATION)].sum(axis=1)
    base_year, area = total.index[0], {"all": population["iso3"].unique().tolist()}
    past = past_sizes(past_population, area, base_year)["all"] * total[base_year]
    sizes = pd.concat(
        [pd.Series(past, range(base_year - STEP * len(past), base_year, STEP)), total]
    )
    return {
        "countries": population["iso3"].nunique(),
        "years": [
            {
                "year": year,
                "population": round(total[year]),
                **{level: round(by_level[level][year] / adults[year], 4) for level in EDUCATION},
            }
            for year in total.index.tolist()
            if year in (base_year, *HEADLINE_YEARS)
        ],
        "peak_year": int(sizes.idxmax()),
        "peak_population": round(sizes.max()),
        "peak_since": int(sizes.index[0]),
    }


def publish(
    folder: Path,
    files: Mapping[str, Path],
    manifest: Mapping[str, Any],
    earlier: Collection[str] = (),
) -> None:
    """Copy `files` into `folder` under their names, and list them in the manifest's `outputs`.

    `earlier` names the outputs of the last build, which all go. Files of the user's own are kept.
    """
    folder = folder.resolve()
    recover(folder)
    upcoming, previous = _beside(folder)
    outputs = {name: _describe(path) for name, path in sorted(files.items())}
    try:
        _assemble(folder, upcoming, files, earlier, {**manifest, "outputs": outputs})
        if folder.exists():
            folder.rename(previous)
        upcoming.rename(folder)
    except OSError as error:
        cause, size = error.strerror or str(error), sum(x["bytes"] for x in outputs.values())
        raise EdupopError(
            f"{folder} cannot be written: {cause:.300}. Publishing needs {size / 1e6:,.0f} MB "
            "there. Put that right and build again: finished jobs are kept."
        ) from None
    finally:
        recover(folder)


def _assemble(
    folder: Path,
    upcoming: Path,
    files: Mapping[str, Path],
    earlier: Collection[str],
    manifest: Mapping[str, Any],
) -> None:
    """Fill `upcoming` with what `folder` keeps, the new files and the manifest."""
    if folder.exists():
        shutil.copytree(folder, upcoming, symlinks=True, copy_function=_link)
    present = {path.relative_to(upcoming).as_posix() for path in upcoming.rglob("*")}
    for name in (replaced := present & {*files, *earlier}):
        (upcoming / name).unlink()
    for name, path in files.items():
        (upcoming / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, upcoming / name)
    write_json(upcoming / CRATE, crate(manifest, today()))
    manifest["outputs"][CRATE] = _describe(upcoming / CRATE)
    write_json(upcoming / MANIFEST, manifest)
    for name in replaced.difference(files):
        with suppress(OSError):  # the folder still holds something
            os.removedirs((upcoming / name).parent)


def recover(folder: Path) -> None:
    """Undo or finish a swap, wherever it was cut off."""
    folder = folder.resolve()
    upcoming, previous = _beside(folder)
    if previous.exists() and not folder.exists():
        previous.rename(folder)
    for leftover in (upcoming, previous):
        shutil.rmtree(leftover, ignore_errors=True)


def altered_files(folder: Path, receipt: Path) -> list[str]:
    """Return the files in `folder` that differ from `receipt`, a copy of its manifest."""
    if not receipt.exists():
        return []
    published = read_json(receipt)
    outputs = published.get("outputs", {})
    altered = [name for name, then in outputs.items() if not _intact(folder / name, then)]
    return altered if published and read_manifest(folder) == published else [MANIFEST, *altered]


def _beside(folder: Path) -> tuple[Path, Path]:
    return folder.with_name(f".{folder.name}.next"), folder.with_name(f".{folder.name}.previous")


def _describe(path: Path) -> dict[str, Any]:
    return {"sha256": sha256(path), "bytes": path.stat().st_size}


def _intact(path: Path, description: Mapping[str, Any]) -> bool:
    return path.is_file() and _describe(path) == description


def _link(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:  # not every file system has hard links
        shutil.copy2(source, target)
