"""The weights that normalise the objectives, and how far the distances computed with them can be trusted."""

import math

import numpy as np

from tcdcheck.fast.compiled import Array, helper, kernel

# What the coordinates are: floats that decide in float64; integers below 2^53; or roundings of exact numbers.
FLOATS, INTEGERS, ROUNDED = 0, 1, 2
TINY = 5e-324  # stands for a positive distance that rounding has lost


@helper
def extent(points: Array, alive: Array) -> tuple[Array, Array]:
    m = points.shape[1]
    low, high = np.empty(m), np.empty(m)
    for a in range(m):
        least, most = np.inf, -np.inf
        for row in range(len(points)):
            if alive[row]:
                least, most = min(least, points[row, a]), max(most, points[row, a])
        low[a], high[a] = least, most
    return low, high


@helper
def weigh(low: Array, high: Array, kind: int) -> tuple[Array, float, float]:
    """Weights, the unit that distances then come in, and the margin within which two cannot be compared.

    For integers the unit is the least common multiple of the ranges. A distance is at most m^2 units, so while
    that is below 2^53, every sum is an integer that a float64 holds exactly, and the margin is 0.
    """
    m = len(low)
    unit, exact = 1, kind == INTEGERS
    for a in range(m):
        if exact and high[a] > low[a]:
            span = int(high[a] - low[a])
            factor = span // math.gcd(unit, span)
            exact = float(unit) * factor * m * m < 2.0**52
            unit = unit * factor if exact else 1
    weights = np.empty(m)
    for a in range(m):
        weights[a] = unit / (high[a] - low[a]) if high[a] > low[a] else 0.0
    return weights, float(unit), 0.0 if exact or kind == FLOATS else 4e-15 * m**3


@kernel
def weights_of(points: Array, kind: int) -> tuple[Array, float, float]:
    """What `weigh` gives for all the points."""
    low, high = extent(points, everyone(len(points)))
    return weigh(low, high, kind)


@helper
def everyone(count: int) -> Array:
    alive = np.empty(count, np.bool_)
    for row in range(count):
        alive[row] = True
    return alive


@helper
def range_changed(points: Array, alive: Array, removed: int, low: Array, high: Array) -> bool:
    """Whether the removed row was the last one at either end of some objective."""
    for a in range(points.shape[1]):
        value = points[removed, a]
        if low[a] < high[a] and value in (low[a], high[a]):
            shared = False
            for row in range(len(points)):
                if alive[row] and points[row, a] == value:
                    shared = True
                    break
            if not shared:
                return True
    return False
