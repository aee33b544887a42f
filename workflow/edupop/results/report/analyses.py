"""The report's sections on optional targets: the draws, the companions and the comparison."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import END_YEAR, STEP
from edupop.foundations.geography import WORLD
from edupop.results.published import Results
from edupop.results.report.blocks import (
    Block,
    Fan,
    Lines,
    Listing,
    Scatter,
    Section,
    Text,
    readable,
)
from edupop.stages.companions.long_range import CENTRAL_CAP
from edupop.stages.comparison.published import dissimilarity, relative_gap, schooling_gap, spread
from edupop.stages.comparison.tables import SCHOOLING, SHARES, TOTALS
from edupop.stages.indicators.definitions import INDICATORS, LEVEL_NAMES
from edupop.stages.probabilistic.settings import QUANTILES, ProbabilisticSettings
from edupop.stages.probabilistic.tables import TABLES

FANS = (
    "population",
    "mean_years_schooling_25plus",
    "share_25plus_post_secondary",
    "tfr",
    "e0",
    "median_age",
    "old_age_dependency_ratio",
    "prospective_old_age_dependency_ratio",
)
INTERVAL = {0.1: "10%", 0.5: "Median", 0.9: "90%"}
MODELLED = (
    "Ratios marked 'modelled' come from the projection's attainment, and not from school "
    "statistics. Give your own under 'enrolment.ratios', or build another edition."
)
YEARS = (2010, 2030, 2050, 2070, 2100)


def uncertainty(results: Results) -> Iterator[Section]:
    """Yield the sections "Uncertainty" and "Milestones", if the draws were built."""
    if not results.shows("probabilistic/quantiles"):
        return
    quantiles, milestones, dates, conditional = (
        frame[frame["area"].isin(list(results.members))] for frame in map(results.read, TABLES)
    )
    settings = results.settings["probabilistic"]
    scenario, shown = settings["scenario"], quantiles[quantiles["quantile"].isin(QUANTILES)]
    about = f"From {settings['draws']:,} draws around the scenario {readable(scenario)}."
    blocks: list[Block] = [Text(f"{about} {_basis(settings)}"), *_fans(results, shown, scenario)]
    yield Section("Uncertainty", blocks, "uncertainty")
    chances = milestones.assign(value=milestones["probability"], series=_words(milestones["event"]))
    by_year = Lines("Probability by each year", chances, "share")
    yield Section("Milestones", [by_year, _dates(dates), _conditional(conditional)], "uncertainty")


def _basis(settings: Mapping[str, Any]) -> str:
    own = ProbabilisticSettings(**settings)
    errors = (
        "Each country's own errors in fertility, life expectancy and migration are estimated from "
        "those of past UN forecasts over ten years. The regions' trends, which matter more in the "
        "long run, and that of education vary within assumed ranges."
        if own.is_calibrated
        else "Fertility, life expectancy, migration and education vary within assumed ranges, so "
        "the intervals are judgments, and too narrow for single countries."
    )
    base = "uncertain too" if own.has_base_error else "taken as certain"
    return f"{errors} The base population is {base}."


def _fans(results: Results, quantiles: pd.DataFrame, scenario: str) -> Iterator[Fan]:
    table = f"indicators/{scenario}"
    central = results.read(table).query("sex == 'both'") if results.shows(table) else None
    for name in FANS:
        line = None if central is None else central[central["indicator"] == name]
        rows, indicator = quantiles[quantiles["indicator"] == name], INDICATORS[name]
        yield Fan(indicator.label, rows, indicator.unit, line=line, line_name=scenario)


def _dates(dates: pd.DataFrame) -> Listing:
    rows = dates[dates["quantile"].isin(list(INTERVAL))]
    patterns = ["{:.0f}" if x.endswith("_year") else "{:,.0f}" for x in rows["indicator"]]
    texts = pd.Series(map(str.format, patterns, rows["value"]), rows.index)
    # Dates lie between the five-year figures, unless the event is older than the first figure.
    texts[rows["indicator"].str.endswith("_year") & (rows["value"] % STEP == 0)] += " or earlier"
    rows = rows.assign(Milestone=_words(rows["indicator"]), value=texts)
    note = "The peak population is the largest from the UN's first estimate up to 2100."
    return Listing("Dates and size", _interval(rows, "Milestone").fillna("later"), note=note)


def _conditional(conditional: pd.DataFrame) -> Listing:
    name = conditional["indicator"].iloc[0]
    rows = conditional[conditional["indicator"] == name]
    year = rows["year"].max()
    rows = rows[(rows["year"] == year) & rows["quantile"].isin(list(INTERVAL))]
    frame = _interval(rows.assign(Condition=_words(rows["condition"])), "Condition")
    note = "Low, middle and high are thirds of the area's own draws. The jump-off has halves."
    title = f"Conditional forecasts of {INDICATORS[name].label.lower()} in {year}"
    return Listing(title, frame, note=note, wide=True, folded=True)


def _interval(rows: pd.DataFrame, key: str) -> pd.DataFrame:
    """Return a row for each area and `key`, in their order, with a column for each quantile."""
    wide = rows.set_index(["area", key, "quantile"])["value"].unstack()
    order = pd.MultiIndex.from_frame(rows[["area", key]].drop_duplicates())
    return wide.reindex(index=order, columns=list(INTERVAL)).rename(columns=INTERVAL).reset_index()


def _words(names: pd.Series) -> pd.Series:
    return names.astype(str).map({name: readable(name) for name in names.unique()})


def companions(results: Results) -> Iterator[Section]:
    """Yield a section for each companion analysis that was built."""
    if results.shows("enrolment/students"):
        yield Section("Enrolment", list(_enrolment(results)))
    if results.shows("stabilisation/summary"):
        yield Section("Stabilisation", list(_stabilisation(results)))
    if results.shows("long_range/population"):
        yield Section("The long range", list(_long_range(results)))


def _enrolment(results: Results) -> Iterator[Block]:
    students = results.read("enrolment/students")
    base = students[students["year"] == results.catalog.base_year]
    sources = _summed(results, base, "students", "level", "method")
    sources = sources.set_index(["area", "level", "method"])["value"].unstack(fill_value=0)
    shares = sources.div(sources.sum(axis=1), axis=0).reset_index()
    about = "The medium scenario's people of school age, times gross enrolment ratios."
    if (students["path"] == "with_attainment").any():
        about += (
            " Ratios without a target move with the share of those people who finish the level."
        )
    yield Text(about)
    if "modelled" in sources:
        yield Text(MODELLED, warning=True)
    by_level = _summed(results, students, "students", "level", "year")
    yield Lines("Students", by_level, "persons", series="level")
    formats = dict.fromkeys(sources, "{:.0%}")
    shares["level"] = shares["level"].map(readable)
    yield Listing("Base-year students by the ratio's source", shares, formats)


def _stabilisation(results: Results) -> Iterator[Block]:
    summary, people, periods = (
        results.read(f"stabilisation/{name}") for name in ("summary", "population", "components")
    )
    limits = "{lowest_tfr:g} to {highest_tfr:g}".format(**results.settings["stabilisation"])
    beyond = periods.query("route == 'zero_growth' and feasibility != 'feasible'")
    by_country = beyond.groupby("iso3", observed=True)
    beyond = by_country.agg({"period_start": "min", "tfr": ["first", "size"]})
    beyond.columns = ["From", "TFR then", "Periods"]
    beyond.index = beyond.index.astype(str).map(results.names).rename("Country")
    yield Text(
        "Closed populations with the base year's death rates, at replacement fertility or "
        f"with as many births as deaths. In {len(beyond)} of {len(summary)} countries, "
        f"zero growth needs a TFR outside {limits} at some time."
    )
    sizes = _summed(results, people, "population", "route", "year")
    yield Lines("Population", sizes, "persons", series="route")
    paths = periods.rename(columns={"iso3": "area", "tfr": "value", "period_start": "year"})
    yield Lines("TFR needed", paths, "children per woman", series="route")
    names = summary["iso3"].astype(str).map(results.names)
    points = summary.assign(x=summary["tfr"], y=summary["momentum"], label=names)
    yield Scatter("Momentum", points, "TFR in the base year", "Final size over today's")
    if len(beyond):
        yield Listing("Where zero growth is infeasible", beyond.reset_index(), folded=True)


def _long_range(results: Results) -> Iterator[Block]:
    names = ("population", "timing", "tempo", "negative_momentum")
    people, timing, tempo, falls = (results.read(f"long_range/{name}") for name in names)
    yield Text("What follows if fertility moves to a target and stays. These are not forecasts.")
    cap = min(people["e0_cap"].unique(), key=lambda x: abs(x - CENTRAL_CAP))
    central = _summed(results, people[people["e0_cap"] == cap], "population", "target_tfr", "year")
    central["series"] = central["target_tfr"].map("TFR {:g}".format)
    yield Lines(f"Population, with life expectancy rising to {cap:g}", central, "persons")
    last = people[people["year"] == people["year"].max()]
    grid = _summed(results, last, "population", "target_tfr", "e0_cap")
    yield Listing("Population in 2300", _across(grid, "target_tfr", "e0_cap", "Cap of {:g}"))
    timing = _summed(results, timing, "population", "final_tfr", "transition_years")
    timing = _across(timing, "final_tfr", "transition_years", "{} years")
    yield Listing("Population in 2150 by the length of the transition", timing)

    summed = ", ".join(results.names[x] for x in tempo["iso3"].unique())
    note = f"The sum of {summed}, with fixed death rates."
    runs = tempo.groupby(["run", "year"], observed=True)["population"].sum()
    runs = runs.reset_index(name="value")
    yield Lines("Later childbearing", runs, "persons", series="run", note=note)
    falls = falls.groupby(["tfr", "delay_years"])["decline"].sum().reset_index(name="value")
    falls = _across(falls, "tfr", "delay_years", "{} years")
    yield Listing("Fall in a century by the wait for replacement fertility", falls, note=note)


def _summed(results: Results, table: pd.DataFrame, column: str, *keys: str) -> pd.DataFrame:
    """Return the column's sum by area and these keys, as `value`."""
    wide = table.groupby(["iso3", *keys], observed=True)[column].sum().unstack("iso3", fill_value=0)
    inside = results.membership(wide.columns)
    areas = pd.Index([*results.members], name="area")
    sums = pd.DataFrame(np.einsum("kc,ac->ka", wide, inside.astype(float)), wide.index, areas)
    return sums.stack(future_stack=True).reset_index(name="value")


