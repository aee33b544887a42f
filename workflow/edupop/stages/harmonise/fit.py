"""From observations to shares by sex, five-year age group and six levels (KC et al. 2013, 2.5).

Every margin that a source gives is kept exactly. The detail within a margin, and the ages or the
sex that the source lacks, come from a donor. All surveys of a source are fitted at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.demography.probit import probit, shifted
from edupop.foundations.dimensions import (
    ADULTS,
    AGES,
    EDUCATION,
    SEXES,
    STEP,
    Flags,
    Floats,
    Labels,
)
from edupop.foundations.errors import EdupopError
from edupop.pipeline.catalog import OWN_METHODS
from edupop.pipeline.tables import to_array, to_frame, to_labels
from edupop.stages.harmonise.blocks import (
    FIRST_AGE,
    NOT_STATED,
    SINGLE_AGES,
    Blocks,
    Margins,
    blocks_of,
    margins_of,
)
from edupop.stages.harmonise.observations import SURVEY, error_at, numbered, surveys_in

AXES = {"sex": SEXES, "age": AGES[ADULTS], "education": EDUCATION}
FLOOR = 1e-9  # of the donor's shares, so that any observed margin can be met
# No census is this far above the UN's estimate. Weights or units that are out by ten are.
LARGEST_EXCESS = 5
_TOLERANCE, _MOST_ROUNDS = 1e-13, 10_000
_GROUP = (SINGLE_AGES - FIRST_AGE) // STEP  # the five-year group of each single age
_IN_GROUP = (np.arange(len(AGES[ADULTS]))[:, None] == _GROUP).astype(float)  # [group, single age]
_STARTS = np.arange(0, len(SINGLE_AGES), STEP)


@dataclass(frozen=True)
class Donors:
    """For each survey, a population that lends the detail which its observations lack."""

    names: Sequence[str]
    population: Floats  # [survey, sex, age from 15, education]
    method: str = "extrapolated"  # the flag of the ages that no observation covers
    has_un_totals: bool = False  # or else the population is on any scale

    @property
    def weights(self) -> Floats:
        """Return the people, spread evenly over each group: [survey, sex, single age from 15]."""
        people = np.maximum(self.population, FLOOR).sum(axis=-1)
        return (people / _IN_GROUP.sum(axis=1))[..., _GROUP]


@dataclass(frozen=True)
class Attainment:
    """harmonised/attainment as arrays, which are all [survey, sex, age from 15, education]."""

    surveys: pd.DataFrame  # with each one's iso3, source and year
    shares: Floats
    method: Labels
    donor: Labels

    def __getitem__(self, rows: Flags | Labels) -> "Attainment":
        surveys = self.surveys.iloc[rows].reset_index(drop=True)
        return Attainment(surveys, self.shares[rows], self.method[rows], self.donor[rows])

    @cached_property
    def by_country(self) -> dict[str, tuple[Floats, int]]:
        """Return each country's shares and their year, for a source that has one year of each."""
        surveys = zip(self.surveys["iso3"], self.shares, self.surveys["year"], strict=True)
        return {iso3: (shares, year) for iso3, shares, year in surveys}

    @staticmethod
    def joined(parts: Sequence["Attainment"]) -> "Attainment":
        """Return the surveys of all the parts, in order."""
        surveys, *arrays = zip(
            *((x.surveys, x.shares, x.method, x.donor) for x in parts), strict=True
        )
        return Attainment(pd.concat(surveys, ignore_index=True), *map(np.concatenate, arrays))

    @staticmethod
    def from_table(table: pd.DataFrame) -> "Attainment":
        """Return the arrays of rows of harmonised/attainment."""
        rows = table.assign(survey=numbered(table, SURVEY)[0])
        surveys = surveys_in(table)
        axes = {"survey": range(len(surveys)), **AXES}
        labels = (to_labels(rows, name, axes) for name in ("method", "donor"))
        return Attainment(surveys, to_array(rows, "share", axes), *labels)

    def table(self) -> pd.DataFrame:
        """Return the rows of harmonised/attainment."""
        iso3, year = (self.surveys[x].to_numpy().reshape(-1, 1, 1, 1) for x in ("iso3", "year"))
        axes = {"source": self.surveys["source"].tolist(), **AXES}
        table = to_frame(
            axes, iso3=iso3, year=year, share=self.shares, method=self.method, donor=self.donor
        )
        return table[["source", "iso3", "year", *AXES, "share", "method", "donor"]]


