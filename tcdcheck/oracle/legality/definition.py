"""The matters in which code departs from the paper's definitions, and what each departure does to a front."""

import math
from collections.abc import Container, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from tcdcheck.reference.crowding import normalised, whole
from tcdcheck.reference.inputs import Number, Vector, is_finite

Units: TypeAlias = int | float


class Grid(NamedTuple):
    """A front in whole coordinates, on which distances come out in units of 1/`unit`."""

    points: list[tuple[int, ...]]
    unit: int
    extent: int  # no two finite points are further apart
    cap: Units = math.inf  # infinite values lie so far out that a distance is infinite if it is above this


@dataclass(frozen=True)
class Definition:
    """The defaults are the paper's."""

    factor: Number = 1
    halved: bool = False
    averaged: bool = False
    large_is_infinite: bool = False
    ranges: Literal["front", "population", "none"] = "front"
    frozen: bool = False
    constant: Literal["counted", "skipped", "infinite"] = "counted"
    tiny_is_infinite: bool = False
    boundary_is_infinite: bool = False
    worst_end_counts: bool = True
    drops_copies: bool = False
    measures_infinite_values: bool = False
    tied_infinite_end_counts: bool = True  # an end of a list, if its neighbour has the same infinite value
    by_dominance: bool = False
    first_rank: int = 0

    def scale(self, m: int) -> Fraction:
        return Fraction(self.factor) / (2 if self.halved else 1) / (m if self.averaged else 1)

    def basis(self, front: Sequence[Vector], population: Sequence[Vector]) -> Sequence[Vector] | None:
        """The vectors that give the ranges and the constant objectives. None if those that are left do."""
        return population if self.ranges == "population" else front if self.frozen else None

    def defines(self, front: Sequence[Vector], population: Sequence[Vector]) -> bool:
        """Whether this front has distances at all."""
        return self.measures_infinite_values or is_finite(self.basis(front, population) or front)

    def grid(self, front: Sequence[Vector], basis: Sequence[Vector] | None) -> Grid:
        m, finite = len(front[0]), not self.measures_infinite_values or is_finite(basis or front)
        if finite and basis is None and self.ranges != "none":
            points, unit = normalised(front)
            return Grid(points, unit, m * unit)
        columns, spans, divisors = [], [], []
        for own, wide in zip(zip(*front), zip(*basis or front)):
            known = [value for value in wide if abs(value) != math.inf] or [0]
            one, low, high, *values = whole([1, min(known), max(known), *(0 if abs(v) == math.inf else v for v in own)])
            columns.append([value - low for value in values])
            spans.append(high - low)
            divisors.append(one if self.ranges == "none" else high - low or 1)
        unit = math.lcm(*divisors)
        steps = [unit // divisor for divisor in divisors]
        extent = sum(span * step for span, step in zip(spans, steps))
        far: dict[Number, int] = {math.inf: (m + 1) * extent + 1, -math.inf: -m * extent - 1}
        points = [
            tuple(far.get(value, place * step) for value, place, step in zip(x, places, steps))
            for x, places in zip(front, zip(*columns))
        ]
        return Grid(points, unit, m * unit if self.ranges != "none" else extent, math.inf if finite else m * extent)

    def counted(self, m: int, constant: Container[int]) -> list[int]:
        """The objectives that add to a distance."""
        return [i for i in range(m) if self.constant != "skipped" or i not in constant]

    def infinite_rows(self, front: Sequence[Vector], constant: Sequence[int], hidden: int = 0) -> Sequence[int]:
        """The positions that are infinite under all orders. `hidden` counts copies that `front` leaves out."""
        if (self.constant == "infinite" and constant) or self.is_tiny(len(front) + hidden):
            return range(len(front))
        if not self.boundary_is_infinite:
            return ()
        columns = list(zip(*front))
        ends = [(i, (min(columns[i]), max(columns[i]))) for i in self.counted(len(columns), constant)]
        return [j for j, x in enumerate(front) if any(x[i] in both for i, both in ends)]

    def is_tiny(self, count: int) -> bool:
        return self.tiny_is_infinite and count <= 2

    def may_turn_infinite(self, count: int) -> bool:
        """Whether `infinite_rows` can have any, among `count` or more rows."""
        return self.constant == "infinite" or self.boundary_is_infinite or self.is_tiny(count)

    def shares(self, up: Units, down: Units, tied: int, value: Number) -> tuple[Units, Units]:
        """For the classic distance: what the first and the last get of `tied` rows that have this value.

        `up` and `down` are the gaps to the next better and the next worse value, infinite if there is none.
        """
        if not self.tied_infinite_end_counts and tied > 1 and abs(value) == math.inf:
            up, down = (0, down) if value > 0 else (up, 0)
        if not self.worst_end_counts and down == math.inf:
            return 0 if tied == 1 and up != math.inf else up, 0
        return up, down


def constant_objectives(vectors: Sequence[Vector]) -> list[int]:
    return [i for i, value in enumerate(vectors[0]) if all(x[i] == value for x in vectors)]
