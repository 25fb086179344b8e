"""A front as the judges see it: what each distance can be, over all tie orders.

Distances are exact integers in units of 1/`grid.unit`, or infinite. Rows are positions in `vectors`.
"""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tcdcheck.oracle.legality.grid import Grid, Units, always_infinite, grid_of
from tcdcheck.oracle.legality.nearest import Space
from tcdcheck.oracle.legality.ranks import levels_of
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import Clock
from tcdcheck.reference.inputs import Vector
from tcdcheck.storage.notation import show

# A family of orders, as objectives by rows: among rows that tie, the one with the smaller entry comes first.
# Rows that tie have different entries.
Places: TypeAlias = NDArray[np.int64]


def reach_in_units(grid: Grid, rules: Rules, distance: Units) -> Units:
    """The greatest distance that counts as a tie with this one."""
    return distance if distance in (0, math.inf) else math.floor(rules.errors.reach(grid.exact(distance)) * grid.unit)


def earlier_rows(
    levels: NDArray[np.int64], places: Places, x: int, rows: NDArray[np.int64] | slice = slice(None)
) -> NDArray[np.bool_]:
    """For each objective, which of these rows come before x."""
    theirs, own = levels[:, rows], levels[:, x, None]
    earlier: NDArray[np.bool_] = (theirs > own) | ((theirs == own) & (places[:, rows] < places[:, x, None]))
    return earlier


