"""The critical front for two objectives, found by one sort, since a step's own sorting may be what is wrong."""

from bisect import bisect_right
from collections import Counter
from functools import lru_cache

from tcdcheck.reference.inputs import Number, Vector


@lru_cache(maxsize=1)  # an invariant asks several times about one step
def critical_values(combined: tuple[Vector, ...], size: int) -> tuple[frozenset[Vector], int]:
    """The values of the critical front, and how many of its individuals are to survive."""
    copies = Counter(combined)
    fronts: list[list[Vector]] = []
    worst: list[Number] = []  # for each front, minus its best second objective so far
    for x in sorted(copies, reverse=True):  # so all that dominate x come before it
        if (rank := bisect_right(worst, -x[1])) == len(fronts):
            fronts.append([])
        worst[rank : rank + 1] = [-x[1]]
        fronts[rank].append(x)
    for front in fronts:
        if size <= (rows := sum(map(copies.__getitem__, front))):
            break
        size -= rows
    return frozenset(front), size
