"""Experts' judgments from a user's file, and their blend with a model (3.2, 3.3)."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from edupop.foundations.demography.shrinkage import weighted_mean
from edupop.foundations.dimensions import Flags, Floats
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.geography.country_names import CountryNames
from edupop.pipeline.catalog import Catalog

# Beside the model's weight of one (3.2): the meta-experts' mean, each source expert, and the
# most that the source experts can have together.
META_WEIGHT, SOURCE_WEIGHT, SOURCE_CAP = 1.0, 0.2, 1.0

COLUMNS = ("country", "indicator", "period_start", "expert", "role", "value")
ROLES = {"meta": 0, "source": 1}


@dataclass(frozen=True)
class Indicator:
    """A figure that experts may judge: the model that uses it, and its allowed range."""

    name: str
    kind: str
    model: str
    lowest: float
    highest: float


INDICATORS = {
    "tfr": Indicator("tfr", "fertility", "analogue", 0.5, 10),
    "e0_female": Indicator("e0_female", "mortality", "convergence", 30, 115),
}


@dataclass(frozen=True)
class Judgments:
    """The experts' weighted mean and its weight, [country, period]. No weight where none judged."""

    value: Floats
    weight: Floats

    @property
    def countries(self) -> Flags:
        """Whether each country has any judgment, [country]."""
        return np.asarray(self.weight.any(axis=1))

    def blend(self, model: Floats, at_least: int = 0) -> Floats:
        """Return `model` blended to the last judged period, or for `at_least` periods; then NaN.

        Between judged periods the ratio of blend to model is interpolated. It starts from one in
        the last period of estimates.
        """
        ratio = (model + self.weight * self.value) / (1 + self.weight) / model
        periods, blended = np.arange(model.shape[1]), np.full(model.shape, np.nan)
        for country in np.flatnonzero(self.countries):
            judged = np.flatnonzero(self.weight[country])
            end = max(judged[-1] + 1, at_least)
            factor = np.interp(periods, [-1, *judged], [1, *ratio[country, judged]])
            blended[country, :end] = (factor * model[country])[:end]
        return blended


def read_judgments(path: Path, countries: CountryNames, catalog: Catalog) -> dict[str, Judgments]:
    """Read the experts' judgments for `fertility` and `mortality`, where the model uses them."""
    sheet = read_delimited(path, COLUMNS)
    places = [sheet.place(row, "country") for row in range(len(sheet.rows))]
    iso3 = list(map(countries.require, sheet.text("country"), places))
    indicators, roles = sheet.labels("indicator", INDICATORS), sheet.labels("role", ROLES)
    periods, values = sheet.integers("period_start"), sheet.numbers("value")
    experts = [name.casefold() for name in sheet.text("expert")]
    for row, (indicator, period, value) in enumerate(zip(indicators, periods, values, strict=True)):
        if period not in catalog.periods:
            span = f"a multiple of 5 from {catalog.periods[0]} to {catalog.periods[-1]}"
            raise sheet.error(row, "period_start", f"{period} is not {span}.")
        if not indicator.lowest <= value <= indicator.highest:
            span = f"{indicator.lowest:g} to {indicator.highest:g}"
            raise sheet.error(row, "value", f"{value:g} is outside {span} for {indicator.name}.")
        if not experts[row]:
            raise sheet.error(row, "expert", "the cell is empty. Give each expert a name or code.")
    names = [indicator.name for indicator in indicators]
    sheet.require_unique("expert", zip(iso3, names, periods, experts, strict=True))

    used = [x for x in dict.fromkeys(indicators) if catalog.models.get(x.kind) == x.model]
    if not used:
        needs = (f"{x.name} needs 'models.{x.kind}: {x.model}'" for x in dict.fromkeys(indicators))
        raise EdupopError(
            f"{path}: no chosen model would use these judgments: {' and '.join(needs)}. "
            "Choose that model, or remove 'models.expert_judgments'."
        )
    country = {code: index for index, code in enumerate(catalog.geography.iso3)}
    cells = np.array([roles, [country[x] for x in iso3], [*map(catalog.periods.index, periods)]])
    size = (len(ROLES), len(country), len(catalog.periods))
    judgments = {}
    for indicator in used:
        rows, count, total = np.array(names) == indicator.name, np.zeros(size), np.zeros(size)
        np.add.at(count, tuple(cells[:, rows]), 1)
        np.add.at(total, tuple(cells[:, rows]), values[rows])
        judgments[indicator.kind] = _pooled(total / np.maximum(count, 1), count)
    return judgments


def _pooled(mean: Floats, count: Floats) -> Judgments:
    """Pool the roles' mean values and numbers of experts, both [role, country, period]."""
    meta, source = count
    weight = np.stack([META_WEIGHT * (meta > 0), np.minimum(SOURCE_WEIGHT * source, SOURCE_CAP)])
    return Judgments(weighted_mean(mean, weight), weight.sum(axis=0))
