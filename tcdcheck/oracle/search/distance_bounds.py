"""A front as the judges see it: what each distance can be, over all tie orders.

Distances are exact integers in units of 1/`unit`, or infinite. Rows are positions in `vectors`.
"""

import copy
import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tcdcheck.oracle.legality.definition import Units, constant_objectives
from tcdcheck.oracle.legality.ranks import levels_of
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import Clock
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.storage.notation import show

# A family of orders, as objectives by rows: among rows that tie, the one with the smaller entry comes first.
# Rows that tie have different entries.
Places: TypeAlias = NDArray[np.int64]


def total(terms: Iterable[Units]) -> Units:
    """Their sum. Adding infinity to a huge integer would overflow."""
    terms = list(terms)
    return math.inf if math.inf in terms else sum(terms)


def earlier_rows(
    levels: NDArray[np.int64], places: Places, x: int, rows: NDArray[np.int64] | slice = slice(None)
) -> NDArray[np.bool_]:
    """For each objective, which of these rows come before x."""
    theirs, own = levels[:, rows], levels[:, x, None]
    earlier: NDArray[np.bool_] = (theirs > own) | ((theirs == own) & (places[:, rows] < places[:, x, None]))
    return earlier


class Front(ABC):
    tag = ""  # ends each name in SMT-LIB, so that several fronts can be solved together

    def __init__(
        self, vectors: Sequence[Vector], rules: Rules, clock: Clock, hidden: int, basis: Sequence[Vector] | None
    ) -> None:
        """`hidden` counts copies that were left out of `vectors`. For `basis` see `Definition.basis`."""
        self.vectors, self.rules, self.clock, self.hidden, self.basis = vectors, rules, clock, hidden, basis
        self.levels, self.definition = levels_of(vectors), rules.definition
        self._extent: list[tuple[int, int]] = []  # the lowest and the highest level of each objective
        self.cap: Units = math.inf
        self._restrict(list(range(len(vectors))))

    def _extent_of(self, rows: list[int]) -> list[tuple[int, int]]:
        present = self.levels[:, rows]
        return list(zip(present.min(axis=1).tolist(), present.max(axis=1).tolist()))

    def _restrict(self, rows: list[int]) -> None:
        self.clock.tick()
        before, self._extent, self.rows = self._extent, self._extent_of(rows), rows
        vectors = [self.vectors[row] for row in rows]
        # Behind infinite values, a range can change although the extent stays.
        if not before or (self.basis is None and (before != self._extent or self.cap < math.inf)):
            points, self.unit, self.diameter, self.cap = self.definition.grid(vectors, self.basis)
            self.grid, self.constant = dict(zip(rows, points)), constant_objectives(self.basis or vectors)
            self.objectives = self.definition.counted(len(self.levels), self.constant)
            plain = self.cap == math.inf and self.definition.ranges != "none"
            self._top = self.unit if plain else max(max(c) - min(c) for c in zip(*points)) or 1  # the largest range
            self._rescaled()
        self.infinite = {rows[j] for j in self.definition.infinite_rows(vectors, self.constant, self.hidden)}
        self._rounded: NDArray[np.float64] | None = None
        self._narrowed()

    def only(self, rows: Iterable[int]) -> Self:
        """What is left when all other rows have been removed."""
        front = copy.copy(self)
        front._restrict(sorted(rows))
        return front

    def without(self, x: int) -> Self:
        """What is left after one removal. Unless a range changes, only the rows near x are looked at again."""
        rows = self.rows.copy()
        del rows[bisect_left(rows, x)]
        at_an_end = any(level in ends for level, ends in zip(self.levels[:, x].tolist(), self._extent))
        if len(rows) <= 2 or self.cap < math.inf or (at_an_end and self._extent_of(rows) != self._extent):
            return self.only(rows)
        front = copy.copy(self)
        front.rows, front._rounded = rows, self._rounded_bounds().copy()
        front._rounded[x] = np.nan
        for y in front._removed(x):
            front._rounded[y] = list(map(front._to_float, front.bounds(y)))
        return front

    def bounds(self, x: int) -> tuple[Units, Units]:
        """The least and the greatest distance that some orders give to x."""
        if x in self.infinite:
            return math.inf, math.inf
        both = self._bounds(x)
        return both if both[1] <= self.cap else (self._capped(both[0]), math.inf)

    def _capped(self, distance: Units) -> Units:
        return distance if distance <= self.cap else math.inf

    def all_bounds(self) -> dict[int, tuple[Units, Units]]:
        return {x: self.bounds(x) for x in self.rows}

    def distance(self, x: int, places: Places) -> Units:
        low, high = self.bounds(x)
        if low == high:
            return low
        self.clock.tick()
        return self._capped(total(self._terms(x, places)))

    def reach(self, distance: Units) -> Units:
        """The greatest distance that counts as a tie with this one."""
        return distance if distance in (0, math.inf) else math.floor(self.rules.reach(distance, self.unit))

    # Rounding keeps the order of two numbers or makes them equal. So floats can rule rows out, and integers decide.

    def _to_float(self, distance: Number) -> float:
        return math.inf if distance == math.inf else float(distance / self._top)

    def _rounded_bounds(self) -> NDArray[np.float64]:
        """Rows by lower and upper bound; NaN for a row that is gone."""
        if self._rounded is None:
            self._rounded = np.full((len(self.vectors), 2), np.nan)
            self._rounded[self.rows] = [list(map(self._to_float, both)) for both in self.all_bounds().values()]
        return self._rounded

    def ceiling(self) -> Units:
        """No orders give every row more than this."""
        highs = self._rounded_bounds()[:, 1]
        return min(self.bounds(x)[1] for x in np.flatnonzero(highs == np.fmin.reduce(highs)).tolist())

    def smallest(self, places: Places) -> Units:
        """The least distance under these orders."""
        lows, least = self._rounded_bounds()[:, 0], math.inf
        for x in np.argsort(lows)[: len(self.rows)].tolist():
            if least == 0 or lows[x] > self._to_float(least):
                break
            least = min(least, self.distance(x, places))
        return least

    def able_to_have(self, distance: Units) -> list[int]:
        """The rows to which some orders give at most this."""
        near = np.flatnonzero(self._rounded_bounds()[:, 0] <= self._to_float(distance)).tolist()
        return [x for x in near if self.bounds(x)[0] <= distance]

    def surely_above(self, share: Number) -> NDArray[np.bool_]:
        """A mask of rows to which all orders give more than `share`, which is not in units. It may miss a few."""
        return self._rounded_bounds()[:, 0] > self._to_float(share * self.unit)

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

    def common_places(self) -> Iterator[Places]:
        """The tie orders of common implementations."""
        stable = self.places(np.arange(len(self.vectors)))
        yield stable
        yield -stable
        for sign in (1, -1):  # each sort starts from the result of the one before
            chained = np.array(
                [np.argsort(np.lexsort((sign * stable[0], *-self.levels[:i]))) for i in range(len(stable))]
            )
            yield chained
        yield (lexical := self.places(np.argsort(np.lexsort(self.levels[::-1]))))
        yield -lexical

    def parting(self, kept: list[int], removed: list[int]) -> Iterator[Places]:
        """Families that take more work than `against`, and are likelier to put all of `kept` above all of `removed`."""
        return iter(())

    def _define(self, x: int, infinite: list[str], terms: Sequence[str]) -> Iterator[str]:
        infinite += ["true"] * (x in self.infinite)
        infinite += [f"(> d{x}{self.tag} {show(self.cap)}.0)"] if self.cap < math.inf else []
        yield f"(define-fun d{x}{self.tag} () Real (+ 0.0 {' '.join(terms)}))"
        yield f"(define-fun inf{x}{self.tag} () Bool (or false {' '.join(infinite)}))"

    @abstractmethod
    def _rescaled(self) -> None:
        """Called when the ranges have changed."""

    @abstractmethod
    def _narrowed(self) -> None:
        """Called when the rows have changed. What is shared with the front that this one came from stays intact."""

    @abstractmethod
    def _removed(self, x: int) -> Iterable[int]:
        """As `_narrowed`, if only x has gone and the ranges stay. Gives the rows whose bounds may have changed."""

    @abstractmethod
    def _bounds(self, x: int) -> tuple[Units, Units]: ...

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
