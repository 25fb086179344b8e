"""What Lemma 12 is measured against: no N individuals with both extremes have an MEI below ceil(n/(N-1))."""

import math
from collections.abc import Iterator
from fractions import Fraction

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.reference.problems import mei
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show


def best_mei(step: Step) -> int:
    return math.ceil(Fraction(given.length(step), step.size - 1))


def better_than_best(step: Step) -> Iterator[Violation]:
    if (found := mei(step.kept)) < (best := best_mei(step)):
        message = f"the MEI is {show(found)}, below ceil(n/(N-1)) = {best}"
        yield Violation(message, values={"mei": found, "best": best})


BEST_MEI = Invariant(
    "best-mei",
    "On OneMinMax, N individuals that include both extremes have an MEI of at least ceil(n/(N-1)).",
    (given.ON_OMM, given.TWO_SURVIVE, given.EXTREMES_SURVIVE),
    better_than_best,
    decisive=lambda step: best_mei(step) > 1,
)
