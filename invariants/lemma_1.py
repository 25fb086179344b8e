"""Lemma 1: each objective vector has exactly one individual of positive tCD; its other copies have 0."""

from collections import Counter
from collections.abc import Iterator
from itertools import compress

from tcdcheck.invariants import hypotheses as given
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.removals import computed_distances
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_briefly, show_vector


def not_exactly_one_positive(step: Step) -> Iterator[Violation]:
    """The vectors that have no copy of positive distance, or several."""
    for when, rows, distances in computed_distances(step):
        vectors = list(map(step.combined.__getitem__, rows))
        positive = list(compress(vectors, distances))  # no distance is negative
        present = step.values if len(rows) == len(step.combined) else set(vectors)
        if len(positive) == len(set(positive)) == len(present):
            continue
        count = Counter(positive)
        x = next(x for x in vectors if count[x] != 1)
        copies = {row: d for row, d in zip(rows, distances) if step.combined[row] == x}
        listing = ", ".join(f"row {row} has {show_briefly(d)}" for row, d in copies.items() if d or not count[x])
        yield Violation(
            f"{when}{count[x]} copies of {show_vector(x)} have a positive distance, not one: {listing}",
            row=max(copies, key=lambda row: (copies[row] > 0, row)),
            vector=x,
            values={f"row {row}": d for row, d in copies.items()},
        )


def has_copies(step: Step) -> bool:
    rows = step.critical or ()
    return len(rows) > len(step.values) or len(rows) > len({step.combined[row] for row in rows})


LEMMA_1 = Invariant(
    "lemma-1",
    "Each objective vector has exactly one individual of positive tCD; its other copies have 0.",
    (given.TRUTHFUL, given.DISTANCES_KNOWN),
    not_exactly_one_positive,
    decisive=has_copies,
    at_stake="a front that has copies of a vector",
    of_distances=True,
)
