"""Every indicator's name, label and unit, and the levels' names and colours.

measures.py has the formulas.
"""

from dataclasses import dataclass, replace

from edupop.foundations.dimensions import EDUCATION, POPULATION_EDUCATION, SEXES
from edupop.foundations.errors import EdupopError, suggest

BOTH = "both"
WITH_BOTH = (*SEXES, BOTH)
LEVEL_NAMES = {
    "under_15": "Under 15",
    "no_education": "No education",
    "incomplete_primary": "Incomplete primary",
    "primary": "Primary",
    "lower_secondary": "Lower secondary",
    "upper_secondary": "Upper secondary",
    "post_secondary": "Post-secondary",
}
# From dark red through light to dark blue, so that hue or lightness tells any two levels apart
# under the common kinds of colour blindness.
_COLOURS = ("#cfd2d6", "#8f0f26", "#e0603a", "#f6bd60", "#8ec4e0", "#3d86bf", "#172f66")
LEVEL_COLOURS = dict(zip(POPULATION_EDUCATION, _COLOURS, strict=True))
ATTAINMENT_AGES = (15, 25)
# The categories of KC et al. (2008), and the levels in each.
FOUR_CATEGORIES = {
    "no_education": slice(0, 1),
    "primary": slice(1, 3),
    "secondary": slice(3, 5),
    "tertiary": slice(5, 6),
}
GAP_LEVELS = {"lower_secondary_or_more": slice(3, 6), "post_secondary": slice(5, 6)}

# Bounds catch wrong units and broken arithmetic. They are not judgments of plausibility.
_BOUNDS = {
    "persons": (-1e14, 1e14),
    "share": (0.0, 1 + 1e-9),
    "difference in shares": (-1.0, 1.0),
    "years": (0.0, 150.0),
    "difference in years": (-50.0, 50.0),
    "children per woman": (0.0, 175.0),
    "per 1,000 a year": (-1000.0, 1000.0),
    "per cent a year": (-1000.0, 1000.0),
    "ratio": (0.0, 1e12),
}


@dataclass(frozen=True)
class Indicator:
    """How an indicator is labelled, and which years and sexes it has."""

    label: str
    unit: str
    of_period: bool = False  # `year` starts a five-year period, so there is no value for 2100
    by_sex: bool = True  # otherwise it has rows for `both` alone

    @property
    def bounds(self) -> tuple[float, float]:
        """The lowest and the highest value that the unit allows."""
        return _BOUNDS[self.unit]


def _by_level(name: str, whole: Indicator) -> dict[str, Indicator]:
    return {
        f"{name}_{level}": replace(whole, label=f"{whole.label}: {LEVEL_NAMES[level].lower()}")
        for level in EDUCATION
    }


def _and_by_level(name: str, whole: Indicator) -> dict[str, Indicator]:
    return {name: whole, **_by_level(name, whole)}


def _attainment(age: int) -> dict[str, Indicator]:
    def gap(label: str, unit: str) -> Indicator:
        return Indicator(f"{label}, men less women", f"difference in {unit}", by_sex=False)

    years = f"Mean years of schooling at {age}+"
    return {
        f"mean_years_schooling_{age}plus": Indicator(years, "years"),
        **_by_level(f"share_{age}plus", Indicator(f"Attainment at {age}+", "share")),
        **{
            f"share4_{age}plus_{name}": Indicator(
                f"Attainment at {age}+ in four categories: {name.replace('_', ' ')}", "share"
            )
            for name in FOUR_CATEGORIES
        },
        f"gender_gap_mean_years_schooling_{age}plus": gap(years, "years"),
        **{
            f"gender_gap_{age}plus_{x}": gap(
                f"Share at {age}+ with {x.replace('_', ' ')}", "shares"
            )
            for x in GAP_LEVELS
        },
    }


def _of_period(label: str, unit: str, by_sex: bool = True) -> Indicator:
    return Indicator(label, unit, of_period=True, by_sex=by_sex)


def _ratio(label: str) -> Indicator:
    return Indicator(label, "ratio", by_sex=False)


