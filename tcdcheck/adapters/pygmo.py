"""pygmo. It documents that it refuses a single point, and its distance a single objective."""

from typing import Any

import pygmo

__all__: list[str] = []


def distance(front: Any) -> Any:
    return pygmo.crowding_distance(front)


def ranks(points: Any) -> Any:
    return pygmo.fast_non_dominated_sorting(points)[3]


def survival(points: Any, size: int) -> Any:
    return pygmo.select_best_N_mo(points, size)


ROLES = {
    "distance": (distance, {"min_points": 2, "min_objectives": 2}),
    "ranks": (ranks, {"min_points": 2}),
    "survival": (survival, {"min_objectives": 2}),
}
