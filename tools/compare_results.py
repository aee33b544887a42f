"""Print how far the tables of two results folders differ, to show what a change has moved.

.venv/bin/python tools/compare_results.py before/results/bundled results/bundled

The exit status is 1 if a table, a key, a label or an empty cell is in only one of them.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.files.stored import sha256


def differences(before: pd.DataFrame, after: pd.DataFrame) -> dict[str, tuple[float, float]] | None:
    """The largest absolute and relative change in each column, or None if the rows differ."""
    numbers = list(before.select_dtypes("floating"))
    if not before.dtypes.equals(after.dtypes) or not before.isna().equals(after.isna()):
        return None
    if not before.drop(columns=numbers).equals(after.drop(columns=numbers)):
        return None
    found = {}
    for column in numbers:
        old, new = (np.nan_to_num(x[column].to_numpy(float)) for x in (before, after))
        if (moved := old != new).any():
            change, size = np.abs(new - old)[moved], np.maximum(np.abs(old), np.abs(new))[moved]
            found[column] = change.max(), (change / size).max()
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs=2, type=Path)
    folders = parser.parse_args().folders
    names = sorted({x.relative_to(folder) for folder in folders for x in folder.rglob("*.parquet")})
    same, unlike = 0, 0
    for name in names:
        paths = [folder / name for folder in folders]
        found = None
        if all(path.exists() for path in paths):
            same_bytes = sha256(paths[0]) == sha256(paths[1])
            found = {} if same_bytes else differences(*map(pd.read_parquet, paths))
        same, unlike = same + (found == {}), unlike + (found is None)
        if found is None:
            print(f"{name}: not the same rows")
        for column, (absolute, relative) in (found or {}).items():
            print(f"{name} {column}: by at most {absolute:.2g}, and {relative:.2g} of a value")
    print(f"{same} of {len(names)} tables have the same values.")
    return 1 if unlike or not names else 0


if __name__ == "__main__":
    sys.exit(main())