def _across(frame: pd.DataFrame, tfr: str, key: str, heading: str) -> pd.DataFrame:
    """Return a row for each TFR, and a column for each value of `key`."""
    wide = frame.pivot(index=[*frame.filter(["area", tfr])], columns=key, values="value")
    return wide.rename(columns=heading.format).reset_index().rename(columns={tfr: "TFR"})


def published_results(results: Results) -> Iterator[Section]:
    """Yield the sections on the published results, if the comparison was built."""
    if results.shows("comparison/population"):
        yield Section("Published results", list(_world(results)), "checks")
    parts = {TOTALS: _country_totals, SHARES: _country_education}  # a release may lack either
    if blocks := [x for name, part in parts.items() if results.shows(name) for x in part(results)]:
        yield Section("Published results by country", blocks, "trust")


def _world(results: Results) -> Iterator[Block]:
    people, shares = (results.read(f"comparison/{x}") for x in ("population", "attainment"))
    yield Text(
        "The medium scenario beside the Wittgenstein Centre's published projection, and beside "
        "Tables 8 and 9 of KC et al. (2013). A gap is edupop's figure less the published one."
    )
    yield Lines("Population", people.melt(["area", "year"], var_name="series"), "persons")
    gaps = people.assign(value=people["edupop"] / people["published"] - 1)
    by_year = gaps.pivot_table("value", "area", "year", observed=True, sort=False)
    by_year = by_year.filter(YEARS).rename(columns=str).rename_axis("Area").reset_index()
    yield Listing("Gap in population", by_year, dict.fromkeys(map(str, YEARS), "{:+z.2%}"))
    points = shares.assign(value=100 * (shares["edupop"] - shares["published"]))
    title = "Gap in the world's attainment at 15+"
    yield Lines(title, points, "percentage points", series="education")
    caveat = "The rule by which ratios converge was read from this table, so this is in-sample."
    yield _against(results, "comparison/tfr", "TFR by country and education (Table 8)", caveat)
    yield _against(results, "comparison/survival", "Survival at 60-64 by education (Table 9)")


