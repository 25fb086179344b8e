"""Lemma 1, and the steps of the proofs that are about single removals."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import compress

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.notation import show, show_vector
from tcdcheck.invariants.removals import Removal, differ, lower, removals
from tcdcheck.reference.inputs import Number
from tcdcheck.reference.step import Step


def computed_distances(step: Step) -> Iterator[tuple[str, Collection[int], Collection[Number]]]:
    """The distances at first and after each sequential removal, bar that of a 0 that changed nothing."""
    yield "", step.critical or (), step.distances or ()
    for removal in removals(step) if step.updates is not None else ():
        if removal.distance or removal.update:
            after = removal.others | dict(removal.update)
            yield f"after removal {removal.number}, ", after.keys(), after.values()


def not_exactly_one_positive(step: Step) -> Iterator[Violation]:
    """Lemma 1: the vectors that have no copy of positive distance, or several."""
    for when, rows, distances in computed_distances(step):
        vectors = list(map(step.combined.__getitem__, rows))
        positive = list(compress(vectors, distances))  # no distance is negative
        present = step.values if len(rows) == len(step.combined) else set(vectors)
        if len(positive) == len(set(positive)) == len(present):
            continue
        count = Counter(positive)
        x = next(x for x in vectors if count[x] != 1)
        copies = {row: d for row, d in zip(rows, distances) if step.combined[row] == x}
        listing = ", ".join(f"row {row} has {show(d)}" for row, d in copies.items())
        yield Violation(
            f"{when}{count[x]} copies of {show_vector(x)} have a positive distance, not one: {listing}",
            row=max(copies, key=lambda row: (copies[row] > 0, row)),
            vector=x,
            values={f"row {row}": d for row, d in copies.items()},
        )


def has_copies(step: Step) -> bool:
    rows = step.critical or ()
    return len(rows) > len(step.values) or len(rows) > len({step.combined[row] for row in rows})


def changed(step: Step, removal: Removal, row: int, new: Number) -> Violation:
    old = removal.others[row]
    return Violation(
        f"removal {removal.number} (row {removal.row}, distance {show(removal.distance)}) "
        f"takes the distance of row {row} from {show(old)} to {show(new)}",
        row,
        step.combined[row],
        {"removed": removal.distance, "before": old, "after": new},
    )


def changed_by_a_zero(step: Step) -> Iterator[Violation]:
    for removal in removals(step):
        for row, new in removal.update:
            if removal.distance == 0 and differ(step, new, removal.others[row]):
                yield changed(step, removal, row, new)


def lowered(step: Step) -> Iterator[Violation]:
    for removal in removals(step):
        for row, new in removal.update:
            if lower(step, new, removal.others[row]):
                yield changed(step, removal, row, new)


LEMMA_1 = Invariant(
    "lemma-1",
    "Each objective vector has exactly one individual of positive tCD; its other copies have 0.",
    (given.TRUTHFUL, given.DISTANCES_KNOWN),
    not_exactly_one_positive,
    decisive=has_copies,
)
_ABOUT_UPDATES = (given.TRUTHFUL, given.UPDATES_KNOWN, given.ORDERS_KEPT)
ZERO_REMOVAL = Invariant(
    "zero-removal",
    "Removing an individual of tCD 0 changes no other tCD.",
    _ABOUT_UPDATES,
    changed_by_a_zero,
    decisive=lambda step: any(removal.distance == 0 for removal in removals(step)),
)
NEVER_LOWER = Invariant(
    "never-lower",
    "A removal never lowers a tCD.",
    _ABOUT_UPDATES,
    lowered,
    decisive=lambda step: any(step.updates or ()),
)
