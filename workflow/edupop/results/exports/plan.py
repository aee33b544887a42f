"""What the target `exports` will write: its settings, variables, filters and files.

The filters are checked before any job starts. docs/exports.md explains each key.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, get_args

import pandas as pd
from pydantic import BeforeValidator, Field

from edupop.foundations.area_names import AreaNames, regions
from edupop.foundations.config import AnyCase, Names, OneOrMany, Schema
from edupop.foundations.dimensions import (
    ADULTS,
    AGES,
    EDUCATION,
    END_YEAR,
    POPULATION_EDUCATION,
    SEXES,
    STEP,
)
from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.files.grid import matches
from edupop.foundations.folders import config_files
from edupop.pipeline.catalog import Catalog
from edupop.results.filters import PAST_YEARS, area_keys
from edupop.results.published import Results
from edupop.stages.indicators.definitions import ATTAINMENT_AGES, BOTH, INDICATORS, WITH_BOTH
from edupop.stages.reconstruction.tables import FIRST_YEAR

Format = Literal["excel", "wcde", "iamc", "iamc_common", "datapackage"]
_Formats = Annotated[tuple[Annotated[Format, AnyCase], ...], OneOrMany, Field(min_length=1)]
_Texts = Annotated[tuple[Annotated[str, Field(coerce_numbers_to_str=True)], ...], OneOrMany]
# Besides indicators, a variable can be made from the population by sex, age and education.
BY_AGE, YEARS_BY_AGE = "population_by_age", "mean_years_schooling_by_age"
MILLION = 1e6
_A_YEAR = ("million/yr", STEP * MILLION)
# An indicator's IAMC variable and unit, and what its values are divided by.
VARIABLES = {
    "births": ("Births", *_A_YEAR),
    "deaths": ("Deaths", *_A_YEAR),
    "net_migration": ("Net Migration", *_A_YEAR),
    "tfr": ("Total Fertility Rate", "children per woman", 1),
    "e0": ("Life Expectancy at Birth", "years", 1),
    "median_age": ("Median Age", "years", 1),
    "mean_years_schooling_15plus": ("Mean Years of Schooling 15+", "years", 1),
    "mean_years_schooling_25plus": ("Mean Years of Schooling 25+", "years", 1),
}
_MEAN_YEARS = {f"mean_years_schooling_{x}plus": {"age": f"{x}+"} for x in ATTAINMENT_AGES}
PACKAGE = "exports/datapackage"
DESCRIPTOR = f"{PACKAGE}/datapackage.json"
YEARS = "exports/years.csv"
UNMARKED = {"wcde", "iamc", "iamc_common", "single_years"}  # whose years' status is in YEARS
IAMC_FORMATS = {"iamc": False, "iamc_common": True}  # True where it has the common definitions


def span(years: int | str) -> tuple[int, int]:
    """Return the first and the last year of a year, or of a range such as 2020-2050."""
    found = re.fullmatch(r"\s*(\d{4})(?:\s*[-\u2013]\s*(\d{4}))?\s*", str(years))
    if not found or found[1] > (found[2] or found[1]):
        raise ValueError("Give a year, or a range such as 2020-2050")
    return int(found[1]), int(found[2] or found[1])


def _checked(years: Any) -> Any:
    span(years)
    return years


class ExportSettings(Schema):
    """The setting `exports`."""

    formats: _Formats = get_args(Format)
    annual: bool = False
    single_years: bool = False  # of age and time, in a file for each scenario
    # An empty filter keeps all.
    areas: _Texts = ()
    scenarios: Names = ()
    variables: _Texts = ()
    years: Annotated[tuple[Annotated[int | str, BeforeValidator(_checked)], ...], OneOrMany] = ()

    @property
    def time_steps(self) -> tuple[bool, ...]:
        """Whether each set of files is annual. Annual files come beside the five-yearly ones."""
        return (False, True) if self.annual else (False,)


class Variable(NamedTuple):
    """An IAMC variable. An age or a level of None stands for all."""

    name: str
    unit: str
    source: str  # an indicator, BY_AGE or YEARS_BY_AGE
    sex: str = BOTH
    age: int | None = None
    level: str | None = None


def age_label(age: int, dash: str) -> str:
    """Return a five-year group's label, such as 20-24 or 100+."""
    return f"{age}+" if age == AGES[-1] else f"{age}{dash}{age + STEP - 1}"


