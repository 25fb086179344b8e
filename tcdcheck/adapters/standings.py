"""Survival with what a library's tournaments read afterwards."""

from typing import Any

import numpy as np

from tcdcheck.reference.inputs import Direction


def survivors_with_standings(
    values: Any, size: int, maximise: Direction, sequential: bool, seed: int, violations: Any = None
) -> list[tuple[int, int, float]]:
    """(row, rank, tCD) of each survivor, best first. As in pymoo and DEAP, the tCD is that before any removal.

    Infinite values are measured by the convention finite-range.
    """
    from tcdcheck import fast

    rows = fast.select(
        values, size, sequential=sequential, maximise=maximise, seed=seed, violations=violations, infinite=True
    )
    rank, distance = fast.ranks(values, maximise=maximise, violations=violations), np.zeros(len(values))
    for r in range(rank[rows].max() + 1):
        front = np.flatnonzero(rank == r)
        distance[front] = fast.truthful_crowding_distance([values[j] for j in front], maximise=maximise, infinite=True)
    rows = rows[np.lexsort((-distance[rows], rank[rows]))]
    return list(zip(rows.tolist(), rank[rows].tolist(), distance[rows].tolist()))
