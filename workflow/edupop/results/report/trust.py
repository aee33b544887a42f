"""The report's sections on how far to trust an area's figures.

They give the main facts, the curves fitted to its sources, what it borrowed from other countries,
the authors' own figures, the plausibility warnings, the gap to the UN, and what was validated.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from graphlib import TopologicalSorter
from statistics import mean

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import END_YEAR, UNDER_15, Flags
from edupop.foundations.files.stored import read_json
from edupop.pipeline.records import upstream_jobs
from edupop.pipeline.tables import to_array
from edupop.results.published import Results
from edupop.results.report.blocks import (
    Block,
    Data,
    Facts,
    Lines,
    Listing,
    Section,
    Text,
    readable,
    source_name,
)
from edupop.results.report.sources import observed_shares, synthetic_sources
from edupop.stages.base.tables import NEIGHBOURS
from edupop.stages.comparison.tables import TOTALS
from edupop.stages.harmonise.mapping import ESTIMATES, OBSERVED_KINDS, POOLED, TABLE7
from edupop.stages.own import figures
from edupop.stages.own.tables import FIGURES, GIVEN
from edupop.stages.plausibility.checks import CHECKS
from edupop.stages.plausibility.tables import WARNINGS
from edupop.stages.project.settings import MEDIUM

ABOUT = (
    "The rest of the base year's education comes from compilations, models and earlier estimates. "
    "All later years are projections."
)
NO_COMPARISON = (
    " This build is not compared with a published projection: the target 'comparison' adds the "
    "Wittgenstein Centre's, and the editions that follow the UN's assumptions show the UN's."
)
LEFT_OUT = " This copy leaves out the published population, for its source's terms."
LENDERS = "In a pool, the wider region and the world count as one more neighbour."
POINTS = (
    "Points are the sources' figures, adjusted to the end of schooling and for the source's bias. "
    "Censuses and surveys are filled, and the compilations and models that repeat them are hollow."
)
NO_POINTS = "No source was read for this curve. It is edupop's committed estimate, or is borrowed."
HIDDEN_SOURCES = "This copy may not show the figures of these sources of the curve: {}."
CURVE = ("at_least", "lower", "upper")
READING = ("source", "year", "sex", "ages", "education", "born", "at_least", "adjusted")
# Tables whose lent rows are filled by `Geography.borrow`, and the methods that mark those rows.
_FROM_DONORS = ("from_country", "from_region")
BORROWING = {
    "wpp/death_rates": ("Death rates, and the split by sex", ("imputed",)),
    "assumptions/fertility": ("Future fertility", _FROM_DONORS),
    "assumptions/fertility_ratios": ("Fertility by education", _FROM_DONORS),
    "assumptions/life_expectancy": ("Future life expectancy", _FROM_DONORS),
    "assumptions/migration": ("Migration", _FROM_DONORS),
}
_Loan = tuple[str, str, str, Flags]  # the borrower, what it took, how much of it, and the lenders
FIGURE_NAMES = {
    figures.POPULATION: "Population at a census",
    figures.TFR: "Total fertility",
    figures.E0: "Life expectancy at birth",
    figures.NET_MIGRATION: "Net migration",
    figures.YEARLY_MIGRATION: "Net migration",
    figures.TFR_BY_LEVEL: "Fertility by education",
    figures.E15_BY_LEVEL: "Life expectancy at 15 by education",
    figures.CHILD_MORTALITY: "Child mortality by the mother's education",
}
OWN = "They replace the figures of the UN or of KC et al. (2013). A period goes by its first year."
UN = "wpp/medium_population"
BY_DESIGN = (
    "This edition takes the UN's assumptions, unless its authors gave their own. A small gap "
    "checks the arithmetic. It is no second opinion on the future, and says nothing of education."
)


def main_facts(results: Results) -> Iterator[Section]:
    """Yield the section "How far to trust it"."""
    lent, lacking = loans(results), ""
    if not any(map(results.shows, (UN, TOTALS))):
        lacking = LEFT_OUT if any(map(results.has, (UN, TOTALS))) else NO_COMPARISON
    note = LENDERS if lent["Borrowed"].str.endswith("weight").any() else ""
    blocks: list[Block] = [
        Facts(dict(_facts(results))),
        Text(ABOUT + lacking),
        Cohorts(results, synthetic_sources(results)),
        Listing("Figures lent by other countries", lent, note=note, wide=True, fallback=False),
    ]
    yield Section("How far to trust it", blocks, "trust")


def _facts(results: Results) -> Iterator[tuple[str, pd.Series]]:
    """Yield each fact's caption, and its figure for each area as text."""
    education = f"of adults' education in {results.catalog.base_year}"
    observed = observed_shares(results).map("{:.0%}".format)
    yield f"{education} rests on censuses and surveys read for this build", observed
    yield f"{education} is borrowed from other countries", _borrowed(results).map("{:.0%}".format)
    if results.shows(WARNINGS):
        counts = results.by_area(results.read(WARNINGS)[["iso3"]])["area"].value_counts()
        counts = counts.reindex([*results.members], fill_value=0)
        yield "in the list of warnings below", counts.map(str)
    if results.shows(UN):
        yield f"gap to the UN's medium population in {END_YEAR}", _gap(beside_un(results), "un")
    if results.shows(TOTALS):
        totals = results.by_area(results.read(TOTALS).query(f"scenario == '{MEDIUM}'"))
        caption = f"gap to the Wittgenstein Centre's published medium population in {END_YEAR}"
        yield caption, _gap(totals, "published")