def title(label: str) -> str:
    """Return a sex or a level as other tools spell it, such as Post Secondary."""
    return label.replace("_", " ").title()


def iamc_variables(common: bool) -> Iterator[Variable]:
    """Yield the variables of the IAMC's common definitions, or else edupop's own, wider list."""
    levels = {x: title(x) for x in EDUCATION}
    if common:
        levels = {x: f"{y.removesuffix(' Education')} Education" for x, y in levels.items()}
    yield Variable("Population", "million", "population")
    for sex in SEXES:
        yield Variable(f"Population|{title(sex)}", "million", "population", sex)
        for age in AGES:
            group = f"{title(sex)}|Age {age_label(age, '-')}"
            yield Variable(f"Population|{group}", "million", BY_AGE, sex, age)
            if age in AGES[ADULTS]:
                for level, label in levels.items():
                    name = f"Population|{group}|{label}"
                    yield Variable(name, "million", BY_AGE, sex, age, level)
                if common:
                    name = f"Mean Years of Education|{group}"
                    yield Variable(name, "years", YEARS_BY_AGE, sex, age)
    if not common:
        yield from _beyond_the_definitions()


def _beyond_the_definitions() -> Iterator[Variable]:
    def by_sex(name: str, unit: str, source: str, level: str | None = None) -> Iterator[Variable]:
        for sex in SEXES if INDICATORS[source].by_sex else ():
            yield Variable(f"{name}|{title(sex)}", unit, source, sex, level=level)
        yield Variable(name, unit, source, level=level)

    for source, (name, unit, _) in VARIABLES.items():
        yield from by_sex(name, unit, source)
    # Under `Population` these would count people twice in a sum of that variable's parts.
    for level, total in zip(POPULATION_EDUCATION, ("0_14", *EDUCATION), strict=True):
        name = f"Population by Education|{title(level)}"
        yield from by_sex(name, "million", f"population_{total}", level)


def _by_level(name: str) -> dict[str, dict[str, str]]:
    return {f"{name}_{level}": {"education": title(level)} for level in EDUCATION}


# Each of wcde's codes: its sources with the labels that tell them apart, and its sexes.
WCDE: dict[str, tuple[Mapping[str, Mapping[str, str]], tuple[str, ...]]] = {
    "epop": ({BY_AGE: {}}, SEXES),
    "bmys": (_MEAN_YEARS, WITH_BOTH),
    "tfr": ({"tfr": {}}, (BOTH,)),
    "etfr": (_by_level("tfr"), (BOTH,)),
    "macb": ({"mean_age_childbearing": {}}, (BOTH,)),
    "emacb": (_by_level("mean_age_childbearing"), (BOTH,)),
    "e0": ({"e0": {}}, SEXES),
    "cbr": ({"crude_birth_rate": {}}, (BOTH,)),
    "cdr": ({"crude_death_rate": {}}, (BOTH,)),
    "mage": ({"median_age": {}}, (BOTH,)),
    "ryl15": ({"period_old_age_threshold": {}}, SEXES),
}


