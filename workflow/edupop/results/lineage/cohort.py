"""A cohort's history: the sources of its education in the base year, and its accounts since.

Without a cohort, `source_of` describes the sources of all a country's adults.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.dimensions import (
    ADULTS,
    AGES,
    CHILDREN,
    POPULATION_EDUCATION,
    SEXES,
    STEP,
    Floats,
    round_year,
)
from edupop.pipeline.records import upstream_sources
from edupop.pipeline.tables import to_array
from edupop.results.published import Results
from edupop.stages.harmonise.mapping import BLEND, POOLED, PROFILE_SOURCE, TABLE7
from edupop.stages.harmonise.observations import age_interval
from edupop.stages.project.mortality import stored_life_tables

_MEANING = {
    "observed": "observed in the source",
    "reconstructed": "the source's own modelled figure",
    "estimated": "estimated by edupop from censuses, surveys and compilations",
    "split": "split from wider ages, merged levels or both sexes",
    "extrapolated": "extrapolated from the nearest age that has figures",
    "back_cast": "back-cast from the cohort aged 30-34",
    "imputed": "imputed",
}

Record = dict[str, Any]  # a table's row as plain values


@dataclass(frozen=True)
class Cohort:
    """The people in one cell of a projection, who are followed back through earlier years."""

    iso3: str
    year: int
    sex: str
    age: int
    education: str | None  # None for all levels
    scenario: str

    def ages_in(self, year: int) -> range:
        """Return the cohort's age groups in `year`. The open group gathers all older cohorts."""
        youngest = self.age - (self.year - year)
        return range(youngest, (AGES[-1] if self.age == AGES[-1] else youngest) + 1, STEP)


def cohort_path(results: Results, cell: Cohort) -> list[dict[str, Any]]:
    """Return the cohort's balance for each period: its size at the start, events, and end size.

    The whole cohort is followed while it is under 15, and after that its members at the cell's
    level. `education_transitions` are moves into that level less moves out. At 15, when the cohort
    is first divided, they take away all who are at other levels.
    """
    catalog, country = results.catalog, results.catalog.geography.iso3.index(cell.iso3)

    def array(name: str, column: str) -> Floats:
        name = name if name.startswith("rates/") else f"projections/{cell.scenario}/{name}"
        axes = {**catalog[name].axes, "sex": [cell.sex]}
        return np.nan_to_num(to_array(results.read(name), column, axes))[:, :, 0]

    people = array("population", "population")  # [country, year, age, under 15 and six levels]
    survival_ratio = array("rates/life_tables", "survival_ratio")[:, :, 1:]
    if results.has(mortality := f"projections/{cell.scenario}/mortality"):
        tables = stored_life_tables(results.read, catalog, results.read(mortality))
        survival_ratio = tables.survival_ratio[:, :, SEXES.index(cell.sex), :, 1:].swapaxes(2, 3)
    arriving, leaving = array("migration", "immigrants"), array("migration", "emigrants")

    start = people[:, :-1]
    survivors = start * np.concatenate([survival_ratio[..., :1], survival_ratio], axis=-1)
    # The tables do not keep children by their mother's level, but the balance gives their deaths.
    later = people[:, 1:, 1 : ADULTS.start + 1].sum(axis=-1)
    survivors[:, :, CHILDREN, 0] = later - (arriving - leaving)[:, :, CHILDREN]
    emigrants = leaving[..., None] * shares_of(survivors)
    newcomers = shares_of(emigrants.sum(axis=0), shares_of(survivors.sum(axis=0)))
    if results.settings["migrants_education"] == "own":
        newcomers = shares_of(survivors[country], newcomers)
    newcomers[:, CHILDREN] = np.eye(len(POPULATION_EDUCATION))[0]
    events = {
        "deaths": (start - survivors)[country],
        "immigrants": arriving[country, ..., None] * newcomers,
        "emigrants": emigrants[country],
    }

    followed = [x in (POPULATION_EDUCATION[0], cell.education or x) for x in POPULATION_EDUCATION]
    births, rows = array("components", "births")[country], []
    for period, year in enumerate(range(catalog.base_year, cell.year, STEP)):
        ages, next_ages = (np.isin(AGES, cell.ages_in(x)) for x in (year, year + STEP))
        if not next_ages.any():
            continue  # not yet born
        row = {name: float(x[period, ages][:, followed].sum()) for name, x in events.items()}
        first = float(people[country, period, ages][:, followed].sum())
        last = float(people[country, period + 1, next_ages][:, followed].sum())
        born = 0.0 if ages.any() else float(births[period])
        if not ages.any():
            row["deaths"] = born - last
        moves = last - (first + born - row["deaths"] + row["immigrants"] - row["emigrants"])
        rows.append(
            {"period_start": year, "age": cell.ages_in(year)[0] if ages.any() else None}
            | {"start": first, "births": born, **row}
            | {"education_transitions": moves if abs(moves) > 1e-12 * last else 0.0, "end": last}
        )
    return rows


