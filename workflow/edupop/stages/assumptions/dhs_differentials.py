"""Fertility by education from DHS, as an alternative to Table 4 of KC et al. (2013)."""

import re
from pathlib import Path

import numpy as np

from edupop.foundations.area_names import CountryNames
from edupop.foundations.dimensions import EDUCATION, STEP, Floats
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.frames import read_packed
from edupop.stages.harmonise.readers.context import countries_in, years_in
from edupop.stages.harmonise.readers.dhs import LEVEL_CODES, MODEL_CODE, Recode
from edupop.stages.harmonise.readers.microdata import SUFFIXES, read_records

GROUPS = ("No education", "Primary", "Secondary", "Higher")  # the highest level attended
# Where each group lies among the six levels. Those who attended primary have incomplete primary or
# primary. Those who attended secondary have primary, lower secondary or upper secondary.
POSITIONS = np.array([0, 1.5, 3, 5])
SECONDARY = GROUPS.index("Secondary")
REFERENCE = EDUCATION.index("upper_secondary")
HIGHEST_TFR = 15
MONTHS = 36  # before the month of the interview
FERTILE_AGES = range(15, 50, STEP)
FEWEST_WOMEN = 100  # in a group, unweighted
_VARIABLES = re.compile(r"v(00[0578]|011|020|106)|b3_\d+|awfact[et]|bidx|mv005")


def dhs_ratios(path: Path, countries: CountryNames, near_year: int) -> dict[str, Floats]:
    """Return each country's TFR by level over that of upper secondary, [education], by iso3.

    `path` is a women's recode file, or a table of TFR by education, from which each country's
    survey nearest to `near_year` is taken.
    """
    if path.suffix.lower() in SUFFIXES:
        recode = read_women(path)
        if recode.country_code == MODEL_CODE:
            raise EdupopError(f"{path} is a model dataset, of no real country.")
        rates = {recode.country(countries, None): tfr_by_group(recode)}
    else:
        rates = _nearest_surveys(path, countries, near_year)
    ratios = {iso3: _ratios(tfr) for iso3, tfr in rates.items() if _usable(tfr)}
    if not ratios:
        raise EdupopError(
            f"{path} has no TFR of any country for women with secondary education and for one "
            f"more group. In a women's file, a group needs {FEWEST_WOMEN} women."
        )
    return ratios


def _usable(tfr: Floats) -> bool:
    return bool(tfr[SECONDARY] > 0 and (tfr > 0).sum() > 1)


def _ratios(tfr: Floats) -> Floats:
    """Return the six levels' ratios: log-linear between the groups with a rate, level beyond."""
    known = tfr > 0
    by_level = np.exp(np.interp(range(len(EDUCATION)), POSITIONS[known], np.log(tfr[known])))
    return by_level / by_level[REFERENCE]


def _nearest_surveys(path: Path, countries: CountryNames, near_year: int) -> dict[str, Floats]:
    sheet = read_packed(path, ("CountryName", "SurveyYear", *GROUPS))
    iso3, years = countries_in(sheet, "CountryName", countries), years_in(sheet, "SurveyYear")
    sheet.require_unique("SurveyYear", zip(sheet.text("CountryName"), years, strict=True))
    tfr = np.column_stack([sheet.numbers(group, allow_missing=True) for group in GROUPS])
    for row, group in np.argwhere((tfr < 0) | (tfr > HIGHEST_TFR)):
        raise sheet.error(row, GROUPS[group], f"{tfr[row, group]:g} is not a total fertility rate.")
    nearest: dict[str, Floats] = {}
    for row in sorted(range(len(years)), key=lambda x: (abs(years[x] - near_year), years[x])):
        if (code := iso3[row]) and _usable(tfr[row]):
            nearest.setdefault(code, tfr[row])
    return nearest


def read_women(path: Path) -> Recode:
    """Read the variables of a DHS women's file that fertility by education needs."""
    records = read_records(path, _VARIABLES.fullmatch)
    if "b3_01" not in records:
        raise EdupopError(f"{path} has no birth histories (b3_01). Give the women's file (IR).")
    return Recode.of(records)


def tfr_by_group(recode: Recode) -> Floats:
    """Return the TFR of each of GROUPS over the last 36 months, or NaN for too small a group."""
    records, weights = recode.records, recode.weights()
    interview, born = records.numbers("v008"), records.numbers("v011")
    records.refuse("v008", ~(interview > 0), "is not a century-month code.")
    age = (interview - born) / 12
    records.refuse("v011", ~((age >= 10) & (age < 70)), "is no date of birth of a woman asked.")
    level = records.numbers("v106", LEVEL_CODES)
    known = np.isin(level, list(LEVEL_CODES.values())) | np.isnan(level)
    records.refuse("v106", ~known, "is not a standard level of education.")
    # A sample of the ever-married stands for all women once exposure is scaled up.
    exposed = weights * records.numbers("awfacte") / 100 if recode.ever_married_only else weights
    records.refuse("awfacte", ~(exposed >= 0), "is not an all-women factor.")

    def add_up(month: Floats, weight: Floats) -> Floats:
        """Sum, by [group, age], the weights of the women whose `month` lies in the period."""
        inside = (month >= interview - MONTHS) & (month < interview) & ~np.isnan(level)
        points = (level[inside], (month - born)[inside] / 12)
        edges = (np.arange(len(GROUPS) + 1) - 0.5, np.array([*FERTILE_AGES, 50]) - 1e-6)
        return np.histogram2d(*points, edges, weights=weight[inside])[0]

    histories = [name for name in records.frame if name.startswith("b3_")]
    births = np.sum([add_up(records.numbers(name), weights) for name in histories], axis=0)
    years = np.sum([add_up(interview - x, exposed / 12) for x in range(1, MONTHS + 1)], axis=0)
    tfr = STEP * np.divide(births, years, out=np.zeros_like(years), where=years > 0).sum(axis=1)
    women = np.array([(level == group).sum() for group in range(len(GROUPS))])
    return np.where(women >= FEWEST_WOMEN, tfr, np.nan)