@dataclass(frozen=True)
class Selection:
    """The chosen areas, variables, years and scenarios. An empty filter keeps all."""

    areas: Sequence[str] = ()  # codes of countries, and names of regions and groups
    countries: Mapping[str, str] = field(default_factory=dict)  # of those, with the IAMC's names
    variables: Sequence[str] = ()  # names, in which * stands for any text
    years: Sequence[int | str] = ()  # or ranges, such as 2020-2050
    scenarios: Sequence[str] = ()

    def keeps(self, *names: str) -> bool:
        """Return whether a variable is chosen by any of these names."""
        return not self.variables or any(matches(name, self.variables) for name in names)

    def iamc(self, common: bool) -> list[Variable]:
        """Return the chosen IAMC variables."""
        return [x for x in iamc_variables(common) if self.keeps(x.name, x.source)]

    @property
    def wcde(self) -> list[str]:
        """The chosen codes of wcde, whose files are of countries alone."""
        codes = [code for code, (sources, _) in WCDE.items() if self.keeps(code, *sources)]
        return codes if self._has_countries else []

    @property
    def tables(self) -> list[str]:
        """Those of a scenario's tables that have any chosen rows."""
        population = self._has_countries and self.keeps(BY_AGE)
        return ["population"] * population + ["indicators"] * self.keeps(*INDICATORS)

    def among(self, years: Sequence[int]) -> list[int]:
        """Return the chosen years among these."""
        spans = [span(x) for x in self.years]
        return [x for x in years if not spans or any(low <= x <= high for low, high in spans)]

    def require_years(self, first: int, annual: bool) -> None:
        """Refuse a year or a range that holds none of an edition's years, from `first` on."""
        for each in self.years:
            low, high = span(each)
            if high < first or low > END_YEAR:
                advice = f" {PAST_YEARS}" if high < first else ""
                raise _refused("years", each, f"The years run from {first} to {END_YEAR}.{advice}")
            if not annual and high // STEP * STEP < low:
                raise _refused("years", each, "Single years need the setting 'exports.annual'.")
        if not self.among(range(first, END_YEAR + 1, STEP)):
            raise _refused("years", some(self.years), "The five-yearly files need a year too.")

    def rows(self, table: pd.DataFrame) -> pd.DataFrame:
        """Return a table's rows of the chosen areas, in all years."""
        column = "iso3" if "iso3" in table else "area"
        return table[table[column].isin(self.areas)] if self.areas else table

    def indicators(self, table: pd.DataFrame) -> pd.DataFrame:
        """Return the rows of the chosen areas and indicators, in all years."""
        return self.rows(table[table["indicator"].isin(list(filter(self.keeps, INDICATORS)))])

    def tables_of(self, results: Results, scenario: str) -> Iterator[tuple[str, pd.DataFrame]]:
        """Yield each of `tables` with its chosen areas and indicators, in all years."""
        if "population" in self.tables:
            yield "population", self.rows(results.population(scenario))
        if "indicators" in self.tables:
            yield "indicators", self.indicators(results.indicators(scenario))

    @property
    def _has_countries(self) -> bool:
        return bool(self.countries or not self.areas)


EVERYTHING = Selection()


def choose(
    settings: ExportSettings, workdir: Path, areas: AreaNames, measured: Collection[str]
) -> Selection:
    """Check the filters of areas and variables. `measured` are the groups that have indicators."""
    areas.members(settings.areas, "'exports.areas'")  # for its message
    keys = area_keys(areas, settings.areas)
    for key in keys:
        if key in areas.groups and key not in measured:
            raise _refused("areas", key, "Name it in the setting 'indicators.groups' too.")
    known = [*INDICATORS, *WCDE]
    for common in (False, True):
        known += [name for x in iamc_variables(common) for name in (x.name, x.source)]
    for pattern in settings.variables:
        if not Selection(variables=[pattern]).keeps(*known):
            raise _refused("variables", pattern, suggest(pattern[:100], known))
    names: dict[str, str] = {}
    for path in config_files(workdir, "geography/iamc_names.csv"):
        sheet = read_delimited(path, ("iso3", "name"))
        names |= zip(map(str.upper, sheet.text("iso3")), sheet.text("name"), strict=True)
    countries = {key: names.get(key, key) for key in keys if key in areas.iso3}
    return Selection(keys, countries, settings.variables, settings.years)


def _refused(key: str, found: object, advice: str) -> EdupopError:
    return EdupopError(f"'exports.{key}' has {found!r}, which cannot be exported. {advice}")


