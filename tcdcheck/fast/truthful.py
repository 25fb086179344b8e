"""tCD of distinct vectors, with ties in row order, by searching a k-d tree."""

import numpy as np

from tcdcheck.fast import lanes
from tcdcheck.fast.compiled import Array, kernel
from tcdcheck.fast.cutting import enter, tournament, withdraw
from tcdcheck.fast.lanes import LANES
from tcdcheck.fast.scaling import ROUNDED, TINY, extent, range_changed, weigh
from tcdcheck.fast.tree import FEW_ROWS, Tree, build, packed


@kernel
def plant(points: Array, keys: Array, kind: int) -> tuple[Tree, Array, Array, float, float]:
    """The tree, the keys in its layout, and what `weigh` gives."""
    low, high = extent(points, np.ones(len(points), np.bool_))
    weights, unit, margin = weigh(low, high, kind)
    tree = build(points, weights)
    return tree, packed(keys, tree.slots, tree.leaves) if kind == ROUNDED else tree.points, weights, unit, margin


@kernel
def search(tree: Tree, keys: Array, weights: Array, slots: Array, terms: Array, nearest: Array) -> None:
    """For the points in `slots`, finds each term that is infinite in `terms`, and its `nearest` unless that is empty.

    One walk serves all objectives: from the point's own leaf upwards, into each sibling whose box is near enough
    and reaches as high as the point in an objective that it could improve.
    """
    leaves, low, high, rows, _, absent, points = tree
    m = len(weights)
    block = (
        1 if m < 5 else 2 if m < 8 else 8
    )  # leaves measured without asking: in many dimensions, boxes rule out little
    x, best, out, stack = np.empty(m), np.empty(m), np.empty(LANES), np.empty(64, np.int64)
    for slot in slots:
        if absent[slot]:
            continue
        own, row = slot // LANES * m * LANES + slot % LANES, int(rows[slot])
        for a in range(m):
            x[a], best[a] = points[own + a * LANES], np.inf if terms[row, a] == np.inf else 0.0
        top = leaves + slot // LANES
        stack[0], depth = top, 1
        while depth or top > 1:
            if depth:
                depth -= 1
                node = stack[depth]
            else:
                node, top = top ^ 1, top // 2
            gap, wanted = 0.0, 0.0
            for a in range(m):
                gap += weights[a] * max(max(low[node, a] - x[a], x[a] - high[node, a]), 0.0)
                wanted = max(wanted, best[a] if high[node, a] >= x[a] else 0.0)
            if gap >= wanted:
                continue
            if node < leaves // block:
                near = 2 * node + (top < node)  # the point lies to that side of this whole subtree, roughly
                stack[depth], stack[depth + 1], depth = near ^ 1, near, depth + 2
                continue
            span = 1
            while node * span < leaves:
                span *= 2
            for leaf in range(node * span, (node + 1) * span):
                start = (leaf - leaves) * LANES
                least = lanes.measure((points, start * m, x, weights, m, absent, start, out))
                for a in range(m if least < wanted else 0):
                    if least < best[a] and high[leaf, a] >= x[a]:
                        base, key = start * m + a * LANES, keys[own + a * LANES]
                        found = lanes.least_earlier((out, keys, base, key, rows, start, rows[slot]))
                        if len(nearest) and found < best[a]:
                            lane = lanes.earlier_lane((out, found, keys, base, key, rows, start, rows[slot]))
                            nearest[row, a] = int(rows[start + lane])
                        best[a] = min(best[a], found)
        for a in range(m):
            if terms[row, a] == np.inf:
                terms[row, a] = best[a]


@kernel
def _total(terms: Array, row: int) -> float:
    total = 0.0
    for a in range(terms.shape[1]):
        total += terms[row, a]
    return max(total, TINY)


@kernel
def totals(terms: Array) -> Array:
    return np.array([_total(terms, row) for row in range(len(terms))])


