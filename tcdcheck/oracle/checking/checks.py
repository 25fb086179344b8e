"""`check`: drives an implementation through all stages, and says what came of it."""

import math
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from numbers import Real
from time import monotonic
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.discovery import HURRY_AFTER, discovered
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.checking.faults import Faults
from tcdcheck.oracle.checking.guarantees import guarantees
from tcdcheck.oracle.checking.shrinking import reproducible
from tcdcheck.oracle.checking.tie_fairness import uniformity
from tcdcheck.oracle.checking.verdicts import with_failures, without_failure
from tcdcheck.oracle.inputs.domain import KINDS, Domain
from tcdcheck.oracle.inputs.plan import BASIC, STAGES, Stages, stages_for
from tcdcheck.oracle.inputs.rounding import SINGLE
from tcdcheck.oracle.inputs.traits import EQUAL_VIOLATIONS, LIMIT_TABLE, NO_REMOVAL
from tcdcheck.oracle.judging.answers import ROLES, Case, as_pairs
from tcdcheck.oracle.judging.defaults import unless_given
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects import snapshots
from tcdcheck.oracle.subjects.function import Function, Subject, as_timeout
from tcdcheck.oracle.subjects.program import Program
from tcdcheck.reference.constraints import as_violations
from tcdcheck.reference.inputs import Direction, InputError, Points, as_integer, as_vectors, require_one_of

Implementation = Callable[..., Any] | Program


_FINITE_KINDS = ("int64", "fraction")
DEFAULT_OBJECTIVES = unless_given(10)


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
    constrained: bool = False,
    infinite: bool = False,
    limits: Iterable[str] = (),
    discover: bool = False,
) -> Verdict:
    """Tests an implementation on thousands of inputs.

    By its role, it is called as `f(front)`, `f(points)`, `f(points, size)` or `f(points, pairs)`.

    Args:
        function: A Python function, or a `Program`.
        role: "distance", "ranks", "survival" or "tournament".
        distance: "truthful" or "classic".
        sequential: Whether the distances are updated after each removal.
        maximise: Whether larger values are better: one bool, or one for each objective.
        seed: The seed of the random choices.
        conventions: The names of deliberate departures from the definition.
        tolerance: "float64", "float32", "exact", or a relative error.
        kind: The type of the points that it gets: "float64", "float32", "int64", "list" or "fraction".
        min_objectives: The fewest objectives that it takes.
        max_objectives: The most that it takes. Unless this is set, a few inputs have up to 65.
        min_points: The fewest rows that it takes.
        uniform_ties: Also test that ties are removed uniformly, at this false-alarm rate.
        stages: Run only these stages.
        effort: Multiplies the number of random inputs.
        timeout: The seconds that one call should take at most.
        progress: Is called with the stage and the number of inputs so far.
        max_points: The most rows that it takes. By default, a little over 2,048.
        min_gap: Declares a deliberate epsilon. No two values will be this close.
        constrained: Whether it takes the violations as one more argument.
        infinite: Whether it takes infinite objective values.
        limits: The names of corner cases to leave out, from `LIMITS`.
        discover: Find its direction, distance, selection and conventions, and check it under those.

    Returns:
        A `Verdict`. On a failure, its `witness` is a `WrongAnswer` on a shrunk input.

    Examples:
        >>> import tcdcheck
        >>> tcdcheck.check(lambda points: [0] * len(points), "ranks", stages=["fixed"]).status
        'fail'
    """
    rules = _rules(role, kind, distance, sequential, maximise, conventions, tolerance)
    fewest = as_integer(min_objectives, "min_objectives", 1)
    most = as_integer(max_objectives, "max_objectives", fewest)
    if not isinstance(rules.maximise, bool):
        fewest = most = len(rules.maximise)
    stages = _names(stages_for(role, constrained, infinite) if stages is None else stages)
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
    domain = Domain(
        role, rules, kind, range(fewest, most + 1), min_points, max_points, float(min_gap or 0), bool(constrained),
        bool(infinite), _limits(limits, role, constrained),
        more_objectives=max_objectives is DEFAULT_OBJECTIVES and isinstance(rules.maximise, bool),
    )  # fmt: skip
    _require_sense(domain)
    seed, timeout = as_integer(seed, "seed", 0), as_timeout(timeout)

    hurries_from = monotonic() + HURRY_AFTER * max(effort, timeout / 5, 1) if discover else math.inf

    with closing(_subject(function)) as subject:
        snapshot = None if isinstance(function, Program) else snapshots.take(function)

        def examination(rules: Rules) -> Examination:
            exam = Examination(subject, replace(domain, rules=rules), seed, effort, timeout)
            exam.on_case, exam.hurries_from = progress or exam.on_case, hurries_from
            return exam

        def check_under(rules: Rules) -> Verdict:
            return _checked(examination(rules), stages, snapshot, uniform_ties, hint=not discover)

        return discovered(examination(rules), check_under) if discover else check_under(rules)


