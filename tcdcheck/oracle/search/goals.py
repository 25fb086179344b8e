"""What a family of orders has to explain: given distances, or a given cut between removed and kept rows."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias

from tcdcheck.oracle.legality.grid import Units
from tcdcheck.oracle.legality.tolerance import Tolerance
from tcdcheck.oracle.search.distance_bounds import Front, Places
from tcdcheck.reference.inputs import Number
from tcdcheck.storage.notation import show, show_decimal


class Objection(NamedTuple):
    """Why no orders will do. `text` has a {} for each of `rows`, so that the caller can number them its way."""

    text: str
    rows: tuple[int, ...]


def real(value: Number) -> str:
    """In SMT-LIB."""
    numerator, denominator = value.as_integer_ratio()
    return f"(/ {show(numerator)}.0 {show(denominator)}.0)"


def reach_of(term: str, errors: Tolerance, unit: int = 1) -> str:
    """`Tolerance.reach` of a positive distance in 1/`unit`, in SMT-LIB."""
    return f"(+ (* {real(1 + errors.of_ties.relative)} {term}) {real(errors.of_ties.absolute * unit)})"


class Distances(NamedTuple):
    """Each of these rows has a distance between two values. The bounds settle all other rows."""

    front: Front
    wanted: dict[int, tuple[Units, Units]]

    @property
    def open_rows(self) -> list[int]:
        return list(self.wanted)

    def guess(self) -> Places:
        return self.front.against([x for x, (_, most) in self.wanted.items() if most < self.front.bounds(x)[1]])

    def constructed(self) -> Iterator[Places]:
        """Families that take some search, but far less than the solver."""
        return iter(())

    def met_by(self, places: Places) -> bool:
        return all(least <= self.front.distance(x, places) <= most for x, (least, most) in self.wanted.items())

    def encode(self) -> Iterator[str]:
        """SMT-LIB lines that define the Bool `goal<row>` for each open row."""
        for x, (least, most) in self.wanted.items():
            test = f"inf{x}" if least == math.inf else f"(and (not inf{x}) (<= {real(least)} d{x} {real(most)}))"
            yield f"(define-fun goal{x} () Bool {test})"


def distances_goal(front: Front, values: Mapping[int, Number], suspects: Sequence[int]) -> Distances | Objection:
    """What the bounds leave open of these values, or their objection. `suspects` are looked at first."""
    rules, grid, m, wanted = front.rules, front.grid, len(front.levels), {}
    meant = dict(zip(values, rules.meant(values.values(), m, grid.extent)))
    for x in chain(suspects, front.rows):
        (low, high), (least, most) = front.bounds(x), rules.errors.span(meant[x])
        if 0 < meant[x] < math.inf:
            least, most = max(math.ceil(least * grid.unit), 1), math.floor(most * grid.unit)
        if most < low or high < least or most < least:
            ends = [show_decimal(d if d == math.inf else rules.scale(m) * grid.exact(d)) for d in (low, high)]
            truth = f"every admissible order gives it {ends[0]}"
            if low != high:
                truth = f"no admissible order gives it that; their least is {ends[0]} and their most {ends[1]}"
            return Objection(f"row {{}} has {show_decimal(values[x], 12)}, but {truth}", (x,))
        if low < least or most < high:
            wanted[x] = least, most
    if pair := front.rivals({x: least for x, (least, _) in wanted.items()}):  # type: ignore[misc]
        return Objection("no one family of admissible orders explains rows {}, {} together", pair)
    return Distances(front, wanted)  # type: ignore[arg-type]


class Cut(NamedTuple):
    """None of `removed` has a larger distance than one of `kept`. The bounds settle all other rows."""

    front: Front
    removed: list[int]
    kept: list[int]
    at_zero: bool  # whether a kept copy of distance 0 is hidden

    @property
    def open_rows(self) -> list[int]:
        return self.removed + self.kept

    def reach(self, distances: Iterable[Units]) -> Units:
        """The largest distance that a row may have and be removed, if the kept ones have these."""
        return 0 if self.at_zero else self.front.reach(min(distances, default=math.inf))

    def objection(self) -> Objection | None:
        bounds, exact = self.front.bounds, self.front.grid.exact
        x = max(self.removed, key=lambda x: bounds(x)[0], default=None)
        if x is None or bounds(x)[0] <= self.reach(bounds(y)[1] for y in self.kept):
            return None
        text = f"row {{}} is removed, with a distance of at least {show_decimal(exact(bounds(x)[0]))}, but "
        if self.at_zero:
            return Objection(text + "two copies of one vector survive, and one of those has 0", (x,))
        y = min(self.kept, key=lambda y: bounds(y)[1])
        return Objection(text + f"row {{}} survives, with at most {show_decimal(exact(bounds(y)[1]))}", (x, y))

    def guess(self) -> Places:
        return self.front.against(self.removed)

    def constructed(self) -> Iterator[Places]:
        return self.front.separating(self.kept, self.removed)

    def met_by(self, places: Places) -> bool:
        worst = max((self.front.distance(x, places) for x in self.removed), default=0)
        return worst == 0 or worst <= self.reach(self.front.distance(y, places) for y in self.kept)

    def encode(self) -> Iterator[str]:
        """The kept rows have at least `bar`, or are all infinite; the removed ones are within reach of that."""
        yield "(declare-const bar Real) (declare-const top Bool)"
        yield "(assert (and (not top) (= bar 0.0)))" if self.at_zero else "(assert (>= bar 0.0))"
        reach = reach_of("bar", self.front.rules.errors, self.front.grid.unit)
        yield f"(define-fun reach () Real (ite (>= bar 1.0) {reach} 0.0))"
        for x in self.removed:
            yield f"(define-fun goal{x} () Bool (or top (and (not inf{x}) (<= d{x} reach))))"
        for y in self.kept:
            yield f"(define-fun goal{y} () Bool (or inf{y} (and (not top) (>= d{y} bar))))"


def cut_goal(front: Front, removed: Sequence[int], at_zero: bool, suspects: Sequence[int] = ()) -> Cut | Objection:
    """What the bounds leave open of removing these rows, or their objection. `suspects` are looked at first."""
    gone, bounds = set(removed), front.bounds
    for rows in (suspects, front.rows if removed else ()):
        cut = Cut(front, [x for x in rows if x in gone], [y for y in rows if y not in gone], at_zero)
        if objection := cut.objection():
            return objection
    safe = cut.reach(bounds(y)[0] for y in cut.kept)
    removed = [x for x in removed if bounds(x)[1] > safe]
    highest = max((bounds(x)[1] for x in removed), default=0)
    return Cut(front, removed, [] if at_zero else [y for y in cut.kept if bounds(y)[0] < highest], at_zero)


Goal: TypeAlias = Distances | Cut
