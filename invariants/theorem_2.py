"""Theorem 2 and Corollary 3: nothing is lost, except to something better.

Both speak of all later populations. That follows by induction from one step, because weak dominance is
transitive and each population is part of the next R_t; `parents-kept` checks the latter.

Neither asks for tCD here. They are guarantees that any survival step can be held to.
"""

from collections.abc import Iterator

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.notation import show, show_vector
from tcdcheck.invariants.removals import removals
from tcdcheck.reference.dominance import weakly_dominates
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.step import Step


def loss(step: Step, x: Vector, what: str) -> Violation:
    """Names the copy of x that was removed last, with its distance if that was recorded."""
    row, values, how = step.combined.index(x), {}, ""
    for removal in removals(step):
        if step.combined[removal.row] == x:
            row, values = removal.row, {"distance": removal.distance}
            how = f"; its last copy went in removal {removal.number}, at distance {show(removal.distance)}"
    return Violation(f"{what} {show_vector(x)} of row {row} is lost{how}", row, x, values)


def lost_values(step: Step) -> Iterator[Violation]:
    """Theorem 2: the vectors of R_t that no survivor weakly dominates."""
    for x in sorted(step.values - step.kept, reverse=True):
        if not any(weakly_dominates(y, x) for y in step.kept):
            yield loss(step, x, "with no survivor as good as it, the value")


def lost_pareto_values(step: Step) -> Iterator[Violation]:
    """Corollary 3: the Pareto values of R_t that no survivor has."""
    for x in sorted((step.values - step.kept) & (step.pareto or set()), reverse=True):
        yield loss(step, x, "the Pareto value")


def dropped_parents(step: Step) -> Iterator[Violation]:
    parents = step.parents or ()
    if step.combined[: len(parents)] != parents:
        for x in sorted(set(parents) - step.values, reverse=True):
            yield Violation(f"{show_vector(x)} survived the step before, but is not in R_t", vector=x)


def removed_one_of(step: Step, values: frozenset[Vector]) -> bool:
    """Whether some individual with one of `values` did not survive."""
    if step.values <= values:
        return step.size < len(step.combined)
    return sum(map(values.__contains__, step.combined)) > sum(map(values.__contains__, step.population))


THEOREM_2 = Invariant(
    "theorem-2",
    "With N at least the width, every member of R_t stays weakly dominated by a member of every later population.",
    (given.WIDTH,),
    lost_values,
    decisive=lambda step: removed_one_of(step, given.first_front(step)),
)
COROLLARY_3 = Invariant(
    "corollary-3",
    "With N at least the width, a Pareto value, once found, stays.",
    (given.FRONT_KNOWN, given.WIDTH),
    lost_pareto_values,
    decisive=lambda step: removed_one_of(step, step.pareto or frozenset()),
)
PARENTS_KEPT = Invariant(
    "parents-kept",
    "Every value of P_t is in R_t, so what holds for each step holds for the run.",
    (given.PARENTS_KNOWN,),
    dropped_parents,
)
