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
    """The tCD of each row, as float64. With `infinite`, infinite values are measured by the convention finite-range."""
    return distances(as_table(points, maximise, infinite), "truthful")


def classic_crowding_distance(points: Any, *, maximise: Direction = True, infinite: bool = False) -> Array:
    """The classic crowding distance of each row. The arguments are those of `truthful_crowding_distance`."""
    return distances(as_table(points, maximise, infinite), "classic")


def ranks(points: Any, *, maximise: Direction = True, violations: Any = None) -> Array:
    """The number of each row's front, from 0. Values may be infinite.

    `violations` has for each row 0 if it is feasible, and else its total violation of constraints.
    """
    keys = as_table(points, maximise, infinite=True).keys
    return constrained_rank_rows(keys, violation_levels(violations, len(keys)))[0]


def nondominated_sort(points: Any, *, maximise: Direction = True, violations: Any = None) -> list[Array]:
    """The fronts, best first, each an array of rows."""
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
    """The `size` rows that survive, ascending. Integers and fractions are decided exactly, floats in float64.

    `violations` is as for `ranks`. With `infinite`, infinite values are measured by the convention finite-range.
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
    """Like `select`, but gives the whole record of the step, with its distances as floats."""
    table = as_table(points, maximise, infinite)
    given = as_violations(violations, len(table.keys))
    done = _selection(table, size, distance, sequential, ties, seed, given, True)
    return replace(as_step(table, as_vectors(points, maximise, infinite), done, distance, sequential), violations=given)
