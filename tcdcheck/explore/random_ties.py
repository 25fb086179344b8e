"""Selection steps whose tie orders are drawn at random, as well as their tie removals."""

from collections.abc import Sequence
from random import Random

from tcdcheck.explore.ties import grouped
from tcdcheck.reference.crowding import Crowding
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.orders import Orders
from tcdcheck.reference.selection import survival
from tcdcheck.reference.step import Step


def random_orders(vectors: Sequence[Vector], rng: Random, *, correlated: bool = True) -> Orders:
    """A random family of sorted lists. Every admissible family can come out."""
    rows = list(range(len(vectors)))
    copies = grouped(rng.sample(rows, len(rows)), vectors.__getitem__)
    result = []
    for values in zip(*vectors):
        order = sorted(rng.sample(rows, len(rows)), key=values.__getitem__, reverse=True)
        if correlated:
            queue = {vectors[group[0]]: iter(group) for group in copies}
            order = [next(queue[vectors[row]]) for row in order]
        result.append(tuple(order))
    return tuple(result)


def random_step(
    combined: Sequence[Vector],
    size: int,
    crowding: Crowding,
    rng: Random,
    *,
    sequential: bool,
    correlated: bool = True,
    anew: bool = False,
) -> Step:
    """A step of the reference, with random tie orders and tie removals. With `anew`, each removal draws new orders."""
    return survival(
        tuple(combined), size, crowding, sequential=sequential, pick=rng.choice,
        sort=lambda front: random_orders(front, rng, correlated=correlated),
        sort_again=lambda rest, kept: random_orders(rest, rng, correlated=correlated) if anew else kept,
    )  # fmt: skip
