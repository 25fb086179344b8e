"""What an answer is judged by: the algorithm, the direction, the conventions and the tolerance."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from tcdcheck.oracle.legality.conventions import Definition, clash, definition_under
from tcdcheck.oracle.legality.tolerance import TOLERANCES, Tolerance
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.inputs import Direction, InputError, Number, as_list, as_signs, require_one_of

SETTINGS = ("distance", "sequential", "maximise", "conventions", "tolerance")  # those that users give


@dataclass(frozen=True)
class Rules:
    distance: str = "truthful"
    sequential: bool = False
    maximise: bool | tuple[bool, ...] = True
    conventions: tuple[str, ...] = ()
    tolerance: str | float = "float64"
    further_error: Fraction = Fraction(0)  # relative and absolute, for an epsilon that was declared
    tied_ends_count: bool = True  # whether an end of a classic list is infinite if its neighbour has its infinite value

    @classmethod
    def of(
        cls,
        distance: str = "truthful",
        sequential: bool = False,
        maximise: Direction = True,
        conventions: Iterable[str] = (),
        tolerance: str | float = "float64",
    ) -> Self:
        """From a caller's arguments, which are checked."""
        require_one_of(distance, "distance", DISTANCES)
        flags = as_list(maximise, "maximise") if isinstance(maximise, Iterable) else None
        signs = as_signs(maximise if flags is None else flags, 1 if flags is None else len(flags))
        names = tuple(dict.fromkeys([conventions] if isinstance(conventions, str) else conventions))
        definition_under(names := tuple(map(str, names)))
        if both := clash(names):
            raise InputError(f"{both[0]} and {both[1]} exclude each other")
        if not isinstance(tolerance, int | float):
            require_one_of(tolerance, "tolerance, unless it is a number,", TOLERANCES)
        elif not 0 <= tolerance <= 0.01:
            raise InputError(f"a relative tolerance must be from 0 to 0.01, not {tolerance}")
        direction = signs[0] > 0 if flags is None else tuple(sign > 0 for sign in signs)
        tolerance = str(tolerance) if isinstance(tolerance, str) else tolerance
        return cls(str(distance), bool(sequential), direction, names, tolerance)

    def keywords(self) -> dict[str, Any]:
        """The arguments that give these rules, without those at their default."""
        values = {name: getattr(self, name) for name in SETTINGS}
        return {k: list(v) if isinstance(v, tuple) else v for k, v in values.items() if v != getattr(Rules, k)}

    @cached_property
    def definition(self) -> Definition:
        return definition_under(self.conventions)

    def readings(self) -> list[Self]:
        """Under finite-range, an end that ties at an infinite value is infinite, or as in Optuna gets 0."""
        is_open = self.distance == "classic" and self.definition.measures_infinite_values
        return [self, replace(self, tied_ends_count=False)] if is_open else [self]

    @property
    def direction(self) -> str:
        flags = {self.maximise} if isinstance(self.maximise, bool) else set(self.maximise)
        return "mixed" if len(flags) > 1 else "maximise" if True in flags else "minimise"

    @property
    def directions(self) -> str:
        """Of each objective, if they differ."""
        if isinstance(self.maximise, bool) or self.direction != "mixed":
            return self.direction
        return f"({', '.join('maximise' if up else 'minimise' for up in self.maximise)})"

    @property
    def ignores_copies(self) -> bool:
        """Whether the first copy of each vector stands for it and the rest have 0. For tCD that is Lemma 1."""
        return self.distance == "truthful" or self.definition.drops_copies

    @cached_property
    def errors(self) -> Tolerance:
        """Distances that are not normalised have no scale, and so no absolute error."""
        if isinstance(self.tolerance, str):
            relative, absolute = TOLERANCES[self.tolerance]
        else:
            relative, absolute = Fraction(self.tolerance), Fraction(self.tolerance) / 1000
        absolute *= self.definition.ranges != "none"
        return Tolerance(relative + self.further_error, absolute + self.further_error)

    def scale(self, m: int) -> Fraction:
        """The factor between a true distance and the value that is given for it."""
        return self.definition.factor / ((2 if self.definition.halved else 1) * (m if self.definition.averaged else 1))

    def meant(self, values: Iterable[Number], m: int, extent: Number) -> list[Number]:
        """The distances that these values stand for, where no two points are further apart than `extent`."""
        scale, most = self.scale(m), self.errors.reach(extent * (m if self.distance == "truthful" else 1))
        large = 1000 if self.definition.large_is_infinite else math.inf
        return [math.inf if v >= large and v > most * scale else Fraction(v) / scale for v in values]
