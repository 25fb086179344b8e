"""Dominance and non-dominated sorting (Section 2 of the paper)."""

from collections.abc import Iterable, Sequence
from operator import ge

from tcdcheck.reference.inputs import Direction, Points, Vector, as_vectors


def weakly_dominates(x: Vector, y: Vector) -> bool:
    """x ⪰ y: x is at least as good in every objective.

    Args:
        x: An objective vector.
        y: Another one.

    Examples:
        >>> weakly_dominates((1, 1), (1, 1))
        True
    """
    return all(map(ge, x, y))


def strictly_dominates(x: Vector, y: Vector) -> bool:
    """x ≻ y: x is at least as good in every objective, and better in one.

    Args:
        x: An objective vector.
        y: Another one.

    Examples:
        >>> strictly_dominates((1, 2), (1, 1))
        True
    """
    return weakly_dominates(x, y) and not weakly_dominates(y, x)


def nondominated_values(vectors: Iterable[Vector]) -> list[Vector]:
    """The distinct vectors that no other strictly dominates, in descending order."""
    front: list[Vector] = []
    for x in sorted(set(vectors), reverse=True):  # whatever dominates x comes before it
        if not any(weakly_dominates(y, x) for y in front):
            front.append(x)
    return front


def fronts_of(vectors: Sequence[Vector]) -> list[list[int]]:
    """F_1, F_2, ...: each holds the non-dominated rows among those that the earlier ones leave."""
    fronts = []
    left = list(range(len(vectors)))
    while left:
        best = set(nondominated_values(vectors[row] for row in left))
        fronts.append([row for row in left if vectors[row] in best])
        left = [row for row in left if vectors[row] not in best]
    return fronts


def nondominated_sort(points: Points, *, maximise: Direction = True) -> list[list[int]]:
    """The fronts, best first, each a list of rows.

    Args:
        points: The objective vectors, one row for each individual.
        maximise: Whether larger values are better: one bool, or one for each objective.

    Examples:
        >>> from tcdcheck import reference
        >>> reference.nondominated_sort([(0, 0), (1, 1), (0, 2)])
        [[1, 2], [0]]
    """
    return fronts_of(as_vectors(points, maximise, infinite=True))
