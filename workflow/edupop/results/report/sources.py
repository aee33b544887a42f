"""The report's sections on where each country's education comes from, and how sources agree."""

import re
from collections.abc import Iterator

import pandas as pd

from edupop.foundations.dimensions import UNDER_15
from edupop.foundations.errors import some
from edupop.pipeline import source_files
from edupop.results.published import Results
from edupop.results.report.blocks import Block, Listing, Scatter, Section, Text, source_name
from edupop.stages.base.tables import IN_POOL
from edupop.stages.harmonise.mapping import OBSERVED_KINDS, POOLED
from edupop.stages.indicators.tables import CYCLES, DURATIONS

SHARE = "{:.1%}"
TERMS = "Figures taken from a source keep its terms, which are listed under Sources and trust."
LIMITED = "These sources ask for more than credit, or their terms are not known: {}."
MEANINGS = {
    "observed": "Observed in a census or survey",
    "pooled": "Estimated: fitted along cohorts to the country's sources",
    "estimated": "Estimated: edupop's committed fit to the country's sources",
    "shifted": "Modelled: moved to meet Table 7 at 30-34",
    "reconstructed": "Modelled: a published reconstruction",
    "split": "Observed in a wider group, and divided",
    "projected": "Modelled: moved on from an earlier year",
    "back_projected": "Modelled: moved back from a later year",
    "extrapolated": "Modelled: extended to other ages",
    "back_cast": "Modelled: from attainment at 30-34",
    "imputed": "Modelled: borrowed from other countries",
}
OBSERVED = ("observed", "split")  # if the source is of a kind that counts people
MODELLED_KINDS = ("model", "reconstruction")
LARGEST_SHOWN, MOST_YEARS_LISTED = 15, 5


def sections(results: Results) -> Iterator[Section]:
    """Yield the sections "Sources" and "Source checks"."""
    adults = _adults(results)
    blocks: list[Block] = [*_coverage(results), _methods(results, adults), _durations(results)]
    blocks += [_ranking(results), _countries(results, adults)]
    blocks.append(Listing("Credits and terms", _credits(results), folded=True))
    yield Section("Sources", blocks, "trust")
    yield Section("Source checks", list(_disagreements(results)), "checks")


def _credits(results: Results) -> pd.DataFrame:
    """Return the publisher, citation and licence of each source, and what its terms allow."""
    rows = [
        (x["publisher"], x["citation"], x["licence"], source_files.MEANINGS[x["redistribution"]])
        for x in results.manifest["inputs"].values()
    ]
    frame = pd.DataFrame(rows, columns=["Publisher", "Citation", "Licence", "The source"])
    return frame.drop_duplicates().replace("", "Not stated")


def terms_notice(results: Results) -> str:
    """Return the footer's sentences on the public sources that ask for more than credit."""
    limited = dict.fromkeys(
        f"{x['publisher']} ({x['licence']})"
        for x in results.manifest["inputs"].values()
        if x["redistribution"] != source_files.WITH_CREDIT and not source_files.is_private(x)
    )
    return " ".join([TERMS, LIMITED.format("; ".join(limited))]) if limited else TERMS


def synthetic_warning(results: Results) -> str:
    """Return a warning if any country's education comes from invented data, or else ""."""
    table = "base/coverage" if results.shows("base/coverage") else "base/population"
    used = results.read(table)[["iso3", "source"]].drop_duplicates()
    invented = used[used["source"].isin(synthetic_sources(results))]
    if invented.empty:
        return ""
    return (
        f"Synthetic data. Education in {some(results.names[x] for x in invented['iso3'])} comes "
        f"from invented figures ({some(invented['source'].unique())}). Do not use these results, "
        "or those of their regions and the world."
    )


def synthetic_sources(results: Results) -> set[str]:
    """Return the sources whose figures are invented."""
    sources = results.read("harmonised/sources")
    return set(sources.loc[sources["synthetic"].astype(bool), "source"])


def _marked(results: Results, sources: pd.Series) -> pd.Series:
    keys, synthetic = sources.astype(str), synthetic_sources(results)
    return keys.map({key: source_name(key, key in synthetic) for key in keys.unique()})


