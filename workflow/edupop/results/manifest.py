"""manifest.json: what a published edition was made from, and what it holds.

The same facts are also written as an RO-Crate (version 1.1), with an action for each job.
"""

import json
import os
import re
import time
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from textwrap import shorten
from typing import Any
from urllib.parse import quote

from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.files.stored import read_json
from edupop.foundations.folders import Folders
from edupop.results.archive import find_archive, unpacked
from edupop.stages import STAGE_TARGETS

MANIFEST = "manifest.json"
FORMAT_VERSION = 1
FOLDER_TARGETS = ("exports", "data_docs")  # which have a folder of their name, and no stage
HEADLINE_YEARS = (2030, 2050, 2070, 2100)  # after the base year
KINDS = ("warnings", "events")  # of the lines that a job leaves for the user


def read_manifest(folder: Path) -> dict[str, Any]:
    """Return a results folder's manifest, or {} if it is missing or unreadable."""
    return read_json(folder / MANIFEST)


def last_manifest(workdir: Path, folders: Folders) -> dict[str, Any]:
    """Return the edition's published manifest, or the staged copy if that is lost, or else {}."""
    return read_manifest(workdir / folders.published) or read_json(workdir / folders.receipt)


def built_settings(manifest: Mapping[str, Any]) -> dict[str, Any]:
    """Return the settings behind an edition's outputs, with all its scenarios and targets.

    Up to release 0.3.0 a folder could also hold products of an earlier build, which the manifest's
    `settings` do not list. Their settings are in the records of their jobs.
    """
    settings = dict(manifest.get("settings", {}))
    asked, paths = settings.get("targets", ()), [x.split("/") for x in manifest.get("outputs", ())]
    scenarios = [*manifest.get("scenarios", ()), *(x[1] for x in paths if x[0] == "projections")]
    made = {*manifest.get("validation", ()), *(path[0] for path in paths)}
    # The comparison also comes unasked, where an edition allows it.
    made -= {"comparison"}.difference(asked)
    targets = [x for x in (*STAGE_TARGETS, *FOLDER_TARGETS) if x in made]
    earlier = set(targets).difference(asked)
    for job in manifest.get("jobs", ()):
        settings |= {key: job["parameters"][key] for key in earlier.intersection(job["parameters"])}
    return settings | {"scenarios": [*dict.fromkeys(["medium", *scenarios])], "targets": targets}


def config_hashes(manifest: Mapping[str, Any]) -> dict[str, str]:
    """Return the SHA-256 of each mapping and scenario table that a build read, by its path."""
    hashes = dict(manifest.get("config", {}))
    for scenario in manifest.get("scenarios", {}).values():
        hashes |= scenario["files"]
    return hashes


def find_edition(workdir: Path, edition: str) -> Path:
    """Return results/<edition>, or `edition` itself if it is the path of a results folder.

    For the path of a release's archive, return a temporary folder with its tables.
    """
    if archive := find_archive(workdir, edition):
        return unpacked(archive, tables_only=True)
    built = {path.parent.name: path.parent for path in workdir.glob(f"results/[!.]*/{MANIFEST}")}
    given, expected = Path(edition).expanduser(), workdir / "results" / edition
    for folder in (built.get(edition), given, workdir):
        if (
            folder
            and (folder / MANIFEST).is_file()
            and (folder != workdir or folder.name == edition)
        ):
            return folder
    if expected.is_dir():
        return expected
    advice = suggest(edition, built) if built else "Run `edupop build`, or give --workdir."
    raise EdupopError(f"{workdir / 'results'} holds no edition {edition!r}. {advice}")


def workdir_of(folder: Path, otherwise: Path) -> Path:
    """Return the work folder whose results/ holds an edition's folder, or else `otherwise`."""
    return folder.parents[1] if folder.parent.name == "results" else otherwise


def open_manifest(folder: Path) -> dict[str, Any]:
    """Return a results folder's manifest. Refuse one that is damaged or of a later format."""
    manifest = read_manifest(folder)
    if manifest.get("format_version", FORMAT_VERSION) != FORMAT_VERSION:
        raise EdupopError(
            f"{folder / MANIFEST} has format_version {manifest['format_version']}, and this edupop "
            f"reads {FORMAT_VERSION}. Upgrade edupop."
        )
    if not all(isinstance(manifest.get(key), dict) for key in ("settings", "inputs", "outputs")):
        raise EdupopError(f"{folder / MANIFEST} is missing or damaged. Build the edition again.")
    return manifest


def summary(folder: Path) -> str:
    """Return the text that ends a build: where the results are, and their headline figures."""
    manifest = read_manifest(folder)
    headline, settings = manifest["headline"], built_settings(manifest)
    area = f"World ({headline['countries']} countries)"
    if manifest.get("outside"):
        area = some(country["name"] for country in manifest["countries"])
    digits = 0 if (peak := headline["peak_population"] / 1e6) >= 1000 else 1 if peak >= 10 else 3
    lines = [
        f"Edition {manifest['edition']} is in {folder}",
        settings["description"],
        f"Scenarios: {some(settings['scenarios'], 30)}.",
        f"Targets: {some(settings['targets'], 30) or 'none'}.",
        "",
        f"{area}, scenario medium",
        "  year   population   of those 15+: no education   post-secondary",
        *(
            f"  {row['year']}   {row['population'] / 1e6:8,.{digits}f} M   "
            f"{row['no_education']:26.1%}   {row['post_secondary']:14.1%}"
            for row in headline["years"]
        ),
        f"The peak is {peak:,.{digits}f} M, in {headline['peak_year']}, of the years from "
        f"{headline['peak_since']} to 2100.",
    ]
    if warnings := manifest.get("warnings"):
        lines.append(
            f"Plausibility warnings: {warnings['count']}, in {warnings['countries']} of the "
            "countries. See report/index.html or plausibility/warnings.parquet."
        )
    changed = [name for name, file in manifest["inputs"].items() if _is_changed(file)]
    if changed:
        lines.append(f"These inputs differ from the registered files: {', '.join(changed)}.")
    if synthetic := manifest.get("synthetic_sources"):
        lines.append(f"These sources are synthetic, not real data: {', '.join(synthetic)}.")
    areas = [x["iso3"] for x in manifest.get("countries", ())]
    if events := list(warnings_about(manifest, areas, ["events"])):
        lines.append(
            f"Jumps that the UN's other figures account for, as after a war: in {len(events)} of "
            f"the countries. See 'events' in {MANIFEST}."
        )
    for line in warnings_about(manifest, areas, ["warnings"]):
        lines.append(f"Warning: {shorten(line, 600, placeholder=f' ... ({MANIFEST} has all)')}")
    return "\n".join(lines)


