"""Bad arguments get a message that names the argument, the cell and the remedy."""

import re

import numpy as np
import pytest

from edupop.foundations.errors import EdupopError
from edupop.stages.companions import enrolment, postponement, small_populations, stabilisation
from edupop.stages.companions.age_sex import Start, project
from edupop.stages.companions.life_expectancy import gap_by_age, pooled_life_expectancy
from edupop.stages.companions.long_range import long_range
from edupop.stages.companions.multistate import multiregional_projection, multistate_life_table
from edupop.stages.companions.parity import birth_control, parity_table
from edupop.stages.companions.pensions import pension_ratio
from edupop.stages.companions.single_ages import single_ages

PEOPLE, MX, ASFR = np.ones((2, 21)), np.full((2, 22), 0.02), np.full(7, 0.06)
START = Start(PEOPLE, MX, ASFR)
DEATHS, MOVES = np.full((4, 2), 0.01), np.full((4, 2, 2), 0.5) * (1 - np.eye(2))
CASES = {
    "'population' has shape (21, 2)": lambda: Start(PEOPLE.T, MX, ASFR),
    "sex (2), age (22)": lambda: Start(PEOPLE, MX[:, 1:], ASFR),
    "'asfr'[0] is 60": lambda: Start(PEOPLE, MX, 1000 * ASFR),
    "deaths per person per year": lambda: Start(PEOPLE, 1000 * MX, ASFR),
    "'sex_ratio_at_birth' is 105": lambda: Start(PEOPLE, MX, ASFR, 105),
    "nobody to project": lambda: Start(0 * PEOPLE, MX, ASFR),
    "needs some births": lambda: Start(PEOPLE, MX, 0 * ASFR),
    "Go up to 50+": lambda: Start(PEOPLE[:, :9], MX[:, :10], ASFR),
    "'population' (3,), 'mx' (2,)": lambda: Start([PEOPLE] * 3, [MX] * 2, ASFR),
    "'tfr'[1] is nan": lambda: project(START, [2, None]),
    "'tfr' is empty": lambda: project(START, []),
    "period (2), sex (2)": lambda: project(START, [2, 2], MX),
    "multiple of 5": lambda: stabilisation.zero_growth(START, 12),
    "'years' is 1e+09": lambda: long_range(START, 2, 40, 10**9),
    "'cap' is 200": lambda: long_range(START, 2, 40, 100, cap=200),
    "No fertility can": lambda: stabilisation.zero_growth(Start(PEOPLE * [[0], [1]], MX, ASFR)),
    "'first' is 62": lambda: project(START, [2]).aged(62),
    "'later_mean_age' is 25": lambda: postponement.tempo_effects(0.9, 29, 25),
    "must be an array of numbers": lambda: single_ages(["1,5"] * 6),
    "has 3 age groups": lambda: single_ages([1, 2, 3]),
    "'groups'[5] is -1": lambda: single_ages([1, 1, 1, 1, 1, -1]),
    "'ratios' is 95": lambda: enrolment.students(100, 95),
    "from 0 to 20": lambda: enrolment.school_age_population(PEOPLE, [6], [24]),
    "cannot end before": lambda: enrolment.school_age_population(PEOPLE, [6], [5]),
    "add up to 1": lambda: enrolment.by_school_type([10, 20], [0.8, 0.1]),
    "no axis 2": lambda: enrolment.growth_rate([1, 2], axis=2),
    "open age group needs": lambda: gap_by_age(MX, 0 * MX),
    "'exposure' has shape (2, 21)": lambda: pooled_life_expectancy(MX, PEOPLE),
    "Hardly any repeat": lambda: small_populations.simulated_errors(MX[0], 0 * MX[0]),
    "'progression'[0] is 952": lambda: parity_table([952, 741]),
    "'natural_from' is 7": lambda: birth_control([0.9, 0.7]),
    "'women' is 10": lambda: pension_ratio(PEOPLE, women=10, men=60),
    "state to itself": lambda: multistate_life_table(DEATHS, MOVES + 0.1),
    "at most 0.4": lambda: multistate_life_table(DEATHS, MOVES, linear=True),
    "never die": lambda: multistate_life_table(0 * DEATHS, MOVES),
    "cannot give birth": lambda: multiregional_projection(
        np.ones((2, 4, 2)), [DEATHS] * 2, [MOVES] * 2, DEATHS, 1
    ),
}


@pytest.mark.parametrize("message", CASES)
def test_a_bad_argument_is_named(message):
    with pytest.raises(EdupopError, match=re.escape(message)):
        CASES[message]()
