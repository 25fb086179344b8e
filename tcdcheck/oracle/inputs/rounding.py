"""On which inputs plain floating-point code is sure to be right, so that a wrong answer there is the code's own fault.

Plain code takes (x - y)/range, or (x - min)/range or x/range and then differences. The last is the weakest: each
quotient is off by the rounding unit times x/range, unless the range is a power of two.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from tcdcheck.oracle.judging.roles import Role
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.legality.tolerance import TOLERANCES
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.selection import critical_front


class Precision(NamedTuple):
    name: str
    bits: int  # of a significand
    gap_bits: int  # a gap is at least the range over 2 to this power
    exponent: int  # gaps and values stay within 2 to this power and its reciprocal, which leaves room to compute


DOUBLE, SINGLE = Precision("float64", 53, 44, 960), Precision("float32", 24, 20, 90)


def plain_code_is_right(case: Case, role: Role, rules: Rules, precision: Precision) -> bool:
    points, unit = finite_array(case.vectors(rules.maximise)), 2.0**-precision.bits
    gap, span, magnitude = measures(points)
    floor = np.maximum(np.maximum(span * 2.0**-precision.gap_bits, magnitude * unit * 8), 2.0**-precision.exponent)
    if (gap < floor).any() or magnitude.max() > 2.0**precision.exponent:
        return False
    if not role.measures:
        return True
    if not (case.size or role.compares):
        return _distances_are_right(points, points, rules, precision)
    fronts = case.fronts(rules.maximise)
    if role.compares:
        return all(_distances_are_right(points[f], points[f], rules, precision) for f in fronts if len(f) > 1)
    earlier, critical = critical_front(fronts, size := case.size or 1)
    stays = front = points[list(critical)]
    if rules.sequential and rules.distance == "truthful":
        stays = _sure_to_stay(front, size - len(earlier))
    return _distances_are_right(front, stays, rules, precision)


def _distances_are_right(front: Any, stays: Any, rules: Rules, precision: Precision) -> bool:
    (gap, span, magnitude), unit = measures(front), 2.0**-precision.bits
    least = np.ptp(stays, axis=0)  # no removal takes a range below this, or below a gap
    relative, absolute = (float(max(a, b)) for a, b in zip(rules.errors, TOLERANCES[precision.name]))
    errors = [
        unit * (1 if low == full and math.frexp(full)[0] == 0.5 else max(size / max(low, step), 1))
        for step, low, full, size in zip(gap.tolist(), least.tolist(), span.tolist(), magnitude.tolist())
        if 4 * unit * size / step > relative
    ]
    return 2 * len(span) * sum(errors) <= absolute


def finite_array(vectors: Sequence[Vector]) -> Any:
    """An infinite value has no part in any rounding, so a finite one of its objective takes its place."""
    points = np.array(vectors, dtype=float)
    if (finite := np.isfinite(points)).all():
        return points
    return np.where(finite, points, np.where(finite.any(axis=0), np.where(finite, points, np.inf).min(axis=0), 0))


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
