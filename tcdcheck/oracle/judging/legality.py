"""Whether one well-formed answer is legal under given rules."""

from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tcdcheck.explore.ties import grouped
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.classic_bounds import ClassicFront
from tcdcheck.oracle.judging.clock import BUDGET, Clock, OutOfTime
from tcdcheck.oracle.judging.distance_bounds import Places
from tcdcheck.oracle.judging.explanation import Explanation, Reference
from tcdcheck.oracle.judging.order_constraints import Cut, Distances, Objection
from tcdcheck.oracle.judging.order_search import find_orders
from tcdcheck.oracle.judging.ranking import fronts_from
from tcdcheck.oracle.judging.removal_search import RemovalSearch
from tcdcheck.oracle.judging.rules import Rules
from tcdcheck.oracle.judging.truthful_bounds import TruthfulFront
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders
from tcdcheck.reference.selection import critical_front
from tcdcheck.storage.notation import show_decimal


@dataclass(frozen=True)
class Certificate:
    """What the caller says that it did. It is tried first; if it does not fit, the search goes on."""

    orders: Orders | None = None
    removals: Sequence[int] | None = None
    binding: bool = False  # sequential removals may then be in no other order


def decide(
    role: str,
    case: Case,
    answer: list[Any],
    rules: Rules,
    budget: float | Clock = BUDGET,
    claimed: Certificate | None = None,
) -> Verdict:
    clock, claimed = budget if isinstance(budget, Clock) else Clock(budget), claimed or Certificate()
    try:
        if role == "distance":
            rules = replace(rules, sequential=False) if rules.sequential else rules
            return _distances(case.vectors(rules.maximise), answer, rules, clock, claimed)
        ranks = case.ranks(rules.maximise, clock)
        if role == "ranks":
            return _ranks(expected_ranks(case, rules), answer)
        return _survivors(case.vectors(rules.maximise), ranks, answer, rules, clock, claimed)
    except OutOfTime:
        return Verdict("unknown", f"neither explained nor refuted within the budget of {clock.seconds:g} s")


def _wrong(reason: str, rows: Sequence[int]) -> Verdict:
    return Verdict("fail", reason, details={"fault": "wrong", "rows": list(rows)})


def expected_ranks(case: Case, rules: Rules) -> list[int]:
    return [rank + rules.has("ranks-from-1") for rank in case.ranks(rules.maximise)]


def _ranks(ranks: list[int], answer: list[int]) -> Verdict:
    wrong = [row for row in range(len(ranks)) if answer[row] != ranks[row]]
    if not wrong:
        return Verdict("pass", "every row has the number of its front")
    return _wrong(f"row {wrong[0]} has rank {answer[wrong[0]]}, but its rank is {ranks[wrong[0]]}", wrong)


class _Classes:
    """The rows of a front, grouped into those that one row of a `Front` stands for. That row leads its group."""

    def __init__(
        self, vectors: Sequence[Vector], rows: list[int], rules: Rules, clock: Clock, zeros: Container[int] = ()
    ) -> None:
        """Under the classic distance, copies among `zeros` are at no end of their ties, so they can stand together."""
        constant = rules.has("infinite-constant") and any(len(set(c)) == 1 for c in zip(*(vectors[r] for r in rows)))
        self.groups: list[tuple[int, ...]]
        if (rules.has("tiny-infinite") and len(rows) <= 2) or (constant and not rules.has("drop-duplicates")):
            self.groups = [(row,) for row in rows]  # all are infinite, the copies too
        else:
            self.groups = grouped(rows, lambda row: vectors[row] if rules.ignores_copies or row in zeros else row)
        self.groups.sort(key=min)
        self.leaders = [group[0] for group in self.groups]
        kind = TruthfulFront if rules.distance == "truthful" else ClassicFront
        self.front = kind([vectors[row] for row in self.leaders], rules, clock, len(rows) - len(self.groups))

    def claimed(self, orders: Orders | None) -> list[Places]:
        if orders is None:
            return []
        places = [{row: j for j, row in enumerate(order)} for order in orders]
        keys = [[min(place.get(row, 0) for row in group) for group in self.groups] for place in places]
        return [self.front.places(np.array(keys))]

    def orders(self, places: Places, gone: Sequence[int] = ()) -> Orders:
        absent = set(gone)
        lists = self.front.orders(places)
        return tuple(tuple(row for x in order for row in self.groups[x] if row not in absent) for order in lists)

    def refusal(self, objection: Objection) -> Verdict:
        rows = [self.leaders[x] for x in objection.rows]
        return _wrong(objection.text.format(*rows), rows)


