"""The reference's functions, on arrays. Ties in a sort stay in row order, as they do there."""

from dataclasses import replace
from typing import Any

from tcdcheck.fast.compiled import Array, new_stream
from tcdcheck.fast.constraints import constrained_rank_rows, violation_levels
from tcdcheck.fast.survival import Selection, as_step, distances, fronts_from, survive
from tcdcheck.fast.table import Table, as_table
from tcdcheck.reference.constraints import as_violations
from tcdcheck.reference.crowding import as_crowding
from tcdcheck.reference.inputs import Direction, as_integer, as_vectors, require_one_of
from tcdcheck.reference.selection import TIES
from tcdcheck.reference.step import Step


def truthful_crowding_distance(points: Any, *, maximise: Direction = True, infinite: bool = False) -> Array:
    """The tCD of each row, as float64.

    Args:
        points: The objective vectors, one row for each individual.
        maximise: Whether larger values are better: one bool, or one for each objective.
        infinite: Whether to take infinite values, and measure them by the convention finite-range.

    Examples:
        >>> from tcdcheck import fast
        >>> fast.truthful_crowding_distance([(0, 2), (1, 1), (1, 1), (2, 0)]).tolist()
        [inf, 2.0, 0.0, inf]
    """
    return distances(as_table(points, maximise, infinite), "truthful")


def classic_crowding_distance(points: Any, *, maximise: Direction = True, infinite: bool = False) -> Array:
    """The classic crowding distance of each row, as float64.

    Args:
        points: The objective vectors, one row for each individual.
        maximise: Whether larger values are better: one bool, or one for each objective.
        infinite: Whether to take infinite values, and measure them by the convention finite-range.

    Examples:
        >>> from tcdcheck import fast
        >>> fast.classic_crowding_distance([(0, 2), (1, 1), (1, 1), (2, 0)]).tolist()
        [inf, 1.0, 1.0, inf]
    """
    return distances(as_table(points, maximise, infinite), "classic")


def ranks(points: Any, *, maximise: Direction = True, violations: Any = None) -> Array:
    """The number of each row's front, from 0. Values may be infinite.

    Args:
        points: The objective vectors, one row for each individual.
        maximise: Whether larger values are better: one bool, or one for each objective.
        violations: For each row, 0 if it is feasible, and else its total violation of constraints.

    Examples:
        >>> from tcdcheck import fast
        >>> fast.ranks([(0, 0), (1, 1), (0, 2)]).tolist()
        [1, 0, 0]
    """
    keys = as_table(points, maximise, infinite=True).keys
    return constrained_rank_rows(keys, violation_levels(violations, len(keys)))[0]


def nondominated_sort(points: Any, *, maximise: Direction = True, violations: Any = None) -> list[Array]:
    """The fronts, best first, each an array of rows.

    Args:
        points: The objective vectors, one row for each individual.
        maximise: Whether larger values are better: one bool, or one for each objective.
        violations: For each row, 0 if it is feasible, and else its total violation of constraints.

    Examples:
        >>> from tcdcheck import fast
        >>> [front.tolist() for front in fast.nondominated_sort([(0, 0), (1, 1), (0, 2)])]
        [[1, 2], [0]]
    """
    return fronts_from(ranks(points, maximise=maximise, violations=violations))


def _selection(
    table: Table, size: int, distance: str, sequential: bool, ties: str, seed: int | None, violations: Any, record: bool
) -> Selection:
    require_one_of(ties, "ties", TIES)
    size, levels = as_integer(size, "size", 1, len(table.keys)), violation_levels(violations, len(table.keys))
    return survive(table, size, as_crowding(distance).name, bool(sequential), ties, new_stream(seed), record, levels)


def select(
    points: Any,
    size: int,
    *,
    distance: str = "truthful",
    sequential: bool = False,
    maximise: Direction = True,
    seed: int | None = None,
    ties: str = "independent",
    violations: Any = None,
    infinite: bool = False,
) -> Array:
    """The rows that survive, ascending. Integers and fractions are decided exactly, and floats in float64.

    Args:
        points: The objective vectors, one row for each individual.
        size: The number of survivors, N.
        distance: "truthful" or "classic".
        sequential: Whether the distances are updated after each removal.
        maximise: Whether larger values are better: one bool, or one for each objective.
        seed: The seed of the random choices.
        ties: How ties are broken: "independent" or "shuffled".
        violations: For each row, 0 if it is feasible, and else its total violation of constraints.
        infinite: Whether to take infinite values, and measure them by the convention finite-range.

    Examples:
        >>> from tcdcheck import fast
        >>> fast.select([(0, 2), (1, 1), (1, 1), (2, 0)], 3).tolist()
        [0, 1, 3]
    """
    table = as_table(points, maximise, infinite)
    return _selection(table, size, distance, sequential, ties, seed, violations, False).survivors


def select_step(
    points: Any,
    size: int,
    *,
    distance: str = "truthful",
    sequential: bool = False,
    maximise: Direction = True,
    seed: int | None = None,
    ties: str = "independent",
    violations: Any = None,
    infinite: bool = False,
) -> Step:
    """Like `select`, but gives the whole record of the step, with its distances as floats.

    Args:
        points: The objective vectors, one row for each individual.
        size: The number of survivors, N.
        distance: "truthful" or "classic".
        sequential: Whether the distances are updated after each removal.
        maximise: Whether larger values are better: one bool, or one for each objective.
        seed: The seed of the random choices.
        ties: How ties are broken: "independent" or "shuffled".
        violations: For each row, 0 if it is feasible, and else its total violation of constraints.
        infinite: Whether to take infinite values, and measure them by the convention finite-range.

    Examples:
        >>> from tcdcheck import fast
        >>> fast.select_step([(0, 2), (1, 1), (1, 1), (2, 0)], 3).removals
        (2,)
    """
    table = as_table(points, maximise, infinite)
    given = as_violations(violations, len(table.keys))
    done = _selection(table, size, distance, sequential, ties, seed, given, True)
    return replace(as_step(table, as_vectors(points, maximise, infinite), done, distance, sequential), violations=given)
