"""Checks that a national table has each area once, and whole, before its areas are added up.

A province that is listed beside its own districts would count twice. An export that was cut short
would count too few, if the mapping reads omitted rows as zero. An "area" here is whatever
`sum_over` and `parts` add up.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from math import comb, log
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from edupop.foundations.dimensions import Floats
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.grid import fold
from edupop.stages.harmonise.account import ACCOUNT
from edupop.stages.harmonise.mapping import TableKeys
from edupop.stages.harmonise.readers.table_figures import TableFigure
from edupop.stages.harmonise.readers.table_labels import ALL_LEVELS, age_text, is_total
from edupop.stages.harmonise.readers.table_sums import SCALE, is_of_children, part_name

Label = TypeVar("Label", bound=Hashable)
Indices = NDArray[np.intp]
# An area, other areas that it may be the sum of, and the number of sets that these were chosen from
_Candidate = tuple[int, Indices, int]

_MOST_SETS = 2**14  # of areas, that are tried one by one
_LARGEST, _MOST_SUMS = 12, 151  # the areas, and the sums of cells, in a search of the largest
_COINCIDENCE = 1e-3  # the largest chance that figures agree by accident, if they are to be refused
# The number of people that omitted rows would have had, above which they cannot all be zeros:
_FEW = 5  # for a whole sex, or for the last rows of a table that omits nothing else
_MANY = 200  # for other rows


def tell_namesakes_apart(figures: Sequence[TableFigure]) -> None:
    """Add the wider area to each figure's `part`, if some areas share their name.

    The wider area is an unnamed column in which most areas have one label only. A column of years,
    or of urban and rural, gives every area several.
    """
    if len({x.key for x in figures}) == len(figures):
        return
    areas = {x.part for x in figures}
    for column in reversed(range(min(len(x.wider) for x in figures))):
        pairs = {(x.part, fold(x.wider[column])) for x in figures}
        shared = [area for area, n in Counter(area for area, _ in pairs).items() if n > 1]
        is_area = not any(is_total(x) or re.fullmatch(r"(19|20)\d\d|", x) for _, x in pairs)
        if is_area and 0 < 2 * len(shared) <= len(areas):
            names = some(sorted(repr(part_name(area)) for area in shared))
            ACCOUNT.info(f"Told apart by another column, and added up: {names}.")
            for x in figures:
                x.part = (*x.part[:-1], fold(x.wider[column]), x.part[-1])
            return


def refuse_double_counting(figures: Sequence[TableFigure], keys: TableKeys) -> None:
    """Refuse to add up an area with the areas that it is made of.

    A column whose rows the mapping lists in `where` is taken on trust.
    """
    part_codes, parts = _numbered(x.part for x in figures)
    if len(parts) < 2:
        return
    cell_codes, cells = _numbered((x.sex, x.age, x.education) for x in figures)
    values = np.array([x.value for x in figures], dtype=float)
    # Areas are compared by each column of `sum_over`, and by all of their labels together.
    namings = [
        [x[n] for x in parts] for n, name in enumerate(keys.sum_over) if name not in keys.where
    ]
    if (namings or not keys.sum_over) and all(len(set(x)) < len(parts) for x in namings):
        namings.append([part_name(part) for part in parts])
    for naming in namings:
        codes, names = _numbered(naming)
        counts = np.zeros((len(names), len(cells)))
        np.add.at(counts, (codes[part_codes], cell_codes), values)
        found = {
            area: f"is the sum of {some((repr(names[n]) for n in members), 4)}"
            for area, members in _nested_areas(counts).items()
        }
        sizes = np.nansum(counts, axis=1)
        for area, name in enumerate(names if keys.sum_over and len(names) > 1 else ()):
            is_half = len(names) > 2 and abs(2 * sizes[area] - sizes.sum()) < 1e-4 * sizes.sum()
            if is_total(name) or is_half:
                found.setdefault(area, "is the total of the other rows")
        if found:
            area, *others = sorted(found)
            figure = figures[int(np.argmax(codes[part_codes] == area))]
            written = {fold(text): text for text in figure.row.cells}.get(names[area], names[area])
            more = f" So would {some((repr(names[n]) for n in others), 50)}." if others else ""
            raise EdupopError(
                f"{figure.row_place}: {written!r} {found[area]}, so adding them up would count "
                f"people twice.{more} Leave such rows out with 'without' or 'parts', or list the "
                "rows to add in 'where'."
            )


def _nested_areas(counts: Floats) -> dict[int, Indices]:
    """Return each area that is the sum of others, with those others, from counts [area, cell].

    NaN stands for a hidden figure. No method tries every set of many areas, so four propose
    likely sets, and `_is_sum` judges them.
    """
    filled = np.nan_to_num(counts)
    step = np.gcd.reduce(np.rint(1000 * filled).astype(np.int64), axis=None) / 1000  # of rounding
    left, sizes = np.flatnonzero(filled.any(axis=1)), filled.sum(axis=1)

    def sums_among(candidates: Iterable[_Candidate]) -> dict[int, Indices]:
        return {
            int(left[area]): left[members]
            for area, members, trials in candidates
            if _is_sum(counts[left[area]], counts[left[members]], step, trials * len(left))
        }

    if len(left) < 2:
        return {}
    # If all areas have the same shares, as in a modelled table, only their sizes can agree, and
    # sizes agree by chance. Then most areas must stand in runs next to their sums.
    alike = np.outer(sizes, filled.sum(axis=0) / sizes.sum())
    if np.abs(filled - alike).sum() < 0.01 * sizes.sum():
        found = sums_among(x for x in _runs(filled[left], anywhere=0) if len(x[1]) > 1)
        return found if sum(len(x) + 1 for x in found.values()) > 2 / 3 * len(left) else {}
    found = {}
    for search in (_runs, _small_sets, _regressions, _parts_of_the_largest):
        while len(left) > 1 and (more := sums_among(search(filled[left]))):
            found |= more
            left = np.setdiff1d(left, list(more))  # so that the next level up can be found
    return found


def _is_sum(whole: Floats, parts: Floats, step: float, trials: int) -> bool:
    """Return whether counts [cell] are the sum of `parts` [area, cell], beyond coincidence."""
    misses = np.abs(parts.sum(axis=0) - whole)
    compared = ~np.isnan(misses) & ((whole > 0) | (misses > 0))
    whole, misses = whole[compared], misses[compared]
    rounding = 2 * step * np.sqrt(len(parts) + 1) * len(whole) + 0.001 * whole.sum()
    # A province and its only district are rounded alike, and so must be equal.
    allowed = min(rounding, 0.05 * whole.sum()) if len(parts) > 1 else 0
    if not len(whole) or misses.sum() > allowed:
        return False
    # The counts of unrelated areas of one size differ by Poisson noise, and by a tenth or so.
    telling = whole[whole >= 10 * min(step, 1)]  # figures of one digit are often equal
    spread = 3.5 * np.sqrt(telling) + 0.1 * telling
    odds = np.maximum(spread / (2 * misses.mean() + 1), 1)
    return bool(np.log(odds).sum() > log(trials / _COINCIDENCE))


def _condensed(counts: Floats, sums: int = 7) -> Floats:
    """Return the cells added into a few sums, [area, sum], by which sets are quickly compared."""
    return np.stack([counts[:, first::sums].sum(axis=1) for first in range(sums)], axis=1)


def _runs(counts: Floats, anywhere: int = 100) -> Iterator[_Candidate]:
    """Yield for each area the run of consecutive areas that comes closest to its counts.

    The run is next to the area, above or below it. For the `anywhere` largest areas, any run
    will do.
    """
    own = _condensed(counts)
    running = np.vstack([np.zeros(7), own.cumsum(axis=0)])
    sizes, edges, every = own.sum(axis=1), running.sum(axis=1), np.arange(len(own))
    middles, largest = (edges[1:] + edges[:-1]) / 2, set(np.argsort(-sizes)[:anywhere])
    for area, size in enumerate(sizes):
        beside = [min(area + 1, len(own) - 1), np.searchsorted(middles, edges[area] - size)]
        starts = every if area in largest else np.array(beside)
        ends = np.searchsorted(middles, edges[starts] + size)
        distances = np.abs(running[ends] - running[starts] - own[area]).sum(axis=1)
        # Of two equal areas, the first is taken for the province.
        distances[(starts <= area) & ((area < ends) | (ends - starts < 2))] = np.inf
        if distances[best := distances.argmin()] < 0.1 * size:
            yield area, every[starts[best] : ends[best]], len(starts)


def _small_sets(counts: Floats) -> Iterator[_Candidate]:
    """Yield for each area the set of a few others, in any order, that comes closest to its counts.

    Every set is tried among 14 areas, sets of three among 46, and pairs among 180.
    """
    n, own = len(counts), np.vstack([_condensed(counts), np.zeros(7)])  # row n pads short sets
    most = 1
    while most < n - 1 and sum(comb(n, k + 1) for k in range(most + 1)) <= _MOST_SETS:
        most += 1
    sets = np.array(
        [x + (n,) * (most - k) for k in range(1, most + 1) for x in combinations(range(n), k)]
    )
    sums = own[sets].sum(axis=1)
    order = np.argsort(sums.sum(axis=1))
    for area, rank in enumerate(np.searchsorted(sums.sum(axis=1)[order], own[:n].sum(axis=1))):
        near = order[max(rank - 200, 0) : rank + 200]
        distances = np.abs(sums[near] - own[area]).sum(axis=1)
        is_single = (sets[near, 1:] == n).all(axis=1)
        distances[(sets[near] == area).any(axis=1) | (is_single & (sets[near, 0] < area))] = np.inf
        if distances.min() < 0.1 * own[area].sum():
            members = sets[near[distances.argmin()]]
            yield area, members[members < n], len(sets)


def _regressions(counts: Floats) -> Iterator[_Candidate]:
    """Yield the areas that smaller ones explain best by least squares, with those of weight 1.

    This finds sets of any size and order, among as many of the smallest areas as there are cells.
    """
    order = np.argsort(counts.sum(axis=1))[: counts.shape[1]]
    with threadpool_limits(limits=1, user_api="blas"):  # threads only slow matrices this small
        triangle = np.asarray(np.linalg.qr(counts[order].T, mode="r"))
        unexplained = np.abs(triangle.diagonal()) / np.linalg.norm(triangle, axis=0)
        dependent = np.flatnonzero(unexplained < 0.01)
        for rank in dependent[np.argsort(unexplained[dependent])][:10]:
            basis = np.flatnonzero(unexplained[:rank] > 10 * unexplained[rank] + 1e-9)
            weights = np.linalg.lstsq(triangle[:, basis], triangle[:, rank], rcond=None)[0]
            if len(members := np.sort(order[basis[weights > 0.5]])) > 1:
                yield int(order[rank]), members, _MOST_SETS


def _parts_of_the_largest(counts: Floats) -> Iterator[_Candidate]:
    """Yield each of the largest areas, with the smaller areas that may be its districts.

    Its counts by sex, age and level are regressed on theirs by non-negative least squares, and
    those with a weight over a half are taken. The order of the table's rows plays no part.
    """
    if len(counts) <= min(counts.shape[1], _MOST_SUMS):
        return
    from scipy.optimize import nnls  # slow to import

    own, order = (
        _condensed(counts, min(counts.shape[1], _MOST_SUMS)),
        np.argsort(-counts.sum(axis=1)),
    )
    for rank, area in enumerate(order[: min(_LARGEST, len(order) - 2)]):
        smaller = order[rank + 1 :]
        with suppress(RuntimeError):  # the solver gave up
            if len(members := np.sort(smaller[nnls(own[smaller].T, own[area])[0] > 0.5])) > 1:
                yield int(area), members, _MOST_SETS


def refuse_cut_export(figures: Sequence[TableFigure], keys: TableKeys) -> None:
    """Refuse to read omitted rows as zero where other rows show that they hold many people."""
    adults = [x for x in figures if not is_of_children(x.age)]
    if keys.omitted != "zero" or keys.holds_shares or not adults:
        return
    # Printed totals prove the levels, so that only the totals themselves can be missing.
    rows = [x for x in adults if x.education == ALL_LEVELS] or adults
    people = np.array([x.value or 0.0 for x in rows]) * SCALE[keys.unit]
    for figure, missing in (*_missing_from_areas(rows, people), *_missing_end(rows, people)):
        raise EdupopError(
            f"{figure.row_place}: {missing}. The export may have been cut short, so "
            "'omitted: zero' does not apply. If there really is nobody, add such a row with 0."
        )


def _missing_from_areas(
    figures: Sequence[TableFigure], people: Floats
) -> Iterator[tuple[TableFigure, str]]:
    """Yield the areas that lack a whole sex, age or level of which all others have many people."""
    areas, parts = _numbered(x.part for x in figures)
    groups = {
        "sex {}": [x.sex for x in figures],
        "age {}": [age_text(x.age) for x in figures],
        "{!r}": [x.education for x in figures],
        "{}": [x.group for x in figures],
    }
    for wording, labels in groups.items():
        codes, names = _numbered(labels)
        counts, has_row = (
            np.zeros((len(parts), len(names))),
            np.zeros((len(parts), len(names)), bool),
        )
        np.add.at(counts, (areas, codes), people)
        has_row[areas, codes] = True
        sizes = counts.sum(axis=1, keepdims=True)
        least_share = np.where(has_row, counts / np.maximum(sizes, 1), np.inf).min(axis=0)
        is_sex = wording.startswith("sex")
        lacks = ~has_row & (sizes * least_share >= (_FEW if is_sex else _MANY))
        # Where most lack something, they are not areas but groups, such as pupils and pensioners.
        if lacks.any() and (is_sex or has_row.all(axis=1).mean() >= 0.5):
            area, code = np.argwhere(lacks)[0]
            name, label = part_name(parts[area]), wording.format(names[code])
            last = figures[np.flatnonzero(areas == area)[-1]]
            yield last, f"{name!r} has no row for {label}, which other areas have"


def _missing_end(
    figures: Sequence[TableFigure], people: Floats
) -> Iterator[tuple[TableFigure, str]]:
    """Yield the last figure, if the table's last section stops earlier than the one before it.

    The sections are those of the label that changes least often from row to row, such as the area.
    """
    labels = [_numbered(column)[0] for column in zip(*(x.key for x in figures), strict=True)]
    labels = sorted(filter(np.any, labels), key=lambda codes: np.count_nonzero(np.diff(codes)))
    if len(labels) < 2 or not labels[0][-1]:
        return
    section, *inner = labels
    shape = [codes.max() + 1 for codes in inner]
    places = np.ravel_multi_index(inner, shape)  # within a section
    last, before = section == section[-1], section == section[-1] - 1
    missing = before & (places > places[last].max())
    expected = people[missing].sum() * people[last].sum() / max(people[before & ~missing].sum(), 1)
    omits_no_other = len(figures) + missing.sum() == (section.max() + 1) * np.prod(shape)
    if expected >= (_FEW if omits_no_other else _MANY):
        lacking = figures[int(missing.argmax())]
        yield (
            figures[-1],
            f"the table ends here, where earlier it went on as in row {lacking.row.number}",
        )


def _numbered(labels: Iterable[Label]) -> tuple[Indices, list[Label]]:
    """Return a number for each label, in order of first appearance, and the distinct labels."""
    known: dict[Label, int] = {}
    return np.array([known.setdefault(label, len(known)) for label in labels], np.intp), list(known)
