"""Survival with what a library's tournaments read afterwards."""

from typing import Any

import numpy as np


def survivors_with_standings(
    values: Any, size: int, maximise: bool, sequential: bool, seed: int
) -> list[tuple[int, int, float]]:
    """(row, rank, tCD) of each survivor, best first. As in pymoo and DEAP, the tCD is that before any removal."""
    from tcdcheck import fast

    rows = fast.select(values, size, sequential=sequential, maximise=maximise, seed=seed)
    rank, distance = fast.ranks(values, maximise=maximise), np.zeros(len(values))
    for r in range(rank[rows].max() + 1):
        front = np.flatnonzero(rank == r)
        distance[front] = fast.truthful_crowding_distance([values[row] for row in front], maximise=maximise)
    rows = rows[np.lexsort((-distance[rows], rank[rows]))]
    return list(zip(rows.tolist(), rank[rows].tolist(), distance[rows].tolist()))
