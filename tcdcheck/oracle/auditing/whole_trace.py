"""`audit`: a recorded run, step by step, through the judges and the monitor."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from tcdcheck.invariants.monitor import Monitor
from tcdcheck.invariants.records.trace import Header, TraceReader
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.auditing.single_step import judge_step
from tcdcheck.oracle.judging.legality import BUDGET
from tcdcheck.oracle.judging.rules import Rules
from tcdcheck.reference.inputs import Direction, InputError
from tcdcheck.reference.problems import BENCHMARKS, Problem, problem
from tcdcheck.storage.files import PathLike


def audit(
    path: PathLike,
    *,
    maximise: Direction | None = None,
    conventions: Iterable[str] = (),
    tolerance: str | float = "float64",
    budget: float = BUDGET,
    progress: Callable[[int], object] | None = None,
) -> Verdict:
    """Judges and monitors every step of a trace, holding only one in memory. `maximise` overrides the header.

    A truncated trace is `unknown`, unless one of its steps fails.
    """
    counts: Counter[str] = Counter()
    first: Verdict | None = None
    illegal = None
    with TraceReader(path, maximise) as trace:
        header = trace.header
        rules = Rules.of(header.distance, header.sequential, header.maximise, conventions, tolerance)
        monitor = Monitor(_benchmark(header), width=header.width, strict=False)
        for line, step in trace.steps():
            verdict = judge_step(step, header.size, rules, budget)
            counts[verdict.status] += 1
            illegal = verdict if illegal is None and verdict.status == "fail" else illegal
            if rules.conventions:  # the invariants on distances speak of the paper's own
                step = replace(step, distances=None, updates=None)
            allowed = max(step.tolerance, 10 * float(rules.errors[0])) if step.tolerance else 0
            try:
                found = monitor(replace(step, tolerance=min(allowed, 0.009)))
            except InputError as error:
                raise InputError(f"{path}, line {line}: {error}") from None
            if verdict.status != "fail" and found:
                verdict = Verdict("fail", str(found[0]), found[0])
            if verdict.status == "fail" and first is None:
                first = replace(verdict, reason=f"line {line}: {verdict.reason}")
            if progress is not None:
                progress(counts.total())

    summary = f"{counts['pass']:,} of {counts.total():,} steps are legal"
    if first is None and (trace.truncated or counts["unknown"] or not counts or monitor.gaps):
        missing = "; the generations have gaps, so steps are missing" * bool(monitor.gaps)
        first = Verdict("unknown", f"{summary}, and {counts['unknown']:,} could not be decided{missing}")
    verdict = Verdict("pass", f"{summary}, and no invariant is violated") if first is None else first
    details: dict[str, Any] = {
        "steps": counts.total(), "legal": counts["pass"], "illegal": counts["fail"], "undecided": counts["unknown"],
        "truncated": bool(trace.truncated), "direction": rules.direction, "monitor": monitor,
    }  # fmt: skip
    details["first_illegal"] = illegal
    cut = f"; the trace is truncated: {trace.truncated}" if trace.truncated else ""
    return replace(verdict, reason=verdict.reason + cut, details=details)


def _benchmark(header: Header) -> Problem | None:
    named = header.problem or {}
    if named.get("name") not in BENCHMARKS:
        return None
    try:
        return problem(named["name"], n=named.get("n", 0), m=named.get("m"), k=named.get("k"))
    except InputError as error:
        raise InputError(f"the problem in the trace's header: {error}") from None
