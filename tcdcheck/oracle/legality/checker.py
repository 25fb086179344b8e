"""The checker: every pass of a judge is one of these functions returning. They trust nothing in a certificate.

Each takes a question, the rules, an answer and a certificate, and raises `Rejected` unless the certificate shows that
the answer is legal. Given None for the certificate, it raises `NeedsCertificate` if the verdict depends on one.
It returns False if infinite values left the distances undefined, so that only the fronts could be checked.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from tcdcheck.oracle.legality.grid import basis_of, has_distances
from tcdcheck.oracle.legality.measurement import Measurement
from tcdcheck.oracle.legality.question import Case, Explanation
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.reference.constraints import constrained_dominates
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders, correlated
from tcdcheck.reference.selection import critical_front


class Rejected(Exception):
    def __init__(self, reason: str, rows: Iterable[int] = ()) -> None:
        super().__init__(reason)
        self.reason, self.rows = reason, list(rows)


class NeedsCertificate(Rejected):
    """Nothing speaks against the answer so far."""


def check_ranks(case: Case, rules: Rules, answer: Sequence[int], certificate: Explanation | None = None) -> bool:
    ranks = [rank + rules.definition.first_rank for rank in case.ranks(rules.maximise)]
    _require(len(answer) == len(ranks), "there must be one rank for each row")
    if rows := [row for row, rank in enumerate(ranks) if answer[row] != rank]:
        raise Rejected(f"row {rows[0]} has rank {answer[rows[0]]}, but its rank is {ranks[rows[0]]}", rows)
    return True


def check_filter(case: Case, rules: Rules, kept: Sequence[int], certificate: Explanation | None = None) -> bool:
    rank, first = case.ranks(rules.maximise), dict[Vector, int]()
    _require(len(set(kept) & set(range(len(rank)))) == len(kept), "it must keep distinct rows")
    for row in kept:
        if rank[row]:
            raise Rejected(f"row {row} is kept, but is dominated", [row])
        if (twin := first.setdefault(case.points[row], row)) != row and rules.definition.drops_copies:
            raise Rejected(f"row {twin} and row {row} are both kept, but are copies", [twin, row])
    for row in sorted(set(case.fronts(rules.maximise)[0]) - set(kept)):
        if not (rules.definition.drops_copies and case.points[row] in first):
            raise Rejected(f"row {row} is dropped, but no row dominates it", [row])
    return True


def check_distances(case: Case, rules: Rules, values: Sequence[Number], certificate: Explanation | None) -> bool:
    rows = range(len(case.points))
    _require(len(values) == len(rows) and all(value >= 0 for value in values), "each row needs a value of 0 or more")
    if not is_measurable(case, rules, rows):
        return False
    measured = measure(case, rules, rows, _given(certificate).orders)
    for row, given in enumerate(rules.meant(values, len(case.points[0]), measured.grid.extent)):
        (least, most), true = rules.errors.span(given), measured.distance(row)
        if not least <= true <= most or (true == 0) != (given == 0):
            raise Rejected(f"these orders give row {row} another distance", [row])
    return True


def check_survivors(case: Case, rules: Rules, survivors: Sequence[int], certificate: Explanation | None) -> bool:
    critical, removed = cut(case, rules, survivors)
    if not is_measurable(case, rules, critical):
        return False
    _require(_lists(_given(certificate).removals, removed), "the removals are not the critical rows that went")
    check_removals(case, rules, critical, _given(certificate))
    return True


def cut(case: Case, rules: Rules, survivors: Sequence[int]) -> tuple[list[int], list[int]]:
    """The critical front, and the rows that go from it. All better fronts must survive, and no worse one."""
    kept, rank = set(survivors), case.ranks(rules.maximise)
    gone = set(range(len(rank))) - kept
    _require(0 < len(survivors) == len(rank) - len(gone), "the survivors must be distinct rows")
    _require(case.size in (None, len(survivors)), f"{case.size} rows must survive")
    earlier, critical = critical_front(case.fronts(rules.maximise), len(survivors))
    if not set(earlier) <= kept <= {*earlier, *critical}:
        x, y = min(gone, key=rank.__getitem__), max(kept, key=rank.__getitem__)
        raise Rejected(
            f"row {x} has rank {rank[x]} and is removed, but row {y} has rank {rank[y]} and survives", (x, y)
        )
    return list(critical), [row for row in critical if row in gone]


def check_removals(case: Case, rules: Rules, critical: Sequence[int], certificate: Explanation) -> None:
    """Whether these distinct rows of the front, which are not all of it, can go: in turn, or in one shot."""
    removals, resorted = certificate.removals, certificate.resorted
    moments = range(1, len(removals) if rules.sequential else 0)
    _require(all(number in moments for number in resorted), "ties are sorted anew only between sequential removals")
    measured = measure(case, rules, critical, certificate.orders)
    if removals and not rules.sequential:
        kept = set(critical) - set(removals)
        _require_no_larger(measured, max(removals, key=measured.units.__getitem__), kept, rules)
    for number, row in enumerate(removals if rules.sequential else ()):
        if number in resorted:
            measured = measure(case, rules, critical, resorted[number], gone=removals[:number])
        _require_no_larger(measured, row, measured.units, rules)
        measured.remove(row)


def _require_no_larger(measured: Measurement, row: int, others: Iterable[int], rules: Rules) -> None:
    least = min(others, key=measured.units.__getitem__)
    if measured.distance(row) > rules.errors.reach(measured.distance(least)):
        raise Rejected(f"under these orders, row {row} goes with a larger distance than row {least}", (row, least))


def check_winners(case: Case, rules: Rules, winners: Sequence[int], certificate: Explanation | None) -> bool:
    rank, fronts, distance = case.ranks(rules.maximise), case.fronts(rules.maximise), dict[int, Number]()
    close = contests(case, rules, winners)
    defined = {r for r in {rank[row] for pair in close for row in pair} if is_measurable(case, rules, fronts[r])}
    decided = [(winner, loser) for winner, loser in close if {rank[winner], rank[loser]} <= defined]
    for r in sorted({rank[row] for pair in decided for row in pair}):
        rows = set(fronts[r])
        orders = tuple(tuple(row for row in order if row in rows) for order in _given(certificate).orders)
        measured = measure(case, rules, fronts[r], orders)
        distance |= {row: measured.distance(row) for row in rows}
    for winner, loser in decided:
        if distance[loser] > rules.errors.reach(distance[winner]):
            raise Rejected(f"under these orders, row {loser} has a larger distance than row {winner}", (winner, loser))
    return len(decided) == len(close)


def contests(case: Case, rules: Rules, winners: Sequence[int]) -> dict[tuple[int, int], int]:
    """Each winner and loser whom no entrant beats, so that their distances decide, with their first pair's number."""
    pairs, rank, close = case.pairs or (), case.ranks(rules.maximise), dict[tuple[int, int], int]()
    _require(len(winners) == len(pairs) and all(map(tuple.__contains__, pairs, winners)), "each pair needs a winner")
    for number, (pair, winner) in enumerate(zip(pairs, winners)):
        for loser in set(pair) - {winner}:
            if beats(case, rules, loser, winner):
                why = f"has rank {rank[loser]}, and row {winner} has rank {rank[winner]}"
                why = "dominates it" if rules.definition.by_dominance else why
                raise Rejected(f"row {winner} wins pair {number}, but row {loser} {why}", pair)
            if not any(beats(case, rules, other, loser) for other in pair):
                close.setdefault((winner, loser), number)
    return close


