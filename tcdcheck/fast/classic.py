"""The classic distance, with ties in row order. On a two-objective front of distinct vectors it is tCD too."""

import numpy as np

from tcdcheck.fast.argsort import descending
from tcdcheck.fast.compiled import Array, helper, kernel
from tcdcheck.fast.cutting import enter, tournament, withdraw
from tcdcheck.fast.scaling import ROUNDED, TINY, everyone, extent, range_changed, weigh, weights_of


@helper
def _link(keys: Array) -> tuple[Array, Array]:
    """Each row's neighbours in each list, -1 at the ends."""
    n, m = keys.shape
    before, after = np.empty((n, m), np.int64), np.empty((n, m), np.int64)
    for a in range(m):
        order = descending(keys, a)
        before[order[0], a] = after[order[n - 1], a] = -1
        for j in range(1, n):
            before[order[j], a], after[order[j - 1], a] = order[j - 1], order[j]
    return before, after


@helper
def _distance(points: Array, keys: Array, weights: Array, before: Array, after: Array, row: int) -> float:
    total = 0.0
    for a in range(len(weights)):
        up, down = before[row, a], after[row, a]
        if up < 0 or down < 0:
            return np.inf
        total += max(weights[a] * (points[up, a] - points[down, a]), TINY if keys[up, a] > keys[down, a] else 0.0)
    return total


@kernel
def measure(points: Array, keys: Array, kind: int) -> tuple[Array, float, float]:
    """The distances, their unit and their margin."""
    weights, unit, margin = weights_of(points, kind)
    (before, after), distances = _link(keys), np.empty(len(points))
    for row in range(len(points)):
        distances[row] = _distance(points, keys, weights, before, after, row)
    return distances, unit, margin


@kernel
def prune(points: Array, keys: Array, kind: int, count: int, stream: Array, record: bool) -> tuple[Array, Array, Array]:
    """As `truthful.prune`."""
    n, m = points.shape
    before, after = _link(keys)
    alive, removed, done = everyone(n), np.empty(count, np.int64), 0
    initial, distances, log = np.empty(0), np.empty(n), [0.0][:0]
    rescale = True
    while rescale:
        low, high = extent(points, alive)
        weights, unit, margin = weigh(low, high, kind)
        for row in range(n):
            distances[row] = _distance(points, keys, weights, before, after, row) if alive[row] else np.inf
            if record and done and alive[row]:
                log.extend([done - 1.0, float(row), distances[row] / unit])
        initial = initial if done else distances / unit
        least, ties = tournament(distances, alive, stream)

        rescale = False
        while done < count and not rescale:
            gone = withdraw(least, ties, margin, stream)
            if gone < 0:
                return initial, removed[:done], np.array(log)
            removed[done], alive[gone], done = gone, False, done + 1
            rescale = range_changed(points, alive, gone, low, high)
            if rescale and kind == ROUNDED:
                return initial, removed[:done], np.array(log)
            for a in range(m):
                if before[gone, a] >= 0:
                    after[before[gone, a], a] = after[gone, a]
                if after[gone, a] >= 0:
                    before[after[gone, a], a] = before[gone, a]
            for a in range(0 if rescale else m):
                for row in (before[gone, a], after[gone, a]):
                    new = _distance(points, keys, weights, before, after, row) if row >= 0 else distances[row]
                    if new != distances[row]:
                        distances[row] = new
                        enter(least, ties, row, new, 1)
                        if record:
                            log.extend([done - 1.0, float(row), new / unit])
    return initial, removed, np.array(log)
