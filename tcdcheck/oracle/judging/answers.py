"""A question put to an implementation, and the form that its answer must have."""

import math
from dataclasses import dataclass, field, replace
from numbers import Real
from operator import mul
from typing import Any

from tcdcheck.oracle.judging.clock import Clock
from tcdcheck.oracle.judging.ranking import ranks_of
from tcdcheck.reference.inputs import InputError, Number, Vector, as_list, as_number, as_signs, as_survivors

ROLES = ("distance", "ranks", "survival")


@dataclass(frozen=True)
class Case:
    """`points` are exact and checked, and as the implementation sees them: minimised objectives are not negated."""

    points: tuple[Vector, ...]
    size: int | None = None  # for survival
    _turned: dict[object, tuple[Vector, ...]] = field(default_factory=dict, compare=False, repr=False)
    _ranks: dict[object, list[int]] = field(default_factory=dict, compare=False, repr=False)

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
            self._ranks[maximise] = ranks_of(self.vectors(maximise), clock)
        return self._ranks[maximise]


def well_formed(role: str, case: Case, answer: Any) -> list[Any]:
    """The answer as a list of plain numbers. Raises `InputError` if it is malformed."""
    if role != "survival" and isinstance(answer, set | frozenset):
        raise InputError("the answer must be a sequence, not a set")
    items, count = as_list(answer, "the answer"), len(case.points)
    if role == "survival":
        return list(as_survivors(items, count, case.size))
    if len(items) != count:
        raise InputError(f"the answer has {len(items)} entries for {count} points")
    return [_entry(role, row, item) for row, item in enumerate(items)]


def _entry(role: str, row: int, item: Any) -> Number:
    if role == "distance" and type(item) is float and item >= 0:
        return item
    if role == "distance" and isinstance(item, Real) and item == math.inf:
        return math.inf
    if isinstance(item, bool):
        raise InputError(f"row {row}: {item} is not a number")
    value = as_number(item, f"row {row}")
    if value < 0 or (role == "ranks" and value % 1):
        raise InputError(f"row {row}: {item} is not a {role.removesuffix('s')}")
    return int(value) if role == "ranks" else value
