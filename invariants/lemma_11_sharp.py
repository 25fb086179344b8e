"""Lemma 11 with the least bound that holds. The paper does not state it."""

from collections.abc import Iterator
from fractions import Fraction

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.removals import largest_removed, loses_a_value, lower, removals
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_briefly


def sharp_bound(step: Step) -> Fraction:
    """The largest tCD that is ever removed, for N ≤ n.

    A value goes only when N + 1 or more are left, with at least N gaps between them. Those hold ⌊N/2⌋ disjoint
    pairs of neighbouring gaps, and for odd N one more gap, of at least 1. The shortest pair times 2/n is a tCD.
    """
    n = given.length(step)
    return Fraction(2 * ((n - step.size % 2) // (step.size // 2)), n)


def removed_above_sharp_bound(step: Step) -> Iterator[Violation]:
    for removal in removals(step):
        if lower(step, bound := sharp_bound(step), removal.distance):
            message = (
                f"row {removal.row} is removed with distance {show_briefly(removal.distance)} > {show_briefly(bound)}"
            )
            yield Violation(
                message, removal.row, step.combined[removal.row], {"distance": removal.distance, "bound": bound}
            )


LEMMA_11_SHARP = Invariant(
    "lemma-11-sharp",
    "For N ≤ n, the largest tCD ever removed under Lemma 11's hypotheses is 2*floor((n - N mod 2)/floor(N/2))/n.",
    (*given.SEQUENTIAL_ON_OMM, given.DISTANCES_KNOWN, given.BELOW_FRONT),
    removed_above_sharp_bound,
    decisive=loses_a_value,
    margin=lambda step: float(largest_removed(step) / sharp_bound(step)),
    ignores_copies=True,
)
