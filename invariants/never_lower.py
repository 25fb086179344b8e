"""A step of the proofs: a removal never lowers a tCD."""

from collections.abc import Iterator

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.removals import changed, lower, removals
from tcdcheck.reference.step import Step


def lowered(step: Step) -> Iterator[Violation]:
    for removal in removals(step):
        for row, new in removal.update:
            if lower(step, new, removal.others[row]):
                yield changed(step, removal, row, new)


NEVER_LOWER = Invariant(
    "never-lower",
    "A removal never lowers a tCD.",
    (given.TRUTHFUL, given.UPDATES_KNOWN, given.ORDERS_KEPT),
    lowered,
    decisive=lambda step: any(step.updates or ()),
)