def source_of(results: Results, iso3: str, cell: Cohort | None = None) -> dict[str, Any]:
    """Return the country's education source and the steps applied, for a cell's cohort if given."""
    base_year, base = results.catalog.base_year, results.read("base/population", iso3=[iso3])
    name = str(base.loc[base["age"] >= AGES[ADULTS][0], "source"].iloc[0])
    found: dict[str, Any] = {"name": name, "candidates": [], "files": [], "figures": []}
    found["weights"] = []
    if results.has("base/ranking"):
        ranking = results.read("base/ranking", iso3=[iso3])
        found["candidates"] = records(ranking.drop(columns="iso3"))
    if name == "neighbours":
        donor = str(base["donor"].iloc[-1])
        step = f"All shares are imputed from the countries of {donor} that have a source."
        return found | {"reason": "no source counts for this country", "steps": [step]}

    totals = ", ".join(sorted(set(base["total_method"])))
    whose = "your census's" if totals.startswith("own") else "the UN's"
    last = f"Shares are multiplied by {whose} population in {base_year} ({totals})."
    if name == POOLED:
        pool = _pool_of(results, base, cell)
        return found | pool | {"steps": [*pool["steps"], last]}

    own: dict[str, list[object]] = {"iso3": [iso3], "source": [name]}
    shares = results.read("harmonised/attainment", **own)
    year = int(shares["year"].iloc[0])
    rounded, steps = round_year(year), []
    reasons = [x["reason"] for x in found["candidates"] if x["chosen"]]
    found |= {"year": year, "reason": reasons[0] if reasons else "first in education_sources"}
    if results.has("harmonised/sources"):
        found |= records(results.read("harmonised/sources", **own).drop(columns=list(own)))[0]
        observations = results.read("harmonised/observations", **own, year=[year])
        found["figures"] = _figures_of(records(observations), cell, rounded)
        found["files"] = _files_of(results, [name, found["donor"].partition(",")[0]])
        if found["not_stated"]:
            steps.append(f"The {found['not_stated']:.1%} with no stated level are shared out.")
    if cell:
        ages = [min(age, AGES[-1]) for age in cell.ages_in(rounded)]
        shares = shares[(shares["sex"] == cell.sex) & shares["age"].isin(ages)]
        if shares.empty:
            steps.append(f"The cohort was under 15 in {rounded}, so its levels are modelled.")
    for (sex, method, donor), rows in shares.groupby(["sex", "method", "donor"], observed=True):
        helped = f", with the pattern of {donor}" if donor else ""
        steps.append(f"{sex.title()}, {_age_runs(set(rows['age']))}: {_MEANING[method]}{helped}.")
    if rounded != year:
        steps.append(f"The year {year} is rounded to {rounded}.")
    if rounded != base_year:
        way = "forward" if rounded < base_year else "back"
        steps.append(f"Cohorts are moved {way} from {rounded} to {base_year} with the UN's rates.")
    if (base["method"] == "shifted").any():
        steps.append("Ages under 60 are shifted in probits, to meet Table 7 at ages 30-34.")
        found["files"] = list(dict.fromkeys([*found["files"], *_files_of(results, [TABLE7])]))
    return found | {"steps": [*steps, last]}


