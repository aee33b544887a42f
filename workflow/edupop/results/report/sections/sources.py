"""Where each country's education comes from, and how far the sources agree."""

from collections.abc import Iterator

import pandas as pd

from edupop.foundations.dimensions import UNDER_15
from edupop.foundations.errors import some
from edupop.results.report.blocks import Block, Scatter, Section, Table, Text
from edupop.results.report.build import Build
from edupop.stages.indicators.tables import CYCLES, DURATIONS

SHARE = "{:.1%}"
MEANINGS = {
    "observed": "Observed in a census or survey",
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
LARGEST_SHOWN = 15


def sections(build: Build) -> Iterator[Section]:
    adults = _adults(build)
    yield Section(
        "Sources",
        [
            Text(_summaries(build, adults)),
            _methods(build, adults),
            _durations(build),
            _ranking(build),
            _countries(build, adults),
            _credits(build),
        ],
    )
    yield Section("Source checks", list(_disagreements(build)))


def synthetic_warning(build: Build) -> str:
    used = build.read("base/population")[["iso3", "source"]].drop_duplicates()
    invented = used[used["source"].isin(_synthetic(build))]
    if invented.empty:
        return ""
    return (
        f"Synthetic data. Education in {some(build.names[x] for x in invented['iso3'])} comes "
        f"from invented figures ({some(invented['source'].unique())}). Do not use these results, "
        "or those of their regions and the world."
    )


def _synthetic(build: Build) -> set[str]:
    sources = build.read("harmonised/sources")
    return set(sources.loc[sources["synthetic"].astype(bool), "source"])


def _marked(build: Build, sources: pd.Series) -> pd.Series:
    names = sources.astype(str)
    return names.mask(names.isin(_synthetic(build)), names + " (SYNTHETIC)")


def _adults(build: Build) -> pd.DataFrame:
    """The base year's people aged 15+, by iso3, source and how their education is known."""
    base = build.read("base/population")
    groups = base[base["education"] != UNDER_15].groupby(
        ["iso3", "source", "method"], observed=True
    )
    adults = groups["population"].sum().reset_index().astype({"iso3": str, "method": str})
    sources = build.read("harmonised/sources")
    modelled = adults["source"].isin(sources.loc[sources["kind"].isin(MODELLED_KINDS), "source"])
    synthetic, counted = adults["source"].isin(_synthetic(build)), adults["method"].isin(OBSERVED)
    meaning = adults["method"].map(lambda method: MEANINGS.get(method, method))
    meaning = meaning.mask(counted & modelled, "Modelled: a wider group, divided")
    return adults.assign(
        source=_marked(build, adults["source"]),
        method=meaning.mask(synthetic, "Invented"),
        observed=adults["population"].where(counted & ~modelled & ~synthetic, 0.0),
    )


def _by_area(build: Build, frame: pd.DataFrame) -> pd.DataFrame:
    """Each country's rows, once for every area that it is in."""
    pairs = [(area, iso3) for area, members in build.members.items() for iso3 in members]
    return pd.DataFrame(pairs, columns=["area", "iso3"]).merge(frame.astype({"iso3": str}))


def _summaries(build: Build, adults: pd.DataFrame) -> dict[str, str]:
    totals = _by_area(build, adults).groupby("area")[["observed", "population"]].sum()
    return {
        area: f"{build.names[area]}: of those aged 15+ in {build.catalog.base_year}, {share:.0%} "
        f"have their education from a census or survey of about that year. For {1 - share:.0%} it "
        "is modelled. All later years are projections."
        for area, share in (totals["observed"] / totals["population"]).dropna().items()
    }


def _methods(build: Build, adults: pd.DataFrame) -> Table:
    groups = _by_area(build, adults).groupby(["area", "source", "method"], sort=False)
    rows = groups["population"].sum().reset_index()
    rows["share"] = rows["population"] / rows.groupby("area")["population"].transform("sum")
    rows = rows.sort_values("share", ascending=False, kind="stable")
    frame = pd.DataFrame(
        {
            "area": rows["area"],
            "Source": rows["source"],
            "The figures are": rows["method"],
            "Adults": rows["share"],
        }
    )
    return Table("Education in the base year", frame, {"Adults": SHARE})


def _ranking(build: Build) -> Table:
    ranking = build.read("base/ranking").merge(build.read("harmonised/sources"))
    ranking = ranking.assign(source=_marked(build, ranking["source"])).sort_values("rank")
    rows = _by_area(build, ranking)
    own = rows[rows["area"] == rows["iso3"]]
    columns = {"source": "Source", "kind": "Kind", "year": "Year", "reason": "Why"}
    frame = own[["area", *columns]].rename(columns=columns).astype({"Year": str})
    frame.insert(4, "Used", own["chosen"].map({True: "yes", False: "no"}))
    return Table("Sources, best first", frame, wide=True, fallback=False)


def _durations(build: Build) -> Table:
    table = build.read(DURATIONS).astype({"iso3": str, "method": str})
    table["assumed"] = table["method"] == "assumed"
    keys = table[["iso3", *CYCLES]]
    starts = table[(keys != keys.shift()).any(axis=1)]
    first = starts["iso3"] != starts["iso3"].shift()
    frame = pd.DataFrame(
        {
            "area": starts["iso3"],
            "Born": ("from " + starts["born"].astype(str)).mask(first, "earliest"),
            **{cycle.replace("_", " ").capitalize(): starts[cycle].astype(int) for cycle in CYCLES},
            "From": starts["assumed"].map({True: "assumed", False: "UNESCO"}),
        }
    )
    note = "Mean years of schooling rest on these durations."
    return Table("Years of school", frame, note=note, fallback=False)


def _countries(build: Build, adults: pd.DataFrame) -> Table:
    rows = adults.groupby(["iso3", "source"])[["observed", "population"]].sum().reset_index()
    observed = rows["observed"] / rows["population"]
    frame = pd.DataFrame(
        {
            "Country": rows["iso3"].map(build.names),
            "Source": rows["source"],
            "Observed": observed,
            "Modelled": 1 - observed,
        }
    )
    formats = dict.fromkeys(("Observed", "Modelled"), SHARE)
    return Table("Every country's source", frame.sort_values("Country"), formats, folded=True)


def _credits(build: Build) -> Table:
    frame = pd.DataFrame(build.citations, columns=["Publisher", "Citation", "Licence"])
    return Table("Credits", frame, folded=True)


def _disagreements(build: Build) -> Iterator[Block]:
    profiles = build.read("base/profiles")
    names = profiles["iso3"].map(build.names)
    outliers = some(names[profiles["outlier"].astype(bool)], 20) or "none"
    yield Scatter(
        "Countries by education at 25+ in the base year",
        profiles.assign(x=profiles["low_education"], y=profiles["high_education"], label=names),
        "Primary or less",
        "Post-secondary",
        "share",
        note=f"Far from the other countries in their six shares: {outliers}.",
    )
    pairs = build.read("base/disagreement")
    if pairs.empty:
        yield Text("No country has two sources in this edition, so none can disagree.")
        return
    ranking = build.read("base/ranking")
    chosen = ranking.loc[ranking["chosen"].astype(bool), ["iso3", "source"]].astype(str)
    sides = ("source", "low_education", "high_education")
    swap = {x: f"other_{x}" for x in sides} | {f"other_{x}": x for x in sides}
    pairs = pairs.astype(dict.fromkeys(("iso3", "source", "other_source"), str))
    pairs = pd.concat([pairs, pairs.rename(columns=swap)]).merge(chosen)
    used, other = (_marked(build, pairs[x]) for x in ("source", "other_source"))
    pairs = pairs.assign(source=used, other_source=other, name=pairs["iso3"].map(build.names))
    yield Scatter(
        "Share at 25+ with primary education or less",
        pairs.assign(
            x=pairs["low_education"],
            y=pairs["other_low_education"],
            label=pairs["name"] + ": " + used + " and " + other,
        ),
        "The source used",
        "Another source",
        "share",
        diagonal=True,
    )
    rows = _by_area(build, pairs).sort_values("dissimilarity", ascending=False, kind="stable")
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
    yield Table(
        "Largest disagreements",
        rows.groupby("area").head(LARGEST_SHOWN)[["area", *columns]].rename(columns=columns),
        dict.fromkeys(list(columns.values())[3:], SHARE),
        "Dissimilarity is the part of those aged 15+ who would have to change level for two "
        "sources to agree. The shares are at 25+.",
        wide=True,
        fallback=False,
    )
