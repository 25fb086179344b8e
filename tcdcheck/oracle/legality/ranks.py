"""Non-dominated ranks for any number of rows. Only the order of values matters, so small integers stand for them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcdcheck.reference.constraints import Violations
from tcdcheck.reference.dominance import fronts_of
from tcdcheck.reference.inputs import Vector

FEW_ROWS = 40  # up to here the reference sorts
BLOCK = 256  # rows that are compared with all earlier ones at once


def levels_of(vectors: Sequence[Vector]) -> NDArray[np.int64]:
    """Objectives by rows: how many distinct values of that objective are worse."""
    columns = list(zip(*vectors))
    levels = [{value: level for level, value in enumerate(sorted(set(column)))} for column in columns]
    return np.array([list(map(level.__getitem__, column)) for level, column in zip(levels, columns)], dtype=np.int64)


def ranks_of(vectors: Sequence[Vector]) -> list[int]:
    """From 0. A rank is one more than the highest among the row's dominators."""
    if len(vectors) <= FEW_ROWS:
        rank = {row: r for r, front in enumerate(fronts_of(vectors)) for row in front}
        return [rank[row] for row in range(len(vectors))]
    levels = levels_of(vectors)
    # In descending lexicographic order, a vector is dominated by those earlier ones that are nowhere worse.
    distinct, place = np.unique(levels.max() - levels, axis=1, return_inverse=True)
    count = distinct.shape[1]
    small = np.min_scalar_type(count)
    columns = np.ascontiguousarray(distinct[1:], small)
    depth: NDArray[Any] = np.ones(count, small)  # the rank from 1
    for start in range(0, count, BLOCK):
        stop = min(start + BLOCK, count)
        dominated = np.ones((stop - start, stop), bool)
        for column in columns:
            dominated &= column[:stop] <= column[start:stop, None]
        if dominated[:, :start].any():
            depth[start:stop] += (dominated[:, :start] * depth[:start]).max(axis=1)
        within = np.tril(dominated[:, start:], -1)
        for j in np.flatnonzero(within.any(axis=1)).tolist():
            depth[start + j] = max(depth[start + j], depth[start:stop][within[j]].max() + 1)
    return [rank - 1 for rank in depth[place.ravel()].tolist()]


def constrained_ranks(vectors: Sequence[Vector], violations: Violations) -> list[int]:
    if violations is None or not any(violations):
        return ranks_of(vectors)
    feasible = ranks_of([x for x, violation in zip(vectors, violations) if not violation])
    rank = {level: r for r, level in enumerate(sorted(set(violations) - {0}), max(feasible, default=-1) + 1)}
    following = iter(feasible)
    return [rank[violation] if violation else next(following) for violation in violations]
