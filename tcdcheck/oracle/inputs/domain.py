"""The inputs that an implementation is meant to take, and how rows become such inputs."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import cycle, islice, pairwise
from random import Random
from typing import Any

import numpy as np

from tcdcheck.explore.shrinking import Rows, is_negative_zero
from tcdcheck.oracle.inputs.rounding import DOUBLE, SINGLE, Precision, plain_code_is_right
from tcdcheck.oracle.inputs.traits import TRAITS, TWICE, ruled_out
from tcdcheck.oracle.judging.kinds import KINDS, Kind
from tcdcheck.oracle.judging.roles import SIGNED, Role
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.ranks import ranks_of
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.reference.crowding import whole
from tcdcheck.reference.inputs import InputError, Number, Vector, as_signs


@dataclass(frozen=True)
class Domain:
    role: Role
    rules: Rules
    kind: str = "float64"
    objectives: range = range(1, 11)
    min_points: int = 1
    max_points: int | None = None
    min_gap: float = 0.0  # two values of one objective are equal, or further apart than this
    constrained: bool | str = False  # or `SIGNED`
    infinite: bool = False
    limits: tuple[str, ...] = ()
    more_objectives: bool = False  # whether a few inputs may go beyond `objectives`
    entrants: int = 2  # of a tournament
    inputs: tuple[Rows, ...] = ()  # the user's own
    in_python: bool = True  # whether it gets objects, which have a layout in memory

    @property
    def given_as(self) -> Kind:
        return KINDS[self.kind]

    @property
    def precision(self) -> Precision:
        return SINGLE if "float32" in (self.given_as.dtype, self.rules.tolerance) else DOUBLE

    def holds(self, value: Number) -> bool:
        """Whether the value reaches the implementation unchanged, and differences of such values fit too."""
        if value in (math.inf, -math.inf):
            return self.infinite
        if self.kind == "int64":
            return value % 1 == 0 and -(2**52) <= value <= 2**52
        if self.precision is SINGLE:
            return -(2**100) < value < 2**100 and float(np.float32(float(value))) == value
        return self.kind == "fraction" or (-1e301 < value < 1e301 and float(value) == value)

    def required(self, case: Case) -> Case:
        """An input that somebody else chose. Rounding it would have right code accused."""
        if not all(self.holds(value) for x in (*case.points, case.violations or ()) for value in x):
            kind = "float32" if self.precision is SINGLE else self.kind
            raise InputError(f"the input cannot be given exactly as {kind}")
        if self.role.selects and case.size is None:
            raise InputError("the input does not say how many rows are to survive")
        return case

    def as_context(self) -> dict[str, Any]:
        """What a witness keeps of it, so that it is shrunk within the same bounds later."""
        bounds = {"min_objectives": self.objectives.start, "min_points": self.min_points}
        further = {"min_gap": self.min_gap, "limits": list(self.limits)}
        declared = {k: v for k, v in bounds.items() if v > 1} | {k: v for k, v in further.items() if v}
        return {"kind": self.kind, **declared}

    def accepts(self, points: Rows) -> bool:
        """A distance function is only ever given a front."""
        if not self.min_points <= len(points) <= (self.max_points or math.inf) or len(points[0]) not in self.objectives:
            return False
        if not all(self.holds(value) for x in points for value in x):
            return False
        if self.min_gap and min(map(smallest_gap, zip(*points))) <= self.min_gap * _CLEARLY:
            return False
        return self.role.sorts or is_front(Case(points).vectors(self.rules.maximise))

    def takes_violations(self, violations: Sequence[Number]) -> bool:
        apart = smallest_gap([0, *violations]) > self.min_gap * _CLEARLY
        return apart and all((v >= 0 or self.constrained == SIGNED) and self.holds(v) for v in violations)

    def admits(self, case: Case) -> bool:
        """Whether it is within `limits`."""
        if TWICE in self.limits and case.size is not None and len(case.points) != 2 * case.size:
            return False
        return not any(TRAITS[trait](self.role, case, self.rules) for trait in ruled_out(self.limits))

    def is_fair(self, case: Case) -> bool:
        return plain_code_is_right(case, self.role, self.rules, self.precision)

    def fitted(self, rows: Iterable[Vector]) -> Rows | None:
        """Maximised rows as an input. A minimised objective is mirrored within its range."""

        def mirrored(column: Sequence[Number]) -> list[Number]:
            pivot = Fraction(min(column)) + Fraction(max(column))
            return [pivot - Fraction(value) for value in column]

        return self._input([c if sign > 0 else mirrored(c) for c, sign in self._signed(rows)])

    def turned(self, rows: Iterable[Vector]) -> Rows | None:
        """The same, but a minimised objective is negated. That keeps every magnitude."""
        return self._input([c if sign > 0 else [0 - value for value in c] for c, sign in self._signed(rows)])

    def as_given(self, rows: Iterable[Vector]) -> Rows | None:
        """For rows whose very values matter, unless that takes objectives of both directions."""
        return self.turned(rows) if self.rules.direction == "mixed" else self._input([c for c, _ in self._signed(rows)])

    def _signed(self, rows: Iterable[Vector]) -> Iterable[tuple[Sequence[Number], int]]:
        """The columns, repeated if there are too few, each with its direction. None if there are too many."""
        columns = list(zip(*rows))
        count = max(len(columns), self.objectives.start)
        return (
            zip(islice(cycle(columns), count), as_signs(self.rules.maximise, count)) if count in self.objectives else ()
        )

    def _input(self, columns: list[Sequence[Number]]) -> Rows | None:
        points = tuple(zip(*(map(self._plain, self._spread(column)) for column in columns)))
        return points if points and self.accepts(points) else None

    def _spread(self, column: Sequence[Number]) -> Sequence[Number]:
        """Times what it takes to make whole numbers if they are needed, and to keep values `min_gap` apart."""
        column = whole(column) if self.kind == "int64" else column
        if not self.min_gap or (gap := smallest_gap(column)) > self.min_gap * _CLEARLY:
            return column
        factor = 2 ** (math.floor(math.log2(self.min_gap * _CLEARLY) - math.log2(gap)) + 1)
        return [Fraction(value) * factor if value and abs(value) != math.inf else value for value in column]

    def _plain(self, value: Number) -> Number:
        if value % 1 == 0 and -(2**53) < value < 2**53:
            return value if is_negative_zero(value) else int(value)
        return value if self.kind == "fraction" or not -1e301 < value < 1e301 else float(value)

    def cases(self, rows: Iterable[Vector], rng: Random | None = None) -> Iterator[Case]:
        return self.with_sizes(self.fitted(rows), rng)

    def with_sizes(self, points: Rows | None, rng: Random | None = None) -> Iterator[Case]:
        """For survival, the points with every size, or with sizes drawn from `rng`."""
        if points is None:
            return
        count = len(points)
        if not self.role.selects:
            yield Case(points)
        elif rng is None:
            yield from (Case(points, size) for size in range(1, count + 1))
        else:
            # One cut shows little of the distances behind it, so there are two.
            sizes = {rng.choice([(count + 1) // 2, max(count - 2, 1)]), rng.randint(1, count)}
            yield from (Case(points, size) for size in sorted(sizes))


_CLEARLY = 1.001  # so that rounding cannot bring a gap down to `min_gap`


def smallest_gap(column: Iterable[Number]) -> Number:
    """Infinite for a constant objective."""
    return min((b - a for a, b in pairwise(sorted(set(column)))), default=math.inf)


def is_front(vectors: Sequence[Vector]) -> bool:
    return not any(ranks_of(vectors))
