"""The papers' ranges give the draws of release 0.2.0, on a synthetic world."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import synthetic
from building import execute, succeeded
from releases import unpack

THEN = """
from edupop.demography.life_table import life_table
from edupop.demography.step import Migration, PeriodRates, project
from edupop.probabilistic.simulation import Simulation
from edupop.project.scenario import Projection
from edupop.settings.forecast_regions import Region
from edupop.settings.probabilistic import DrawSettings

papers = {}
"""
NOW = """
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.step import Migration, PeriodRates, project
from edupop.stages.probabilistic.settings import DrawSettings
from edupop.stages.probabilistic.shocks import Region
from edupop.stages.probabilistic.simulation import Simulation
from edupop.stages.project.scenario import Projection

papers = {"errors": "papers", "base_error": False}
"""
PROGRAM = """
import sys
import numpy as np

x = dict(np.load(sys.argv[1]))
tables = life_table(x["mx"])
rates = [
    PeriodRates(
        tables.survival_ratio[:, n].swapaxes(2, 3), x["asfr"][n], np.full(4, 1.05),
        Migration(*x["flows"][n], n / 7, n % 2 == 0, n % 3 > 0), x["targets"][n],
    )
    for n in range(8)
]
run = Projection(x["base"], rates, project(x["base"], rates), tables, np.ones((4, 8, 2, 6)))
regions = [Region(members=["A", "C"], base_tfr=0.2), Region(members=["B", "D"])]
settings = DrawSettings(seed=3, ranges={"low_tfr": 0.4}, **papers)
groups = {"World": list("ABCD"), "Pair": ["A", "B"]}
simulation = Simulation.around(run, settings, list("ABCD"), regions, groups, x["years"])
np.save(sys.argv[2], [simulation.indicators(draw) for draw in (1, 2, 3)])
"""


def test_the_papers_errors_alone_give_the_draws_of_0_2_0(tmp_path):
    try:
        unpack("0.2.0", tmp_path / "code")
    except (subprocess.CalledProcessError, FileNotFoundError):
        pytest.skip("needs the repository's history")
    rng = np.random.default_rng(0)
    np.savez(
        inputs := tmp_path / "synthetic.npz",
        base=synthetic.population(rng, 4),
        mx=synthetic.death_rates(rng, 4, 8, 2, 6),
        asfr=rng.random((8, 4, 7, 6)) / 7,
        flows=rng.random((8, 2, 4, 2, 21)) / 30,
        targets=synthetic.shares(rng, 8, 4, 2, 4),
        years=rng.uniform(0, 16, (4, 9, 21, 6)),
    )
    earlier = {"PYTHONPATH": str(tmp_path / "code/workflow")}
    for name, imports, environment in (("then", THEN, earlier), ("now", NOW, {})):
        command = [sys.executable, "-c", imports + PROGRAM, inputs, tmp_path / name]
        succeeded(execute(command, **environment))
    now, then = (np.load(tmp_path / f"{name}.npy") for name in ("now", "then"))
    assert np.isfinite(then).mean() > 0.9
    assert_allclose(now, then, rtol=1e-9, atol=1e-12)
