"""The report's checks: gaps to the Wittgenstein Centre's results, and each stage's validation."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from statistics import mean

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import END_YEAR
from edupop.foundations.files.stored import read_json
from edupop.foundations.geography.countries import WORLD
from edupop.pipeline.records import upstream_jobs
from edupop.results.published import Results
from edupop.results.report.blocks import (
    Block,
    Data,
    Lines,
    Listing,
    Scatter,
    Section,
    Text,
    readable,
)
from edupop.stages.comparison.gaps import dissimilarity, relative_gap, schooling_gap, spread
from edupop.stages.comparison.tables import SCHOOLING, SHARES, TOTALS
from edupop.stages.indicators.definitions import LEVEL_NAMES

YEARS = (2010, 2030, 2050, 2070, 2100)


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


@dataclass(frozen=True)
class RuleGraph:
    """Rules in rows, each below those that it follows. Links that others imply are left out."""

    rules: Mapping[str, Sequence[str]]

    def _layers(self) -> tuple[dict[str, int], dict[str, list[str]]]:
        """Return each node's row and parents. A link gets a node in each row that it crosses."""
        earlier: dict[str, set[str]] = {}
        row: dict[str, int] = {}
        links: dict[str, list[str]] = {}
        for rule in TopologicalSorter(self.rules).static_order():
            parents = self.rules.get(rule, ())
            implied = set().union(*(earlier[x] for x in parents))
            earlier[rule], links[rule] = {*implied, *parents}, []
            row[rule] = max((row[x] + 1 for x in parents), default=0)
            for parent in sorted({*parents} - implied):
                above = parent
                for number in range(row[parent] + 1, row[rule]):
                    node = f"{parent} {number}"
                    row[node], links[node], above = number, [above], node
                links[rule].append(above)
        return row, links

    def data(self) -> Data:
        """Return the rows of nodes, each ordered by its parents' places, and the links."""
        row, links = self._layers()
        place: dict[str, float] = {}
        rows = []
        for number in range(max(row.values(), default=-1) + 1):
            here = sorted(x for x in row if row[x] == number)
            here.sort(key=lambda x: mean([place[parent] for parent in links[x]] or [0.0]))
            place |= {x: (index + 0.5) / len(here) for index, x in enumerate(here)}
            rows.append(here)
        note = "Each job checks its tables with Great Expectations before it writes them."
        graph = {"rows": rows, "links": links}
        return {"kind": "graph", "title": "Rule graph", "note": note, "areas": [["", graph]]}


def validation(results: Results) -> Iterator[Section]:
    """Yield the section "Build": the rule graph, and each stage's expectations."""
    stages, claims = [], []
    records = {stage: x["record"] for stage, x in results.manifest["validation"].items()}
    for key, record in records.items():
        gate = read_json(results.folder / record)
        stage, found, tables = readable(key), gate["results"], gate["tables"].values()
        met = sum(x["success"] for x in found)
        stages.append((stage, len(tables), sum(x["rows"] for x in tables), len(found), met))
        claims += [(stage, x["table"], x["claim"], "yes" if x["success"] else "NO") for x in found]
    summary = pd.DataFrame(stages, columns=["Stage", "Tables", "Rows", "Expectations", "Met"])
    detail = pd.DataFrame(claims, columns=["Stage", "Table", "Expected", "Met"])
    total = Text(
        f"{summary['Met'].sum():,} of {len(detail):,} expectations were met. They check "
        "structure and arithmetic, not whether the assumptions will come true."
    )
    by_stage = Listing("Validation", summary, {"Rows": "{:,}"})
    every = Listing("Every expectation", detail, folded=True)
    jobs = upstream_jobs(results.manifest["jobs"], records.values())
    makers = {name: job["rule"] for job in jobs for name in job["outputs"]}
    links = {(job["rule"], makers[x]) for job in jobs for x in job["inputs"] if x in makers}
    rules = {job["rule"]: sorted(y for x, y in links if x == job["rule"]) for job in jobs}
    yield Section("Build", [total, RuleGraph(rules), by_stage, every], "checks")
