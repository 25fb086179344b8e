"""Correct implementations that differ in their ties and their arithmetic. None uses tcdcheck."""

import random
from decimal import Decimal
from fractions import Fraction
from math import inf

import brute
import numpy as np
import tuned

RANDOM = random.Random(0)


def shuffled_family(points, correlated=True):
    """Each objective breaks ties between vectors anew; copies keep one random order if correlated."""
    rows = list(range(len(points)))
    family, own = [], RANDOM.sample(rows, len(rows))
    for i in range(len(points[0])):
        luck = {tuple(x): RANDOM.random() for x in points}
        key = {r: (luck[tuple(points[r])], own[r]) if correlated else RANDOM.random() for r in rows}
        family.append(sorted(rows, key=lambda r, i=i, key=key: (-points[r][i], key[r])))
    return family


def by_matrix(points, family):
    span = np.ptp(points, axis=0)
    d = (np.abs(points[:, None] - points[None]) / np.where(span, span, 1)).sum(axis=2)
    total = np.zeros(len(points), points.dtype)
    for order in family:
        total[order] += np.where(np.tri(len(points), k=-1, dtype=bool), d[np.ix_(order, order)], inf).min(axis=1)
    return total


def stable(points):
    return by_matrix(points, np.argsort(-points, axis=0, kind="stable").T)


def ascending_then_reversed(points):
    return by_matrix(points, np.argsort(points, axis=0, kind="stable").T[:, ::-1])


def lexicographic(points):
    return by_matrix(points, [np.lexsort([*-points.T, -column]) for column in points.T])


def random_ties(points):
    return by_matrix(points, shuffled_family(points.tolist()))


def exact(points):
    assert type(points[0][0]) is Fraction
    return list(brute.distances(points, shuffled_family(points)).values())


def decimals(points):
    return [d if d == inf else Decimal(d.numerator) / d.denominator for d in exact(points)]


def classic_random_ties(points):
    total, span = np.zeros(len(points)), np.ptp(points, axis=0)
    for i, order in enumerate(shuffled_family(points.tolist(), correlated=False)):
        total[order[1:-1]] += (points[order[:-2], i] - points[order[2:], i]) / (span[i] or 1)
        total[[order[0], order[-1]]] = inf
    return total


def survival(measure, sequential=False):
    """Ties are removed at random, and a sequential removal sorts them anew."""

    def select(points, size):
        rank = tuned.ranks(points)
        cut = np.sort(rank)[size - 1]
        safe, front = list(np.flatnonzero(rank < cut)), np.flatnonzero(rank == cut)
        while (excess := len(safe) + len(front) - size) > 0:
            order = np.lexsort([[RANDOM.random() for _ in front], measure(points[front])])
            front = np.delete(front, order[: 1 if sequential else excess])
        return [*safe, *front]

    return select


SMALL = ["fixed", "ties", "duplicates", "unequal-ranges"]  # for those too slow for hundreds of points
CORRECT = {
    "stable": (stable, "distance", {}),
    "ascending, then reversed": (ascending_then_reversed, "distance", {}),
    "lexicographic, minimising": (lambda points: lexicographic(-points), "distance", {"maximise": False}),
    "random ties": (random_ties, "distance", {}),
    "float32": (stable, "distance", {"kind": "float32"}),
    "classic, random ties": (classic_random_ties, "distance", {"distance": "classic"}),
    "survival, random ties": (survival(random_ties), "survival", {}),
    "sequential, sorted anew": (survival(random_ties, True), "survival", {"sequential": True}),
    "classic sequential, sorted anew": (
        survival(classic_random_ties, True), "survival", {"sequential": True, "distance": "classic"},
    ),
    "int64": (lambda points: stable(points.astype(float)), "distance", {"kind": "int64", "stages": SMALL}),
    "fractions": (exact, "distance", {"kind": "fraction", "tolerance": "exact", "stages": SMALL}),
    "decimals": (decimals, "distance", {"kind": "fraction", "stages": SMALL}),
    "ranks by chains": (lambda points: brute.ranks(list(map(tuple, points))), "ranks", {"kind": "list"}),
}  # fmt: skip