def fit(observations: pd.DataFrame, donors: Donors) -> Attainment:
    """Return each survey's shares, with the columns of harmonised/sources that describe its fit."""
    weights = donors.weights
    blocks = blocks_of(observations, weights)
    if donors.has_un_totals:
        _check_size(blocks, weights)
    surveys = surveys_in(blocks.first).assign(**_coverage(blocks), donor=donors.names)

    seed = np.maximum(shares_of(donors.population), FLOOR)
    single_seed = _by_single_age(shares_of(np.maximum(donors.population, FLOOR)))
    block, sex, age = np.nonzero(blocks.cells)
    cell = blocks.survey[block], sex, age
    lent = weights[cell][:, None] * single_seed[cell]
    by_block = [np.bincount(block, level, len(blocks.survey)) for level in lent.T]
    margins = margins_of(blocks, np.transpose(by_block))

    # Blocks of whole five-year groups are spread over those groups, and others over single ages.
    groups = np.logical_or.reduceat(blocks.cells, _STARTS, axis=-1)
    is_even = (groups[..., _GROUP] == blocks.cells).all(axis=(1, 2)) & ~blocks.is_remainder
    people = np.maximum(donors.population.sum(axis=-1), FLOOR)
    counts = _rake(blocks, margins, groups & is_even[:, None, None], seed, people)
    uneven = blocks.cells & ~is_even[:, None, None]
    counts += _IN_GROUP @ _rake(blocks, margins, uneven, single_seed, weights)

    owner = np.full(weights.shape, -1)  # each cell's block
    owner[cell] = np.where(margins.is_stated[block], block, -1)
    shares = _with_missing_single_ages(counts, owner >= 0, single_seed)
    method = _methods(blocks, margins, owner, groups.sum(axis=(1, 2)) == 1, is_even)
    _fill_missing_groups(shares, method, counts.sum(axis=-1) > 0, seed, donors.method)
    names = np.array(donors.names, dtype=object).reshape(-1, 1, 1, 1)
    return Attainment(surveys, shares, method, np.where(np.isin(method, OWN_METHODS), "", names))


def _check_size(blocks: Blocks, weights: Floats) -> None:
    """Refuse a survey that counts far more people than the UN has at the same sexes and ages."""
    counts = blocks.is_used & (blocks.first["unit"] == "persons").to_numpy()
    people = counts * blocks.counts.sum(axis=1)
    expected = counts * (blocks.cells * weights[blocks.survey]).sum(axis=(1, 2))
    found, un = np.bincount(blocks.survey, people), np.bincount(blocks.survey, expected)
    for n in np.flatnonzero(found > LARGEST_EXCESS * un):
        raise error_at(
            blocks.first.iloc[(people * (blocks.survey == n)).argmax()],
            f"the source counts {found[n]:,.0f} people from age 15, which is "
            f"{found[n] / un[n]:,.0f} times the UN's {un[n]:,.0f}. Check the weights, their "
            "decimals and the unit.",
        )


def _coverage(blocks: Blocks) -> dict[str, Floats]:
    """Return each survey's `detail` and `not_stated`, and refuse one in which nothing is stated.

    `detail` is the part of all sexes, five-year groups and levels that has a figure of its own.
    """
    size = blocks.cells.sum(axis=(1, 2))
    counts = blocks.counts * (size > 0)[:, None]
    everyone = np.bincount(blocks.survey, counts.sum(axis=1))
    not_stated = np.bincount(blocks.survey, counts[:, NOT_STATED])
    for survey in np.flatnonzero(everyone <= not_stated):
        first = blocks.first[blocks.survey == survey].iloc[0]
        raise EdupopError(
            f"{first['file'] or first['source']}, {first['iso3']}, {first['year']}: no age group "
            "from 15 up has anybody with a stated level of education."
        )
    levels = np.minimum(blocks.has_set[:, :NOT_STATED].sum(axis=1) / len(EDUCATION), 1)
    block, sex, age = np.nonzero(blocks.cells)
    detail = np.zeros((len(everyone), len(SEXES), len(_STARTS)))
    np.add.at(detail, (blocks.survey[block], sex, _GROUP[age]), levels[block] / size[block])
    return {"detail": np.minimum(detail, 1).mean(axis=(1, 2)), "not_stated": not_stated / everyone}


def _by_single_age(shares: Floats) -> Floats:
    """Interpolate shares [..., age from 15, education] to single ages, between the mid-points."""
    middles = np.array(AGES[ADULTS]) + STEP // 2
    nearness = np.transpose([np.interp(SINGLE_AGES, middles, x) for x in np.eye(len(middles))])
    return np.maximum(nearness @ shares, FLOOR)


