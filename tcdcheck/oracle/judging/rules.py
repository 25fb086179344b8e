"""What an answer is judged by: the algorithm, the direction, the conventions and the tolerance."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.inputs import Direction, InputError, Number, as_list, as_signs, require_one_of

CONVENTIONS = {
    "mean": "distances are divided by the number of objectives",
    "half": "distances are divided by 2",
    "large-infinity": "a number of at least 1000, and above every possible distance, stands for infinity",
    "skip-constant": "a constant objective is ignored, so the ends of its list are not infinite",
    "infinite-constant": "a constant objective makes every distance infinite",
    "tiny-infinite": "in a front of one or two points, all are infinite",
    "drop-duplicates": "all copies of a vector but one get 0, and are left out of the others' distances",
    "frozen-ranges": "sequential removal keeps the ranges that the front had at first",
    "ranks-from-1": "the best front has rank 1",
}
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
        for name in names:
            if _factor(name) is None:
                require_one_of(name, "a convention", [*CONVENTIONS, "scale=FACTOR"])
        if {"skip-constant", "infinite-constant"} <= set(names):
            raise InputError("skip-constant and infinite-constant exclude each other")
        if not isinstance(tolerance, int | float):
            require_one_of(tolerance, "tolerance, unless it is a number,", TOLERANCES)
        elif not 0 <= tolerance <= 0.01:
            raise InputError(f"a relative tolerance must be from 0 to 0.01, not {tolerance}")
        direction = signs[0] > 0 if flags is None else tuple(sign > 0 for sign in signs)
        return cls(
            distance, bool(sequential), direction, names, str(tolerance) if isinstance(tolerance, str) else tolerance
        )

    def has(self, convention: str) -> bool:
        return convention in self.conventions

    @property
    def direction(self) -> str:
        flags = {self.maximise} if isinstance(self.maximise, bool) else set(self.maximise)
        return "mixed" if len(flags) > 1 else "maximise" if True in flags else "minimise"

    @property
    def ignores_copies(self) -> bool:
        """Whether one copy of each vector stands for it and the rest have 0. For tCD that is Lemma 1."""
        return self.distance == "truthful" or self.has("drop-duplicates")

    @cached_property
    def errors(self) -> tuple[Fraction, Fraction]:
        if isinstance(self.tolerance, str):
            relative, absolute = TOLERANCES[self.tolerance]
            return Fraction(relative), Fraction(absolute)
        return Fraction(self.tolerance), Fraction(self.tolerance) / 1000

    def loosened(self, error: Fraction) -> Self:
        """With this much more of both errors."""
        other = replace(self)
        vars(other)["errors"] = self.errors[0] + error, self.errors[1] + error
        return other

    def scale(self, m: int) -> Fraction:
        return self._factor / m if self.has("mean") else self._factor

    @cached_property
    def _factor(self) -> Fraction:
        return Fraction(math.prod(_factor(name) or 1 for name in self.conventions)) / (2 if self.has("half") else 1)

    def infinite_from(self, m: int) -> Number:
        """The least answer that stands for infinity."""
        return max(Fraction(1000), 2 * m * m * self.scale(m)) if self.has("large-infinity") else math.inf

    def meant(self, value: Number, m: int) -> tuple[Number, Number]:
        """The least and the greatest true distance that `value` may stand for. A least of 0 is not attained."""
        if value >= self.infinite_from(m):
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


def _factor(name: object) -> Fraction | None:
    if not isinstance(name, str) or not name.startswith("scale="):
        return None
    text = name.removeprefix("scale=")
    try:
        if 0 < math.prod(map(float, text.split("/"))) < math.inf:
            return Fraction(text)
    except ValueError:
        pass
    raise InputError(f"{name!r:.40} must give a positive number, as scale=0.5 and scale=1/3 do")
