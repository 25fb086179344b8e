"""On which inputs plain floating-point code is sure to be right, so that a wrong answer there is the code's own fault.

Plain code takes (x - y)/range, or (x - min)/range or x/range and then differences. The last is the weakest: each
quotient is off by the rounding unit times x/range, unless the range is a power of two.
"""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.rules import TOLERANCES, Rules


class Precision(NamedTuple):
    name: str
    bits: int  # of a significand
    gap_bits: int  # a gap is at least the range over 2 to this power
    exponent: int  # gaps and values stay within 2 to this power and its reciprocal, which leaves room to compute


DOUBLE, SINGLE = Precision("float64", 53, 44, 960), Precision("float32", 24, 20, 90)


def plain_code_is_right(case: Case, role: str, rules: Rules, precision: Precision) -> bool:
    points, unit = np.array(case.vectors(rules.maximise), dtype=float), 2.0**-precision.bits
    gap, span, magnitude = measures(points)
    floor = np.maximum(np.maximum(span * 2.0**-precision.gap_bits, magnitude * unit * 8), 2.0**-precision.exponent)
    if (gap < floor).any() or magnitude.max() > 2.0**precision.exponent:
        return False
    if role == "ranks":
        return True
    stays = front = points
    if role == "survival" and case.size:
        ranks = np.array(case.ranks(rules.maximise))
        critical = np.sort(ranks)[case.size - 1]
        stays = front = points[ranks == critical]
        if rules.sequential and rules.distance == "truthful":
            stays = _sure_to_stay(front, case.size - int((ranks < critical).sum()))
        gap, span, magnitude = measures(front)
    least = np.ptp(stays, axis=0)  # no removal takes a range below this, or below a gap
    relative, absolute = (float(max(a, Fraction(b))) for a, b in zip(rules.errors, TOLERANCES[precision.name]))
    errors = [
        unit * (1 if low == full and math.frexp(full)[0] == 0.5 else max(size / max(low, step), 1))
        for step, low, full, size in zip(gap.tolist(), least.tolist(), span.tolist(), magnitude.tolist())
        if 4 * unit * size / step > relative
    ]
    return 2 * len(span) * sum(errors) <= absolute


def measures(points: Any) -> tuple[Any, Any, Any]:
    """For each objective: the smallest gap, which is infinite if there is none, the range and the largest magnitude."""
    ordered = np.sort(points, axis=0)
    steps = ordered[1:] - ordered[:-1]
    gap = np.where(steps > 0, steps, np.inf).min(axis=0, initial=np.inf)
    return gap, ordered[-1] - ordered[0], np.maximum(-ordered[0], ordered[-1])


def _sure_to_stay(front: Any, room: int) -> Any:
    """Under tCD: each vector that alone is best in an objective, if there is room for all that are infinite."""
    best = [front[column == column.max()] for column in front.T] if room >= front.shape[1] else []
    return np.array([rows[0] for rows in best if (rows == rows[0]).all()] or front[:1])
