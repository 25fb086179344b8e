"""Tie orders that give kept rows a large tCD and removed rows a small one, built one row at a time.

A row's term can only fall when another row is moved before it. So kept rows go first and removed rows last, and each
of the two sets can be ordered on its own. If only one objective has ties, no orders part the sets better than these.
With more they are a guess. All of this is in floats: it proposes orders, and decides nothing.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from tcdcheck.oracle.search.distance_bounds import earlier_rows

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Measure: TypeAlias = Callable[[int], Floats]  # from one row to every row; infinite for itself and for absent rows

SWEEPS = 2  # through the objectives


def separating_keys(
    levels: Integers, objectives: Sequence[int], measure: Measure, kept: list[int], removed: list[int]
) -> Iterator[Integers]:
    """Ever better sort keys, as objectives by rows. Each objective is ordered in turn, given the other terms."""
    rows, count = [*kept, *removed], levels.shape[1]
    keys = np.tile(np.arange(count), (len(levels), 1))
    keys[:, kept] -= count
    keys[:, removed] += count
    tied = {i: np.bincount(levels[i])[levels[i]] > 1 for i in objectives}
    turns = [i for i in objectives if tied[i][rows].any()]
    terms = np.zeros(levels.shape)
    for x in rows:
        terms[objectives, x] = np.where(earlier_rows(levels, keys, x), measure(x), np.inf).min(axis=1)[objectives]
    for _ in range(SWEEPS if len(turns) > 1 else 1):
        for i in turns:
            others = np.delete(terms, i, axis=0).sum(axis=0)
            line = _Line(levels[i], keys[i], terms[i], others, measure)
            line.raise_the_least([x for x in kept if tied[i][x]])
            line.lower_the_greatest([x for x in removed if tied[i][x]])
        yield keys.copy()


class _Line:
    """The order of one objective. Its `keys` and `terms` are changed in place."""

    def __init__(self, levels: Integers, keys: Integers, terms: Floats, others: Floats, measure: Measure) -> None:
        self.levels, self.keys, self.terms, self.others, self.measure = levels, keys, terms, others, measure

    def _settle(self, x: int, tied_before: NDArray[np.bool_]) -> int:
        """Sets x's term, if of its ties just these come before it. Gives the nearest earlier row."""
        own = self.levels[x]
        distances = np.where((self.levels > own) | ((self.levels == own) & tied_before), self.measure(x), np.inf)
        self.terms[x] = distances[nearest := int(distances.argmin())]
        return nearest

    def raise_the_least(self, rows: list[int]) -> None:
        """Fills the first places from the back, each with the row that has the largest distance there."""
        waiting, nearest = np.isin(np.arange(len(self.levels)), rows), np.full(len(self.levels), -1)
        for place in range(1, len(rows) + 1):
            for y in np.flatnonzero(waiting & (nearest < 0)).tolist():
                nearest[y] = self._settle(y, waiting)
            x = self._pick(waiting, np.argmax)
            self.keys[x], nearest[nearest == x] = -place, -1

    def lower_the_greatest(self, rows: list[int]) -> None:
        """Fills the last places from the front, each with the row that has the smallest distance there."""
        waiting = np.isin(np.arange(len(self.levels)), rows)
        for y in rows:
            self._settle(y, ~waiting)
        for place in range(len(rows)):
            x = self._pick(waiting, np.argmin)
            self.keys[x], later = len(self.levels) + place, waiting & (self.levels == self.levels[x])
            self.terms[later] = np.minimum(self.terms, self.measure(x))[later]

    def _pick(self, waiting: NDArray[np.bool_], best: Callable[[Floats], np.intp]) -> int:
        """Takes one row out of `waiting`."""
        rows = np.flatnonzero(waiting)
        waiting[x := int(rows[best(self.others[rows] + self.terms[rows])])] = False
        return x
