"""tCD of distinct vectors, with ties in row order, by searching a k-d tree."""

import numpy as np

from tcdcheck.fast import all_pairs, lanes
from tcdcheck.fast.compiled import Array, helper, kernel
from tcdcheck.fast.cutting import enter, tournament, withdraw
from tcdcheck.fast.lanes import LANES
from tcdcheck.fast.scaling import ROUNDED, TINY, everyone, extent, range_changed, weigh, weights_of
from tcdcheck.fast.threads import shared_out, threads_for
from tcdcheck.fast.tree import Tree, build, packed

_NOBODY, _NO_SCRIPT = np.empty((0, 0), np.int64), np.empty(0, np.int64)


@kernel
def _search(tree: Tree, keys: Array, weights: Array, slots: Array, terms: Array, nearest: Array) -> None:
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


def _planted(points: Array, keys: Array, kind: int, weights: Array, nearest: Array) -> tuple[Tree, Array, Array]:
    """The tree, the keys in its layout, and every row's terms."""
    tree, terms = build(points, weights), np.full(points.shape, np.inf)
    order = packed(keys, tree.slots, tree.leaves) if kind == ROUNDED else tree.points
    threads = threads_for(points)
    parts = np.arange(len(tree.rows)).reshape(1 if threads == 1 else min(32, tree.leaves), -1)
    shared_out(lambda slots: _search(tree, order, weights, slots, terms, nearest), parts, threads)
    return tree, order, terms


def _totals(terms: Array) -> Array:
    """Added in the order in which the kernels add them."""
    totals: Array = np.maximum(sum(terms.T), TINY)
    return totals


def measure(points: Array, keys: Array, kind: int) -> tuple[Array, float, float]:
    """The distances, their unit and their margin."""
    if all_pairs.is_quicker(*points.shape):
        return all_pairs.measure(points, keys, kind)
    weights, unit, margin = weights_of(points, kind)
    return _totals(_planted(points, keys, kind, weights, _NOBODY)[2]), unit, margin


def prune(points: Array, keys: Array, kind: int, count: int, stream: Array, record: bool) -> tuple[Array, Array, Array]:
    """Sequential removal: the initial distances, the rows removed, and (removal, row, new distance) if `record`.

    It stops early where rounding cannot decide, or where rounded coordinates would have to be scaled anew.
    """
    (weights, unit, _), nearest = weights_of(points, kind), np.full(points.shape, -1, np.int64)
    tree, order, terms = _planted(points, keys, kind, weights, nearest)
    distances = _totals(terms)

    def remove(count: int, script: Array) -> tuple[Array, Array]:
        own = tree._replace(absent=tree.absent.copy())
        return _remove(own, order, points, kind, terms.copy(), nearest.copy(), distances.copy(), count, stream, script)

    removed, log = remove(count, _NO_SCRIPT)
    if record:  # in a second pass, so that a record does not change what is drawn
        log = remove(len(removed), removed)[1]
    return distances / unit, removed, log


@helper
def _outdated(row: int, rescaled: bool, alive: Array, terms: Array, nearest: Array) -> bool:
    """Whether any term of the row must be searched anew. Those are set to infinity."""
    found = False
    for a in range(terms.shape[1]):
        if nearest[row, a] >= 0 and (rescaled or not alive[nearest[row, a]]):
            terms[row, a], nearest[row, a], found = np.inf, -1, True
    return found


@kernel
def _remove(
    tree: Tree, order: Array, points: Array, kind: int, terms: Array, nearest: Array, distances: Array, count: int,
    stream: Array, script: Array,
) -> tuple[Array, Array]:  # fmt: skip
    """Neither a removal nor a smaller range lowers a tCD, so an outdated one is a lower bound.

    A row is therefore brought up to date only when it is drawn, and goes back if its tCD has grown. All are kept up to
    date where rounding has to be told from a tie, and when the removals of a `script` are repeated for the record.
    """
    (n, m), record = points.shape, len(script) > 0
    alive, scaled_at, slot = everyone(n), np.zeros(n, np.int64), np.empty(1, np.int64)
    removed, log, done, rescaled_at = np.empty(count, np.int64), [0.0][:0], 0, 0
    low, high = extent(points, alive)
    weights, unit, margin = weigh(low, high, kind)
    least, ties = tournament(distances, alive, stream)
    unseen = n  # the next row to bring up to date, when all are
    while done < count or unseen < n:
        drawn = unseen == n
        row = unseen if not drawn else int(script[done]) if record else withdraw(least, ties, margin, stream)
        unseen += not drawn
        if row < 0:
            break
        if alive[row] and _outdated(row, int(scaled_at[row]) < rescaled_at, alive, terms, nearest):
            slot[0], scaled_at[row], total = tree.slots[row], rescaled_at, 0.0
            _search(tree, order, weights, slot, terms, nearest)
            for a in range(m):
                total += terms[row, a]
            total = max(total, TINY)
            drawn &= total == distances[row]  # if it still ties, a second draw would favour the others
            distances[row] = total
            if not drawn:
                enter(least, ties, row, total, 1)
            if record:
                log.append(done - 1.0)
                log.append(float(row))
                log.append(total / unit)
        if drawn:
            removed[done], alive[row], tree.absent[tree.slots[row]], done = row, False, np.inf, done + 1
            if range_changed(points, alive, row, low, high):
                if kind == ROUNDED:
                    break
                low, high = extent(points, alive)
                before, rescaled_at = unit, done
                weights, unit, margin = weigh(low, high, kind)
                for other in range(n):  # a little less, for the rounding
                    distances[other] *= unit / before * (1 - 1e-12)
                least, ties = tournament(distances, alive, stream)
            unseen = 0 if record or margin else n
    changes = np.empty(len(log))
    for j in range(len(log)):
        changes[j] = log[j]
    return removed[:done], changes