def workbook_file(scenario: str) -> str:
    """Return the path of a scenario's workbook."""
    return f"exports/excel/{scenario}.xlsx"


def wcde_file(scenario: str, code: str) -> str:
    """Return the path of a scenario's file for one of wcde's codes."""
    return f"exports/wcde/{scenario}/{code}.csv"


def single_years_file(scenario: str) -> str:
    """Return the path of a scenario's population by single age and year."""
    return f"exports/single_years/{scenario}.csv"


def iamc_file(annual: bool, common: bool = False) -> str:
    """Return the path of the annual or the five-yearly IAMC file, in either set of names."""
    return f"exports/iamc{'_common' * common}{'_annual' * annual}.csv"


def resource_file(scenario: str, table: str, annual: bool) -> str:
    """Return the path of a scenario's table within the data package."""
    return f"{scenario}/{table}{'_annual' if annual else ''}.csv"


def formats_of(settings: ExportSettings, chosen: Selection) -> set[str]:
    """Return the formats that are asked for, and in which the filters leave anything."""
    content = {"excel": chosen.tables, "datapackage": chosen.tables, "wcde": chosen.wcde}
    in_iamc = {kind for kind, common in IAMC_FORMATS.items() if chosen.iamc(common)}
    single = {"single_years"} if settings.single_years and "population" in chosen.tables else set()
    return single | {kind for kind in settings.formats if content.get(kind) or kind in in_iamc}


def text_files(
    settings: ExportSettings, scenarios: Sequence[str], chosen: Selection = EVERYTHING
) -> list[str]:
    """Return the paths of the CSV and JSON files that the settings ask for."""
    steps, formats = settings.time_steps, formats_of(settings, chosen)
    resources = (
        f"{PACKAGE}/{resource_file(*parts)}" for parts in product(scenarios, chosen.tables, steps)
    )
    files = {
        "wcde": [wcde_file(*parts) for parts in product(scenarios, chosen.wcde)],
        **{kind: [iamc_file(x, common) for x in steps] for kind, common in IAMC_FORMATS.items()},
        "single_years": list(map(single_years_file, scenarios)),
        "datapackage": [DESCRIPTOR, f"{PACKAGE}/areas.csv", f"{PACKAGE}/units.csv", *resources],
    }
    names = [name for kind, own in files.items() if kind in formats for name in own]
    return names + [YEARS] * bool(formats & UNMARKED)


@dataclass(frozen=True)
class Exports:
    """What a build exports, with the paths of its files in the edition."""

    chosen: Selection
    workbooks: list[str]
    text_files: list[str]


def plan_exports(
    settings: ExportSettings,
    workdir: Path,
    catalog: Catalog,
    areas: AreaNames,
    groups: Collection[str],
    targets: Collection[str],
) -> Exports:
    """Check the filters against a build. `groups` are those that have indicators."""
    if "exports" not in targets:  # so its filters may name what only another build has
        return Exports(EVERYTHING, [], [])
    if absent := [x for x in settings.scenarios if x not in catalog.scenarios]:
        raise EdupopError(
            f"'exports.scenarios' has {absent[0]!r}, but this build has only "
            f"{some(catalog.scenarios, 30)}. Add it with --scenario."
        )
    scenarios = list(dict.fromkeys(settings.scenarios or catalog.scenarios))
    chosen = choose(settings, workdir, areas, [*regions(catalog.geography), *groups])
    chosen = replace(chosen, scenarios=scenarios)
    first = FIRST_YEAR if "reconstruction" in targets else catalog.base_year
    chosen.require_years(first, settings.annual)
    books = list(map(workbook_file, scenarios)) if "excel" in formats_of(settings, chosen) else []
    texts = text_files(settings, scenarios, chosen)
    if not books + texts:
        raise EdupopError(
            f"'exports.areas' and 'exports.variables' leave nothing to write as "
            f"{some(settings.formats)}. Choose more, or another of 'exports.formats'."
        )
    return Exports(chosen, books, texts)
