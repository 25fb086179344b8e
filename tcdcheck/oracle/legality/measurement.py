"""The distances of a front under one family of orders, with the conventions, kept up to date as rows are removed."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from tcdcheck.oracle.legality.grid import Units, always_infinite, grid_of, is_tiny
from tcdcheck.oracle.legality.nearest import Space
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders


class Measurement:
    """The orders must be admissible. For `basis` see `basis_of`. `units` has the distance of each row."""

    def __init__(self, vectors: Sequence[Vector], orders: Orders, rules: Rules, basis: Sequence[Vector] | None) -> None:
        self._vectors, self._orders, self._rules, self._basis = vectors, list(map(list, orders)), rules, basis
        self._measure_all()

    def distance(self, row: int) -> Number:
        return self.grid.exact(self.units[row])

    def _measure_all(self) -> None:
        definition, rows = self._rules.definition, self._orders[0]
        front = [self._vectors[row] for row in rows]
        self.grid, self._copies = grid_of(front, self._basis, definition), Counter(front)
        self._space = Space(dict(zip(rows, self.grid.points)))
        # The rows that are measured, and that others are measured against. The rest are spare copies.
        self._measured = set(dict(zip(front[::-1], rows[::-1])).values() if self._rules.ignores_copies else rows)
        self._infinite = {rows[j] for j in always_infinite(front, self.grid, definition, len(rows))}
        if definition.drops_copies and not is_tiny(len(rows), definition):
            self._infinite &= self._measured
        self._lists = {i: [row for row in self._orders[i] if row in self._measured] for i in self.grid.counted}
        self._terms: dict[int, dict[int, Units]] = {row: {} for row in rows}  # by row, then by objective
        self._resting_on: dict[tuple[int, int], list[int]] = defaultdict(list)  # by objective and row
        for i, order in self._lists.items():
            self._measure(i, range(len(order)))
        self.units = {row: self._total(row) for row in rows}

    def _total(self, row: int) -> Units:
        return math.inf if row in self._infinite else self.grid.total(self._terms[row].values())

    def _measure(self, i: int, places: range) -> None:
        terms = self._truthful if self._rules.distance == "truthful" else self._classic
        for j, (term, causes) in zip(places, terms(i, places)):
            self._terms[row := self._lists[i][j]][i] = term
            for cause in causes:
                self._resting_on[i, cause].append(row)

    def _truthful(self, i: int, places: range) -> Iterator[tuple[Units, list[int]]]:
        """Algorithm 2, lines 6 to 11. Each term comes with the rows whose removal can change it."""
        if places.start == 0:
            yield math.inf, []
        for distance, row in self._space.nearest(self._lists[i], i, range(places.start or 1, places.stop)):
            yield distance, [row]

    def _classic(self, i: int, places: range) -> Iterator[tuple[Units, list[int]]]:
        """Equation 1."""
        order, points = self._lists[i], self._space.points
        for j in places:
            beside = [order[k] for k in (j - 1, j + 1) if 0 <= k < len(order)]
            if len(beside) == 2:
                yield points[beside[0]][i] - points[beside[1]][i], beside
            elif j and not self._rules.definition.worst_end_counts:
                yield 0, beside
            else:
                values = [self._vectors[row][i] for row in (order[j], *beside)]
                tied = values == [-math.inf if j else math.inf] * 2
                yield 0 if tied and not self._rules.tied_ends_count else math.inf, beside

    def remove(self, row: int) -> None:
        """Only the terms that rest on this row are measured again, unless more than its neighbours can change."""
        ends, x = self._ends(), self._vectors[row]
        for order in self._orders:
            order.remove(row)
        del self.units[row]
        self._copies[x] -= 1
        is_replaced = self._rules.ignores_copies and row in self._measured and self._copies[x]
        if is_replaced or ends != self._ends() or self.grid.cap < math.inf or len(self.units) <= 2:
            self._measure_all()
        elif row in self._measured:
            for i, order in self._lists.items():
                order.remove(row)
                for other in self.units.keys() & self._resting_on.pop((i, row), ()):
                    self._measure(i, range(j := order.index(other), j + 1))
                    self.units[other] = self._total(other)

    def _ends(self) -> list[tuple[Number, Number]]:
        return [(self._vectors[order[0]][i], self._vectors[order[-1]][i]) for i, order in enumerate(self._orders)]
