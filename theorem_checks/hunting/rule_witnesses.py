"""From a violation by a black box to a witness: it must come again after a fresh start, and is then shrunk.

What a rule does after calls on other problems says nothing about a run of it. So a witness is one step from a fresh
start, or the steps of a run from one.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from time import monotonic
from typing import Any

from tcdcheck.explore.shrinking import Rows, shrink
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.oracle.subjects.black_box import BlackBox
from tcdcheck.oracle.subjects.serving import Renewable
from tcdcheck.reference.step import Step

REPEATS = 400  # of one input, since a rule may draw at random; a large one gets fewer
Run = list[Step]  # the last step violates the claim


class Trial:
    """One claim against one black box. `place` gives a step what is known of its problem, or None if it is no case."""

    def __init__(self, box: BlackBox, invariant: Invariant, place: Callable[[Step], Step | None]) -> None:
        self.box, self.invariant, self.place = box, invariant, place

    def violating(self, step: Step | None) -> Step | None:
        placed = step and self.place(step)
        return placed if placed and self.invariant.violation(placed) else None

    def _repeated(self, rows: Rows, size: int, most: int) -> Run | None:
        """The same R_t again is a run too, since the offspring can be those that were removed."""
        steps: list[Step] = []
        while len(steps) < min(most, 20 + 200_000 // len(rows) ** 2):
            if steps and isinstance(self.box.rule, Renewable):
                self.box.restart()
            if (step := self.box.step(rows, size)) is None:
                return None
            if found := self.violating(step):
                return [found] if isinstance(self.box.rule, Renewable) else [*steps, found]
            steps.append(step)
        return None

    def afresh(self, rows: Rows, size: int) -> Run | None:
        """If it takes several calls, they belong to the witness unless a second fresh start shows that to be chance."""
        self.box.restart()
        if (run := self._repeated(rows, size, REPEATS)) is None or len(run) == 1:
            return run
        self.box.restart()
        again = self._repeated(rows, size, len(run)) or []
        if [step.survivors for step in again] != [step.survivors for step in run]:
            return run[-1:]
        self.box.restart()  # a chance agreement is likely for a short run, but not twice
        return run if self._repeated(rows, size, len(run)) == run else run[-1:]

    def rerun(self, run: Sequence[Step], tries: int) -> Run | None:
        """From a fresh start, with the same offspring in each generation as the run had."""
        for _ in range(tries):
            self.box.restart()
            steps, rows = list[Step](), run[0].combined
            for number, old in enumerate(run):
                if steps and old.combined != run[number - 1].combined:
                    rows = (*steps[-1].population, *old.combined[old.size :])
                if (step := self.box.step(rows, old.size)) is None:
                    break
                if found := self.violating(step):
                    return [*steps, found]
                steps.append(step)
        return None

    def shortened(self, run: Run, seconds: float) -> Run:
        """With as few generations as were found to suffice."""
        end, tries = monotonic() + seconds, 5 if isinstance(self.box.rule, Renewable) else 1
        if len(run) > 1 and (alone := self.afresh(run[-1].combined, run[-1].size)) and len(alone) < len(run):
            run = alone
        chunk = len(run) // 2
        while chunk:
            for start in range(0, len(run) - chunk, chunk):
                if monotonic() > end:
                    return run
                if shorter := self.rerun(run[:start] + run[start + chunk :], tries):
                    run, chunk = shorter, min(chunk, len(shorter) // 2)
                    break
            else:
                chunk //= 2
        return run

    def shrunk(self, run: Run, seconds: float, keep_values: bool) -> Run:
        if len(run := self.shortened(run, seconds)) > 1:
            return run

        def attempt(rows: Rows, size: int | None) -> Step | None:
            is_a_case = size and self.place(Step(combined=rows, survivors=tuple(range(size))))
            found = self._repeated(rows, size, 8) if size and is_a_case else None
            return found[-1] if found else None

        smaller, _ = shrink(run[0].combined, run[0].size, run[0], attempt, seconds, keep_values=keep_values)
        return run if smaller is run[0] else self.afresh(smaller.combined, smaller.size) or run

    def witness(self, run: Run, **context: Any) -> Witness:
        *earlier, last = (replace(step, generation=number) for number, step in enumerate(run))
        about = {"rule": self.box.name, "direction": self.box.direction, "kind": self.box.kind, **context}
        if self.box.prefers_dominated_rows(len(last.combined[0])):
            about["hint"] = (
                "The rule keeps the worst rows, so it seems to optimise in the other direction; see --minimise."
            )
        if not self.box.can_restart:
            about["unrepeated"] = "the function cannot be pickled, so it was not asked again in a fresh process"
        found = Witness.of(self.invariant, next(self.invariant.conclude(last)), last, "recorded", **about)
        return replace(found, earlier=tuple(earlier))
