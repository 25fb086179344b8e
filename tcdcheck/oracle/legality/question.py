"""A question put to an implementation, and the certificate behind a legal answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import mul
from typing import Any, TypeAlias

from tcdcheck.oracle.legality.ranks import constrained_ranks
from tcdcheck.reference.constraints import Violations
from tcdcheck.reference.inputs import Vector, as_signs, is_finite
from tcdcheck.reference.orders import Orders

Pairs: TypeAlias = tuple[tuple[int, ...], ...]  # the entrants of each tournament, usually two


@dataclass(frozen=True)
class Case:
    """`points` are exact and checked, and as the implementation sees them: minimised objectives are not negated."""

    points: tuple[Vector, ...]
    size: int | None = None  # for survival
    violations: Violations = None  # as given, so that a feasible row may have a negative one
    pairs: Pairs | None = None  # for a tournament
    population: tuple[Vector, ...] | None = None  # that `points` are a front of, where its ranges matter
    layout: str = ""  # how the points lie in memory, which has no say in what is legal
    array: Any = field(default=None, compare=False, repr=False)  # the points as the caller gave them, to be handed over
    _known: dict[object, Any] = field(default_factory=dict, init=False, compare=False, repr=False)

    @cached_property
    def finite(self) -> bool:
        return is_finite(self.population or self.points)

    @cached_property
    def excess(self) -> Violations:
        """The violations with 0 for every feasible row."""
        return self.violations and tuple(max(violation, 0) for violation in self.violations)

    def with_size(self, size: int | None) -> "Case":
        """It shares the vectors and the ranks that have been worked out."""
        other = replace(self, size=size)
        other._known.update(self._known)
        return other

    def vectors(self, maximise: bool | tuple[bool, ...]) -> tuple[Vector, ...]:
        """The points with every objective to be maximised."""
        if (key := ("vectors", maximise)) not in self._known:
            signs = as_signs(maximise, len(self.points[0]))
            self._known[key] = tuple(tuple(map(mul, signs, x)) for x in self.points) if -1 in signs else self.points
        return self._known[key]  # type: ignore[no-any-return]

    def ranks(self, maximise: bool | tuple[bool, ...]) -> tuple[int, ...]:
        """From 0."""
        if (key := ("ranks", maximise)) not in self._known:
            self._known[key] = tuple(constrained_ranks(self.vectors(maximise), self.excess))
        return self._known[key]  # type: ignore[no-any-return]

    def fronts(self, maximise: bool | tuple[bool, ...]) -> list[list[int]]:
        """The rows of each front, best front first."""
        fronts: dict[int, list[int]] = {}
        for row, rank in enumerate(self.ranks(maximise)):
            fronts.setdefault(rank, []).append(row)
        return [fronts[rank] for rank in sorted(fronts)]


@dataclass(frozen=True)
class Explanation:
    """The certificate of an answer: the choices that lead to it. Rows are those of the points that were judged."""

    orders: Orders  # best first: of the critical front, or for tournaments of each front that was measured, in turn
    removals: tuple[int, ...] = ()
    resorted: Mapping[int, Orders] = field(default_factory=dict)  # new orders, by the number of rows gone before
    checked_by_reference: bool = False  # whether the checker has accepted it, which it has in every pass
