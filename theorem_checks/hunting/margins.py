"""How near a step comes to a violation, larger being nearer. Margins steer the search; they decide nothing."""

import math
from collections.abc import Callable, Collection

from tcdcheck.invariants import hypotheses, lemma_11_sharp, mei_kept
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.removals import removals
from tcdcheck.invariants.two_objectives import critical_values
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.problems import mei
from tcdcheck.reference.step import Step


def pressure(step: Step, targets: Collection[Vector]) -> float:
    """The rows that would be kept in preference to the weakest target's best copy, less N.

    A small share goes to the size of the first front, which has to outgrow N before anything else matters.
    """
    first = step.fronts[0] if step.fronts else ()
    values = {step.combined[row] for row in first}
    if step.critical != first or step.distances is None:
        return len(values) / 2 - step.size
    best: dict[Vector, Number] = {}
    for row, distance in zip(first, step.distances):
        if (x := step.combined[row]) in targets:
            best[x] = max(best.get(x, 0), distance)
    weakest = min(best.values(), default=math.inf)
    ahead = sum(d > weakest for d in step.distances) + sum(d == weakest for d in step.distances) / 2 * bool(best)
    return (ahead + 3 * min(len(values), step.size + 8)) / 4 - step.size


def largest_removed(step: Step) -> Number:
    return max((removal.distance for removal in removals(step)), default=0)


def _mei_over_bound(step: Step) -> float:
    bound, before = mei_kept.mei_bound(step), mei(step.values)
    return float(mei(step.kept) / bound if before <= bound else -before / bound)


_MARGINS: dict[str, Callable[[Step], float]] = {
    "theorem-2": lambda step: pressure(step, hypotheses.first_front(step)),
    "corollary-3": lambda step: pressure(step, step.pareto or ()),
    "lemma-11": lambda step: float(largest_removed(step) * (step.size - 1)),
    "lemma-11-general": lambda step: float(largest_removed(step) * (critical_values(step.combined, step.size)[1] - 1)),
    "lemma-11-sharp": lambda step: float(largest_removed(step) / lemma_11_sharp.sharp_bound(step)),
    "finite-sum": lambda step: float(sum(d for d in step.distances or () if d < math.inf)),
    "mei-kept": _mei_over_bound,
}


def margin(invariant: Invariant, step: Step) -> float:
    """Minus infinity outside the hypotheses, and 0 if the claim has no margin."""
    if invariant.unmet(step):
        return -math.inf
    measure = invariant.margin or _MARGINS.get(invariant.id)
    return max(min(float(measure(step)), 1e9), -1e9) if measure else 0.0
