"""A stable sort that is quicker than numpy's on short arrays, and compiles much sooner."""

import numpy as np

from tcdcheck.fast.compiled import Array, helper, kernel


@helper
def _merge_sort(values: Array, order: Array, spare: Array) -> None:
    n, run = len(order), 1
    while run < n:
        for start in range(0, n, 2 * run):
            left, right = start, min(start + run, n)
            middle, stop = right, min(start + 2 * run, n)
            for j in range(start, stop):
                if right == stop or (left < middle and values[order[left]] <= values[order[right]]):
                    spare[j], left = order[left], left + 1
                else:
                    spare[j], right = order[right], right + 1
        for j in range(n):
            order[j] = spare[j]
        run *= 2


@kernel
def ascending(values: Array) -> Array:
    """The positions from the least value to the greatest, which may be infinite.

    Buckets of equal width leave little to an insertion sort, unless the values cluster. Then merging takes over.
    """
    n, low, high = len(values), np.inf, -np.inf
    for value in values:
        if value < np.inf:
            low, high = min(low, value), max(high, value)
    low, scale = (low, min(2 * n / (high - low), 1e300)) if low < high else (0.0, 1.0)
    starts, bucket, order = np.zeros(2 * n + 3, np.int64), np.empty(n, np.int64), np.empty(n, np.int64)
    for j in range(n):
        bucket[j] = int(min(max((values[j] - low) * scale, 0.0), 2 * n + 1.0))
    for j in range(n):
        starts[np.uint64(bucket[j])] += 1  # an unsigned index needs no test for being negative
    filled = 0
    for j in range(len(starts)):
        starts[j], filled = filled, filled + starts[j]
    for j in range(n):
        at = np.uint64(bucket[j])
        order[np.uint64(starts[at])] = j
        starts[at] += 1
    moves, greatest = 0, -np.inf
    for j in range(n):
        item = order[j]
        k = j
        value = values[item]
        if value >= greatest:
            greatest = value
            continue
        while k and values[order[k - 1]] > value:
            order[k] = order[k - 1]
            k -= 1
        order[k], moves = item, moves + j - k
        if moves > 16 * n:
            _merge_sort(values, order, bucket)
            break
    return order


@helper
def descending(keys: Array, a: int) -> Array:
    """The rows by descending key in objective a, with ties in row order."""
    values = np.empty(len(keys))
    for row in range(len(keys)):
        values[row] = -keys[row, a]
    return ascending(values)


@kernel
def lexicographic(keys: Array) -> Array:
    """The rows by descending first objective, then second, and so on. No row dominates an earlier one."""
    order = descending(keys, np.int64(0))  # type: ignore[arg-type]  # a plain 0 would compile it a second time
    (n, m), tied = keys.shape, False
    for j in range(1, n):
        tied |= keys[order[j], 0] == keys[order[j - 1], 0]
    values = np.empty(n)
    for a in range(m - 1 if tied else -1, -1, -1):
        for j in range(n):
            values[j] = -keys[order[j], a]
        places = ascending(values)
        for j in range(n):
            places[j] = order[places[j]]
        order = places
    return order
