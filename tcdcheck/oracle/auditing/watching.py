"""`watch`: a function of the user's own loop, with each call judged and monitored."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import replace
from functools import partial, wraps
from typing import Any

from tcdcheck.explore.excerpts import excerpt
from tcdcheck.invariants.monitor import InvariantViolation, Monitor
from tcdcheck.invariants.observations import with_distances
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.auditing.calls import Call, Layout
from tcdcheck.oracle.auditing.single_step import foreign_claims, tolerance_of_claims
from tcdcheck.oracle.checking.shrinking import Shrinking
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.judging import excerpts
from tcdcheck.oracle.judging.judges import as_budget, hint, judge
from tcdcheck.oracle.judging.roles import Role, as_a_mask, as_constrained, role_named
from tcdcheck.oracle.judging.wrong_answer import MAX_SHOWN, WrongAnswer
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import BUDGET, Clock
from tcdcheck.reference.inputs import Direction, InputError, as_integer, is_finite
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_vector

SHRINK_SECONDS = 10.0
_shrinking = ContextVar("shrinking", default=False)  # a watched function may call another, on inputs of no run


def watch(
    function: Any = None,
    role: str | None = None,
    *,
    monitor: Monitor | None = None,
    every: int = 1,
    distance: str | None = None,
    sequential: bool | None = None,
    maximise: Direction | None = None,
    conventions: Iterable[str] = (),
    tolerance: str | float = "float64",
    constrained: bool | str = False,
    budget: float = BUDGET,
) -> Any:
    """Gives back the function, with each call judged and monitored. As a decorator, it is `@watch("survival")`.

    A wrong answer or a violated claim raises `InvariantViolation` at once, with a shrunk `witness`, unless the monitor
    is not strict. The result has a `verdict()` and its `monitor`.

    Args:
        function: It takes its first arguments as for `check`, after any `self`. Further ones are passed through.
        role: "distance", "ranks", "filter", "survival" or "tournament".
        monitor: The monitor that asserts the claims. One may serve several functions. By default it gets its own.
        every: Examine only the first call of each so many.
        distance: "truthful" or "classic". This and the next two are the monitor's by default.
        sequential: Whether the distances are updated after each removal.
        maximise: Whether larger values are better: one bool, or one for each objective.
        conventions: The names of deliberate departures from the definition.
        tolerance: "float64", "float32", "exact", or a relative error.
        constrained: Whether it takes the violations as one more argument. With "signed", at most 0 is feasible.
        budget: The seconds of search for one answer.

    Examples:
        >>> import tcdcheck
        >>> select = tcdcheck.watch(tcdcheck.reference.select, "survival")
        >>> select([(0, 2), (1, 1), (1, 1), (2, 0)], 3)
        [0, 1, 3]
        >>> select.verdict().status
        'pass'
    """
    function, role = (None, function) if isinstance(function, str) and role is None else (function, role)
    if role is None:
        raise InputError('say what the function computes, as in watch(select, "survival") or @watch("survival")')
    played = role_named(role)
    if monitor is not None and not isinstance(monitor, Monitor):
        raise InputError(f"monitor must be a tcdcheck.Monitor, not {monitor!r:.40}")
    if constrained and not played.sorts:
        raise InputError("a distance is computed within one front and takes no violations")
    described = Monitor() if monitor is None else monitor
    rules = Rules.of(
        described.distance if distance is None else distance,
        played.selects and (described.sequential if sequential is None else sequential),
        described.maximise if maximise is None else maximise,
        conventions,
        tolerance,
    )
    if described._given[1] and rules.maximise != Rules.of(maximise=described.maximise).maximise:
        raise InputError("the monitor's front was given in another direction than this function's")
    watcher = partial(_Watcher, played, rules, monitor, as_integer(every, "every", 1), as_budget(budget))

    def decorate(function: Any) -> Any:
        if isinstance(function, staticmethod | classmethod):
            return type(function)(decorate(function.__func__))
        if not callable(function):
            raise InputError(f"watch needs a function, not {function!r:.40}")
        own, layout = (
            watcher(getattr(function, "__name__", "the function")),
            Layout(function, played, as_constrained(constrained)),
        )

        @wraps(function)
        def watched(*arguments: Any, **keywords: Any) -> Any:
            __tracebackhide__ = True
            if not own.is_due():
                return function(*arguments, **keywords)
            case = own.question(call := Call(layout, arguments, keywords))
            result = function(*arguments, **keywords)
            answer = list(result) if isinstance(result, Iterator) else result
            if case is not None:
                own.examine(call, case, answer)
            return result if answer is result else iter(answer)

        vars(watched).update(verdict=own.verdict, monitor=own.monitor)
        return watched

    return decorate if function is None else decorate(function)


class _Watcher:
    """What became of one function's calls. It works hand in hand with the monitor, whose verdict includes its own."""

    def __init__(self, role: Role, rules: Rules, monitor: Monitor | None, every: int, budget: float, name: str) -> None:
        self.role, self.rules, self.every, self.budget, self.name = role, rules, every, budget, name
        self.alone, self.monitor = monitor is None, Monitor() if monitor is None else monitor
        self.monitor._watched += (self,)
        self.calls = self.legal = self.at_stake = self.unmeasured = self.uncounted = 0
        self.undecided: list[str] = []
        self.failure: WrongAnswer | None = None

    def is_due(self) -> bool:
        if _shrinking.get():
            return False
        self.calls += 1
        return (self.calls - 1) % self.every == 0

    def question(self, call: Call) -> Case | None:
        try:
            if (case := call.case()) is not None:
                case.vectors(self.rules.maximise)
        except InputError as error:
            self.undecided.append(f"call {self.calls:,} could not be read")
            raise InputError(f"cannot watch call {self.calls:,} of {self.name}: {error}") from None
        return case

    def examine(self, call: Call, case: Case, answer: Any) -> None:
        __tracebackhide__ = True
        answer = call.unwrapped(answer)
        if (mask := as_a_mask(self.role, case, answer)) and (self._judged(case, mask) or self._judged(case, answer)):
            return  # it can be read in two ways, so it is evidence of nothing
        verdict, violated = self._judged(case, answer), list[Witness]()
        if verdict.status == "fail" and self._was_changed(call, case):
            reason = "the call changed its points, and its answer does not fit them as they were given"
            verdict = WrongAnswer(self.role.name, case, self.rules, "modified-input", reason).verdict()
        if verdict.details.get("fault") in (None, "wrong"):
            answer = self.role.formed(case, answer)
            violated = self._monitored(case, answer)
        if verdict.status == "unknown":
            self.undecided.append(f"in call {self.calls:,}, {verdict.reason}")
        if verdict:
            self.legal += 1
            self.uncounted += self.role.selects and case.size is None
            self.at_stake += len(case.points) > (len(answer) if self.role.selects else 1)
            self.unmeasured += bool(verdict.details.get("distances_undefined"))
        if verdict.status == "fail":
            self.failure = self.failure or verdict.witness
        if self.monitor.strict and verdict.status == "fail":
            raise self._wrong_answer(call, verdict.witness, violated)
        if self.monitor.strict and violated:
            raise self._violation(violated[0])

    def _was_changed(self, call: Call, case: Case) -> bool:
        with suppress(InputError):
            return call.case() != case
        return True

    def _judged(self, case: Case, answer: Any) -> Verdict:
        return judge(self.role, case, answer, self.rules, self.budget)

    def _monitored(self, case: Case, answer: list[Any]) -> list[Witness]:
        monitor, rules, vectors = self.monitor, self.rules, case.vectors(self.rules.maximise)
        step = Step(combined=vectors, survivors=(), distance=rules.distance, sequential=rules.sequential)
        if "values" in self.role.parts and is_finite(vectors):
            step = replace(step, survivors=tuple(range(len(vectors))), generation=monitor.succession.next_generation)
            step = replace(with_distances(step, dict(enumerate(answer))), tolerance=tolerance_of_claims(rules))
            shown = {"lemma-1"} if rules.conventions else {"lemma-1", "finite-sum"}
            return monitor._count(step, without=monitor.tallies.keys() - shown)
        if not self.role.selects:
            return []
        if self.every > 1 or self._begins_a_run(vectors, len(answer)):
            monitor.restart()
        step = replace(
            step, survivors=tuple(answer), violations=case.excess, tolerance=tolerance_of_claims(rules),
            generation=monitor.succession.next_generation,
        )  # fmt: skip
        return monitor._follow(step, without=foreign_claims(rules))

    def _begins_a_run(self, vectors: tuple[Any, ...], size: int) -> bool:
        """Parents that go missing under the same N are a fault of the loop, unless nobody can declare a new run."""
        succession = self.monitor.succession
        if succession.last is None or not succession.missing_from(vectors):
            return False
        # A run with another N has offspring in the same number or proportion, or begins by ranking its population.
        rows, (old_rows, old_size) = len(vectors), succession.shape
        in_step = rows * old_size == old_rows * size or rows - size in (0, old_rows - old_size)
        other = len(vectors[0]) != len(succession.last.combined[0]) or (size != old_size and in_step)
        return self.alone or other

    def _wrong_answer(self, call: Call, wrong: WrongAnswer, violated: list[Witness]) -> InvariantViolation:
        def ask(case: Case) -> WrongAnswer | None:
            try:
                answer = call.answer_to(case)
            except Exception:  # it need not take inputs that its loop never makes
                return None
            if as_a_mask(self.role, case, answer) and self._judged(case, as_a_mask(self.role, case, answer)):
                return None
            again: WrongAnswer | None = self._judged(case, answer).witness
            return again if again and _kind_of(again) == _kind_of(wrong) else None

        domain = Domain(self.role, self.rules, entrants=len((wrong.case.pairs or [(0, 0)])[0]))
        token = _shrinking.set(True)
        try:
            shrinking = Shrinking(wrong, domain, ask)
            smaller = shrinking.run(keep_values=True) if call.can_be_varied() else wrong
        finally:
            _shrinking.reset(token)
        how = "by calling it on fewer rows"
        if smaller.case == wrong.case and wrong.fault == "wrong":
            smaller, how = excerpts.excerpt(wrong, SHRINK_SECONDS / 2), "by leaving rows out of the record"
        self.failure = smaller if self.failure is wrong else self.failure
        error, rows = InvariantViolation(smaller), len(wrong.case.points)
        shrunk = f", and was shrunk {how}" * (len(smaller.case.points) < rows)
        error.add_note(f"This is call {self.calls:,} of {self.name}, which had {rows:,} rows{shrunk}.")
        for witness in violated:
            error.add_note(f"In that call, {witness.claim} is violated: {witness.violation.message}")
        if wrong.fault == "wrong" and (advice := hint(self.role, [smaller, wrong], Clock(self.budget).left)):
            error.add_note(f"{advice[0]}.")
        return error

    def _violation(self, witness: Witness) -> InvariantViolation:
        invariant = next(one for one in self.monitor.invariants if one.id == witness.claim)
        smaller = excerpt(witness, invariant, SHRINK_SECONDS)
        if self.monitor.witnesses[witness.claim] is witness:
            self.monitor.witnesses[witness.claim] = smaller
        error, step = InvariantViolation(smaller), smaller.step
        error.add_note(f"This is call {self.calls:,} of {self.name}, which had {len(witness.step.combined):,} rows.")
        if witness.claim == "parents-kept":
            error.add_note("If a new run began there, call the monitor's restart() before it.")
        elif len(step.combined) <= MAX_SHOWN:
            listed = " ".join(map(show_vector, step.combined))
            kept = f"; rows {', '.join(map(str, sorted(step.survivors)))} survive" * self.role.selects
            error.add_note(f"The rows that show it, as maximised: {listed}{kept}.")
        return error

    def judged(self) -> Verdict:
        """On its answers alone."""
        if self.failure is not None:
            return self.failure.verdict()
        sampled = f" in {self.calls:,} calls, of which one in {self.every:,} was examined" * (self.every > 1)
        reason = f"{self.name} gave {self.legal:,} legal answers{sampled}"
        reason += f"; in {self.unmeasured:,}, infinite values left the distances open" * bool(self.unmeasured)
        reason += "; it is given no size, so the number of survivors was not checked" * bool(self.uncounted)
        if self.undecided:
            reason += f", and {len(self.undecided):,} could not be decided ({self.undecided[0]})"
        elif not self.at_stake:
            reason += ", so it was not put to the test" if not self.legal else ", but none had anything to decide"
        status: Any = "pass" if self.at_stake and not self.undecided else "unknown"
        return Verdict(status, reason, details={"undecided": len(self.undecided)})

    def verdict(self) -> Verdict:
        """A pass needs legal answers from this function, and all that its monitor requires."""
        whole, own = self.monitor._verdict(needs_a_claim=False), self.judged()
        first, *rest = whole.reason.splitlines()
        if whole.status == "fail":
            return whole
        lines = [own.reason, *[first] * bool(self.monitor.steps or not whole), *(x for x in rest if x != own.reason)]
        return replace(whole, status=whole.status if own else "unknown", reason="\n".join(lines))


def _kind_of(wrong: WrongAnswer) -> str:
    return wrong.fault if wrong.fault == "wrong" else re.sub(r"\d+", "", wrong.reason)