def _borrowed(results: Results) -> pd.Series:
    """Return the weight of other countries in each area's adults."""
    base, coverage = results.read("base/population"), results.read("base/coverage")
    adults = base[base["age"] >= 15].groupby("iso3", observed=True)["population"].sum()
    weights = coverage[coverage["source"] == NEIGHBOURS].groupby("iso3", observed=True)["weight"]
    rows = pd.DataFrame({"all": adults, "lent": adults * weights.sum()}).reset_index()
    sums = results.by_area(rows).groupby("area")[["all", "lent"]].sum()
    return sums["lent"] / sums["all"]


def _gap(pairs: pd.DataFrame, other: str) -> pd.Series:
    sums = pairs[pairs["year"] == END_YEAR].groupby("area")[["edupop", other]].sum()
    return (sums["edupop"] / sums[other] - 1).map("{:+z.1%}".format)


@dataclass(frozen=True)
class Cohorts:
    """A block with a panel for each sex and level: the share of each cohort that reaches it."""

    results: Results
    synthetic: Set[str]  # sources
    hidden: Collection[str] = ()  # countries whose curves are private

    def data(self) -> Data:
        """Return each country's curves [sex, level, cohort], its sources and their readings."""
        axes, table = self.results.catalog["base/cohorts"].axes, self.results.read("base/cohorts")
        curves = {x: to_array(table, x, axes).round(3).swapaxes(2, 3) for x in (*CURVE, "born")}
        readings = self.results.read("base/readings")
        # The committed estimates are a curve, and would pass for observations as points.
        readings = readings[readings["source"] != ESTIMATES]
        readings = readings.round({"born": 1, "at_least": 3, "adjusted": 3})
        columns = {key: readings[key].to_numpy() for key in READING}
        rows_of, sources = readings.groupby("iso3", observed=True).indices, self._sources()
        read_from = self.results.labels("base/readings")[["iso3", "source"]].drop_duplicates()
        keys_of, areas = read_from.astype(str).groupby("iso3")["source"].agg(set), []
        for index, iso3 in enumerate(axes["iso3"]):
            if iso3 in self.hidden:
                continue
            rows = rows_of.get(iso3, np.array([], int))
            read = {key: column[rows].tolist() for key, column in columns.items()}
            own = {key: curves[key][index].tolist() for key in CURVE}
            own |= {"born": curves["born"][index, 0, 0].tolist(), "readings": read}
            own["sources"] = [x for x in sources[iso3] if x["key"] in read["source"]]
            hidden = {*keys_of.get(iso3, ())} - {*read["source"], ESTIMATES}
            notes = [POINTS] * bool(len(rows))
            notes += [HIDDEN_SOURCES.format("; ".join(sorted(map(source_name, hidden))))] * bool(
                hidden
            )
            areas.append((iso3, own | {"note": " ".join(notes) or NO_POINTS}))
        title = "Schooling by birth cohort"
        return {"kind": "cohorts", "title": title, "unit": "share", "areas": areas}

    def _sources(self) -> dict[str, list[Data]]:
        """Return each country's sources, the weightiest first."""
        by_source = self.results.read("base/coverage").groupby(["iso3", "source"], observed=True)
        used = by_source.agg(weight=("weight", "sum"), kind=("kind", "first"))
        used = used.sort_values("weight", ascending=False, kind="stable")
        found = defaultdict(list)
        for (iso3, key), weight, kind in used.itertuples():
            title = source_name(key, key in self.synthetic)
            hollow = key in self.synthetic or kind not in OBSERVED_KINDS
            name = f"{title}: weight {weight:.0%}"
            found[iso3].append({"key": key, "title": title, "name": name, "hollow": hollow})
        return found


