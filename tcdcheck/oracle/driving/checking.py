"""`check`: drives an implementation through all stages, and says what came of it."""

import math
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from numbers import Real
from random import Random
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.driving import cases, snapshots
from tcdcheck.oracle.driving.domain import KINDS, Domain
from tcdcheck.oracle.driving.examination import Examination
from tcdcheck.oracle.driving.failure_notes import notes_on
from tcdcheck.oracle.driving.guarantees import guarantees
from tcdcheck.oracle.driving.program import Program
from tcdcheck.oracle.driving.reduction import reproducible
from tcdcheck.oracle.driving.stages import BASIC, STAGES, Stages, stages_for
from tcdcheck.oracle.driving.subjects import Function, Subject
from tcdcheck.oracle.driving.tie_fairness import uniformity
from tcdcheck.oracle.judging.answers import ROLES, Case
from tcdcheck.oracle.judging.diagnosis import changes, fitting_rules
from tcdcheck.oracle.judging.rules import Rules
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
from tcdcheck.reference.inputs import Direction, InputError, Points, as_integer, as_vectors, require_one_of

Implementation = Callable[..., Any] | Program


class _NotSet(int):
    """The default number of objectives, as opposed to the same one asked for."""


DEFAULT_OBJECTIVES = _NotSet(10)


def check(
    function: Implementation,
    role: str,
    *,
    distance: str = "truthful",
    sequential: bool = False,
    maximise: Direction = True,
    seed: int = 0,
    conventions: Iterable[str] = (),
    tolerance: str | float | None = None,
    kind: str = "float64",
    min_objectives: int = 1,
    max_objectives: int = DEFAULT_OBJECTIVES,
    min_points: int = 1,
    uniform_ties: float | None = None,
    stages: Iterable[str] | None = None,
    effort: float = 1.0,
    timeout: float = 5.0,
    progress: Callable[[str, int], object] | None = None,
    max_points: int | None = None,
    min_gap: float | None = None,
) -> Verdict:
    """Tests `function` in its role: "distance" `f(front)`, "ranks" `f(points)` or "survival" `f(points, size)`.

    docs/checking.md describes the options. A failure's `witness` is a `WrongAnswer` on a shrunk input.
    """
    rules = _rules(role, kind, distance, sequential, maximise, conventions, tolerance)
    fewest = as_integer(min_objectives, "min_objectives", 1)
    most = as_integer(max_objectives, "max_objectives", fewest)
    if not isinstance(rules.maximise, bool):
        fewest = most = len(rules.maximise)
    stages = stages_for(role) if stages is None else [stages] if isinstance(stages, str) else list(stages)
    for stage in stages:
        require_one_of(stage, "a stage", STAGES)
    if uniform_ties is not None and (role != "survival" or not 0 < uniform_ties < 1):
        raise InputError("uniform_ties is for survival, and takes a false-alarm rate between 0 and 1")
    if not 0 < effort <= 10_000:
        raise InputError(f"effort must be above 0 and at most 10,000, not {effort}")
    if min_gap is not None and not (isinstance(min_gap, Real) and 0 <= float(min_gap) < 1e100):
        raise InputError(f"min_gap must be a number of at least 0, not {min_gap!r:.40}")
    min_points = as_integer(min_points, "min_points", 1)
    max_points = None if max_points is None else as_integer(max_points, "max_points", min_points, 10**6)
    domain = Domain(role, rules, kind, range(fewest, most + 1), min_points, max_points, float(min_gap or 0))

    with closing(_subject(function)) as subject:
        snapshot = None if isinstance(function, Program) else snapshots.take(function)
        exam = Examination(subject, domain, as_integer(seed, "seed", 0), effort, _seconds(timeout))
        exam.on_case = progress or exam.on_case
        runner = Stages(exam, more_objectives=max_objectives is DEFAULT_OBJECTIVES and isinstance(rules.maximise, bool))
        for stage in stages:
            if not exam.failure:
                runner.run(stage)
        if idle := [stage for stage in stages_for(role) if not exam.passed[stage]]:
            exam.scope.left_out["stages"] = f"the stage{'s' * (len(idle) > 1)} {', '.join(idle)}"
        verdict = _failed(exam, reproducible(exam, exam.failure, snapshot)) if exam.failure else _no_failure(exam)
        counts = {"cases": dict(exam.passed), "undecided": len(exam.undecided), "largest": exam.scope.largest}
        details = {**counts, **verdict.details}
        if role == "survival" and set(BASIC) <= set(stages) and details.get("fault") in (None, "wrong"):
            details["guarantees"] = guarantees(exam, verdict)
        if uniform_ties is not None and verdict.status != "fail":
            details["uniform_ties"] = fair = uniformity(exam, uniform_ties)
            verdict = verdict if fair else fair
    return replace(verdict, details=details)


