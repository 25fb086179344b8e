"""A step of the proofs: removing an individual of tCD 0 changes no other tCD."""

from collections.abc import Iterator

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.removals import changed, differ, removals
from tcdcheck.reference.step import Step


def changed_by_a_zero(step: Step) -> Iterator[Violation]:
    for removal in removals(step):
        for row, new in removal.update:
            if removal.distance == 0 and differ(step, new, removal.others[row]):
                yield changed(step, removal, row, new)


ZERO_REMOVAL = Invariant(
    "zero-removal",
    "Removing an individual of tCD 0 changes no other tCD.",
    (given.TRUTHFUL, given.UPDATES_KNOWN, given.ORDERS_KEPT),
    changed_by_a_zero,
    decisive=lambda step: any(removal.distance == 0 for removal in removals(step)),
)