def _checked(
    exam: Examination, stages: list[str], snapshot: bytes | None, uniform_ties: float | None, hint: bool
) -> Verdict:
    domain, runner, faults = exam.domain, Stages(exam), Faults(exam)
    for stage in stages:
        if not exam.failure:
            runner.run(stage)
    if idle := [
        stage for stage in stages_for(domain.role, domain.constrained, domain.infinite) if not exam.passed[stage]
    ]:
        exam.scope.left_out["stages"] = f"the stage{'s' * (len(idle) > 1)} {', '.join(idle)}"
    witnesses = [(traits, reproducible(exam, fault, snapshot)) for traits, fault in faults.listed()]
    verdict = with_failures(exam, witnesses, hint) if witnesses else without_failure(exam)
    counts = {"cases": dict(exam.passed), "undecided": len(exam.undecided), "largest": exam.scope.largest}
    details = {**counts, **verdict.details}
    if domain.role == "survival" and set(BASIC) <= set(stages) and details.get("fault") in (None, "wrong"):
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
    earlier: Iterable[tuple[Any, ...]] = (),
    pairs: Iterable[Iterable[int]] | None = None,
    violations: Iterable[Any] | None = None,
) -> Verdict:
    """Like `check`, on one input.

    Args:
        function: A Python function, or a `Program`.
        role: "distance", "ranks", "survival" or "tournament".
        points: The objective vectors, one row for each individual.
        size: For survival, the number of survivors.
        distance: "truthful" or "classic".
        sequential: Whether the distances are updated after each removal.
        maximise: Whether larger values are better: one bool, or one for each objective.
        conventions: The names of deliberate departures from the definition.
        tolerance: "float64", "float32", "exact", or a relative error.
        kind: The type of the points that it gets: "float64", "float32", "int64", "list" or "fraction".
        repeats: How often the input is put, since the function may be randomised.
        timeout: The seconds that one call should take at most.
        earlier: Calls to make first, for a function that keeps state. Each is its points, then its size, its pairs or
            None, and then its violations if there are any.
        pairs: For a tournament, the two rows of each.
        violations: For each row, 0 if it is feasible, and else its total violation of constraints.

    Returns:
        A `Verdict`.

    Examples:
        >>> import tcdcheck
        >>> tcdcheck.check_input(lambda points: [1, 0], "ranks", [(0, 0), (1, 1)]).status
        'pass'
    """
    rules = _rules(role, kind, distance, sequential, maximise, conventions, tolerance)
    domain = Domain(role, rules, kind, constrained=violations is not None, infinite=kind not in _FINITE_KINDS)
    _require_sense(domain)
    calls = [_call(domain, *call) for call in (*earlier, (points, pairs if role == "tournament" else size, violations))]
    with closing(_subject(function)) as subject:
        exam = Examination(subject, domain, 0, 1, as_timeout(timeout))
        exam.insist("input", calls + calls[-1:] * (as_integer(repeats, "repeats", 1) - 1))
    return replace(exam.failure.verdict(), reason=str(exam.failure)) if exam.failure else without_failure(exam)


def _call(domain: Domain, points: Points, second: Any, violations: Iterable[Any] | None = None) -> Case:
    vectors = as_vectors(points, infinite=True)
    case = Case(
        vectors,
        as_integer(second, "size", 1, len(vectors)) if domain.role == "survival" else None,
        as_violations(violations, len(vectors)),
        as_pairs(second, len(vectors)) if domain.role == "tournament" else None,
    )
    if not all(domain.holds(value) for x in (*vectors, case.violations or ()) for value in x):
        raise InputError(
            f"the input cannot be given exactly as {'float32' if domain.precision is SINGLE else domain.kind}"
        )
    return case


def _names(given: Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def _limits(given: Iterable[str], role: str, constrained: bool) -> tuple[str, ...]:
    """Those that mean something for this role."""
    for name in (names := _names(given)):
        require_one_of(name, "a limit", LIMIT_TABLE)
    idle = [NO_REMOVAL] * (role != "survival") + [EQUAL_VIOLATIONS] * (not constrained)
    return tuple(name for name in dict.fromkeys(names) if LIMIT_TABLE[name].trait not in idle)


def _require_sense(domain: Domain) -> None:
    if domain.constrained and domain.role == "distance":
        raise InputError("a distance is computed within one front and takes no violations; check ranks or survival")
    if domain.infinite and domain.kind in _FINITE_KINDS:
        raise InputError(f"the kind {domain.kind} has no infinite values")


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


def _subject(function: Implementation) -> Subject:
    if isinstance(function, Program):
        return function
    if not callable(function):
        raise InputError(f"the implementation must be a function or a Program, not {function!r:.40}")
    return Function(function)
