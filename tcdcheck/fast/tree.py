"""A k-d tree whose leaves are laid out for `lanes`. Node 1 is the root, and node k has children 2k and 2k + 1."""

from typing import NamedTuple

import numpy as np

from tcdcheck.fast.compiled import Array, kernel
from tcdcheck.fast.lanes import LANES

FEW_ROWS = 256  # up to about here, trying every pair beats the tree


class Tree(NamedTuple):
    leaves: int  # a power of two; leaf j is node `leaves` + j, and has the slots from j * LANES
    low: Array  # nodes by objectives: the bounding boxes
    high: Array
    rows: Array  # of each slot, as a float; -1 if it is empty
    slots: Array  # of each row
    absent: Array  # of each slot: 0, or infinity if it is empty or its point was removed
    points: Array


@kernel
def _split(order: Array, values: Array, start: int, middle: int, stop: int) -> None:
    """Quickselect on both arrays: afterwards nothing before `middle` is larger than anything from there on.

    The partition has no branch on the values, which a processor could not predict.
    """
    while stop - start > 1:
        a, b, c = values[start], values[(start + stop) // 2], values[stop - 1]
        pivot = max(min(a, b), min(max(a, b), c))
        for take_equal in (False, True):
            edge = start
            for j in range(start, stop):
                value, row = values[j], order[j]
                values[j], order[j] = values[edge], order[edge]
                values[edge], order[edge] = value, row
                edge += (value < pivot) | (take_equal & (value == pivot))
            if edge > start:
                break
        if edge == middle or (take_equal and middle < edge):
            return
        start, stop = (start, edge) if middle < edge else (edge, stop)


@kernel
def packed(points: Array, slots: Array, leaves: int) -> Array:
    m = points.shape[1]
    result = np.zeros(leaves * m * LANES)
    for row in range(len(points)):
        base = slots[row] // LANES * m * LANES + slots[row] % LANES
        for a in range(m):
            result[base + a * LANES] = points[row, a]
    return result


@kernel
def build(points: Array, weights: Array) -> Tree:
    """Each node is halved across the objective in which a sample of its points spreads most, by weight."""
    n, m = points.shape
    leaves = 1
    while leaves * LANES < n:
        leaves *= 2
    order, values = np.arange(n), np.empty(n)
    starts, stops = np.zeros(2 * leaves, np.int64), np.full(2 * leaves, n)
    for node in range(1, leaves):
        start, stop = starts[node], stops[node]
        widest, spread = 0, -1.0
        for a in range(m):
            least, most = np.inf, -np.inf
            for j in range(start, stop, (stop - start) // 12 + 1):
                least, most = min(least, points[order[j], a]), max(most, points[order[j], a])
            if (most - least) * weights[a] > spread:
                widest, spread = a, (most - least) * weights[a]
        for j in range(start, stop):
            values[j] = points[order[j], widest]
        middle = (start + stop) // 2
        _split(order, values, start, middle, stop)
        starts[2 * node], stops[2 * node], starts[2 * node + 1], stops[2 * node + 1] = start, middle, middle, stop

    low, high = np.full((2 * leaves, m), np.inf), np.full((2 * leaves, m), -np.inf)
    rows, absent, slots = np.full(leaves * LANES, -1.0), np.full(leaves * LANES, np.inf), np.empty(n, np.int64)
    for node in range(leaves, 2 * leaves):
        for j in range(starts[node], stops[node]):
            row, slot = order[j], (node - leaves) * LANES + j - starts[node]
            rows[slot], absent[slot], slots[row] = row, 0.0, slot
            for a in range(m):
                low[node, a], high[node, a] = min(low[node, a], points[row, a]), max(high[node, a], points[row, a])
    for node in range(leaves - 1, 0, -1):
        for a in range(m):
            low[node, a] = min(low[2 * node, a], low[2 * node + 1, a])
            high[node, a] = max(high[2 * node, a], high[2 * node + 1, a])
    return Tree(leaves, low, high, rows, slots, absent, packed(points, slots, leaves))
