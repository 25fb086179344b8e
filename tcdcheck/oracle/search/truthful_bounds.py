"""tCD over all tie orders, on distinct vectors.

In objective i, x's term is its distance to the nearest earlier row. The strictly better rows are always
earlier, which bounds the term from above. Each tied row that is nearer than those may or may not be earlier.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, product
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcdcheck.oracle.legality.grid import Units
from tcdcheck.oracle.search.distance_bounds import Front, Places, earlier_rows
from tcdcheck.oracle.search.greedy_orders import separating_keys
from tcdcheck.reference.crowding import l1
from tcdcheck.storage.notation import show


class TruthfulFront(Front):
    def _narrowed(self) -> None:
        self._floats = np.zeros(self.levels.shape)
        self._floats[:, self.rows] = self.space.floats[self.rows].T
        self._absent = np.full(len(self.vectors), np.inf)
        self._absent[self.rows] = 0
        # A row's bounds hold for as long as these rows are there: the nearest of each kind in each objective.
        self._causes = np.full((len(self.vectors), 2 * len(self.levels)), -1, np.int32)

    def _removed(self, x: int) -> Iterable[int]:
        self._absent, self._causes = self._absent.copy(), self._causes.copy()
        self._absent[x] = np.inf
        return map(int, np.flatnonzero(self._causes == x) // self._causes.shape[1])

    def _approximate(self, x: int) -> NDArray[np.float64]:
        distances: NDArray[np.float64] = np.abs(self._floats - self._floats[:, x, None]).sum(axis=0) + self._absent
        distances[x] = np.inf
        return distances

    def _nearest(self, x: int, masks: NDArray[np.bool_]) -> list[tuple[Units, int]]:
        """For each mask, the exact distance from x to the nearest row in it, and that row."""
        masked, points = np.where(masks, self._approximate(x), np.inf), self.space.points
        best: list[tuple[Units, int]] = [(math.inf, x)] * len(masks)
        for entry in np.flatnonzero(masked < masked.min(axis=1, keepdims=True) + self.space.margin).tolist():
            k, y = divmod(entry, len(self.vectors))
            best[k] = min(best[k], (l1(points[x], points[y]), y))
        return best

    def _bounds(self, x: int) -> tuple[list[Units], list[Units]]:
        own, m = self.levels[:, x, None], len(self.levels)
        terms, self._causes[x] = zip(*self._nearest(x, np.concatenate([self.levels >= own, self.levels > own])))
        return [terms[i] for i in self.grid.counted], [terms[m + i] for i in self.grid.counted]

    def _terms(self, x: int, places: Places) -> Iterable[Units]:
        found = self._nearest(x, earlier_rows(self.levels, places, x))
        return (found[i][0] for i in self.grid.counted)

    def rivals(self, least: Mapping[int, Units]) -> tuple[int, int] | None:
        def must_lead(x: int, y: int, i: int) -> bool:
            highs = dict(zip(self.grid.counted, self._bounds(x)[1]))
            highs[i] = min(highs[i], l1(self.space.points[x], self.space.points[y]))
            return self.grid.total(highs.values()) < least.get(x, 0)

        for x, i in product(least, self.grid.counted):
            y = int(self._causes[x, i])
            if y != x and self.levels[i, x] == self.levels[i, y] and must_lead(x, y, i) and must_lead(y, x, i):
                return x, y
        return None

    def against(self, rows: Sequence[int]) -> Places:
        key = np.zeros(len(self.vectors))
        key[list(rows)] = 1
        return self.places(key)

    def separating(self, kept: list[int], removed: list[int]) -> Iterator[Places]:
        def measure(x: int) -> NDArray[np.float64]:
            self.clock.left()
            return self._approximate(x)

        return map(self.places, separating_keys(self.levels, self.grid.counted, measure, kept, removed))

    def encode(self, rows: Sequence[int]) -> Iterator[str]:
        """A Real for each place. Equal places are read as the higher row first, so every model is an order."""
        declared, tag = set[str](), self.tag
        for x in rows:
            self.clock.left()
            points, near = self.space.points, self._approximate(x)
            infinite, terms = [], []
            for i, high in zip(self.grid.counted, self._bounds(x)[1]):
                limit = near[self.levels[i] > self.levels[i, x]].min(initial=np.inf) + self.space.margin
                tied = np.flatnonzero((self.levels[i] == self.levels[i, x]) & (near < limit)).tolist()
                rivals = sorted((d, y) for y in tied if (d := l1(points[x], points[y])) < high)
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
