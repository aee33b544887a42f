"""DHS recode files: the records of household members, women or men, added up by level."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from edupop.foundations.area_names import NO_COUNTRY, CountryNames
from edupop.foundations.config import AnyCase
from edupop.foundations.dimensions import AGES, EDUCATION, Flags, Floats
from edupop.foundations.errors import EdupopError, some
from edupop.stages.harmonise.account import ACCOUNT
from edupop.stages.harmonise.blocks import FIRST_AGE
from edupop.stages.harmonise.mapping import Categories, CodedMapping, Kind
from edupop.stages.harmonise.readers.context import (
    Codebook,
    Context,
    Levels,
    chosen_country,
    fold_code,
    in_order,
)
from edupop.stages.harmonise.readers.dhs_levels import (
    HIGHER,
    PRIMARY,
    SECONDARY,
    UNKNOWN,
    UNKNOWN_LEVELS,
    Ladder,
    Ladders,
    Schooling,
    SurveyLevels,
    allocate,
    checked_years,
)
from edupop.stages.harmonise.readers.long_table import IGNORED, NOT_STATED
from edupop.stages.harmonise.readers.microdata import Records, add_up, chosen_samples, read_records
from edupop.stages.harmonise.schooling import Reforms, SchoolSystem, covers_every_cohort

MODEL_CODE = "ZZ"
WEIGHT_SCALE = 1_000_000
HEAVIEST = 10**9  # the field has eight digits
FIRST_SURVEY, LAST_SURVEY = 1984, 2060
# Months to add to the century-month codes of surveys that keep a national calendar
CALENDARS = {"ET": 92, "NP": -681, "AF": 255}
# The labels that R's files hold in place of codes
LEVEL_CODES = {
    **dict.fromkeys(("no education", "no education, preschool"), 0),
    "no education, preschool/early childhood education": 0,
    "primary": 1,
    "secondary": 2,
    "higher": 3,
    **dict.fromkeys(("don't know", "dk"), 8),
    "missing": 9,
}
STANDARD = re.compile(r"(hv|m?v)(00[0578]|10[67])|hv10[234589]|m?v(012|020|133|149)|bidx")
TOP_AGE = 95
MOST_YEARS, FIRST_SPECIAL_CODE = 40, 90
MODEL_SYSTEM = SchoolSystem(6, 3, 3)  # the model datasets have six years, then six
_SPECIAL = {"inconsistent": 97, "don't know": 98, "dk": 98, "missing": 99}
_ATTAINMENTS = {"no education": 0, "incomplete primary": 1, "complete primary": 2}
_ATTAINMENTS |= {"incomplete secondary": 3, "complete secondary": 4, "higher": 5}


class DhsMapping(CodedMapping):
    """`categories` and `ignored` hold codes of the highest level attended (hv106, v106, mv106)."""

    layout: str = "dhs"
    kind: Kind = "survey"
    residents: Annotated[Literal["de_facto", "de_jure"], AnyCase] = "de_facto"
    school_systems: Reforms = ()
    post_secondary_years: Annotated[int, Field(ge=1, le=6)] = 2  # of the shortest programme
    # A country's own variables, and the codes in them that settle the level, as for Koranic schools
    country_codes: dict[str, dict[str, Categories]] = Field(default_factory=dict)

    @property
    def needs_school_systems(self) -> bool:
        """Return whether some cohort's school system must come from UNESCO's series."""
        if self.synthetic and self.country is None:
            return False  # of no country, so UNESCO has no system for it
        return not covers_every_cohort(self.school_systems)


@dataclass(frozen=True)
class Recode:
    """The records of a DHS file, and the prefix of its variables' names."""

    records: Records
    prefix: Literal["hv", "v", "mv"]  # household members, women, men

    @classmethod
    def of(cls, records: Records) -> "Recode":
        """Recognise a file of household members, women or men. Refuse any other."""
        if "hv005" in records and "hv105" in records:
            recode = cls(records, "hv")
        elif "v005" in records and "mv005" not in records and "bidx" not in records:
            recode = cls(records, "v")
        elif "mv005" in records and "v005" not in records:
            recode = cls(records, "mv")
        else:
            raise EdupopError(
                f"{records.path} is not a DHS file of household members (PR, with hv005 and "
                "hv105), women (IR, with v005) or men (MR, with mv005). Files of households, "
                "births, children or couples cannot be used."
            )
        if not len(records):
            raise EdupopError(f"{records.path} has no records.")
        return recode

    @property
    def country_code(self) -> str:
        """Return DHS's two-letter country code, or "" if the file lacks it."""
        if (name := f"{self.prefix}000") not in self.records:
            return ""
        positions, codes = self.records.codes(name)
        cause = f"is another survey than {codes[0][0]}. Give one file for each survey."
        self.records.refuse(name, positions > 0, cause)
        return codes[0][0][:2].upper()

    def country(self, countries: CountryNames, named: str | None) -> str:
        """Return the iso3 of the file's code. `named` stands in for a code that is not known."""
        place = self.records.place(0, f"{self.prefix}000")
        if iso3 := countries.dhs_codes.get(self.country_code):
            return countries.require(iso3, place)
        if named is None:
            raise EdupopError(f"{place}: {self.country_code!r} is no known country. Set 'country'.")
        return named

    @property
    def year(self) -> int | None:
        """Return the Gregorian year of the middle interview, or None if there is no likely one."""
        offset = CALENDARS.get(self.country_code, 0)
        for name in (f"{self.prefix}008", f"{self.prefix}007"):
            if name in self.records and np.isfinite(dates := self.records.numbers(name)).any():
                middle = int(np.median(dates[np.isfinite(dates)]))
                if name.endswith("008"):
                    year = 1900 + (middle + offset - 1) // 12
                else:
                    year = (middle + 1900 if middle < 100 else middle) + round(offset / 12)
                return year if FIRST_SURVEY <= year <= LAST_SURVEY else None
        return None

    def weights(self) -> Floats:
        """Return each record's sample weight, without its factor of a million."""
        weights = self.records.numbers(name := f"{self.prefix}005")
        usable = (weights >= 0) & (weights < HEAVIEST) & weights.any()
        self.records.refuse(name, ~usable, "is not a usable weight.")
        return weights / WEIGHT_SCALE

    @property
    def ever_married_only(self) -> bool:
        """Return whether the sample is of ever-married people only."""
        words = {"all woman sample": 0, "all man sample": 0, "ever married sample": 1}
        name = f"{self.prefix}020"
        return name in self.records and bool((self.records.numbers(name, words) == 1).any())


