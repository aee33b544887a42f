"""Following the records that jobs leave, which the manifest lists as `jobs`."""

from collections.abc import Iterable, Mapping
from typing import Any


def upstream_jobs(jobs: Iterable[Mapping[str, Any]], names: Iterable[str]) -> list[Any]:
    """Return the jobs that made these files, and those that made what they read, and so on."""
    jobs = list(jobs)
    producer = {name: index for index, job in enumerate(jobs) for name in job["outputs"]}
    pending, found = list(names), set()
    while pending:
        if (index := producer.get(pending.pop())) is not None and index not in found:
            found.add(index)
            pending += jobs[index]["inputs"]
    return [jobs[index] for index in sorted(found)]


def upstream_sources(jobs: Iterable[Mapping[str, Any]], names: Iterable[str]) -> list[str]:
    """Return the source files, as paths under raw/, from which these files were made."""
    jobs = upstream_jobs(jobs, names := list(names))
    needed = {*names, *(name for job in jobs for name in job["inputs"])}
    origins = (job.get("origins") or dict.fromkeys(job["outputs"], job["sources"]) for job in jobs)
    found = (x for each in origins for name in each if name in needed for x in each[name])
    return list(dict.fromkeys(found))
