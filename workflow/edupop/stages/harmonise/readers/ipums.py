"""IPUMS extracts: person records, added up by sample, sex, age and code of education.

An extract is fixed-width data with its DDI codebook, or else a CSV, Stata or SPSS file.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from edupop.foundations.area_names import NO_COUNTRY
from edupop.foundations.config import AnyCase, Schema
from edupop.foundations.dimensions import AGES, EDUCATION
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.delimited import TITLE_ROW_LIMIT, find_header
from edupop.foundations.files.frames import PLACE, numbers, parse_rows, read_packed_text
from edupop.foundations.files.grid import SIZE_LIMIT
from edupop.foundations.files.text import decode
from edupop.stages.harmonise.account import ACCOUNT, describe
from edupop.stages.harmonise.blocks import FIRST_AGE
from edupop.stages.harmonise.mapping import CodedMapping
from edupop.stages.harmonise.readers.context import (
    YEARS,
    Codebook,
    Context,
    chosen_country,
    fold_code,
)
from edupop.stages.harmonise.readers.long_table import IGNORED, NOT_STATED, with_merged_levels
from edupop.stages.harmonise.readers.microdata import (
    BLANK,
    SUFFIXES,
    Ddi,
    DdiVariable,
    add_up,
    chosen_samples,
    mislabelled,
    read_ddi,
    read_persons,
    read_pieces,
    read_records,
)

DETAILED_ATTAINMENT = ("EDATTAIND", "EDATTAND")
NAMES = {
    "education": DETAILED_ATTAINMENT,
    "age": ("AGE",),
    "weight": ("PERWT",),
    "sex": ("SEX",),
    "country": ("COUNTRY", "CNTRY"),
    "year": ("YEAR",),
    "sample": ("SAMPLE",),  # country, year and a number: 894201001
}
SEXES = {1: "male", 2: "female"}
UNKNOWN_SEX, UNKNOWN_AGE, OLDEST = 9, 999, 135
# A sample's highest age is its top code, unless it is so low that the extract was cut by age.
LOWEST_TOP_CODE = 75
# An age is left out if this part of it was not asked, since those who were are then a selection.
MUCH_NOT_ASKED = 0.2
LAST_GROUP_CODE, UNKNOWN_GROUP = 25, 98  # of AGE2, the variable of age groups
CELL_LIMIT = 2_000_000  # combinations of sample, sex, age and code
# From this many records, a level that nobody has is one that the census does not tell apart.
RECORDS_FOR_EVERY_LEVEL = 100
TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".zip", *SUFFIXES)  # files that name their variables
CODE_WIDTH = 3  # digits, as in EDATTAIND


class IpumsVariables(Schema):
    """Names that take the place of those of IPUMS-International."""

    education: str | None = None
    age: str | None = None
    sex: str | None = None
    weight: str | None = None
    country: str | None = None
    year: str | None = None


class IpumsMapping(CodedMapping):
    """The keys of the layout `ipums`."""

    layout: str = "ipums"
    variables: IpumsVariables = IpumsVariables()
    # For an extract with no sex variable
    sex: Annotated[Literal["female", "male", "both"], AnyCase] | None = None
    top_age: Annotated[int, Field(ge=15, le=120)] | None = None  # the age that means "or older"

    DEFAULTS: ClassVar = {
        "000": EDUCATION,  # not in universe: adults who were not asked
        "100": ("no_education", "incomplete_primary"),
        "110": ("no_education",),
        "120": ("incomplete_primary",),
        "130": ("incomplete_primary", "primary"),  # four years complete primary in some systems
        **dict.fromkeys(("211", "212"), ("primary",)),
        **dict.fromkeys(("221", "222"), ("lower_secondary",)),
        **dict.fromkeys(("311", "312", "321"), ("upper_secondary",)),
        "320": ("upper_secondary", "post_secondary"),
        **dict.fromkeys(("322", "400"), ("post_secondary",)),
        "999": EDUCATION,
    }

    @property
    def default_categories(self) -> Mapping[str, tuple[str, ...]]:
        """Return the levels of EDATTAIND's codes, or none if another variable is read."""
        name = self.variables.education
        return self.DEFAULTS if name is None or name.upper() in DETAILED_ATTAINMENT else {}


@dataclass(frozen=True)
class _Sample:
    path: Path
    variables: Mapping[str, DdiVariable]
    cells: pd.DataFrame  # a row for each sex, age and code, with its first line, weight and records

    def place(self, line: int, key: str) -> str:
        return f"{self.path}, line {line}, variable {self.variables[key].name}"

    def refuse(self, faulty: Any, key: str, cause: str) -> None:
        for line, value in self.cells.loc[faulty, ["line", key]].head(1).itertuples(index=False):
            raise EdupopError(f"{self.place(line, key)}: {value:g} {cause}")


