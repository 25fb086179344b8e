"""Every built-in invariant, by its id."""

from tcdcheck.invariants.best_mei import BEST_MEI
from tcdcheck.invariants.corollary_3 import COROLLARY_3
from tcdcheck.invariants.extremes_kept import EXTREMES_KEPT
from tcdcheck.invariants.finite_sum import FINITE_SUM
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.lemma_1 import LEMMA_1
from tcdcheck.invariants.lemma_11 import LEMMA_11
from tcdcheck.invariants.lemma_11_general import LEMMA_11_GENERAL
from tcdcheck.invariants.lemma_11_sharp import LEMMA_11_SHARP
from tcdcheck.invariants.mei_kept import MEI_KEPT
from tcdcheck.invariants.never_lower import NEVER_LOWER
from tcdcheck.invariants.parents_kept import PARENTS_KEPT
from tcdcheck.invariants.removal_gap import REMOVAL_GAP
from tcdcheck.invariants.theorem_2 import THEOREM_2
from tcdcheck.invariants.zero_removal import ZERO_REMOVAL
from tcdcheck.reference.inputs import require_one_of

CENTRAL = ("lemma-1", "theorem-2", "lemma-11")
_PROOF_STEPS = (ZERO_REMOVAL, NEVER_LOWER, FINITE_SUM, REMOVAL_GAP, BEST_MEI, MEI_KEPT, PARENTS_KEPT)
_MONITORED = (LEMMA_1, THEOREM_2, COROLLARY_3, LEMMA_11, *_PROOF_STEPS, LEMMA_11_GENERAL)
INVARIANTS = {invariant.id: invariant for invariant in _MONITORED}
# With those that the monitor leaves out.
REPLAYABLE = INVARIANTS | {invariant.id: invariant for invariant in (LEMMA_11_SHARP, EXTREMES_KEPT)}


def as_invariant(given: Invariant | str) -> Invariant:
    if isinstance(given, Invariant):
        return given
    require_one_of(given, "the id of a claim about single steps", REPLAYABLE)
    return REPLAYABLE[given]
