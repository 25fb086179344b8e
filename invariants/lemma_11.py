"""Lemma 11: in sequential selection on OneMinMax with both extremes, whoever has tCD > 4/(N-1) survives."""

from collections.abc import Iterator
from fractions import Fraction

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.removals import largest_removed, loses_a_value, lower, removals
from tcdcheck.reference.crowding import truthful
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import stable_orders
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_briefly, show_vector

FLOAT_ERROR = 1e-9  # relative, for a step with floats that recorded no distances, and so no tolerance


def removed_above_bound(step: Step, c: Number) -> Iterator[Violation]:
    return removed_above(step, c, step.size, "N", step.values if given.on_omm(step) else None)


def removed_above(step: Step, c: Number, kept: int, name: str, front: frozenset[Vector] | None) -> Iterator[Violation]:
    """Whoever was removed from `front` with a tCD above c/(kept-1), at that moment or from the start."""
    bound = Fraction(c) / (kept - 1)

    def violation(row: int, when: str, tcd: Number) -> Violation:
        x = step.combined[row]
        above = f"{show_briefly(tcd)} > {show_briefly(c)}/({name}-1) = {show_briefly(bound)}"
        message = f"row {row}, {show_vector(x)}, is removed {when} {above}"
        return Violation(message, row, x, {"distance": tcd, "bound": bound})

    for removal in removals(step):
        if (
            removal.distance
            and lower(step, bound, removal.distance)
            and step.combined[removal.row] in (front or step.values)
        ):
            yield violation(removal.row, f"in removal {removal.number} with distance", removal.distance)
    if front and (step.distances is None or step.removals is None):
        for x, tcd in tcd_of_lost_values(step, front):
            if lower(step, bound, tcd) and (float not in map(type, x) or tcd > bound * (1 + FLOAT_ERROR)):
                yield violation(step.combined.index(x), "with all its copies, though its tCD is", tcd)


LEMMA_11 = Invariant(
    "lemma-11",
    "In sequential selection on OneMinMax with both extremes, whoever has tCD > 4/(N-1) survives.",
    (given.TRUTHFUL, given.SEQUENTIAL, given.OMM, given.TWO_SURVIVE, given.EXTREMES),
    removed_above_bound,
    decisive=lambda step: loses_a_value(step) and (step.distances is not None or given.on_omm(step)),
    constants={"c": 4},
    at_stake="a step that loses a value, which takes N ≤ n, in a run that is long enough to have both extremes",
    margin=lambda step: float(largest_removed(step) * (step.size - 1)),
    ignores_copies=True,
    needs_values_of="omm",
)


def tcd_of_lost_values(step: Step, front: frozenset[Vector]) -> Iterator[tuple[Vector, Number]]:
    """The initial tCD of each lost value's positive copy, for steps that recorded no distances.

    On a bi-objective front it does not depend on the tie order, and only the value's two neighbours enter
    it. The extremes go along to fix the ranges.
    """
    values = sorted(front)
    for j, x in enumerate(values):
        if x not in step.kept:
            near = sorted({values[0], *values[max(j - 1, 0) : j + 2], values[-1]})
            yield x, truthful(near, stable_orders(near))[near.index(x)]
