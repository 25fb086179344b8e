"""A question put to an implementation, and the form that its answer must have."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from operator import mul
from typing import Any, TypeAlias

from tcdcheck.oracle.legality.ranks import constrained_ranks
from tcdcheck.oracle.search.clock import Clock
from tcdcheck.reference.constraints import Violations
from tcdcheck.reference.inputs import (
    InputError,
    Number,
    Vector,
    as_integer,
    as_list,
    as_number,
    as_signs,
    as_survivors,
    is_finite,
)

ROLES = ("distance", "ranks", "survival", "tournament")
Pairs: TypeAlias = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Case:
    """`points` are exact and checked, and as the implementation sees them: minimised objectives are not negated."""

    points: tuple[Vector, ...]
    size: int | None = None  # for survival
    violations: Violations = None
    pairs: Pairs | None = None  # for a tournament
    population: tuple[Vector, ...] | None = None  # that `points` are a front of, where its ranges matter
    _turned: dict[object, tuple[Vector, ...]] = field(default_factory=dict, compare=False, repr=False)
    _ranks: dict[object, list[int]] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def finite(self) -> bool:
        return is_finite(self.population or self.points)

    def with_violations(self, violations: Violations) -> "Case":
        return replace(
            self,
            violations=violations,
            _ranks={} if any((*(violations or ()), *(self.violations or ()))) else self._ranks,
        )

    def with_size(self, size: int | None) -> "Case":
        """It shares what has been worked out about the points."""
        return replace(self, size=size)

    def vectors(self, maximise: bool | tuple[bool, ...]) -> tuple[Vector, ...]:
        """The points with every objective to be maximised. They are turned once, however often they are judged."""
        if maximise not in self._turned:
            signs = as_signs(maximise, len(self.points[0]))
            self._turned[maximise] = (
                tuple(tuple(map(mul, signs, x)) for x in self.points) if -1 in signs else self.points
            )
        return self._turned[maximise]

    def ranks(self, maximise: bool | tuple[bool, ...], clock: Clock | None = None) -> list[int]:
        """From 0. They too are worked out once."""
        if maximise not in self._ranks:
            self._ranks[maximise] = constrained_ranks(self.vectors(maximise), self.violations, clock)
        return self._ranks[maximise]


def well_formed(role: str, case: Case, answer: Any) -> list[Any]:
    """The answer as a list of plain numbers. Raises `InputError` if it is malformed."""
    if role != "survival" and isinstance(answer, set | frozenset):
        raise InputError("the answer must be a sequence, not a set")
    items, count = as_list(answer, "the answer"), len(case.points)
    if role == "survival":
        return list(as_survivors(items, count, case.size))
    if role == "tournament":
        return _winners(items, case.pairs or ())
    if len(items) != count:
        raise InputError(f"the answer has {len(items)} entries for {count} points")
    return [_entry(role, row, item) for row, item in enumerate(items)]


def as_pairs(given: Any, count: int) -> Pairs:
    pairs = [as_list(pair, f"pair {j}") for j, pair in enumerate(as_list(given, "pairs"))]
    if not pairs:
        raise InputError("there are no pairs")
    if odd := [j for j, pair in enumerate(pairs) if len(pair) != 2]:
        raise InputError(f"pair {odd[0]} has {len(pairs[odd[0]])} rows, not 2")
    rows = [as_integer(row, f"each row of pair {j}", 0, count - 1) for j, pair in enumerate(pairs) for row in pair]
    return tuple(zip(rows[::2], rows[1::2]))


def _winners(items: list[Any], pairs: Pairs) -> list[int]:
    """A column, as pymoo gives them, is as good as a list."""
    if len(items) != len(pairs):
        raise InputError(f"the answer has {len(items)} winners for {len(pairs)} pairs")
    items = [item[0] if isinstance(item, list) and len(item) == 1 else item for item in items]
    for j, (item, (a, b)) in enumerate(zip(items, pairs)):
        if isinstance(item, bool) or not isinstance(item, Real) or item not in (a, b):
            raise InputError(f"pair {j} is of the rows {a} and {b}, so {item!r:.40} cannot win it")
    return list(map(int, items))


def _entry(role: str, row: int, item: Any) -> Number:
    if role == "distance" and type(item) is float and item >= 0:
        return item
    if role == "distance" and isinstance(item, Real) and item == math.inf:
        return math.inf
    if isinstance(item, Real) and item != item:
        raise InputError(
            f"row {row}: NaN is not a {role.removesuffix('s')}" + "; 0/0 and inf - inf give it" * (role == "distance")
        )
    if isinstance(item, bool):
        raise InputError(f"row {row}: {item} is not a number")
    value = as_number(item, f"row {row}")
    if value < 0 or (role == "ranks" and value % 1):
        raise InputError(f"row {row}: {item} is not a {role.removesuffix('s')}")
    return int(value) if role == "ranks" else value
