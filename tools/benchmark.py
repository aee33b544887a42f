"""Measure speed and memory, and print the table in docs/performance.md.

.venv/bin/python tools/benchmark.py world2024 --beside 0.3.0

Set EDUPOP_MIRROR for any edition but bundled, or the time of its downloads is counted.
"""

import argparse
import contextlib
import random
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import psutil

from edupop.foundations.dimensions import EDUCATION
from pages import table
from releases import python_of

SAMPLE_SECONDS = 0.05
USUAL_DISTRICTS = 50
CELL = ("--country=KEN", "--year=2100", "--sex=female", "--age=90", "--education=primary")
# Each run is of another scenario, and its results are read, so that no work is put off or reused.
WHAT_IF = """
import sys, time, edupop
edition = edupop.load(sys.argv[1])
for scale in (0.8, 0.9):
    start = time.perf_counter()
    mine = edition.run("mine", fertility={"areas": "Kenya", "scale": {2030: scale}})
    mine.population("Kenya"), mine.indicators(None, "Kenya")
    print(time.perf_counter() - start)
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float  # of all the command's processes
    gigabytes: float  # the largest sum of their resident memory


def timed(python: str, workdir: Path, *arguments: object) -> Cost:
    """Run an edupop command in a work folder."""

    def cpu_seconds() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    command = [python, "-P", "-m", "edupop", *map(str, arguments)]
    start, before, peak = time.perf_counter(), cpu_seconds(), 0
    with tempfile.TemporaryFile("w+") as said:
        process = subprocess.Popen(command, cwd=workdir, stdout=said, stderr=said)
        while process.returncode is None:
            with contextlib.suppress(psutil.NoSuchProcess, subprocess.TimeoutExpired):
                parent = psutil.Process(process.pid)
                family = [parent, *parent.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
                process.wait(SAMPLE_SECONDS)
        if process.returncode:
            said.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{said.read()}")
    return Cost(time.perf_counter() - start, cpu_seconds() - before, peak / 1e9)


def write_census(folder: Path, districts: int) -> None:
    """Write a synthetic census by district, sex and single age, and its mapping."""
    count = random.Random(districts).randint
    rows = [
        f"District {n},{sex},{age}," + ",".join(str(count(5, 90)) for _ in EDUCATION)
        for n, sex, age in product(range(districts), ("Female", "Male"), [*range(15, 95), "95+"])
    ]
    (folder / "census.csv").write_text("\n".join(["Area,Sex,Age," + ",".join(EDUCATION), *rows]))
    (folder / "census.yaml").write_text(
        "country: KEN\nyear: 2009\nsynthetic: true\ncolumns: {sex: Sex, age: Age}\n"
        "sum_over: Area\ncategories:\n" + "".join(f"  {x}: {x}\n" for x in EDUCATION)
    )


def measure(python: str, edition: str, folder: Path) -> Iterator[tuple[str, float]]:
    """Yield each row of the table, with its figure."""
    (built := folder / "built").mkdir()

    def run(*arguments: object) -> float:
        return timed(python, built, *arguments).seconds

    def added(*options: str) -> Cost:
        with tempfile.TemporaryDirectory(dir=folder) as copy:
            shutil.copytree(built, copy, dirs_exist_ok=True)
            return timed(python, Path(copy), "build", edition, *options)

    cold = timed(python, built, "build", edition)
    yield "Cold build, s", cold.seconds
    yield "Cold build, CPU s", cold.cpu_seconds
    yield "Cold build, peak GB", cold.gigabytes
    yield "Build with nothing to do, s", run("build", edition)
    yield "Adding a build of one country, s", added("--country=KEN").seconds
    yield "Adding the five SSPs, s", added(*(f"--scenario=ssp{n}" for n in range(1, 6))).seconds
    yield "Adding the exports, s", added("--target=exports").seconds
    draws = added("--target=probabilistic")
    yield "Adding 1,000 draws, CPU s", draws.cpu_seconds
    yield "Adding 1,000 draws, peak GB", draws.gigabytes

    said = subprocess.check_output([python, "-P", "-c", WHAT_IF, edition], cwd=built)
    first, second = map(float, said.split())
    yield "First `edition.run`, s", first
    yield "Second `edition.run`, s", second
    yield "`get`, s", run("get", edition, "tfr", "--country=KEN")
    yield "`lineage` of a cell, s", run("lineage", edition, *CELL)
    yield "`briefing`, s", run("briefing", edition, "--country=KEN")
    yield "`release`, s", run("release", edition, "--output=release.zip")
    yield "`verify`, s", run("verify", edition)
    for districts in (USUAL_DISTRICTS, 10 * USUAL_DISTRICTS):
        write_census(built, districts)
        seconds = run("harmonise", "census.csv", "--mapping=census.yaml")
        yield f"`harmonise`, {districts} districts, s", seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edition", nargs="?", default="bundled")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--beside", metavar="RELEASE", help="a release or commit to measure too")
    given = parser.parse_args()
    pythons = {f"`{given.edition}`": sys.executable}
    pythons |= {given.beside: python_of(given.beside)} if given.beside else {}

    # The releases take turns, so that a change in the machine's load touches both.
    figures: dict[str, dict[str, list[float]]] = {}
    for _, (name, python) in product(range(given.repeats), pythons.items()):
        with tempfile.TemporaryDirectory() as folder:
            for row, figure in measure(python, given.edition, Path(folder)):
                print(f"{name}: {row}: {figure:.3g}", file=sys.stderr, flush=True)
                figures.setdefault(row, {}).setdefault(name, []).append(figure)

    rows = []
    for row, runs in figures.items():
        medians = [statistics.median(x) for x in runs.values()]
        cells = [f"{x:.3g} ({max(y):.3g})" for x, y in zip(medians, runs.values(), strict=True)]
        rows.append([row, *cells, *[f"{medians[0] / medians[-1]:.2f}"] * bool(given.beside)])
    print(table(["", *pythons, *["Ratio"] * bool(given.beside)], rows))


if __name__ == "__main__":
    main()
