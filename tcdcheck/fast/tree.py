"""A k-d tree whose leaves are laid out for `lanes`. Node 1 is the root, and node k has children 2k and 2k + 1."""

from typing import NamedTuple

import numpy as np

from tcdcheck.fast.compiled import Array, helper, kernel
from tcdcheck.fast.lanes import LANES


class Tree(NamedTuple):
    leaves: int  # a power of two; leaf j is node `leaves` + j, and has the slots from j * LANES
    low: Array  # nodes by objectives: the bounding boxes
    high: Array
    rows: Array  # of each slot, as a float; -1 if it is empty
    slots: Array  # of each row
    absent: Array  # of each slot: 0, or infinity if it is empty or its point was removed
    points: Array


@helper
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


def packed(points: Array, slots: Array, leaves: int) -> Array:
    result = np.zeros((leaves, points.shape[1], LANES))
    result[slots // LANES, :, slots % LANES] = points
    return result.ravel()


def build(points: Array, weights: Array) -> Tree:
    """numpy makes the arrays, because each of its functions would add to the time that a kernel takes to compile."""
    (n, m), leaves = points.shape, 1 << (-(-len(points) // LANES) - 1).bit_length()
    tree = Tree(
        leaves, np.full((2 * leaves, m), np.inf), np.full((2 * leaves, m), -np.inf), np.full(leaves * LANES, -1.0),
        np.empty(n, np.int64), np.full(leaves * LANES, np.inf), np.zeros(leaves * m * LANES),
    )  # fmt: skip
    _fill(tree, points, weights, np.arange(n), np.zeros(2 * leaves, np.int64), np.full(2 * leaves, n, np.int64))
    return tree


@kernel
def _fill(tree: Tree, points: Array, weights: Array, order: Array, starts: Array, stops: Array) -> None:
    """Each node is halved across the objective in which a sample of its points spreads most, by weight."""
    leaves, low, high, rows, slots, absent, coordinates = tree
    m, values = points.shape[1], np.empty(len(points))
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

    for node in range(leaves, 2 * leaves):
        for j in range(starts[node], stops[node]):
            row, slot = order[j], (node - leaves) * LANES + j - starts[node]
            rows[slot], absent[slot], slots[row] = row, 0.0, slot
            for a in range(m):
                coordinates[((node - leaves) * m + a) * LANES + slot % LANES] = points[row, a]
                low[node, a], high[node, a] = min(low[node, a], points[row, a]), max(high[node, a], points[row, a])
    for node in range(leaves - 1, 0, -1):
        for a in range(m):
            low[node, a] = min(low[2 * node, a], low[2 * node + 1, a])
            high[node, a] = max(high[2 * node, a], high[2 * node + 1, a])
