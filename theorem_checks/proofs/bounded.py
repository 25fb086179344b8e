"""Algorithm 2 as a z3 formula over real objective values and all admissible orders, for a fixed number of points.

Taken on trust: each objective is already mapped onto [0, 1], or is 0 if constant, which changes no tCD and keeps
the formula linear; and the rows are numbered along the first list. `agrees` compares the formula with the reference.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, permutations
from typing import Any

from tcdcheck.oracle.search.z3_context import context
from tcdcheck.reference.crowding import truthful, whole
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.orders import Orders
from tcdcheck.theorem_checks.proofs.solving import solve


class Population:
    def __init__(self, rows: int, m: int, *, correlated: bool = True) -> None:
        import z3

        self.rows, objectives, pairs = range(rows), range(m), list(combinations(range(rows), 2))
        f = self.f = [[z3.Real(f"f{x}_{a}", context()) for a in objectives] for x in self.rows]
        earlier = self.earlier = {
            (i, x, y): z3.Bool(f"e{i}_{x}_{y}", context()) if i else z3.BoolVal(True, context())
            for i in objectives
            for x, y in pairs
        }
        earlier |= {(i, y, x): z3.Not(earlier[i, x, y]) for i in objectives for x, y in pairs}
        self.same = {(x, y): z3.And([f[x][a] == f[y][a] for a in objectives]) for x in self.rows for y in self.rows}
        self.facts = [z3.And(value >= 0, value <= 1) for row in f for value in row]
        for column in zip(*f):
            ends = [z3.Or([value == end for value in column]) for end in (0, 1)]
            self.facts.append(z3.Or(z3.And(ends), z3.And([value == 0 for value in column])))
        for (i, x, y), before in earlier.items():
            self.facts.append(z3.Implies(before, f[x][i] >= f[y][i]))
            self.facts += [
                z3.Implies(z3.And(before, earlier[i, y, z]), earlier[i, x, z]) for z in self.rows if z not in (x, y)
            ]
            self.facts += [z3.Implies(self.same[x, y], before)] * (correlated and x < y)

        d = self.d = {(x, y): z3.Real(f"d{min(x, y)}_{max(x, y)}", context()) for x, y in permutations(self.rows, 2)}
        for x, y in pairs:
            self.facts.append(
                d[x, y] == sum([z3.If(earlier[a, x, y], f[x][a] - f[y][a], f[y][a] - f[x][a]) for a in objectives])
            )
        self.infinite, self.finite = [], []  # the tCD is `finite` unless it is `infinite`
        for x in self.rows:
            others, terms = [y for y in self.rows if y != x], [z3.Real(f"t{i}_{x}", context()) for i in objectives]
            first = [z3.And([earlier[i, x, y] for y in others]) for i in objectives]
            for i, term in enumerate(terms):
                self.facts += [z3.Implies(earlier[i, y, x], term <= d[x, y]) for y in others]
                self.facts.append(z3.Or(first[i], *(z3.And(earlier[i, y, x], term == d[x, y]) for y in others)))
            self.infinite.append(z3.Or(first))
            self.finite.append(sum(terms))

    def positive(self, x: int) -> Any:
        return self.infinite[x] | (self.finite[x] > 0)

    def at_most(self, x: int, y: int) -> Any:
        return self.infinite[y] | (~self.infinite[x] & (self.finite[x] <= self.finite[y]))

    def read(self, model: Any) -> tuple[tuple[Vector, ...], Orders]:
        """A model as integer vectors, all scaled alike, and its orders."""
        m = len(self.f[0])
        values = whole([Fraction(model.eval(value, True).as_string()) for row in self.f for value in row])

        def place(i: int, x: int) -> int:
            return sum(bool(model.eval(self.earlier[i, y, x], True)) for y in self.rows if y != x)

        orders = tuple(tuple(x for _, x in sorted((place(i, x), x) for x in self.rows)) for i in range(m))
        return tuple(tuple(values[x * m : (x + 1) * m]) for x in self.rows), orders


def lemma_1_fails(rows: int, m: int, *, correlated: bool = True) -> tuple[Population, list[Any]]:
    import z3

    p = Population(rows, m, correlated=correlated)
    none = [z3.And([~(p.same[x, y] & p.positive(y)) for y in p.rows]) for x in p.rows]
    two = [p.same[x, y] & p.positive(x) & p.positive(y) for x, y in combinations(p.rows, 2)]
    return p, [*p.facts, z3.Or(none + two)]


def lemma_1_in_parts(rows: int, m: int) -> dict[str, list[Any]]:
    """The same obligation in two halves, which are far quicker: d is 0 just for copies, and then the lemma."""
    import z3

    p, (*facts, fails) = lemma_1_fails(rows, m)
    metric = [(p.d[pair] >= 0) & ((p.d[pair] == 0) == p.same[pair]) for pair in combinations(p.rows, 2)]
    return {"pair": [*facts, z3.Or([~holds for holds in metric])], "case": [*facts, *metric, fails]}


def theorem_2_fails(rows: int, m: int, *, short: int = 0) -> tuple[Population, list[Any]]:
    """A critical first front is cut to any N that is at least its number of values, less `short`, and loses one.

    That is one-shot selection, and with N one below `rows` it is a removal of a sequential one.
    """
    import z3

    p, kept = Population(rows, m), z3.Bools([f"kept{x}" for x in range(rows)], context())
    incomparable = [p.same[x, y] | z3.Or([a < b for a, b in zip(p.f[x], p.f[y])]) for x, y in permutations(p.rows, 2)]
    cut = [z3.Implies(kept[y] & ~kept[x], p.at_most(x, y)) for x, y in permutations(p.rows, 2)]
    repeats = [z3.Or([p.same[x, y] for y in range(x)]) for x in p.rows[1:]]
    lost = z3.Or([z3.And([~(kept[y] & p.same[x, y]) for y in p.rows]) for x in p.rows])
    enough = sum([z3.If(one, 1, 0) for one in kept + repeats]) >= rows - short
    lemma_1 = ~lemma_1_fails(rows, m)[1][-1]  # about the same variables; it is proved first, at the same size
    return p, [*p.facts, lemma_1, *incomparable, *cut, z3.Or(kept), enough, lost]


def lemma_11_fails(rows: int, c: int = 4) -> tuple[Population, list[Any]]:
    """All of these points on the line of OneMinMax, both extremes among them, have more than c/(N-1), N = rows - 1."""
    import z3

    p = Population(rows, 2)
    return p, [
        *p.facts,
        *(a + b == 1 for a, b in p.f),
        z3.And([p.infinite[x] | (p.finite[x] * (rows - 2) > c) for x in p.rows]),
    ]


def agrees(points: Sequence[Vector], orders: Orders, p: Population, seconds: float) -> bool | None:
    """Whether, on this input, the formula has a model and every model has the reference's distances."""
    import z3

    rows, expected, fixed = orders[0], truthful(points, orders), []
    for a, column in enumerate(zip(*points)):
        low, span = min(column), max(column) - min(column)
        fixed += [p.f[x][a] == z3.Q(points[row][a] - low, span or 1, context()) for x, row in enumerate(rows)]
        fixed += [p.earlier[a, rows.index(one), rows.index(other)] for one, other in combinations(orders[a], 2)]
    right = [
        p.infinite[x]
        if expected[row] == math.inf
        else ~p.infinite[x] & (p.finite[x] == z3.RealVal(str(expected[row]), context()))
        for x, row in enumerate(rows)
    ]
    results = solve([*p.facts, *fixed], seconds)[0], solve([*p.facts, *fixed, ~z3.And(right)], seconds)[0]
    return None if "unknown" in results else results == ("sat", "unsat")
