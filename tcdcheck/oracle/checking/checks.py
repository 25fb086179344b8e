"""`check`: drives an implementation through all stages, and says what came of it."""

import math
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from tcdcheck.explore.shrinking import Rows
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.deadline import INTERRUPTED, Deadline
from tcdcheck.oracle.checking.discovery import discovered
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.checking.guarantees import guarantees
from tcdcheck.oracle.checking.plan_run import PlanRun
from tcdcheck.oracle.checking.scope import Scope
from tcdcheck.oracle.checking.tie_fairness import uniformity
from tcdcheck.oracle.checking.verdicts import with_failures, without_failure
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.plan import BASIC, STAGES, stages_for
from tcdcheck.oracle.inputs.traits import EQUAL_VIOLATIONS, LIMIT_TABLE, NO_REMOVAL, TWICE
from tcdcheck.oracle.judging.defaults import is_given, unless_given
from tcdcheck.oracle.judging.judges import as_budget
from tcdcheck.oracle.judging.kinds import Kind, kind_named
from tcdcheck.oracle.judging.memory_layouts import layout_of
from tcdcheck.oracle.judging.roles import SIGNED, Role, as_constrained, as_given_violations, as_pairs, role_named
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects import snapshots
from tcdcheck.oracle.subjects.function import Function, Subject, as_timeout
from tcdcheck.oracle.subjects.program import Program
from tcdcheck.oracle.subjects.serving import is_in_python
from tcdcheck.oracle.subjects.tensors import array_behind
from tcdcheck.reference.inputs import Direction, InputError, Points, as_integer, as_list, as_vectors, require_one_of

Implementation = Callable[..., Any] | Program
MOST_POINTS, MOST_OBJECTIVES = 100_000, 1000  # no check of more could finish
_FINITE_KINDS = ("int64", "fraction")
TEN, TRUTHFUL, NO, YES = unless_given(10), unless_given("truthful"), unless_given(False), unless_given(True)


def check(
    function: Implementation,
    role: str,
    *,
    distance: str = TRUTHFUL,
    sequential: bool = NO,
    maximise: Direction = YES,
    seed: int = 0,
    conventions: Iterable[str] = (),
    tolerance: str | float | None = None,
    kind: str = "float64",
    min_objectives: int = 1,
    max_objectives: int = TEN,
    min_points: int = 1,
    uniform_ties: float | None = None,
    stages: Iterable[str] | None = None,
    effort: float = 1.0,
    timeout: float = 5.0,
    progress: Callable[[str, int], object] | None = None,
    max_points: int | None = None,
    min_gap: float | None = None,
    constrained: bool | str = False,
    infinite: bool = False,
    limits: Iterable[str] = (),
    discover: bool = False,
    whole: bool = False,
    budget: float | None = None,
    inputs: Iterable[Points] = (),
    entrants: int = 2,
) -> Verdict:
    """Tests an implementation on thousands of inputs.

    By its role, it is called as `f(front)`, `f(points)`, `f(points, size)` or `f(points, pairs)`.

    Args:
        function: A Python function, or a `Program`.
        role: "distance", "ranks", "filter", "survival" or "tournament".
        distance: "truthful" or "classic".
        sequential: Whether the distances are updated after each removal.
        maximise: Whether larger values are better: one bool, or one for each objective.
        seed: The seed of the random choices.
        conventions: The names of deliberate departures from the definition.
        tolerance: "float64", "float32", "exact", or a relative error.
        kind: The type of the points that it gets: "float64", "float32", "int64", "list" or "fraction". With "torch" or
            "jax" they are float32 tensors, and with "torch64" or "jax64" float64 ones.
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
        constrained: Whether it takes the violations as one more argument. With "signed", at most 0 is feasible.
        infinite: Whether it takes infinite objective values.
        limits: The names of corner cases to leave out, from `LIMITS`.
        discover: Find its conventions, and its direction, distance and selection unless given, and check under those.
        whole: Run the whole plan, however slow it is. The inputs are then the same on every machine.
        budget: The seconds for everything. If they run out first, the verdict is a `fail` or `unknown`.
        inputs: Populations of your own. It is also tested on those, as they are and varied.
        entrants: The number of rows in each tournament.

    Returns:
        A `Verdict`. On a failure, its `witness` is a `WrongAnswer` on a shrunk input.

    Examples:
        >>> import tcdcheck
        >>> tcdcheck.check(lambda points: [0] * len(points), "ranks", stages=["fixed"]).status
        'fail'
    """
    deadline, played = Deadline(math.inf if budget is None else as_budget(budget)), role_named(role)
    given_as = kind_named(kind, is_in_python(function))
    rules = _rules(played, given_as, distance, sequential, maximise, conventions, tolerance)
    fewest = as_integer(min_objectives, "min_objectives", 1, MOST_OBJECTIVES)
    most = max(fewest, TEN) if not is_given(max_objectives) else max_objectives
    most = as_integer(most, "max_objectives", fewest, MOST_OBJECTIVES)
    if not isinstance(rules.maximise, bool):
        fewest = most = len(rules.maximise)
    if uniform_ties is not None and (not played.selects or not 0 < uniform_ties < 1):
        raise InputError("uniform_ties is for survival, and takes a false-alarm rate between 0 and 1")
    if not 0 < effort <= 10_000:
        raise InputError(f"effort must be above 0 and at most 10,000, not {effort}")
    if min_gap is not None and not (isinstance(min_gap, Real) and 0 <= float(min_gap) < 1e100):
        raise InputError(f"min_gap must be a number of at least 0, not {min_gap!r:.40}")
    min_points = as_integer(min_points, "min_points", 1, MOST_POINTS)
    max_points = None if max_points is None else as_integer(max_points, "max_points", min_points, MOST_POINTS)
    domain = Domain(
        played, rules, kind, range(fewest, most + 1), min_points, max_points, float(min_gap or 0),
        as_constrained(constrained), bool(infinite), _limits(limits, played, bool(constrained)),
        more_objectives=not is_given(max_objectives) and isinstance(rules.maximise, bool),
        entrants=as_integer(entrants, "entrants", 2, 100), inputs=_own_inputs(inputs, rules),
        in_python=is_in_python(function),
    )  # fmt: skip
    _require_sense(domain)
    stages = _names(stages_for(domain) if stages is None else stages)
    for stage in stages:
        require_one_of(stage, "a stage", STAGES)
    seed, timeout = as_integer(seed, "seed", 0), as_timeout(timeout)

    with closing(as_subject(function)) as subject:
        snapshot = None if isinstance(function, Program) else snapshots.take(function)

        def examination(rules: Rules) -> Examination:
            return Examination(subject, replace(domain, rules=rules), timeout, deadline, bool(whole))

        def check_under(rules: Rules) -> Verdict:
            run = PlanRun(examination(rules), progress or (lambda stage, done: None))
            with deadline.part():
                run.run(stages, seed, effort)
            return _concluded(run, stages, seed, snapshot, uniform_ties, hint=not discover)

        given = {"distance": distance, "sequential": sequential, "maximise": maximise}
        keep = [name for name, value in given.items() if is_given(value)]
        verdict = discovered(examination(rules), seed, keep, check_under) if discover else check_under(rules)
    if deadline.stopped == INTERRUPTED and verdict.status != "fail":  # only a fault is worth holding Ctrl-C up for
        raise KeyboardInterrupt
    return replace(verdict, details={**verdict.details, "stopped": deadline.stopped})


