"""Microdata: records of persons in Stata, SPSS, R or fixed-width files, and their weighted sums."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import AGES, STEP, Flags, Floats, Labels
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.rda import read_data_frame
from edupop.foundations.files.text import MEGABYTE, opened, read_bytes
from edupop.stages.harmonise.mapping import SourceMapping
from edupop.stages.harmonise.observations import age_label
from edupop.stages.harmonise.readers.context import Context, nearest, wanted
from edupop.stages.harmonise.readers.long_table import (
    COUNTRY_YEAR,
    IGNORED,
    NOT_STATED,
    as_observations,
    with_zeros,
)

SIZE_LIMIT = 20_000_000_000  # bytes; only the chosen variables are held in memory
SUFFIXES = (".dta", ".sav", ".zsav", ".rda", ".rdata")
CODEBOOK_LIMIT = 50 * MEGABYTE
DATA_LIMIT = 100_000 * MEGABYTE  # before and after unpacking
PIECE = 8 * MEGABYTE
WIDEST_NUMBER = 18  # digits that fit in 64 bits
BLANK = -1
PERSON, HOUSEHOLD = "P", "H"
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?)\+?(?: years?)?", re.IGNORECASE)  # as a label spells one


def chosen_samples(
    held: Iterable[tuple[str, int]], paths: Sequence[Path], mapping: SourceMapping, context: Context
) -> list[tuple[str, int]]:
    """Return the countries and years of the samples to read, among those that the files hold."""
    samples = wanted(pd.DataFrame(list(held), columns=COUNTRY_YEAR), paths, mapping, context)
    return list(nearest(samples, context).itertuples(index=False, name=None))


def add_up(
    cells: pd.DataFrame,
    path: Path,
    sample: tuple[str, int],
    context: Context,
    unit: str,
    top_age: int,
    left_out: Collection[tuple[str, int]] = (),
) -> pd.DataFrame:
    """Return observations by sex, five-year age group and label, with zeros for empty levels.

    `cells` has the `weight` and the number of `records` by `sex`, single `age`, `label` and
    `categories`. The group that holds `top_age` is open. Groups stop short of the sexes and single
    ages that are `left_out`.
    """
    top_age = min(top_age, AGES[-1])

    def age_group(sex: str, age: int) -> tuple[int, str]:
        first = next(x for x in count(age, -1) if x % STEP == 0 or (sex, x - 1) in left_out)
        end = next(x for x in count(age + 1) if x % STEP == 0 or (sex, x) in left_out)
        return first, age_label(first, end if end <= top_age else None)

    cells = cells.assign(age=cells["age"].clip(upper=top_age).astype(int))[
        cells["categories"] != IGNORED
    ]
    single = set(zip(cells["sex"], cells["age"], strict=True)).difference(left_out)
    groups = [(*key, *age_group(*key)) for key in single]
    cells = cells.merge(pd.DataFrame(groups, columns=["sex", "age", "start", "ages"]))
    keys = ["sex", "start", "ages", "label", "categories"]
    sums = (
        cells.groupby(keys).agg(value=("weight", "sum"), records=("records", "sum")).reset_index()
    )
    sums["group"] = sums.groupby(["sex", "start"]).ngroup()
    sums["rows"] = [f"{n} record{'' if n == 1 else 's'}" for n in sums["records"]]
    is_stated = (sums["categories"] != NOT_STATED) & (sums["value"] > 0)
    sums = with_zeros(sums[sums["group"].isin(sums["group"][is_stated])], "0 records", "no records")
    sums = sums.assign(iso3=sample[0], year=sample[1], unit=unit, method="observed", file=path.name)
    return as_observations(sums.sort_values(["group", "label", "categories"]), context.source)


@dataclass(frozen=True)
class Records:
    """A Stata, SPSS or R file's variables, by lower-case name. R holds labels in place of codes."""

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

    def labels(self, name: str) -> list[str]:
        """Return each record's label, or its value as text if that has no label."""
        positions, codes = self.codes(name)
        return [codes[position][1] or codes[position][0] for position in positions]

    def numbers(self, name: str, words: Mapping[str, float] | None = None) -> Floats:
        """Return a variable's values, NaN if blank. `words` gives the code of lower-case labels.

        R's factors are saved with codes that count from 1. So where a label spells another number
        than its code, the variable is read by its labels.
        """
        is_recoded = any(mislabelled(self.value_labels.get(name, {})))
        if pd.api.types.is_numeric_dtype(column := self._column(name)) and not is_recoded:
            return column.to_numpy(float)
        positions, codes = self.codes(name)
        known, values = {"": np.nan, **(words or {})}, []
        for position, (code, label) in enumerate(codes):
            if match := NUMBER.fullmatch(text := (label or code).casefold()):
                known[text] = float(match[1])
            if text not in known:
                self.refuse(name, positions == position, "is not a number or a known label.")
            values.append(known[text])
        return np.array(values)[positions]

    def _column(self, name: str) -> pd.Series:
        if name not in self:
            raise EdupopError(f"{self.path} has no variable {name}.")
        return self.frame[name]


