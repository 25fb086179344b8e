"""Every way in which one selection step can go: all tie orders and all tie removals.

The steps come from the reference's own `survival`; this module only supplies its choices. Two reductions
keep the number of steps down, and `tests/explore/test_ties.py` compares both with the unreduced search.

Interchangeable copies. The reference sees of a row only its vector and its places in the orders, and no
invariant depends on how rows are numbered. So among rows with one label (by default, one vector) it is enough
to try the numbering in which the first order lists them ascending.

Shared states. What can still happen in a selection depends only on its state (see `_state`). The choices out
of each state are tried once; a path that reaches a known state is finished in any one way. So every removal
from every reachable state, and every final population, is in some step. That is all that the invariants read:
each is about one state, one removal, or R_t together with the final population.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import chain, groupby, permutations, product
from typing import TypeVar

from tcdcheck.reference.crowding import Crowding
from tcdcheck.reference.dominance import fronts_of
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders, stable_orders
from tcdcheck.reference.selection import critical_front, survival
from tcdcheck.reference.step import Step

T = TypeVar("T")


class TooManyOrders(Exception):
    """There are more families of orders than the caller allowed."""


def remembering(crowding: Crowding) -> Crowding:
    """The same criterion, computed once for each input: enumeration meets the same fronts again and again.

    Whole distances, which are most, become integers, since those compare many times faster than fractions.
    """

    @lru_cache(maxsize=2**15)
    def measure(vectors: tuple[Vector, ...], orders: Orders) -> Sequence[Number]:
        return [
            d.numerator if type(d) is Fraction and d.denominator == 1 else d for d in crowding.measure(vectors, orders)
        ]

    return Crowding(crowding.name, measure)


def interleavings(queues: Sequence[tuple[int, ...]]) -> Iterator[tuple[int, ...]]:
    """Every merge of the queues that keeps the order within each."""
    queues = [queue for queue in queues if queue]
    if len(queues) <= 1:
        yield tuple(chain(*queues))
        return
    for j, queue in enumerate(queues):
        for rest in interleavings([*queues[:j], queue[1:], *queues[j + 1 :]]):
            yield (queue[0], *rest)


def grouped(rows: Iterable[int], key: Callable[[int], Hashable]) -> list[tuple[int, ...]]:
    groups: dict[Hashable, list[int]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return list(map(tuple, groups.values()))


def tie_groups(vectors: Sequence[Vector], i: int) -> list[tuple[int, ...]]:
    """The rows with equal values in objective i, best value first."""
    return [tuple(rows) for _, rows in groupby(stable_orders(vectors)[i], key=lambda row: vectors[row][i])]


def every_sort(vectors: Sequence[Vector], i: int, copies: Sequence[tuple[int, ...]] | None) -> list[tuple[int, ...]]:
    """Every descending order of objective i: with each vector's rows as in `copies`, or, if None, in any way."""
    arrangements = [
        permutations(group) if copies is None else interleavings([rows for rows in copies if rows[0] in group])
        for group in tie_groups(vectors, i)
    ]
    return [tuple(chain(*groups)) for groups in product(*arrangements)]


def _count_orders(vectors: Sequence[Vector], correlated: bool) -> int:
    """Multinomial coefficients, with all copies taken as interchangeable."""
    copies = math.prod(math.factorial(len(rows)) for rows in grouped(range(len(vectors)), vectors.__getitem__))
    m = len(vectors[0])
    free = math.prod(math.factorial(len(group)) for i in range(m) for group in tie_groups(vectors, i))
    return int(free // copies ** (m if correlated else 1))


def every_order(
    vectors: Sequence[Vector],
    *,
    correlated: bool = True,
    labels: Sequence[Hashable] | None = None,
    most_orders: int | None = None,
) -> Iterator[Orders]:
    """Every family of sorted lists, up to the numbering of rows that have the same label."""
    if most_orders is not None and _count_orders(vectors, correlated) > most_orders:
        raise TooManyOrders
    label = (vectors if labels is None else labels).__getitem__
    classes = grouped(range(len(vectors)), vectors.__getitem__)
    for copies in product(*(interleavings(grouped(rows, label)) for rows in classes)):
        yield from product(
            *(every_sort(vectors, i, copies if correlated or i == 0 else None) for i in range(len(vectors[0])))
        )


def _state(labels: Sequence[Hashable], orders: Orders, sequential: bool, gone: Sequence[int]) -> Hashable:
    """A selection after the rows at positions `gone` were removed, up to the numbering of the rows.

    A sequential selection starts afresh from the orders of the rows that are left. A one-shot selection works
    through fixed classes of equal distance, so there the labels of the rows that are gone say where it stands.
    """
    if not sequential:
        return orders, tuple(sorted(labels[j] for j in gone))  # type: ignore[type-var]
    first = [j for j in orders[0] if j not in gone]
    others = [tuple([first.index(j) for j in order if j not in gone]) for order in orders[1:]]
    return tuple([labels[j] for j in first]), *others


def every_step(
    combined: tuple[Vector, ...],
    size: int,
    crowding: Crowding,
    *,
    sequential: bool,
    correlated: bool = True,
    labels: Sequence[Hashable] | None = None,
    families: Callable[[Sequence[Vector]], Iterable[Orders]] | None = None,
    share: bool = True,
    every_removal: bool = False,
    most_orders: int | None = None,
    seen: set[Hashable] | None = None,
) -> Iterator[Step]:
    """Steps that cover all choices. `families` stands in for `every_order` where fewer orders will do.

    Without `share`, every sequence of removals is taken, for properties that may depend on the whole of it. With
    `every_removal`, two removals that lead to one state are both taken, for those that compare before and after.
    `seen` has the states of earlier sequential selections of as many rows of a front, which are not tried again.
    """
    _, critical = critical_front(fronts := fronts_of(combined), size)
    front = [combined[row] for row in critical]
    names = [(combined if labels is None else labels)[row] for row in critical]
    seen = set() if seen is None else seen
    families = families or partial(every_order, correlated=correlated, labels=names, most_orders=most_orders)
    for orders in families(front):
        scripts: list[list[int]] = [[]]
        while scripts:
            pick = _Path(
                scripts.pop(),
                critical,
                partial(_state, names, orders, sequential),
                seen if share else set(),
                scripts,
                every_removal,
            )
            yield survival(
                combined, size, crowding, sequential=sequential, pick=pick, sort=given(orders), rank=given(fronts)
            )


def given(answer: T) -> Callable[[Sequence[Vector]], T]:
    return lambda vectors: answer


@dataclass
class _Path:
    """Follows a script of removals, then goes on by itself and leaves a script for each turn not taken."""

    script: list[int]
    critical: Sequence[int]
    state: Callable[[Sequence[int]], Hashable]
    seen: set[Hashable]
    scripts: list[list[int]]
    every_removal: bool
    depth: int = 0

    def __call__(self, tied: list[int]) -> int:
        if self.depth == len(self.script):
            options = [self.critical.index(row) for row in tied]
            if len(options) > 1 and (here := self.state(self.script)) not in self.seen:
                self.seen.add(here)
                if not self.every_removal:
                    options = list({self.state([*self.script, j]): j for j in options}.values())
                self.scripts += [[*self.script, j] for j in options[1:]]
            self.script.append(options[0])
        self.depth += 1
        return self.critical[self.script[self.depth - 1]]
