"""Single distances in exact arithmetic, for the few rows that float64 cannot tell apart."""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from tcdcheck.fast.compiled import Array
from tcdcheck.fast.table import Table


def exact_distances(table: Table, rows: Iterable[int], distance: str) -> list[Fraction]:
    """Of rows whose distance is finite, with ties in row order."""
    keys, points = table.keys, table.points()
    n, m = keys.shape
    values = keys if table.integers is None else table.integers
    ranges = [int(values[keys[:, a].argmax(), a]) - int(values[keys[:, a].argmin(), a]) or 1 for a in range(m)]
    unit = math.lcm(*ranges)

    def gap(x: int, y: int, a: int) -> int:
        return abs(int(values[x, a]) - int(values[y, a])) * (unit // ranges[a])

    if distance == "classic":
        orders = np.argsort(-keys, axis=0, kind="stable")
        places = np.argsort(orders, axis=0)
        sums = (sum(gap(orders[j - 1, a], orders[j + 1, a], a) for a, j in enumerate(places[x])) for x in rows)
        return [Fraction(total, unit) for total in sums]

    weights = 1 / np.where((span := np.ptp(points, axis=0)) > 0, span, 1)

    def term(x: int, a: int, roughly: Array) -> int:
        earlier = (keys[:, a] > keys[x, a]) | ((keys[:, a] == keys[x, a]) & (np.arange(n) < x))
        close = np.flatnonzero(earlier & (roughly <= roughly[earlier].min() + 4e-15 * m * m))
        return min(sum(gap(x, y, b) for b in range(m)) for y in close.tolist())

    rough = ((x, np.abs(points - points[x]) @ weights) for x in rows)
    return [Fraction(sum(term(x, a, roughly) for a in range(m)), unit) for x, roughly in rough]
