"""Experts' judgments from a user's file, and their blend with a model (3.2, 3.3)."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from edupop.foundations.area_names import CountryNames
from edupop.foundations.demography.shrinkage import weighted_mean
from edupop.foundations.dimensions import Flags, Floats
from edupop.foundations.errors import EdupopError
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.overlay import Kind, read_entries, refuse_repeats

# Beside the model's weight of one (3.2): the meta-experts' mean, each source expert, and the
# most that the source experts can have together.
META_WEIGHT, SOURCE_WEIGHT, SOURCE_CAP = 1.0, 0.2, 1.0
ROLES = ("meta", "source")
KINDS = {"tfr": Kind(0.5, 10, ("year",)), "e0_female": Kind(30, 115, ("year",), ("sex",))}
MODELS = {"tfr": ("fertility", "analogue"), "e0_female": ("mortality", "convergence")}
HEADINGS = {"area": "country", "figure": "indicator", "year": "period_start"}
HEADINGS |= {"expert": "expert", "role": "role"}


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
    size = (len(ROLES), len(catalog.geography.iso3), len(catalog.periods))
    counts, totals = ({name: np.zeros(size) for name in KINDS} for _ in range(2))
    keyed = []
    for entry in read_entries(path, KINDS, HEADINGS):
        iso3 = countries.require(entry.area, entry.place("country"))
        expert, role = (entry.sheet.cell(entry.row, x).casefold() for x in ("expert", "role"))
        if entry.year not in catalog.periods:
            span = f"a multiple of 5 from {catalog.periods[0]} to {catalog.periods[-1]}"
            raise entry.error("period_start", f"{entry.year} is not {span}.")
        if not expert:
            raise entry.error("expert", "the cell is empty. Give each expert a name or code.")
        if role not in ROLES:
            raise entry.error("role", f"{role!r} is neither {' nor '.join(ROLES)}.")
        keyed.append(((iso3, entry.figure, entry.year, expert), entry))
        cell = (
            ROLES.index(role),
            catalog.geography.iso3.index(iso3),
            catalog.periods.index(entry.year),
        )
        counts[entry.figure][cell] += 1
        totals[entry.figure][cell] += entry.value
    refuse_repeats(keyed)

    judgments, unused = {}, []
    for name, (component, model) in MODELS.items():
        meta, source = count = counts[name]
        if count.any() and catalog.models.get(component) == model:
            weight = np.stack(
                [META_WEIGHT * (meta > 0), (SOURCE_WEIGHT * source).clip(max=SOURCE_CAP)]
            )
            mean = weighted_mean(totals[name] / np.maximum(count, 1), weight)
            judgments[component] = Judgments(mean, weight.sum(axis=0))
        elif count.any():
            unused.append(f"{name} needs 'models.{component}: {model}'")
    if not judgments:
        raise EdupopError(
            f"{path}: no chosen model would use these judgments: {' and '.join(unused)}. "
            "Choose that model, or remove 'models.expert_judgments'."
        )
    return judgments
