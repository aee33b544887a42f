"""Which products of an earlier build still belong with a new one."""

from collections.abc import Mapping
from typing import Any

from edupop.pipeline.records import upstream_jobs

Manifest = Mapping[str, Any]


def still_current(earlier: Manifest, manifest: Manifest, intact: set[str]) -> set[str]:
    """Return those of the `intact` earlier outputs whose inputs have not changed since."""
    now, then = (
        {x: file["sha256"] for x, file in m["outputs"].items()} for m in (manifest, earlier)
    )
    if "jobs" not in earlier:  # nothing says what came from what
        return intact if all(then.get(name, x) == x for name, x in now.items()) else set()
    now |= {name: file["sha256"] for name, file in manifest["inputs"].items()}
    gates = {
        name: stage["record"]
        for stage in earlier["validation"].values()
        for name in (*stage["tables"], *stage.get("suites", ()))
    }

    def is_current(name: str, kept: set[str]) -> bool:
        jobs = upstream_jobs(remaining, [name])
        read = {x: found for job in jobs for x, found in (job["inputs"] | job["sources"]).items()}
        return (
            bool(jobs)
            and gates.get(name, name) in kept
            and all(now[x] == read[x] if x in now else x in kept or x not in then for x in read)
        )

    remaining = [job for job in earlier["jobs"] if not job["outputs"].keys() & now.keys()]
    while (kept := {name for name in intact if is_current(name, intact)}) != intact:
        intact = kept
    return kept


def with_earlier(manifest: Manifest, earlier: Manifest, kept: set[str]) -> dict[str, Any]:
    """Return the manifest, with the records of the `kept` outputs of the earlier one added."""
    merged = dict(manifest)
    if not kept:
        return merged
    merged["outputs"] = manifest["outputs"] | {
        name: earlier["outputs"][name] for name in sorted(kept)
    }
    if "jobs" not in earlier:
        return merged | {"inputs": earlier["inputs"] | manifest["inputs"]}
    remade = {name for job in manifest["jobs"] for name in job["outputs"]}
    jobs = upstream_jobs([x for x in earlier["jobs"] if not x["outputs"].keys() & remade], kept)
    scenarios = {
        name: scenario
        for name, scenario in earlier["scenarios"].items()
        if f"projections/{name}/population.parquet" in kept
    }
    sources = {name: earlier["inputs"][name] for job in jobs for name in job["sources"]}
    stages = {name: x for name, x in earlier["validation"].items() if x["record"] in kept}
    return merged | {
        "scenarios": manifest["scenarios"] | scenarios,
        "inputs": sources | manifest["inputs"],
        "jobs": [*manifest["jobs"], *jobs],
        "validation": manifest["validation"] | stages,
    }
