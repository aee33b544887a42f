"""Measure the figures on speed and memory in docs/probabilistic.md.

    python tools/benchmark_probabilistic.py build --draws 1000 10000 --beside 0.3.0
    python tools/benchmark_probabilistic.py trajectory WORKDIR
    python tools/benchmark_probabilistic.py areas --times 1 10

`build` adds draws to a finished build of `bundled`, and then times single draws as `trajectory`
does. There, WORKDIR holds such a build, and is not changed. Set OMP_NUM_THREADS=1, as Snakemake
does for a job.
"""

import argparse
import contextlib
import resource
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import product
from pathlib import Path
from string import ascii_uppercase

import pandas as pd
import yaml

from benchmark import SAMPLE_SECONDS, Environment, timed
from edupop.foundations.folders import PROJECT, Folders
from edupop.foundations.geography import load_areas, load_geography
from edupop.stages.probabilistic.tables import BATCH_FOLDER
from pages import table
from releases import unpack

TIMED_DRAWS = 100
# This program runs in a process of its own, so that it can time another release.
TIME_DRAWS = """
import sys, time
from pathlib import Path
import edupop
from edupop.results.draws import simulation_of
from edupop.stages.probabilistic.settings import DrawSettings

results, draws = edupop.load(Path(sys.argv[1])).results, int(sys.argv[2])
simulation = simulation_of(results, DrawSettings())
simulation.indicators(0)
start = time.process_time()
for draw in range(1, draws + 1):
    simulation.indicators(draw)
print(1000 * (time.process_time() - start) / draws / len(simulation.centre.base))
"""
CODE_STEP = 1000  # between a country's M49 code and those of its synthetic copies


def trajectory(workdir: Path, environment: Environment = None) -> float:
    """The mean CPU milliseconds of one country's trajectory, with all indicators."""
    command = [sys.executable, "-c", TIME_DRAWS, str(workdir / "results/bundled"), str(TIMED_DRAWS)]
    return float(
        subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
    )


def measured(workdir: Path, environment: Environment = None) -> tuple[float, ...]:
    """A build's seconds, CPU seconds, peak memory in GB, and GB of batches at their most."""

    def cpu_seconds() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    batches = (workdir / Folders("bundled").staging / BATCH_FOLDER).parent
    before, scratch = cpu_seconds(), 0
    with ThreadPoolExecutor() as pool:
        run = pool.submit(timed, workdir, "build", "bundled", environment=environment)
        while wait([run], SAMPLE_SECONDS).not_done:
            with contextlib.suppress(FileNotFoundError):
                scratch = max(scratch, sum(path.stat().st_size for path in batches.rglob("*")))
    seconds, gigabytes = run.result()
    return seconds, cpu_seconds() - before, gigabytes, scratch / 1e9


def with_settings(workdir: Path, name: str, **content: object) -> None:
    path = workdir / "config" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(yaml.safe_dump(content))


def build(counts: list[int], beside: str | None) -> None:
    """The releases take turns. The other one makes only the first number of draws."""
    with tempfile.TemporaryDirectory() as temporary:
        folder, rows = Path(temporary), []
        releases: dict[str, Environment] = {"This release": None}
        releases |= {beside: unpack(beside, folder / "code")} if beside else {}
        for name, environment in releases.items():
            (folder / name).mkdir()
            timed(folder / name, "build", "bundled", environment=environment)
        for name, environment in releases.items():
            milliseconds = trajectory(folder / name, environment)
            print(f"{name}: {milliseconds:.3f} ms for a country-trajectory", flush=True)
        for draws, (name, environment) in product(counts, releases.items()):
            if environment is None or draws == counts[0]:
                copy, own = shutil.copytree(folder / name, folder / "copy"), {"draws": draws}
                with_settings(copy, "defaults.yaml", targets=["probabilistic"], probabilistic=own)
                _, cpu, memory, disk = measured(copy, environment)
                rows.append([name, f"{draws:,}", f"{cpu:.0f}", f"{memory:.2f}", f"{disk:.2f}"])
                print(*rows[-1], file=sys.stderr, flush=True)
                shutil.rmtree(copy)
    print(table(["", "Draws", "CPU time, s", "Peak memory, GB", "Scratch disk, GB"], rows))


def with_synthetic_areas(workdir: Path, times: int) -> None:
    """The inputs of `bundled`, with each country cut into equal parts that count as countries."""
    geography = load_geography(PROJECT)
    taken = set(pd.read_csv(PROJECT / "config/geography/names.csv")["iso3"])
    unused = (x for x in map("".join, product(ascii_uppercase, repeat=3)) if x not in taken)
    iso3 = {(x, n): next(unused) if n else x for x in geography.iso3 for n in range(times)}

    def copies(table: pd.DataFrame) -> pd.DataFrame:
        return pd.concat(table.assign(m49=table["m49"] + CODE_STEP * n) for n in range(times))

    countries = copies(pd.read_csv(PROJECT / "config/geography/countries.csv"))
    countries["iso3"] = [iso3[x.iso3, x.m49 // CODE_STEP] for x in countries.itertuples()]
    countries["name"] = "Synthetic " + countries["iso3"]
    sources = {
        source: {
            "part_of": {
                code + CODE_STEP * n: iso3[country, n]
                for (code, country), n in product(areas.part_of.items(), range(times))
            },
            "left_out": {
                code + CODE_STEP * n: name
                for (code, name), n in product(areas.left_out.items(), range(times))
            },
        }
        for source, areas in load_areas(PROJECT, geography).items()
        if source in ("kc2013", "bundled_extract")
    }
    with_settings(workdir, "geography/areas.yaml", sources=sources)
    countries.to_csv(workdir / "config/geography/countries.csv", index=False)

    paths = [*PROJECT.glob("raw/bundled/*.csv"), *PROJECT.glob("raw/kc2013/table*.csv")]
    names = [path.relative_to(PROJECT / "raw").as_posix() for path in paths]
    for name, path in zip(names, paths, strict=True):
        table = pd.read_csv(path)
        counts = [x for x in table if "thousands" in x or (x.isdigit() and "population" in name)]
        table[counts] /= times
        (workdir / "raw" / name).parent.mkdir(parents=True, exist_ok=True)
        copies(table).to_csv(workdir / "raw" / name, index=False)
    with_settings(workdir, "defaults.yaml", checksums=dict.fromkeys(names, "unchecked"))


def areas(factors: list[int]) -> None:
    print("| Areas | Time, s | CPU time, s | Peak memory, GB |\n| --: | --: | --: | --: |")
    for times in factors:
        with tempfile.TemporaryDirectory() as folder:
            with_synthetic_areas(Path(folder), times)
            count = len(load_geography(Path(folder)).countries)
            seconds, cpu, memory, _ = measured(Path(folder))
            print(f"| {count:,} | {seconds:.0f} | {cpu:.0f} | {memory:.2f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("trajectory", "build", "areas"))
    parser.add_argument("workdir", nargs="?", type=Path, default=Path.cwd())
    parser.add_argument("--draws", type=int, nargs="+", default=[1000])
    parser.add_argument("--times", type=int, nargs="+", default=[1, 10])
    parser.add_argument("--beside", metavar="RELEASE", help="a release or commit to measure too")
    arguments = parser.parse_args()
    if arguments.what == "trajectory":
        print(f"{trajectory(arguments.workdir):.3f} ms for a country-trajectory")
    elif arguments.what == "build":
        build(arguments.draws, arguments.beside)
    else:
        areas(arguments.times)
