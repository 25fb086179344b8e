"""The conditions under which the claims are made."""

from functools import lru_cache, partial

from tcdcheck.invariants.invariant import Hypothesis
from tcdcheck.invariants.width import places
from tcdcheck.reference.dominance import nondominated_values
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.step import Step

FEW_VALUES, BLOCK = 50, 256


def first_front(step: Step) -> frozenset[Vector]:
    """f(F_1), computed here because a step's own sorting may be what is wrong."""
    if step.pareto is not None and step.values <= step.pareto:
        return step.values
    return _nondominated(step.values)


@lru_cache(maxsize=1)  # several invariants ask about the same step
def _nondominated(values: frozenset[Vector]) -> frozenset[Vector]:
    """Many values are compared as arrays of their places in each objective."""
    if len(values) <= FEW_VALUES:
        return frozenset(nondominated_values(values))
    import numpy as np

    ordered = sorted(values, reverse=True)  # whatever dominates a vector comes before it
    columns = [np.array(places(column)) for column in zip(*ordered)][1:]
    beaten = np.zeros(len(ordered), bool)
    for start in range(0, len(ordered), BLOCK):
        stop = min(start + BLOCK, len(ordered))
        above = np.tri(stop - start, stop, start - 1, dtype=bool)
        for column in columns:
            above &= column[:stop] >= column[start:stop, None]
        beaten[start:stop] = above.any(axis=1)
    return frozenset(x for x, is_beaten in zip(ordered, beaten) if not is_beaten)


def population_reaches_width(step: Step) -> bool:
    """N ≥ M̄. If the problem is not known, its place is taken by all that the proof uses: N ≥ |f(F_1)|."""
    if step.width is not None:
        return step.size >= step.width
    return step.size >= len(step.values) or step.size >= len(first_front(step))


def length(step: Step) -> int:
    """n, for a step on OneMinMax."""
    return abs(sum(map(int, step.combined[0])))


def on_omm(step: Step) -> bool:
    """Whether all vectors are of the form (n - k, k), or all are the negatives of such.

    Selection sees only vectors, so such a step is a step on OneMinMax, whichever problem produced it. The negatives
    are those of minimising it, which is the same problem with 0 and 1 exchanged.
    """
    return len(step.combined[0]) == 2 and _are_omm_values(step.values)


@lru_cache(maxsize=1)  # several invariants ask about the same step
def _are_omm_values(values: frozenset[Vector]) -> bool:
    if not all(a * b >= 0 and a % 1 == b % 1 == 0 for a, b in values):
        return False
    return len({int(a) + int(b) for a, b in values}) == 1 and values != {(0, 0)}


def extremes_among(step: Step, values: frozenset[Vector]) -> bool:
    """Whether `values` has those of 0^n and 1^n. Off OneMinMax this asks nothing."""
    return not on_omm(step) or sum(0 in x for x in values) == 2


TRUTHFUL = Hypothesis("truthful", "the distance is tCD", lambda step: step.distance == "truthful")
SEQUENTIAL = Hypothesis("sequential", "removal is sequential", lambda step: step.sequential, remedy="sequential=True")
ORDERS_KEPT = Hypothesis("orders-kept", "ties keep their order between removals", lambda step: step.orders_kept)
WIDTH = Hypothesis("width", "N is at least the width", population_reaches_width, remedy="N ≥ n+1 on OneMinMax")
OMM = Hypothesis("omm", "the vectors are those of bi-objective OneMinMax", on_omm)
EXTREMES = Hypothesis("extremes", "both extreme points are present", lambda step: extremes_among(step, step.values))
EXTREMES_SURVIVE = Hypothesis("extremes", "both extreme points survive", lambda step: extremes_among(step, step.kept))

# These are needed to state a conclusion at all.
_needed = partial(Hypothesis, droppable=False)
ON_OMM = _needed(OMM.name, OMM.text, OMM.holds)
TWO_SURVIVE = _needed("two-survive", "N is at least 2", lambda step: step.size >= 2)
BELOW_FRONT = _needed("below-front", "N is at most n", lambda step: step.size <= length(step))
DISTANCES_KNOWN = _needed(
    "distances-known",
    "the distances were recorded",
    lambda step: step.distances is not None,
    remedy="watch the distance function, or give `observe` the distances",
)
UPDATES_KNOWN = _needed("updates-known", "each removal's effect was recorded", lambda step: step.updates is not None)
FRONT_KNOWN = _needed(
    "front-known",
    "the Pareto front is known",
    lambda step: step.pareto is not None,
    remedy="give the monitor the problem or the front",
)
PARENTS_KNOWN = _needed("parents-known", "the step before was seen", lambda step: bool(step.parents))

SEQUENTIAL_ON_OMM = (TRUTHFUL, SEQUENTIAL, ON_OMM, TWO_SURVIVE, EXTREMES)
