"""The steps that NSGA-II with some distance can take, with all the ways to break ties that the judges accept."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from random import Random
from typing import Any

from tcdcheck.explore.random_ties import random_orders, random_step
from tcdcheck.explore.resorting import distinct_tables, every_resorted_step, families_for
from tcdcheck.explore.shrinking import Rows
from tcdcheck.explore.ties import every_order, every_step
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.orders import Orders
from tcdcheck.reference.selection import measurement
from tcdcheck.reference.step import Step
from tcdcheck.theorem_checks.hunting.engines import most_steps
from tcdcheck.theorem_checks.hunting.question import Question


def all_steps(question: Question, rows: Rows, sizes: Sequence[int], selections: Sequence[bool]) -> Iterator[Step]:
    """Steps that cover all that the judges accept. A user's conjecture may read anything, so it gets no shortcut."""
    crowding = question.crowding
    how: dict[str, Any] = {"correlated": question.correlated, "most_orders": most_steps(question, len(rows))}
    families = families_for(crowding, **how)

    def enough(front: Sequence[Vector]) -> Iterable[Orders]:
        if question.built_in:
            return distinct_tables(tuple(front), front, crowding, families(tuple(front), front))
        return every_order(front, **how)

    if not selections:
        yield from (measurement(rows, crowding, orders) for orders in enough(rows))
    for size, sequential in product(sizes, selections):
        if not sequential:
            yield from every_step(rows, size, crowding, sequential=False, families=enough, share=question.built_in)
            continue
        if not (question.built_in and question.sorts_anew):
            yield from every_step(
                rows, size, crowding, sequential=True, share=question.built_in, every_removal=question.built_in, **how
            )
        if question.sorts_anew:
            compares = "orders-kept" in question.invariant.dropped
            yield from every_resorted_step(rows, size, crowding, families, before_and_after=compares)


def one_step(question: Question, rows: Rows, size: int, selections: Sequence[bool], rng: Random) -> Step:
    if not selections:
        return measurement(rows, question.crowding, random_orders(rows, rng, correlated=question.correlated))
    anew = (sequential := rng.choice(selections)) and question.sorts_anew and rng.random() < 0.5
    return random_step(
        rows, size, question.crowding, rng, sequential=sequential, correlated=question.correlated, anew=anew
    )
