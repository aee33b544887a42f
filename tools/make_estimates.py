"""Write raw/estimates/education_2010.csv, from which `bundled` takes its education.

    ./run build independent
    .venv/bin/python tools/make_estimates.py results/independent

It also records the file's checksum in config/sources.yaml.
"""

import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.files.stored import sha256
from edupop.foundations.folders import PROJECT
from edupop.results.published import Results
from edupop.stages.base.tables import NEIGHBOURS
from edupop.stages.harmonise.mapping import BUILT_IN, ESTIMATES, WIC2018
from edupop.stages.harmonise.reading import ERRORS, KEYS

FILE = PROJECT / "raw" / BUILT_IN[ESTIMATES].files[0]
REGISTRY = PROJECT / "config" / "sources.yaml"


def estimates(results: Results) -> pd.DataFrame:
    """Return the shares and standard errors of each cell with people, in countries with sources."""
    sources = results.read("harmonised/sources")
    if sources["synthetic"].any() or sources["source"].isin([WIC2018, ESTIMATES]).any():
        sys.exit(f"{results.folder} rests on {WIC2018}, on {ESTIMATES} or on synthetic figures.")
    base = results.read("base/population", education=EDUCATION)
    base = base[base["source"] != NEIGHBOURS].astype({"iso3": str, "sex": str, "education": str})
    wide = base.pivot(index=list(KEYS), columns="education")
    people, errors = (wide[x][list(EDUCATION)] for x in ("population", "standard_error"))
    total = people.sum(axis=1).to_numpy()
    table = pd.DataFrame(np.c_[people, errors], wide.index, [*EDUCATION, *ERRORS])[total > 0]
    table = table.div(total[total > 0], axis=0)
    return table.round(dict.fromkeys(EDUCATION, 4) | dict.fromkeys(ERRORS, 3))


if __name__ == "__main__":
    estimates(Results(Path(sys.argv[1]))).to_csv(FILE, float_format="%g", lineterminator="\n")
    entry = f"{FILE.name}: {{sha256: {sha256(FILE)}, bytes: {FILE.stat().st_size}}}"
    text = re.sub(rf"{FILE.name}: {{.*}}", entry, REGISTRY.read_text(encoding="utf-8"))
    REGISTRY.write_text(text, encoding="utf-8")
    print(entry)
