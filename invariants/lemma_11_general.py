"""Lemma 11 for two objectives, any values and either removal. The paper does not state it.

If K ≥ 2 individuals of the critical front survive, so does whoever has tCD > 4/(K-1).
"""

from collections.abc import Iterator

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Hypothesis, Invariant, Violation
from tcdcheck.invariants.lemma_11 import removed_above
from tcdcheck.invariants.removals import largest_removed
from tcdcheck.invariants.two_objectives import critical_values
from tcdcheck.reference.inputs import Number, is_finite
from tcdcheck.reference.step import Step


def removed_above_general_bound(step: Step, c: Number) -> Iterator[Violation]:
    values, kept = critical_values(step.combined, step.size)
    return removed_above(step, c, kept, "K", values)


TWO_OBJECTIVES = Hypothesis(
    "two-objectives",
    "there are two objectives, with finite values",
    lambda step: len(step.combined[0]) == 2 and is_finite(step.values),
    droppable=False,
)
TWO_OF_THE_FRONT = Hypothesis(
    "two-of-the-front",
    "at least two individuals of the critical front survive",
    lambda step: critical_values(step.combined, step.size)[1] >= 2,
    droppable=False,
)
LEMMA_11_GENERAL = Invariant(
    "lemma-11-general",
    "With two objectives, if K ≥ 2 individuals of the critical front survive, so does whoever has tCD > 4/(K-1).",
    (given.TRUTHFUL, TWO_OBJECTIVES, TWO_OF_THE_FRONT),
    removed_above_general_bound,
    decisive=lambda step: not critical_values(step.combined, step.size)[0] <= step.kept,
    constants={"c": 4},
    margin=lambda step: float(largest_removed(step) * (critical_values(step.combined, step.size)[1] - 1)),
    at_stake="a step that loses a value of the critical front",
)
