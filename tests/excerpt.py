"""A few countries of a finished build, for tests of what is made from its tables."""

from dataclasses import replace
from functools import cache, partial

import pandas as pd

from edupop.foundations.geography import Geography
from edupop.results.published import Results

COUNTRIES = ("CIV", "HKG", "KEN")
AWKWARD = '=HYPERLINK("x"), </script><img src=x> & co'  # a group's name, with Kenya's figures


def excerpt(built, scenarios=("medium", "cer")):
    """Its regions have a population, but no indicators. It has no companion analyses."""
    whole, few = Results(built.results), Results(built.results)
    countries = tuple(x for x in whole.catalog.geography.countries if x.iso3 in COUNTRIES)

    @cache
    def read(name):
        table = whole.read(name)
        if "iso3" in table:
            return table[table["iso3"].isin(COUNTRIES)].astype({"iso3": str}).reset_index(drop=True)
        rows = table[table["area"].isin(COUNTRIES)].astype({"area": str})
        group = rows[rows["area"] == "KEN"].assign(area=AWKWARD)
        return pd.concat([rows, group], ignore_index=True)

    vars(few).update(
        manifest=whole.manifest | {"outputs": {}},
        scenarios=whole.scenarios,
        catalog=replace(whole.catalog, geography=Geography(countries), scenarios=scenarios),
        settings=whole.settings | {"description": AWKWARD},
        groups={AWKWARD: ("KEN",)},
    )
    names = [x for x in whole.catalog.all_names if whole.has(x) and not x.startswith("enrolment")]
    return few.with_tables({name: partial(read, name) for name in names})
