"""tCD over all tie orders, on distinct vectors.

In objective i, x's term is its distance to the nearest earlier row. The strictly better rows are always
earlier, which bounds the term from above. Each tied row that is nearer than those may or may not be earlier.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tcdcheck.oracle.legality.definition import Units
from tcdcheck.oracle.search.distance_bounds import Front, Places, earlier_rows, total
from tcdcheck.oracle.search.greedy_orders import parting_keys
from tcdcheck.reference.crowding import l1
from tcdcheck.storage.notation import show

MANY_ROWS = 100  # from here a k-d tree proposes the nearest rows
NEIGHBOURS = (12, 100)  # that it is asked for at first, and again for the rows that this leaves in doubt


class _Span(NamedTuple):
    bounds: tuple[Units, Units]
    highs: list[Units]  # one for each objective


class _Ball(NamedTuple):
    """The rows around one row. Every other row is at least `radius` away from it."""

    rows: NDArray[np.int64]
    distances: NDArray[np.float64]
    radius: float


class TruthfulFront(Front):
    _spans: dict[int, _Span]
    _balls: dict[int, _Ball]  # for rows whose distance depends on the orders

    def _rescaled(self) -> None:
        self._spans, self._balls = {}, {}
        # A span stays valid for as long as the ranges do, and these rows: the nearest of each kind, or its own.
        self._causes = np.zeros((len(self.vectors), 2 * len(self.levels)), np.int32)
        self._floats = np.zeros(self.levels.shape)
        for i, column in enumerate(zip(*self.grid.values())):
            lowest = min(column)
            self._floats[i, self.rows] = [(value - lowest) / self._top for value in column]
        # Floats only rule out rows: each coordinate is in [0, 1] and within 2^-53 of the truth, so a sum of
        # m differences is off by far less than this. The rows that remain are compared exactly.
        self._margin = 1e-14 * len(self.levels) ** 2

    def _narrowed(self) -> None:
        self._absent = np.full(len(self.vectors), np.inf)
        self._absent[self.rows] = 0
        if self._spans:
            valid = np.flatnonzero(self._absent[self._causes].sum(axis=1) + self._absent == 0).tolist()
            self._spans = {x: self._spans[x] for x in valid if x in self._spans}
        else:
            self._spans = {}
        self._causes = self._causes.copy()

    def _removed(self, x: int) -> Iterable[int]:
        self._absent, self._causes, self._spans = self._absent.copy(), self._causes.copy(), self._spans.copy()
        self._absent[x] = np.inf
        pointing = set((np.flatnonzero(self._causes == x) // self._causes.shape[1]).tolist())
        return [y for y in pointing if self._spans.pop(y, None) and not self._absent[y]]

    def _approximate(self, x: int) -> NDArray[np.float64]:
        distances: NDArray[np.float64] = np.abs(self._floats - self._floats[:, x, None]).sum(axis=0) + self._absent
        distances[x] = np.inf
        return distances

    def _nearest(self, x: int, masks: NDArray[np.bool_]) -> list[tuple[Units, int]]:
        """For each mask, the exact distance from x to the nearest row in it, and that row."""
        masked = np.where(masks, self._approximate(x), np.inf)
        close = np.flatnonzero(masked < masked.min(axis=1, keepdims=True) + self._margin)
        return self._exactly(x, len(masks), (divmod(entry, len(self.vectors)) for entry in close.tolist()))

    def _exactly(self, x: int, masks: int, close: Iterable[tuple[int, int]]) -> list[tuple[Units, int]]:
        """The same, given each mask's number with each row that may be its nearest."""
        best: list[tuple[Units, int]] = [(math.inf, x)] * masks
        exact: dict[int, int] = {}
        for k, y in close:
            if y not in exact:
                exact[y] = l1(self.grid[x], self.grid[y])
            if exact[y] < best[k][0]:
                best[k] = exact[y], y
        return best

    def _span(self, x: int) -> _Span:
        if x not in self._spans:
            self.clock.tick()
            own = self.levels[:, x, None]
            self._keep(x, self._nearest(x, np.concatenate([self.levels >= own, self.levels > own])))
        return self._spans[x]

    def _keep(self, x: int, found: list[tuple[Units, int]]) -> None:
        distances, self._causes[x] = zip(*found)
        highs = [distances[len(self.levels) + i] for i in self.objectives]
        self._spans[x] = _Span((total([distances[i] for i in self.objectives]), total(highs)), highs)

    def all_bounds(self) -> dict[int, tuple[Units, Units]]:
        if len(self.rows) - len(self._spans) > MANY_ROWS and not self.infinite.issuperset(self.rows):
            from scipy.spatial import KDTree

            tree, self._balls = KDTree(self._floats.T[self.rows]), self._balls.copy()
            for count in NEIGHBOURS:
                missing = np.array([x for x in self.rows if x not in self._spans], dtype=int)
                batch = max(40_000 // (count * len(self.levels)), 1)
                for start in range(0, len(missing), batch):
                    self.clock.tick()
                    self._from_neighbours(tree, missing[start : start + batch], min(count, len(self.rows)))
        return super().all_bounds()

    def _from_neighbours(self, tree: Any, some: NDArray[np.int64], count: int) -> None:
        """Keeps the span of each of these rows for which every row that can matter is among the `count` nearest."""
        near, found = tree.query(self._floats.T[some], list(range(1, count + 1)), p=1)
        rows, radius = np.array(self.rows)[found], near[:, -1:].copy()
        near[rows == some[:, None]] = np.inf
        lead = (self.levels[:, rows] - self.levels[:, some, None]).transpose(1, 0, 2)
        masked = np.where(np.concatenate([lead >= 0, lead > 0], axis=1), near[:, None], np.inf)
        least = masked.min(axis=2)
        seen = least + 2 * self._margin < radius
        seen[:, len(self.levels) :] |= self.levels.T[some] == [high for _, high in self._extent]  # none is better
        sure = seen.all(axis=1)
        j, k, which = np.nonzero((masked < least[:, :, None] + self._margin) & sure[:, None, None])
        pairs = zip(k.tolist(), rows[j, which].tolist())
        for at, close in zip(np.flatnonzero(sure).tolist(), np.bincount(j, minlength=len(some))[sure].tolist()):
            x = int(some[at])
            self._keep(x, self._exactly(x, masked.shape[1], islice(pairs, close)))
            low, high = self._spans[x].bounds
            if low != high:
                self._balls[x] = _Ball(rows[at], near[at], radius[at, 0])

    def _bounds(self, x: int) -> tuple[Units, Units]:
        return self._span(x).bounds

    def _terms(self, x: int, places: Places) -> Iterable[Units]:
        found = self._nearest_in_ball(x, places) or self._nearest(x, earlier_rows(self.levels, places, x))
        return (found[i][0] for i in self.objectives)

    def _nearest_in_ball(self, x: int, places: Places) -> list[tuple[Units, int]] | None:
        """The nearest earlier row in each objective, if all of them are sure to be in x's ball."""
        if x not in self._balls:
            return None
        rows, distances, radius = self._balls[x]
        masked = np.where(earlier_rows(self.levels, places, x, rows), distances + self._absent[rows], np.inf)
        least = masked.min(axis=1, keepdims=True)
        if least.max() + 2 * self._margin >= radius:
            return None
        objectives, close = np.nonzero(masked < least + self._margin)
        return self._exactly(x, len(masked), zip(objectives.tolist(), rows[close].tolist()))

    def against(self, rows: Sequence[int]) -> Places:
        key = np.zeros(len(self.vectors))
        key[list(rows)] = 1
        return self.places(key)

    def parting(self, kept: list[int], removed: list[int]) -> Iterator[Places]:
        def measure(x: int) -> NDArray[np.float64]:
            self.clock.left()
            return self._approximate(x)

        return map(self.places, parting_keys(self.levels, self.objectives, measure, kept, removed))

    def encode(self, rows: Sequence[int]) -> Iterator[str]:
        """A Real for each place. Equal places are read as the higher row first, so every model is an order."""
        declared, tag = set[str](), self.tag
        for x in rows:
            self.clock.left()
            span, near = self._span(x), self._approximate(x)
            infinite, terms = [], []
            for i, high in zip(self.objectives, span.highs):
                limit = math.inf if high == math.inf else self._to_float(high) + self._margin
                tied = np.flatnonzero((self.levels[i] == self.levels[i, x]) & (near < limit)).tolist()
                rivals = sorted((d, y) for y in tied if (d := l1(self.grid[x], self.grid[y])) < high)
                for name in sorted({f"p{i}_{y}{tag}" for y in (x, *tied)} - declared):
                    declared.add(name)
                    yield f"(declare-const {name} Real)"
                earlier = [
                    (
                        d,
                        "(or "
                        + " ".join(f"({'<' if y < x else '<='} p{i}_{y}{tag} p{i}_{x}{tag})" for _, y in group)
                        + ")",
                    )
                    for d, group in groupby(rivals, key=itemgetter(0))
                ]
                last = "0.0" if high == math.inf else f"{show(high)}.0"
                terms.append("".join(f"(ite {test} {show(d)}.0 " for d, test in earlier) + last + ")" * len(earlier))
                if high == math.inf:
                    infinite.append(f"(not (or false {' '.join(test for _, test in earlier)}))")
            yield from self._define(x, infinite, terms)

    def decode(self, model: dict[str, Any]) -> Places:
        rows = range(len(self.vectors))
        orders = [sorted((model.get(f"p{i}_{y}{self.tag}", 0), -y) for y in rows) for i in range(len(self.levels))]
        return np.argsort([[-negated for _, negated in order] for order in orders], axis=1)