def read(paths: Sequence[Path], mapping: DhsMapping, context: Context) -> pd.DataFrame:
    """Read the weighted counts of adults by sex, age and level of each chosen survey."""
    own = {name.lower() for name in mapping.country_codes}
    surveys: dict[tuple[str, int], dict[str, Recode]] = {}
    for path in paths:
        recode = Recode.of(read_records(path, lambda x: x in own or STANDARD.fullmatch(x)))
        iso3, year = _country(recode, mapping, context), _year(recode, mapping, context)
        # The files of a survey that spans a new year can differ in their middle interview.
        key = next((x for x in surveys if x[0] == iso3 and abs(x[1] - year) <= 1), (iso3, year))
        if recode.prefix in surveys.get(key, {}):
            key = (iso3, year)
        if (first := surveys.setdefault(key, {}).setdefault(recode.prefix, recode)) is not recode:
            raise EdupopError(
                f"{path} and {first.records.path} are both of {iso3} {year}. Keep one."
            )
    for name in own:
        if not any(name in x.records for files in surveys.values() for x in files.values()):
            raise EdupopError(f"{context.mapping_file}, key 'country_codes': no file has {name!r}.")
    found = []
    for key in chosen_samples(surveys, paths, mapping, context):
        # The women and men are household members too, and must not count twice.
        for recode in [surveys[key]["hv"]] if "hv" in surveys[key] else surveys[key].values():
            cells = _allocated(recode, key, mapping, context)
            top_age = TOP_AGE if recode.prefix == "hv" else AGES[-1]
            found.append(add_up(cells, recode.records.path, key, context, "weight", top_age))
    return pd.concat(found, ignore_index=True)


