"""The nearest earlier row in a sorted list. Floats rule out rows, and integers decide among the rest.

Each float coordinate is in [0, 1] and correctly rounded, so it is off by at most u = 2^-53. A difference of two is then
off by at most 3u, and a sum of m such by at most (3m + m^2)u <= 4m^2 u. So a row can only be the nearest if its float
distance is within 8m^2 u of the least float distance. The margin is four times that.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from tcdcheck.reference.crowding import l1

FEW = 12  # earlier rows, up to which all are measured in integers
BLOCK = 128  # rows that look back together


class Space:
    def __init__(self, points: Mapping[int, tuple[int, ...]]) -> None:
        self.points = points  # by row

    @cached_property
    def floats(self) -> Any:
        """By row. All objectives are divided by the same number."""
        columns = list(zip(*self.points.values()))
        lows = list(map(min, columns))
        top = max(max(column) - low for column, low in zip(columns, lows)) or 1
        floats = np.zeros((max(self.points) + 1, len(columns)))
        floats[list(self.points)] = np.transpose([[(v - low) / top for v in c] for c, low in zip(columns, lows)])
        return floats

    @cached_property
    def margin(self) -> float:
        return float(self.floats.shape[1] ** 2 * 2.0**-48)

    def nearest(self, order: Sequence[int], i: int, places: range) -> Iterator[tuple[int, int]]:
        """For each of these places after the first in objective i's list: the least distance, and a row that has it."""
        for start in places[::BLOCK]:
            block = range(start, min(start + BLOCK, places.stop))
            shortlists = [order[:j] for j in block] if block[-1] <= FEW else self._shortlists(order, i, block)
            for j, rows in zip(block, shortlists):
                yield min((l1(self.points[order[j]], self.points[row]), row) for row in rows)

    def _shortlists(self, order: Sequence[int], i: int, block: range) -> list[list[int]]:
        """Looks back ever further, until objective i alone puts all earlier rows further away than the nearest."""
        from scipy.spatial.distance import cdist

        own, back = self.floats[order[block.start : block.stop]], BLOCK
        while True:
            start = max(block.start - back, 0)
            apart = cdist(own, self.floats[order[start : block.stop]], "cityblock")
            apart[:, block.start - start :][~np.tri(len(block), k=-1, dtype=bool)] = np.inf  # these are not earlier
            near = apart.min(axis=1) + self.margin
            if start == 0 or (self.floats[order[start], i] - own[:, i] > near).all():
                break
            back *= 3
        shortlists: list[list[int]] = [[] for _ in block]
        for j, k in np.argwhere(apart <= near[:, None]).tolist():
            shortlists[j].append(order[start + k])
        return shortlists
