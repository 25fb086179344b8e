"""`check`: drives an implementation through all stages, and says what came of it."""

from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from random import Random
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.driving import cases
from tcdcheck.oracle.driving.cases import KINDS, Domain
from tcdcheck.oracle.driving.examination import STAGES, Examination, stages_for
from tcdcheck.oracle.driving.guarantees import guarantees
from tcdcheck.oracle.driving.program import Program
from tcdcheck.oracle.driving.subjects import Function, Subject
from tcdcheck.oracle.driving.tie_fairness import uniformity
from tcdcheck.oracle.judging.answers import ROLES, Case
from tcdcheck.oracle.judging.diagnosis import changes, fitting_rules
from tcdcheck.oracle.judging.rules import Rules
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
from tcdcheck.reference.inputs import Direction, InputError, Points, as_integer, as_vectors, require_one_of

Implementation = Callable[..., Any] | Program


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
    max_objectives: int = 10,
    min_points: int = 1,
    uniform_ties: float | None = None,
    stages: Iterable[str] | None = None,
    effort: float = 1.0,
    timeout: float = 5.0,
    progress: Callable[[str, int], object] | None = None,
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
    domain = Domain(role, rules, kind, range(fewest, most + 1), as_integer(min_points, "min_points", 1))

    with closing(_subject(function)) as subject:
        exam = Examination(subject, domain, as_integer(seed, "seed", 0), effort, _seconds(timeout))
        exam.on_case = progress or exam.on_case
        for stage in stages:
            if not exam.failure:
                exam.run(stage)
        verdict = _failed(exam, exam.shrunk(exam.failure)) if exam.failure else _no_failure(exam)
        details = {"cases": dict(exam.passed), "undecided": exam.undecided, "largest": exam.largest, **verdict.details}
        if role == "survival" and stages == list(STAGES) and details.get("fault") in (None, "wrong"):
            details["guarantees"] = guarantees(exam)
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
) -> Verdict:
    """Like `check`, on one input. It is put `repeats` times, because the function may be randomised."""
    rules, vectors = _rules(role, kind, distance, sequential, maximise, conventions, tolerance), as_vectors(points)
    case = Case(vectors, as_integer(size, "size", 1, len(vectors)) if role == "survival" else None)
    domain = Domain(role, rules, kind)
    if not all(domain.holds(value) for x in vectors for value in x):
        raise InputError(f"the points cannot be given exactly as {'float32' if tolerance == 'float32' else kind}")
    with closing(_subject(function)) as subject:
        exam = Examination(subject, domain, 0, 1, _seconds(timeout))
        exam.put("input", [case] * as_integer(repeats, "repeats", 1))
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
    count = exam.passed.total()
    if exam.undecided or not count:
        return Verdict("unknown", f"{count:,} answers are legal, and {exam.undecided:,} could not be decided")
    return Verdict("pass", f"all {count:,} answers are legal, on inputs of up to {exam.largest} points")


def _failed(exam: Examination, failure: WrongAnswer) -> Verdict:
    domain, subject, hint, details = exam.domain, exam.subject, "", {}
    if failure.fault != "hang":
        exam.attempt(failure.case)  # once more, so that what is on stderr belongs to this input
    stderr = subject.stderr()
    context = {**failure.context, "seed": exam.seed, "kind": domain.kind, "source": subject.source(), "stderr": stderr}
    failure = replace(failure, context=context)
    if failure.fault == "wrong":
        rng = Random(exam.seed)
        sample = [
            *cases.fixed_cases(domain),
            *(c for s in cases.SHAPES for c in cases.shaped_cases(domain, s, rng, 12)),
        ]
        answers = [(failure.case, failure.answer)]
        for case in sample:
            if (answered := exam.answered(case)) is None:
                break
            answers.append(answered)
        else:
            if other := fitting_rules(domain.role, answers, domain.rules, seconds=4):
                hint = f"\nIts answers to {len(answers)} inputs all fit {' and '.join(changes(domain.rules, other))}."
                details["fits"] = other.keywords()
    reason = f"{failure}{hint}" + (f"\nIts stderr:\n{stderr}" if stderr else "")
    return Verdict("fail", reason, failure, {"fault": failure.fault, "test": failure.as_test(), **details})
