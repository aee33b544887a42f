"""The example scenarios in config/examples/."""

import shutil

import numpy as np
from numpy.testing import assert_allclose

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.folders import PROJECT
from edupop.results.published import Results
from edupop.stages.project.scenario import MediumInputs, run_scenario
from edupop.stages.project.scenario_file import ScenarioLoader


def test_the_examples_load_once_copied_and_do_what_they_say(bundled, tmp_path):
    results = Results(bundled.results)
    before = ScenarioLoader(tmp_path, results.areas, 2010).files
    shutil.copytree(PROJECT / "config/examples", tmp_path / "config/scenarios")
    loader = ScenarioLoader(tmp_path, results.areas, 2010)
    examples = {name: loader.load(name) for name in loader.files if name not in before}
    assert len(examples) == 5
    inputs = MediumInputs.read(results.read, results.catalog, "own")
    medium = run_scenario(inputs, loader.load("medium"))
    runs = {name.removeprefix("europe_"): run_scenario(inputs, x) for name, x in examples.items()}
    europe = np.isin(results.catalog.geography.iso3, examples["europe_epidemic"].steps[0].countries)

    for name, period, tfr in (("baby_boom", 4, 2.776), ("fertility_decline", 8, 1.4)):
        births = runs[name].periods[period].asfr * shares_of(runs[name].outcomes[period].women)
        assert_allclose(5 * births[europe].sum(axis=(1, 2)), tfr)

    mx = bundled.array("assumptions/death_rates", "mx")[europe, 4]
    halved = life_table(mx / np.where(np.arange(22) >= 13, 2, 1)).ex - life_table(mx).ex
    gain = runs["magic_drug"].life_tables.ex - medium.life_tables.ex
    assert_allclose(gain[europe, 4, ..., 0].mean(), halved[..., 0].mean(), rtol=0.1)

    lost = (medium.population - runs["epidemic"].population)[europe, 5].sum()
    assert_allclose(lost, medium.population[europe, 3, :, 6:10].sum() / 2, rtol=0.1)

    arrivals = [
        sum(x.immigrants[europe].sum() for x in run.outcomes[3:5])
        for run in (runs["immigration_wave"], medium)
    ]
    assert_allclose(arrivals[0] - arrivals[1], 10e6, rtol=0.1)