def _passed(why: Explanation, confirmed: bool | None) -> Verdict:
    if confirmed is False:
        return Verdict(
            "unknown", "the search found an explanation that the reference rejects; this is a bug in tcdcheck"
        )
    reason = "admissible tie orders explain it, " + (
        "as the reference confirms" if confirmed else "in exact arithmetic; the reference did not repeat this one"
    )
    return Verdict("pass", reason, details={"explanation": replace(why, checked_by_reference=bool(confirmed))})


def _distances(
    vectors: Sequence[Vector], values: list[Number], rules: Rules, clock: Clock, claimed: Certificate
) -> Verdict:
    zeros = {row for row, value in enumerate(values) if not value}
    classes = _Classes(vectors, sorted(range(len(vectors)), key=values.__getitem__, reverse=True), rules, clock, zeros)
    for group in classes.groups:
        if len(group) > 1 and values[group[1]]:
            a, b = sorted(group[:2])
            return _wrong(
                f"rows {a} and {b} are copies and have {show_decimal(values[a])} and {show_decimal(values[b])}, "
                "but only one copy of a vector can have a positive distance",
                (a, b),
            )
    goal = Distances(classes.front, {x: values[row] for x, row in enumerate(classes.leaders)})
    found = find_orders(classes.front, goal, clock, classes.claimed(claimed.orders))
    if isinstance(found, Objection):
        return classes.refusal(found)
    why = Explanation(classes.orders(found))
    return _passed(why, Reference(vectors, rules, clock).gives_distances(values, why))


def _survivors(
    vectors: Sequence[Vector], rank: list[int], rows: list[int], rules: Rules, clock: Clock, claimed: Certificate
) -> Verdict:
    kept = set(rows)
    earlier, critical = critical_front(fronts_from(rank), len(rows))
    if not set(earlier) <= kept <= {*earlier, *critical}:
        x, y = min(set(range(len(rank))) - kept, key=rank.__getitem__), max(kept, key=rank.__getitem__)
        return _wrong(f"row {x} has rank {rank[x]} and is removed, but row {y} has rank {rank[y]} and survives", (x, y))

    # Where copies are ignored, a surviving copy leads its group: that is never worse for the answer. The
    # removed rows that do not lead have distance 0, so they can go first.
    classes = _Classes(vectors, sorted(critical, key=lambda row: row not in kept), rules, clock)
    front, leaders = classes.front, classes.leaders
    copies = [row for group in classes.groups for row in group[1:] if row not in kept]
    removed = [x for x, row in enumerate(leaders) if row not in kept]
    at_zero, first = front.hidden > len(copies), classes.claimed(claimed.orders)
    if not rules.sequential or not removed:
        found = find_orders(front, Cut(front, removed, at_zero=at_zero), clock, first)
        if isinstance(found, Objection):
            return classes.refusal(found)
        why = Explanation(classes.orders(found), (*copies, *(leaders[x] for x in removed)))
    else:
        if claimed.binding and rules.distance == "truthful":
            early = Counter(vectors[row] for row in (claimed.removals or ())[: len(copies)])
            if early != Counter(vectors[row] for row in copies):
                return _wrong("the last copy of a vector goes while another has a spare copy, of distance 0", ())
        front.hidden -= len(copies)
        when = {vectors[row] if rules.ignores_copies else row: j for j, row in enumerate(claimed.removals or ())}
        removed.sort(key=lambda x: when.get(vectors[leaders[x]] if rules.ignores_copies else leaders[x], 0))
        search = RemovalSearch(front.only(front.rows), removed, clock, at_zero=at_zero, ordered=bool(when))
        search.in_order = claimed.binding
        moves = search.run(next(iter(first or front.common_places())))
        if isinstance(moves, Objection):
            return classes.refusal(moves)
        removals = (*copies, *(leaders[x] for x, _ in moves))
        resorted = {
            len(copies) + j: classes.orders(moves[j][1], removals[: len(copies) + j])
            for j in range(1, len(moves))
            if moves[j][1] is not moves[j - 1][1]
        }
        why = Explanation(classes.orders(moves[0][1]), removals, resorted)
    return _passed(why, Reference(vectors, rules, clock).gives_removals(why))
