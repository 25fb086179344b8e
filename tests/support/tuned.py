"""Quick numpy implementations, and mistakes of the kind that tuning brings to them. None uses tcdcheck.

Thresholds are written as text, so that no number in the code gives them away to the guided stage.
"""

from functools import lru_cache

import numpy as np


def scaled(points):
    span = np.ptp(points, axis=0)
    return (points - points.min(axis=0)) / np.where(span, span, 1)


def tcd(points, f=None, window=None):
    f, total = scaled(points) if f is None else f, np.zeros(len(points))
    d = sum(np.abs(column[:, None] - column) for column in f.T)
    for column in points.T:
        place = np.argsort(np.argsort(-column, kind="stable"))
        earlier = place < place[:, None]
        total += np.where(earlier & (place >= place[:, None] - window) if window else earlier, d, np.inf).min(axis=1)
    return total


def classic(points, f=None):
    f, total = scaled(points) if f is None else f, np.zeros(len(points))
    for i, order in enumerate(np.argsort(points, axis=0, kind="stable").T):
        total[order[1:-1]] += f[order[2:], i] - f[order[:-2], i]
        total[order[[0, -1]]] = np.inf
    return total


def divided_first(measure):
    """x/range and then differences, which loses the most digits of all plain ways."""
    return lambda points: measure(points, points / np.where(span := np.ptp(points, axis=0), span, 1))


def by_reciprocal(measure):
    return lambda points: measure(points, points * (1 / np.where(span := np.ptp(points, axis=0), span, 1)))


def ranks(points, count=int, rank=int, step=int):
    weakly = np.ones((len(points),) * 2, bool)
    for column in points.T:
        weakly &= column[:, None] >= column
    dominates = weakly & ~weakly.T
    above, result, left = dominates.sum(axis=0).astype(count), np.zeros(len(points), rank), np.ones(len(points), bool)
    while (front := left & (above == 0)).any():
        left &= ~front
        above -= dominates[front].sum(axis=0).astype(step).astype(count)
        result += left
    return result


def survival(measure, sequential=False, batch=lambda gone: 1, sort=ranks):
    def select(points, size):
        rank = sort(points)
        cut = np.sort(rank)[size - 1]
        safe, front, gone = np.flatnonzero(rank < cut), np.flatnonzero(rank == cut), 0
        while (excess := len(safe) + len(front) - size) > 0:
            count = min(batch(gone), excess) if sequential else excess
            front, gone = np.delete(front, np.argsort(measure(points[front]), kind="stable")[:count]), gone + count
        return np.concatenate([safe, front])

    return select


def above(rows, other, usual=tcd):
    """A second code path."""
    return lambda points: (other if len(points) > int(rows) else usual)(points)


