"""Checks on what a caller passes in, with messages that name the argument and the cell."""

import math

import numpy as np
from numpy.typing import ArrayLike

from edupop.foundations.dimensions import Floats
from edupop.foundations.errors import EdupopError

Bounds = tuple[float, float]

COUNT = (0.0, math.inf)
SHARE = (0.0, 1.0)
TFR = (0.0, 20.0)
RATE = (0.0, 50.0)  # per person per year, so that rates per thousand are caught
SHARE_SUM_TOLERANCE = 1e-6
_LEAST_DEATH_RATE = 1e-12  # stands for zero, by which a life table cannot divide


def checked(name: str, values: ArrayLike, bounds: Bounds = COUNT, **axes: int | None) -> Floats:
    """Return `values` as an array. Refuse a wrong shape, and any number outside `bounds`.

    `axes` names the last axes and gives their lengths, or None where any length will do.
    """
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise EdupopError(f"'{name}' must be an array of numbers: {error}") from None
    last = array.shape[array.ndim - len(axes) :]
    if array.ndim < len(axes) or any(
        size not in (None, found) for size, found in zip(axes.values(), last, strict=True)
    ):
        wanted = ", ".join(x if size is None else f"{x} ({size})" for x, size in axes.items())
        raise EdupopError(f"'{name}' has shape {array.shape}. Its last axes must be: {wanted}.")
    if not array.size:
        raise EdupopError(f"'{name}' is empty.")
    low, high = bounds
    wanted = f"of {low:g} or more" if high == math.inf else f"from {low:g} to {high:g}"
    outside = ~(np.isfinite(array) & (array >= low) & (array <= high))
    refuse(name, array, outside, f"Give a number {wanted}.")
    return array


def number(
    name: str, value: float, bounds: Bounds = COUNT, multiple_of: int | None = None
) -> float:
    """Return one number. Refuse an array, and a value outside `bounds` or not a multiple."""
    array = checked(name, value, bounds)
    if array.ndim:
        raise EdupopError(f"'{name}' has shape {array.shape}. Give one number.")
    if multiple_of:
        wanted = "whole number" if multiple_of == 1 else f"multiple of {multiple_of}"
        refuse(name, array, array % multiple_of != 0, f"Give a {wanted}.")
    return float(array)


def refuse(name: str, values: Floats, wrong: ArrayLike, remedy: str) -> None:
    """Raise an error that names the first of `values` that is `wrong`, if any is."""
    if np.any(wrong):
        cell = tuple(int(x) for x in np.argwhere(wrong)[0])
        found = np.broadcast_to(values, np.shape(wrong))[cell]
        raise EdupopError(f"'{name}'{list(cell) if cell else ''} is {found:g}. {remedy}")


def common_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    """Return the shape to which these arguments broadcast, or refuse them."""
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        found = ", ".join(f"'{name}' {shape}" for name, shape in shapes.items())
        raise EdupopError(f"These axes must match, or have length 1: {found}.") from None


def checked_shares(name: str, values: ArrayLike, **axes: int | None) -> Floats:
    """Return the shares. Refuse them unless they add up to one along the last axis."""
    shares = checked(name, values, SHARE, **axes)
    total = shares.sum(axis=-1)
    remedy = "Shares must add up to 1 along the last axis."
    refuse(f"sum of {name}", total, np.abs(total - 1) > SHARE_SUM_TOLERANCE, remedy)
    return shares


def checked_death_rates(name: str, values: ArrayLike, **axes: int | None) -> Floats:
    """Return death rates [..., age]. Refuse them unless they make a life table."""
    mx = checked(name, values, RATE, **axes)
    if mx.shape[-1] < 4:
        raise EdupopError(f"'{name}' has {mx.shape[-1]} ages on its last axis. Give at least 4.")
    is_open = np.arange(mx.shape[-1]) == mx.shape[-1] - 1
    refuse(name, mx, is_open & (mx == 0), "The open age group needs a death rate above 0.")
    refuse(name, mx, mx.cumsum(axis=-1) > 100, "Nobody survives. Give deaths per person per year.")
    return np.maximum(mx, _LEAST_DEATH_RATE)
