"""A step towards Lemma 11: on OneMinMax the finite tCDs sum to at most 4."""

import math
from collections.abc import Iterator

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.removals import lower, removals
from tcdcheck.reference.inputs import Number
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show


def sums_above_bound(step: Step, c: Number) -> Iterator[Violation]:
    def finite(distance: Number) -> Number:
        return 0 if distance == math.inf else distance

    total = sum(map(finite, filter(None, step.distances or ())))
    totals = {"at first": total}
    for removal in removals(step) if step.updates is not None else ():
        if removal.distance or removal.update:
            total -= finite(removal.distance)
            total += sum(finite(new) - finite(removal.others[row]) for row, new in removal.update)
            totals[f"after removal {removal.number}"] = total
    for when, total in totals.items():
        if lower(step, c, total):
            message = f"{when}, the finite distances sum to {show(total)} > {show(c)}"
            yield Violation(message, values={"sum": total, "bound": c})


FINITE_SUM = Invariant(
    "finite-sum",
    "On OneMinMax the finite tCDs sum to at most 4.",
    (given.TRUTHFUL, given.OMM, given.DISTANCES_KNOWN),
    sums_above_bound,
    decisive=lambda step: len(step.values) > 2,
    constants={"c": 4},
)