class Front(ABC):
    grid: Grid
    tag = ""  # ends each name in SMT-LIB, so that several fronts can be solved together

    def __init__(
        self, vectors: Sequence[Vector], rules: Rules, clock: Clock, hidden: int, basis: Sequence[Vector] | None
    ) -> None:
        """`hidden` counts copies that were left out of `vectors`. For `basis` see `basis_of`."""
        self.vectors, self.rules, self.clock, self.hidden, self.basis = vectors, rules, clock, hidden, basis
        self.levels, self.definition = levels_of(vectors), rules.definition
        self._extent: list[tuple[int, int]] = []  # the lowest and the highest level of each objective
        self._restrict(list(range(len(vectors))))

    def _extent_of(self, rows: list[int]) -> list[tuple[int, int]]:
        present = self.levels[:, rows]
        return list(zip(present.min(axis=1).tolist(), present.max(axis=1).tolist()))

    def _restrict(self, rows: list[int]) -> None:
        self.clock.tick()
        before, self._extent, self.rows = self._extent, self._extent_of(rows), rows
        vectors = [self.vectors[row] for row in rows]
        # Behind infinite values, a range can change although the extent stays.
        if not before or (self.basis is None and (before != self._extent or self.grid.cap < math.inf)):
            self.grid = grid_of(vectors, self.basis, self.definition)
            self.space = Space(dict(zip(rows, self.grid.points)))
        count = len(rows) + self.hidden
        self.infinite = {rows[j] for j in always_infinite(vectors, self.grid, self.definition, count)}
        self._known: dict[int, tuple[Units, Units]] = {}
        self._narrowed()

    def only(self, rows: Iterable[int]) -> Self:
        """What is left when all other rows have been removed."""
        front = copy.copy(self)
        front._restrict(sorted(rows))
        return front

    def without(self, x: int) -> Self:
        """What is left after one removal. Unless a range changes, only the rows near x are looked at again."""
        (rows := self.rows.copy()).remove(x)
        at_an_end = any(level in ends for level, ends in zip(self.levels[:, x].tolist(), self._extent))
        if len(rows) <= 2 or self.grid.cap < math.inf or (at_an_end and self._extent_of(rows) != self._extent):
            return self.only(rows)
        front = copy.copy(self)
        front.rows, front._known = rows, self._known.copy()
        for y in (x, *front._removed(x)):
            front._known.pop(y, None)
        return front

    def bounds(self, x: int) -> tuple[Units, Units]:
        """The least and the greatest distance that some orders give to x."""
        if x not in self._known:
            self.clock.tick()
            lows, highs = ([math.inf], [math.inf]) if x in self.infinite else self._bounds(x)
            self._known[x] = self.grid.total(lows), self.grid.total(highs)
        return self._known[x]

    def all_bounds(self) -> dict[int, tuple[Units, Units]]:
        for x in set(self.rows) - self._known.keys() if len(self._known) < len(self.rows) else ():
            self.bounds(x)
        return self._known

    def distance(self, x: int, places: Places) -> Units:
        low, high = self.bounds(x)
        if low == high:
            return low
        self.clock.tick()
        return self.grid.total(self._terms(x, places))

    def reach(self, distance: Units) -> Units:
        return reach_in_units(self.grid, self.rules, distance)

    def able_to_have(self, distance: Units) -> list[int]:
        """The rows to which some orders give at most this."""
        return sorted(x for x, (low, _) in self.all_bounds().items() if low <= distance)

    def ceiling(self) -> Units:
        """No orders give every row more than this."""
        return min(high for _, high in self.all_bounds().values())

    def smallest(self, places: Places) -> Units:
        """The least distance under these orders."""
        least = self.ceiling()
        for x in sorted(self.able_to_have(least), key=self.bounds):
            least = min(least, self.distance(x, places)) if self.bounds(x)[0] < least else least
        return least

    def crowded(self, count: int) -> bool:
        """Whether any `count` or more of the rows are sure to include one of distance 0."""
        return False

    def places(self, key: Any) -> Places:
        """The family that breaks ties by `key`, one entry for each row or such a list for each objective."""
        ranks = np.argsort(np.argsort(key, axis=-1, kind="stable"), axis=-1)
        return np.broadcast_to(ranks, self.levels.shape)

    def orders(self, places: Places) -> list[list[int]]:
        rows = np.array(self.rows)
        return [rows[np.lexsort((place[rows], -level[rows]))].tolist() for place, level in zip(places, self.levels)]

    def rivals(self, least: Mapping[int, Units]) -> tuple[int, int] | None:
        """Two rows that tie in an objective, each of which has less than its `least` if the other comes first."""
        return None

    def separating(self, kept: list[int], removed: list[int]) -> Iterator[Places]:
        """Families that take more work than `against`, and are likelier to put all of `kept` above all of `removed`."""
        return iter(())

    def _define(self, x: int, infinite: list[str], terms: Sequence[str]) -> Iterator[str]:
        infinite += ["true"] * (x in self.infinite)
        infinite += [f"(> d{x}{self.tag} {show(self.grid.cap)}.0)"] if self.grid.cap < math.inf else []
        yield f"(define-fun d{x}{self.tag} () Real (+ 0.0 {' '.join(terms)}))"
        yield f"(define-fun inf{x}{self.tag} () Bool (or false {' '.join(infinite)}))"

    @abstractmethod
    def _narrowed(self) -> None:
        """Called when the rows have changed. What is shared with the front that this one came from stays intact."""

    @abstractmethod
    def _removed(self, x: int) -> Iterable[int]:
        """As `_narrowed`, if only x has gone and the ranges stay. Gives the rows whose bounds may have changed."""

    @abstractmethod
    def _bounds(self, x: int) -> tuple[list[Units], list[Units]]:
        """The terms of the least distance, and those of the greatest."""

    @abstractmethod
    def _terms(self, x: int, places: Places) -> Iterable[Units]: ...

    @abstractmethod
    def against(self, rows: Sequence[int]) -> Places:
        """A family that is likely to give these rows small distances, and the others large ones."""

    @abstractmethod
    def encode(self, rows: Sequence[int]) -> Iterator[str]:
        """SMT-LIB lines in which any model is a family of orders.

        For each of `rows` they define the Bool `inf<row>`, and the Real `d<row>` as its distance if it is finite.
        """

    @abstractmethod
    def decode(self, model: dict[str, Any]) -> Places:
        """The family that a model stands for, given the values of its variables."""
