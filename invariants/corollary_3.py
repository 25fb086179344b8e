"""Corollary 3: with N at least the width, a Pareto value, once found, stays. As Theorem 2, it is checked by steps."""

from collections.abc import Iterator

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.removals import loss, pressure, removed_one_of
from tcdcheck.reference.step import Step


def lost_pareto_values(step: Step) -> Iterator[Violation]:
    """The Pareto values of R_t that no survivor has."""
    for x in sorted((step.values - step.kept) & (step.pareto or set()), reverse=True):
        yield loss(step, x, "the Pareto value")


COROLLARY_3 = Invariant(
    "corollary-3",
    "With N at least the width, a Pareto value, once found, stays.",
    (given.FRONT_KNOWN, given.WIDTH),
    lost_pareto_values,
    decisive=lambda step: removed_one_of(step, step.pareto or frozenset()),
    margin=lambda step: pressure(step, step.pareto or ()),
    at_stake="a step that removes a Pareto-optimal individual",
)
