"""Whether each step takes up where the one before left off. What is shown of single steps holds of a run only then."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from tcdcheck.reference.dominance import strictly_dominates
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.step import Step


class Succession:
    shape = 0, 0  # the numbers of rows and of survivors in the last step, with the infeasible ones

    def __init__(self) -> None:
        self.last: Step | None = None
        self.runs = 0
        self.gaps = 0  # how often generations were skipped
        self.broken = ""  # the first reason why the steps may not be those of whole runs

    @property
    def next_generation(self) -> int:
        return 0 if self.last is None else self.last.generation + 1

    def missing_from(self, combined: Sequence[Vector]) -> Counter[Vector]:
        """The survivors of the last step that are not among these rows."""
        return Counter(self.last.population if self.last else ()) - Counter(combined)

    def excuse_dominated(self, combined: Sequence[Vector]) -> None:
        """For an algorithm in which a better child replaces its parent before the selection. That loses nothing."""
        beaten = {x for x in self.missing_from(combined) if any(strictly_dominates(y, x) for y in combined)}
        if self.last and beaten:
            rows = tuple(row for row in self.last.survivors if self.last.combined[row] not in beaten)
            self.last = replace(self.last, survivors=rows)

    def parents_of(self, step: Step) -> tuple[Vector, ...] | None:
        """The survivors of the last step if this one is taken to follow it, and else what it says itself."""
        last = self.last
        if last is None or step.parents == () or not 0 <= step.generation - last.generation <= 1:
            return step.parents or None
        # A second generation 0 may be a new run, or the next step of a program that does not count.
        return last.population if step.generation or last.kept <= step.values else step.parents

    def add(self, step: Step) -> None:
        if self.last is None or step.parents == ():
            self.runs += 1
        else:
            self.gaps += step.generation > self.next_generation
            self.broken = self.broken or _break_between(self.last, step)
        self.last = step

    def pass_over(self, step: Step) -> None:
        """A step with no feasible survivor. A run is followed from the first step that has one."""
        if not all(step.violations or ()) or (self.last is not None and step.parents != ()):
            self.broken = self.broken or f"the feasible individuals are all lost in generation {step.generation}"
        self.last = None


def _break_between(last: Step, step: Step) -> str:
    if step.generation > last.generation + 1:
        return f"generation {step.generation} follows {last.generation}, so steps are missing"
    if step.generation < last.generation:
        return f"the generation falls from {last.generation} to {step.generation}, with no new run declared"
    if step.combined[: last.size] != last.population and Counter(last.population) - Counter(step.combined):
        return f"R_t of generation {step.generation} lacks survivors of the step before, with no new run declared"
    if step.size < last.size:
        return f"the population shrinks from {last.size} to {step.size} in generation {step.generation}"
    return ""
