"""A front in whole coordinates, with the conventions that speak of a front as a whole."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from tcdcheck.oracle.legality.conventions import Definition
from tcdcheck.reference.crowding import whole
from tcdcheck.reference.inputs import Number, Vector, is_finite

Units: TypeAlias = int | float  # a distance in 1/`Grid.unit`, or infinity


class Grid(NamedTuple):
    points: list[tuple[int, ...]]  # each objective divided by its range, in 1/`unit`
    unit: int
    extent: Fraction  # no two finite points are further apart
    cap: Units  # infinite values lie so far out that a distance is infinite if it is above this
    constant: list[int]  # objectives
    counted: list[int]  # the objectives that add to a distance

    def total(self, terms: Iterable[Units]) -> Units:
        """Adding infinity to a huge integer would overflow."""
        terms = list(terms)
        return math.inf if math.inf in terms or (units := sum(terms)) > self.cap else units

    def exact(self, units: Units) -> Number:
        return units if units == math.inf else Fraction(int(units), self.unit)


def basis_of(front: Sequence[Vector], population: Sequence[Vector], definition: Definition) -> Sequence[Vector] | None:
    """The vectors that give the ranges and the constant objectives. None if the rows that are left do."""
    return population if definition.ranges == "population" else front if definition.frozen else None


def has_distances(front: Sequence[Vector], population: Sequence[Vector], definition: Definition) -> bool:
    return definition.measures_infinite_values or is_finite(basis_of(front, population, definition) or front)


def constant_objectives(vectors: Sequence[Vector]) -> list[int]:
    return [i for i, value in enumerate(vectors[0]) if all(x[i] == value for x in vectors)]


def grid_of(front: Sequence[Vector], basis: Sequence[Vector] | None, definition: Definition) -> Grid:
    m, basis = len(front[0]), basis or front
    columns, spans, divisors = [], [], []
    for own, wide in zip(zip(*front), zip(*basis)):
        known = [value for value in wide if abs(value) != math.inf] or [0]
        one, low, high, *values = whole([1, min(known), max(known), *(0 if abs(v) == math.inf else v for v in own)])
        columns.append([value - low for value in values])
        spans.append(high - low)
        divisors.append(one if definition.ranges == "none" else high - low or 1)
    unit = math.lcm(*divisors)
    steps = [unit // divisor for divisor in divisors]
    extent = sum(span * step for span, step in zip(spans, steps)) if definition.ranges == "none" else m * unit
    # A distance has at most m terms, each at most the extent. So one that meets an infinite value is above the cap.
    far: dict[Number, int] = {math.inf: (m + 1) * extent + 1, -math.inf: -m * extent - 1}
    placed = (
        [far[value] if value in far else place * step for value, place in zip(own, column)]
        for own, column, step in zip(zip(*front), columns, steps)
    )
    constant = constant_objectives(basis)
    counted = [i for i in range(m) if definition.constant != "skipped" or i not in constant]
    cap = math.inf if is_finite(front) else m * extent
    return Grid(list(zip(*placed)), unit, Fraction(extent, unit), cap, constant, counted)


def is_tiny(count: int, definition: Definition) -> bool:
    return definition.tiny_is_infinite and count <= 2


def always_infinite(front: Sequence[Vector], grid: Grid, definition: Definition, count: int) -> Sequence[int]:
    """The positions that a convention makes infinite under all orders, in a front of `count` rows with these values."""
    if (definition.constant == "infinite" and grid.constant) or is_tiny(count, definition):
        return range(len(front))
    if not definition.boundary_is_infinite:
        return ()
    ends = [(min(column), max(column)) for column in zip(*front)]
    return [j for j, x in enumerate(front) if any(x[i] in ends[i] for i in grid.counted)]
