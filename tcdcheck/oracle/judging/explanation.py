"""The orders and removals behind a pass, and their check by the reference."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import groupby, pairwise

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.legality.definition import Grid, Units, constant_objectives
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import Clock, OutOfTime
from tcdcheck.oracle.search.distance_bounds import total
from tcdcheck.reference.crowding import DISTANCES, l1
from tcdcheck.reference.inputs import Number, Vector, is_finite
from tcdcheck.reference.orders import Orders, as_orders, correlated, restricted

PLAIN_PAIRS = 150_000  # up to here, tCD is checked by Algorithm 2 as it stands


@dataclass(frozen=True)
class Explanation:
    """Rows are those of the points that were judged."""

    orders: Orders  # best first: of the critical front, or for tournaments of each front that was measured, in turn
    removals: tuple[int, ...] = ()
    resorted: Mapping[int, Orders] = field(default_factory=dict)  # new orders, by the number of rows gone before
    # False if the reference cannot repeat it (frozen ranges) or would take too long (see `clock.MAX_PAIRS`).
    checked_by_reference: bool = False


def wrong(reason: str, rows: Sequence[int]) -> Verdict:
    return Verdict("fail", reason, details={"fault": "wrong", "rows": list(rows)})


def passed(why: Explanation, confirmed: bool | None) -> Verdict:
    if confirmed is False:
        return Verdict(
            "unknown", "the search found an explanation that the reference rejects; this is a bug in tcdcheck"
        )
    reason = "admissible tie orders explain it, " + (
        "as the reference confirms" if confirmed else "in exact arithmetic; the reference did not repeat this one"
    )
    return Verdict("pass", reason, details={"explanation": replace(why, checked_by_reference=bool(confirmed))})


def undefined(what_holds: str) -> Verdict:
    """A pass that says how little could be required."""
    reason = "nothing more is required, since only the convention finite-range defines distances beside infinite values"
    return Verdict("pass", f"{what_holds}; {reason}", details={"distances_undefined": True})


class _OutOfReach(Exception):
    pass


class Reference:
    """The reference's distances with the conventions laid over them, for a limited amount of work."""

    def __init__(
        self,
        vectors: Sequence[Vector],
        rules: Rules,
        clock: Clock | None = None,
        population: Sequence[Vector] | None = None,
    ) -> None:
        self.vectors, self.rules, self._clock = vectors, rules, clock or Clock(math.inf)
        self._pairs, self._population = self._clock.pairs, population or vectors

    def _cost(self, rows: int, m: int) -> float:
        """Roughly, the pairs that one measurement takes. Near a point of a front lie rows^(1 - 1/(m-1)) of a list."""
        return m * rows * (8 + (rows ** (1 - 1 / max(m - 1, 1)) if self.rules.distance == "truthful" else 0))

    def _afford(self, pairs: float) -> None:
        if pairs > self._pairs:
            raise _OutOfReach

    def _spend(self, pairs: int) -> None:
        self._pairs -= pairs
        self._afford(0)
        self._clock.tick()

    def _measure(self, points: tuple[Vector, ...], orders: Orders, used: Sequence[int]) -> Sequence[Number]:
        """By the reference's own function, unless that takes too long or a convention changes its arithmetic."""
        definition, truthful = self.rules.definition, self.rules.distance == "truthful"
        pairs = len(orders) * len(points) * (len(points) // 2 if truthful else 8)
        plain = definition.ranges == "front" and definition.worst_end_counts and is_finite(points)
        if not truthful or (plain and pairs <= min(PLAIN_PAIRS, self._pairs // 20)):
            self._spend(pairs)
            if plain:
                return DISTANCES[self.rules.distance].measure(points, orders)
        basis = [tuple(x[i] for i in used) for x in self._population] if definition.ranges == "population" else None
        grid = definition.grid(points, basis)
        sums = self.truthful_with_cutoff(grid, orders) if truthful else self._classic(points, grid, orders)
        return [math.inf if d == math.inf or d > grid.cap else Fraction(d) / grid.unit for d in sums]

    def _classic(self, points: tuple[Vector, ...], grid: Grid, orders: Orders) -> list[Units]:
        terms: list[list[Units]] = [[] for _ in points]
        for i, order in enumerate(orders):
            ties = [(value, list(rows)) for value, rows in groupby(order, key=lambda row: grid.points[row][i])]
            gaps = [math.inf, *(a - b for (a, _), (b, _) in pairwise(ties)), math.inf]
            for (_, rows), (up, down) in zip(ties, pairwise(gaps)):
                first, last = self.rules.definition.shares(up, down, len(rows), points[rows[0]][i])
                terms[rows[0]].append(first)
                terms[rows[-1]].append(last)
        return list(map(total, terms))

    def truthful_with_cutoff(self, grid: Grid, orders: Orders) -> list[Units]:
        """Algorithm 2 on the reference's own arithmetic, but going back through a list only as far as needed.

        Once the gap in the list's own objective has reached the smallest distance so far, no earlier row is nearer.
        """
        f, sums = grid.points, [0] * len(grid.points)
        for i, order in enumerate(orders):
            for j in range(1, len(order)):
                x, k = f[order[j]], j - 1
                nearest = l1(x, f[order[k]])
                while k and f[order[k - 1]][i] - x[i] < nearest:
                    k -= 1
                    nearest = min(nearest, l1(x, f[order[k]]))
                sums[order[j]] += nearest
                self._spend(j - k + 8)
        firsts = {order[0] for order in orders}
        return [math.inf if row in firsts else units for row, units in enumerate(sums)]

    def distances(self, orders: Orders) -> dict[int, Number]:
        """By row, for the rows in `orders`, without the scale factor."""
        vectors, rules = self.vectors, self.rules
        rows = list(orders[0])
        self._afford(self._cost(len(rows), len(orders)))
        front = [vectors[row] for row in rows]
        local = as_orders(front, restricted(orders, rows))
        if rules.distance == "truthful" and not correlated(front, local):
            raise ValueError("the orders are not correlated")
        definition, result = rules.definition, dict[int, Number](dict.fromkeys(rows, 0))
        constant = constant_objectives(definition.basis(front, self._population) or front)
        if definition.drops_copies and not definition.is_tiny(len(rows)):
            rows = list({vectors[row]: row for row in reversed(rows)}.values())
        infinite = definition.infinite_rows([vectors[row] for row in rows], constant, len(front) - len(rows))
        if (used := definition.counted(len(orders), constant)) and len(infinite) < len(rows):
            points = tuple(tuple(vectors[row][i] for i in used) for row in rows)
            result |= zip(rows, self._measure(points, restricted(tuple(orders[i] for i in used), rows), used))
        return result | {rows[j]: math.inf for j in infinite}

    def of_fronts(self, families: Sequence[Orders]) -> dict[int, Number] | None:
        """The distances within each of several fronts. None if that is too much work."""
        try:
            return {row: d for orders in families for row, d in self.distances(orders).items()}
        except (_OutOfReach, OutOfTime):
            return None

    def gives_distances(self, values: Sequence[Number], why: Explanation) -> bool | None:
        """None if it is too much work to say."""
        extent = None
        if self.rules.definition.ranges == "none":
            grid = self.rules.definition.grid([self.vectors[row] for row in why.orders[0]], None)
            extent = Fraction(grid.extent, grid.unit)

        def fits(value: Number, exact: Number) -> bool:
            least, most = self.rules.meant(value, len(why.orders), extent)
            return least <= exact <= most and (exact == 0) == (value == 0)

        try:
            return all(fits(values[row], exact) for row, exact in self.distances(why.orders).items())
        except (_OutOfReach, OutOfTime):
            return None

    def gives_removals(self, why: Explanation) -> bool | None:
        """None if it is too much work to say, or the ranges are frozen, which the reference cannot do."""
        rules = self.rules
        if not why.removals:
            return True
        try:
            if rules.sequential:
                return (
                    None if rules.definition.frozen else all(d <= rules.reach(least) for d, least in self._stages(why))
                )
            distances = self.distances(why.orders)
        except (_OutOfReach, OutOfTime):
            return None
        return max([distances.pop(row) for row in why.removals]) <= rules.reach(min(distances.values()))

    def _stages(self, why: Explanation) -> Iterator[tuple[Number, Number]]:
        """For each removal, the distance of its row and the smallest distance."""
        orders = why.orders
        spare = len(orders[0]) - len({self.vectors[row] for row in orders[0]}) if self._zeros_change_nothing else 0
        self._afford(
            self._cost(len(orders[0]), len(orders)) * max(len(why.removals) - spare, len(why.removals) / 16) / 4
        )
        distances: dict[int, Number] = {}
        for gone, row in enumerate(why.removals):
            orders = why.resorted.get(gone, orders)
            if not distances or gone in why.resorted:
                distances = self.distances(orders)
            smallest = min(distances.values())
            yield (distance := distances.pop(row)), smallest
            orders = tuple(tuple(r for r in order if r != row) for order in orders)
            if distance or not self._zeros_change_nothing:
                distances = {}

    @property
    def _zeros_change_nothing(self) -> bool:
        """The claim `zero-removal`."""
        return self.rules.distance == "truthful" and not self.rules.conventions
