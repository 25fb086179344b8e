"""Copies, and non-dominated sorting."""

import numpy as np

from tcdcheck.fast import lanes
from tcdcheck.fast.argsort import ascending, descending, lexicographic
from tcdcheck.fast.compiled import Array, helper, kernel, mix
from tcdcheck.fast.lanes import LANES
from tcdcheck.fast.scaling import FLOATS, weights_of
from tcdcheck.fast.tree import Tree, build

MOST_BY_BITS = 4096  # distinct rows; each has a set with one bit for every other
MOST_STEPS = 8192  # in the staircase of one front; a new step may shift all the others


@kernel
def first_copies(keys: Array) -> Array:
    """For each row, the first row that equals it. `keys` must not hold -0.0."""
    n, m = keys.shape
    mask = 3
    while mask < 2 * n:
        mask = 2 * mask + 1
    table, first = np.zeros(mask + 1, np.int64), np.empty(n, np.int64)  # rows from 1
    for row in range(n):
        code = np.uint64(0)
        for a in range(m):
            bits = np.float64(keys[row, a]).view(np.uint64)
            code = (code ^ bits ^ (bits >> np.uint64(32))) * np.uint64(0x9E3779B97F4A7C15)
        at = np.int64(mix(code) >> np.uint64(1)) & mask
        while table[at]:
            same = True
            for a in range(m):
                same &= keys[table[at] - 1, a] == keys[row, a]
            if same:
                break
            at = (at + 1) & mask
        if not table[at]:
            table[at] = row + 1
        first[row] = table[at] - 1
    return first


@kernel
def take(points: Array, rows: Array) -> Array:
    result = np.empty((len(rows), points.shape[1]), points.dtype)
    for j in range(len(rows)):
        for a in range(points.shape[1]):
            result[j, a] = points[rows[j], a]
    return result


@kernel
def _sweep(keys: Array, order: Array) -> Array:
    """One or two objectives: a front dominates a later row of `order` if its best second objective is no worse."""
    n, last = len(keys), keys.shape[1] - 1
    rank, best, fronts = np.empty(n, np.int64), np.empty(n + 1), 0
    best[0] = -np.inf
    for row in order:
        front = lanes.count_at_least((best, 0, fronts + 1, 1, keys[row, last]))
        rank[row], best[front] = front, keys[row, last]
        if front == fronts:
            fronts += 1
            best[fronts] = -np.inf
    return rank


@kernel
def _by_stairs(keys: Array, order: Array, rank: Array, most: int) -> bool:
    """Three objectives: a front dominates a later row of `order` if one of its steps is no worse in y and z.

    Those are the last two objectives. The steps of a front are the pairs (y, z) that no other of its rows so far
    covers, by descending y and so by ascending z, after a first that covers nothing. Gives up, with False, when a
    front that has `most` steps besides that one gets another row.
    """
    n, fronts, used = len(keys), 0, 0
    steps, starts, counts, rooms = np.empty(16 * n), np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n, np.int64)
    for row in order:
        y, z, front, high, first = keys[row, 1], keys[row, 2], 0, fronts, 1
        while front < high:
            middle = (front + high) >> 1
            ahead = lanes.count_at_least((steps, starts[middle], counts[middle], 2, y))
            if steps[starts[middle] + 2 * ahead - 1] >= z:
                front = middle + 1
            else:
                high, first = middle, ahead
        if front == fronts:
            starts[front], counts[front], rooms[front], steps[used], steps[used + 1] = used, 1, 2, np.inf, -np.inf
            fronts, used = fronts + 1, used + 4
        start, count = starts[front], counts[front]
        if count > most:
            return False
        if count == rooms[front]:  # the room doubles, so that a front of k rows takes fewer than 16k numbers in all
            lanes.move((steps, start, used, 2 * count))
            start, starts[front], rooms[front], used = used, used, 2 * count, used + 4 * count
        stop = first
        first -= steps[start + 2 * first - 2] == y
        while stop < count and steps[start + 2 * stop + 1] <= z:
            stop += 1
        lanes.move((steps, start + 2 * stop, start + 2 * first + 2, 2 * (count - stop)))
        steps[start + 2 * first], steps[start + 2 * first + 1] = y, z
        rank[row], counts[front] = front, count + first + 1 - stop
    return True


