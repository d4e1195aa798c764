"""The few array operations that growth along links is written in."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Numbers = NDArray[np.intp]
Flags = NDArray[np.bool_]

EPSILON = 1e-12
"""Added to a sum of weights that may be 0, so that it can be divided by."""


def totals(groups: Numbers, amounts: Floats | Flags | None, count: int = 0) -> Floats:
    """The sum of the amounts in each of at least `count` groups. With no amounts, their sizes."""
    return np.bincount(groups, amounts, count).astype(float, copy=False)


def spans(first: Numbers, rows: Numbers) -> Numbers | slice:
    """The positions from `first[row]` up to `first[row + 1]`, for each row in turn."""
    if len(rows) == 1:  # The usual case, and a slice is much quicker.
        return slice(first[rows[0]], first[rows[0] + 1])
    ends = first[1:][rows]
    lengths = ends - first[rows]
    offsets: Numbers = (ends - lengths.cumsum()).repeat(lengths)
    return offsets + np.arange(len(offsets))


def reverse(source: Numbers, target: Numbers, count: int) -> tuple[Numbers, Flags]:
    """For each link, the index of the one that goes the other way, and whether there is one."""
    keys = source * count + target
    wanted = target * count + source
    by_key = np.argsort(keys)
    back = by_key[np.searchsorted(keys[by_key], wanted).clip(max=len(keys) - 1)]
    return back, keys[back] == wanted


def median(amounts: Floats) -> float:
    """The upper median, in a tenth of the time that `numpy.median` takes on a short array."""
    return float(np.sort(amounts)[len(amounts) // 2])
