"""Write the group `ssp_2023_high_fertility` in config/geography/groups.yaml.

./run build world2024
.venv/bin/python tools/infer_ssp_groups.py results/world2024

SSP4 raises fertility in that group and lowers it elsewhere. It is run with every country in the
group, and with none. A country belongs to the group if the first run is the nearer to the
Wittgenstein Centre's ratio of SSP4 to SSP2 in 2100. The build's own list plays no part.
"""

import argparse
import textwrap
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import END_YEAR, Floats
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import load_geography
from edupop.results.published import Results
from edupop.stages.project.scenario import MediumInputs, run_scenario
from edupop.stages.project.scenario_file import ScenarioLoader
from published_totals import round_2023

PATH = PROJECT / "config" / "geography" / "groups.yaml"
GROUP = "ssp_2023_high_fertility"
START = f"  # The rest of this file is written by tools/{Path(__file__).name}.\n"


def in_group(results: Results) -> pd.Series:
    """Return whether each country that the Centre projects is in the group, by iso3."""
    catalog, areas = results.catalog, results.areas
    inputs = MediumInputs.read(results.read, catalog, results.settings["migrants_education"])
    ssp4, ssp2 = (round_2023(x, [END_YEAR], results)[:, 0] for x in ("ssp4", "ssp2"))

    def gap(members: tuple[str, ...]) -> Floats:
        names = replace(areas, groups={**areas.groups, GROUP: members})
        run = run_scenario(inputs, ScenarioLoader.of(PROJECT, names, results.settings).load("ssp4"))
        own, medium = (x.population[:, -1].sum(axis=(1, 2, 3)) for x in (run, inputs.run))
        return np.abs(np.log(own / medium * ssp2 / ssp4))

    # A change needs at least one country, so an area that the Centre lacks stays on the other side.
    iso3, is_published = np.array(catalog.geography.iso3), np.isfinite(ssp4)
    inside, outside = gap((*iso3[is_published],)), gap((*iso3[~is_published],))
    return pd.Series(inside < outside, iso3)[is_published]


def updated_file(results: Results) -> str:
    """Return groups.yaml. An area that the Centre lacks goes with most of its sub-region."""
    countries = (*load_geography(PROJECT).countries, *results.catalog.geography.countries)
    subregion = pd.Series({country.iso3: country.subregion for country in countries})
    inferred = in_group(results)
    by_neighbours = subregion.drop(inferred.index).map(inferred.groupby(subregion).mean()) > 0.5

    def listed(comment: str, is_member: pd.Series) -> str:
        codes = textwrap.wrap(", ".join(sorted(is_member.index[is_member])) + ",", 95)
        return "".join(f"    {line}\n" for line in (f"# {comment}", *codes))

    return (
        f"{PATH.read_text(encoding='utf-8').partition(START)[0]}{START}  {GROUP}: [\n"
        + listed("Inferred from the Centre's totals of SSP4, which are thus in-sample:", inferred)
        + listed("Not projected by the Centre, and imputed from their sub-regions:", by_neighbours)
        + "    ]\n"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="a build of world2024")
    PATH.write_text(updated_file(Results(parser.parse_args().results)), encoding="utf-8")
