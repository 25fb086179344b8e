"""A step towards Lemma 11: on OneMinMax the finite tCDs sum to at most 4."""

import math
from collections.abc import Iterator
from fractions import Fraction

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.removals import computed_distances, lower
from tcdcheck.reference.inputs import Number
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_briefly


def _finite_sum(distances: tuple[Number, ...]) -> Number:
    """Fractions are added over one denominator, which is many times quicker than one by one."""
    finite = [d for d in distances if type(d) is not float or d < math.inf]
    if float in map(type, finite):
        return sum(finite)
    ratios = [d.as_integer_ratio() for d in finite]
    common = math.lcm(*(q for _, q in ratios))
    return Fraction(sum(p * (common // q) for p, q in ratios), common)


def sums_above_bound(step: Step, c: Number) -> Iterator[Violation]:
    totals = {}
    for when, _, distances in computed_distances(step):
        totals[when.removesuffix(", ") or "at first"] = _finite_sum(tuple(filter(None, distances)))
    for when, total in totals.items():
        if lower(step, c, total):
            message = f"{when}, the finite distances sum to {show_briefly(total)} > {show_briefly(c)}"
            yield Violation(message, values={"sum": total, "bound": c})


FINITE_SUM = Invariant(
    "finite-sum",
    "On OneMinMax the finite tCDs sum to at most 4.",
    (given.TRUTHFUL, given.OMM, given.DISTANCES_KNOWN),
    sums_above_bound,
    decisive=lambda step: len(step.values) > 2,
    constants={"c": 4},
    margin=lambda step: float(_finite_sum(step.distances or ())),
)