def _age_runs(ages: set[int]) -> str:
    starts, ends = (sorted(x for x in ages if x + gap not in ages) for gap in (-STEP, STEP))
    runs = (
        f"{start}+" if end == AGES[-1] else f"{start}-{end + STEP - 1}"
        for start, end in zip(starts, ends, strict=True)
    )
    return f"ages {', '.join(runs)}"


def _pool_of(results: Results, base: pd.DataFrame, cell: Cohort | None) -> dict[str, Any]:
    """Return the weights, figures and files behind a country's rows of base/population.

    With a `cell`, they are those of its cohort, and else those of all adults in the base year.
    """
    base_year, own = results.catalog.base_year, {"iso3": [base["iso3"].iloc[0]]}
    coverage, steps = results.read("base/coverage", **own), []
    weights = coverage[["source", "year", "kind", "weight"]]
    ages = [min(age, AGES[-1]) for age in cell.ages_in(base_year)] if cell else []
    if cell and ages[-1] < AGES[ADULTS][0]:
        steps.append(f"The cohort was under 15 in {base_year}, so its levels are projected.")
        cell = None
    if cell:
        rows = base[(base["sex"] == cell.sex) & (base["age"] == ages[0])]
        steps += [
            f"In {base_year}, {x.education}: {x.population:,.0f} people, {x.method}, with a "
            f"standard error of {x.standard_error:,.0f}."
            for x in rows.itertuples()
            if cell.education in (None, x.education)
        ]
        in_cell = results.read("base/weights", **own, sex=[cell.sex], age=ages[:1])
        weights = weights.drop(columns="weight").merge(in_cell[["source", "year", "weight"]])
    weights = weights.sort_values("weight", ascending=False, kind="stable")

    names = list(weights["source"].unique())
    surveys = defaultdict(list)
    for figure in records(results.read("harmonised/observations", **own)):
        surveys[figure["source"], figure["year"]].append(figure)
    figures = [
        {"source": source, "year": year} | figure
        for source, year in zip(weights["source"], weights["year"].tolist(), strict=True)
        for figure in _figures_of(surveys[source, year], cell, year)
    ]
    sources = results.read("harmonised/sources", **own, source=names)
    return {
        "reason": "every source of the pool counts, by its kind and its distance in years",
        "synthetic": bool(sources["synthetic"].any()),
        "weights": records(weights),
        "figures": figures,
        "files": _files_of(results, names),
        "steps": ["One curve over birth cohorts is fitted to all their figures.", *steps],
    }


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Return the rows as plain values, with None for an empty cell."""
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def _figures_of(figures: list[Record], cell: Cohort | None, year: int) -> list[Record]:
    """Return a source's figures for the cohort's sex and age in `year`, or else all of them."""

    def covers(figure: Record, cell: Cohort) -> bool:
        ages, (first, end) = cell.ages_in(year), age_interval(figure["ages"])
        has_age = AGES[ADULTS][0] <= first < ages[-1] + STEP and (end is None or end > ages[0])
        return has_age and figure["sex"] in (cell.sex, "both")

    # With no figure at its own age, a cohort rests on the source's other ages.
    chosen = [x for x in figures if cell and covers(x, cell)] or figures
    shown = ("file", "rows", "sex", "ages", "label", "categories", "value", "unit")
    return [{name: figure[name] for name in shown} for figure in chosen]


def _files_of(results: Results, sources: list[str]) -> list[str]:
    """Return the files under raw/ from which these sources were read."""
    tables = [f"read/{name}.parquet" for name in (*sources, *[PROFILE_SOURCE] * (BLEND in sources))]
    if {TABLE7, BLEND} & set(sources):
        tables.append("sources/table7_attainment_30_34.parquet")
    return upstream_sources(results.manifest["jobs"], tables)