def read(paths: Sequence[Path], mapping: IpumsMapping, context: Context) -> pd.DataFrame:
    """Read the weighted counts of adults by sex, age and code of each chosen sample."""
    samples: dict[tuple[str, int], list[_Sample]] = {}
    for codebook, data in dict.fromkeys(_partners(path, paths) for path in paths):
        extract = _read_extract(codebook, data, mapping, context)
        names = [key for key in ("country", "year", "sample") if key in extract.variables]
        for _, cells in extract.cells.groupby(names or (lambda _: 0)):
            sample = _Sample(data, extract.variables, cells)
            if key := _country_and_year(sample, mapping, context):
                samples.setdefault(key, []).append(sample)
    found = []
    for key in chosen_samples(samples, paths, mapping, context):
        if len(samples[key]) > 1:
            starts = some(f"{x.path}, line {x.cells.line.min()}" for x in samples[key])
            raise EdupopError(
                f"{starts}: each starts a sample of {key[0]} {key[1]}, so its people would count "
                "twice. Keep one sample."
            )
        found.append(_observations(samples[key][0], key, mapping, context))
    return pd.concat(found, ignore_index=True)


def names_its_variables(file: Path) -> bool:
    """Return whether a data file is of a kind that needs no codebook."""
    return file.name.lower().removesuffix(".gz").endswith(TABLES)


def _partners(path: Path, given: Sequence[Path]) -> tuple[Path | None, Path]:
    """Return the codebook, if one is needed, and the data file, of which `path` is one."""

    def stem(file: Path) -> str:
        return file.name.lower().removesuffix(".gz").rpartition(".")[0]

    if not path.is_file():
        raise EdupopError(f"{path} cannot be read: there is no such file.")
    is_codebook = path.suffix.lower() == ".xml"
    others = [file for file in given if (file.suffix.lower() == ".xml") != is_codebook]
    suffixes = (".dat.gz", ".dat", ".csv.gz", ".csv") if is_codebook else (".xml",)
    names = [stem(path) + suffix for suffix in suffixes]
    beside = [file for name in names for file in path.parent.iterdir() if file.name.lower() == name]
    named = [file for file in others if stem(file) == stem(path)]
    if found := named or (others if len(given) == 2 else []) or beside:
        codebook, data = (path, found[0]) if is_codebook else (found[0], path)
        # Fixed-width data is sometimes saved as .txt.
        is_fixed = not names_its_variables(data) or data.suffix.lower() == ".txt"
        return codebook if is_fixed else None, data
    if names_its_variables(path):
        return None, path
    raise EdupopError(
        f"{path} needs {' or '.join(names[:2])} beside it. A fixed-width extract is a DDI codebook "
        "and a data file."
    )


def _read_extract(
    codebook: Path | None, data: Path, mapping: IpumsMapping, context: Context
) -> _Sample:
    """Return the records of all an extract's samples, added up by their variables."""
    own = {key: (name.upper(),) for key, name in mapping.variables if name}
    if codebook:
        variables = _variables(ddi := read_ddi(codebook), own, mapping, context)
        return _count(data, read_persons(data, ddi, variables), variables)
    names, pieces = _read_named(data, (NAMES | own)["age"][0], {*chain(*(NAMES | own).values())})
    described = {name: DdiVariable(name, 0, CODE_WIDTH, 0, (), {}) for name in names}
    variables = _variables(Ddi(data, described, False, None), own, mapping, context)
    return _count(data, (_as_persons(data, piece, variables) for piece in pieces), variables)


def _read_named(
    path: Path, age: str, chosen: Collection[str]
) -> tuple[list[str], Iterable[pd.DataFrame]]:
    """Return the names of a file's variables, and in pieces the `chosen` ones and `line`."""
    if path.suffix.lower() in SUFFIXES:
        records = read_records(path, lambda name: name.upper() in chosen)
        columns = {x.upper(): records.numbers(x, {"less than 1 year": 0}) for x in records.frame}
        return list(columns), [pd.DataFrame(columns | {"line": np.arange(1, len(records) + 1)})]
    first = next(pieces := _text_pieces(path, age))
    names = [name.upper() for name in first.columns.drop(PLACE)]
    held = [name for name in chosen if name in names]
    return names, (
        pd.DataFrame({x: numbers(rows, x.lower()) for x in held} | {"line": rows["line"]})
        for rows in chain([first], pieces)
    )


