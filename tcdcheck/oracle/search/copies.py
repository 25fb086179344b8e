"""A front whose copies are set aside wherever one of them can stand for all."""

from collections import defaultdict
from collections.abc import Container, Sequence

from tcdcheck.explore.ties import grouped
from tcdcheck.oracle.legality.checker import Rejected, front_and_population
from tcdcheck.oracle.legality.grid import always_infinite, basis_of, grid_of, is_tiny
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.classic_bounds import ClassicFront
from tcdcheck.oracle.search.clock import Clock
from tcdcheck.oracle.search.distance_bounds import Places
from tcdcheck.oracle.search.goals import Objection
from tcdcheck.oracle.search.truthful_bounds import TruthfulFront
from tcdcheck.reference.orders import Orders


class Classes:
    """The rows of a front, grouped into those that one row of a `Front` stands for. That row leads its group."""

    def __init__(self, case: Case, rules: Rules, rows: list[int], clock: Clock, zeros: Sequence[int] = ()) -> None:
        """Under the classic distance, copies among `zeros` add nothing to their ties once two of them are there."""
        definition, vectors = rules.definition, case.vectors(rules.maximise)
        front, population = front_and_population(case, rules, rows)
        basis, alone = basis_of(front, population, definition), set[int]()  # those are infinite even if they are copies
        if len(set(front)) < len(rows) and (not definition.drops_copies or is_tiny(len(rows), definition)):
            alone = {rows[j] for j in always_infinite(front, grid_of(front, basis, definition), definition, len(rows))}
        merged = {*rows} if rules.ignores_copies else {*zeros} - {*{vectors[row]: row for row in zeros}.values()}
        merged -= alone
        self.groups = sorted(grouped(rows, lambda row: vectors[row] if row in merged else row), key=min)
        self.leaders = [group[0] for group in self.groups]
        self._infinite_copies = bool(alone) and rules.distance == "truthful"
        kind = TruthfulFront if rules.distance == "truthful" else ClassicFront
        self.front = kind([vectors[row] for row in self.leaders], rules, clock, len(rows) - len(self.groups), basis)

    def standing_for(self, rows: Container[int]) -> list[int]:
        return [x for x, group in enumerate(self.groups) if any(row in rows for row in group)]

    def orders(self, places: Places, gone: Sequence[int] = ()) -> Orders:
        absent = set(gone)
        lists = self.front.orders(places)
        if self._infinite_copies:
            lists = [self._correlated(order, absent, lists[0]) for order in lists]
        return tuple(tuple(row for x in order for row in self.groups[x] if row not in absent) for order in lists)

    def _correlated(self, order: list[int], absent: set[int], model: list[int]) -> list[int]:
        """With the copies of each vector in the order that `model` gives them."""
        copies, vectors = defaultdict(list), self.front.vectors
        for x in reversed(model):
            copies[vectors[x], self.leaders[x] in absent].append(x)
        return [copies[vectors[x], self.leaders[x] in absent].pop() for x in order]

    def refusal(self, objection: Objection) -> Rejected:
        rows = [self.leaders[x] for x in objection.rows]
        return Rejected(objection.text.format(*rows), rows)