def mislabelled(labels: Mapping[Any, str]) -> Iterator[str]:
    """Yield the labels that spell a number other than their code."""
    for code, label in labels.items():
        if (match := NUMBER.fullmatch(label)) and pd.to_numeric(code, "coerce") != float(match[1]):
            yield label


def _text(value: Any) -> str:
    return "" if pd.isna(value) else value.strip() if isinstance(value, str) else f"{value:.15g}"


def _fold(name: str) -> str:
    """Return a variable's name as Stata has it. SPSS writes b3_01 as B3$01."""
    return name.lower().replace("$", "_")


def read_records(path: Path, is_wanted: Callable[[str], object]) -> Records:
    """Read the variables whose lower-case names `is_wanted` accepts."""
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
        frame, labels = _read_labelled(path, is_wanted)
    frame = frame[[name for name in frame if is_wanted(_fold(name))]].rename(columns=_fold)
    if frame.columns.has_duplicates:
        raise EdupopError(f"{path}: two variables' names differ only in letter case.")
    return Records(path, frame, {_fold(name): by_code for name, by_code in labels.items()})


def _read_labelled(path: Path, is_wanted: Callable[[str], object]) -> tuple[pd.DataFrame, Any]:
    import pyreadstat  # slow to import, and only surveys need it

    read: Any = pyreadstat.read_dta if path.suffix.lower() == ".dta" else pyreadstat.read_sav
    # Labels are often not in the encoding that the file declares, and Latin-1 takes any bytes.
    for encoding in (None, "latin1"):
        try:
            names = read(path, metadataonly=True, encoding=encoding)[1].column_names
            chosen = [name for name in names if is_wanted(_fold(name))] or names[:1]
            frame, about = read(
                path, usecols=chosen, encoding=encoding, disable_datetime_conversion=True
            )
            return frame, about.variable_value_labels
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError) as error:
            cause = str(error).rstrip(".")
    raise EdupopError(f"{path} cannot be read: {cause}. If it is cut short, fetch it again.")


@dataclass(frozen=True)
class DdiVariable:
    """A variable's place in a fixed-width record, and the labels of its codes."""

    name: str
    start: int  # from 0
    end: int  # the first position after it
    decimals: int
    record_types: tuple[str, ...]  # none if it is on every record
    labels: Mapping[str, str]

    def is_on(self, record_type: str) -> bool:
        """Return whether records of this type hold the variable."""
        return record_type in self.record_types or not self.record_types


@dataclass(frozen=True)
class Ddi:
    """A codebook in the XML format of the Data Documentation Initiative."""

    path: Path
    variables: Mapping[str, DdiVariable]  # by ID and by name, in capitals
    hierarchical: bool
    records: int | None  # if the codebook counts them


def read_ddi(path: Path) -> Ddi:
    """Read a DDI codebook."""
    data = read_bytes(path, CODEBOOK_LIMIT)
    if b"<!ENTITY" in data:
        raise EdupopError(f"{path} declares XML entities, which no DDI codebook does.")
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise EdupopError(f"{path} is not valid XML: {error}. It may be cut short.") from None
    variables: dict[str, DdiVariable] = {}
    for element in root.iterfind("{*}dataDscr/{*}var"):
        variable = _variable(path, element)
        variables |= {element.get(key, variable.name).upper(): variable for key in ("ID", "name")}
    if not variables:
        raise EdupopError(f"{path} describes no variables. Give the extract's DDI codebook.")
    hierarchical = root.find(".//{*}fileStrc[@type='hierarchical']") is not None
    if hierarchical and "RECTYPE" not in variables:
        raise EdupopError(f"{path} describes a hierarchical file, but no variable RECTYPE.")
    count = root.findtext(".//{*}dimensns/{*}caseQnty", "").strip()
    counted = count.isdecimal() and not hierarchical
    return Ddi(path, variables, hierarchical, int(count) if counted else None)


def _variable(path: Path, element: ElementTree.Element) -> DdiVariable:
    name = element.get("name") or element.get("ID", "")
    location = next((x.attrib for x in element.iterfind("{*}location")), {})
    texts = location.get("StartPos", ""), location.get("EndPos", ""), element.get("dcml", "0")
    first, last, decimals = (int(x) if x.isdecimal() and len(x) < 8 else -1 for x in texts)
    if not (1 <= first <= last and 0 <= decimals <= WIDEST_NUMBER):
        raise EdupopError(f"{path}, variable {name}: StartPos, EndPos and dcml are {texts}.")
    labels = {
        category.findtext("{*}catValu", "").strip(): category.findtext("{*}labl", "").strip()
        for category in element.iterfind("{*}catgry")
    }
    types = tuple(element.get("rectype", "").split())
    return DdiVariable(name, first - 1, last, decimals, types, labels)


