"""What ties one step to the next: every value of P_t is in R_t."""

from collections.abc import Iterator

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_vector


def dropped_parents(step: Step) -> Iterator[Violation]:
    parents = step.parents or ()
    if step.combined[: len(parents)] != parents:
        for x in sorted(set(parents) - step.values, reverse=True):
            yield Violation(f"{show_vector(x)} survived the step before, but is not in R_t", vector=x)


PARENTS_KEPT = Invariant(
    "parents-kept",
    "Every value of P_t is in R_t, so what holds for each step holds for the run.",
    (given.PARENTS_KNOWN,),
    dropped_parents,
)
