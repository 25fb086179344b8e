"""Every built-in invariant, by its id."""

from tcdcheck.invariants import copies, elitism, spread

INVARIANTS = {
    invariant.id: invariant
    for invariant in (
        copies.LEMMA_1,
        elitism.THEOREM_2,
        elitism.COROLLARY_3,
        spread.LEMMA_11,
        copies.ZERO_REMOVAL,
        copies.NEVER_LOWER,
        spread.FINITE_SUM,
        spread.REMOVAL_GAP,
        spread.BEST_MEI,
        spread.MEI_KEPT,
        elitism.PARENTS_KEPT,
    )
}
# With those that the paper does not state, which the monitor leaves out.
REPLAYABLE = INVARIANTS | {spread.LEMMA_11_SHARP.id: spread.LEMMA_11_SHARP}
