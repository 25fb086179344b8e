"""The second half of Lemma 12: an MEI of at most max{2n/(N-1), 1}, once reached, is kept."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.removals import loses_a_value
from tcdcheck.reference.inputs import Number
from tcdcheck.reference.problems import mei
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show, show_vector


def mei_bound(step: Step, c: Number = 2) -> Number:
    """L of Lemma 12."""
    return Fraction(max(c * given.length(step), step.size - 1)) / (step.size - 1)


def bound_lost(step: Step, c: Number) -> Iterator[Violation]:
    """Lemma 12, for one step: the extremes stay, and an MEI of at most L stays at most L.

    MEI(R_t) ≤ MEI(P_t), so this covers a bound that the parents had reached.
    """
    for x in (min(step.values), max(step.values)):
        if x not in step.kept:
            yield Violation(f"the extreme point {show_vector(x)} is lost", step.combined.index(x), x)
    before, after, bound = mei(step.values), mei(step.kept), mei_bound(step, c)
    if before <= bound < after:
        left = sorted(step.kept)
        start = next(a for a, b in pairwise(left) if b[0] - a[0] == after)
        x = min(y for y in step.values if y > start)
        yield Violation(
            f"the MEI grows from {show(before)} to {show(after)}, above its bound {show(bound)}, "
            f"with the loss of {show_vector(x)}",
            step.combined.index(x),
            x,
            {"before": before, "after": after, "bound": bound},
        )


def _mei_over_bound(step: Step) -> float:
    bound, before = mei_bound(step), mei(step.values)
    return float(mei(step.kept) / bound if before <= bound else -before / bound)


MEI_KEPT = Invariant(
    "mei-kept",
    "Sequential selection on OneMinMax keeps both extremes, and keeps an MEI of at most max{2n/(N-1), 1}.",
    given.SEQUENTIAL_ON_OMM,
    bound_lost,
    decisive=lambda step: loses_a_value(step) and mei(step.values) <= mei_bound(step),
    constants={"c": 2},
    at_stake="a step that loses a value, which takes N ≤ n, once the spread is even",
    margin=_mei_over_bound,
    ignores_copies=True,
)
