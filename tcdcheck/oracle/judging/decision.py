"""Whether one well-formed answer is legal under given rules."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.explanation import Explanation, Reference, passed, undefined, wrong
from tcdcheck.oracle.legality.ranks import fronts_from
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import BUDGET, Clock, OutOfTime
from tcdcheck.oracle.search.copies import Classes
from tcdcheck.oracle.search.goals import Cut, Distances, Objection
from tcdcheck.oracle.search.order_search import find_orders
from tcdcheck.oracle.search.removal_search import RemovalSearch
from tcdcheck.oracle.search.tournaments import Tournaments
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
    rules = replace(rules, sequential=False) if rules.sequential and role != "survival" else rules
    verdicts = []
    for reading in [rules] if role == "ranks" or case.finite else rules.readings():
        verdicts.append(_decide(role, case, answer, reading, clock, claimed))
        if verdicts[-1]:
            break
    return min(verdicts, key=lambda verdict: ("pass", "unknown", "fail").index(verdict.status))


def _decide(role: str, case: Case, answer: list[Any], rules: Rules, clock: Clock, claimed: Certificate) -> Verdict:
    vectors = case.vectors(rules.maximise)
    try:
        if role == "distance":
            population = Case(case.population).vectors(rules.maximise) if case.population else vectors
            return _distances(vectors, population, answer, rules, clock, claimed)
        ranks = case.ranks(rules.maximise, clock)
        if role == "ranks":
            return _ranks(expected_ranks(case, rules), answer)
        if role == "tournament":
            return Tournaments(case, rules, clock).judge(answer)
        return _survivors(vectors, ranks, answer, rules, clock, claimed)
    except OutOfTime:
        return Verdict("unknown", f"neither explained nor refuted within the budget of {clock.seconds:g} s")


def expected_ranks(case: Case, rules: Rules) -> list[int]:
    return [rank + rules.definition.first_rank for rank in case.ranks(rules.maximise)]


def _ranks(ranks: list[int], answer: list[int]) -> Verdict:
    rows = [row for row in range(len(ranks)) if answer[row] != ranks[row]]
    if not rows:
        return Verdict("pass", "every row has the number of its front")
    return wrong(f"row {rows[0]} has rank {answer[rows[0]]}, but its rank is {ranks[rows[0]]}", rows)


def _distances(
    vectors: Sequence[Vector],
    population: Sequence[Vector],
    values: list[Number],
    rules: Rules,
    clock: Clock,
    claimed: Certificate,
) -> Verdict:
    if not rules.definition.defines(vectors, population):
        return undefined("no distance is NaN or negative")
    zeros = {row for row, value in enumerate(values) if not value}
    classes = Classes(
        vectors, sorted(range(len(vectors)), key=values.__getitem__, reverse=True), rules, clock, zeros, population
    )
    for group in classes.groups:
        if len(group) > 1 and values[group[1]]:
            a, b = sorted(group[:2])
            return wrong(
                f"rows {a} and {b} are copies and have {show_decimal(values[a])} and {show_decimal(values[b])}, "
                "but only one copy of a vector can have a positive distance",
                (a, b),
            )
    goal = Distances(classes.front, {x: values[row] for x, row in enumerate(classes.leaders)})
    found = find_orders(classes.front, goal, clock, classes.claimed(claimed.orders))
    if isinstance(found, Objection):
        return classes.refusal(found)
    why = Explanation(classes.orders(found))
    return passed(why, Reference(vectors, rules, clock, population).gives_distances(values, why))


def _survivors(
    vectors: Sequence[Vector], rank: list[int], rows: list[int], rules: Rules, clock: Clock, claimed: Certificate
) -> Verdict:
    kept = set(rows)
    earlier, critical = critical_front(fronts_from(rank), len(rows))
    if not set(earlier) <= kept <= {*earlier, *critical}:
        x, y = min(set(range(len(rank))) - kept, key=rank.__getitem__), max(kept, key=rank.__getitem__)
        return wrong(f"row {x} has rank {rank[x]} and is removed, but row {y} has rank {rank[y]} and survives", (x, y))

    if not rules.definition.defines([vectors[row] for row in critical], vectors):
        return undefined("the fronts are respected")

    # Where copies are ignored, a surviving copy leads its group: that is never worse for the answer. The
    # removed rows that do not lead have distance 0, so they can go first.
    classes = Classes(vectors, sorted(critical, key=lambda row: row not in kept), rules, clock)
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
                return wrong("the last copy of a vector goes while another has a spare copy, of distance 0", ())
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
    return passed(why, Reference(vectors, rules, clock).gives_removals(why))
