"""Every way in which a step can go if orders matter only through the distances that they give.

That is so in a one-shot selection, and in a sequential one whose ties may be sorted anew after each removal. Three
reductions follow, and `tests/theorem_checks/hunting/test_against_brute_force.py` compares them with none.

- Of the families that give the same distances, up to the numbering of rows with one label, one is enough.
- The classic distance reads only who is first and who is last among the rows that tie.
- What can happen after a removal depends only on the vectors that are left.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import TypeAlias

from tcdcheck.explore.ties import TooManyOrders, every_order, given, tie_groups
from tcdcheck.reference.crowding import Crowding
from tcdcheck.reference.dominance import fronts_of
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders, restricted
from tcdcheck.reference.selection import critical_front, survival
from tcdcheck.reference.step import Step

Front: TypeAlias = tuple[Vector, ...]
Families: TypeAlias = Callable[[Front, Sequence[Hashable]], Iterable[Orders]]  # given a label for each row


def families_for(crowding: Crowding, *, correlated: bool, most_orders: int) -> Families:
    """Enough families for all the distances that there can be. They raise `TooManyOrders` beyond the limit."""

    def families(front: Front, labels: Sequence[Hashable]) -> Iterator[Orders]:
        if crowding.name == "classic" and not correlated:
            every = _by_their_ends(front, labels)
        else:
            every = every_order(front, correlated=correlated, labels=labels, most_orders=most_orders)
        yield from islice(every, most_orders)
        if next(every, None):
            raise TooManyOrders

    return families


def _by_their_ends(front: Front, labels: Sequence[Hashable]) -> Iterator[Orders]:
    """Each choice of a first and a last row in each group of ties. Rows stay alike until one of them is chosen."""
    groups = [group for i in range(len(front[0])) for group in tie_groups(front, i)]

    def arranged(done: tuple[int, ...], todo: list[tuple[int, ...]], kinds: list[Hashable]) -> Iterator[Orders]:
        if not todo:
            yield tuple(done[start : start + len(front)] for start in range(0, len(done), len(front)))
            return
        for first in {kinds[row]: row for row in reversed(todo[0])}.values():
            others = [row for row in todo[0] if row != first]
            for last in {kinds[row]: row for row in others}.values() or [first]:
                group = tuple(dict.fromkeys([first, *(row for row in others if row != last), last]))
                apart = [("row", row) if row in (first, last) else kind for row, kind in enumerate(kinds)]
                yield from arranged(done + group, todo[1:], apart)

    return arranged((), groups, list(labels))


def distinct_tables(
    front: Front, labels: Sequence[Hashable], crowding: Crowding, families: Iterable[Orders]
) -> dict[Orders, Sequence[Number]]:
    """The first family for each way to give out distances, with those distances."""
    number = {label: j for j, label in enumerate(labels)}
    found: dict[Hashable, tuple[Orders, Sequence[Number]]] = {}
    for orders in families:
        distances = crowding.measure(front, orders)
        found.setdefault(tuple(sorted(zip(map(number.get, labels), distances))), (orders, distances))
    return dict(found.values())


def every_resorted_step(
    combined: Front, size: int, crowding: Crowding, families: Families, *, before_and_after: bool = False
) -> Iterator[Step]:
    """Sequential steps that have every table of distances, and every removal under it, of all that can be left.

    With `before_and_after` they also have every change from one table to the next.
    """
    earlier, critical = critical_front(fronts_of(combined), size)
    count, seen = len(earlier) + len(critical) - size, set[Hashable]()

    def step(sorts: tuple[Orders, ...], gone: tuple[int, ...]) -> Step:
        """Beyond its script it keeps the orders, and removes the first row that may go."""
        later, script = iter(sorts[1:]), iter(gone)
        return survival(
            combined, size, crowding, sequential=True, pick=lambda tied: next(script, tied[0]), sort=given(sorts[0]),
            sort_again=lambda rest, kept: next(later, kept),
        )  # fmt: skip

    def onwards(
        sorts: tuple[Orders, ...], gone: tuple[int, ...], labels: list[Hashable], kept: list[Orders]
    ) -> Iterator[Step]:
        rows = [row for row in critical if row not in gone]
        front = tuple(combined[row] for row in rows)
        for orders, distances in distinct_tables(front, labels, crowding, chain(kept, families(front, labels))).items():
            if len(gone) == count:
                yield step((*sorts, orders), gone)
                continue
            for j in {labels[j]: j for j, d in enumerate(distances) if d == min(distances)}.values():
                path, left = ((*sorts, orders), (*gone, rows[j])), [k for k in range(len(rows)) if k != j]
                yield step(*path)
                names = [(front[k], distances[k] if before_and_after else 0) for k in left]
                if (state := (tuple(sorted(names)), before_and_after and (front[j], distances[j]))) not in seen:
                    seen.add(state)
                    yield from onwards(*path, [*names], [restricted(orders, left)])

    return onwards((), (), [combined[row] for row in critical], [])
