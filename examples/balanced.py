"""A survival rule of one's own: the classic distance with balanced tie-breaking (Doerr, Ivan and Krejca, 2412.11931).

Among the rows that tie at the cut, each objective vector gets the same number of places, and the rest are drawn.

tcdcheck guarantees examples/balanced.py:survival
"""

import random
from collections import defaultdict
from typing import Any

from tcdcheck.reference import classic_crowding_distance, nondominated_sort


def survival(points: Any, size: int) -> list[int]:
    standing = {}
    for rank, front in enumerate(nondominated_sort(points)):
        for row, distance in zip(front, classic_crowding_distance(points[front])):
            standing[row] = rank, -distance
    cut = sorted(standing.values())[size - 1]
    chosen = [row for row in standing if standing[row] < cut]
    tied = defaultdict(list)
    for row in standing:
        if standing[row] == cut:
            tied[tuple(points[row])].append(row)
    share = (size - len(chosen)) // len(tied)
    for copies in tied.values():
        chosen += random.sample(copies, min(share, len(copies)))
    rest = [row for copies in tied.values() for row in copies if row not in chosen]
    return chosen + random.sample(rest, size - len(chosen))
