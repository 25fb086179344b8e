"""Choosing whom to remove, uniformly among ties unless the stream is `LAST_ROWS`."""

import numpy as np

from tcdcheck.fast.argsort import ascending
from tcdcheck.fast.compiled import Array, below, helper, kernel, sample


@kernel
def split_at(rank: Array, leads: Array, size: int, collapse: bool) -> tuple[Array, Array, Array, int]:
    """Who is in the first fronts; the critical front's measured rows and its other copies; how many must go."""
    counts = np.zeros(len(rank), np.int64)
    for r in rank:
        counts[r] += 1
    cut, taken = 0, counts[0]
    while taken < size:
        cut += 1
        taken += counts[cut]
    stays, measured, copies = (
        np.empty(len(rank), np.bool_),
        np.empty(counts[cut], np.int64),
        np.empty(counts[cut], np.int64),
    )
    distinct = spare = 0
    for row in range(len(rank)):
        stays[row] = rank[row] <= cut
        if rank[row] == cut and (leads[row] or not collapse):
            measured[distinct], distinct = row, distinct + 1
        elif rank[row] == cut:
            copies[spare], spare = row, spare + 1
    return stays, measured[:distinct], copies[:spare], taken - size


@kernel
def smallest(distances: Array, count: int, margin: float, stream: Array) -> tuple[Array, Array]:
    """Rows that certainly go, smallest first, and the rows too close to call, from which the rest must come."""
    order = ascending(distances)
    bar = distances[order[count - 1]]
    margin = margin if 0 < bar < np.inf else 0.0  # zero and infinity are always exact
    start, stop = count - 1, count
    while start > 0 and distances[order[start - 1]] >= bar - margin:
        start -= 1
    while stop < len(order) and distances[order[stop]] <= bar + margin:
        stop += 1
    if stop == count:
        return order[:count], order[:0]
    if margin:
        return order[:start], order[start:stop]
    drawn = sample(stream, order[start:stop], count - start)
    for j in range(start, count):
        order[j] = drawn[j - start]
    return order[:count], order[:0]


@kernel
def without(stays: Array, spare: Array, measured: Array, removed: Array) -> tuple[Array, Array]:
    """The rows that stay after `spare` and those at the positions `removed` of `measured` have gone, and the latter."""
    gone, survivors, count = np.empty(len(spare) + len(removed), np.int64), np.empty(len(stays), np.int64), 0
    for j in range(len(gone)):
        gone[j] = spare[j] if j < len(spare) else measured[removed[j - len(spare)]]
        stays[gone[j]] = False
    for row in range(len(stays)):
        survivors[count], count = row, count + stays[row]
    return survivors[:count], gone


# A tournament over the rows, for sequential removal. Each node holds the least distance below it, and how many
# rows have that, so that one of them can be drawn uniformly. A removed row counts as none, at infinity.


@helper
def _replay(least: Array, ties: Array, node: int) -> None:
    left, right = least[2 * node], least[2 * node + 1]
    least[node] = min(left, right)
    ties[node] = ties[2 * node] * (left <= right) + ties[2 * node + 1] * (right <= left)


@helper
def tournament(distances: Array, alive: Array, stream: Array) -> tuple[Array, Array]:
    n = len(distances) if len(stream) else 1
    while n < len(distances):  # only with a power of two are the leaves in row order, as `LAST_ROWS` needs
        n *= 2
    least, ties = np.full(2 * n, np.inf), np.zeros(2 * n, np.int64)
    for row in range(len(distances)):
        if alive[row]:
            least[n + row], ties[n + row] = distances[row], 1
    for node in range(n - 1, 0, -1):
        _replay(least, ties, node)
    return least, ties


@helper
def enter(least: Array, ties: Array, row: int, distance: float, count: int) -> None:
    node = len(least) // 2 + row
    least[node], ties[node] = distance, count
    while node > 1:
        node //= 2
        _replay(least, ties, node)


@helper
def withdraw(least: Array, ties: Array, margin: float, stream: Array) -> int:
    """Takes out a row of the least distance. Gives -1 if another comes within a positive margin of it."""
    n, node, distance = len(least) // 2, 1, least[1]
    which = below(stream, ties[1]) if ties[1] > 1 and len(stream) else ties[1] - 1
    while node < n:
        node *= 2
        left = ties[node] if least[node] == distance else 0
        if which >= left:
            node, which = node + 1, which - left
    enter(least, ties, node - n, np.inf, 0)
    return -1 if margin and 0 < distance < np.inf and least[1] <= distance + margin else node - n
