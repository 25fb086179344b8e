"""Platypus."""

import sys
from typing import Any

import platypus

__all__: list[str] = []


def _solutions(points: Any, violations: Any = None) -> list[Any]:
    problem = platypus.Problem(0, points.shape[1], int(violations is not None))
    solutions = [platypus.Solution(problem) for _ in points]
    for row, solution in enumerate(solutions):
        solution.objectives[:] = points[row].tolist()
        solution.row, solution.constraint_violation = row, 0 if violations is None else float(violations[row])
    return solutions


def distance(front: Any) -> list[float]:
    platypus.crowding_distance(solutions := _solutions(front))
    return [solution.crowding_distance for solution in solutions]


def ranks(points: Any, violations: Any = None) -> list[int]:
    platypus.nondominated_sort(solutions := _solutions(points, violations))
    return [solution.rank for solution in solutions]


def survival(points: Any, size: int, violations: Any = None) -> list[int]:
    platypus.nondominated_sort(solutions := _solutions(points, violations))
    return [solution.row for solution in platypus.nondominated_truncate(solutions, size)]


# It takes a range below its EPSILON for constant.
_DEPARTURES = {"conventions": ["drop-duplicates", "infinite-constant"], "min_gap": sys.float_info.epsilon}
ROLES = {"distance": (distance, _DEPARTURES), "ranks": (ranks, {}), "survival": (survival, _DEPARTURES)}
# It compares two infeasible rows of equal violation by their objectives.
CONSTRAINED = {role: {"limits": ["no-equal-violations"]} for role in ("ranks", "survival")}
