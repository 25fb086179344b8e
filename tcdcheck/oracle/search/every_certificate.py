"""All certificates of a small answer, by plain enumeration. If the checker rejects each, the answer is wrong."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, product
from typing import Any

from tcdcheck.explore.ties import TooManyOrders, every_order
from tcdcheck.oracle.legality.checker import Rejected, check_removals, cut
from tcdcheck.oracle.legality.question import Case, Explanation
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.reference.orders import Orders

MOST_ROWS, MOST_FAMILIES = 12, 600  # beyond these, each function raises `TooManyOrders`


def _at_most(some: Iterator[Any], most: float = MOST_FAMILIES) -> list[Any]:
    if len(listed := list(islice(some, int(most) + 1))) > most:
        raise TooManyOrders
    return listed


def _families(case: Case, rules: Rules, rows: Sequence[int], most: float = MOST_FAMILIES) -> list[Orders]:
    front = [case.vectors(rules.maximise)[row] for row in rows]
    if len(rows) > MOST_ROWS or math.prod(map(math.factorial, Counter(front).values())) > most:
        raise TooManyOrders
    every = every_order(front, correlated=rules.distance == "truthful", labels=rows, most_orders=int(most))
    return [tuple(tuple(rows[j] for j in order) for order in orders) for orders in _at_most(every, most)]


def for_distances(case: Case, rules: Rules, values: Sequence[Any]) -> Iterator[Explanation]:
    return map(Explanation, _families(case, rules, range(len(values))))


def for_winners(case: Case, rules: Rules, winners: Sequence[int]) -> Iterator[Explanation]:
    for families in _at_most(product(*(_families(case, rules, front) for front in case.fronts(rules.maximise)))):
        yield Explanation(tuple(tuple(chain(*lists)) for lists in zip(*families)))


def for_survivors(case: Case, rules: Rules, survivors: Sequence[int]) -> Iterator[Explanation]:
    """Sequential removals grow one at a time. Of those that the checker accepts so far, one is kept for each set."""
    critical, removed = cut(case, rules, survivors)
    if not rules.sequential or not removed:
        yield from (Explanation(orders, tuple(removed)) for orders in _families(case, rules, critical))
        return
    begun = [Explanation(())]
    for number in range(len(removed)):
        longer: dict[frozenset[int], Explanation] = {}
        for start in begun:
            left = [row for row in critical if row not in start.removals]
            for orders, row in product(_families(case, rules, left, MOST_FAMILIES / len(begun)), {*removed} & {*left}):
                resorted = {**start.resorted, number: orders} if number else {}
                further = Explanation(start.orders or orders, (*start.removals, row), resorted)
                if frozenset(further.removals) not in longer:
                    with suppress(Rejected):
                        check_removals(case, rules, critical, further)
                        longer[frozenset(further.removals)] = further
        begun = list(longer.values())
    yield from begun