def tail_forgotten(points):
    total = tcd(points)
    total[len(points) // int("32") * int("32") :] = 0
    return total


def nearest_rows_only(points):
    """If none of them is earlier, it looks back through 64 entries of the list."""
    d, total = sum(np.abs(column[:, None] - column) for column in scaled(points).T), np.zeros(len(points))
    near = d <= np.sort(d, axis=1)[:, min(int("24"), len(points) - 1), None]
    for column in points.T:
        place = np.argsort(np.argsort(-column, kind="stable"))
        total += np.where((place < place[:, None]) & (near | (place >= place[:, None] - int("64"))), d, np.inf).min(1)
    return total


def narrow_copy_counter(points):
    """A copy is told by the number of copies before it, which is held in a byte."""
    _, first, group = np.unique(points + 0.0, axis=0, return_index=True, return_inverse=True)
    group, before = group.ravel(), np.zeros(len(points), np.uint8)
    for g in np.flatnonzero(np.bincount(group) > 1):
        before[group == g] = np.arange((group == g).sum()).astype(np.uint8)
    return np.where(before == 0, tcd(points)[first][group], 0)


def keyed(key, measure=tcd):
    """Rows with one key are taken for copies of the first."""

    def function(points):
        first = {}
        return measure(np.array([first.setdefault(key(x), x) for x in points]))

    return function


def copies_by_bytes(points):
    """Ranks of the distinct rows, among which being nowhere worse is enough to dominate."""
    rows = {x.tobytes(): x for x in points}
    distinct, rank = np.array(sorted(rows.values(), key=lambda x: x.tolist(), reverse=True)), {}
    for j, x in enumerate(distinct):
        better = np.flatnonzero((distinct[:j] >= x).all(axis=1))
        rank[x.tobytes()] = max((rank[distinct[k].tobytes()] + 1 for k in better), default=0)
    return [rank[x.tobytes()] for x in points]


def ranges_stale_after(removals):
    def select(points, size):
        calls, spans = [], []

        def measure(front):
            calls.append(0)
            spans.append(spans[-1] if len(calls) > int(removals) else np.ptp(front, axis=0))
            return tcd(front, front / np.where(spans[-1], spans[-1], 1)) if len(calls) > int(removals) else tcd(front)

        return survival(measure, True)(points, size)

    return select


def cached_by(key):
    """A new function, with a cache of its own that outlives each call."""
    cache = {}
    return lambda points: cache.setdefault(key(points), tcd(points))


def ranges_remembered():
    @lru_cache(maxsize=1)
    def store(shape):
        return []

    def function(points):
        (known := store(points.shape)).append(np.where(span := np.ptp(points, axis=0), span, 1))
        return tcd(points, (points - points.min(axis=0)) / known[0])

    return function


def in_single_precision(points):
    return tcd(points).astype(np.float32)


SEQUENTIAL, CLASSIC = {"sequential": True}, {"distance": "classic"}
# By name: what makes the function, its role, and the options of `check`.
WRONG = {
    "a path above 790 rows": (lambda: above("790", lambda p: tcd(p, window=int("64"))), "distance", {}),
    "a look-back of 1200 places": (lambda: lambda p: tcd(p, window=int("1200")), "distance", {}),
    "a block's tail above 2048 rows": (lambda: above("2048", tail_forgotten), "distance", {}),
    "exactly 512 rows": (lambda: lambda p: tcd(p) * (1 + (len(p) == int("512"))), "distance", {}),
    "float32 above 1500 rows": (lambda: above("1500", in_single_precision), "distance", {}),
    "copies at size": (lambda: above("2048", keyed(lambda x: x.round(9).tobytes())), "distance", {}),
    "a constant objective at size": (
        lambda: above("1100", lambda p: classic(p, p / np.ptp(p, axis=0)), classic), "distance", CLASSIC,
    ),
    "two objectives at size": (lambda: above("2000", lambda p: tcd(p) * (1 + (p.shape[1] == 2))), "distance", {}),
    "a byte for copies": (lambda: narrow_copy_counter, "distance", {}),
    "a byte for ranks": (lambda: lambda p: ranks(p, rank=np.uint8), "ranks", {}),
    "a byte for dominators": (lambda: lambda p: ranks(p, count=np.uint8), "ranks", {}),
    "a byte for one front's dominators": (lambda: lambda p: ranks(p, step=np.uint8), "ranks", {}),
    "only the 24 nearest rows": (lambda: nearest_rows_only, "distance", {}),
    "a byte for ranks in survival": (lambda: survival(tcd, sort=lambda p: ranks(p, rank=np.uint8)), "survival", {}),
    "32 bits for objectives": (lambda: lambda p: ranks(p[:, : int("32")]), "ranks", {}),
    "copies by their bytes": (lambda: copies_by_bytes, "ranks", {}),
    "a hash with the factor 31": (lambda: keyed(lambda x: float(np.polyval(x, int("31")))), "distance", {}),
    "rounded copies in survival": (lambda: survival(keyed(lambda x: tuple(x.round(int("12"))))), "survival", {}),
    "a tiny range in survival": (
        lambda: survival(lambda p: tcd(p, scaled(p) * (np.ptp(p, axis=0) > float("1e-12")))), "survival", {},
    ),
    "a range of 1e-200": (lambda: lambda p: tcd(p, scaled(p) * (np.ptp(p, axis=0) ** 2 > 0)), "distance", {}),
    "1e100 for infinity": (lambda: lambda p: ranks(np.minimum(p, float("1e100"))), "ranks", {}),
    "batches after 50 removals": (lambda: survival(tcd, True, lambda n: 1 + (n > int("50"))), "survival", SEQUENTIAL),
    "batches after 200 removals": (
        lambda: survival(classic, True, lambda gone: 1 + 3 * (gone > int("200"))), "survival", SEQUENTIAL | CLASSIC,
    ),
    "stale ranges after 32 removals": (lambda: ranges_stale_after("32"), "survival", SEQUENTIAL),
    "float32 at the cut": (lambda: survival(in_single_precision), "survival", {}),
    "float32 in sequential removal": (lambda: survival(in_single_precision, True), "survival", SEQUENTIAL),
    "10 decimals at the cut": (lambda: survival(lambda p: classic(p).round(int("10"))), "survival", CLASSIC),
    "a cache by sorted rows": (lambda: cached_by(lambda p: (p.shape, np.sort(p, axis=0).tobytes())), "distance", {}),
    "a cache by its text": (lambda: cached_by(lambda p: np.array2string(p, floatmode="unique")), "distance", {}),
    "ranges kept for the next call": (ranges_remembered, "distance", {}),
}  # fmt: skip
RIGHT = {
    "tcd": (tcd, "distance", {}),
    "tcd, divided first": (divided_first(tcd), "distance", {}),
    "classic, by the reciprocal": (by_reciprocal(classic), "distance", CLASSIC),
    "ranks": (ranks, "ranks", {}),
    "survival, divided first": (survival(divided_first(tcd)), "survival", {}),
    "sequential, divided first": (survival(divided_first(tcd), True), "survival", SEQUENTIAL),
    "classic sequential, by the reciprocal": (survival(by_reciprocal(classic), True), "survival", SEQUENTIAL | CLASSIC),
    "minimising, with a sound cache": (
        lambda p, size, cache={}: cache.setdefault((p.shape, p.tobytes(), size), survival(classic)(-p, size)),
        "survival", {"maximise": False, **CLASSIC},
    ),
}  # fmt: skip