def _adults(results: Results) -> pd.DataFrame:
    """Return the base year's people aged 15+, by country, source and method."""
    base = results.read("base/population")
    base = base[base["education"] != UNDER_15]
    groups = base.groupby(["iso3", "source", "method"], observed=True)
    adults = groups["population"].sum().reset_index().astype({"iso3": str, "method": str})
    sources = results.read("harmonised/sources")
    modelled = adults["source"].isin(sources.loc[sources["kind"].isin(MODELLED_KINDS), "source"])
    synthetic = adults["source"].isin(synthetic_sources(results))
    counted = adults["method"].isin(OBSERVED)
    meaning = adults["method"].map(lambda method: MEANINGS.get(method, method))
    meaning = meaning.mask(counted & modelled, "Modelled: a wider group, divided")
    observed = (counted & ~modelled & ~synthetic).astype(float)
    if (pooled := adults["source"] == POOLED).any():
        observed = observed.mask(pooled, adults["iso3"].map(_weight_of_counts(results)).fillna(0))
    return adults.assign(
        source=_marked(results, adults["source"]),
        method=meaning.mask(synthetic, "Invented"),
        observed=adults["population"] * observed,
    )


def _weight_of_counts(results: Results) -> pd.Series:
    """Return the weight that real censuses and surveys have in each country's estimate."""
    rows = results.read("base/coverage").astype({"iso3": str})
    rows = rows[
        rows["kind"].isin(OBSERVED_KINDS) & ~rows["source"].isin(synthetic_sources(results))
    ]
    return rows.groupby("iso3")["weight"].sum()


def _headed(rows: pd.DataFrame, **headings: str) -> pd.DataFrame:
    """Return the area, if any, and the named columns under their headings."""
    return rows.filter(["area", *headings]).rename(columns=headings)


def observed_shares(results: Results) -> pd.Series:
    """Return the part of each area's adults whose education rests on censuses and surveys."""
    totals = results.by_area(_adults(results)).groupby("area")[["observed", "population"]].sum()
    return (totals["observed"] / totals["population"]).dropna()


def _methods(results: Results, adults: pd.DataFrame) -> Listing:
    groups = results.by_area(adults).groupby(["area", "source", "method"], sort=False)
    rows = groups["population"].sum().reset_index()
    rows["share"] = rows["population"] / rows.groupby("area")["population"].transform("sum")
    rows = rows.sort_values("share", ascending=False, kind="stable")
    frame = _headed(rows, source="Source", method="The figures are", share="Adults")
    return Listing("Education in the base year", frame, {"Adults": SHARE})


def _coverage(results: Results) -> Iterator[Listing]:
    """Yield each pooled country's sources, with their years and their weight among its adults."""
    base = results.read("base/population")
    if not len(pooled := base.loc[base["source"] == POOLED, "iso3"].unique()):
        return
    rows = results.read("base/coverage").astype({"iso3": str, "kind": str})
    rows = rows[rows["iso3"].isin(pooled)].assign(source=lambda x: _marked(results, x["source"]))
    groups = rows.groupby(["iso3", "source", "kind"], as_index=False)
    rows = groups.agg(years=("year", list), weight=("weight", "sum"))
    rows["years"] = rows["years"].map(_years)
    rows = rows.rename(columns={"iso3": "area"}).sort_values("weight", ascending=False)
    frame = _headed(rows, source="Source", kind="Kind", years="Years", weight="Weight")
    yield Listing("Pooled sources", frame, {"Weight": SHARE}, fallback=False)


def _years(years: list[int]) -> str:
    if len(years) > MOST_YEARS_LISTED:
        return f"{len(years)} from {min(years)} to {max(years)}"
    return ", ".join(map(str, sorted(years)))


def _ranking(results: Results) -> Listing:
    rows = (
        results.read("base/ranking").merge(results.read("harmonised/sources")).astype({"year": str})
    )
    rows = rows[rows["reason"] != IN_POOL]
    keys = "|".join(map(re.escape, rows["source"].unique())) or "$^"
    reasons = rows["reason"].astype(str)
    rows["reason"] = reasons.str.replace(rf"\b({keys})\b", lambda x: source_name(x[0]), regex=True)
    rows["area"], rows["source"] = rows["iso3"].astype(str), _marked(results, rows["source"])
    rows["used"] = rows["chosen"].map({True: "yes", False: "no"})
    rows = rows.sort_values(["area", "rank"])
    frame = _headed(rows, source="Source", kind="Kind", year="Year", used="Used", reason="Why")
    return Listing("Sources, best first", frame, wide=True, fallback=False)