@kernel
def _all_pairs(points: Array, keys: Array, weights: Array) -> Array:
    """The terms without a tree: each row offers its distances to the rows that it comes before."""
    n, m = points.shape
    leaves, rows, out = -(-n // LANES), np.arange(n + LANES, dtype=np.float64), np.empty(LANES)
    coordinates, order = packed(points, np.arange(n), leaves), packed(keys, np.arange(n), leaves)
    best, x, key, none = np.full(leaves * m * LANES, np.inf), np.empty(m), np.empty(m), np.zeros(LANES)
    for row in range(n):
        for a in range(m):
            x[a], key[a] = points[row, a], keys[row, a]
        for leaf in range(leaves):
            lanes.measure((coordinates, leaf * m * LANES, x, weights, m, none, 0, out))
            lanes.offer((out, best, order, leaf * m * LANES, key, m, rows, leaf * LANES, rows[row]))
    terms = np.empty((n, m))
    for row in range(n):
        for a in range(m):
            terms[row, a] = best[(row // LANES * m + a) * LANES + row % LANES]
    return terms


@kernel
def measure(points: Array, keys: Array, kind: int) -> tuple[Array, float, float]:
    """The distances, their unit and their margin, on one thread."""
    if len(points) <= (FEW_ROWS if points.shape[1] > 3 else FEW_ROWS // 2):
        low, high = extent(points, np.ones(len(points), np.bool_))
        weights, unit, margin = weigh(low, high, kind)
        return totals(_all_pairs(points, keys, weights)), unit, margin
    tree, order, weights, unit, margin = plant(points, keys, kind)
    terms = np.full(points.shape, np.inf)
    search(tree, order, weights, np.arange(len(tree.rows)), terms, np.empty((0, 0), np.int64))
    return totals(terms), unit, margin


@kernel
def _pointers(nearest: Array) -> tuple[Array, Array]:
    """For each row, a linked list of the terms (numbered row * m + objective) that point at it."""
    targets = nearest.ravel()
    head, following = np.full(len(nearest), -1), np.empty(len(targets), np.int64)
    for term in range(len(targets)):
        if targets[term] >= 0:
            following[term] = head[targets[term]]
            head[targets[term]] = term
    return head, following


@kernel
def _repoint(
    tree: Tree,
    keys: Array,
    weights: Array,
    gone: int,
    terms: Array,
    nearest: Array,
    head: Array,
    following: Array,
    slots: Array,
) -> Array:
    """Searches anew for the terms that pointed at a removed row, and gives the slots of their rows."""
    m, term, affected = len(weights), head[gone], 0
    while term >= 0:
        row, a = term // m, term % m
        if not tree.absent[tree.slots[row]]:
            seen = False
            for other in range(m):
                seen |= nearest[row, other] == -2
            if not seen:
                slots[affected], affected = tree.slots[row], affected + 1
            terms[row, a], nearest[row, a] = np.inf, -2
        term = following[term]
    search(tree, keys, weights, slots[:affected], terms, nearest)
    term = head[gone]
    while term >= 0:
        row, a, after = term // m, term % m, following[term]
        if nearest[row, a] == -2:  # it has become the first of its list
            nearest[row, a] = -1
        elif nearest[row, a] != gone:
            following[term], head[nearest[row, a]] = head[nearest[row, a]], term
        term = after
    return slots[:affected]


@kernel
def prune(points: Array, keys: Array, kind: int, count: int, stream: Array, record: bool) -> tuple[Array, Array, Array]:
    """Sequential removal: the initial distances, the rows removed, and (removal, row, new distance) if `record`.

    It stops early where rounding cannot decide, or where rounded coordinates would have to be scaled anew.
    """
    n, m = points.shape
    tree, order, _, _, _ = plant(points, keys, kind)
    alive, removed, done = np.ones(n, np.bool_), np.empty(count, np.int64), 0
    initial, slots, log = np.empty(0), np.empty(n, np.int64), [0.0][:0]
    rescale = True
    while rescale:
        low, high = extent(points, alive)
        weights, unit, margin = weigh(low, high, kind)
        terms, nearest = np.full((n, m), np.inf), np.full((n, m), -1)
        search(tree, order, weights, np.arange(len(tree.rows)), terms, nearest)
        distances = totals(terms)
        if not done:
            initial = distances / unit
        elif record:
            for left in np.flatnonzero(alive):
                log.extend([done - 1.0, float(left), distances[left] / unit])
        least, ties = tournament(distances, alive, stream)
        head, following = _pointers(nearest)

        rescale = False
        while done < count and not rescale:
            gone = withdraw(least, ties, margin, stream)
            if gone < 0:
                return initial, removed[:done], np.array(log)
            removed[done], alive[gone], tree.absent[tree.slots[gone]], done = gone, False, np.inf, done + 1
            rescale = range_changed(points, alive, gone, low, high)
            if rescale and kind == ROUNDED:
                return initial, removed[:done], np.array(log)
            if not rescale:
                for slot in _repoint(tree, order, weights, gone, terms, nearest, head, following, slots):
                    row = int(tree.rows[slot])
                    enter(least, ties, row, _total(terms, row), 1)
                    if record:
                        log.extend([done - 1.0, float(row), _total(terms, row) / unit])
    return initial, removed, np.array(log)
