"""The inputs that an implementation is driven through, in named stages."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, cycle, islice, product
from random import Random
from typing import Any

import numpy as np

from tcdcheck.explore.populations import grid
from tcdcheck.explore.shrinking import Rows
from tcdcheck.oracle.driving import tricky_inputs
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.rules import Rules
from tcdcheck.reference.crowding import whole
from tcdcheck.reference.dominance import nondominated_values
from tcdcheck.reference.inputs import Number, Vector, as_signs, as_vectors

KINDS = ("float64", "float32", "int64", "list", "fraction")
LARGE_SIZES = (24, 48, 100, 200, 300)


@dataclass(frozen=True)
class Domain:
    """The inputs that an implementation is meant to take."""

    role: str
    rules: Rules
    kind: str = "float64"
    objectives: range = range(1, 11)
    min_points: int = 1

    def holds(self, value: Number) -> bool:
        """Whether the value reaches the implementation unchanged, and differences of such values fit too."""
        if self.kind == "int64":
            return value % 1 == 0 and -(2**52) <= value <= 2**52
        if self.kind == "float32" or self.rules.tolerance == "float32":
            return -(2**100) < value < 2**100 and float(np.float32(float(value))) == value
        return self.kind == "fraction" or (-(2**1000) < value < 2**1000 and float(value) == value)

    def accepts(self, points: Rows) -> bool:
        """A distance function is only ever given a front."""
        if len(points) < self.min_points or len(points[0]) not in self.objectives:
            return False
        if not all(self.holds(value) for x in points for value in x):
            return False
        return self.role != "distance" or _is_front(as_vectors(points, self.rules.maximise))

    def fitted(self, rows: Iterable[Vector]) -> Rows | None:
        """Maximised rows as an input: with columns repeated if there are too few, and mirrored if minimised."""
        columns: list[Iterable[Number]] = list(zip(*rows))
        if len(columns) >= self.objectives.stop:
            return None
        columns = list(islice(cycle(columns), max(len(columns), self.objectives.start)))
        result = []
        for column, sign in zip(map(list, columns), as_signs(self.rules.maximise, len(columns))):
            values: list[Number] = [*whole(column)] if self.kind == "int64" else column
            if sign < 0:
                pivot = Fraction(min(values)) + Fraction(max(values))
                values = [pivot - Fraction(value) for value in values]
            result.append([self._plain(value) for value in values])
        points = tuple(zip(*result))
        return points if self.accepts(points) else None

    def _plain(self, value: Number) -> Number:
        return (
            int(value)
            if value % 1 == 0 and -(2**53) < value < 2**53
            else value
            if self.kind == "fraction"
            else float(value)
        )

    def cases(self, rows: Iterable[Vector], rng: Random | None = None) -> Iterator[Case]:
        """For survival, the rows with every size, or with sizes drawn from `rng`."""
        if (points := self.fitted(rows)) is None:
            return
        count = len(points)
        if self.role != "survival":
            yield Case(points)
        elif rng is None:
            yield from (Case(points, size) for size in range(1, count + 1))
        else:
            # One cut shows little of the distances behind it, so there are two.
            sizes = {rng.choice([(count + 1) // 2, max(count - 2, 1)]), rng.randint(1, count)}
            yield from (Case(points, size) for size in sorted(sizes))


def _is_front(vectors: Iterable[Vector]) -> bool:
    values = set(vectors)
    return len(nondominated_values(values)) == len(values)


def fixed_cases(domain: Domain) -> Iterator[Case]:
    for rows in sorted([*tricky_inputs.FRONTS.values(), *tricky_inputs.POPULATIONS.values()], key=len):
        yield from domain.cases(rows)


def exhaustive_cases(domain: Domain, rng: Random) -> Iterator[Case]:
    """Every multiset of a few small sets of values, by growing size, with its rows shuffled."""
    level = [x for x in product(range(3), repeat=3) if sum(x) == 3]
    line: list[Vector] = [(k, 4 - k) for k in range(5)]
    spaces: dict[str, list[tuple[Sequence[Vector], int]]] = {
        "distance": [(grid(3, 1), 4), (grid(4, 2), 4), (line, 6), (grid(3, 3), 2), (grid(2, 3), 4), (level, 4)],
        "ranks": [(grid(3, 1), 5), (grid(3, 2), 5), (grid(3, 3), 3), (grid(2, 3), 4)],
        "survival": [(grid(3, 1), 4), (grid(3, 2), 3), (line, 4), (grid(2, 3), 3), (level, 3)],
    }
    for count in range(1, 7):
        for values, most in spaces[domain.role]:
            for rows in combinations_with_replacement(values, count) if count <= most else ():
                if domain.role != "distance" or _is_front(rows):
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


def shaped_cases(domain: Domain, shape: str, rng: Random, count: int) -> Iterator[Case]:
    def draw(**given: Any) -> list[Vector]:
        m = min(rng.randint(2, 4), domain.objectives[-1])
        front = domain.role == "distance" or rng.random() < 0.7
        options: dict[str, Any] = {
            "count": rng.randint(3, 10),
            "m": m,
            "levels": rng.choice([30, 2**16]),
            "front": front,
        }
        return scattered(rng, **options | given)

    for _ in range(count):
        yield from domain.cases(SHAPES[shape](rng, draw), rng)


def large_cases(domain: Domain, count: int, rng: Random) -> Iterator[Case]:
    """Hundreds of points: with hardly a tie, with many copies, and with fronts upon fronts."""
    m = min(3, domain.objectives[-1])
    omm: list[Vector] = [(a, 10 - a, b, 10 - b) for a in range(11) for b in range(11)]
    inputs = [
        scattered(rng, count, m, 2**22, front=True),
        scattered(rng, count, min(rng.choice([2, 5, 10]), domain.objectives[-1]), 2**22, front=True),
        rng.choices(scattered(rng, count // 4, m, 2**22, front=True), k=count),
        rng.choices(rng.sample(omm, count // 5), k=count),
    ]
    inputs += [scattered(rng, count, m, 2**22, front=False)] * (domain.role != "distance")
    for rows in inputs:
        if points := domain.fitted(rows):
            # Each sequential removal costs a plain implementation as much as a whole one-shot step.
            size = count - 8 if domain.rules.sequential and count > 50 else count // 2
            yield Case(points, size if domain.role == "survival" else None)
