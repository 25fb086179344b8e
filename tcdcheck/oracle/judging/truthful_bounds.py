"""tCD over all tie orders, on distinct vectors.

In objective i, x's term is its distance to the nearest earlier row. The strictly better rows are always
earlier, which bounds the term from above. Each tied row that is nearer than those may or may not be earlier.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tcdcheck.oracle.judging.distance_bounds import Front, Places, Units, define_row, total
from tcdcheck.reference.crowding import l1
from tcdcheck.storage.notation import show


class _Span(NamedTuple):
    bounds: tuple[Units, Units]
    lows: list[Units]  # one for each objective
    highs: list[Units]
    causes: frozenset[int]  # the span stays valid for as long as these rows and the ranges do


class TruthfulFront(Front):
    _spans: dict[int, _Span]

    def _rescaled(self) -> None:
        self._spans = {}
        self._floats = np.zeros(self.levels.shape)
        for i, column in enumerate(zip(*self.grid.values())):
            lowest = min(column)
            self._floats[i, self.rows] = [(value - lowest) / self.unit for value in column]
        # Floats only rule out rows: each coordinate is in [0, 1] and within 2^-53 of the truth, so a sum of
        # m differences is off by far less than this. The rows that remain are compared exactly.
        self._margin = 1e-14 * len(self.levels) ** 2

    def _narrowed(self) -> None:
        self._absent = np.full(len(self.vectors), np.inf)
        self._absent[self.rows] = 0
        rows = set(self.rows)
        self._spans = {x: span for x, span in self._spans.items() if span.causes <= rows}

    def _approximate(self, x: int) -> NDArray[np.float64]:
        distances: NDArray[np.float64] = np.abs(self._floats - self._floats[:, x, None]).sum(axis=0) + self._absent
        distances[x] = np.inf
        return distances

    def _nearest(self, x: int, masks: NDArray[np.bool_]) -> list[tuple[Units, int]]:
        """For each mask, the exact distance from x to the nearest row in it, and that row."""
        masked = np.where(masks, self._approximate(x), np.inf)
        close = np.nonzero(masked < masked.min(axis=1, keepdims=True) + self._margin)
        best: list[tuple[Units, int]] = [(math.inf, x)] * len(masks)
        exact: dict[int, int] = {}
        for k, y in zip(close[0].tolist(), close[1].tolist()):
            if y not in exact:
                exact[y] = l1(self.grid[x], self.grid[y])
            if exact[y] < best[k][0]:
                best[k] = exact[y], y
        return best

    def _span(self, x: int) -> _Span:
        if x not in self._spans:
            own = self.levels[:, x, None]
            found = self._nearest(x, np.concatenate([self.levels >= own, self.levels > own]))
            lows, highs = ([found[start + i][0] for i in self.objectives] for start in (0, len(self.levels)))
            self._spans[x] = _Span((total(lows), total(highs)), lows, highs, frozenset(y for _, y in found))
        return self._spans[x]

    def _bounds(self, x: int) -> tuple[Units, Units]:
        return self._span(x).bounds

    def _terms(self, x: int, places: Places) -> Iterable[Units]:
        own = self.levels[:, x, None]
        found = self._nearest(x, (self.levels > own) | ((self.levels == own) & (places < places[:, x, None])))
        return (found[i][0] for i in self.objectives)

    def against(self, rows: Sequence[int]) -> Places:
        key = np.zeros(len(self.vectors))
        key[list(rows)] = 1
        return self.places(key)

    def encode(self, rows: Sequence[int]) -> Iterator[str]:
        """A Real for each place. Equal places are read as the higher row first, so every model is an order."""
        declared: set[str] = set()
        for x in rows:
            span, near = self._span(x), self._approximate(x)
            infinite, terms = [], []
            for i, high in zip(self.objectives, span.highs):
                limit = math.inf if high == math.inf else high / self.unit + self._margin
                tied = np.flatnonzero((self.levels[i] == self.levels[i, x]) & (near < limit)).tolist()
                rivals = sorted((d, y) for y in tied if (d := l1(self.grid[x], self.grid[y])) < high)
                for name in sorted({f"p{i}_{y}" for y in (x, *tied)} - declared):
                    declared.add(name)
                    yield f"(declare-const {name} Real)"
                earlier = [
                    (d, "(or " + " ".join(f"({'<' if y < x else '<='} p{i}_{y} p{i}_{x})" for _, y in group) + ")")
                    for d, group in groupby(rivals, key=itemgetter(0))
                ]
                last = "0.0" if high == math.inf else f"{show(high)}.0"
                terms.append("".join(f"(ite {test} {show(d)}.0 " for d, test in earlier) + last + ")" * len(earlier))
                if high == math.inf:
                    infinite.append(f"(not (or false {' '.join(test for _, test in earlier)}))")
            yield from define_row(x, infinite, terms)

    def decode(self, model: dict[str, Any]) -> Places:
        rows = range(len(self.vectors))
        orders = [sorted((model.get(f"p{i}_{y}", 0), -y) for y in rows) for i in range(len(self.levels))]
        return np.argsort([[-negated for _, negated in order] for order in orders], axis=1)
