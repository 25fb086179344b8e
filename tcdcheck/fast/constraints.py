"""Deb's rule on arrays. As in the reference, it replaces only the sorting into fronts."""

from typing import Any

import numpy as np

from tcdcheck.fast.compiled import Array
from tcdcheck.fast.sorting import first_copies, rank_rows
from tcdcheck.reference.constraints import as_violations


def violation_levels(violations: Any, count: int) -> Array | None:
    """For each row 0 if it is feasible, and else the place of its violation among all, from 1. None if all are 0."""
    if violations is None:
        return None
    plain = type(violations) is np.ndarray and violations.dtype.kind in "iuf" and violations.shape == (count,)
    values = violations if plain and (violations >= 0).all() else np.array(as_violations(violations, count), object)
    distinct, places = np.unique(values, return_inverse=True)
    return places + bool(distinct[0]) if distinct[-1] else None


def constrained_rank_rows(keys: Array, levels: Array | None) -> tuple[Array, Array]:
    """As `rank_rows`. Rows are copies only if their violations are equal too."""
    if levels is None:
        return rank_rows(keys)
    feasible = levels == 0
    best = rank_rows(keys[feasible])[0] if feasible.any() else np.empty(0, np.int64)
    rank = levels + best.max(initial=-1)
    rank[feasible] = best
    return rank, first_copies(np.column_stack([keys, levels])) == np.arange(len(keys))
