"""The certificates that common implementations give rise to. They cost no search, and settle most legal answers."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, chain
from typing import Any, NamedTuple

from tcdcheck.oracle.legality import checker
from tcdcheck.oracle.legality.measurement import Measurement
from tcdcheck.oracle.legality.question import Case, Explanation
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import Clock
from tcdcheck.oracle.search.distance_bounds import reach_in_units
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders, stable_orders


class Claimed(NamedTuple):
    """What the caller says that it did. It is tried first; if it does not fit, the search goes on."""

    orders: Orders | None = None
    removals: Sequence[int] = ()
    binding: bool = False  # sequential removals may then be in no other order


def common_orders(vectors: Sequence[Vector], rows: Sequence[int], claimed: Orders | None = None) -> Iterator[Orders]:
    """Stable sorts of the rows, sorts that each start from the one before, and lexicographic ones; each both ways."""
    if claimed is not None:
        wanted = set(rows)
        yield tuple(tuple(row for row in order if row in wanted) for order in claimed)
    yield stable_orders(vectors, rows)
    columns = list(zip(*vectors))
    if all(len({column[row] for row in rows}) == len(rows) for column in columns):
        return
    yield stable_orders(vectors, rows[::-1])
    for last in (rows, rows[::-1]):
        sorts = accumulate(columns, lambda order, c: sorted(order, key=c.__getitem__, reverse=True), initial=last)
        yield tuple(map(tuple, sorts))[1:]
    for reverse in (False, True):
        yield stable_orders(vectors, sorted(rows, key=vectors.__getitem__, reverse=reverse))


def _families(
    case: Case, rules: Rules, rows: Sequence[int], lead: Callable[[int], Any], claimed: Claimed
) -> Iterator[Orders]:
    """Where only the first copy of a vector counts, that is the one with the greatest `lead`."""
    vectors, seen = case.vectors(rules.maximise), set[Orders]()
    copies = defaultdict(list)
    for row in sorted(rows, key=lead):
        copies[vectors[row]].append(row)

    def led(order: Sequence[int]) -> tuple[int, ...]:
        waiting = {x: some.copy() for x, some in copies.items()}
        return tuple(waiting[vectors[row]].pop() for row in order)

    for orders in common_orders(vectors, rows, claimed.orders):
        orders = tuple(map(led, orders)) if rules.ignores_copies and len(copies) < len(rows) else orders
        if orders not in seen:
            seen.add(orders)
            yield orders


def for_distances(
    case: Case, rules: Rules, values: Sequence[Number], claimed: Claimed, _: Clock
) -> Iterator[Explanation]:
    return map(Explanation, _families(case, rules, range(len(values)), lambda row: (values[row], -row), claimed))


def for_survivors(
    case: Case, rules: Rules, rows: Sequence[int], claimed: Claimed, clock: Clock
) -> Iterator[Explanation]:
    critical, removed = checker.cut(case, rules, rows)
    gone = set(removed)
    told = tuple(row for row in claimed.removals if row in gone)
    when = dict.fromkeys(critical, len(told)) | dict.fromkeys(removed, 0) | {row: j for j, row in enumerate(told)}
    for orders in _families(case, rules, critical, lambda row: (row not in gone, when[row], -row), claimed):
        if told or not rules.sequential:
            yield Explanation(orders, told if rules.sequential else tuple(removed))
        for pick in (min, max) if rules.sequential and not claimed.binding else ():
            with suppress(checker.Rejected):  # the orders that were claimed may leave out rows
                removals, had_a_choice = _walk(checker.measure(case, rules, critical, orders), gone, rules, pick, clock)
                yield from [Explanation(orders, removals)] * (len(removals) == len(gone))
                if not had_a_choice:
                    break


def _walk(measured: Measurement, gone: set[int], rules: Rules, pick: Any, clock: Clock) -> tuple[tuple[int, ...], bool]:
    """Removes the first or the last of the rows that can go, for as long as one can."""
    left, removals, had_a_choice = set(gone), [], False
    while left:
        clock.tick()
        units = measured.units
        reach = reach_in_units(measured.grid, rules, min(units.values()))
        if not (able := [row for row in left if units[row] <= reach]):
            break
        removals.append(row := pick(able))
        had_a_choice |= len(able) > 1
        left.remove(row)
        measured.remove(row)
    return tuple(removals), had_a_choice


def for_winners(case: Case, rules: Rules, winners: Sequence[int], claimed: Claimed, _: Clock) -> Iterator[Explanation]:
    """The same kind of family in every front, with each likely choice among copies."""
    vectors, close = case.vectors(rules.maximise), checker.contests(case, rules, winners)
    score = Counter(winner for winner, _ in close)
    score.subtract(loser for _, loser in close)
    rows = range(len(vectors))
    by_score = _families(case, rules, rows, score.__getitem__, claimed) if rules.ignores_copies else ()
    rank = case.ranks(rules.maximise)
    for orders in chain(common_orders(vectors, rows), by_score):
        yield Explanation(tuple(tuple(sorted(order, key=rank.__getitem__)) for order in orders))
