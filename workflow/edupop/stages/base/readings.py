"""What the pooled estimate is fitted to: readings, and the errors that they may have.

A reading holds one survey's shares with at least each level, for one sex and age interval. There
are five thresholds, from incomplete primary to post-secondary. A label that covers levels on both
sides of a threshold, such as "some secondary", straddles it.

A reading's error is the sum of its own noise and of errors that it shares with others. Shared ones
do not average out, so thirty years of a survey are not thirty times the evidence of one.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.demography.probit import MARGIN, from_probit, probit
from edupop.foundations.dimensions import AGES, EDUCATION, LEARNING, STEP, Flags, Floats, Labels
from edupop.stages.base.curve import CENTRE, THRESHOLDS, density
from edupop.stages.base.settings import Parameters
from edupop.stages.harmonise.blocks import FIRST_AGE, OPEN_AGE, cells_of, count_own_cells
from edupop.stages.harmonise.mapping import OBSERVED_KINDS, TABLE7, WIC2018
from edupop.stages.harmonise.observations import SURVEY, age_limits, level_sets, sum_by_set

END_AGE = OPEN_AGE + STEP  # where an open interval is taken to end
# A compilation's figure this near to a census or survey of the country is taken to repeat it.
REPEATS_WITHIN = 1  # years
YOUNG, OLD = 25, 60  # a figure is less certain below the first age and above the second
MODELLED = ("reconstruction", "model")  # kinds that hold a cohort's schooling fixed over the years
COUNTS = ("census", "register")
HARMONISED = (TABLE7, WIC2018)  # censuses and surveys as the Centre put them into the six levels
_SIGNS = {"female": 0.5, "male": -0.5, "both": 0.0}


@dataclass(frozen=True)
class Readings:
    """Rows in the order of country, source and year. The arrays are [reading, threshold]."""

    # iso3, source, year, sex, age_from, age_to (the first age after), survey (a number) and kind
    keys: pd.DataFrame
    above: Floats  # the share whose labels lie wholly at or above the threshold
    straddling: Floats  # the share whose labels straddle it
    label: Labels  # the commonest of those labels, as levels joined by "+"
    even_split: Floats  # the part of those who are above, if a label's levels were equally common
    usable: Flags  # whether the source has a label on each side, and so says anything

    def __getitem__(self, rows: Flags | Labels | slice) -> "Readings":
        _, *arrays = vars(self).values()
        return Readings(self.keys.iloc[rows].reset_index(drop=True), *(x[rows] for x in arrays))

    @property
    def is_observed(self) -> Flags:
        """Return where a census or survey gives the share, with no label that straddles."""
        is_counted = self.keys["kind"].isin(OBSERVED_KINDS).to_numpy()[:, None]
        return self.usable & (self.straddling == 0) & is_counted


def readings_of(observations: pd.DataFrame, kinds: Mapping[str, str], base_year: int) -> Readings:
    """Return the readings in rows of harmonised/observations. `kinds` gives each source's kind.

    Single ages are added up to five-year groups. A wider interval counts only where it has ages
    that finer ones lack. Those with no stated level are taken to be like the rest.
    """
    number, keys = _intervals(observations)
    which, sets = level_sets(observations["categories"])
    # The last set is "not stated", which is left out.
    people = sum_by_set(number, which, sets, observations["value"])[:, :-1]
    given = sum_by_set(number, which, sets, 1)[:, :-1] > 0
    has_adults = (keys["age_from"] >= FIRST_AGE).to_numpy() & people.any(axis=1)
    cells = cells_of(keys, np.arange(FIRST_AGE, END_AGE)) & has_adults[:, None, None]
    is_kept = count_own_cells(cells, keys["survey"].to_numpy()) > 0

    # For each set of levels, the part of them that lies at or above each threshold
    reach = at_least(sets[:-1].astype(float)) / sets[:-1].sum(axis=1, keepdims=True)
    shares, straddles = shares_of(people[is_kept]), (reach > 0) & (reach < 1)
    straddling = shares @ straddles
    labels = np.array(["+".join(compress(EDUCATION, levels)) for levels in sets], dtype=object)
    readings = Readings(
        keys[is_kept].assign(kind=keys["source"].map(kinds).astype("category")),
        shares @ (reach == 1),
        straddling,
        labels[np.transpose([(shares * column).argmax(axis=1) for column in straddles.T])],
        shares @ (reach * straddles) / np.maximum(straddling, 1e-300),
        (given[is_kept] @ (reach == 0)) & (given[is_kept] @ (reach == 1)),
    )
    readings = replace(readings, usable=readings.usable & ~_repeated(readings))
    in_base_year = middle_age(readings.keys) + base_year - readings.keys["year"].to_numpy()
    return readings[(in_base_year > 0) & (in_base_year < AGES[-1]) & readings.usable.any(axis=1)]


def middle_age(keys: pd.DataFrame) -> Floats:
    """Return a typical age of each reading. Few of an open group are far past its start."""
    first, end = keys["age_from"].to_numpy(), keys["age_to"].to_numpy()
    return np.where(end == END_AGE, first + (end - first) / 4, (first + end) / 2)


def _intervals(observations: pd.DataFrame) -> tuple[Labels, pd.DataFrame]:
    """Return each observation's number among the readings, and the keys of those."""
    first, end = age_limits(observations["ages"])
    first, end = np.minimum(first, OPEN_AGE), np.where(end > OPEN_AGE, END_AGE, end).astype(int)
    # Intervals within one five-year group are added up. Each wider one is a group of its own.
    wider = len(AGES) + pd.factorize(observations["ages"], sort=True)[0]
    group = np.where(first // STEP == (end - 1) // STEP, first // STEP, wider)
    rows = observations[[*SURVEY, "sex"]].assign(group=group, age_from=first, age_to=end)
    grouped = rows.groupby([*SURVEY, "sex", "group"])
    keys = grouped.agg({"age_from": "min", "age_to": "max"}).reset_index().drop(columns="group")
    return grouped.ngroup().to_numpy(), keys.assign(survey=keys.groupby(SURVEY).ngroup())


def _repeated(readings: Readings) -> Flags:
    """Return where a compilation copies a census or survey at hand, [reading, threshold]."""
    keys = readings.keys
    country, year = pd.factorize(keys["iso3"])[0], keys["year"].to_numpy()
    row, threshold = np.nonzero(readings.is_observed)
    size = (country.max(initial=0) + 1, year.max(initial=0) + REPEATS_WITHIN + 1, THRESHOLDS)
    observed = np.zeros(size, dtype=bool)
    for gap in range(-REPEATS_WITHIN, REPEATS_WITHIN + 1):
        observed[country[row], year[row] + gap, threshold] = True
    return observed[country, year] & (keys["kind"] == "compilation").to_numpy()[:, None]


@dataclass(frozen=True)
class Evidence:
    """Readings ready to be fitted. The first axis of each array is the reading."""

    probits: Floats  # [reading, threshold]
    usable: Flags  # [reading, threshold]
    noise: Floats  # [reading, threshold]: the variance of its own error, at a share of one half
    sizes: Floats  # [reading, shared error, threshold]
    groups: Labels  # [reading, shared error]: readings of one group have the same error
    survey: Labels  # the number of the reading's survey

    def __getitem__(self, rows: slice) -> "Evidence":
        return Evidence(*(x[rows] for x in vars(self).values()))

    def variance(self, predicted: Floats) -> Floats:
        """Return the variance of each reading's own error, [reading, threshold].

        As in a sample, the probit of a share near 0 or 1 is less certain than one near a half.
        """
        share = np.clip(
            (from_probit(predicted) + from_probit(self.probits)) / 2, MARGIN, 1 - MARGIN
        )
        return self.noise * share * (1 - share) / density(probit(share)) ** 2 * 2 / np.pi

    def shared(self) -> Floats:
        """Return each reading's part in each distinct shared error, [threshold, reading, error]."""
        reading, kind = np.nonzero(self.sizes.any(axis=2))
        names = self.groups[reading, kind] * self.groups.shape[1] + kind
        distinct, column = np.unique(names, return_inverse=True)
        parts = np.zeros((THRESHOLDS, len(self.noise), len(distinct)))
        parts[:, reading, column] = self.sizes[reading, kind].T
        return parts


def evidence_of(
    readings: Readings, parameters: Parameters, timing: Floats, base_year: int
) -> Evidence:
    """Return the readings with their errors, by their source, their age and their year."""
    keys, shared = readings.keys, parameters.shared_errors
    source, names = pd.factorize(keys["source"])
    kinds = keys["kind"].iloc[np.unique(source, return_index=True)[1]].to_numpy()
    known = parameters.errors
    errors = [known.get(name) or known[kind] for name, kind in zip(names, kinds, strict=True)]
    level, slope, of_survey, noise = np.array([[*dict(x).values()] for x in errors])[source].T
    repeats = ~np.isin(kinds, OBSERVED_KINDS)[source]
    modelled = np.isin(kinds, MODELLED)[source]

    above, shift = readings.even_split.copy(), np.zeros(readings.above.shape)
    for number, name in enumerate(names):
        if bias := parameters.biases.get(name):
            rows = np.flatnonzero(source == number)
            shift[rows] = np.where(readings.straddling[rows] > 0, 0, bias.shift)
            for label, parts in bias.above.items():
                above[rows] = np.where(readings.label[rows] == label, parts, above[rows])
    above *= completed_by(age := middle_age(keys), timing)
    probits = probit(readings.above + above * readings.straddling)
    width = probit(readings.above + readings.straddling) - probit(readings.above)
    doubt = shared.split * np.sqrt(above * (1 - above)) * width

    years_on = keys["year"].to_numpy() - base_year
    drift = shared.drift * np.abs(years_on) / 10
    young = np.where(repeats, shared.young_repeated, shared.young) * np.maximum(YOUNG - age, 0) / 5
    of_age = young**2 + (shared.old * np.maximum(age - OLD, 0) / 10) ** 2
    survey, series = keys["survey"].to_numpy(), keys.groupby(["iso3", "source"]).ngroup().to_numpy()
    times = _years_that_count(1 / (noise**2 + drift**2), survey, series)
    usual_doubt = pd.DataFrame(np.where(readings.usable, doubt, np.nan)).groupby(series)
    usual_doubt = usual_doubt.transform("mean").fillna(0).to_numpy()

    # Each shared error's size, and the groups of readings that have it in common within a country
    components = [
        (shared.repeated * repeats, 0 * source),
        (shared.mapping * ~(np.isin(kinds, COUNTS) | names.isin(HARMONISED))[source], 0 * source),
        (shared.trend * years_on / 10 * ~modelled, 0 * source),
        (level, source),
        (level * shared.sex * keys["sex"].map(_SIGNS).to_numpy(float), source),
        (slope * (age - years_on - CENTRE) / 10, source),
        (np.hypot(of_survey, drift) * ~repeats, survey),
    ]
    sizes = [np.broadcast_to(size[:, None], doubt.shape) for size, _ in components]
    return Evidence(
        probits - shift - (shared.gain * years_on / 10 * ~modelled)[:, None],
        readings.usable,
        ((noise**2 + drift**2 + of_age)[:, None] + (doubt - usual_doubt) ** 2) * times[:, None],
        np.stack([*sizes, usual_doubt], axis=1),
        np.stack([*(group for _, group in components), source], axis=1),
        survey,
    )


def completed_by(age: Floats, timing: Floats) -> Floats:
    """Return the usual part of a level's final share that has reached it, [age, threshold].

    Of the young in a straddling label such as "some secondary", fewer have passed its threshold.
    """
    middles = np.array(AGES[LEARNING]) + STEP / 2
    return np.stack([np.interp(age, middles, [*level, 1]) for level in timing.T], axis=1)


def _years_that_count(weight: Floats, survey: Labels, series: Labels) -> Floats:
    """Return the factor on the variance at which all years of a series weigh as its best one."""
    _, first, own = np.unique(survey, return_index=True, return_inverse=True)
    years = pd.Series(weight[first]).groupby(series[first])
    return (years.transform("sum") / years.transform("max")).to_numpy()[own]