def loans(results: Results) -> pd.DataFrame:
    """Return a row for each borrowed thing: area, Figures, Borrowed, and the lenders' names."""
    # A lender need not be in a build of some countries, so the whole world is read.
    names = np.array([country.name for country in results.catalog.whole.geography.countries])
    rows = [
        (iso3, what, part, "; ".join(sorted(names[lenders])))
        for iso3, what, part, lenders in (*_education_loans(results), *_assumption_loans(results))
        if lenders.any() and iso3 in results.members
    ]
    return pd.DataFrame(rows, columns=["area", "Figures", "Borrowed", "From"])


def _education_loans(results: Results) -> Iterator[_Loan]:
    """Yield what the base year borrowed: all its shares, some weight in a pool, or a pattern."""
    geography, what = results.catalog.whole.geography, f"Education in {results.catalog.base_year}"
    base, coverage = map(results.read_whole, ("base/population", "base/coverage"))
    adults = base[base["education"] != UNDER_15].groupby(["iso3", "source", "donor"], observed=True)
    people = adults["population"].sum()
    shares = people / people.groupby("iso3", observed=True).transform("sum")
    source = {iso3: name for iso3, name, _ in shares.index}
    known = np.array([source[iso3] != NEIGHBOURS for iso3 in geography.iso3])
    places = np.array([(x.iso3, x.subregion, x.region) for x in geography.countries])

    def lenders(area: str, to: str) -> Flags:
        return known & (places == area).any(axis=1) & (places[:, 0] != to)

    for (iso3, name, donor), share in shares.items():
        if name != POOLED:
            table, _, area = donor.rpartition(", ")  # an area, a source, or a source and an area
            able = lenders(area, iso3) & (geography.has_education_data | (table != TABLE7))
            part = "All" if name == NEIGHBOURS else f"A pattern, for {share:.1%} of adults"
            yield iso3, what, part, able
    weights = coverage[coverage["source"] == NEIGHBOURS].set_index("iso3")["weight"]
    for iso3, subregion, region in places.tolist():
        if source[iso3] == POOLED and (weight := weights.get(iso3, 0)) > 0:
            near = lenders(subregion, iso3)
            part = f"{weight:.1%} of the weight" if weight >= 0.001 else "Under 0.1% of the weight"
            yield iso3, what, part, near if near.any() else lenders(region, iso3)


