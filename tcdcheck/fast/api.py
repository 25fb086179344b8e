"""The reference's functions, on arrays. Ties in a sort stay in row order, as they do there."""

from typing import Any

from tcdcheck.fast.compiled import Array, new_stream
from tcdcheck.fast.sorting import rank_rows
from tcdcheck.fast.survival import Selection, as_step, distances, fronts_from, survive
from tcdcheck.fast.table import Table, as_table
from tcdcheck.reference.crowding import as_crowding
from tcdcheck.reference.inputs import Direction, as_integer, as_vectors, require_one_of
from tcdcheck.reference.selection import TIES
from tcdcheck.reference.step import Step


def truthful_crowding_distance(points: Any, *, maximise: Direction = True) -> Array:
    """The tCD of each row, as float64."""
    return distances(as_table(points, maximise), "truthful")


def classic_crowding_distance(points: Any, *, maximise: Direction = True) -> Array:
    """The classic crowding distance of each row, as float64."""
    return distances(as_table(points, maximise), "classic")


def ranks(points: Any, *, maximise: Direction = True) -> Array:
    """The number of each row's front, from 0."""
    return rank_rows(as_table(points, maximise).keys)[0]


def nondominated_sort(points: Any, *, maximise: Direction = True) -> list[Array]:
    """The fronts, best first, each an array of rows."""
    return fronts_from(ranks(points, maximise=maximise))


def _selection(
    table: Table, size: int, distance: str, sequential: bool, ties: str, seed: int | None, record: bool
) -> Selection:
    require_one_of(ties, "ties", TIES)
    size = as_integer(size, "size", 1, len(table.keys))
    return survive(table, size, as_crowding(distance).name, bool(sequential), ties, new_stream(seed), record)


def select(
    points: Any,
    size: int,
    *,
    distance: str = "truthful",
    sequential: bool = False,
    maximise: Direction = True,
    seed: int | None = None,
    ties: str = "independent",
) -> Array:
    """The `size` rows that survive, ascending. Integers and fractions are decided exactly, floats in float64."""
    return _selection(as_table(points, maximise), size, distance, sequential, ties, seed, False).survivors


def select_step(
    points: Any,
    size: int,
    *,
    distance: str = "truthful",
    sequential: bool = False,
    maximise: Direction = True,
    seed: int | None = None,
    ties: str = "independent",
) -> Step:
    """Like `select`, but gives the whole record of the step, with its distances as floats."""
    table = as_table(points, maximise)
    done = _selection(table, size, distance, sequential, ties, seed, True)
    return as_step(table, as_vectors(points, maximise), done, distance, sequential)
