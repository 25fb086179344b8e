"""tCD of distinct vectors, with ties in row order, from the distances of all pairs. For few rows this beats a tree."""

from itertools import pairwise

import numpy as np

from tcdcheck.fast import lanes
from tcdcheck.fast.argsort import descending
from tcdcheck.fast.compiled import Array, kernel
from tcdcheck.fast.lanes import STRIP
from tcdcheck.fast.scaling import TINY, weights_of
from tcdcheck.fast.threads import shared_out, threads_for


def is_quicker(rows: int, m: int) -> bool:
    """As measured on points of a sphere and of a grid."""
    return rows <= (500 if m < 5 else 1400 if m < 7 else 1800 if m < 9 else 4000)


def measure(points: Array, keys: Array, kind: int) -> tuple[Array, float, float]:
    """The distances, their unit and their margin."""
    totals, strips = np.empty(len(points)), -(-len(points) // STRIP)
    if (threads := threads_for(points)) == 1:
        return totals, *_measure(points, keys, kind, 0, strips, totals)
    edges = [strips * j // threads for j in range(threads + 1)]
    return totals, *shared_out(lambda part: _measure(points, keys, kind, *part, totals), pairwise(edges), threads)


@kernel
def _measure(points: Array, keys: Array, kind: int, start: int, stop: int, totals: Array) -> tuple[float, float]:
    """For the strips from `start` to `stop`. Each has `STRIP` rows and is done by itself, so memory stays linear."""
    (n, m), (weights, unit, margin) = points.shape, weights_of(points, kind)
    orders = np.empty(m * n, np.int64)
    for a in range(m):
        order = descending(keys, a)
        for j in range(n):
            orders[a * n + j] = order[j]
    strip, distances, terms = np.empty(m * STRIP), np.empty(n * STRIP + 8), np.empty(STRIP)
    distances = distances[-np.int64(distances.ctypes.data) % 64 // 8 :]  # from the start of a cache line
    for first in range(start * STRIP, stop * STRIP, STRIP):
        for a in range(m):
            for lane in range(STRIP):
                strip[a * STRIP + lane] = points[min(first + lane, n - 1), a]
        lanes.measure_all((strip, points, n, weights, m, distances))
        for a in range(m):
            lanes.least_before((distances, orders, a * n, n, first, terms))
            for row in range(first, min(first + STRIP, n)):
                totals[row] = max(terms[row - first] + (totals[row] if a else 0.0), TINY if a == m - 1 else 0.0)
    return unit, margin