def _country(recode: Recode, mapping: DhsMapping, context: Context) -> str:
    named = chosen_country(mapping, context)
    if mapping.synthetic:
        return named or NO_COUNTRY
    if recode.country_code == MODEL_CODE:
        raise EdupopError(
            f"{recode.records.place(0, f'{recode.prefix}000')}: {MODEL_CODE!r} marks a model "
            f"dataset, of no real country. To try it, set 'synthetic: true' in "
            f"{context.mapping_file}."
        )
    return recode.country(context.countries, named)


def _year(recode: Recode, mapping: DhsMapping, context: Context) -> int:
    year = recode.year
    if mapping.year and (year is None or abs(year - mapping.year) <= 1):
        return mapping.year
    if year is None:
        raise EdupopError(
            f"{recode.records.path}: {recode.prefix}008 gives no year of a survey. "
            f"Set 'year' in {context.mapping_file}."
        )
    return year


def _counts(records: Records, name: str, words: dict[str, int], most: int) -> Floats:
    """Return a variable's codes up to `most`, with UNKNOWN for blanks and special codes."""
    values = records.numbers(name, _SPECIAL | words)
    known = np.isin(values, range(most + 1))
    special = np.isin(values, range(FIRST_SPECIAL_CODE, 100) if most > 9 else (8, 9, 98, 99))
    records.refuse(name, ~(known | special | np.isnan(values)), "is not a code of this variable.")
    return np.where(known, values, UNKNOWN)


def _adults(recode: Recode, mapping: DhsMapping) -> pd.DataFrame:
    """Return the sex, age and weight of each adult who is counted, indexed by record."""
    records = recode.records
    if recode.ever_married_only:
        raise EdupopError(
            f"{records.place(0, f'{recode.prefix}020')}: the sample is of the ever-married, whose "
            "education is not that of all. Use the survey's file of household members (PR)."
        )
    if recode.prefix == "hv":
        names = ["hv104", "hv105", "hv103" if mapping.residents == "de_facto" else "hv102"]
        sex = _counts(records, names[0], {"male": 1, "female": 2}, 2)
        records.refuse(names[0], sex == 0, "is not 1 (male) or 2 (female).")
        age = _counts(records, names[1], {}, 97)
        counted: Flags = (_counts(records, names[2], {"no": 0, "yes": 1}, 1) == 1) & (sex > 0)
    else:
        names = [f"{recode.prefix}012"]
        sex = np.full(len(records), 2 if recode.prefix == "v" else 1)
        age, counted = _counts(records, names[0], {}, 97), sex > 0
    people = pd.DataFrame({"sex": sex, "age": age, "weight": recode.weights()})
    adults = people[counted & (age >= FIRST_AGE)]
    if adults.empty:
        raise EdupopError(f"{records.path}: by {', '.join(names)}, no adult is left to count.")
    return adults


def _answers(recode: Recode) -> tuple[dict[str, Floats], dict[str, str]]:
    """Return the values and the names of the variables that refine the level attended."""
    records, prefix = recode.records, recode.prefix
    years, attainment = ("hv108", "hv109") if prefix == "hv" else (f"{prefix}133", f"{prefix}149")
    names = {"grade": f"{prefix}107", "years": years, "attainment": attainment}
    words = {f"no years completed at level {prefix}106": 0, **_ATTAINMENTS}
    answers = {key: np.full(len(records), float(UNKNOWN)) for key in names}
    for key, name in names.items():
        if name in records or key == "years":
            answers[key] = _counts(records, name, words, 5 if key == "attainment" else MOST_YEARS)
    return answers, names


def _settled(recode: Recode, mapping: DhsMapping) -> tuple[Floats, list[tuple[str, Levels]]]:
    """Return each record's first rule in `country_codes` (an index or UNKNOWN), and the rules."""
    chosen, rules = np.full(len(recode.records), float(UNKNOWN)), list[tuple[str, Levels]]()
    for name, by_code in mapping.country_codes.items():
        if name.lower() not in recode.records:
            continue
        known = {fold_code(code): in_order(levels) for code, levels in by_code.items()}
        positions, codes = recode.records.codes(name.lower())
        for position, (code, label) in enumerate(codes):
            if levels := known.get(fold_code(code)) or known.get(fold_code(label)):
                chosen[(positions == position) & (chosen == UNKNOWN)] = len(rules)
                rules.append((f"{name.lower()}={code} {label}".strip(), levels))
    return chosen, rules


