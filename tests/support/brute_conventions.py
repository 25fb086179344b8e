"""Distances under the conventions, by brute force and from their sentences alone."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import inf

import brute

FRONTS = [
    ((1, 2),),
    ((1, 1), (1, 1)),
    ((3,), (3,), (3,)),
    ((0, 1), (1, 0), (1, 0)),
    ((0, 0, 1), (0, 0, 1), (0, 1, 0)),
    ((0, 2), (1, 1), (1, 1), (2, 0)),
    ((0, 0, 3), (0, 1, 2), (0, 1, 2), (0, 3, 0)),
    ((1, 0, 0), (0, 0, 4), (0, 1, 3), (0, 4, 0)),  # a removal can make an objective constant
    ((4, 1, 1), (1, 4, 1), (1, 1, 4), (1, 1, 4)),
    ((10, 3, 3), (0, 2, 14), (7, 8, 1), (4, 1, 11), (2, 10, 4)),  # and change a range
]
POPULATIONS = [
    ((0, 4), (1, 3), (3, 2), (4, 0), (-9, 0)),  # the last row stretches one range
    ((0, 0, 3), (0, 1, 2), (0, 3, 0), (-1, 0, 0)),  # and here makes a constant objective vary
    ((2, 2), (0, 3), (1, 1), (1, 1), (2, 0)),
]
UNBOUNDED = [
    ((inf, 0), (2, 1), (1, 3), (0, 4)),
    ((-inf, 9), (0, 5), (1, 4), (3, 1), (4, 0)),
    ((-inf, 0, 3), (-inf, 1, 2), (-inf, 3, 0), (0, 0, 0)),
    ((inf, 0, 3), (inf, 1, 1), (inf, 1, 1), (inf, 3, 0)),
    ((inf, -inf, 0), (0, 0, 1), (1, 2, -1), (-inf, inf, 0)),
    ((-inf, -inf), (-inf, -inf), (-inf, -inf)),
]


@cache
def tables(points, rows, kind, names, front=None, tied_end=inf):
    """Every assignment of distances to `rows`, before any factor. `front` is the rows as they were at first.

    `tied_end` is what an end of a classic list gets if its neighbour has the same infinite value.
    """
    if "tiny-infinite" in names and len(rows) <= 2:
        return [dict.fromkeys(rows, inf)]
    every = range(len(points))
    basis = every if "population-ranges" in names else (front or every) if "frozen-ranges" in names else rows
    columns = list(zip(*(points[row] for row in basis)))
    constant = [len(set(column)) == 1 for column in columns]
    finite = [[value for value in column if abs(value) != inf] or [0] for column in columns]
    spans = [1 if "unnormalised" in names else max(column) - min(column) or 1 for column in finite]
    used = [i for i in range(len(spans)) if not (constant[i] and "skip-constant" in names)]

    def gap(a, b, i):
        x, y = points[a][i], points[b][i]
        return 0 if x == y else inf if inf in (abs(x), abs(y)) else Fraction(abs(x - y), spans[i])

    def term(x, order, i):
        j, value = order.index(x), points[x][i]
        if "boundary-copies" in names and value in (points[order[0]][i], points[order[-1]][i]):
            return inf
        if kind == "truthful":
            return min((sum(gap(x, y, a) for a in used) for y in order[:j]), default=inf)
        if 0 < j < len(order) - 1:
            return gap(order[j - 1], order[j + 1], i)
        if j and "best-end-only" in names:
            return 0
        tied = value == (-inf if j else inf) and sum(points[y][i] == value for y in order) > 1
        return tied_end if tied else inf

    groups = [[row for row in rows if points[row] == x] for x in {points[row] for row in rows}]
    infinite, found = "infinite-constant" in names and any(constant), set()
    for measured in product(*groups) if "drop-duplicates" in names else [rows]:
        for family in brute.families(points, kind == "truthful", measured):
            own = {x: inf if infinite else sum(term(x, family[i], i) for i in used) for x in measured}
            found.add(tuple(own.get(row, 0) for row in rows))
    return [dict(zip(rows, values)) for values in found]


def fronts(points, violations=None):
    rank = brute.ranks(points) if violations is None else brute.constrained_ranks(points, violations)
    return [tuple(row for row in range(len(points)) if rank[row] == r) for r in range(max(rank) + 1)]


def survivor_sets(points, size, kind, sequential, names, violations=None, tied_end=inf):
    safe = []
    for front in fronts(points, violations):
        if len(safe) + len(front) >= size:
            break
        safe += front
    left = {front}
    while (count := len(next(iter(left)))) > size - len(safe):
        left = {
            kept
            for rows in left
            for d in tables(points, rows, kind, names, front, tied_end)
            for kept in combinations(rows, count - 1 if sequential else size - len(safe))
            if max(d[x] for x in rows if x not in kept) <= min(d[y] for y in kept)
        }
    return {frozenset([*safe, *rows]) for rows in left}


def winner_lists(points, pairs, kind, names, violations=None):
    every = fronts(points, violations)
    rank = {row: r for r, front in enumerate(every) for row in front}

    def beats(a, b):
        if "dominance-tournament" in names:
            return brute.constrained_dominates(points, violations or [0] * len(points), a, b)
        return rank[a] < rank[b]

    found = set()
    for parts in product(*(tables(points, front, kind, names, front) for front in every)):
        d = {row: value for part in parts for row, value in part.items()}
        able = [{x for x, y in ((a, b), (b, a)) if beats(x, y) or (not beats(y, x) and d[x] >= d[y])} for a, b in pairs]
        found.update(product(*able))
    return found
