"""Finite spaces of combined populations, each with the closed form of its size."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, combinations, combinations_with_replacement, product
from typing import TypeAlias

from tcdcheck.explore.next_populations import every_next_population
from tcdcheck.explore.ties import every_order, every_sort, every_step
from tcdcheck.reference.crowding import Crowding
from tcdcheck.reference.dominance import fronts_of, nondominated_values
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.orders import Orders
from tcdcheck.reference.selection import measurement, survival
from tcdcheck.reference.step import Step

# One population. Calling it gives the steps that cover all its tie orders and tie removals.
Case: TypeAlias = Callable[[], Iterable[Step]]
BOTH = (False, True)  # one-shot and sequential


@dataclass(frozen=True)
class Space:
    count: int  # from a closed form, so that a search can tell whether it saw everything
    cases: Callable[[], Iterable[Case]]  # always in the same order


def union(spaces: Iterable[Space]) -> Space:
    parts = list(spaces)
    return Space(sum(part.count for part in parts), lambda: chain.from_iterable(part.cases() for part in parts))


def together(one: Space, other: Space) -> Space:
    """Of two spaces with the same populations: each with the steps of both."""
    return Space(
        one.count, lambda: (partial(lambda a, b: chain(a(), b()), *pair) for pair in zip(one.cases(), other.cases()))
    )


def grid(levels: int, m: int) -> list[Vector]:
    """{0, ..., levels - 1}^m."""
    return list(product(range(levels), repeat=m))


def multisets(values: int, rows: int) -> int:
    return math.comb(values + rows - 1, rows)


def measured(values: Iterable[Vector], rows: int, crowding: Crowding, *, correlated: bool = True) -> Space:
    """Every multiset of `rows` of the values, with the distances of all of it under every family of orders."""
    pool = sorted(values)

    def steps(population: tuple[Vector, ...]) -> Iterator[Step]:
        return (measurement(population, crowding, o) for o in every_order(population, correlated=correlated))

    return Space(
        multisets(len(pool), rows), lambda: (partial(steps, p) for p in combinations_with_replacement(pool, rows))
    )


def selected(
    values: Iterable[Vector],
    size: int,
    crowding: Crowding,
    selections: Sequence[bool] = BOTH,
    *,
    correlated: bool = True,
) -> Space:
    """Every multiset of 2N of the values, with every way to select N of it.

    Sequential selections that reach one state from different populations go on from there in every way only once. So
    every removal from every state is in some step of the space, and so is every next population.
    """

    def steps(combined: tuple[Vector, ...], states: set[Hashable]) -> Iterator[Step]:
        for sequential in selections:
            seen = states if sequential and len(fronts_of(combined)) == 1 else None
            yield from every_step(combined, size, crowding, sequential=sequential, correlated=correlated, seen=seen)

    return _combined_populations(values, size, lambda: partial(steps, states=set()))


def results(values: Iterable[Vector], size: int, crowding: Crowding, selections: Sequence[bool] = BOTH) -> Space:
    """As `selected`, with one step of each selection for each pair of R_t and a next population, and no more."""

    def steps(combined: tuple[Vector, ...]) -> Iterator[Step]:
        return (step for s in selections for step in every_next_population(combined, size, crowding, sequential=s))

    return _combined_populations(values, size, lambda: steps)


def _combined_populations(
    values: Iterable[Vector], size: int, begin: Callable[[], Callable[[tuple[Vector, ...]], Iterator[Step]]]
) -> Space:
    """`begin` gives the steps of each population, for one pass through the space."""
    pool = sorted(values)
    pareto = frozenset(nondominated_values(pool))

    def cases() -> Iterator[Case]:
        steps = begin()
        for combined in combinations_with_replacement(pool, 2 * size):
            yield partial(lambda rows: (replace(step, pareto=pareto) for step in steps(rows)), combined)

    return Space(multisets(len(pool), 2 * size), cases)


def collapsed(
    values: Iterable[Vector],
    size: int,
    crowding: Crowding,
    selections: Sequence[bool] = BOTH,
    *,
    including: Sequence[Vector] = (),
) -> Space:
    """Every set of at most 2N of the values that has `including`, standing for all multisets on that set.

    Why one population is enough for a set: by Lemma 1 all copies but one have tCD 0, so they go first, and by
    `zero-removal` their going changes nothing. Which values get lost, and at which tCD, therefore depends on
    the set alone. Those two claims are checked on full multisets, and `tests/explore/test_populations.py`
    compares the outcomes. Copies of one value are added until there is something to remove.

    The values must be pairwise incomparable. With more than two objectives, N must be at least their number,
    because of how `weakest_orders` cuts down the orders.
    """
    pool = sorted(values)
    pareto = frozenset(nondominated_values(pool))
    if len(pareto) < len(pool) or (len(pool[0]) > 2 and size < len(pool)):
        raise ValueError("collapsing copies is not known to be sound for these values")
    optional = [x for x in pool if x not in including]
    counts = range(0 if including else 1, min(len(optional), 2 * size - len(including)) + 1)

    def steps(chosen: tuple[Vector, ...]) -> Iterator[Step]:
        distinct = (*including, *chosen)
        spare = max(size - len(distinct), 0) + 1
        families = [with_copies_of_last(o, spare) for o in weakest_orders(distinct, crowding)]
        combined = distinct + distinct[-1:] * spare
        for sequential in selections:
            for step in every_step(combined, size, crowding, sequential=sequential, families=lambda _: families):
                yield replace(step, pareto=pareto)

    return Space(
        sum(math.comb(len(optional), count) for count in counts),
        lambda: (partial(steps, chosen) for count in counts for chosen in combinations(optional, count)),
    )


def weakest_orders(distinct: tuple[Vector, ...], crowding: Crowding) -> list[Orders]:
    """For each of the distinct vectors, the family of orders that gives it its lowest tCD.

    Without copies the orders are independent, and a tCD is a sum of one term for each order. So each
    objective's orders are tried on their own, and the lowest terms are put together. While N is at least the
    number of values, a value can be lost only at a tCD of 0, and so only if it can be in its weakest family.
    """
    terms = [
        {order: crowding.measure(distinct, (order,)) for order in every_sort(distinct, i, None)}
        for i in range(len(distinct[0]))
    ]
    families = (
        tuple(min((term[row], order) for order, term in by_order.items())[1] for by_order in terms)
        for row in range(len(distinct))
    )
    return list(dict.fromkeys(families))


def with_copies_of_last(orders: Orders, spare: int) -> Orders:
    """The orders with `spare` new rows right behind the last row."""
    last = len(orders[0]) - 1
    copies = tuple(range(last, last + spare + 1))
    return tuple((*o[: o.index(last)], *copies, *o[o.index(last) + 1 :]) for o in orders)


def last_removals(n: int, crowding: Crowding) -> Space:
    """Every set of three or more values of OneMinMax with both extremes, and the removal of one.

    This meets every tCD at which a value is removed, for every N; which of several tied values goes does not change
    it. Copies go first (see `collapsed`), so such a removal happens
    in a set of more than N distinct values, and is the removal from that set whatever N is. Here N is one less
    than the size of the set, for which the bounds that fall as N grows are at their strictest.
    """
    return Space(2 ** (n - 1) - 1, lambda: (partial(lambda x: [last_removal(x, crowding)], x) for x in omm_sets(n)))


def omm_sets(n: int) -> Iterator[tuple[Vector, ...]]:
    """Every set of three or more values of OneMinMax with both extremes."""
    inner = [(k, n - k) for k in range(1, n)]
    return (((0, n), *some, (n, 0)) for count in range(1, n) for some in combinations(inner, count))


def last_removal(values: tuple[Vector, ...], crowding: Crowding) -> Step:
    return survival(values, len(values) - 1, crowding, sequential=True, pick=min)
