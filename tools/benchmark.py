"""Measure speed and memory, and print the table in docs/performance.md.

.venv/bin/python tools/benchmark.py bundled wic2013 --beside 0.2.0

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
from collections.abc import Mapping
from functools import partial
from itertools import product
from pathlib import Path

import psutil

from edupop.foundations.demography.step import project
from edupop.foundations.geography.places import load_geography
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.parquet import read_table
from edupop.stages.project.multistate import read_inputs
from pages import table
from releases import unpack

SAMPLE_SECONDS = 0.1
PROJECTIONS = 20
Environment = Mapping[str, str] | None  # None runs this release


def timed(workdir: Path, *arguments: str, environment: Environment = None) -> tuple[float, float]:
    """Seconds, and the largest sum of resident memory over the build's processes in GB."""
    command = [sys.executable, "-m", "edupop", *arguments, "--workdir", str(workdir)]
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, env=environment)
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


def measure(edition: str, workdir: Path, environment: Environment) -> dict[str, float]:
    run, found = partial(timed, workdir, environment=environment), {}
    cell = ("--country=KEN", "--year=2100", "--sex=female", "--age=90", "--education=primary")
    found["Cold build, s"], found["Its peak memory, GB"] = run("build", edition)
    found["Nothing to do, s"] = run("build", edition)[0]
    found["`lineage` of a cell, s"] = run("lineage", edition, *cell)[0]
    found["`get` for a country, s"] = run("get", edition, "tfr", "--country=KEN")[0]
    found["Adding `--scenario all`, s"], found["Its peak, GB"] = run(
        "build", edition, "--scenario=all"
    )
    if environment is None:
        found["One projection, s"] = timed_projection(edition, workdir)
    return found


def columns(edition: str, repeats: int, beside: str | None) -> dict[str, dict[str, str]]:
    """The releases take turns, so that a change in the machine's load touches both."""
    with tempfile.TemporaryDirectory() as code:
        releases: dict[str, Environment] = {f"`{edition}`": None}
        releases |= {beside: unpack(beside, Path(code))} if beside else {}
        runs: dict[str, list[dict[str, float]]] = {name: [] for name in releases}
        for _, (name, environment) in product(range(repeats), releases.items()):
            with tempfile.TemporaryDirectory() as folder:
                runs[name].append(measure(edition, Path(folder), environment))
    found, medians = {}, []
    for name, own in runs.items():
        medians.append({row: statistics.median(run[row] for run in own) for row in own[0]})
        found[name] = {
            row: f"{median:.3g} ({max(run[row] for run in own):.3g})"
            for row, median in medians[-1].items()
        }
    if beside:
        found["Ratio"] = {row: f"{medians[0][row] / x:.2f}" for row, x in medians[1].items()}
    return found


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("editions", nargs="*", default=["bundled"])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--beside", metavar="RELEASE", help="a release or commit to measure too")
    given = parser.parse_args()
    every = [
        x for name in given.editions for x in columns(name, given.repeats, given.beside).items()
    ]
    rows = [[row, *(cells.get(row, "") for _, cells in every)] for row in every[0][1]]
    print(table(["", *(heading for heading, _ in every)], rows))
