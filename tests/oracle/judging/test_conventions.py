"""Under each convention, alone and in pairs, the judges accept exactly what its sentence allows."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import inf
from random import Random

import brute
import pytest

from tcdcheck import judge_distances, judge_ranks
from tcdcheck.oracle import CONVENTIONS
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.legality import decide
from tcdcheck.oracle.judging.rules import Rules

NAMES = [*CONVENTIONS, "scale=3"]
SETS = [names for k in (1, 2) for names in combinations(NAMES, k) if names != ("skip-constant", "infinite-constant")]
IN_SELECTION = {"skip-constant", "infinite-constant", "tiny-infinite", "drop-duplicates", "frozen-ranges"}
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


@cache
def tables(points, rows, kind, names):
    """Every assignment of distances, before any factor. `points` is the front as it was at first."""
    if "tiny-infinite" in names and len(rows) <= 2:
        return [dict.fromkeys(rows, inf)]
    basis = range(len(points)) if "frozen-ranges" in names else rows
    spans = [max(column) - min(column) for column in zip(*(points[row] for row in basis))]
    used = [i for i, span in enumerate(spans) if span or "skip-constant" not in names]

    def gap(a, b, i):
        return Fraction(abs(points[a][i] - points[b][i]), spans[i] or 1)

    def term(x, order, i):
        j = order.index(x)
        if kind == "classic":
            return inf if j in (0, len(order) - 1) else gap(order[j - 1], order[j + 1], i)
        return min((sum(gap(x, y, a) for a in used) for y in order[:j]), default=inf)

    groups = [[row for row in rows if points[row] == x] for x in {points[row] for row in rows}]
    found = set()
    for measured in product(*groups) if "drop-duplicates" in names else [rows]:
        for family in brute.families(points, kind == "truthful", measured):
            infinite = "infinite-constant" in names and 0 in spans
            own = {x: inf if infinite else sum(term(x, family[i], i) for i in used) for x in measured}
            found.add(tuple(own.get(row, 0) for row in rows))
    return [dict(zip(rows, values)) for values in found]


@pytest.mark.parametrize("kind", ["truthful", "classic"])
def test_distances(kind):
    rng = Random(0)
    for names, points in product(SETS, FRONTS):
        rows = tuple(range(len(points)))
        by = Fraction(3 ** ("scale=3" in names), 2 ** ("half" in names) * len(points[0]) ** ("mean" in names))
        legal = {tuple(d * by for d in table.values()) for table in tables(points, rows, kind, names)}
        plain = {tuple(table.values()) for table in tables(points, rows, kind, ())}
        entries = [sorted({0, 1, inf, *column}) for column in zip(*legal)]
        answers = {
            *rng.sample(sorted(legal), min(len(legal), 3)),
            min(plain),
            *(tuple(map(rng.choice, entries)) for _ in "ab"),
        }
        for answer in answers:
            large = rng.random() < 0.5
            given = [10**9 if d == inf and large else d for d in answer]
            right = answer in legal and (given == list(answer) or "large-infinity" in names)
            verdict = decide("distance", Case(points), given, Rules(kind, conventions=names, tolerance="exact"))
            assert verdict.status == ("pass" if right else "fail"), (names, points, given)


@pytest.mark.parametrize("kind", ["truthful", "classic"])
@pytest.mark.parametrize("sequential", [False, True])
def test_every_subset_as_survivors(kind, sequential):
    for names, points in product(SETS, FRONTS):
        if not set(names) <= IN_SELECTION and (len(names) > 1 or len(points) > 3):
            continue  # the others change no comparison, which the small fronts confirm
        every, rules = tuple(range(len(points))), Rules(kind, sequential, conventions=names)
        legal = {every}
        for size in reversed(range(1, len(points))):
            legal = {
                kept
                for rows in (legal if sequential else [every])
                for d in tables(points, rows, kind, names)
                for kept in combinations(rows, size)
                if max(d[x] for x in rows if x not in kept) <= min(d[y] for y in kept)
            }
            for rows in combinations(every, size):
                verdict = decide("survival", Case(points, size), list(rows), rules)
                assert verdict.status == ("pass" if rows in legal else "fail"), (names, points, rows)


def test_ranks():
    for names in SETS:
        verdicts = [judge_ranks([(0,), (1,)], ranks, conventions=names) for ranks in ([1, 0], [2, 1])]
        assert list(map(bool, verdicts)) == ["ranks-from-1" not in names, "ranks-from-1" in names]


def test_a_constant_objective_makes_copies_infinite_too():
    points = [(0, 0, 1), (0, 0, 1), (0, 1, 0)]
    assert judge_distances(points, [inf] * 3, conventions=["infinite-constant"])
    assert not judge_distances(points, [inf, 0, inf], conventions=["infinite-constant"])
    assert judge_distances(points, [inf, 0, inf], conventions=["infinite-constant", "drop-duplicates"])
