"""The orders and removals behind a pass, and their check by the reference."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from tcdcheck.oracle.judging.clock import Clock, OutOfTime
from tcdcheck.oracle.judging.rules import Rules
from tcdcheck.reference.crowding import DISTANCES, l1, normalised
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders, as_orders, correlated, restricted

PLAIN_PAIRS = 150_000  # up to here, tCD is checked by Algorithm 2 as it stands


@dataclass(frozen=True)
class Explanation:
    """Rows are those of the points that were judged."""

    orders: Orders  # of the critical front, best first
    removals: tuple[int, ...] = ()
    resorted: Mapping[int, Orders] = field(default_factory=dict)  # new orders, by the number of rows gone before
    # False if the reference cannot repeat it (frozen ranges) or would take too long (see `clock.MAX_PAIRS`).
    checked_by_reference: bool = False


class _OutOfReach(Exception):
    pass


class Reference:
    """The reference's distances with the conventions laid over them, for a limited amount of work."""

    def __init__(self, vectors: Sequence[Vector], rules: Rules, clock: Clock | None = None) -> None:
        self.vectors, self.rules, self._clock = vectors, rules, clock or Clock(math.inf)
        self._pairs = self._clock.pairs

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

    def _measure(self, points: tuple[Vector, ...], orders: Orders) -> Sequence[Number]:
        pairs = len(orders) * len(points) * (len(points) // 2 if self.rules.distance == "truthful" else 8)
        if self.rules.distance == "truthful" and pairs > min(PLAIN_PAIRS, self._pairs // 20):
            return self.truthful_with_cutoff(points, orders)
        self._spend(pairs)
        return DISTANCES[self.rules.distance].measure(points, orders)

    def truthful_with_cutoff(self, points: tuple[Vector, ...], orders: Orders) -> list[Number]:
        """Algorithm 2 on the reference's own arithmetic, but going back through a list only as far as needed.

        Once the gap in the list's own objective has reached the smallest distance so far, no earlier row is nearer.
        """
        f, denominator = normalised(points)
        sums = [0] * len(points)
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
        return [math.inf if row in firsts else Fraction(total, denominator) for row, total in enumerate(sums)]

    def distances(self, orders: Orders) -> dict[int, Number]:
        """By row, for the rows in `orders`, without the scale factor."""
        vectors, rules = self.vectors, self.rules
        rows = list(orders[0])
        self._afford(self._cost(len(rows), len(orders)))
        front = [vectors[row] for row in rows]
        local = as_orders(front, restricted(orders, rows))
        if rules.distance == "truthful" and not correlated(front, local):
            raise ValueError("the orders are not correlated")
        if rules.has("tiny-infinite") and len(rows) <= 2:
            return dict.fromkeys(rows, math.inf)
        result: dict[int, Number] = dict.fromkeys(rows, 0)
        varying = [i for i in range(len(orders)) if len({x[i] for x in front}) > 1]
        infinite = rules.has("infinite-constant") and len(varying) < len(orders)
        if rules.has("drop-duplicates"):
            rows = list({vectors[row]: row for row in reversed(rows)}.values())
        if infinite:
            return result | dict.fromkeys(rows, math.inf)
        if used := varying if rules.has("skip-constant") else range(len(orders)):
            points = tuple(tuple(vectors[row][i] for i in used) for row in rows)
            result |= zip(rows, self._measure(points, restricted(tuple(orders[i] for i in used), rows)))
        return result

    def gives_distances(self, values: Sequence[Number], why: Explanation) -> bool | None:
        """None if it is too much work to say."""

        def fits(value: Number, exact: Number) -> bool:
            least, most = self.rules.meant(value, len(why.orders))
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
                    None
                    if rules.has("frozen-ranges")
                    else all(d <= rules.reach(least) for d, least in self._stages(why))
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