def _assumption_loans(results: Results) -> Iterator[_Loan]:
    geography, borrowing = results.catalog.whole.geography, dict(BORROWING)
    if results.catalog.models.get("education") != "trend":  # which follows the base's own cohorts
        borrowing["assumptions/attainment"] = ("The path of future education", ("imputed",))
    for name, (what, methods) in borrowing.items():
        if results.has(name):
            table = results.labels(name)
            lent = np.isin(geography.iso3, table["iso3"][table["method"].isin(methods)].unique())
            for country in (geography.countries[index] for index in np.flatnonzero(lent)):
                yield country.iso3, what, "All", geography.donors(country, ~lent)[1]


def own_figures(results: Results) -> Iterator[Section]:
    """Yield the section "The authors' own figures", for the areas that have any."""
    if not results.has(FIGURES):
        return
    rows = results.labels(FIGURES).query(f"method == '{GIVEN}'").astype(str)
    rows = rows.assign(
        Country=rows["iso3"].map(results.names), Figures=rows["figure"].map(FIGURE_NAMES)
    )
    groups = results.by_area(rows).groupby(["area", "Country", "Figures", "file"], as_index=False)
    listed = groups.agg(Years=("year", lambda years: ", ".join(sorted(set(years)))))
    table = Listing("Given for this edition", listed, note=OWN, wide=True, fallback=False)
    yield Section("The authors' own figures", [table], "trust")


def plausibility_warnings(results: Results) -> Iterator[Section]:
    """Yield the section "Warnings", which follows the reader's choice of area."""
    if not results.shows(WARNINGS):
        return
    rows = results.read(WARNINGS).astype(str)
    rows = rows.assign(scenario=rows["scenario"].map(readable), check=rows["check"].map(readable))
    listed = results.by_area(rows)
    numbers = listed["area"].value_counts()
    counts = {
        area: f"Plausibility warnings for {name}: {numbers.get(area, 0)}. A warning marks a "
        "figure to look at before you use it. It may come from the sources, and may be right."
        for area, name in results.names.items()
    }
    listed["Country"] = listed["iso3"].map(results.names)
    headings = {"scenario": "Scenario", "check": "Check", "message": "Worst case"}
    listed = listed.rename(columns=headings)[["area", "Country", *headings.values()]]
    countries = rows.groupby("check")["iso3"].nunique()
    named = zip(map(readable, CHECKS), CHECKS.values(), strict=True)
    checks = pd.DataFrame(
        [(name, countries.get(name, 0), x.limits, x.reason) for name, x in named],
        columns=["Check", "Countries", "Limits", "Why"],
    )
    blocks = (
        Text(counts),
        Listing("Warnings", listed, wide=True, fallback=False),
        Listing("The checks and their limits", checks, folded=True),
    )
    yield Section("Warnings", blocks, "trust")


def gap_to_un(results: Results) -> Iterator[Section]:
    """Yield the section "The gap to the UN"."""
    if not results.shows(UN):
        return
    pairs = beside_un(results)
    both = pairs.melt(["area", "year"], var_name="series")
    gaps = pairs.assign(value=pairs["edupop"] / pairs["un"] - 1, series="Gap")
    blocks = (
        Text(BY_DESIGN),
        Lines("Population beside the UN's", both, "persons", note="Both are the medium ones."),
        Lines("Gap in population to the UN", gaps, "share", include=(-0.01, 0.01)),
    )
    yield Section("The gap to the UN", blocks, "trust")


def beside_un(results: Results) -> pd.DataFrame:
    """Return each area's population by year, in the columns `edupop` and `un`."""
    totals = {
        key: results.read(name).groupby(["iso3", "year"], observed=True)["population"].sum()
        for key, name in (("edupop", f"projections/{MEDIUM}/population"), ("un", UN))
    }
    rows = results.by_area(pd.DataFrame(totals).reset_index())
    return rows.groupby(["area", "year"], as_index=False)[[*totals]].sum()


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
