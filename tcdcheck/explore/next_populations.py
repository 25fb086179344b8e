"""One step of the reference for each population that can follow R_t, for claims that read nothing in between.

A one-shot selection is free only among the rows that have the last distance that it removes. A sequential one starts
afresh after each removal, so what can come of the rows that are left is worked out once, for all populations that get
there. `tests/explore/test_ties.py` compares this with brute force.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import product
from typing import TypeAlias

from tcdcheck.explore.ties import every_order, given, grouped
from tcdcheck.reference.crowding import Crowding
from tcdcheck.reference.dominance import fronts_of
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.orders import Orders, restricted
from tcdcheck.reference.selection import critical_front, survival
from tcdcheck.reference.step import Step

Rows: TypeAlias = tuple[Vector, ...]
# For each multiset of vectors that can be kept, the positions of the rows that go on one way to it, in order.
Ways: TypeAlias = dict[Rows, tuple[int, ...]]


def every_next_population(combined: Rows, size: int, crowding: Crowding, *, sequential: bool) -> Iterator[Step]:
    """Under every correlated order of ties."""
    earlier, critical = critical_front(fronts := fronts_of(combined), size)
    front, reached = tuple(combined[row] for row in critical), set()
    for orders in every_order(front):
        for kept, gone in (_one_by_one if sequential else _at_once)(
            front, orders, size - len(earlier), crowding
        ).items():
            if kept not in reached:
                reached.add(kept)
                pick = partial(_next_of, iter([critical[j] for j in gone]))
                yield survival(
                    combined, size, crowding, sequential=sequential, pick=pick, sort=given(orders), rank=given(fronts)
                )


def _next_of(script: Iterator[int], tied: list[int]) -> int:
    return row if (row := next(script)) in tied else tied[0]


def _at_once(front: Rows, orders: Orders, keep: int, crowding: Crowding) -> Ways:
    if keep == len(front):
        return {tuple(sorted(front)): ()}
    distances = crowding.measure(front, orders)
    rising = sorted(range(len(front)), key=distances.__getitem__)
    last = distances[rising[-keep - 1]]
    below = [j for j in rising if distances[j] < last]
    free = grouped((j for j in rising if distances[j] == last), front.__getitem__)
    ways = (
        (*below, *(j for copies, count in zip(free, counts) for j in copies[:count]))
        for counts in product(*(range(len(copies) + 1) for copies in free))
        if sum(counts) == len(front) - keep - len(below)
    )
    return {_without(front, gone): gone for gone in ways}


def _without(front: Rows, gone: Sequence[int]) -> Rows:
    return tuple(sorted(x for j, x in enumerate(front) if j not in gone))


@lru_cache(maxsize=2**15)
def _one_by_one(front: Rows, orders: Orders, keep: int, crowding: Crowding) -> Ways:
    if keep == len(front):
        return {tuple(sorted(front)): ()}
    distances = crowding.measure(front, orders)
    least, ways = min(distances), Ways()
    # Of two copies that are neighbours in every list, it makes no difference which one goes.
    tied = {(x, *(o.index(j) - sum(front[k] == x for k in o[: o.index(j)]) for o in orders)): j
            for j, x in enumerate(front) if distances[j] == least}  # fmt: skip
    for j in tied.values():
        rest = [k for k in range(len(front)) if k != j]
        later = _one_by_one(front[:j] + front[j + 1 :], restricted(orders, rest), keep, crowding)
        ways |= {kept: (j, *[rest[k] for k in gone]) for kept, gone in later.items() if kept not in ways}
    return ways
