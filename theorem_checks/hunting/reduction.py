"""Shrinking a step that violates an invariant."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from random import Random
from time import monotonic

from tcdcheck.explore.excerpts import excerpt, marked_as_shrunk
from tcdcheck.explore.shrinking import Rows, shrink
from tcdcheck.explore.ties import TooManyOrders
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.reference.crowding import DISTANCES, Crowding
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.problems import Problem
from tcdcheck.reference.selection import survival
from tcdcheck.reference.step import Step
from tcdcheck.theorem_checks.hunting.question import Question
from tcdcheck.theorem_checks.hunting.reference_steps import all_steps, one_step

Accept = Callable[[Step], Step | None]


def _violating(
    question: Question, selections: tuple[bool, ...], rows: Rows, size: int, accept: Accept, victim: Vector | None
) -> Step | None:
    """A step on these rows that `accept` takes, from a bounded number of tries."""

    def pick(tied: list[int]) -> int:
        return next((row for row in tied if rows[row] == victim), tied[0])

    rng = Random(0)
    tries = chain(
        (survival(rows, size, question.crowding, sequential=s, pick=pick) for s in selections),
        (one_step(question, rows, size, selections, rng) for _ in range(6 if len(rows) <= 40 else 1)),
        islice(all_steps(question, rows, [size], selections), 200 if len(rows) <= 8 else 0),
    )
    with suppress(TooManyOrders):
        return next(filter(None, map(accept, tries)), None)
    return None


def reduced(question: Question, step: Step, problem: Problem | None, seconds: float) -> Step:
    """A smaller case of the same question. If N is fixed, smaller means fewer distinct values."""
    end, found = monotonic() + seconds, question.invariant.violation(step)
    selections = (step.sequential,) if question.selections else ()

    def accept(candidate: Step) -> Step | None:
        return placed if question.invariant.violation(placed := question.placed(candidate, problem)) else None

    def attempt(rows: Rows, size: int | None) -> Step | None:
        if (size := size or len(rows)) not in question.sizes(rows, problem) and (selections or problem):
            return None
        fits = problem is not None or len(rows[0]) in question.objectives
        return _violating(question, selections, rows, size, accept, found.vector if found else None) if fits else None

    if problem is not None and selections and len(step.combined) != 2 * step.size:  # it stood for a set of values
        step = attempt((step.combined + step.combined[-1:] * step.size)[: 2 * step.size], step.size) or step
    with suppress(KeyboardInterrupt):
        size = step.size if selections else None
        step, _ = shrink(step.combined, size, step, attempt, seconds, keep_values=problem is not None)
        for x in sorted(step.values) if problem and selections else ():
            others = [y for y in step.combined if y != x]
            if others and monotonic() < end:
                step = attempt((*others, *others[-1:] * (len(step.combined) - len(others))), step.size) or step
    return step


def shrunk_witness(witness: Witness, invariant: Invariant, crowding: Crowding | None, seconds: float) -> Witness:
    """Fewer of the same rows, with the same claim violated by the same vector.

    If the reference can commit the violation with the step's distance, the result is a step of the reference.
    Otherwise only the original program could say what it does on fewer rows, so the record is cut down instead.
    """
    original, victim = witness.step, witness.violation.vector

    def violation(step: Step) -> Violation | None:
        found = () if invariant.unmet(step) else invariant.conclude(step)
        return next((one for one in found if one.vector == victim), None)

    def accept(step: Step) -> Step | None:
        """Without the problem's width, N need only hold the first front."""
        placed = replace(step, pareto=original.pareto, tolerance=original.tolerance)
        return placed if violation(placed) else None

    start = None
    if crowding is not None:
        selections = (original.sequential,) if original.size < len(original.combined) else ()
        question = Question(invariant, () if witness.context.get("correlated", True) else ("correlated",), (), crowding)

        def attempt(rows: Rows, size: int | None) -> Step | None:
            fits = victim in (None, *rows)
            return _violating(question, selections, rows, size or len(rows), accept, victim) if fits else None

        size = original.size if selections else None
        start = accept(original) if witness.replay(invariant, crowding).details.get("reproduced") else None
        start = start or attempt(original.combined, size)
    if start is None or crowding is None:
        return excerpt(witness, invariant, seconds)
    step, _ = shrink(start.combined, size, start, attempt, seconds, keep_values=True)
    source = "reference" if crowding.name in DISTANCES else "variant"
    step = step if source == "variant" else replace(step, tolerance=0.0)
    smaller = replace(witness, step=step, violation=violation(step) or witness.violation, source=source)
    return marked_as_shrunk(smaller, witness)
