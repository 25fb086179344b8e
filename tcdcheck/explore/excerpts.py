"""Cuts a recorded step down to the rows that show its violation, where nobody can be asked about a smaller step."""

import re
from dataclasses import replace

from tcdcheck.explore.shrinking import Rows, shrink
from tcdcheck.invariants.catalogue import REPLAYABLE
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.step import Step


def excerpt(witness: Witness, invariant: Invariant, seconds: float) -> Witness:
    """It shows the witness's violation with the same vectors and numbers, and none that the whole step lacks.

    A user's own claim stays whole. Its violations do not say what they rest on, so dropping rows may create one.
    """
    whole = witness.step
    recorded = {_unnumbered(violation): violation for violation in invariant.conclude(whole)}
    wanted = _unnumbered(witness.violation)
    if wanted not in recorded:  # an earlier release may have worded it otherwise
        wanted = next((key for key, v in recorded.items() if v.vector == witness.violation.vector), wanted)

    def cut(numbered: Rows, _: int | None) -> Witness | None:
        part = _part_of(whole, [int(row) for (row,) in numbered])
        if not part.survivors or invariant.unmet(part):
            return None
        shown = {_unnumbered(violation): violation for violation in invariant.conclude(part)}
        faithful = wanted in shown and shown.keys() <= recorded.keys()
        return replace(witness, step=part, violation=shown[wanted]) if faithful else None

    smaller, numbers = witness, tuple((row,) for row in range(len(whole.combined)))
    if invariant.id in REPLAYABLE:
        smaller, _ = shrink(numbers, None, witness, cut, seconds, keep_values=True)
    return marked_as_shrunk(replace(smaller, source="excerpt"), witness)


def marked_as_shrunk(smaller: Witness, original: Witness) -> Witness:
    context = {key: original.context[key] for key in ("correlated", "question") if key in original.context}
    return replace(
        smaller, step=replace(smaller.step, generation=original.step.generation), earlier=(),
        context={**context, "size": "shrunk", "from_rows": len(original.step.combined)},
    )  # fmt: skip


def _unnumbered(violation: Violation) -> tuple[Vector | None, str]:
    """Its message gives all the values that it rests on. Only the numbers of rows and removals may change."""
    return violation.vector, re.sub(r"\b(row|removal) \d+", r"\1", violation.message)


def _part_of(step: Step, rows: list[int]) -> Step:
    """These rows of a record, with what was recorded about each. A parent goes with the last row of its value."""
    new, combined = {row: j for j, row in enumerate(rows)}, tuple(step.combined[row] for row in rows)
    dropped = step.values.difference(combined)
    part = Step(
        combined=combined, survivors=tuple(new[row] for row in step.survivors if row in new),
        distance=step.distance, sequential=step.sequential, orders_kept=step.orders_kept, tolerance=step.tolerance,
        parents=step.parents and (tuple(x for x in step.parents if x not in dropped) or None), pareto=step.pareto,
    )  # fmt: skip
    known = [(new[row], d) for row, d in zip(step.critical or (), step.distances or ()) if row in new]
    if not known:
        return part
    gone = [j for j, row in enumerate(step.removals or ()) if row in new]
    return replace(
        part,
        critical=tuple(row for row, _ in known),
        distances=tuple(d for _, d in known),
        removals=step.removals and tuple(new[step.removals[j]] for j in gone),
        updates=step.updates and tuple(tuple((new[r], d) for r, d in step.updates[j] if r in new) for j in gone),
    )
