"""Write the tables in docs/independent.md from two builds.

./run build independent
./run build wic2013 --target comparison
.venv/bin/python tools/write_independent.py results/independent results/wic2013
"""

import argparse
import textwrap
from pathlib import Path

import pandas as pd

from edupop.foundations.config.folders import PROJECT
from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.dimensions import EDUCATION
from edupop.pipeline.arrays import to_array
from edupop.pipeline.parquet import read_table
from edupop.results.published import Results
from edupop.stages.base.cross_validation import adults_of, dissimilarity
from pages import signed, table, with_generated

PAGE = PROJECT / "docs" / "independent.md"


def measure(independent: Path, wic2013: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each country's dissimilarity from the 2018 reconstruction, and the world's shares."""
    results, base = Results(wic2013), read_table(independent / "base/population.parquet")
    catalog, name = results.catalog, "harmonised/attainment"
    ours = adults_of(base, catalog)
    centre = to_array(results.read(name, source=["wic2018"]), "share", catalog[name].axes)
    centre *= ours.sum(axis=-1, keepdims=True)
    countries = base[base["age"] == 30].groupby("iso3", observed=True)[["source"]].first()
    countries = countries.loc[list(catalog.geography.iso3)].assign(
        dissimilarity=dissimilarity(*(shares_of(x.sum(axis=(1, 2))) for x in (ours, centre)))
    )
    published = results.read("comparison/attainment", year=[catalog.base_year])["published"]
    world = {"independent": shares_of(ours.sum(axis=(0, 1, 2))), "published": list(published)}
    return countries[catalog.geography.has_education_data], pd.DataFrame(world, index=EDUCATION)


def updated_page(countries: pd.DataFrame, world: pd.DataFrame) -> str:
    groups = [("All", countries), *countries.groupby(countries["source"].astype(str))]
    by_source = [
        [name, len(rows), *(f"{x:.3f}" for x in rows["dissimilarity"].agg(["median", "max"]))]
        for name, rows in groups
    ]
    shares = [
        [level, f"{ours:.1f}", f"{theirs:.1f}", signed(ours - theirs, 1)]
        for level, ours, theirs in (100 * world).itertuples()
    ]
    each = ", ".join(f"{iso3} {x:.2f}" for iso3, x in countries["dissimilarity"].items())
    sections = {
        "Dissimilarity by source": table(["Source", "Countries", "Median", "Largest"], by_source),
        "World shares of those aged 15+ in 2010, per cent": table(
            ["Level", "independent", "Published", "Gap"], shares
        ),
        "Dissimilarity by country": textwrap.fill(each.replace(" 0", "\xa00"), 100) + ".",
    }
    body = "".join(f"\n## {title}\n\n{text}\n" for title, text in sections.items()) + "\n"
    return with_generated(PAGE, __file__, body.replace("\xa0", " "))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("independent", type=Path)
    parser.add_argument("wic2013", type=Path, help="built with --target comparison")
    arguments = parser.parse_args()
    PAGE.write_text(updated_page(*measure(arguments.independent, arguments.wic2013)), "utf-8")
