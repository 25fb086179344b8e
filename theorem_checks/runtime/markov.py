"""The exact expected number of iterations for the smallest problems, from the run's Markov chain.

The operators' laws and the selection's law are written out here anew, so that the engines' random draws have
something independent to agree with. A state is a multiset of values. That suffices where strings of equal value
are alike to mutation by symmetry; with crossover, each value must have one string. Tie orders play no part on two
objectives, or where only copies are removed.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from typing import TypeAlias

from tcdcheck.reference.crowding import truthful_crowding_distance
from tcdcheck.reference.dominance import fronts_of
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.problems import Bits, Problem

State: TypeAlias = tuple[Vector, ...]  # sorted
Law: TypeAlias = dict[State, Fraction]


def _joined(laws: list[Law]) -> Law:
    """Of the union of independent draws."""
    result: Law = {(): Fraction(1)}
    for law in laws:
        union: Law = defaultdict(Fraction)
        for (a, p), (b, q) in product(result.items(), law.items()):
            union[tuple(sorted(a + b))] += p * q
        result = union
    return result


def _mixed(parts: list[tuple[Fraction, Law]]) -> Law:
    result: Law = defaultdict(Fraction)
    for weight, law in parts:
        for state, p in law.items() if weight else ():
            result[state] += weight * p
    return result


@cache
def _cut(front: State, keep: int, sequential: bool) -> Law:
    if len(front) == keep:
        return {front: Fraction(1)}
    spare = [j for j in range(1, len(front)) if front[j] == front[j - 1]]
    choices: list[tuple[int, ...]]
    if spare:
        choices = [(j,) for j in spare]
    else:
        tcd, count = truthful_crowding_distance(front), 1 if sequential else len(front) - keep
        choices = [
            c for c in combinations(range(len(front)), count) if sorted(tcd[j] for j in c) == sorted(tcd)[:count]
        ]
    rests = Counter(tuple(x for j, x in enumerate(front) if j not in gone) for gone in choices)
    return _mixed([(Fraction(ways, len(choices)), _cut(rest, keep, sequential)) for rest, ways in rests.items()])


@cache
def _selected(combined: State, sequential: bool) -> Law:
    laws, room = [], len(combined) // 2
    for rows in fronts_of(combined):
        if keep := min(room, len(rows)):
            laws.append(_cut(tuple(combined[row] for row in rows), keep, sequential))
            room -= keep
    return _joined(laws)


def expected_iterations(
    f: Problem,
    size: int,
    done: Callable[[State], bool],
    *,
    sequential: bool,
    parents: str,
    mutation: str,
    crossover_rate: float,
) -> Fraction:
    """From a uniformly random population until `done` holds."""
    from sympy import QQ
    from sympy.polys.matrices import DomainMatrix

    strings, rate = list(product((0, 1), repeat=f.n)), Fraction(crossover_rate)

    def law_of(chance: Callable[[Bits], Fraction]) -> Law:
        return _mixed([(chance(y), {(f(y),): Fraction(1)}) for y in strings])

    @cache
    def mutant(value: Vector) -> Law:
        def chance(y: Bits) -> Fraction:
            flips = sum(a != b for a, b in zip(f.strings[value], y))
            return (
                Fraction(flips == 1, f.n) if mutation == "one-bit" else Fraction((f.n - 1) ** (f.n - flips), f.n**f.n)
            )

        return law_of(chance)

    @cache
    def crossed(u: Vector, v: Vector) -> Law:
        return law_of(
            lambda y: Fraction(math.prod((a == c) + (b == c) for a, b, c in zip(f.strings[u], f.strings[v], y)), 2**f.n)
        )

    def following(state: State) -> Law:
        child = _mixed(
            [((1 - rate) / size, mutant(u)) for u in state]
            + [(rate / size**2, crossed(u, v)) for u in state for v in state]
        )
        children = _joined([mutant(u) for u in state] if parents == "fair" else [child] * size)
        return _mixed([(p, _selected(tuple(sorted(state + q)), sequential)) for q, p in children.items()])

    start = _joined([law_of(lambda y: Fraction(1, 2**f.n))] * size)
    states = [state for state in start if not done(state)]
    rows = [
        [QQ(*((a == b) - law.get(b, Fraction(0))).as_integer_ratio()) for b in states]
        for a in states
        for law in [following(a)]
    ]
    times = DomainMatrix(rows, (len(states),) * 2, QQ).lu_solve(
        DomainMatrix([[QQ(1)] for _ in states], (len(states), 1), QQ)
    )
    return sum(
        (start[s] * Fraction(int(t.numerator), int(t.denominator)) for s, (t,) in zip(states, times.to_list())),
        Fraction(0),
    )