def _text_pieces(path: Path, age: str) -> Iterator[pd.DataFrame]:
    """Yield a table whole if it is small, and else in pieces that are parsed under its header."""
    texts: Iterable[str] = (decode(data, str(path)) for data in read_pieces(path))
    if path.suffix.lower() != ".gz" and path.stat().st_size <= SIZE_LIMIT:
        texts = [read_packed_text(path, re.escape(age))]
    header, lines = "", 0
    for text in (text for text in texts if text):
        if text.strip() or not header:
            yield parse_rows(path, header + text, [age.lower()], ".*", lines - bool(header))
        top = text.split("\n", TITLE_ROW_LIMIT + 1)
        header = header or top[find_header(path, top, [age])[0]] + "\n"
        lines += text.count("\n")
    if not header:
        raise EdupopError(f"{path} is empty.")


def _as_persons(
    path: Path, piece: pd.DataFrame, variables: Mapping[str, DdiVariable]
) -> pd.DataFrame:
    """Return a piece of `_read_named` as `read_persons` gives one: by key, and BLANK for NaN."""
    persons = piece[["line"]].assign(**{key: piece[x.name] for key, x in variables.items()})
    sample, codes = _Sample(path, variables, persons), [x for x in variables if x != "weight"]
    sample.refuse(persons["weight"] < 0, "weight", "is not a number of zero or more.")
    for key in codes:
        faulty = (persons[key] < 0) | (persons[key] > 1e15) | (persons[key] % 1 > 0)
        sample.refuse(faulty, key, "is not a whole number of zero or more.")
    return persons.fillna(BLANK).astype(dict.fromkeys(codes, "int64"))


def _variables(
    ddi: Ddi, own: Mapping[str, tuple[str, ...]], mapping: IpumsMapping, context: Context
) -> dict[str, DdiVariable]:
    """Return the variable for each key of NAMES that the extract has. `own` are the mapping's."""
    names = {**NAMES, **own}
    found = {
        key: ddi.variables[name] for key in names for name in names[key] if name in ddi.variables
    }
    supplied = {
        "sex": mapping.sex,
        "country": mapping.country or mapping.synthetic or "sample" in found,
        "year": mapping.year or "sample" in found,
        "sample": True,
    }
    for key in names:
        if key not in found and (key in own or not supplied.get(key)):
            raise EdupopError(
                f"{ddi.path} has no variable {' or '.join(names[key])}. Add it to the extract, or "
                f"set 'variables.{key}'{f' or {key!r}' if key in supplied else ''} in "
                f"{context.mapping_file}. Found: {some(ddi.variables, 20)}."
            )
    return found


def _count(
    path: Path, pieces: Iterable[pd.DataFrame], variables: Mapping[str, DdiVariable]
) -> _Sample:
    totals = {"line": "min", "weight": "sum", "records": "sum"}
    keys = [key for key in variables if key != "weight"]
    cells, weight = None, variables["weight"]
    for persons in pieces:
        for line in persons.line[persons.weight == BLANK][:1]:
            raise EdupopError(f"{path}, line {line}, variable {weight.name}: the weight is blank.")
        persons = persons.assign(weight=persons.weight / 10**weight.decimals, records=1)
        cells = pd.concat([cells, persons]).groupby(keys, as_index=False, sort=False).agg(totals)
        if len(cells) > CELL_LIMIT:
            raise EdupopError(
                f"{path} has over the limit of {CELL_LIMIT:,} combinations of sample, sex, age and "
                "education. Check the variables, or make extracts of fewer samples."
            )
    if cells is None or cells.empty:
        raise EdupopError(f"{path} has no person records.")
    return _Sample(path, variables, cells.sort_values("line"))


