"""The sorted lists S_{i.1}, ..., S_{i.|S|}. How they break ties is a choice, so they are an input."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TypeAlias

from tcdcheck.reference.inputs import InputError, Vector, as_list, as_rows

# For each objective, the rows in descending order of that objective.
Orders: TypeAlias = tuple[tuple[int, ...], ...]


def stable_orders(vectors: Sequence[Vector], rows: Sequence[int] | None = None) -> Orders:
    """Algorithm 2, lines 2 to 4. Ties stay in the order of `rows`, which is one way to be correlated."""
    rows = rows or range(len(vectors))
    return tuple(tuple(sorted(rows, key=values.__getitem__, reverse=True)) for values in zip(*vectors))


def correlated(vectors: Sequence[Vector], orders: Orders) -> bool:
    """Whether all the lists give the copies of each vector in the same order."""
    return len({tuple(sorted(order, key=vectors.__getitem__)) for order in orders}) == 1


def restricted(orders: Orders, rows: Iterable[int]) -> Orders:
    """The lists with only `rows` left in them, renumbered by their position in `rows`."""
    position = {row: j for j, row in enumerate(rows)}
    return tuple(tuple(position[row] for row in order if row in position) for order in orders)


def as_orders(vectors: Sequence[Vector], orders: Iterable[Iterable[int]] | None) -> Orders:
    """The caller's lists, checked to be descending sorts; the stable ones if there are none."""
    if orders is None:
        return stable_orders(vectors)
    lists = tuple(as_rows(o, f"order {i}", len(vectors)) for i, o in enumerate(as_list(orders, "orders")))
    if len(lists) != len(vectors[0]):
        raise InputError(f"there are {len(lists)} orders for {len(vectors[0])} objectives")
    for i, order in enumerate(lists):
        if len(order) != len(vectors):
            raise InputError(f"order {i} lists {len(order)} of the {len(vectors)} rows")
        for a, b in pairwise(order):
            if vectors[a][i] < vectors[b][i]:
                raise InputError(f"order {i} must go from best to worst, but has row {a} before row {b}")
    return lists
