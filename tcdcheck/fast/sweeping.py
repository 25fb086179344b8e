"""Theorem 2 on every multiset of a set of values, for spaces that are too large for the reference.

A population is *safe* if its first front survives whole, or if enough of that front's rows have tCD 0 even under
their best orders to fill all removals, while each vector has a row whose tCD is positive even under its worst.
Then no tie order and no tie removal loses a value in a one-shot selection, nor in the first removal of a sequential
one. Nothing here relies on Lemma 1: the bounds are computed.
"""

import numpy as np

from tcdcheck.fast.compiled import Array, kernel


@kernel
def _zeros(values: Array, members: Array, low: Array, high: Array) -> tuple[int, bool]:
    """For a front of ascending `members`: the rows that always have tCD 0, and whether a whole vector may have it.

    Copies are in row order, which by their symmetry stands for every correlated order. A tied row of another
    vector may or may not come earlier. Ranges only scale a term, so they play no part in whether it is 0.
    """
    n, m = len(members), values.shape[1]
    zeros, positive, lost = 0, False, False
    for x in range(n):
        low[:], high[:] = np.inf, np.inf
        for y in range(n):
            d = 0.0
            for a in range(m):
                d += abs(values[members[x], a] - values[members[y], a])
            for a in range(m):
                copy, lead = members[y] == members[x], values[members[y], a] - values[members[x], a]
                if lead > 0 or (copy and y < x):
                    high[a] = min(high[a], d)
                if lead > 0 or (y < x if copy else lead == 0):
                    low[a] = min(low[a], d)
        zeros += high.sum() == 0
        positive |= low.sum() > 0
        if x + 1 == n or members[x + 1] != members[x]:
            lost, positive = lost | (not positive), False
    return zeros, lost


@kernel
def _first_front(dominates: Array, members: Array, front: Array) -> int:
    count = 0
    for x in members:
        dominated = False
        for y in members:
            dominated |= dominates[y, x]
        front[count] = x
        count += not dominated
    return count


@kernel
def first_unsafe(values: Array, dominates: Array, members: Array, size: int, count: int) -> tuple[int, int]:
    """Goes through `count` multisets in lexicographic order, from `members`, which is left at the first unsafe one.

    Gives how many were safe, and in how many of those the first front had more than `size` rows.

    A sequential selection passes through smaller multisets. Each of those is a multiset of the full size with some
    copies of value 0 taken away, and is checked along with that one.
    """
    rows, kinds = len(members), len(values)
    front, low, high = np.empty(rows, np.int64), np.empty(values.shape[1]), np.empty(values.shape[1])
    decisive = 0
    for done in range(count):
        for skipped in range(rows - size):
            first = _first_front(dominates, members[skipped:], front)
            if first > size:  # otherwise the first front survives whole
                zeros, lost = _zeros(values, front[:first], low, high)
                if lost or zeros < first - size:
                    return done, decisive
                decisive += not skipped
            if members[skipped]:
                break
        j = rows - 1
        while j >= 0 and members[j] == kinds - 1:
            j -= 1
        if j >= 0:
            members[j:] = members[j] + 1
    return count, decisive
