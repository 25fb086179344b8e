"""What rounding may do to a distance. Zero, positive and infinite are never confused."""

import math
from fractions import Fraction
from typing import NamedTuple

from tcdcheck.reference.inputs import Number


class Tolerance(NamedTuple):
    relative: Fraction
    absolute: Fraction  # distances are normalised, so one absolute error suits every scale of objectives

    def span(self, given: Number) -> tuple[Number, Number]:
        """The least and the greatest true distance that `given` may stand for. If it is positive, so is that one."""
        if given in (0, math.inf):
            return given, given
        error = given * self.relative + self.absolute
        return given - error, given + error

    @property
    def of_ties(self) -> "Tolerance":
        """Of two distances that are compared, each may be off."""
        return Tolerance(2 * self.relative, 2 * self.absolute)

    def reach(self, distance: Number) -> Number:
        """The greatest distance that rounding can make tie with this one."""
        return self.of_ties.span(distance)[1]


TOLERANCES = {
    "float64": Tolerance(Fraction("1e-9"), Fraction("1e-12")),
    "float32": Tolerance(Fraction("1e-4"), Fraction("1e-5")),
    "exact": Tolerance(Fraction(0), Fraction(0)),
}
