"""Time the IPUMS reader on synthetic records: python tools/benchmark_ipums.py [RECORDS]."""

import gzip
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from edupop.foundations.area_names import load_country_names
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import load_geography
from edupop.stages.harmonise.readers import ipums
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.readers.ipums import IpumsMapping

WIDTHS = {"COUNTRY": 3, "YEAR": 4, "SAMPLE": 9, "SERIAL": 12, "HHWT": 8, "PERNUM": 4, "PERWT": 8}
WIDTHS |= {"AGE": 3, "SEX": 1, "EDATTAIN": 1, "EDATTAIND": 3}
BATCH = 250_000


def write_extract(codebook: Path, records: int) -> float:
    """Write the codebook and its gzipped data. Returns the weight of those aged 15 and over."""
    ends = np.cumsum(list(WIDTHS.values()))
    variables = "".join(
        f'<var ID="{name}" dcml="{2 if name.endswith("WT") else 0}">'
        f'<location StartPos="{end - width + 1}" EndPos="{end}"/></var>'
        for (name, width), end in zip(WIDTHS.items(), ends, strict=True)
    )
    codebook.write_text(f"<codeBook><dataDscr>{variables}</dataDscr></codeBook>")
    random, adults = np.random.default_rng(0), 0.0
    with gzip.open(codebook.with_suffix(".dat.gz"), "wb", compresslevel=1) as stream:
        for start in range(0, records, BATCH):
            size = min(BATCH, records - start)
            weight, age = random.integers(50, 200, size), random.integers(0, 101, size)
            sex = random.integers(1, 3, size)
            code = random.choice([int(code) for code in IpumsMapping.DEFAULTS], size)
            serial = start + np.arange(size)
            values = (894, 2010, 894201001, serial, weight, 1, weight, age, sex, code // 100, code)
            lines = np.full((size, ends[-1] + 1), ord("\n"), np.uint8)
            for value, width, end in zip(values, WIDTHS.values(), ends, strict=True):
                for digit in range(width):
                    lines[:, end - 1 - digit] = np.asarray(value) // 10**digit % 10 + ord("0")
            stream.write(lines.tobytes())
            adults += weight[age >= 15].sum() / 100
    return adults


def main(records: int) -> None:
    context = Context("synthetic", "none", load_country_names(PROJECT, load_geography(PROJECT)))
    with TemporaryDirectory() as folder:
        codebook = Path(folder, "synthetic.xml")
        with ProcessPoolExecutor(1) as writer:  # so that writing does not count as memory
            written = writer.submit(write_extract, codebook, records).result()
        wall, cpu = time.perf_counter(), time.process_time()
        observations = ipums.read([codebook], IpumsMapping(synthetic=True), context)
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"{records:,} records: {wall:.1f} s, {cpu:.1f} s of CPU, {megabytes:.0f} MB at most")
    print(f"Adults written: {written:,.2f}. Read: {observations['value'].sum():,.2f}.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000_000)
