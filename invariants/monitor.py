"""The monitor: asserts the invariants on every step of a run, ours or anyone's."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from tcdcheck.invariants.benchmark_values import BenchmarkValues, known_front
from tcdcheck.invariants.catalogue import INVARIANTS
from tcdcheck.invariants.feasible_part import feasible_part
from tcdcheck.invariants.hypotheses import first_front
from tcdcheck.invariants.invariant import Invariant, Tally
from tcdcheck.invariants.records.steps import tolerance_for, validate
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.succession import Succession
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.invariants.width import known_width
from tcdcheck.reference.constraints import Violations, as_violations
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.inputs import (
    Direction,
    InputError,
    Points,
    Vector,
    as_integer,
    as_list,
    as_number,
    as_rows,
    as_survivors,
    as_vectors,
    require_one_of,
)
from tcdcheck.reference.problems import Problem
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_vector


class InvariantViolation(AssertionError):
    """Raised by a strict monitor. `witness` can be saved and replayed."""

    def __init__(self, witness: Witness) -> None:
        super().__init__(witness)
        self.witness = witness


class Monitor:
    """Give it R_t and the survivors with `observe`, or pass it as the `observer` of a run.

    `problem`, or `width` and `front`, tell it the width and the Pareto front. `distance`, `sequential` and
    `maximise` describe the steps given to `observe`, and `maximise` applies to `front` too. A `strict`
    monitor raises `InvariantViolation`; either kind keeps the first witness of each invariant.
    """

    def __init__(
        self,
        problem: Problem | None = None,
        *,
        distance: str = "truthful",
        sequential: bool = False,
        maximise: Direction = True,
        width: int | None = None,
        front: Points | None = None,
        strict: bool = True,
        invariants: Iterable[Invariant] | None = None,
    ) -> None:
        require_one_of(distance, "distance", DISTANCES)
        self.distance, self.sequential, self.maximise, self.strict = distance, sequential, maximise, strict
        self.width = None if width is None else as_integer(width, "width", 1)
        self.front = None if front is None else frozenset(as_vectors(front, maximise))
        self._given = self.width, self.front
        self._benchmark = BenchmarkValues(problem, maximise) if problem and problem.is_benchmark else None
        if problem is not None:
            self.width = self.width or known_width(problem)
            self.front = self.front or known_front(problem)
        self.invariants = tuple(INVARIANTS.values() if invariants is None else invariants)
        self.tallies = {invariant.id: Tally() for invariant in self.invariants}
        self.witnesses: dict[str, Witness] = {}
        self.steps = 0
        self.gaps = 0  # how often generations were skipped, so that a step could not be tied to the one before
        self.succession = Succession()
        self.stranger = ""  # names the first vector that is not a value of the benchmark
        self._context = {} if problem is None else {"problem": describe(problem)}

    def __getstate__(self) -> dict[str, Any]:
        """Built-in invariants are stored by their ids, since their functions have no names to be pickled by."""
        return vars(self) | {"invariants": [i.id if INVARIANTS.get(i.id) is i else i for i in self.invariants]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(
            state, invariants=tuple(INVARIANTS[i] if isinstance(i, str) else i for i in state["invariants"])
        )

    def restart(self) -> None:
        """The next step begins a new run. The counts go on."""
        self.succession.last = None

    def observe(
        self,
        combined: Points,
        survivors: Iterable[Any],
        *,
        distances: Mapping[int, Any] | None = None,
        generation: int | None = None,
        violations: Iterable[Any] | None = None,
    ) -> list[Witness]:
        """One step: the objective vectors of R_t, and the survivors as rows, vectors or a mask.

        `distances` maps the rows of the critical front to their distances, for the invariants on those.
        With `violations` of constraints, the invariants are asserted of the feasible rows.
        """
        vectors = as_vectors(combined, self.maximise, infinite=True)
        given = as_violations(violations, len(vectors))
        step = Step(
            combined=vectors,
            survivors=_surviving_rows(vectors, survivors, self.maximise, given),
            violations=given,
            generation=self.succession.next_generation
            if generation is None
            else as_integer(generation, "generation", 0),
            distance=self.distance,
            sequential=self.sequential,
        )
        if distances is not None:
            if not isinstance(distances, Mapping):
                raise InputError("distances must map each row of the critical front to its distance")
            values = tuple(
                math.inf if d == math.inf else as_number(d, f"the distance of row {row}")
                for row, d in distances.items()
            )
            critical = as_rows(distances.keys(), "distances", len(vectors))
            step = replace(step, critical=critical, distances=values, tolerance=tolerance_for(values))
        validate(step)
        return self(step)

    def __call__(self, step: Step) -> list[Witness]:
        """One step as a record, in which all is maximised. Gives the violations found in it."""
        if (feasible := feasible_part(step)) is None:
            self.succession.pass_over(step)
            self.steps += 1
            for tally in self.tallies.values():
                tally.not_applicable["feasible"] += 1
            return []
        step = feasible
        if self._benchmark is not None:
            self.stranger = self.stranger or self._benchmark.stranger(step.values)
            self.width, self.front = self._given[0] or self._benchmark.width, self._given[1] or self._benchmark.front
        given, parents = step, self.succession.parents_of(step)
        step = replace(step, parents=parents, width=self.width or step.width, pareto=self.front or step.pareto)
        self._require_true_width(step)
        self.succession.add(given)
        self.gaps = self.succession.gaps
        self.steps += 1
        found = []
        for invariant in self.invariants:
            if violation := self.tallies[invariant.id].record(invariant, step):
                found.append(Witness.of(invariant, violation, step, "recorded", **self._context))
                self.witnesses.setdefault(invariant.id, found[-1])
        if found and self.strict:
            raise InvariantViolation(found[0])
        return found

    def _require_true_width(self, step: Step) -> None:
        """A violation must not be blamed on the algorithm when the width that it rests on is too small."""
        count = len(first_front(step)) if step.width and len(step.values) > step.width else 0
        if count > (step.width or 0) and any(invariant.violation(step) for invariant in self.invariants):
            raise InputError(f"the width is given as {step.width}, but {count} values of R_t are incomparable")

    def verdict(self) -> Verdict:
        """`fail` on any violation. `pass` needs steps that follow each other, with a claim at stake in one."""
        if self.witnesses:
            witness = next(iter(self.witnesses.values()))
            return Verdict("fail", str(witness), witness)
        if doubt := self.stranger or self.succession.broken:
            return Verdict("unknown", f"no violation in {self.steps} steps, but {doubt}")
        # These two hold of any loop, however it selects.
        held = [i for i, tally in self.tallies.items() if tally.decisive and i not in ("parents-kept", "best-mei")]
        if not held:
            return Verdict("unknown", f"no invariant had anything to decide in {self.steps} steps")
        return Verdict("pass", f"no violation in {self.steps} steps, which put to the test: {', '.join(held)}")

    def summary(self) -> list[dict[str, Any]]:
        """The counts of each invariant, as plain data."""
        return [{"id": i, "status": t.status, **vars(t), "not_applicable": dict(t.not_applicable)}
                for i, t in self.tallies.items()]  # fmt: skip


def describe(problem: Problem) -> dict[str, Any]:
    return {"name": problem.name, "n": problem.n, "m": problem.m, "k": problem.k}


def _surviving_rows(
    vectors: tuple[Vector, ...], survivors: Any, maximise: Direction, violations: Violations
) -> tuple[int, ...]:
    items = as_list(survivors, "survivors")
    if not items or not isinstance(items[0], Iterable):
        return as_survivors(items, len(vectors))
    copies = defaultdict(list)
    for row in sorted(range(len(vectors)), key=lambda row: (violations and violations[row], row), reverse=True):
        copies[vectors[row]].append(row)
    rows = []
    for given, x in zip(as_vectors(items, infinite=True), as_vectors(items, maximise, infinite=True)):
        if not copies[x]:
            raise InputError(f"the survivors hold {show_vector(given)} more often than R_t does")
        rows.append(copies[x].pop())
    return tuple(rows)
