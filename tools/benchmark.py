"""Measure speed and memory, and print the table in docs/performance.md.

.venv/bin/python tools/benchmark.py bundled wic2013

Set EDUPOP_MIRROR for wic2013, or the time of its downloads is counted.
"""

import argparse
import contextlib
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import psutil

from edupop.foundations.demography.step import project
from edupop.foundations.geography.places import load_geography
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.parquet import read_table
from edupop.stages.project.multistate import read_inputs
from pages import table

SAMPLE_SECONDS = 0.1
PROJECTIONS = 20


def timed(workdir: Path, *arguments: str) -> tuple[float, float]:
    """Seconds, and the largest sum of resident memory over the build's processes in GB."""
    command = [sys.executable, "-m", "edupop", *arguments, "--workdir", str(workdir)]
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with contextlib.suppress(psutil.NoSuchProcess):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(SAMPLE_SECONDS)
    if process.returncode:
        sys.exit(f"edupop {' '.join(arguments)} failed.")
    return time.perf_counter() - start, peak / 1e9


def timed_build(edition: str, workdir: Path) -> tuple[float, float]:
    return timed(workdir, "build", edition)


def timed_projection(edition: str, workdir: Path) -> float:
    """The median seconds for all countries and periods, with the stored rates in memory."""
    results = workdir / "results" / edition
    catalog = Catalog(load_geography(workdir), 2010)
    inputs = read_inputs(lambda name: read_table(results / f"{name}.parquet"), catalog, "own")
    return statistics.median(timeit.repeat(lambda: project(*inputs), number=1, repeat=PROJECTIONS))


def measure(edition: str, workdir: Path) -> dict[str, float]:
    cell = ("--year=2100", "--sex=female", "--age=90", "--education=primary")
    return {
        **dict(
            zip(
                ("Cold build, s", "Its peak memory, GB"), timed_build(edition, workdir), strict=True
            )
        ),
        "Nothing to do, s": timed_build(edition, workdir)[0],
        "One projection, s": timed_projection(edition, workdir),
        "`lineage` of a cell, s": timed(workdir, "lineage", edition, "--country=KEN", *cell)[0],
        "`get` for a country, s": timed(workdir, "get", edition, "tfr", "--country=KEN")[0],
        **dict(
            zip(
                ("Adding `--scenario all`, s", "Its peak, GB"),
                timed(workdir, "build", edition, "--scenario=all"),
                strict=True,
            )
        ),
    }


def column(edition: str, repeats: int) -> dict[str, str]:
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as folder:
            runs.append(measure(edition, Path(folder)))
    values = {name: [run[name] for run in runs] for name in runs[0]}
    return {name: f"{statistics.median(x):.3g} ({max(x):.3g})" for name, x in values.items()}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("editions", nargs="*", default=["bundled"])
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    columns = [column(name, arguments.repeats) for name in arguments.editions]
    rows = [[name, *(each[name] for each in columns)] for name in columns[0]]
    print(table(["", *(f"`{name}`" for name in arguments.editions)], rows))
