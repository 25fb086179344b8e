"""The kinds of constraint that a file of the MOEA Framework 5 can define, and how far a value is from meeting one."""

import math
import re
from collections.abc import Callable
from fractions import Fraction

from tcdcheck.pointfiles import cells
from tcdcheck.reference.inputs import InputError, Number

EPSILON = Fraction(1, 10**10)  # where a definition gives none
_INFINITE = {"Infinity": math.inf, "-Infinity": -math.inf}
# For each kind: its number of bounds, whether they belong to the feasible values, and whether a value is in between.
_KINDS: dict[str, tuple[int, bool, Callable[..., bool]]] = {
    "LessThanOrEqual": (1, True, lambda value, bound: value < bound),
    "GreaterThanOrEqual": (1, True, lambda value, bound: value > bound),
    "Equal": (1, True, lambda value, bound: False),
    "Between": (2, True, lambda value, low, high: low < value < high),
    "LessThan": (1, False, lambda value, bound: value < bound),
    "GreaterThan": (1, False, lambda value, bound: value > bound),
    "NotEqual": (1, False, lambda value, bound: True),
    "Outside": (2, False, lambda value, low, high: not low <= value <= high),
}


def magnitude_under(definition: str) -> Callable[[Number], Number]:
    """For a definition such as `Between("name",0.0,1.0,1.0E-10)`, in which the name and the epsilon are optional."""
    match = re.match(r'(?:[\w.]+\.)?(\w+)\s*\((?:\s*\\?".*"\s*[,;](?=.*[,;\d]))?(.*)\)', definition)
    words = re.findall(r'[^\s,;"]+', match[2]) if match else []
    count, closed, is_inside = _KINDS.get(match[1] if match else "", (-2, False, bool))
    if len(words) - count not in (0, 1) or not all(word in _INFINITE or cells.is_number(word) for word in words):
        raise InputError(f"its header defines a constraint as {definition!r:.60}, which is not understood")
    numbers = [_INFINITE.get(word) or cells.number(word, ".") for word in words]
    bounds, (epsilon, *_) = numbers[:count], [*numbers[count:], EPSILON]

    def magnitude(value: Number) -> Number:
        gap = min(max(value - bound, bound - value) for bound in bounds)
        if closed if gap <= epsilon else is_inside(value, *bounds):
            return 0
        return 1 if match and match[1] == "NotEqual" else gap or math.ulp(0.0)

    return magnitude
