"""Distances in a front with infinite values, by the convention finite-range. Such fronts are rare, so this is numpy.

Ranges are those of the finite values. Two equal infinite values are 0 apart, and any other is infinitely far from them.
"""

import numpy as np

from tcdcheck.fast.compiled import Array
from tcdcheck.fast.scaling import TINY


def measure(values: Array, keys: Array, distance: str) -> Array:
    """With ties in row order, in float64."""
    x = values.astype(np.float64) / 2  # so that no difference overflows
    finite = np.isfinite(x)
    spans = x.max(axis=0, where=finite, initial=-np.inf) - x.min(axis=0, where=finite, initial=np.inf)
    spans[spans <= 0] = 1

    def gaps(a: Array, b: Array) -> Array:
        apart = keys[a] != keys[b]
        shares: Array = np.abs(np.subtract(x[a], x[b], where=apart, out=np.zeros(apart.shape))) / spans
        shares[apart & (shares == 0)] = TINY
        return shares

    orders = np.argsort(-keys, axis=0, kind="stable")
    if distance == "classic":
        total = np.zeros(len(x))
        for i, order in enumerate(orders.T):
            total[order[1:-1]] += gaps(order[:-2], order[2:])[:, i]
        total[orders[[0, -1]]] = np.inf
        return total
    places, rows, parts = np.argsort(orders, axis=0), np.arange(len(x)), []
    for block in np.array_split(rows, min(len(x) * x.size // 2**20 + 1, len(x))):
        earlier, d = places < places[block, None], gaps(block[:, None], rows[None]).sum(axis=2, keepdims=True)
        parts.append(np.where(earlier, d, np.inf).min(axis=1).sum(axis=1))
    return np.concatenate(parts)
