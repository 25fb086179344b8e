"""Survival selection: Algorithm 1, lines 4 to 11."""

import random
from collections.abc import Callable, Sequence

from tcdcheck.reference.crowding import Crowding, as_crowding
from tcdcheck.reference.dominance import fronts_of
from tcdcheck.reference.inputs import Direction, Points, Vector, as_integer, as_vectors
from tcdcheck.reference.orders import Orders, restricted, stable_orders
from tcdcheck.reference.step import Step


def critical_front(fronts: Sequence[Sequence[int]], size: int) -> tuple[list[int], tuple[int, ...]]:
    """Line 5: the rows of F_1 to F_{i*-1}, which all survive, and the rows of F_{i*}."""
    earlier: list[int] = []
    for front in fronts:
        if len(earlier) + len(front) >= size:
            break
        earlier += front
    return earlier, tuple(front)


def survival(
    combined: tuple[Vector, ...],
    size: int,
    crowding: Crowding,
    *,
    sequential: bool,
    pick: Callable[[list[int]], int],
    sort: Callable[[tuple[Vector, ...]], Orders] = stable_orders,
    generation: int = 0,
) -> Step:
    """Algorithm 1, by its line numbers.

    The two things that the paper leaves open come from outside: `sort` gives the sorted lists of the
    critical front, and `pick` chooses among the rows that tie for the smallest distance.
    """
    fronts = fronts_of(combined)  # 4
    earlier, critical = critical_front(fronts, size)  # 5
    front = tuple(combined[row] for row in critical)
    orders = sort(front)
    initial = tuple(crowding.measure(front, orders))  # 6
    distance = dict(zip(critical, initial))

    removals, updates = [], []
    for _ in range(len(earlier) + len(critical) - size):  # 7
        smallest = min(distance.values())
        removals.append(pick([row for row in distance if distance[row] == smallest]))  # 8
        del distance[removals[-1]]
        if sequential:  # 9
            left = [j for j, row in enumerate(critical) if row in distance]
            new = crowding.measure(tuple(front[j] for j in left), restricted(orders, left))
            updates.append(tuple((row, d) for row, d in zip(distance, new) if d != distance[row]))
            distance.update(updates[-1])

    return Step(
        combined=combined,
        survivors=tuple(sorted([*earlier, *distance])),  # 11
        generation=generation,
        distance=crowding.name,
        sequential=sequential,
        fronts=tuple(map(tuple, fronts)),
        critical=critical,
        orders=orders,
        distances=initial,
        removals=tuple(removals),
        updates=tuple(updates) if sequential else None,
        orders_kept=True,
    )


def measurement(vectors: tuple[Vector, ...], crowding: Crowding, orders: Orders) -> Step:
    """The distances of a whole population, dominated rows included, as a step that selects nothing."""
    rows = tuple(range(len(vectors)))
    distances = tuple(crowding.measure(vectors, orders))
    return Step(
        combined=vectors, survivors=rows, distance=crowding.name, critical=rows, orders=orders,
        distances=distances,
    )  # fmt: skip


def select_step(
    points: Points,
    size: int,
    *,
    distance: str = "truthful",
    sequential: bool = False,
    seed: int | None = None,
    maximise: Direction = True,
) -> Step:
    """Like `select`, but gives the whole record of the step."""
    vectors = as_vectors(points, maximise)
    size = as_integer(size, "size", 1, len(vectors))
    return survival(vectors, size, as_crowding(distance), sequential=sequential, pick=seeded(seed).choice)


def select(
    points: Points,
    size: int,
    *,
    distance: str = "truthful",
    sequential: bool = False,
    seed: int | None = None,
    maximise: Direction = True,
) -> list[int]:
    """The `size` rows that survive, ascending. Ties for the smallest distance are drawn from `seed`."""
    step = select_step(points, size, distance=distance, sequential=sequential, seed=seed, maximise=maximise)
    return list(step.survivors)


def seeded(seed: int | None) -> random.Random:
    return random.Random(None if seed is None else as_integer(seed, "seed", 0))
