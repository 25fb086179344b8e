"""`audit`: a recorded run, step by step, through the judges and the monitor."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import islice
from typing import Any

from tcdcheck.invariants.files import PathLike
from tcdcheck.invariants.monitor import Monitor
from tcdcheck.invariants.notation import show_decimal
from tcdcheck.invariants.removals import removals
from tcdcheck.invariants.trace import Header, TraceReader
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.answers import Case
from tcdcheck.oracle.judges import judge
from tcdcheck.oracle.legality import BUDGET, Certificate
from tcdcheck.oracle.rules import Rules
from tcdcheck.reference.dominance import fronts_of
from tcdcheck.reference.inputs import Direction, InputError, as_signs
from tcdcheck.reference.problems import BENCHMARKS, Problem, problem
from tcdcheck.reference.selection import critical_front
from tcdcheck.reference.step import Step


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
            verdict = _judge_step(
                step, header.size, replace(rules, distance=step.distance, sequential=step.sequential), budget
            )
            counts[verdict.status] += 1
            illegal = verdict if illegal is None and verdict.status == "fail" else illegal
            if rules.conventions:  # the invariants on distances speak of the paper's own
                step = replace(step, distances=None, updates=None)
            found = monitor(
                replace(step, tolerance=max(step.tolerance, 10 * float(rules.errors[0])) if step.tolerance else 0)
            )
            if verdict.status != "fail" and found:
                verdict = Verdict("fail", str(found[0]), found[0])
            if verdict.status == "fail" and first is None:
                first = replace(verdict, reason=f"line {line}: {verdict.reason}")
            if progress is not None:
                progress(counts.total())

    summary = f"{counts['pass']:,} of {counts.total():,} steps are legal"
    if first is None and (trace.truncated or counts["unknown"] or not counts):
        first = Verdict("unknown", f"{summary}, and {counts['unknown']:,} could not be decided")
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


def _judge_step(step: Step, size: int | None, rules: Rules, budget: float) -> Verdict:
    """All that the step recorded must be legal: its survivors, fronts, distances and order of removals."""
    signs = as_signs(rules.maximise, len(step.combined[0]))
    points = tuple(tuple(sign * value for sign, value in zip(signs, x)) for x in step.combined)
    critical = step.critical or ()
    orders = step.orders and tuple(tuple(critical[j] for j in order) for order in step.orders)
    verdicts = [
        judge("survival", Case(points, size), step.survivors, rules, budget, Certificate(orders, step.removals))
    ]
    if step.fronts is not None:
        rank = {row: r for r, front in enumerate(step.fronts) for row in front}
        verdicts.append(
            judge("ranks", Case(points), [rank[row] for row in sorted(rank)], Rules(maximise=rules.maximise))
        )
    if step.distances is not None:
        front = Case(tuple(points[row] for row in critical))
        verdict = judge("distance", front, step.distances, rules, budget, Certificate(step.orders))
        verdicts.append(replace(verdict, reason=f"among the critical rows, {verdict.reason}"))
    if all(verdict.status != "fail" for verdict in verdicts) and (slip := _inconsistency(step, rules)):
        return Verdict("fail", slip)
    return min(verdicts, key=lambda verdict: ("fail", "unknown", "pass").index(verdict.status))


def _inconsistency(step: Step, rules: Rules) -> str:
    """Whether the recorded distances are the ones that decided."""
    if step.critical is None or step.size == len(step.combined):
        return ""
    fronts = step.fronts or fronts_of(step.combined)
    if set(step.critical) != set(critical_front(fronts, step.size)[1]):
        # Where whole fronts fill the population, some programs call the next one critical, and remove all of it.
        unused = set(step.critical).isdisjoint(step.survivors)
        return "" if unused else "the rows recorded as critical are not the critical front"
    if step.distances is not None and not step.sequential:
        distance, kept = dict(zip(step.critical, step.distances)), set(step.survivors)
        least = min(d for row, d in distance.items() if row in kept)
        pairs = [(row, d, least) for row, d in distance.items() if row not in kept]
    else:
        known = islice(removals(step), None if step.updates is not None else 1)
        pairs = [(removal.row, removal.distance, min(removal.others.values())) for removal in known]
    for row, own, least in pairs:
        if own > rules.reach(least):
            return f"row {row} is removed at a recorded {show_decimal(own)}, while another has {show_decimal(least)}"
    return ""