def _rake(blocks: Blocks, margins: Margins, cells: Flags, seed: Floats, weights: Floats) -> Floats:
    """Spread each block's people over its `cells` by iterative proportional fitting.

    `seed` holds the donors' shares [survey, sex, age, education], and `weights` their people at
    those ages. The result is the counts on the same axes.
    """
    block, sex, age = np.nonzero(cells & (margins.people > 0)[:, None, None])
    cell = blocks.survey[block], sex, age
    shares, part = seed[cell], (weights[cell] / np.bincount(block, weights[cell])[block])[:, None]
    unmet = np.arange(len(block))  # the cells of the blocks that still miss their margins
    for _ in range(_MOST_ROUNDS):
        if not unmet.size:
            counts = np.zeros_like(seed)
            counts[cell] = margins.people[block, None] * part * shares
            return counts
        left, starts, own = np.unique(block[unmet], return_index=True, return_inverse=True)
        current, target = shares_of(shares[unmet]), margins.shares[left]
        by_level = np.add.reduceat(part[unmet] * current, starts)
        fitted = np.einsum("bij,bj->bi", margins.merged[left], by_level)
        is_met = np.abs(fitted - target).max(axis=1, keepdims=True) < _TOLERANCE
        shares[unmet] = current * np.where(is_met, 1, target / np.maximum(fitted, 1e-300))[own]
        unmet = unmet[~is_met[own, 0]]
    cause = "the donor's pattern cannot be fitted to these figures. Name another 'donor'."
    raise error_at(blocks.first.iloc[left[0]], cause)


def _corrected(donor: Floats, donor_nearby: Floats, found_nearby: Floats) -> Floats:
    """Return the donor's shares, shifted in probits by its error at a nearby age or sex."""
    miss = probit(at_least(found_nearby)) - probit(at_least(donor_nearby))
    return from_at_least(shifted(at_least(donor), miss))


def _with_missing_single_ages(counts: Floats, is_known: Flags, seed: Floats) -> Floats:
    """Return each five-year group's shares, from the `counts` at those of its ages that are known.

    Its other ages differ from the known ones as they do in `seed`, the donor by single age.
    """
    found, years = shares_of(counts), _IN_GROUP @ is_known[..., None]
    survey, sex, age = np.nonzero(~is_known & (counts.sum(axis=-1) > 0)[..., _GROUP])
    group = survey, sex, _GROUP[age]
    usual = (_IN_GROUP @ (seed * is_known[..., None]))[group] / years[group]
    total = years * found
    np.add.at(total, group, _corrected(seed[survey, sex, age], usual, found[group]))
    return shares_of(total)


def _methods(
    blocks: Blocks, margins: Margins, owner: Labels, in_one_group: Flags, is_even: Flags
) -> Labels:
    """Return the `method` of each share that has figures, [survey, sex, age from 15, education].

    A share is `observed` only if the source gives that very sex, five-year group and level. Counts
    for parts of a group add up and subtract exactly, but shares would need weights.
    """
    is_exact = in_one_group & margins.is_exact & ~(blocks.is_share & blocks.is_remainder)
    method = np.where(is_exact, blocks.first["method"].to_numpy(object), "split")[:, None]
    is_observed = blocks.is_observed & (in_one_group & (is_even | ~blocks.is_share))[:, None]
    by_level = np.where(is_observed, "observed", "split").astype(object)
    method = np.where(np.isin(method, ("observed", "split")), by_level, method)
    # The added row is that of the cells without a block, whose owner is -1.
    codes, names = pd.factorize(np.append(method, ["split"] * len(EDUCATION)))
    by_age = codes.reshape(-1, len(EDUCATION))[owner]
    first = by_age[:, :, _STARTS]
    is_alike = np.logical_and.reduceat(by_age == first[:, :, _GROUP], _STARTS, axis=2)
    return names[np.where(is_alike, first, codes[-1])]


def _fill_missing_groups(
    shares: Floats, method: Labels, is_known: Flags, seed: Floats, flag: str
) -> None:
    """Give each group without figures the donor's shares, corrected as at the nearest known age.

    A sex without any figures differs from the other sex as it does in the donor.
    """
    has_sex, ages = is_known.sum(axis=-1) > 0, np.arange(is_known.shape[-1])
    missing = survey, sex, age = np.nonzero(~is_known & has_sex[..., None])
    distance = np.where(is_known[survey, sex], np.abs(ages - age[:, None]), np.inf)
    nearest = survey, sex, distance.argmin(axis=1)
    shares[missing] = _corrected(seed[missing], seed[nearest], shares[nearest])
    method[missing] = flag

    survey, sex = np.nonzero(~has_sex)
    shares[survey, sex] = _corrected(
        seed[survey, sex], seed[survey, 1 - sex], shares[survey, 1 - sex]
    )
    method[survey, sex] = "imputed"
