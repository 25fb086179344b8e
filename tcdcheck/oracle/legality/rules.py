"""What an answer is judged by: the algorithm, the direction, the conventions and the tolerance."""

import math
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from tcdcheck.oracle.legality.conventions import clash, definition_under
from tcdcheck.oracle.legality.definition import Definition
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.inputs import Direction, InputError, Number, as_list, as_signs, require_one_of

# Relative and absolute. Distances are normalised, so one absolute error suits every scale of objectives.
TOLERANCES = {"float64": ("1e-9", "1e-12"), "float32": ("1e-4", "1e-5"), "exact": ("0", "0")}


@dataclass(frozen=True)
class Rules:
    distance: str = "truthful"
    sequential: bool = False
    maximise: bool | tuple[bool, ...] = True
    conventions: tuple[str, ...] = ()
    tolerance: str | float = "float64"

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
        definition_under(names)
        if both := clash(names):
            raise InputError(f"{both[0]} and {both[1]} exclude each other")
        if not isinstance(tolerance, int | float):
            require_one_of(tolerance, "tolerance, unless it is a number,", TOLERANCES)
        elif not 0 <= tolerance <= 0.01:
            raise InputError(f"a relative tolerance must be from 0 to 0.01, not {tolerance}")
        direction = signs[0] > 0 if flags is None else tuple(sign > 0 for sign in signs)
        return cls(
            distance, bool(sequential), direction, names, str(tolerance) if isinstance(tolerance, str) else tolerance
        )

    @cached_property
    def definition(self) -> Definition:
        return definition_under(self.conventions)

    def readings(self) -> list[Self]:
        """For inputs with infinite values. An end of a list that ties at one is infinite, or as in Optuna gets 0."""
        if self.distance != "classic" or not self.definition.measures_infinite_values:
            return [self]
        return [self, self._with(definition=replace(self.definition, tied_infinite_end_counts=False))]

    def _with(self, **derived: Any) -> Self:
        other = copy(self)
        vars(other).update(derived)
        return other

    @property
    def direction(self) -> str:
        flags = {self.maximise} if isinstance(self.maximise, bool) else set(self.maximise)
        return "mixed" if len(flags) > 1 else "maximise" if True in flags else "minimise"

    @property
    def ignores_copies(self) -> bool:
        """Whether one copy of each vector stands for it and the rest have 0. For tCD that is Lemma 1."""
        return self.distance == "truthful" or self.definition.drops_copies

    @cached_property
    def errors(self) -> tuple[Fraction, Fraction]:
        """Relative and absolute. Distances that are not normalised have no scale, and so no absolute error."""
        if isinstance(self.tolerance, str):
            relative, absolute = map(Fraction, TOLERANCES[self.tolerance])
        else:
            relative, absolute = Fraction(self.tolerance), Fraction(self.tolerance) / 1000
        return relative, absolute * (self.definition.ranges != "none")

    @property
    def step_tolerance(self) -> float:
        """For the invariants, which add up several distances."""
        return min(10 * float(self.errors[0]), 0.009)

    @property
    def foreign_claims(self) -> tuple[str, ...]:
        """Off OneMinMax, some conventions give a distance of which the general Lemma 11 says nothing."""
        return ("lemma-11-general",) * (self.definition.ranges != "front" or self.definition.boundary_is_infinite)

    def loosened(self, error: Fraction) -> Self:
        """With this much more of both errors."""
        return self._with(errors=(self.errors[0] + error, self.errors[1] + error))

    def scale(self, m: int) -> Fraction:
        return self.definition.scale(m)

    def infinite_from(self, m: int, extent: Fraction | None = None) -> Number:
        """The least answer that stands for infinity, if no two points are further apart than `extent`, or than m."""
        if not self.definition.large_is_infinite:
            return math.inf
        return max(Fraction(1000), 2 * m * (m if extent is None else extent) * self.scale(m))

    def meant(self, value: Number, m: int, extent: Fraction | None = None) -> tuple[Number, Number]:
        """The least and the greatest true distance that `value` may stand for. A least of 0 is not attained."""
        if value >= self.infinite_from(m, extent):
            return math.inf, math.inf
        if value == 0:
            return 0, 0
        relative, absolute = self.errors
        given = Fraction(value) / self.scale(m)
        return max(given * (1 - relative) - absolute, Fraction(0)), given * (1 + relative) + absolute

    def reach(self, distance: Number, unit: int = 1) -> Number:
        """The greatest distance that rounding can make tie with `distance`; both are in 1/`unit`."""
        if distance == 0 or distance == math.inf:
            return distance
        relative, absolute = self.errors
        return distance * (1 + 2 * relative) + 2 * absolute * unit

    def keywords(self) -> dict[str, Any]:
        """The arguments that give these rules, without those at their default."""
        values = {name: getattr(self, name) for name in self.__dataclass_fields__}
        return {k: list(v) if isinstance(v, tuple) else v for k, v in values.items() if v != getattr(Rules, k)}
