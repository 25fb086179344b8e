"""`audit`: a recorded run, step by step, through the judges and the monitor."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from tcdcheck.invariants.catalogue import INVARIANTS
from tcdcheck.invariants.feasible_part import feasible_part
from tcdcheck.invariants.hypotheses import first_front
from tcdcheck.invariants.monitor import Monitor
from tcdcheck.invariants.records.trace import Header, TraceReader
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.invariants.width import known_width
from tcdcheck.oracle.auditing.single_step import cuts_a_front, foreign_claims, judge_step, tolerance_of_claims
from tcdcheck.oracle.judging.defaults import is_given, unless_given
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import BUDGET
from tcdcheck.reference.inputs import Direction, InputError, is_finite
from tcdcheck.reference.problems import BENCHMARKS, Problem, problem
from tcdcheck.reference.step import Step
from tcdcheck.storage.files import PathLike

MAX_OWN_TOLERANCE = 1e-4  # that a trace may claim for itself; it is that of float32

DEFAULT_TOLERANCE = unless_given("float64")


def audit(
    path: PathLike,
    *,
    maximise: Direction | None = None,
    conventions: Iterable[str] = (),
    tolerance: str | float = DEFAULT_TOLERANCE,
    budget: float = BUDGET,
    progress: Callable[[int], object] | None = None,
) -> Verdict:
    """Judges and monitors every step of a trace, holding only one in memory.

    Args:
        path: The trace, which may be in gzip or xz.
        maximise: The direction, in place of the header's.
        conventions: The names of deliberate departures from the definition.
        tolerance: "float64", "float32", "exact", or a relative error. It overrides those of the steps.
        budget: The seconds of search for one step.
        progress: Is called with the number of steps so far.

    Returns:
        A `Verdict`. Unless a step fails, it is `unknown` if the trace is truncated, if its steps do not follow each
        other, or if nobody is ever removed.

    Examples:
        >>> import tcdcheck
        >>> with tcdcheck.record_trace("run.jsonl") as record:
        ...     record(tcdcheck.reference.select_step([(0, 2), (1, 1), (1, 1), (2, 0)], 3))
        >>> tcdcheck.audit("run.jsonl").status
        'pass'
    """
    with TraceReader(path, maximise) as trace:
        header = trace.header
        rules = Rules.of(header.distance, header.sequential, header.maximise, conventions, tolerance)
        run = _Audit(header, rules, budget, not is_given(tolerance))
        for line, step in trace.steps():
            try:
                run.add(step, line)
            except InputError as error:
                raise InputError(f"{path}, line {line}: {error}") from None
            if progress is not None:
                progress(run.counts.total())
    return run.verdict(trace.truncated)


class _Audit:
    def __init__(self, header: Header, rules: Rules, budget: float, takes_own_tolerance: bool) -> None:
        self.size, self.rules, self.budget, self.takes_own_tolerance = header.size, rules, budget, takes_own_tolerance
        held = [claim for claim in INVARIANTS if claim not in foreign_claims(rules)]
        self.monitor = Monitor(
            _benchmark(header), maximise=rules.maximise, width=header.width, strict=False, invariants=held
        )
        self.counts: Counter[str] = Counter()
        self.failure: Verdict | None = None
        self.illegal: Verdict | None = None
        self.doubt = ""  # the first reason for `unknown`, with its line
        self.removing = self.cutting = 0  # steps
        self.own_tolerance = 0.0  # the largest that was granted
        self.unjudged_updates = False
        self.undefined = 0  # steps in which infinite values left the distances open

    def add(self, step: Step, line: int) -> None:
        rules = self.rules
        if self.takes_own_tolerance and step.tolerance > float(rules.errors[0]):
            rules = replace(rules, tolerance=min(step.tolerance, MAX_OWN_TOLERANCE))
            self.own_tolerance = max(self.own_tolerance, float(rules.tolerance))
        verdict = judge_step(step, self.size, rules, self.budget)
        if verdict.status == "fail" and self.takes_own_tolerance and step.tolerance > MAX_OWN_TOLERANCE:
            rules = replace(rules, tolerance=step.tolerance)
            if judge_step(step, self.size, rules, self.budget).status != "fail":
                verdict = Verdict("unknown", f"it needs its own tolerance of {step.tolerance:g}; set that to allow it")
        self.counts[verdict.status] += 1
        self.removing += step.size < len(step.combined)
        self.cutting += cuts_a_front(verdict)
        self.undefined += bool(verdict.details.get("distances_undefined"))
        self.unjudged_updates |= any(step.updates or ()) and rules.definition.frozen
        if verdict.status == "fail" and self.illegal is None:
            self.illegal = verdict
        violation = self._monitored(step, rules)
        verdict = verdict if verdict.status == "fail" or violation is None else violation
        if verdict.status == "fail" and self.failure is None:
            self.failure = replace(verdict, reason=f"line {line}: {verdict.reason}")
        if not self.doubt and (
            doubt := self.monitor.succession.broken or verdict.reason * (verdict.status == "unknown")
        ):
            self.doubt = f"line {line}: {doubt}"

    def _monitored(self, step: Step, rules: Rules) -> Verdict | None:
        """A failure, if there is one. Raises `InputError` if the step contradicts the rest of the trace."""
        monitor, last = self.monitor, self.monitor.succession.last
        if rules.conventions or not is_finite(step.values):  # the invariants on distances speak of the paper's own
            step = replace(step, distances=None, updates=None)
        allowed = tolerance_of_claims(rules) if step.tolerance or step.distances is None else 0
        feasible = feasible_part(replace(step, pareto=None))
        if step.pareto and feasible and not step.pareto & feasible.values <= first_front(feasible):
            raise InputError("one of its Pareto values is dominated")
        found = monitor(replace(step, tolerance=allowed))
        if monitor.stranger:
            raise InputError(monitor.stranger)
        if step.width and monitor.width not in (None, step.width):
            raise InputError(f"its width is {step.width}, but that of the run is {monitor.width}")
        if step.pareto is not None and monitor.front and (step.pareto ^ monitor.front) & step.values:
            raise InputError("its Pareto values are not those of the problem")
        if (
            step.parents
            and not any(step.violations or ())
            and last
            and not monitor.succession.broken
            and Counter(step.parents) != Counter(last.population)
        ):
            raise InputError("its parents are not the survivors of the step before")
        return Verdict("fail", str(found[0]), found[0]) if found else None

    def verdict(self, truncated: str) -> Verdict:
        counts, runs = self.counts, self.monitor.succession.runs
        summary = f"{counts['pass']:,} of {counts.total():,} steps are legal"
        doubt = self.doubt or "nobody is ever removed, so no selection was put to the test" * (not self.removing)
        if self.failure is not None:
            verdict = self.failure
        elif truncated or doubt:
            verdict = Verdict(
                "unknown", f"{summary}, and {counts['unknown']:,} could not be decided" + f"; {doubt}" * bool(doubt)
            )
        else:
            scope = [f"{summary}, and no invariant is violated"]
            scope += ["the ranks alone decided every step, so no cut by distance was tested"] * (not self.cutting)
            scope += [f"the trace declares {runs:,} runs"] * (runs > 1)
            scope += [f"the trace's own tolerance of {self.own_tolerance:g} was allowed"] * bool(self.own_tolerance)
            scope += ["its `updates` are not judged under frozen-ranges"] * self.unjudged_updates
            unmeasured = f"in {self.undefined:,} with infinite values, only the fronts were judged (see finite-range)"
            scope += [unmeasured] * bool(self.undefined)
            verdict = Verdict("pass", "; ".join(scope))
        details: dict[str, Any] = {
            "steps": counts.total(), "legal": counts["pass"], "illegal": counts["fail"], "undecided": counts["unknown"],
            "truncated": bool(truncated), "direction": self.rules.direction, "runs": runs, "cuts": self.cutting,
            "monitor": self.monitor, "first_illegal": self.illegal,
        }  # fmt: skip
        cut = f"; the trace is truncated: {truncated}" if truncated else ""
        return replace(verdict, reason=verdict.reason + cut, details=details)


def _benchmark(header: Header) -> Problem | None:
    named = header.problem or {}
    if named.get("name") not in BENCHMARKS:
        return None
    try:
        found = problem(named["name"], n=named.get("n", 0), m=named.get("m"), k=named.get("k"))
    except InputError as error:
        raise InputError(f"the problem in the trace's header: {error}") from None
    if header.width and isinstance(header.maximise, bool) and (width := known_width(found)) not in (None, header.width):
        raise InputError(f"the trace's header gives the width as {header.width}, but {found} has {width}")
    return found