def _concluded(
    run: PlanRun, stages: list[str], seed: int, snapshot: bytes | None, alpha: float | None, hint: bool
) -> Verdict:
    exam, domain, scope = run.exam, run.exam.domain, run.scope
    if idle := [s for s in stages_for(domain) if not scope.passed[s]]:
        scope.left_out["stages"] = f"the stage{'s' * (len(idle) > 1)} {', '.join(idle)}"
    verdict = with_failures(run, snapshot, seed, hint) if run.faults.listed() else without_failure(exam, scope)
    details = {
        "cases": dict(scope.passed),
        "undecided": len(scope.undecided),
        "largest": scope.largest,
        **verdict.details,
    }
    if alpha is not None and verdict.status != "fail":
        fair = None
        with exam.deadline.part():
            fair = uniformity(exam, alpha)
        details["uniform_ties"] = fair = Verdict("unknown", exam.deadline.stopped) if fair is None else fair
    if domain.role.selects and set(BASIC) <= set(stages) and details.get("fault") in (None, "wrong"):
        with exam.deadline.part():
            details["guarantees"] = {} if exam.deadline.stopped else guarantees(exam, verdict, seed)
    return replace(verdict if details.get("uniform_ties", True) else details["uniform_ties"], details=details)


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
    constrained: bool | str = False,
) -> Verdict:
    """Like `check`, on one input. An array of the type `kind` is handed over itself, with its layout in memory.

    Args:
        function: A Python function, or a `Program`.
        role: "distance", "ranks", "filter", "survival" or "tournament".
        points: The objective vectors, one row for each individual.
        size: For survival, the number of survivors.
        distance: "truthful" or "classic".
        sequential: Whether the distances are updated after each removal.
        maximise: Whether larger values are better: one bool, or one for each objective.
        conventions: The names of deliberate departures from the definition.
        tolerance: "float64", "float32", "exact", or a relative error.
        kind: The type of the points that it gets: "float64", "float32", "int64", "list" or "fraction". With "torch" or
            "jax" they are float32 tensors, and with "torch64" or "jax64" float64 ones.
        repeats: How often the input is put, since the function may be randomised.
        timeout: The seconds that one call should take at most.
        earlier: Calls to make first, for a function that keeps state. Each is its points, then its size, its pairs or
            None, and then its violations if there are any.
        pairs: For a tournament, the rows that enter each.
        violations: For each row, 0 if it is feasible, and else its total violation of constraints.
        constrained: "signed" if the violation of a feasible row may be negative.

    Returns:
        A `Verdict`.

    Examples:
        >>> import tcdcheck
        >>> tcdcheck.check_input(lambda points: [1, 0], "ranks", [(0, 0), (1, 1)]).status
        'pass'
    """
    played, given_as = role_named(role), kind_named(kind, is_in_python(function))
    rules = _rules(played, given_as, distance, sequential, maximise, conventions, tolerance)
    constrained = as_constrained(constrained) or violations is not None
    domain = Domain(played, rules, kind, constrained=constrained, infinite=kind not in _FINITE_KINDS)
    _require_sense(domain)
    calls = [_call(domain, *call) for call in (*earlier, (points, pairs if played.compares else size, violations))]
    if not isinstance(function, Program):
        array = array_behind(points, given_as)
        if (layout := layout_of(points if array is None else array)) in ("", *given_as.layouts):
            calls[-1] = replace(calls[-1], layout=layout, array=array)
    with closing(as_subject(function)) as subject:
        exam, scope = Examination(subject, domain, as_timeout(timeout), Deadline()), Scope(domain)
        for case in calls + calls[-1:] * (as_integer(repeats, "repeats", 1) - 1):
            if (verdict := exam.attempt(case)).status == "fail":
                wrong = replace(verdict.witness, case=replace(verdict.witness.case, array=None))
                return Verdict("fail", str(wrong), wrong, {"fault": wrong.fault})
            scope.add("input", case, verdict)
    return without_failure(exam, scope)


