"""The projection beside the Wittgenstein Centre's published one."""

from collections.abc import Iterator

import pandas as pd

from edupop.results.report.blocks import Block, Lines, Scatter, Section, Table, Text
from edupop.results.report.build import Build
from edupop.stages.indicators.definitions import LEVEL_NAMES

YEARS = (2010, 2030, 2050, 2070, 2100)


def sections(build: Build) -> Iterator[Section]:
    """Yield the section "Published results", if the comparison was built."""
    if build.has("comparison/population"):
        yield Section("Published results", list(_blocks(build)))


def _blocks(build: Build) -> Iterator[Block]:
    people, shares = (build.read(f"comparison/{x}") for x in ("population", "attainment"))
    yield Text(
        "The medium scenario beside the Wittgenstein Centre's published projection, and beside "
        "Tables 8 and 9 of KC et al. (2013). A gap is edupop's figure less the published one."
    )
    yield Lines("Population", people.melt(["area", "year"], var_name="series"), "persons")
    gaps = people.assign(value=people["edupop"] / people["published"] - 1)
    by_year = gaps.pivot_table("value", "area", "year", observed=True, sort=False)
    by_year = by_year.filter(YEARS).rename(columns=str).rename_axis("Area").reset_index()
    yield Table("Gap in population", by_year, dict.fromkeys(map(str, YEARS), "{:+z.2%}"))
    points = shares.assign(value=100 * (shares["edupop"] - shares["published"]))
    title = "Gap in the world's attainment at 15+"
    yield Lines(title, points, "percentage points", series="education")
    caveat = "The rule by which ratios converge was read from this table, so this is in-sample."
    yield _against(build, "comparison/tfr", "TFR by country and education (Table 8)", caveat)
    yield _against(build, "comparison/survival", "Survival at 60-64 by education (Table 9)")


def _against(build: Build, name: str, title: str, caveat: str = "") -> Scatter:
    rows = build.read(name)
    rows = rows[rows["status"] != "missing"].astype({"iso3": str, "education": str})
    labels = zip(rows["iso3"], rows["period_start"], rows["education"], strict=True)
    frame = pd.DataFrame({"iso3": rows["iso3"], "x": rows["published"], "y": rows["edupop"]})
    frame["label"] = [
        f"{build.names[c]}, {year}, {LEVEL_NAMES[e].lower()}" for c, year, e in labels
    ]
    note = f"The median absolute gap is {(frame['y'] - frame['x']).abs().median():.2g}. {caveat}"
    return Scatter(title, frame, "Published", "edupop", diagonal=True, note=note.strip())