def said_by_jobs(manifest: dict[str, Any], kinds: Sequence[str] = KINDS) -> list[str]:
    """Return the jobs' lines of each kind in turn."""
    return [x for kind in kinds for job in manifest.get("jobs", ()) for x in job.get(kind, ())]


def warnings_about(
    manifest: dict[str, Any], areas: Collection[str], kinds: Sequence[str] = KINDS
) -> Iterator[str]:
    """Yield the jobs' lines, but for those that name only other areas than these."""
    every = {x["iso3"] for key in ("countries", "outside") for x in manifest.get(key, ())}
    for line in said_by_jobs(manifest, kinds):
        named = every.intersection(re.findall(r"\b[A-Z]{3}\b", line))
        if not named or named.intersection(areas):
            yield line


def _is_changed(file: dict[str, Any]) -> bool:
    return bool(file["registered_sha256"]) and not file["matches_registry"]


CRATE = "ro-crate-metadata.json"
SPECIFICATION = "https://w3id.org/ro/crate/1.1"
_MEDIA_TYPES = {
    "parquet": "application/vnd.apache.parquet",
    "json": "application/json",
    "csv": "text/csv",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def today() -> str:
    """Return the date in UTC, or that of SOURCE_DATE_EPOCH, which makes builds repeatable."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
    return time.strftime("%Y-%m-%d", time.gmtime(int(epoch) if epoch.isdigit() else None))


def crate(manifest: Mapping[str, Any], date: str) -> dict[str, Any]:
    """Return the content of ro-crate-metadata.json for a manifest."""
    outputs, inputs, jobs = manifest["outputs"], manifest["inputs"], manifest.get("jobs", [])

    def links(names: Iterable[str], prefix: str = "") -> list[dict[str, str]]:
        return [{"@id": prefix + quote(name)} for name in names]

    def made(names: Iterable[str]) -> list[dict[str, str]]:
        return [{"@id": quote(x) if x in outputs else f"#work/{quote(x)}"} for x in names]

    actions = [
        {
            "@id": f"#job-{number}",
            "@type": "CreateAction",
            "name": " ".join([job["rule"], *job["wildcards"].values()]),
            "description": f"Code {job['code']}, with {json.dumps(job['parameters'])}",
            "instrument": {"@id": "#edupop"},
            "object": made(job["inputs"]) + links(job["sources"], "#raw/"),
            "result": made(job["outputs"]),
        }
        for number, job in enumerate(jobs, 1)
    ]
    root = {
        "@id": "./",
        "@type": "Dataset",
        "name": f"edupop, edition {manifest['edition']}",
        "description": manifest["settings"]["description"] or "Population by education",
        "datePublished": date,
        "license": "Each source file keeps its own terms. See their entries in this crate.",
        "hasPart": links([*outputs, MANIFEST]),
        "isBasedOn": links(inputs, "#raw/"),
        "mentions": [{"@id": action["@id"]} for action in actions],
    }
    files = [
        {"@id": quote(name), "@type": "File", "name": name, "sha256": file["sha256"]}
        | {"contentSize": str(file["bytes"])}
        | {"encodingFormat": _MEDIA_TYPES.get(name.rpartition(".")[2], "application/octet-stream")}
        for name, file in outputs.items()
    ]
    keys = {"sha256": "sha256", "address": "url", "licence": "license", "citation": "creditText"}
    sources = [
        {"@id": f"#raw/{quote(name)}", "@type": "CreativeWork", "name": f"raw/{name}"}
        | {term: file[key] for key, term in keys.items() if file[key]}
        for name, file in inputs.items()
    ]
    intermediate = [
        {"@id": f"#work/{quote(name)}", "@type": "CreativeWork", "name": name, "sha256": found}
        for job in jobs
        for name, found in job["outputs"].items()
        if name not in outputs
    ]
    graph = [
        {"@id": CRATE, "@type": "CreativeWork", "about": {"@id": "./"}}
        | {"conformsTo": {"@id": SPECIFICATION}},
        root,
        {"@id": MANIFEST, "@type": "File", "name": MANIFEST, "encodingFormat": "application/json"},
        {"@id": "#edupop", "@type": "SoftwareApplication", "name": "edupop"}
        | {"softwareVersion": manifest["versions"]["edupop"]},
        *files,
        *sources,
        *intermediate,
        *actions,
    ]
    terms = {name: f"http://schema.org/{name}" for name in ("sha256", "creditText")}
    return {"@context": [f"{SPECIFICATION}/context", terms], "@graph": graph}
