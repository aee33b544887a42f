"""The Wittgenstein Centre's published population of each country, under SSP1 to SSP5."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from edupop.foundations.dimensions import Floats
from edupop.foundations.files.rda import read_data_frame
from edupop.foundations.folders import PROJECT
from edupop.pipeline.source_files import Registry, fetch, verify
from edupop.pipeline.tables import to_array
from edupop.results.published import Results
from edupop.stages.comparison.published import TOTALS_FILE, read_totals


def round_2013(ssp: str, years: Sequence[int], results: Results) -> Floats:
    """Return persons [country, year], or NaN for a country that the Centre lacks."""
    rows = read_totals(source_file("wic2013_totals", TOTALS_FILE), results.catalog.geography)
    axes = results.catalog.by_country(year=years)
    return to_array(rows[rows["scenario"] == ssp], "population", axes)


def round_2023(ssp: str, years: Sequence[int], results: Results) -> Floats:
    """Return persons [country, year], or NaN for a country that the Centre lacks."""
    name = f"pop_ctry.{ssp.upper()}"
    rows = read_data_frame(source_file("wic2023_totals", f"{name}.rda"), name)
    names = ("FSM" if x == "Micronesia" else x for x in rows["region"])  # also a sub-region's name
    areas = [results.areas.countries.find(x, name) for x in names]
    found = pd.DataFrame({"iso3": areas, "year": map(int, rows["year"]), "persons": rows["pop"]})
    return to_array(found, "persons", results.catalog.by_country(year=years))


def source_file(source: str, name: str) -> Path:
    """Return the path of a registered source file, which is downloaded if need be."""
    file = Registry(PROJECT, {}).file(source, name)
    verify(path := fetch(PROJECT, file), file)
    return path