def _call(domain: Domain, points: Points, second: Any, violations: Iterable[Any] | None = None) -> Case:
    vectors = as_vectors(points, infinite=True)
    case = Case(
        vectors,
        as_integer(second, "size", 1, len(vectors)) if domain.role.selects else None,
        as_given_violations(violations, len(vectors), domain.constrained == SIGNED),
        as_pairs(second, len(vectors)) if domain.role.compares else None,
    )
    return domain.required(case)


def _own_inputs(given: Iterable[Points], rules: Rules) -> tuple[Rows, ...]:
    inputs = []
    for number, points in enumerate(as_list(given, "inputs")):
        try:
            inputs.append(as_vectors(points, infinite=True))
            if not isinstance(rules.maximise, bool) and (m := len(inputs[-1][0])) != len(rules.maximise):
                raise InputError(f"it has {m} objectives, but directions are given for {len(rules.maximise)}")
            np.array(inputs[-1], dtype=float)
        except (InputError, OverflowError) as error:
            raise InputError(f"input {number} of the list `inputs`: {error}") from None
    return tuple(inputs)


def _names(given: Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def _limits(given: Iterable[str], role: Role, constrained: bool) -> tuple[str, ...]:
    """Those that mean something for this role."""
    for name in (names := _names(given)):
        require_one_of(name, "a limit", LIMIT_TABLE)
    idle = [NO_REMOVAL] * (not role.selects) + [EQUAL_VIOLATIONS] * (not constrained)
    return tuple(name for name in dict.fromkeys(names) if LIMIT_TABLE[name].trait not in idle)


def _require_sense(domain: Domain) -> None:
    if domain.constrained and not domain.role.sorts:
        raise InputError("a distance is computed within one front and takes no violations; check ranks or survival")
    if TWICE in domain.limits and domain.min_points == domain.max_points and domain.min_points % 2:
        raise InputError(f"the limit {TWICE} needs an even number of rows, not {domain.min_points}")
    if domain.entrants != 2 and not domain.role.compares:
        raise InputError("only a tournament has entrants")
    if domain.infinite and domain.kind in _FINITE_KINDS:
        raise InputError(f"the kind {domain.kind} has no infinite values")


def _rules(
    role: Role,
    kind: Kind,
    distance: str,
    sequential: bool,
    maximise: Direction,
    conventions: Iterable[str],
    tolerance: Any,
) -> Rules:
    tolerance = ("float32" if kind.dtype == "float32" else "float64") if tolerance is None else tolerance
    return Rules.of(distance, sequential and role.selects, maximise, conventions, tolerance)


def as_subject(function: Implementation) -> Subject:
    if isinstance(function, Program):
        return function
    if not callable(function):
        raise InputError(f"the implementation must be a function or a Program, not {function!r:.40}")
    return Function(function)