def check_input(
    function: Implementation,
    role: str,
    points: Points,
    *,
    size: int | None = None,
    distance: str = "truthful",
    sequential: bool = False,
    maximise: Direction = True,
    conventions: Iterable[str] = (),
    tolerance: str | float | None = None,
    kind: str = "float64",
    repeats: int = 100,
    timeout: float = 5.0,
    earlier: Iterable[tuple[Points, int | None]] = (),
) -> Verdict:
    """Like `check`, on one input. It is put `repeats` times, because the function may be randomised.

    `earlier` has the points and the size of calls to make first, for a function that keeps state.
    """
    rules = _rules(role, kind, distance, sequential, maximise, conventions, tolerance)
    domain, calls = Domain(role, rules, kind), []
    for rows, count in (*earlier, (points, size)):
        vectors = as_vectors(rows)
        calls.append(Case(vectors, as_integer(count, "size", 1, len(vectors)) if role == "survival" else None))
        if not all(domain.holds(value) for x in vectors for value in x):
            raise InputError(f"the points cannot be given exactly as {'float32' if tolerance == 'float32' else kind}")
    with closing(_subject(function)) as subject:
        exam = Examination(subject, domain, 0, 1, _seconds(timeout))
        exam.insist("input", calls + calls[-1:] * (as_integer(repeats, "repeats", 1) - 1))
    return replace(exam.failure.verdict(), reason=str(exam.failure)) if exam.failure else _no_failure(exam)


def _rules(
    role: str,
    kind: str,
    distance: str,
    sequential: bool,
    maximise: Direction,
    conventions: Iterable[str],
    tolerance: Any,
) -> Rules:
    require_one_of(role, "role", ROLES)
    require_one_of(kind, "kind", KINDS)
    tolerance = ("float32" if kind == "float32" else "float64") if tolerance is None else tolerance
    return Rules.of(distance, sequential and role == "survival", maximise, conventions, tolerance)


def _seconds(timeout: float) -> float:
    if not 0 < timeout <= 10**5:
        raise InputError(f"timeout must be above 0 and at most 100,000 seconds, not {timeout}")
    return timeout


def _subject(function: Implementation) -> Subject:
    if isinstance(function, Program):
        return function
    if not callable(function):
        raise InputError(f"the implementation must be a function or a Program, not {function!r:.40}")
    return Function(function)


def _no_failure(exam: Examination) -> Verdict:
    count, scope, never_ran = exam.passed.total(), exam.scope, exam.subject.insight.never_ran()
    if exam.too_slow_from < math.inf:
        slow = f"some inputs of {exam.too_slow_from:,} or more points, since it is too slow for them"
        scope.left_out["slow"] = f"{slow} (a longer timeout lets it take more)"
    details = {"scope": scope.to_json(never_ran)}
    if exam.undecided or not count:
        why = f": {exam.undecided[0]}" if exam.undecided else ""
        reason = f"{count:,} answers are legal, and {len(exam.undecided):,} could not be decided{why}"
        return Verdict("unknown", reason, details=details)
    reason = f"all {count:,} answers are legal, on inputs of up to {scope.largest:,} points"
    return Verdict("pass", "\n".join([reason, *scope.lines(never_ran)]), details=details)


def _failed(exam: Examination, failure: WrongAnswer) -> Verdict:
    domain, subject, hint = exam.domain, exam.subject, ""
    details: dict[str, Any] = {"needs": " ".join(notes := list(notes_on(failure, exam)))}
    if failure.fault != "hang":
        exam.attempt(failure.case)  # once more, so that what is on stderr belongs to this input
    stderr = subject.stderr()
    context = {**failure.context, "seed": exam.seed, "kind": domain.kind, "source": subject.source(), "stderr": stderr}
    failure = replace(failure, context=context)
    if failure.fault == "wrong" and not failure.earlier:
        rng = Random(exam.seed)
        sample = [
            *cases.fixed_cases(domain),
            *(c for s in cases.SHAPES for c in cases.shaped_cases(domain, s, rng, 12)),
        ]
        answers = [(failure.case, failure.answer)]
        for case in (case for case in sample if exam.affords(case, 0.1)):
            if (answered := exam.answered(case)) is None:
                break
            answers.append(answered)
        else:
            if len(answers) > 1 and (other := fitting_rules(domain.role, answers, domain.rules, seconds=4)):
                hint = f"\nIts answers to {len(answers)} inputs all fit {' and '.join(changes(domain.rules, other))}."
                details["fits"] = other.keywords()
    reason = "\n".join([str(failure), *notes]) + hint + (f"\nIts stderr:\n{stderr}" if stderr else "")
    return Verdict("fail", reason, failure, {"fault": failure.fault, "test": failure.as_test(), **details})
