"""Write the tables in docs/revisions.md from builds of four editions.

for edition in wic2013 wpp2012 wpp2019 wpp2024; do ./run build $edition; done
.venv/bin/python tools/write_revisions.py results
"""

import argparse
from pathlib import Path

import pandas as pd

from edupop.foundations.config.folders import PROJECT
from edupop.foundations.geography.area_rows import load_geography
from edupop.pipeline.parquet import read_table
from edupop.stages.plausibility.tables import WARNINGS
from pages import signed, table, with_generated

PAGE = PROJECT / "docs" / "revisions.md"
EDITIONS = ("wpp2012", "wpp2019", "wpp2024")
OURS, BASE_YEAR, HINDCAST_YEAR = "projections/medium/population", 2010, 2020
AGE_GROUPS = {"Aged 0-9": (0, 5), "Aged 10-64": (10, 60), "Aged 65+": (65, 100)}


def people(results: Path, edition: str, name: str) -> pd.Series:
    frame = read_table(results / edition / f"{name}.parquet").astype({"iso3": str})
    return frame.groupby(["year", "iso3", "age"])["population"].sum()


def gap(ours: pd.Series, theirs: pd.Series, by: str) -> pd.Series:
    """In per cent."""
    return 100 * (ours.groupby(by).sum() / theirs.groupby(by).sum() - 1)


def cells_off_the_un(edition: Path) -> int:
    """The cells by country, year, sex and age that the build's own warnings count."""
    warnings = read_table(edition / f"{WARNINGS}.parquet")
    return int(warnings.loc[warnings["check"] == "gap_to_un", "cells"].sum())


def against_the_un(results: Path) -> str:
    rows = []
    for edition in EDITIONS:
        ours, theirs = (people(results, edition, x) for x in (OURS, "wpp/medium_population"))
        world, countries = gap(ours, theirs, "year"), gap(ours[2100], theirs[2100], "iso3")
        year, worst = world.abs().idxmax(), countries.abs().idxmax()
        rows.append(
            [
                f"`{edition}`",
                f"{ours[2100].sum() / 1e6:,.0f}",
                f"{signed(world[year], 2)}% in {year}",
                world.index[world.abs().cummax() < 1][-1],
                f"{countries.abs().median():.2f}%",
                f"{worst} {signed(countries[worst], 1)}%",
                cells_off_the_un(results / edition),
            ]
        )
    header = ["Edition", "Millions in 2100", "Largest gap of the total", "Within 1% up to"]
    return table([*header, "Median country, 2100", "Furthest country, 2100", "Cells off"], rows)


def hindcast(results: Path) -> str:
    ours = people(results, "wic2013", OURS).rename("ours")
    theirs = people(results, "wpp2024", "wpp/past_population").rename("theirs")
    cells = pd.concat([ours, theirs], axis=1, join="inner").reset_index()
    region = cells["iso3"].map({c.iso3: c.region for c in load_geography(PROJECT).countries})
    parts = {"World": cells, **dict(iter(cells.groupby(region)))}
    parts |= {name: cells[cells["age"].between(*ages)] for name, ages in AGE_GROUPS.items()}
    rows = []
    for name, part in parts.items():
        totals = part.groupby(["year", "iso3"])[["ours", "theirs"]].sum()
        error = gap(totals["ours"], totals["theirs"], "year")
        by_country = 100 * (totals["ours"] / totals["theirs"] - 1).abs()
        years = (HINDCAST_YEAR, BASE_YEAR)
        rows.append(
            [
                name,
                *(f"{total / 1e6:,.0f}" for total in totals.loc[HINDCAST_YEAR].sum()),
                *(f"{signed(error[year], 1)}%" for year in years),
                *(f"{by_country[year].median():.1f}%" for year in years),
            ]
        )
    header = ["", "`wic2013`, millions", "WPP 2024, millions", "Gap", "Gap in 2010"]
    return table([*header, "Median country", "Median country in 2010"], rows)


def updated_page(results: Path) -> str:
    sections = {
        "Against the UN's medium variant": against_the_un(results),
        "Hindcast: `wic2013` for 2020 against WPP 2024's estimates": hindcast(results),
    }
    text = "".join(f"\n### {title}\n\n{body}\n" for title, body in sections.items())
    return with_generated(PAGE, __file__, f"{text}\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the folder that holds the four editions")
    PAGE.write_text(updated_page(parser.parse_args().results), encoding="utf-8")
