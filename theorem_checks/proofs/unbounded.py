"""Lemma 1, Theorem 2 and Lemma 11 for all sizes, as obligations with quantifiers.

Taken on trust: induction over removals, list positions and generations, which strings these obligations together;
and the premises, which are facts about finite sums, minima and counting, or conclusions of other obligations.
Each premise is evaluated on the reference's data for every small case.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from typing import Any

from tcdcheck.explore.populations import BOTH, grid
from tcdcheck.explore.ties import every_order, every_step
from tcdcheck.invariants.removals import removals
from tcdcheck.reference.crowding import DISTANCES, l1, normalised, truthful
from tcdcheck.reference.dominance import nondominated_values, weakly_dominates
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.orders import Orders, stable_orders
from tcdcheck.reference.step import Step
from tcdcheck.reference.terms import terms
from tcdcheck.theorem_checks.proofs.logic import Obligation, concrete


def _lists(points: tuple[Vector, ...], orders: Orders) -> Any:
    (f, unit), tcd, rows = normalised(points), truthful(points, orders), range(len(points))
    parts = [terms(points, orders, x, "truthful") for x in rows]
    return concrete(
        {"Individual": rows, "Objective": range(len(orders))},
        vector=points.__getitem__,
        place=lambda i, x: orders[i].index(x),
        d=lambda x, y: Fraction(l1(f[x], f[y]), unit),
        first=lambda i, x: parts[x][i].value == math.inf,
        term=lambda i, x: parts[x][i].value,
        nearest=lambda i, x: (*parts[x][i].neighbours, x)[0],
        positive=lambda x: tcd[x] > 0,
        some=0,
        leader=lambda x: next(y for y in orders[0] if points[y] == points[x]),
    )


def _all_lists() -> Iterator[Any]:
    for values, most in ((grid(2, 2), 4), (grid(3, 1), 3), (grid(2, 3), 2)):
        for points in (p for rows in range(1, most + 1) for p in combinations_with_replacement(values, rows)):
            yield from (_lists(points, orders) for orders in every_order(points))


LEMMA_1 = Obligation(
    "lemma-1",
    {
        "vector": "Individual Vector",
        "place": "Objective Individual Int",
        "d": "Individual Individual Real",
        "first": "Objective Individual Bool",
        "term": "Objective Individual Real",
        "some": "Objective",
        "nearest": "Objective Individual Individual",
        "positive": "Individual Bool",
        "leader": "Individual Individual",
    },
    {
        "places differ": lambda s: s.forall(
            "Objective Individual Individual", lambda i, x, y: s.implies(s.place(i, x) == s.place(i, y), x == y)
        ),
        "ties are correlated": lambda s: s.forall(
            "Objective Objective Individual Individual",
            lambda i, j, x, y: s.implies(
                s.all(s.vector(x) == s.vector(y), s.place(i, x) < s.place(i, y)), s.place(j, x) < s.place(j, y)
            ),
        ),
        "d is 0 just for copies": lambda s: s.forall(
            "Individual Individual",
            lambda x, y: s.all(s.d(x, y) >= 0, (s.d(x, y) == 0) == (s.vector(x) == s.vector(y))),
        ),
        "a term is at most d to any earlier one": lambda s: s.forall(
            "Objective Individual Individual",
            lambda i, x, y: s.implies(
                s.place(i, y) < s.place(i, x), s.all(s.no(s.first(i, x)), s.term(i, x) <= s.d(y, x))
            ),
        ),
        "a minimum is attained": lambda s: s.forall(
            "Objective Individual",
            lambda i, x: s.any(
                s.first(i, x),
                s.all(s.place(i, s.nearest(i, x)) < s.place(i, x), s.term(i, x) == s.d(s.nearest(i, x), x)),
            ),
        ),
        "a sum is positive just if a term is": lambda s: s.forall(
            "Individual",
            lambda x: s.positive(x) == s.exists("Objective", lambda i: s.any(s.first(i, x), s.term(i, x) > 0)),
        ),
        "some copy comes first": lambda s: s.forall(
            "Individual Individual",
            lambda x, y: s.all(
                s.vector(s.leader(x)) == s.vector(x),
                s.implies(s.vector(y) == s.vector(x), s.place(s.some, s.leader(x)) <= s.place(s.some, y)),
            ),
        ),
    },
    lambda s: s.forall(
        "Individual Individual", lambda x, y: s.implies(s.vector(y) == s.vector(x), s.positive(y) == (y == s.leader(x)))
    ),
    ("ties are correlated", "d is 0 just for copies"),
    _all_lists,
)


def _steps() -> Iterator[Step]:
    """Three values at most can be incomparable here, and N is at least their number."""
    for rows in combinations_with_replacement([(0, 2), (1, 1), (2, 0), (0, 1), (0, 0)], 4):
        for size in range(len(nondominated_values(rows)), 4):
            yield from (step for s in BOTH for step in every_step(rows, size, DISTANCES["truthful"], sequential=s))


def _removal(step: Step, gone: int, tcd: dict[int, Any]) -> Any:
    rows = step.combined
    return concrete(
        {"Individual": step.critical or ()},
        vector=rows.__getitem__,
        left=tcd.__contains__,
        gone=gone,
        tcd=lambda x: tcd.get(x, 0),
        keeper=lambda x: max((y for y in tcd if rows[y] == rows[x]), key=tcd.__getitem__),
    )


def _all_removals() -> Iterator[Any]:
    for step in _steps():
        if step.fronts and step.critical == step.fronts[0]:
            yield from (_removal(step, r.row, r.others | {r.row: r.distance}) for r in removals(step))


# The loop's invariant is that each vector of the first front has a copy left of positive tCD, its keeper, and no
# other. One-shot selection leaves the distances alone, so it goes on holding. Sequential selection has it anew from
# Lemma 1, since a copy is left. Infinity counts as a large number.
ONE_REMOVAL = Obligation(
    "theorem-2-removal",
    {
        "vector": "Individual Vector",
        "left": "Individual Bool",
        "tcd": "Individual Real",
        "keeper": "Individual Individual",
        "gone": "Individual",
    },
    {
        "each vector has a keeper": lambda s: s.forall(
            "Individual",
            lambda x: s.all(s.left(s.keeper(x)), s.vector(s.keeper(x)) == s.vector(x), s.tcd(s.keeper(x)) > 0),
        ),
        "other copies have 0": lambda s: s.forall(
            "Individual Individual",
            lambda x, y: s.implies(s.all(s.left(y), s.vector(y) == s.vector(x), y != s.keeper(x)), s.tcd(y) == 0),
        ),
        "more than N ≥ width are left, so two are copies": lambda s: s.exists(
            "Individual Individual", lambda x, y: s.all(s.left(x), s.left(y), x != y, s.vector(x) == s.vector(y))
        ),
        "the smallest goes": lambda s: s.forall(
            "Individual", lambda x: s.implies(s.left(x), s.tcd(s.gone) <= s.tcd(x))
        ),
    },
    lambda s: s.forall("Individual", lambda x: s.keeper(x) != s.gone),
    ("more than N ≥ width are left, so two are copies", "the smallest goes"),
    _all_removals,
)


def _generation(step: Step, old: Vector) -> Any:
    rows, first = step.combined, (step.fronts or ((),))[0]
    return concrete(
        {"Individual": range(len(rows)), "Vector": grid(3, 2)},
        vector=rows.__getitem__,
        covers=weakly_dominates,
        old=old,
        best=first.__contains__,
        survives=step.survivors.__contains__,
        cut=step.critical == first,
    )


def _all_generations() -> Iterator[Any]:
    for step in dict.fromkeys(
        Step(combined=s.combined, survivors=s.survivors, fronts=s.fronts, critical=s.critical) for s in _steps()
    ):
        yield _generation(step, min(step.combined))


ONE_GENERATION = Obligation(
    "theorem-2-generation",
    {
        "vector": "Individual Vector",
        "covers": "Vector Vector Bool",
        "best": "Individual Bool",
        "survives": "Individual Bool",
        "cut": "Bool",
        "old": "Vector",
    },
    {
        "weak dominance is transitive": lambda s: s.forall(
            "Vector Vector Vector", lambda u, v, w: s.implies(s.all(s.covers(u, v), s.covers(v, w)), s.covers(u, w))
        ),
        "so far, R_t covers the old value": lambda s: s.exists("Individual", lambda x: s.covers(s.vector(x), s.old)),
        "the first front covers R_t": lambda s: s.forall(
            "Individual",
            lambda x: s.exists("Individual", lambda y: s.all(s.best(y), s.covers(s.vector(y), s.vector(x)))),
        ),
        "a front before the critical one survives": lambda s: s.forall(
            "Individual", lambda x: s.implies(s.all(s.no(s.cut), s.best(x)), s.survives(x))
        ),
        "a critical first front keeps its keepers": lambda s: s.forall(
            "Individual",
            lambda x: s.implies(
                s.all(s.cut, s.best(x)),
                s.exists("Individual", lambda y: s.all(s.survives(y), s.vector(y) == s.vector(x))),
            ),
        ),
    },
    lambda s: s.exists("Individual", lambda y: s.all(s.survives(y), s.covers(s.vector(y), s.old))),
    ("a critical first front keeps its keepers",),
    _all_generations,
)


def _all_lines() -> Iterator[Any]:
    """Distinct values v(0) < ... < v(last) of OneMinMax, at each inner position k and each N that cuts them."""
    for n in range(2, 8):
        for inner in (c for count in range(1, n) for c in combinations(range(1, n), count)):
            v = (0, *inner, n)
            points = [(value, n - value) for value in v]
            tcd, last = truthful(points, stable_orders(points)), len(v) - 1
            for k in range(1, last):
                for size in range(2, last + 1):
                    yield concrete(
                        {}, v=v.__getitem__, tcd=tcd.__getitem__, least=min(tcd), n=n, k=k, last=last, size=size
                    )


def _without_a_neighbour(v: tuple[int, ...]) -> Any:
    before, after = ([(k, 7 - k) for k in (*values, 0, 7)] for values in (v, (v[0], v[1], v[3])))
    old, new = (truthful(points, stable_orders(points)) for points in (before, after))
    return concrete({}, v=v.__getitem__, tcd=old.__getitem__, after=new[1], n=7)


def _sum_so_far(s: Any, k: Any) -> Any:
    """The first k inner tCDs, each at least the smallest, telescope to this."""
    return k * (s.least * s.n) <= 2 * (s.v(k + 1) + s.v(k) - s.v(1) - s.v(0))


_LINE = {"v": "Int Real", "tcd": "Int Real", "least": "Real", "n": "Real", "k": "Int", "last": "Int", "size": "Int"}
# At k = 0 both sides of `_sum_so_far` are 0. While there are copies, the smallest tCD is 0 by Lemma 1.
ONE_POSITION = Obligation(
    "lemma-11-position",
    _LINE,
    {
        "it holds up to k - 1": lambda s: _sum_so_far(s, s.k - 1),
        "tCD is 2/n times the gap between the neighbours": lambda s: (
            s.tcd(s.k) * s.n == 2 * (s.v(s.k + 1) - s.v(s.k - 1))
        ),
        "none is below the smallest": lambda s: s.all(s.least <= s.tcd(s.k), s.n > 0),
    },
    lambda s: _sum_so_far(s, s.k),
    ("none is below the smallest",),
    _all_lines,
)
WIDER_GAPS = Obligation(
    "lemma-11-never-lower",
    {"v": "Int Real", "tcd": "Int Real", "after": "Real", "n": "Real"},
    {
        "tCD is 2/n times the gap, before and after a neighbour goes": lambda s: s.all(
            s.tcd(1) * s.n == 2 * (s.v(2) - s.v(0)), s.after * s.n == 2 * (s.v(3) - s.v(0)), s.n > 0
        ),
        "the next neighbour is farther": lambda s: s.v(2) < s.v(3),
    },
    lambda s: s.after >= s.tcd(1),
    ("the next neighbour is farther",),
    lambda: (_without_a_neighbour(v) for v in combinations(range(1, 7), 4)),
)
THE_BOUND = Obligation(
    "lemma-11-bound",
    _LINE,
    {
        "the sum over all inner positions": lambda s: _sum_so_far(s, s.last - 1),
        "values lie between 0 and n": lambda s: s.all(
            s.v(0) >= 0, s.v(1) >= 0, s.v(s.last - 1) <= s.n, s.v(s.last) <= s.n, s.n > 0
        ),
        "more than N are left": lambda s: s.all(s.last >= s.size, s.size >= 2),
    },
    # So no removal is above 4/(N-1); and as a removal lowers no tCD, no one who began above it is removed.
    lambda s: s.least * (s.size - 1) <= 4,
    ("more than N are left",),
    _all_lines,
)

OBLIGATIONS = {
    "lemma-1": (LEMMA_1,),
    "theorem-2": (LEMMA_1, ONE_REMOVAL, ONE_GENERATION),
    "lemma-11": (LEMMA_1, ONE_POSITION, WIDER_GAPS, THE_BOUND),
}
