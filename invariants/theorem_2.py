"""Theorem 2: with N at least the width, each member of R_t stays weakly dominated in every later population.

That follows by induction from one step, because weak dominance is transitive and each population is part of the next
R_t (`parents_kept.py`). tCD is no hypothesis here: this is a guarantee that any survival step can be held to.
"""

from collections.abc import Iterator

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.removals import loss, pressure, removed_one_of
from tcdcheck.reference.dominance import weakly_dominates
from tcdcheck.reference.step import Step


def lost_values(step: Step) -> Iterator[Violation]:
    """The vectors of R_t that no survivor weakly dominates."""
    for x in sorted(step.values - step.kept, reverse=True):
        if not any(weakly_dominates(y, x) for y in step.kept):
            yield loss(step, x, "with no survivor as good as it, the value")


THEOREM_2 = Invariant(
    "theorem-2",
    "With N at least the width, every member of R_t stays weakly dominated by a member of every later population.",
    (given.WIDTH,),
    lost_values,
    decisive=lambda step: removed_one_of(step, given.first_front(step)),
    margin=lambda step: pressure(step, given.first_front(step)),
    at_stake="a step that removes a non-dominated individual",
)
