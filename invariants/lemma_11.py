"""Lemma 11, and the other steps towards the approximation guarantee on OneMinMax (Section 5)."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.notation import show, show_vector
from tcdcheck.invariants.removals import Removal, differ, lower, removals
from tcdcheck.reference.crowding import truthful
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import stable_orders
from tcdcheck.reference.problems import mei
from tcdcheck.reference.step import Step


def tcd_of_lost_values(step: Step) -> Iterator[tuple[Vector, Number]]:
    """The initial tCD of each lost value's positive copy, for steps that recorded no distances.

    On a bi-objective front it does not depend on the tie order, and only the value's two neighbours enter
    it. The extremes go along to fix the ranges.
    """
    values = sorted(step.values)
    for j, x in enumerate(values):
        if x not in step.kept:
            near = sorted({values[0], *values[max(j - 1, 0) : j + 2], values[-1]})
            yield x, truthful(near, stable_orders(near))[near.index(x)]


def removed_above_bound(step: Step, c: Number) -> Iterator[Violation]:
    """Lemma 11: whoever was removed with a tCD above c/(N-1), at that moment or from the start."""
    bound = Fraction(c) / (step.size - 1)

    def violation(row: int, when: str, tcd: Number) -> Violation:
        x = step.combined[row]
        message = f"row {row}, {show_vector(x)}, is removed {when} {show(tcd)} > {show(c)}/(N-1) = {show(bound)}"
        return Violation(message, row, x, {"distance": tcd, "bound": bound})

    for removal in removals(step):
        if removal.distance and lower(step, bound, removal.distance):
            yield violation(removal.row, f"in removal {removal.number} with distance", removal.distance)
    if (step.distances is None or step.removals is None) and given.on_omm(step):
        for x, tcd in tcd_of_lost_values(step):
            if tcd > bound:
                yield violation(step.combined.index(x), "with all its copies, though its tCD is", tcd)


def sums_above_bound(step: Step, c: Number) -> Iterator[Violation]:
    def finite(distance: Number) -> Number:
        return 0 if distance == math.inf else distance

    total = sum(map(finite, filter(None, step.distances or ())))
    totals = {"at first": total}
    for removal in removals(step) if step.updates is not None else ():
        if removal.distance or removal.update:
            total -= finite(removal.distance)
            total += sum(finite(new) - finite(removal.others[row]) for row, new in removal.update)
            totals[f"after removal {removal.number}"] = total
    for when, total in totals.items():
        if lower(step, c, total):
            message = f"{when}, the finite distances sum to {show(total)} > {show(c)}"
            yield Violation(message, values={"sum": total, "bound": c})


def gaps(step: Step) -> Iterator[tuple[Removal, Number]]:
    """Each removal of the only individual of an inner value, with the empty interval that it leaves."""
    copies = Counter(x[0] for x in step.combined)
    present = sorted(copies)
    for removal in removals(step):
        value = step.combined[removal.row][0]
        copies[value] -= 1
        if copies[value] == 0:
            j = bisect_left(present, value)
            del present[j]
            if 0 < j < len(present):
                yield removal, present[j] - present[j - 1]


def wrong_gaps(step: Step) -> Iterator[Violation]:
    for removal, gap in gaps(step):
        expected = removal.distance * Fraction(given.length(step), 2)
        if differ(step, gap, expected):
            message = (
                f"removal {removal.number} (row {removal.row}, distance {show(removal.distance)}) "
                f"leaves a gap of {show(gap)}, not {show(expected)}"
            )
            values = {"gap": gap, "distance": removal.distance}
            yield Violation(message, removal.row, step.combined[removal.row], values)


def best_mei(step: Step) -> int:
    return math.ceil(Fraction(given.length(step), step.size - 1))


def better_than_best(step: Step) -> Iterator[Violation]:
    if (found := mei(step.kept)) < (best := best_mei(step)):
        message = f"the MEI is {show(found)}, below ceil(n/(N-1)) = {best}"
        yield Violation(message, values={"mei": found, "best": best})


def mei_bound(step: Step, c: Number = 2) -> Number:
    """L of Lemma 12."""
    return max(Fraction(c) * given.length(step) / (step.size - 1), Fraction(1))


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


def sharp_bound(step: Step) -> Fraction:
    """The largest tCD that is ever removed, for N ≤ n.

    A value goes only when N + 1 or more are left, with at least N gaps between them. Those hold ⌊N/2⌋ disjoint
    pairs of neighbouring gaps, and for odd N one more gap, of at least 1. The shortest pair times 2/n is a tCD.
    """
    n = given.length(step)
    return Fraction(2 * ((n - step.size % 2) // (step.size // 2)), n)


def removed_above_sharp_bound(step: Step) -> Iterator[Violation]:
    for removal in removals(step):
        if lower(step, bound := sharp_bound(step), removal.distance):
            message = f"row {removal.row} is removed with distance {show(removal.distance)} > {show(bound)}"
            yield Violation(
                message, removal.row, step.combined[removal.row], {"distance": removal.distance, "bound": bound}
            )


def loses_a_value(step: Step) -> bool:
    return len(step.kept) < len(step.values)


LEMMA_11 = Invariant(
    "lemma-11",
    "In sequential selection on OneMinMax with both extremes, whoever has tCD > 4/(N-1) survives.",
    (given.TRUTHFUL, given.SEQUENTIAL, given.OMM, given.TWO_SURVIVE, given.EXTREMES),
    removed_above_bound,
    decisive=loses_a_value,
    constants={"c": 4},
)
LEMMA_11_SHARP = Invariant(
    "lemma-11-sharp",
    "For N ≤ n, the largest tCD ever removed under Lemma 11's hypotheses is 2*floor((n - N mod 2)/floor(N/2))/n.",
    (
        given.TRUTHFUL,
        given.SEQUENTIAL,
        given.ON_OMM,
        given.TWO_SURVIVE,
        given.EXTREMES,
        given.DISTANCES_KNOWN,
        given.BELOW_FRONT,
    ),
    removed_above_sharp_bound,
    decisive=loses_a_value,
)
FINITE_SUM = Invariant(
    "finite-sum",
    "On OneMinMax the finite tCDs sum to at most 4.",
    (given.TRUTHFUL, given.OMM, given.DISTANCES_KNOWN),
    sums_above_bound,
    decisive=lambda step: len(step.values) > 2,
    constants={"c": 4},
)
REMOVAL_GAP = Invariant(
    "removal-gap",
    "On OneMinMax with both extremes, removing the only individual of an inner value leaves a gap of tCD*n/2.",
    (given.TRUTHFUL, given.ON_OMM, given.EXTREMES, given.UPDATES_KNOWN),
    wrong_gaps,
    decisive=lambda step: any(gaps(step)),
)
BEST_MEI = Invariant(
    "best-mei",
    "On OneMinMax, N individuals that include both extremes have an MEI of at least ceil(n/(N-1)).",
    (given.ON_OMM, given.TWO_SURVIVE, given.EXTREMES_SURVIVE),
    better_than_best,
    decisive=lambda step: best_mei(step) > 1,
)
MEI_KEPT = Invariant(
    "mei-kept",
    "Sequential selection on OneMinMax keeps both extremes, and keeps an MEI of at most max{2n/(N-1), 1}.",
    (given.TRUTHFUL, given.SEQUENTIAL, given.ON_OMM, given.TWO_SURVIVE, given.EXTREMES),
    bound_lost,
    decisive=lambda step: loses_a_value(step) and mei(step.values) <= mei_bound(step),
    constants={"c": 2},
)
