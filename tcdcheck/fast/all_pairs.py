"""tCD of distinct vectors, with ties in row order, from the distances of all pairs. For few rows this beats a tree."""

from itertools import pairwise

import numpy as np

from tcdcheck.fast import lanes
from tcdcheck.fast.argsort import descending
from tcdcheck.fast.compiled import Array, kernel
from tcdcheck.fast.lanes import LANES
from tcdcheck.fast.scaling import TINY, weights_of
from tcdcheck.fast.threads import shared_out, threads_for


def is_quicker(rows: int, m: int) -> bool:
    """As measured on points of a sphere and of a grid."""
    return rows <= (400 if m < 5 else 900 if m < 7 else 1400 if m < 9 else 2400)


def measure(points: Array, keys: Array, kind: int) -> tuple[Array, float, float]:
    """The distances, their unit and their margin."""
    totals, leaves = np.empty(len(points)), -(-len(points) // LANES)
    if (threads := threads_for(points)) == 1:
        return totals, *_measure(points, keys, kind, 0, leaves, totals)
    edges = [leaves * j // threads for j in range(threads + 1)]
    return totals, *shared_out(lambda part: _measure(points, keys, kind, *part, totals), pairwise(edges), threads)


@kernel
def _measure(points: Array, keys: Array, kind: int, start: int, stop: int, totals: Array) -> tuple[float, float]:
    """For the leaves from `start` to `stop`. Each has `LANES` rows and is done by itself, so memory stays linear."""
    (n, m), (weights, unit, margin) = points.shape, weights_of(points, kind)
    orders = np.empty(m * n, np.int64)
    for a in range(m):
        order = descending(keys, a)
        for j in range(n):
            orders[a * n + j] = order[j]
    leaf, distances, terms = np.empty(m * LANES), np.empty(n * LANES), np.empty(LANES)
    for first in range(start * LANES, stop * LANES, LANES):
        for a in range(m):
            for lane in range(LANES):
                leaf[a * LANES + lane] = points[min(first + lane, n - 1), a]
        lanes.measure_all((leaf, points, n, weights, m, distances))
        for a in range(m):
            lanes.least_before((distances, orders, a * n, n, first, terms))
            for row in range(first, min(first + LANES, n)):
                totals[row] = max(terms[row - first] + (totals[row] if a else 0.0), TINY if a == m - 1 else 0.0)
    return unit, margin
