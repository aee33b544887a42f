"""Chosen variables of a Stata, SPSS or R data file."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import Flags, Floats, Labels
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.rda import read_data_frame

SIZE_LIMIT = 20_000_000_000  # bytes; only the chosen variables are held in memory
SUFFIXES = (".dta", ".sav", ".zsav", ".rda", ".rdata")


@dataclass(frozen=True)
class Records:
    """Variables by lower-case name. R's files hold labels where the others hold codes."""

    path: Path
    frame: pd.DataFrame
    value_labels: Mapping[str, Mapping[Any, str]]

    def __contains__(self, name: str) -> bool:
        return name in self.frame

    def __len__(self) -> int:
        return len(self.frame)

    def place(self, record: int, name: str) -> str:
        """Return the file, record number and variable, for messages."""
        return f"{self.path}, record {record + 1}, variable {name}"

    def refuse(self, name: str, faulty: Flags, cause: str) -> None:
        """Raise an error for the first record that is `faulty`, if there is one."""
        for record in np.flatnonzero(faulty)[:1]:
            value = _text(self._column(name).iloc[record]) or "a blank"
            raise EdupopError(f"{self.place(int(record), name)}: {value} {cause}")

    def codes(self, name: str) -> tuple[Labels, list[tuple[str, str]]]:
        """Return each record's index among the distinct values, and their texts and labels."""
        positions, values = pd.factorize(self._column(name), use_na_sentinel=False)
        labels = self.value_labels.get(name, {})
        return positions, [(_text(value), labels.get(value, "")) for value in values]

    def numbers(self, name: str, words: Mapping[str, float] | None = None) -> Floats:
        """Return a variable's values, NaN if blank. `words` gives the code of lower-case labels."""
        if pd.api.types.is_numeric_dtype(column := self._column(name)):
            return column.to_numpy(float)
        positions, codes = self.codes(name)
        known = {"": np.nan, **(words or {})}
        values = []
        for position, (text, _) in enumerate(codes):
            if match := re.fullmatch(r"(-?\d+(\.\d+)?)\+?", text):
                known[text] = float(match[1])
            if text.casefold() not in known:
                self.refuse(name, positions == position, "is not a number or a known label.")
            values.append(known[text.casefold()])
        return np.array(values)[positions]

    def _column(self, name: str) -> pd.Series:
        if name not in self:
            raise EdupopError(f"{self.path} has no variable {name}.")
        return self.frame[name]


def _text(value: Any) -> str:
    return "" if pd.isna(value) else value.strip() if isinstance(value, str) else f"{value:.15g}"


def _fold(name: str) -> str:
    """Return a variable's name as Stata has it. SPSS writes b3_01 as B3$01."""
    return name.lower().replace("$", "_")


def read_records(path: Path, wanted: Callable[[str], object]) -> Records:
    """Read the variables whose lower-case names `wanted` accepts."""
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise EdupopError(
            f"{path} must be a Stata (.dta), SPSS (.sav) or R (.rda) file. Unpack any archive."
        )
    if not path.is_file():
        raise EdupopError(f"{path} cannot be read: there is no such file.")
    if path.stat().st_size > SIZE_LIMIT:
        raise EdupopError(f"{path} is over the limit of {SIZE_LIMIT // 10**9} GB.")
    if suffix.startswith(".r"):
        frame, labels = read_data_frame(path, path.stem.lower()), dict[str, Any]()
    else:
        frame, labels = _read_labelled(path, wanted)
    frame = frame[[name for name in frame if wanted(_fold(name))]].rename(columns=_fold)
    if frame.columns.has_duplicates:
        raise EdupopError(f"{path}: two variables' names differ only in letter case.")
    return Records(path, frame, {_fold(name): by_code for name, by_code in labels.items()})


def _read_labelled(path: Path, wanted: Callable[[str], object]) -> tuple[pd.DataFrame, Any]:
    import pyreadstat  # slow to import, and only surveys need it

    read: Any = pyreadstat.read_dta if path.suffix.lower() == ".dta" else pyreadstat.read_sav
    # Labels are often not in the encoding that the file declares, and Latin-1 takes any bytes.
    for encoding in (None, "latin1"):
        try:
            names = read(path, metadataonly=True, encoding=encoding)[1].column_names
            chosen = [name for name in names if wanted(_fold(name))] or names[:1]
            frame, about = read(
                path, usecols=chosen, encoding=encoding, disable_datetime_conversion=True
            )
            return frame, about.variable_value_labels
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError) as error:
            cause = str(error).rstrip(".")
    raise EdupopError(f"{path} cannot be read: {cause}. If it is cut short, fetch it again.")
