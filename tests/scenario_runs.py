"""Running scenarios in memory on a finished build, and measures of their results."""

from functools import cache

import numpy as np
import yaml

from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.dimensions import FINAL_AGE
from edupop.foundations.folders import PROJECT
from edupop.results.published import Results
from edupop.stages.project.scenario import MediumInputs, run_scenario
from edupop.stages.project.scenario_file import ScenarioLoader

BUILT_IN = sorted(path.stem for path in (PROJECT / "config/scenarios").glob("*.yaml"))
AT_30 = FINAL_AGE // 5


class Runner:
    def __init__(self, built):
        self.results = Results(built.results)
        self.inputs = MediumInputs.read(self.results.read, self.results.catalog, "own")
        self.medium = self.inputs.run

    def loader(self, workdir=PROJECT, **settings):
        return ScenarioLoader.of(workdir, self.results.areas, self.results.settings | settings)

    def __call__(self, text, workdir=PROJECT, **settings):
        content = {"extends": text} if text in BUILT_IN else yaml.safe_load(text)
        scenario = self.loader(workdir, **settings).resolve("mine", content, "mine.yaml")
        return run_scenario(self.inputs, scenario)


runner = cache(Runner)


def reader(built, tables):
    """Read these tables in the place of the build's own."""
    return lambda name: tables[name] if name in tables else built.read(name)


def world(projection):
    return projection.population.sum(axis=(0, 2, 3, 4))


def e0(projection):
    return projection.life_tables.ex[..., 0]


def tfr(projection):
    pairs = zip(projection.periods, projection.outcomes, strict=True)
    return np.stack([5 * (x.asfr * shares_of(y.women)).sum(axis=(1, 2)) for x, y in pairs], axis=1)


def net(projection):
    return np.stack([(x.immigrants - x.emigrants).sum(axis=(1, 2)) for x in projection.outcomes], 1)


def final(projection):
    return at_least(shares_of(projection.population[:, :, :, AT_30]))