def beats(case: Case, rules: Rules, x: int, y: int) -> bool:
    """Whether row x wins against row y whatever their distances."""
    if not rules.definition.by_dominance:
        return case.ranks(rules.maximise)[x] < case.ranks(rules.maximise)[y]
    vectors, (a, b) = case.vectors(rules.maximise), (case.excess[row] if case.excess else 0 for row in (x, y))
    return constrained_dominates(vectors[x], a, vectors[y], b)


def is_measurable(case: Case, rules: Rules, front: Sequence[int]) -> bool:
    return case.finite or has_distances(*front_and_population(case, rules, front), rules.definition)


def front_and_population(case: Case, rules: Rules, front: Sequence[int]) -> tuple[list[Vector], Sequence[Vector]]:
    vectors = case.vectors(rules.maximise)
    return [vectors[row] for row in front], Case(case.population).vectors(
        rules.maximise
    ) if case.population else vectors


def measure(case: Case, rules: Rules, front: Sequence[int], orders: Orders, gone: Sequence[int] = ()) -> Measurement:
    """The rows of the front that are not `gone`, if the orders are admissible for exactly those."""
    vectors, rows = case.vectors(rules.maximise), set(front) - set(gone)
    _require(len(orders) == len(vectors[0]), "there must be one order for each objective")
    for i, order in enumerate(orders):
        _require(_lists(order, rows), f"order {i} does not list each row of the front once")
        _require(all(vectors[a][i] >= vectors[b][i] for a, b in pairwise(order)), f"order {i} is not sorted")
    _require(rules.distance != "truthful" or correlated(vectors, orders), "the orders are not correlated")
    return Measurement(vectors, orders, rules, basis_of(*front_and_population(case, rules, front), rules.definition))


def _lists(given: Sequence[int], rows: Iterable[int]) -> bool:
    return all(type(row) is int for row in given) and sorted(given) == sorted(rows)


def _given(certificate: Explanation | None) -> Explanation:
    if certificate is None:
        raise NeedsCertificate("it depends on the order of ties")
    return certificate


def _require(holds: bool, reason: str) -> None:
    if not holds:
        raise Rejected(reason)