def _against(results: Results, name: str, title: str, caveat: str = "") -> Scatter:
    rows = results.read(name)
    rows = rows[rows["status"] != "missing"].astype({"iso3": str, "education": str})
    labels = zip(rows["iso3"], rows["period_start"], rows["education"], strict=True)
    frame = pd.DataFrame({"iso3": rows["iso3"], "x": rows["published"], "y": rows["edupop"]})
    frame["label"] = [
        f"{results.names[c]}, {year}, {LEVEL_NAMES[e].lower()}" for c, year, e in labels
    ]
    note = f"The median absolute gap is {(frame['y'] - frame['x']).abs().median():.2g}. {caveat}"
    return Scatter(title, frame, "Published", "edupop", diagonal=True, note=note.strip())


def _country_totals(results: Results) -> Iterator[Block]:
    totals = results.read(TOTALS).astype({"iso3": str, "scenario": str})
    gaps = relative_gap(totals).xs(END_YEAR, level="year")
    yield Text(
        "Each country beside the Centre's published figures. Its 195 countries include the Channel "
        "Islands and not Western Sahara, so neither is compared. Choose a country to see its paths."
    )
    rows = []
    for scenario, own in gaps.groupby("scenario"):
        median, decile, largest, iso3 = spread(own)
        rows.append((readable(scenario), median, decile, largest, results.names[iso3]))
    columns = ["Scenario", "Median country", "Ninth decile", "Largest", "In"]
    formats = dict(zip(columns[1:], ("{:.1%}", "{:.1%}", "{:+z.1%}"), strict=False))
    yield Listing(f"Gap in population in {END_YEAR}", pd.DataFrame(rows, columns=columns), formats)

    last = totals[(totals["year"] == END_YEAR) & (totals["scenario"] == "medium")]
    points = last.assign(
        x=np.log10(last["published"]),
        y=100 * (last["edupop"] / last["published"] - 1),
        label=last["iso3"].map(results.names),
    )
    title = f"Each country's gap in population in {END_YEAR}, medium"
    yield Scatter(title, points, "Published population, as a power of ten", "Gap in per cent")

    sums = results.by_area(totals)
    sums = sums.groupby(["area", "scenario", "year"], as_index=False)[["edupop", "published"]].sum()
    medium = sums[sums["scenario"] == "medium"].drop(columns="scenario")
    yield Lines("Population, medium", medium.melt(["area", "year"], var_name="series"), "persons")
    by_scenario = sums.assign(value=sums["edupop"] / sums["published"] - 1)
    yield Lines("Gap in population by scenario", by_scenario, "share", series="scenario")


def _country_education(results: Results) -> Iterator[Block]:
    def by_area(values: pd.Series, series: str) -> pd.DataFrame:
        """Return each country's mean of the sexes, and the median country as the world."""
        own = values.groupby(["iso3", series, "year"]).mean().rename("value")
        world = own.groupby([series, "year"]).median().reset_index().assign(area=WORLD)
        return pd.concat([world, own.reset_index().rename(columns={"iso3": "area"})])

    median = "For the world, it is the median country's."
    yield Lines(
        "People at another level of education than published, by age",
        by_area(dissimilarity(results.read(SHARES)), "ages"),
        "share",
        series="ages",
        note=f"Half the sum of the absolute gaps in the six shares. {median}",
    )
    years = by_area(schooling_gap(results.read(SCHOOLING)), "sex")
    title = "Gap in mean years of schooling at 25+"
    yield Lines(title, years, "years", series="sex", note=median)
