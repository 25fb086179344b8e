"""A step of Lemma 11's proof, for any problem: with N ≥ m, the best value of each objective survives."""

from collections.abc import Iterator

from tcdcheck.invariants.invariant import Hypothesis, Invariant, Violation
from tcdcheck.invariants.removals import loss
from tcdcheck.reference.step import Step


def lost_extremes(step: Step) -> Iterator[Violation]:
    for i in range(len(step.combined[0])):
        best = max(step.values, key=lambda x: (x[i], x))
        if all(x[i] < best[i] for x in step.kept):
            yield loss(step, best, f"with no survivor as good in objective {i + 1}, the value")


EXTREMES_KEPT = Invariant(
    "extremes-kept",
    "With N at least the number of objectives, the best value of each objective survives.",
    (Hypothesis("room", "N is at least the number of objectives", lambda step: step.size >= len(step.combined[0])),),
    lost_extremes,
    decisive=lambda step: step.size < len(step.combined) and len(step.values) > 1,
)
