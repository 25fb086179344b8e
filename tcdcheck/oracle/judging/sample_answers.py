"""One legal answer to a small input, to show beside a wrong one."""

from typing import Any

from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.decision import decide, expected_ranks
from tcdcheck.oracle.judging.explanation import Reference
from tcdcheck.oracle.legality.ranks import fronts_from
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import BUDGET, Clock
from tcdcheck.oracle.search.tournaments import Tournaments
from tcdcheck.reference.inputs import Number
from tcdcheck.reference.orders import stable_orders
from tcdcheck.reference.selection import critical_front


def one_legal_answer(role: str, case: Case, rules: Rules) -> list[Any] | None:
    """With ties in row order. None where infinite values leave it open, or the ranges are frozen and that matters."""
    if role == "ranks":
        return expected_ranks(case, rules)
    vectors = case.vectors(rules.maximise)
    population = Case(case.population).vectors(rules.maximise) if case.population else vectors
    if not rules.definition.defines(vectors, population):
        return None

    def distances(rows: list[int]) -> dict[int, Number]:
        return Reference(vectors, rules, population=population).distances(stable_orders(vectors, rows))

    if role == "distance":
        found = distances(list(range(len(vectors))))
        return [found[row] * rules.scale(len(vectors[0])) for row in range(len(vectors))]
    fronts = fronts_from(case.ranks(rules.maximise))
    if role == "tournament":
        own, better = (
            {r: d for front in fronts for r, d in distances(front).items()},
            Tournaments(case, rules, Clock(BUDGET)).better,
        )
        return [b if better(b, a) or (own[b] > own[a] and not better(a, b)) else a for a, b in case.pairs or ()]
    earlier, critical = critical_front(fronts, size := case.size or 1)
    left = list(critical)
    while excess := len(earlier) + len(left) - size:
        left = sorted(sorted(left, key=distances(left).__getitem__)[1 if rules.sequential else excess :])
    rows = sorted(earlier + left)
    return rows if decide(role, case, rows, rules) else None