STRUCTURE = {
    "population": Indicator("Population", "persons"),
    "population_0_14": Indicator("Population aged 0-14", "persons"),
    "population_15_64": Indicator("Population aged 15-64", "persons"),
    "population_65plus": Indicator("Population aged 65+", "persons"),
    "population_80plus": Indicator("Population aged 80+", "persons"),
    "median_age": Indicator("Median age", "years"),
    "sex_ratio": _ratio("Males per female"),
    "total_dependency_ratio": _ratio("Ages 0-14 and 65+ per person aged 15-64"),
    "youth_dependency_ratio": _ratio("Ages 0-14 per person aged 15-64"),
    "old_age_dependency_ratio": _ratio("Ages 65+ per person aged 15-64"),
}
ATTAINMENT = {
    **_by_level("population", Indicator("Population aged 15+", "persons")),
    **{name: x for age in ATTAINMENT_AGES for name, x in _attainment(age).items()},
}
CHANGE = {
    **_and_by_level("tfr", _of_period("Total fertility rate", "children per woman", False)),
    **_and_by_level(
        "mean_age_childbearing", _of_period("Mean age at childbearing", "years", False)
    ),
    **_and_by_level("e0", _of_period("Life expectancy at birth", "years")),
    **_and_by_level("e15", _of_period("Life expectancy at 15", "years")),
    "e65": _of_period("Life expectancy at 65", "years"),
    "births": _of_period("Births in five years", "persons"),
    "deaths": _of_period("Deaths in five years", "persons"),
    "net_migration": _of_period("Net migration in five years", "persons"),
    "crude_birth_rate": _of_period("Crude birth rate", "per 1,000 a year", False),
    "crude_death_rate": _of_period("Crude death rate", "per 1,000 a year", False),
    "net_migration_rate": _of_period("Net migration rate", "per 1,000 a year", False),
    "growth_rate": _of_period("Growth rate", "per cent a year", False),
}
AGEING = {
    **_and_by_level("old_age_threshold", Indicator("Age with 15 years of life left", "years")),
    "period_old_age_threshold": _of_period("Age with 15 years left in the period", "years"),
    "prospective_proportion_old": Indicator("Share above the old-age threshold", "share"),
    "old_age_dependency_ratio_20_64": _ratio("Ages 65+ per person aged 20-64"),
    **_and_by_level(
        "prospective_old_age_dependency_ratio", _ratio("Prospective old-age dependency ratio")
    ),
    "prospective_median_age": Indicator("Prospective median age", "years"),
    "remaining_years_at_median_age": Indicator("Life expectancy at the median age", "years"),
    "average_remaining_years": Indicator("Average remaining years of life", "years"),
    "alpha_age_life_expectancy": Indicator(
        "Age with the life expectancy that 65 had in the base year", "years"
    ),
    "alpha_age_death_rate": Indicator(
        "Age with the death rate that 65 had in the base year", "years"
    ),
    "equitable_pension_age": Indicator("Equitable pension age", "years"),
    "pension_cost_ratio": _ratio("Pension-cost dependency ratio"),
    "health_care_cost_ratio": _ratio("Health-care cost dependency ratio"),
    "adult_disability_dependency_ratio": _ratio("Adult disability dependency ratio"),
    "pensioners_share_of_voters": Indicator("Pensioners' share of voters", "share", by_sex=False),
    "pensioners_share_of_voters_equitable": Indicator(
        "Pensioners' share of voters at the equitable pension age", "share", by_sex=False
    ),
    "economic_dependency_ratio": _ratio("Adults outside the labour force per worker"),
    "support_ratio": _ratio("Effective producers per effective consumer"),
}
FAMILIES = {
    "Population": STRUCTURE,
    "Education": ATTAINMENT,
    "Fertility, mortality and migration": CHANGE,
    "Ageing": AGEING,
}
INDICATORS = {name: x for family in FAMILIES.values() for name, x in family.items()}


def indicator_named(text: str) -> str:
    """Return an indicator's name, given in any letter case and with any separators."""
    name = "_".join(text.lower().replace("-", " ").split())
    if name not in INDICATORS:
        raise EdupopError(f"There is no indicator {text!r}. {suggest(name[:100], INDICATORS)}")
    return name
