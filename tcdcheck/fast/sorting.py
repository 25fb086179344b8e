"""Copies, and non-dominated sorting."""

import numpy as np

from tcdcheck.fast import lanes
from tcdcheck.fast.compiled import Array, kernel, mix
from tcdcheck.fast.lanes import LANES
from tcdcheck.fast.scaling import FLOATS, extent, weigh
from tcdcheck.fast.tree import FEW_ROWS, Tree, build, packed


@kernel
def first_copies(keys: Array) -> Array:
    """For each row, the first row that equals it. `keys` must not hold -0.0."""
    n, m = keys.shape
    bits, mask = keys.view(np.uint64), 3
    while mask < 2 * n:
        mask = 2 * mask + 1
    table, first = np.full(mask + 1, -1), np.empty(n, np.int64)
    for row in range(n):
        code = np.uint64(0)
        for a in range(m):
            code = mix(code ^ bits[row, a]) + np.uint64(1)
        at = np.int64(code >> np.uint64(1)) & mask
        while table[at] >= 0:
            same = True
            for a in range(m):
                same &= bits[table[at], a] == bits[row, a]
            if same:
                break
            at = (at + 1) & mask
        if table[at] < 0:
            table[at] = row
        first[row] = table[at]
    return first


@kernel
def take(points: Array, rows: Array) -> Array:
    result = np.empty((len(rows), points.shape[1]), points.dtype)
    for j in range(len(rows)):
        for a in range(points.shape[1]):
            result[j, a] = points[rows[j], a]
    return result


@kernel
def descending(keys: Array, rows: Array, a: int) -> Array:
    """`rows` by descending key in objective a, with ties in the order given."""
    n = len(rows)
    values, low, high, whole = np.empty(n), np.inf, -np.inf, True
    for j in range(n):
        value = values[j] = -keys[rows[j], a]
        low, high, whole = min(low, value), max(high, value), whole & (value == np.floor(value))
    if not (whole and 0 <= high - low <= 8 * n):
        return rows[np.argsort(values, kind="mergesort")]
    starts, result = np.zeros(int(high - low) + 2, np.int64), np.empty(n, np.int64)  # a counting sort
    for j in range(n):
        starts[int(values[j] - low) + 1] += 1
    for level in range(1, len(starts)):
        starts[level] += starts[level - 1]
    for j in range(n):
        result[starts[int(values[j] - low)]] = rows[j]
        starts[int(values[j] - low)] += 1
    return result


@kernel
def _lexicographic(keys: Array, rows: Array) -> Array:
    """Whatever dominates a row comes before it."""
    for a in range(keys.shape[1] - 1, -1, -1):
        rows = descending(keys, rows, a)
    return rows


@kernel
def _sweep(keys: Array) -> Array:
    """One or two objectives: a front dominates a later row if its best second objective is no worse."""
    rank, best, fronts = np.empty(len(keys), np.int64), np.empty(len(keys)), 0
    for row in _lexicographic(keys, np.arange(len(keys))):
        value, low, high = keys[row, -1], 0, fronts
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if best[middle] >= value else (low, middle)
        rank[row], best[low], fronts = low, value, max(fronts, low + 1)
    return rank


@kernel
def _settle(tree: Tree, keys: Array, order: Array, rank: Array, marks: Array, deepest: Array) -> None:
    """Gives each row of `order` one more than the highest rank among its dominators.

    `marks` holds minus one minus the rank of each slot, and `deepest` the least mark below each node.
    """
    m = keys.shape[1]
    x, stack, high, points = np.empty(m), np.empty(64, np.int64), tree.high, tree.points
    for row in order:
        for a in range(m):
            x[a] = keys[row, a]
        slot = tree.slots[row]
        least, stack[0], depth, marks[slot] = 0.0, 1, 1, 0.0
        while depth:
            depth -= 1
            node = stack[depth]
            possible = deepest[node] < least
            for a in range(m):
                possible &= high[node, a] >= x[a]
            if possible and node < tree.leaves:
                stack[depth], stack[depth + 1], depth = 2 * node + 1, 2 * node, depth + 2
            elif possible:
                start = (node - tree.leaves) * LANES
                least = min(least, lanes.least_dominating((points, start * m, x, m, marks, start)))
        rank[row], marks[slot] = int(-least), least - 1
        node = tree.leaves + slot // LANES
        while node and deepest[node] > least - 1:
            deepest[node], node = least - 1, node // 2


@kernel
def _by_tree(keys: Array) -> Array:
    n = len(keys)
    low, high = extent(keys, np.ones(n, np.bool_))
    tree = build(keys, weigh(low, high, FLOATS)[0])
    # If no dominator can have a lower sum, sorting by the sum is as good as sorting by every objective.
    sums = np.zeros((n, 1))
    for row in range(n):
        for a in range(keys.shape[1]):
            sums[row, 0] += keys[row, a]
    order, start = descending(sums, np.arange(n), 0), 0
    for stop in range(1, n + 1):  # rounding can make the sums equal
        if stop == n or sums[order[stop], 0] != sums[order[start], 0]:
            if stop - start > 1:
                tied = _lexicographic(keys, order[start:stop])
                for j in range(start, stop):
                    order[j] = tied[j - start]
            start = stop
    rank = np.empty(n, np.int64)
    _settle(tree, keys, order, rank, np.zeros(len(tree.rows)), np.zeros(2 * tree.leaves))
    return rank


@kernel
def _is_level(keys: Array) -> bool:
    """Whether all rows are small integers of one sum, as on OneMinMax, so that none dominates another."""
    first = 0.0
    for row in range(len(keys)):
        total = 0.0
        for a in range(keys.shape[1]):
            if keys[row, a] != np.floor(keys[row, a]) or abs(keys[row, a]) > 2.0**30:
                return False
            total += keys[row, a]
        if row and total != first:
            return False
        first = total
    return True


@kernel
def _is_small_front(keys: Array) -> bool:
    """Whether there are few rows and none dominates another. Trying all pairs is then quicker than a tree."""
    n, m = keys.shape
    if m <= 2 or n > FEW_ROWS:
        return False
    leaves = -(-n // LANES)
    points, absent, x = packed(keys, np.arange(n), leaves), np.full(leaves * LANES, np.inf), np.empty(m)
    absent[:n] = 0
    for row in range(n):
        for a in range(m):
            x[a] = keys[row, a]
        absent[row] = np.inf
        for leaf in range(leaves):
            if not lanes.least_dominating((points, leaf * m * LANES, x, m, absent, leaf * LANES)):
                return False
        absent[row] = 0
    return True


@kernel
def rank_rows(keys: Array) -> tuple[Array, Array]:
    """The rank of each row, and whether it is the first copy of its vector."""
    first = first_copies(keys)
    leads = first == np.arange(len(keys))
    distinct, rank = np.flatnonzero(leads), np.zeros(len(keys), np.int64)
    values = take(keys, distinct)
    if not (_is_level(values) or _is_small_front(values)):
        found = _sweep(values) if keys.shape[1] <= 2 else _by_tree(values)
        for j in range(len(distinct)):
            rank[distinct[j]] = found[j]
        for row in range(len(keys)):
            rank[row] = rank[first[row]]
    return rank, leads