def read_persons(path: Path, ddi: Ddi, chosen: Mapping[str, DdiVariable]) -> Iterator[pd.DataFrame]:
    """Yield fixed-width person records in pieces: `line`, and `chosen` as whole numbers or BLANK.

    In a hierarchical file, a person takes a household variable from the last household record.
    """
    before = records = 0
    household = dict.fromkeys(chosen, BLANK)
    for data in read_pieces(path):
        text = np.frombuffer(data.removeprefix(b"\xef\xbb\xbf"), np.uint8)
        ends = np.flatnonzero(text == ord("\n"))
        starts = np.append(0, ends[:-1] + 1)
        lengths = ends - starts - (text[ends - 1] == ord("\r"))
        numbers = range(before + 1, before + len(ends) + 1)
        lines = pd.DataFrame({"start": starts, "length": lengths}, numbers)[lengths > 0]
        before, records = before + len(ends), records + len(lines)
        persons = _of_type(path, text, lines, PERSON, ddi)
        columns = {"line": persons.index.to_numpy()}
        for key, variable in chosen.items():
            if not ddi.hierarchical or variable.is_on(PERSON):
                columns[key] = _integers(path, text, persons, variable)
            elif variable.is_on(HOUSEHOLD):
                homes = _of_type(path, text, lines, HOUSEHOLD, ddi)
                values = np.append(household[key], _integers(path, text, homes, variable))
                columns[key] = values[homes.index.searchsorted(persons.index)]
                household[key] = values[-1]
            else:
                raise EdupopError(f"{ddi.path}: {variable.name} is not a variable of persons.")
        yield pd.DataFrame(columns)
    if not records or ddi.records not in (None, records):
        raise EdupopError(
            f"{path} has {records:,} records, where {ddi.path.name} describes "
            f"{ddi.records or 'some'}. It may be cut short."
        )


def read_pieces(path: Path) -> Iterator[bytes]:
    """Yield a plain or gzipped file in runs of whole lines, each ending in a line feed."""
    with opened(path) as stream:
        while max(path.stat().st_size, stream.tell()) <= DATA_LIMIT:
            if not (data := stream.read(PIECE)):
                return
            yield (data + stream.readline(PIECE)).removesuffix(b"\n") + b"\n"
    raise EdupopError(f"{path} is over the limit of {DATA_LIMIT // 10**9} GB.")


def _of_type(path: Path, text: Labels, lines: pd.DataFrame, kind: str, ddi: Ddi) -> pd.DataFrame:
    """Return the `start` and `length` of the records of one type. Refuse a wrong length."""
    own = (x for x in ddi.variables.values() if x.is_on(kind) or not ddi.hierarchical)
    width = max((variable.end for variable in own), default=0)
    if ddi.hierarchical:
        marker = ddi.variables["RECTYPE"]
        types = text[lines["start"] + lines["length"].clip(upper=marker.start)]
        known = [ord(code[0]) for code in (PERSON, HOUSEHOLD, *marker.labels) if code]
        for row in np.flatnonzero(~np.isin(types, known)):
            cause = f"{chr(types[row])!r} is not a record type of {ddi.path.name}."
            raise EdupopError(f"{path}, line {lines.index[row]}: {cause}")
        lines = lines[types == ord(kind)]
    lengths = lines["length"]
    for line, length in lengths[lengths < width if ddi.hierarchical else lengths != width].items():
        raise EdupopError(
            f"{path}, line {line}: found {length} characters, where {ddi.path.name} describes "
            f"{width}. The file may be cut short, not of fixed width, or from another extract."
        )
    return lines


def _integers(path: Path, text: Labels, records: pd.DataFrame, variable: DdiVariable) -> Labels:
    """Return a variable's whole numbers, which spaces may precede, or BLANK for only spaces."""
    if variable.end - variable.start > WIDEST_NUMBER:
        raise EdupopError(f"{path}: {variable.name} has over {WIDEST_NUMBER} digits.")
    starts = records["start"].to_numpy()
    values = np.zeros(len(starts), np.int64)
    begun, faulty = np.zeros((2, len(starts)), bool)
    for position in range(variable.start, variable.end):
        characters = text[starts + position]
        is_digit = (characters >= ord("0")) & (characters <= ord("9"))
        faulty |= ~is_digit & (begun | (characters != ord(" ")))
        begun |= is_digit
        values = 10 * values + is_digit * (characters - ord("0"))
    for row in np.flatnonzero(faulty):
        found = bytes(text[starts[row] :][variable.start : variable.end]).decode("latin-1")
        raise EdupopError(
            f"{path}, line {records.index[row]}, variable {variable.name}: {found!r} is not a "
            "number of zero or more."
        )
    return np.where(begun, values, BLANK)