def _durations(results: Results) -> Listing:
    table = results.read(DURATIONS).astype({"iso3": str, "method": str})
    keys = table[["iso3", *CYCLES]]
    starts = table[(keys != keys.shift()).any(axis=1)]
    first = starts["iso3"] != starts["iso3"].shift()
    columns = {
        "area": starts["iso3"],
        "Born": ("from " + starts["born"].astype(str)).mask(first, "earliest"),
        **{cycle.replace("_", " ").capitalize(): starts[cycle].astype(int) for cycle in CYCLES},
        "From": starts["method"].where(starts["method"] == "assumed", "UNESCO"),
    }
    note = "Mean years of schooling rest on these durations."
    return Listing("Years of school", pd.DataFrame(columns), note=note, fallback=False)


def _countries(results: Results, adults: pd.DataFrame) -> Listing:
    rows = adults.groupby(["iso3", "source"])[["observed", "population"]].sum().reset_index()
    share = rows["observed"] / rows["population"]
    rows = rows.assign(name=rows["iso3"].map(results.names), share=share, rest=1 - share)
    frame = _headed(rows, name="Country", source="Source", share="Observed", rest="Modelled")
    formats = dict.fromkeys(("Observed", "Modelled"), SHARE)
    return Listing("Every country's source", frame.sort_values("Country"), formats, folded=True)


def _disagreements(results: Results) -> Iterator[Block]:
    profiles = results.read("base/profiles")
    names = profiles["iso3"].map(results.names)
    outliers = some(names[profiles["outlier"].astype(bool)], 20) or "none"
    yield Scatter(
        "Countries by education at 25+ in the base year",
        profiles.assign(x=profiles["low_education"], y=profiles["high_education"], label=names),
        "Primary or less",
        "Post-secondary",
        "share",
        note=f"Far from the other countries in their six shares: {outliers}.",
    )
    pairs = results.read("base/disagreement")
    if pairs.empty:
        yield Text("No country has two sources that this page shows, so none is compared.")
        return
    ranking = results.read("base/ranking")
    chosen = ranking.loc[ranking["chosen"].astype(bool), ["iso3", "source"]].astype(str)
    sides = ("source", "low_education", "high_education")
    swap = {x: f"other_{x}" for x in sides} | {f"other_{x}": x for x in sides}
    pairs = pairs.astype(dict.fromkeys(("iso3", "source", "other_source"), str))
    pairs = pd.concat([pairs, pairs.rename(columns=swap)]).merge(chosen)
    used, other = (_marked(results, pairs[x]) for x in ("source", "other_source"))
    pairs = pairs.assign(source=used, other_source=other, name=pairs["iso3"].map(results.names))
    label = pairs["name"] + ": " + used + " and " + other
    points = pairs.assign(x=pairs["low_education"], y=pairs["other_low_education"], label=label)
    title = "Share at 25+ with primary education or less"
    yield Scatter(title, points, "The source used", "Another source", "share", diagonal=True)
    rows = results.by_area(pairs).sort_values("dissimilarity", ascending=False, kind="stable")
    columns = {
        "name": "Country",
        "source": "Used",
        "other_source": "Other",
        "dissimilarity": "Dissimilarity",
        "low_education": "Primary or less, used",
        "other_low_education": "Primary or less, other",
        "high_education": "Post-secondary, used",
        "other_high_education": "Post-secondary, other",
    }
    yield Listing(
        "Largest disagreements",
        _headed(rows.groupby("area").head(LARGEST_SHOWN), **columns),
        dict.fromkeys(list(columns.values())[3:], SHARE),
        "Dissimilarity is the part of those aged 15+ who would have to change level for two "
        "sources to agree. The shares are at 25+.",
        wide=True,
        fallback=False,
    )
