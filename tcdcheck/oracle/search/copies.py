"""A front whose copies are set aside wherever one of them can stand for all."""

from collections import defaultdict
from collections.abc import Container, Sequence

import numpy as np

from tcdcheck.explore.ties import grouped
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging.explanation import wrong
from tcdcheck.oracle.legality.definition import constant_objectives
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.classic_bounds import ClassicFront
from tcdcheck.oracle.search.clock import Clock
from tcdcheck.oracle.search.distance_bounds import Places
from tcdcheck.oracle.search.goals import Objection
from tcdcheck.oracle.search.truthful_bounds import TruthfulFront
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.orders import Orders


class Classes:
    """The rows of a front, grouped into those that one row of a `Front` stands for. That row leads its group."""

    def __init__(
        self,
        vectors: Sequence[Vector],
        rows: list[int],
        rules: Rules,
        clock: Clock,
        zeros: Container[int] = (),
        population: Sequence[Vector] | None = None,
    ) -> None:
        """Under the classic distance, copies among `zeros` are at no end of their ties, so they can stand together."""
        definition, front = rules.definition, [vectors[row] for row in rows]
        basis = definition.basis(front, population or vectors)
        alone: set[int] = set()  # rows that are infinite even if they are copies
        if not definition.drops_copies or definition.is_tiny(len(rows)):
            alone = {rows[j] for j in definition.infinite_rows(front, constant_objectives(basis or front))}
        self.groups: list[tuple[int, ...]] = grouped(
            rows, lambda row: vectors[row] if (rules.ignores_copies or row in zeros) and row not in alone else row
        )
        self.groups.sort(key=min)
        self.leaders = [group[0] for group in self.groups]
        self._infinite_copies = bool(alone) and rules.distance == "truthful"
        kind = TruthfulFront if rules.distance == "truthful" else ClassicFront
        self.front = kind([vectors[row] for row in self.leaders], rules, clock, len(rows) - len(self.groups), basis)

    def claimed(self, orders: Orders | None) -> list[Places]:
        if orders is None:
            return []
        places = [{row: j for j, row in enumerate(order)} for order in orders]
        keys = [[min(place.get(row, 0) for row in group) for group in self.groups] for place in places]
        return [self.front.places(np.array(keys))]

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

    def refusal(self, objection: Objection) -> Verdict:
        rows = [self.leaders[x] for x in objection.rows]
        return wrong(objection.text.format(*rows), rows)
