"""Inputs that an implementation gets only if it says that it takes them: infeasible rows, and infinite values."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations_with_replacement, product
from random import Random

from tcdcheck.explore.shrinking import Rows
from tcdcheck.oracle.inputs import large_inputs
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.small_inputs import shaped_rows
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import Number, as_signs

_SHAPES = ("general", "general", "dominated-points", "duplicates", "ties", "constant-objectives", "negative-values")
_LEVELS: list[Callable[[Random], Number]] = [
    lambda rng: rng.randint(1, 3),
    lambda rng: 1,  # one front, in which the distances decide
    lambda rng: rng.randint(1, 10**6),
    lambda rng: rng.randint(1, 2**20) / 2**20,
    lambda rng: rng.randint(1, 9) * 2.0 ** -rng.choice([30, 45, 70]),
    lambda rng: 2.0 ** rng.randint(-900, 900),
    lambda rng: 1 + rng.randint(0, 5) * 2.0**-44,
]


def _violations(domain: Domain, count: int, rng: Random) -> tuple[Number, ...]:
    level, share = rng.choice(_LEVELS), rng.choice([0.2, 0.5, 0.8, 1])
    given = [level(rng) if rng.random() < share else rng.choice([0, 0, 0, -0.0]) for _ in range(count)]
    if domain.infinite and rng.random() < 0.3:
        given = [math.inf if violation and rng.random() < 0.3 else violation for violation in given]
    return (
        tuple(given)
        if domain.takes_violations(given)
        else _violations(domain, count, rng)
        if rng.random() < 0.9
        else (0,) * count
    )


def _sized(domain: Domain, points: Rows | None, rng: Random, most_removals: int) -> Iterator[Case]:
    for case in domain.with_sizes(points, rng):
        few = case.size and domain.rules.sequential and max(case.size, len(case.points) - most_removals)
        yield case.with_size(few) if few else case


def constrained_cases(domain: Domain, rng: Random, count: int) -> Iterator[Case]:
    """Every multiset of up to three rows with three violations, random ones, and large ones."""
    kinds = list(product([(0, 0), (0, 1), (1, 0)], [0, 1, 2]))
    for rows in (rows for k in (1, 2, 3) for rows in combinations_with_replacement(kinds, k)):
        vectors, violations = zip(*rng.sample(rows, len(rows)))
        if domain.takes_violations(violations):
            yield from (replace(case, violations=violations) for case in domain.cases(vectors))
    drawn = [domain.fitted(shaped_rows(domain, rng.choice(_SHAPES), rng)) for _ in range(count)]
    most = domain.max_points or large_inputs.TOP + 63
    for size in sorted({min(size, most) for size in (33, 70, 130, 300, 520, 1030, most)}):
        for _ in range(3 if size <= 300 else 2):
            drawn.append(domain.turned(large_inputs.plain(domain, rng, size, rng.randint(2, 3))))
    for points in filter(None, drawn):
        points = _with_infinities(domain, points, rng) if domain.infinite and rng.random() < 0.2 else points
        violations = _violations(domain, len(points), rng)
        yield from (replace(case, violations=violations) for case in _sized(domain, points, rng, 20))


def _with_infinities(domain: Domain, points: Rows, rng: Random) -> Rows:
    """Evaluations that failed as a whole, or in some objectives, and now and then an infinitely good value."""
    signs, rows = as_signs(domain.rules.maximise, len(points[0])), list(map(list, points))
    favourite, whole, good = rng.randrange(len(signs)), rng.random() < 0.3, rng.choice([0, 0, 0.3, 1])
    for x in rng.sample(rows, rng.randint(1, min(len(rows), rng.choice([2, 4, 12])))):
        some = [favourite if rng.random() < 0.7 else rng.randrange(len(signs))]
        for i in range(len(signs)) if whole and rng.random() < 0.7 else some:
            x[i] = signs[i] * (math.inf if rng.random() < good and not whole else -math.inf)
    points = tuple(map(tuple, rows))
    ranks = Case(points).ranks(domain.rules.maximise) if not domain.role.sorts else [0] * len(points)
    return tuple(x for x, rank in zip(points, ranks) if not rank)


def infinite_cases(domain: Domain, rng: Random, count: int) -> Iterator[Case]:
    """Every small multiset of vectors with infinite values, random ones, and some large ones."""
    values = [-math.inf, 0, 1, math.inf]
    for rows in (rows for k in (1, 2) for rows in combinations_with_replacement(list(product(values, values)), k)):
        if not Case(rows).finite:
            yield from domain.with_sizes(domain.turned(rng.sample(rows, len(rows))))
    drawn = [domain.fitted(shaped_rows(domain, rng.choice(_SHAPES), rng)) for _ in range(count)]
    drawn += [domain.turned(large_inputs.plain(domain, rng, size)) for size in (33, 70, 130, 300, 1030)]
    for points in filter(None, drawn):
        if domain.accepts(points := _with_infinities(domain, points, rng)):
            yield from _sized(domain, points, rng, 8)
