"""The manifest as an RO-Crate (version 1.1), with an action for each job."""

import json
import os
import time
from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import quote

from edupop.results.manifest import MANIFEST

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
