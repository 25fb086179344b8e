"""Small inputs of ordinary numbers: fixed, exhaustive, and random with one trait."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations_with_replacement, product
from random import Random
from typing import Any

from tcdcheck.explore.populations import grid
from tcdcheck.oracle.inputs import tricky_inputs
from tcdcheck.oracle.inputs.domain import Domain, is_front
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import Number, Vector


def fixed_cases(domain: Domain) -> Iterator[Case]:
    for rows in sorted([*tricky_inputs.FRONTS.values(), *tricky_inputs.POPULATIONS.values()], key=len):
        yield from domain.cases(rows)


def exhaustive_cases(domain: Domain, rng: Random) -> Iterator[Case]:
    """Every multiset of a few small sets of values, by growing size, with its rows shuffled."""
    level = [x for x in product(range(3), repeat=3) if sum(x) == 3]
    line: list[Vector] = [(k, 4 - k) for k in range(5)]
    spaces: list[tuple[Sequence[Vector], int]] = [(grid(3, 1), 5), (grid(3, 2), 5), (grid(3, 3), 3), (grid(2, 3), 4)]
    if not domain.role.sorts:
        spaces = [(grid(3, 1), 4), (grid(4, 2), 4), (line, 6), (grid(3, 3), 2), (grid(2, 3), 4), (level, 4)]
    elif domain.role.measures:
        spaces = [(grid(3, 1), 4), (grid(3, 2), 3), (line, 4), (grid(2, 3), 3), (level, 3)]
    for count in range(1, 7):
        for values, most in spaces:
            for rows in combinations_with_replacement(values, count) if count <= most else ():
                if domain.role.sorts or is_front(rows):
                    yield from domain.cases(rng.sample(rows, count))


def scattered(rng: Random, count: int, m: int, levels: int, *, front: bool) -> list[Vector]:
    """Integer rows. Those of a front have one sum, so that none dominates another."""
    if not front:
        return [tuple(rng.randint(0, levels) for _ in range(m)) for _ in range(count)]
    cuts = (sorted(rng.randint(0, levels) for _ in range(m - 1)) for _ in range(count))
    return [tuple(b - a for a, b in zip([0, *cut], [*cut, levels])) for cut in cuts]


Shape = Callable[[Random, Callable[..., list[Vector]]], list[Vector]]


def _with_copies(rng: Random, draw: Callable[..., list[Vector]]) -> list[Vector]:
    pool = draw(count=rng.randint(1, 6))
    return rng.choices(pool, k=rng.randint(2, 20))


def _with_constant(rng: Random, draw: Callable[..., list[Vector]]) -> list[Vector]:
    rows = draw(m=rng.randint(1, 3))
    i, value = rng.randint(0, len(rows[0])), rng.choice([0, 1, -7])
    return [(*x[:i], value, *x[i:]) for x in rows]


def _with_outliers(rng: Random, draw: Callable[..., list[Vector]]) -> list[Vector]:
    """A front, and a row far behind it, which must not affect the front's distances."""
    rows = draw(front=True)
    return [*rows, tuple(min(c) - rng.choice([0, 1, 20]) * (max(c) - min(c)) for c in zip(*rows))]


def _stretched(factors: list[Number], shift: int = 0) -> Shape:
    def shape(rng: Random, draw: Callable[..., list[Vector]]) -> list[Vector]:
        rows = draw(levels=rng.choice([12, 100, 1000]))
        maps = [(rng.choice(factors), rng.randint(0, shift)) for _ in rows[0]]
        return [tuple((value - offset) * factor for value, (factor, offset) in zip(x, maps)) for x in rows]

    return shape


# Factors are powers of two and offsets are near the ranges, so that correct float code stays within the tolerance.
SHAPES: dict[str, Shape] = {
    "general": lambda rng, draw: draw(count=rng.randint(5, 14), front=True),
    "dominated-points": _with_outliers,
    "duplicates": _with_copies,
    "ties": lambda rng, draw: draw(m=rng.randint(2, 4), levels=rng.randint(2, 6)),
    "constant-objectives": _with_constant,
    "objectives": lambda rng, draw: draw(m=rng.randint(1, 10), count=rng.randint(1, 30)),
    "negative-values": _stretched([1, 0.25], shift=1200),
    "unequal-ranges": _stretched([2.0**-24, 2.0**-10, 1, 2**20, 2**40]),
}


def shaped_rows(domain: Domain, shape: str, rng: Random) -> list[Vector]:
    def draw(**given: Any) -> list[Vector]:
        m = min(rng.randint(2, 4), domain.objectives[-1])
        front = not domain.role.sorts or rng.random() < 0.7
        options: dict[str, Any] = {
            "count": rng.randint(3, 10),
            "m": m,
            "levels": rng.choice([30, 2**16]),
            "front": front,
        }
        return scattered(rng, **options | given)

    return SHAPES[shape](rng, draw)


def shaped_cases(domain: Domain, shape: str, rng: Random, count: int) -> Iterator[Case]:
    for _ in range(count):
        yield from domain.cases(shaped_rows(domain, shape, rng), rng)


def hypothesis_cases(domain: Domain, rng: Random, count: int, seed: int) -> Iterator[Case]:
    from hypothesis import strategies as st

    from tcdcheck.explore import sampling, strategies

    numbers = st.integers(0, 3) | st.integers(-1000, 1000) | st.integers(-4096, 4096).map(lambda k: k / 64)
    shape: dict[str, Any] = {"max_size": 12, "max_objectives": min(domain.objectives[-1], 6), "numbers": numbers}
    rows = strategies.fronts(**shape)
    drawn: list[list[Vector]] = []
    # Drawn first and put afterwards, since Hypothesis reseeds `random` around each example.
    rows = rows if not domain.role.sorts else rows | strategies.populations(**shape)
    sampling.sample(rows, drawn.append, examples=count, seed=seed)
    return (case for points in drawn for case in domain.cases(points, rng))
