"""Shares by level of education, and their cumulative form: the shares with at least each (3.5).

Shares have the six levels on the last axis. "At least" shares have five: incomplete primary or
more, up to post-secondary.
"""

from collections.abc import Sequence

import numpy as np

from edupop.foundations.dimensions import Floats

__all__ = ["along_line", "at_least", "from_at_least", "shares_of"]


def shares_of(counts: Floats, fallback: Floats | float | None = None) -> Floats:
    """Return shares along the last axis. Where the sum is zero, `fallback` or else equal shares."""
    total = counts.sum(axis=-1, keepdims=True)
    shares = np.empty_like(counts, dtype=float)
    shares[...] = 1 / counts.shape[-1] if fallback is None else fallback
    return np.divide(counts, total, out=shares, where=total > 0)


# Both conversions loop over the few levels, which is several times faster than NumPy's running
# sums along a short axis.
def at_least(shares: Floats) -> Floats:
    """Return the shares with at least each level, [..., 5], from the shares by level, [..., 6]."""
    reached = shares[..., 1:].copy(order="K")
    for level in reversed(range(reached.shape[-1] - 1)):
        reached[..., level] += reached[..., level + 1]
    return reached


def from_at_least(reached: Floats, total: Floats | float = 1.0) -> Floats:
    """Return the shares by level, [..., 6], with each at-least share capped at the one below.

    For persons in place of shares, give their `total` over all levels, [...].
    """
    levels = reached.shape[-1]
    shares = np.empty_like(reached, dtype=float, shape=(*reached.shape[:-1], levels + 1))
    shares[..., 0] = total
    reached.clip(0, np.inf, out=shares[..., 1:])
    for level in range(levels):
        further = shares[..., level + 1]
        np.minimum(further, shares[..., level], out=further)
        shares[..., level] -= further
    return shares


def along_line(values: Floats, known_years: Sequence[int], years: Sequence[int]) -> Floats:
    """Interpolate `values` [country, known year, ...] to `years`.

    After the last known year a rising line is extended, and a falling one is held level.
    """
    known, wanted = np.array(known_years), np.array(years)
    segment = np.clip(np.searchsorted(known, wanted, side="right") - 1, 0, len(known) - 2)
    fraction = (wanted - known[segment]) / np.diff(known)[segment]
    fraction = fraction.reshape(-1, *[1] * (values.ndim - 2))
    line = values[:, segment] + fraction * (values[:, segment + 1] - values[:, segment])
    return np.where(fraction > 1, np.maximum(line, values[:, -1:]), line)
