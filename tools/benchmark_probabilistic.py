"""Measure the figures on speed and memory in docs/probabilistic.md.

    python tools/benchmark_probabilistic.py trajectory WORKDIR
    python tools/benchmark_probabilistic.py build WORKDIR --draws 1000 10000
    python tools/benchmark_probabilistic.py areas --times 1 10

WORKDIR holds a finished build of `bundled`, and is not changed. Set OMP_NUM_THREADS=1 for
`trajectory`, as Snakemake does for a job.
"""

import argparse
import resource
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable
from itertools import product
from pathlib import Path
from string import ascii_uppercase

import pandas as pd
import yaml

from benchmark import timed_build
from edupop.foundations.config.folders import PROJECT
from edupop.foundations.geography.places import load_areas, load_geography
from edupop.results.draws import simulation_of
from edupop.results.published import Results
from edupop.stages.probabilistic.settings import DrawSettings

TIMED_DRAWS = 300
CODE_STEP = 1000  # between a country's M49 code and those of its synthetic copies


def trajectory(workdir: Path) -> None:
    simulation = simulation_of(Results(workdir / "results" / "bundled"), DrawSettings())
    parts: dict[str, Callable[[int], object]] = {
        "Shocks, life tables and projection": lambda draw: [0 for _ in simulation.project(draw)],
        "The same, and all indicators": simulation.indicators,
    }
    print("| CPU time | One draw, ms | One country-trajectory, ms |\n| --- | --: | --: |")
    for label, run in parts.items():
        times = []
        for draw in range(TIMED_DRAWS):
            start = time.process_time()
            run(draw)
            times.append(1000 * (time.process_time() - start))
        mean = statistics.mean(times)
        print(f"| {label} | {mean:.1f} | {mean / len(simulation.centre.base):.3f} |")


def measured(workdir: Path) -> str:
    def cpu_seconds() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = cpu_seconds()
    seconds, gigabytes = timed_build("bundled", workdir)
    return f"{seconds:.0f} | {cpu_seconds() - before:.0f} | {gigabytes:.2f}"


def with_settings(workdir: Path, name: str, **content: object) -> None:
    path = workdir / "config" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(yaml.safe_dump(content))


def build(workdir: Path, counts: list[int]) -> None:
    print("| Draws | Time, s | CPU time, s | Peak memory, GB |\n| --: | --: | --: | --: |")
    for draws in counts:
        with tempfile.TemporaryDirectory() as folder:
            copy = shutil.copytree(workdir, Path(folder, "work"))
            own = {"draws": draws}
            with_settings(copy, "defaults.yaml", targets=["probabilistic"], probabilistic=own)
            print(f"| {draws:,} | {measured(copy)} |", flush=True)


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
            print(f"| {count:,} | {measured(Path(folder))} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("trajectory", "build", "areas"))
    parser.add_argument("workdir", nargs="?", type=Path, default=Path.cwd())
    parser.add_argument("--draws", type=int, nargs="+", default=[1000])
    parser.add_argument("--times", type=int, nargs="+", default=[1, 10])
    arguments = parser.parse_args()
    if arguments.what == "trajectory":
        trajectory(arguments.workdir)
    elif arguments.what == "build":
        build(arguments.workdir, arguments.draws)
    else:
        areas(arguments.times)
