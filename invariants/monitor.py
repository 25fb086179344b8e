"""The monitor: asserts the invariants on every step of a run, ours or anyone's."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from typing import Any

from tcdcheck.invariants.benchmark_values import BenchmarkValues, known_front
from tcdcheck.invariants.catalogue import CENTRAL, INVARIANTS, REPLAYABLE, as_invariant
from tcdcheck.invariants.feasible_part import feasible_part
from tcdcheck.invariants.hypotheses import first_front
from tcdcheck.invariants.invariant import Invariant, Tally
from tcdcheck.invariants.observations import surviving_rows, with_distances
from tcdcheck.invariants.records.steps import validate
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.succession import Succession
from tcdcheck.invariants.tallies import FEASIBLE, tally_table, what_it_needs
from tcdcheck.invariants.verdict import Status, Verdict
from tcdcheck.invariants.width import known_width
from tcdcheck.reference.constraints import as_violations
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.inputs import Direction, InputError, Points, as_integer, as_list, as_vectors, require_one_of
from tcdcheck.reference.problems import Problem
from tcdcheck.reference.step import Step

_OF_ANY_LOOP = ("parents-kept", "best-mei")  # these hold however it selects, so they alone make no pass


class InvariantViolation(AssertionError):
    """Raised by a strict monitor, and by a function under `watch`. `witness` can be saved and replayed."""

    def __init__(self, witness: Any) -> None:
        super().__init__(witness)
        self.witness = witness


class Monitor:
    """Give it R_t and the survivors with `observe`, or pass it as the `observer` of a run.

    `problem`, or `width` and `front`, tell it the width and the Pareto front. `distance`, `sequential` and
    `maximise` describe the steps given to `observe`, and `maximise` applies to `front` too. A `strict`
    monitor raises `InvariantViolation`; either kind keeps the first witness of each invariant.
    `invariants` limits what is asserted, and there is no pass until each of `require` has been put to the test.
    Both take ids. Print the monitor for its table, and assert its `verdict()`.
    """

    # The defaults also serve a monitor that an earlier release pickled.
    _required: tuple[str, ...] = ()
    _watched: tuple[Any, ...] = ()  # the watchers of functions, whose `judged()` is the verdict on their answers
    _latest: Step | None = None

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
        invariants: Iterable[Invariant | str] | None = None,
        require: Iterable[Invariant | str] = (),
    ) -> None:
        if problem is not None and not isinstance(problem, Problem):
            raise InputError(f"problem must be made as by tcdcheck.reference.problem('omm', n=8), not {problem!r:.40}")
        require_one_of(distance, "distance", DISTANCES)
        self.distance, self.sequential, self.maximise, self.strict = distance, sequential, maximise, strict
        self.width = None if width is None else as_integer(width, "width", 1)
        self.front = None if front is None else frozenset(as_vectors(front, maximise))
        self._given = self.width, self.front
        self._benchmark = BenchmarkValues(problem, maximise) if problem and problem.is_benchmark else None
        if problem is not None:
            self.width = self.width or known_width(problem)
            self.front = self.front or known_front(problem)
        held = list(map(as_invariant, INVARIANTS if invariants is None else several(invariants, "invariants")))
        ids = [invariant.id for invariant in held]
        required = [held[ids.index(one)] if one in ids else as_invariant(one) for one in several(require, "require")]
        self.invariants = tuple({invariant.id: invariant for invariant in (*held, *required)}.values())
        self._required = tuple(invariant.id for invariant in required)
        self.tallies = {invariant.id: Tally() for invariant in self.invariants}
        self.witnesses: dict[str, Witness] = {}
        self.steps = 0
        self.gaps = 0  # how often generations were skipped, so that a step could not be tied to the one before
        self.succession = Succession()
        self.stranger = ""  # names the first vector that is not a value of the benchmark
        self._context = {} if problem is None else {"problem": describe(problem)}

    def __getstate__(self) -> dict[str, Any]:
        """Built-in invariants are stored by their ids, since their functions have no names to be pickled by."""
        return vars(self) | {"invariants": [i.id if REPLAYABLE.get(i.id) is i else i for i in self.invariants]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, invariants=tuple(map(as_invariant, state["invariants"])))

    def __str__(self) -> str:
        return f"{tally_table(self.invariants, self.tallies)}\n\n{self.verdict()}"

    def __bool__(self) -> bool:
        """False after a failure. An undecided monitor stays true, since `if monitor:` must go on feeding it."""
        return self._failure() is None

    def restart(self) -> None:
        """The next step begins a new run. The counts go on."""
        self.succession.last = None

    def observe(
        self,
        combined: Points,
        survivors: Iterable[Any],
        *,
        distances: Mapping[int, Any] | Iterable[Any] | None = None,
        generation: int | None = None,
        violations: Iterable[Any] | None = None,
    ) -> list[Witness]:
        """One step: the objective vectors of R_t, and the survivors as rows, vectors or a mask.

        `distances` are for the invariants on those. They are an array over all rows, an array over the critical front
        in the order of its rows, or a mapping from the rows of that front.
        With `violations` of constraints, the invariants are asserted of the feasible rows.
        """
        vectors = as_vectors(combined, self.maximise, infinite=True)
        given = as_violations(violations, len(vectors))
        step = Step(
            combined=vectors,
            survivors=surviving_rows(vectors, survivors, self.maximise, given),
            violations=given,
            generation=self.succession.next_generation
            if generation is None
            else as_integer(generation, "generation", 0),
            distance=self.distance,
            sequential=self.sequential,
        )
        step = step if distances is None else with_distances(step, distances)
        validate(step)
        return self(step)

    def __call__(self, step: Step) -> list[Witness]:
        """One step as a record, in which all is maximised. Gives the violations found in it."""
        found = self._follow(step)
        if found and self.strict:
            __tracebackhide__ = True
            raise InvariantViolation(found[0])
        return found

    def _follow(self, step: Step, without: Container[str] = ()) -> list[Witness]:
        """Takes the step as the next of the run."""
        self.succession.shape = len(step.combined), step.size
        if (feasible := feasible_part(step)) is None:
            self.succession.pass_over(step)
            self.steps += 1
            for tally in self.tallies.values():
                tally.not_applicable[FEASIBLE] += 1
            return []
        step = feasible
        if self._benchmark is not None:
            self.stranger = self.stranger or self._benchmark.stranger(step.values)
            self.width, self.front = self._given[0] or self._benchmark.width, self._given[1] or self._benchmark.front
        given, parents = step, self.succession.parents_of(step)
        step = replace(step, parents=parents, width=self.width or step.width, pareto=self.front or step.pareto)
        self._require_true_width(step)
        self.succession.add(given)
        self.gaps, self._latest = self.succession.gaps, step
        self.steps += 1
        return self._count(step, without)

    def _count(self, step: Step, without: Container[str]) -> list[Witness]:
        found = []
        for invariant in self.invariants:
            if invariant.id not in without and (violation := self.tallies[invariant.id].record(invariant, step)):
                found.append(Witness.of(invariant, violation, step, "recorded", **self._context))
                self.witnesses.setdefault(invariant.id, found[-1])
        return found

    def _require_true_width(self, step: Step) -> None:
        """A violation must not be blamed on the algorithm when the width that it rests on is too small."""
        count = len(first_front(step)) if step.width and len(step.values) > step.width else 0
        if count > (step.width or 0) and any(invariant.violation(step) for invariant in self.invariants):
            raise InputError(f"the width is given as {step.width}, but {count} values of R_t are incomparable")

    def verdict(self) -> Verdict:
        """`fail` on any violation. `pass` needs steps that follow each other, with a claim at stake in one.

        Its `details["untested"]` maps each central or required claim that was never at stake to what it would need.
        """
        return self._verdict(needs_a_claim=True)

    def _failure(self) -> Verdict | None:
        failures = [verdict for watcher in self._watched if (verdict := watcher.judged()).status == "fail"]
        failures += [Verdict("fail", str(witness), witness) for witness in self.witnesses.values()]
        return next(iter(failures), None)

    def _verdict(self, needs_a_claim: bool) -> Verdict:
        untested = self._untested()
        details = {"untested": untested}
        if (failure := self._failure()) is not None:
            return replace(failure, details={**failure.details, **details})
        judged = [watcher.judged() for watcher in self._watched]
        held = [i for i, tally in self.tallies.items() if tally.decisive and i not in _OF_ANY_LOOP]
        missing = [claim for claim in self._required if claim in untested]
        runs = f" of {self.succession.runs:,} runs" * (self.succession.runs > 1)
        doubts = [
            self.stranger or self.succession.broken,
            *(verdict.reason for verdict in judged if verdict.details.get("undecided")),
            f"what is required was not put to the test: {', '.join(missing)}" * bool(missing),
        ]
        if doubt := next(filter(None, doubts), ""):
            reason = f"no violation in {self.steps} steps{runs}, but {doubt}"
        elif held:
            reason = f"no violation in {self.steps} steps{runs}, which put to the test: {', '.join(held)}"
        else:
            reason = f"no invariant had anything to decide in {self.steps} steps"
        lines = [reason, *dict.fromkeys(verdict.reason for verdict in judged)]
        lines += [f"Not put to the test: {claim}, which needs {need}." for claim, need in untested.items()]
        status: Status = "pass" if not doubt and (held or not needs_a_claim) else "unknown"
        return Verdict(status, "\n".join(lines), details=details)

    def _untested(self) -> dict[str, str]:
        held = {invariant.id: invariant for invariant in self.invariants}
        return {
            claim: what_it_needs(held[claim], self.tallies[claim], self._latest)
            if claim in held
            else "a place among the monitor's invariants"
            for claim in (*CENTRAL, *self._required)
            if claim not in held or not self.tallies[claim].decisive
        }

    def summary(self) -> list[dict[str, Any]]:
        """The counts of each invariant, as plain data."""
        return [{"id": i, "status": t.status, **vars(t), "not_applicable": dict(t.not_applicable)}
                for i, t in self.tallies.items()]  # fmt: skip


def describe(problem: Problem) -> dict[str, Any]:
    return {"name": problem.name, "n": problem.n, "m": problem.m, "k": problem.k}


def several(given: Any, name: str) -> list[Any]:
    return [given] if isinstance(given, str | Invariant) else as_list(given, name)
