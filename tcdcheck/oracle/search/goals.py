"""What a family of orders has to explain: given distances, or a given cut between removed and kept rows."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, Protocol

from tcdcheck.oracle.legality.definition import Units
from tcdcheck.oracle.search.distance_bounds import Front, Places
from tcdcheck.reference.inputs import Number
from tcdcheck.storage.notation import show, show_decimal


class Objection(NamedTuple):
    """Why no orders will do. `text` has a {} for each of `rows`, so that the caller can number them its way."""

    text: str
    rows: tuple[int, ...]


class Goal(Protocol):
    open_rows: list[int]  # those that the bounds leave undecided; set by `objection`

    def objection(self) -> Objection | None:
        """What the bounds alone rule out."""

    def guess(self) -> Places: ...

    def constructed(self) -> Iterator[Places]:
        """Families that take some search, but far less than the solver."""

    def met_by(self, places: Places) -> bool: ...

    def encode(self) -> Iterator[str]:
        """SMT-LIB lines that define the Bool `goal<row>` for each open row."""


def describe(front: Front, distance: Units) -> str:
    return "inf" if distance == math.inf else show_decimal(Fraction(distance) / front.unit)


def real(value: Number) -> str:
    """In SMT-LIB."""
    numerator, denominator = value.as_integer_ratio()
    return f"(/ {show(numerator)}.0 {show(denominator)}.0)"


def _meant_in_units(front: Front) -> Callable[[Number], tuple[Units, Units]]:
    """`Rules.meant` in whole units, and in integer arithmetic, which is many times quicker than fractions."""
    rules, m = front.rules, len(front.levels)
    relative, absolute = rules.errors
    factors = (1 - relative) / rules.scale(m), (1 + relative) / rules.scale(m), absolute
    common = math.lcm(*(factor.denominator for factor in factors))
    lower, upper, slack = (factor.numerator * (common // factor.denominator) * front.unit for factor in factors)
    infinite = rules.infinite_from(m, Fraction(front.diameter, front.unit))

    def meant(value: Number) -> tuple[Units, Units]:
        if value == 0 or value >= infinite:
            return (math.inf, math.inf) if value else (0, 0)
        p, q = value.as_integer_ratio()
        return max(-((q * slack - p * lower) // (q * common)), 1), (p * upper + q * slack) // (q * common)

    return meant


class Distances:
    """Each row has the distance given for it, within the tolerance."""

    def __init__(self, front: Front, values: Mapping[int, Number]) -> None:
        self.front, self.values = front, values
        self.open_rows: list[int] = []
        self._wanted: dict[int, tuple[Units, Units]] = {}

    def objection(self) -> Objection | None:
        front = self.front
        meant = _meant_in_units(front)
        for x, (low, high) in front.all_bounds().items():
            least, most = meant(value := self.values[x])
            if most < low or high < least or most < least:
                scale = front.rules.scale(len(front.levels))
                ends = ["inf" if d == math.inf else show_decimal(scale * d / front.unit) for d in (low, high)]
                truth = f"every admissible order gives it {ends[0]}"
                if low != high:
                    truth = f"no admissible order gives it that; they give from {ends[0]} to {ends[1]}"
                return Objection(f"row {{}} has {show_decimal(value, 12)}, but {truth}", (x,))
            if low < least or most < high:
                self._wanted[x] = least, most
        self.open_rows = list(self._wanted)
        return None

    def guess(self) -> Places:
        return self.front.against([x for x, (_, most) in self._wanted.items() if most < self.front.bounds(x)[1]])

    def constructed(self) -> Iterator[Places]:
        return iter(())

    def met_by(self, places: Places) -> bool:
        return all(least <= self.front.distance(x, places) <= most for x, (least, most) in self._wanted.items())

    def encode(self) -> Iterator[str]:
        for x, (least, most) in self._wanted.items():
            test = f"inf{x}" if least == math.inf else f"(and (not inf{x}) (<= {real(least)} d{x} {real(most)}))"
            yield f"(define-fun goal{x} () Bool {test})"


class Cut:
    """No removed row has a larger distance than a kept one. `at_zero` says that a kept copy of distance 0 is hidden."""

    def __init__(self, front: Front, removed: Sequence[int], *, at_zero: bool) -> None:
        self.front, self.removed, self.at_zero = front, list(removed), at_zero
        gone = set(removed)
        self.kept = [x for x in front.rows if x not in gone]
        self.open_rows: list[int] = []

    def _reach(self, distances: Iterator[Units]) -> Units:
        """The largest distance that a row may have and be removed, if the kept ones have these."""
        return 0 if self.at_zero else self.front.reach(min(distances, default=math.inf))

    def objection(self) -> Objection | None:
        if not self.removed:
            return None
        front, bounds = self.front, self.front.all_bounds().__getitem__
        x = max(self.removed, key=lambda x: bounds(x)[0])
        if bounds(x)[0] > self._reach(bounds(y)[1] for y in self.kept):
            text = f"row {{}} is removed, with a distance of at least {describe(front, bounds(x)[0])}, but "
            if self.at_zero:
                return Objection(text + "two copies of one vector survive, and one of those has 0", (x,))
            y = min(self.kept, key=lambda y: bounds(y)[1])
            return Objection(text + f"row {{}} survives, with at most {describe(front, bounds(y)[1])}", (x, y))
        safe = self._reach(bounds(y)[0] for y in self.kept)
        self.removed = [x for x in self.removed if bounds(x)[1] > safe]
        highest = max((bounds(x)[1] for x in self.removed), default=0)
        self.kept = [] if self.at_zero else [y for y in self.kept if bounds(y)[0] < highest]
        self.open_rows = self.removed + self.kept
        return None

    def guess(self) -> Places:
        return self.front.against(self.removed)

    def constructed(self) -> Iterator[Places]:
        return self.front.parting(self.kept, self.removed)

    def met_by(self, places: Places) -> bool:
        worst = max((self.front.distance(x, places) for x in self.removed), default=0)
        if worst == 0 or self.at_zero:
            return worst == 0
        return worst <= self._reach(self.front.distance(y, places) for y in self.kept)

    def encode(self) -> Iterator[str]:
        """The kept rows have at least `bar`, or are all infinite; the removed ones are within reach of that."""
        relative, absolute = self.front.rules.errors
        yield "(declare-const bar Real) (declare-const top Bool)"
        yield "(assert (and (not top) (= bar 0.0)))" if self.at_zero else "(assert (>= bar 0.0))"
        reach = f"(+ (* {real(1 + 2 * relative)} bar) {real(2 * absolute * self.front.unit)})"
        yield f"(define-fun reach () Real (ite (>= bar 1.0) {reach} 0.0))"
        for x in self.removed:
            yield f"(define-fun goal{x} () Bool (or top (and (not inf{x}) (<= d{x} reach))))"
        for y in self.kept:
            yield f"(define-fun goal{y} () Bool (or inf{y} (and (not top) (>= d{y} bar))))"
