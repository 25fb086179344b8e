"""A step towards Lemma 12: removing the only individual of an inner value leaves a gap of tCD*n/2."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.removals import Removal, differ, removals
from tcdcheck.reference.inputs import Number
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_briefly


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
                f"removal {removal.number} (row {removal.row}, distance {show_briefly(removal.distance)}) "
                f"leaves a gap of {show_briefly(gap)}, not {show_briefly(expected)}"
            )
            values = {"gap": gap, "distance": removal.distance}
            yield Violation(message, removal.row, step.combined[removal.row], values)


REMOVAL_GAP = Invariant(
    "removal-gap",
    "On OneMinMax with both extremes, removing the only individual of an inner value leaves a gap of tCD*n/2.",
    (given.TRUTHFUL, given.ON_OMM, given.EXTREMES, given.UPDATES_KNOWN),
    wrong_gaps,
    decisive=lambda step: any(gaps(step)),
)