def _allocated(
    recode: Recode, key: tuple[str, int], mapping: DhsMapping, context: Context
) -> pd.DataFrame:
    """Return the adults by sex, age and answers, with the `label` and `categories` of those."""
    records, name = recode.records, f"{recode.prefix}106"
    codebook = Codebook.of(mapping, context)
    positions, codes = records.codes(name)
    (answers, names), (settled, rules) = _answers(recode), _settled(recode, mapping)
    columns = {"code": positions, "rule": settled, **answers, "record": np.arange(len(records))}
    people = _adults(recode, mapping).join(pd.DataFrame(columns).astype(int))
    cells = people.groupby(["sex", "age", "code", "rule", *answers], as_index=False).agg(
        weight=("weight", "sum"), records=("record", "size"), record=("record", "min")
    )

    ladders = Ladders.load(mapping.school_systems, context)

    @cache
    def ladder_at(age: int) -> Ladder:
        if key[0] == NO_COUNTRY and not mapping.school_systems:
            return Ladder(MODEL_SYSTEM, SurveyLevels())
        return ladders.of(*key, age)

    cells, found = cells.sort_values("record"), []
    schooled, with_years, contradicted = set(), False, 0
    for cell in cells.itertuples():
        (code, word), age = codes[cell.code], int(cell.age)
        label = f"{name}={code or 'blank'} {word}".strip()
        level = LEVEL_CODES.get(fold_code(code), int(code) if code.isdecimal() else None)
        if cell.rule != UNKNOWN:
            label, levels = rules[cell.rule]
        elif not code:
            levels = EDUCATION
        elif code in codebook or word in codebook or level not in (*range(4), *UNKNOWN_LEVELS):
            mapped = word if word and word in codebook else code
            levels = codebook.levels(mapped, records.place(cell.record, name))
        else:
            person = Schooling(int(level or 0), cell.grade, cell.years, cell.attainment)
            ladder = ladder_at(age)
            levels = allocate(person, ladder, mapping.post_secondary_years)
            if level in (PRIMARY, SECONDARY, HIGHER):
                schooled.add(cell.record)
                years = checked_years(person, ladder)
                with_years |= years > 0
                contradicted += cell.records * (cell.years not in (years, UNKNOWN))
                label += _detail(person, years, names, ladder.system)
        found.append((label, "+".join(levels)))
    cells[["label", "categories"]] = found
    if cells["categories"].isin([NOT_STATED, IGNORED, "no_education"]).all():
        raise EdupopError(
            f"{records.place(cells['record'].min(), name)}: no adult has any schooling; all have "
            f"{some(sorted(set(cells['label'])), 4)}. The variable looks empty, which is not the "
            "same as no schooling."
        )
    if schooled and not with_years:
        raise EdupopError(
            f"{records.place(min(schooled), names['years'])}: the years of schooling are blank, "
            "unknown or 0 for every adult who went to school, so completed levels cannot be told."
        )
    if contradicted:
        ACCOUNT.warning(
            f"{records.path}: {names['years']} contradicts level and grade for {contradicted:,} of "
            f"{len(people):,} adults, who are placed by level and grade."
        )
    return cells.assign(sex=np.where(cells["sex"] == 2, "female", "male"))


def _detail(person: Schooling, years: int, names: dict[str, str], system: SchoolSystem) -> str:
    """Describe the answer that settled the level, for the lineage."""
    by_grade = person.level == HIGHER or years != person.years
    keys = ("grade", "years") if by_grade else ("years", "grade", "attainment")
    known = [f"{names[x]}={getattr(person, x)}" for x in keys if getattr(person, x) != UNKNOWN]
    return f", {known[0] if known else 'grade unknown'} (system {system})"