def _country_and_year(
    sample: _Sample, mapping: IpumsMapping, context: Context
) -> tuple[str, int] | None:
    first = {key: int(values.iloc[0]) for key, values in sample.cells.items()}

    def place(key: str) -> str:
        return sample.place(first["line"], key if key in first else "sample")

    # Only IPUMS-International's sample numbers are long enough to hold a country and a year.
    code, rest = divmod(first.get("sample", 0), 10**6)
    year = first.get("year", rest // 100 if code else mapping.year or 0)
    if code := first.get("country", code):
        iso3 = context.countries.find(str(code), place("country"))
    elif mapping.country or mapping.synthetic:
        iso3 = chosen_country(mapping, context) or NO_COUNTRY
    else:
        raise EdupopError(f"{place('country')} names no country. Set 'country' in the mapping.")
    if year not in YEARS:
        raise EdupopError(f"{place('year')}: {year} is not a year.")
    return (iso3, year) if iso3 else None


def _observations(
    sample: _Sample, key: tuple[str, int], mapping: IpumsMapping, context: Context
) -> pd.DataFrame:
    """Return a sample's adults by sex, age group and code."""
    codebook = Codebook.of(mapping, context)
    adults = _labelled(_adults(sample, mapping), sample, codebook)
    line, records = adults.line.min(), adults.records.sum()
    if adults.categories.isin([IGNORED, NOT_STATED]).all():
        raise EdupopError(
            f"{sample.place(line, 'education')}: all {records:,} adults of the sample have "
            f"{adults.label.iloc[-1]!r} or another code that states no level. An empty variable is "
            "not the same as no schooling."
        )
    if not adults.weight.any():
        raise EdupopError(f"{sample.place(line, 'weight')}: all {records:,} adults weigh 0.")
    if records >= RECORDS_FOR_EVERY_LEVEL:
        # A code is the highest level completed, so the people of an absent level are one below.
        figures = adults.assign(iso3=key[0], year=key[1], table=0, value=adults.weight)
        adults["categories"] = with_merged_levels(figures, downwards=True)
    oldest = int(adults.age.max())
    top_age = min(mapping.top_age or (oldest if oldest >= LOWEST_TOP_CODE else OLDEST), AGES[-1])
    # A mapping that gives code 000 levels of its own has said what to do with those not asked.
    left_out = _not_asked(adults, top_age) if codebook.known.get("0") == EDUCATION else set()
    found = add_up(
        adults.dropna(subset="sex"), sample.path, key, context, "persons", top_age, left_out
    )
    if left_out:
        ages = describe((sex, age, age + 1 if age < top_age else None) for sex, age in left_out)
        cause = (
            f"{sample.place(line, 'education')}: code 000, not in universe, has "
            f"{MUCH_NOT_ASKED:.0%} or more of the people of these ages, which are left out: {ages}."
        )
        if found.empty:
            raise EdupopError(
                f"{cause} No other is left. List 000 under 'categories' or 'ignored'."
            )
        ACCOUNT.warning(cause)
    return found


def _adults(sample: _Sample, mapping: IpumsMapping) -> pd.DataFrame:
    """Return the cells of known ages from 15, with their sex as a word, or missing if unknown."""
    cells, age = sample.cells, sample.variables["age"]
    is_adult = (cells.age >= FIRST_AGE) & (cells.age != UNKNOWN_AGE)
    if (adults := cells[is_adult]).empty:
        raise EdupopError(f"{sample.place(cells.line.min(), 'age')}: nobody is 15 or over.")
    highest = adults.age[adults.age != UNKNOWN_GROUP].max()
    if (age.name not in NAMES["age"] and highest <= LAST_GROUP_CODE) or any(
        mislabelled(age.labels)
    ):
        raise EdupopError(
            f"{sample.place(adults.line.min(), 'age')}: the codes, which end at {highest}, may be "
            "the numbers of age groups. Use AGE, which is in years."
        )
    sample.refuse(is_adult & (cells.age > OLDEST), "age", "is not an age.")
    if "sex" not in cells:
        return adults.assign(sex=mapping.sex)
    sample.refuse(
        is_adult & ~cells.sex.isin([*SEXES, UNKNOWN_SEX, BLANK]), "sex", "is not 1, 2 or 9."
    )
    return adults.assign(sex=adults.sex.map(SEXES))


def _labelled(adults: pd.DataFrame, sample: _Sample, codebook: Codebook) -> pd.DataFrame:
    """Add the `code`, `label` and `categories` of each cell's education."""
    variable, found = sample.variables["education"], []
    labels = {fold_code(code): label for code, label in variable.labels.items()}
    for number, line in adults.drop_duplicates("education")[["education", "line"]].to_numpy():
        code, levels = "blank", tuple(EDUCATION)
        if number != BLANK:
            code = str(number).zfill(variable.end - variable.start)
            levels = codebook.levels(code, sample.place(line, "education"))
        label = f"{variable.name}={code} {labels.get(fold_code(code), '')}".strip()
        found.append((number, code, label, "+".join(levels)))
    return adults.merge(pd.DataFrame(found, columns=["education", "code", "label", "categories"]))


def _not_asked(adults: pd.DataFrame, top_age: int) -> set[tuple[str, int]]:
    """Return the sexes and single ages of which much has code 000, "not in universe"."""
    people = adults.assign(age=adults.age.clip(upper=top_age))
    people["outside"] = people.weight * (people.education == 0)
    sums = people.groupby(["sex", "age"])[["outside", "weight"]].sum()
    return set(sums.index[sums.outside / sums.weight >= MUCH_NOT_ASKED])