@kernel
def _by_bits(keys: Array) -> Array:
    """The dominators of a row are those that are at least as good in each objective: an intersection of sets."""
    n, words = len(keys), (len(keys) + 255) // 256 * 4
    above, passed, places = np.empty(n * words, np.int64), np.empty(words, np.int64), np.empty(n)
    for a in range(keys.shape[1]):
        order, stop = descending(keys, a), 0
        for w in range(words):
            passed[w] = 0
        for row in order:
            while stop < n and keys[order[stop], a] == keys[row, a]:
                passed[order[stop] >> 6] |= 1 << (order[stop] & 63)
                stop += 1
            lanes.intersect((above, row * words, passed, words, 0 if a else -1))
            places[row] = stop + (places[row] if a else 0.0)  # a dominator gets a smaller sum
    rank, dominated = np.zeros(n, np.int64), np.int64(0)
    for row in range(n):
        above[row * words + (row >> 6)] ^= 1 << (row & 63)
    for word in above:
        dominated |= word
    if not dominated:
        return rank
    members, fronts = np.empty(n * words, np.int64), 0
    for row in ascending(places):
        low, high = 0, fronts
        while low < high:
            middle, shared = (low + high) // 2, 0
            for w in range(words):
                shared |= members[middle * words + w] & above[row * words + w]
            low, high = (middle + 1, high) if shared else (low, middle)
        for w in range(words if low == fronts else 0):
            members[low * words + w] = 0
        members[low * words + (row >> 6)] |= 1 << (row & 63)
        rank[row], fronts = low, max(fronts, low + 1)
    return rank


@kernel
def _settle(tree: Tree, keys: Array, order: Array, rank: Array, marks: Array, deepest: Array) -> None:
    """Gives each row of `order` one more than the highest rank among its dominators.

    `marks` holds minus one minus the rank of each slot, and `deepest` the least mark below each node. The upper
    corners of the boxes start at minus infinity, and grow to hold only the rows that have a rank.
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
        while node:
            for a in range(m):
                high[node, a] = max(high[node, a], x[a])
            deepest[node], node = min(deepest[node], least - 1), node // 2


def _by_tree(keys: Array) -> Array:
    """The order takes care of the first objective, so the tree has only the others."""
    rest, rank = np.ascontiguousarray(keys[:, 1:]), np.empty(len(keys), np.int64)
    tree = build(rest, weights_of(rest, FLOATS)[0])
    tree.high.fill(-np.inf)
    _settle(tree, rest, lexicographic(keys), rank, np.zeros(len(tree.rows)), np.zeros(2 * tree.leaves))
    return rank


@helper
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
def _distinct(keys: Array) -> tuple[Array, Array, Array, bool]:
    """The first copies, each row's place among them, whether it is one, and whether they need no sorting."""
    place, leads, count = first_copies(keys), np.empty(len(keys), np.bool_), 0
    rows = np.empty(len(keys), np.int64)
    for row in range(len(keys)):
        leads[row] = place[row] == row
        if leads[row]:
            rows[count], place[row], count = row, count, count + 1
        else:
            place[row] = place[place[row]]
    values = take(keys, rows[:count])
    return values, place, leads, _is_level(values)


def _rank_distinct(keys: Array) -> Array:
    """Only the way that is taken is compiled."""
    n, m = keys.shape
    if m <= 2:
        return _sweep(keys, lexicographic(keys))
    if m == 3 and _by_stairs(keys, lexicographic(keys), rank := np.empty(n, np.int64), MOST_STEPS):
        return rank
    return _by_bits(keys) if n <= MOST_BY_BITS else _by_tree(keys)


def rank_rows(keys: Array) -> tuple[Array, Array]:
    """The rank of each row, and whether it is the first copy of its vector."""
    values, place, leads, is_level = _distinct(keys)
    if is_level:
        return np.zeros(len(keys), np.int64), leads
    rank = _rank_distinct(values)
    return rank if len(values) == len(keys) else rank[place], leads
