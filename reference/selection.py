"""Survival selection: Algorithm 1, lines 4 to 11."""

import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from tcdcheck.reference.constraints import Violations, as_violations, constrained_fronts
from tcdcheck.reference.crowding import Crowding, as_crowding
from tcdcheck.reference.dominance import fronts_of
from tcdcheck.reference.inputs import Direction, Number, Points, Vector, as_integer, as_vectors, require_one_of
from tcdcheck.reference.orders import Orders, restricted, stable_orders
from tcdcheck.reference.step import Step

TIES = {
    "independent": "ties in a sort stay in row order, and equal distances at the cut are drawn uniformly",
    "shuffled": "R_t is shuffled once; every sort is then stable, and the cut keeps the earlier of equal distances",
}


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
    sort_again: Callable[[tuple[Vector, ...], Orders], Orders] = lambda rest, kept: kept,
    rank: Callable[[tuple[Vector, ...]], list[list[int]]] = fronts_of,
) -> Step:
    """Algorithm 1, by its line numbers.

    What the paper leaves open comes from outside. `sort` gives the sorted lists of the critical front, `pick`
    chooses among the rows that tie for the smallest distance, and `sort_again` may change the order of ties after
    a sequential removal. `rank` gives the fronts.
    """
    fronts = rank(combined)  # 4
    earlier, critical = critical_front(fronts, size)  # 5
    front = tuple(combined[row] for row in critical)
    orders = sort(front)
    initial = tuple(crowding.measure(front, orders))  # 6
    distance = dict(zip(critical, initial))

    removals, updates, resorted = [], [], {}
    for _ in range(len(earlier) + len(critical) - size):  # 7
        smallest = min(distance.values())
        removals.append(pick([row for row in distance if distance[row] == smallest]))  # 8
        del distance[removals[-1]]
        if sequential:  # 9
            left = [j for j, row in enumerate(critical) if row in distance]
            rest, kept = tuple(front[j] for j in left), restricted(orders, left)
            if (again := sort_again(rest, kept)) != kept:
                resorted[len(removals)] = again
            new = crowding.measure(rest, again)
            updates.append(tuple((row, d) for row, d in zip(distance, new) if d != distance[row]))
            distance.update(updates[-1])

    return Step(
        combined=combined,
        survivors=tuple(sorted([*earlier, *distance])),  # 11
        distance=crowding.name,
        sequential=sequential,
        fronts=tuple(map(tuple, fronts)),
        critical=critical,
        orders=orders,
        distances=initial,
        removals=tuple(removals),
        updates=tuple(updates) if sequential else None,
        orders_kept=not resorted,
        resorted=tuple(resorted.items()) or None,
    )


def seeded_survival(
    combined: tuple[Vector, ...],
    size: int,
    crowding: Crowding,
    rng: random.Random,
    *,
    sequential: bool,
    ties: str,
    violations: Violations = None,
) -> Step:
    """`survival` with its ties broken at random, by one of the two policies in `TIES`."""
    rank = partial(constrained_fronts, violations=violations)
    if ties == "independent":
        return survival(combined, size, crowding, sequential=sequential, pick=rng.choice, rank=rank)
    shuffle = rng.sample(range(len(combined)), len(combined))
    _, critical = critical_front(rank(combined), size)
    listed = [critical.index(row) for row in shuffle if row in critical]
    sort, pick = partial(stable_orders, rows=listed), partial(max, key=shuffle.index)
    return survival(combined, size, crowding, sequential=sequential, pick=pick, sort=sort, rank=rank)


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
    ties: str = "independent",
    violations: Iterable[Number] | None = None,
) -> Step:
    """Like `select`, but gives the whole record of the step.

    Args:
        points: The objective vectors, one row for each individual.
        size: The number of survivors, N.
        distance: "truthful" or "classic".
        sequential: Whether the distances are updated after each removal.
        seed: The seed of the random choices.
        maximise: Whether larger values are better: one bool, or one for each objective.
        ties: How ties are broken: "independent" or "shuffled".
        violations: For each row, 0 if it is feasible, and else its total violation of constraints.

    Examples:
        >>> from tcdcheck import reference
        >>> reference.select_step([(0, 2), (1, 1), (1, 1), (2, 0)], 3).removals
        (2,)
    """
    vectors = as_vectors(points, maximise)
    size = as_integer(size, "size", 1, len(vectors))
    require_one_of(ties, "ties", TIES)
    crowding, given = as_crowding(distance), as_violations(violations, len(vectors))
    step = seeded_survival(vectors, size, crowding, seeded(seed), sequential=sequential, ties=ties, violations=given)
    return replace(step, violations=given)


def select(
    points: Points,
    size: int,
    *,
    distance: str = "truthful",
    sequential: bool = False,
    seed: int | None = None,
    maximise: Direction = True,
    ties: str = "independent",
    violations: Iterable[Number] | None = None,
) -> list[int]:
    """The rows that survive, ascending.

    Args:
        points: The objective vectors, one row for each individual.
        size: The number of survivors, N.
        distance: "truthful" or "classic".
        sequential: Whether the distances are updated after each removal.
        seed: The seed of the random choices.
        maximise: Whether larger values are better: one bool, or one for each objective.
        ties: How ties are broken: "independent" or "shuffled".
        violations: For each row, 0 if it is feasible, and else its total violation of constraints.

    Examples:
        >>> from tcdcheck import reference
        >>> reference.select([(0, 2), (1, 1), (1, 1), (2, 0)], 3)
        [0, 1, 3]
    """
    step = select_step(
        points, size, distance=distance, sequential=sequential, seed=seed, maximise=maximise, ties=ties,
        violations=violations,
    )  # fmt: skip
    return list(step.survivors)


def seeded(seed: int | None) -> random.Random:
    return random.Random(None if seed is None else as_integer(seed, "seed", 0))
