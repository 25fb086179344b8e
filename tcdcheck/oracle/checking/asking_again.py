"""A stored wrong answer, put to the implementation once more."""

import math
from contextlib import closing
from dataclasses import replace

import msgspec

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.deadline import Deadline
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.checking.fresh_process import reproduced
from tcdcheck.oracle.checking.shrinking import Shrinking
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.traits import LIMITS
from tcdcheck.oracle.judging.roles import ROLES, SIGNED
from tcdcheck.oracle.judging.wrong_answer import MAX_SHOWN, WrongAnswer
from tcdcheck.oracle.subjects.function import Subject
from tcdcheck.oracle.subjects.serving import is_in_python
from tcdcheck.reference.inputs import InputError


class _Bounds(msgspec.Struct):
    kind: str = "float64"
    min_objectives: int = 1
    min_points: int = 1
    min_gap: float = 0.0
    limits: tuple[str, ...] = ()


def asked_again(failure: WrongAnswer, subject: Subject, shrink: bool = False, budget: float = math.inf) -> Verdict:
    """`fail` if it still fails on that input. Otherwise `details["kept"]` says whether each answer was legal."""
    try:
        kept = msgspec.convert(failure.context, _Bounds)
    except msgspec.ValidationError as error:
        raise InputError(f"the context of the witness is damaged: {error}") from None
    case = failure.case
    constrained = SIGNED if case.violations != case.excess else case.violations is not None
    domain = Domain(
        ROLES[failure.role], failure.rules, kept.kind, range(kept.min_objectives, 1001), kept.min_points,
        min_gap=kept.min_gap, constrained=constrained, infinite=True, entrants=len((case.pairs or [(0, 0)])[0]),
        limits=tuple(name for name in kept.limits if name in LIMITS),
    )  # fmt: skip
    exam, fault, legal = Examination(subject, domain, 5, Deadline(budget)), None, 0
    if case.layout and not is_in_python(subject):
        raise InputError("the witness needs a layout in memory, which only a Python function can be given")
    cases = [*failure.earlier, *[case] * (100 if len(case.points) <= MAX_SHOWN else 3)]
    origin = {"stage": failure.context.get("stage", "replay"), "fresh_process": "not tried", **domain.as_context()}
    with closing(subject), exam.deadline.part():
        for verdict in map(exam.attempt, map(domain.required, cases)):
            legal += bool(verdict) and "refusal" not in verdict.details
            if verdict.status == "fail":
                fault = Shrinking.of(exam, replace(verdict.witness, earlier=failure.earlier, context=origin))
                break
        if fault and shrink:
            fault.run()
            fault.best = reproduced(exam, fault, None)
    if fault is None:
        why = exam.deadline.stopped or f"{legal:,} of its {len(cases):,} answers are legal"
        return Verdict("unknown", f"not confirmed by the implementation: {why}", details={"kept": legal == len(cases)})
    again = replace(fault.best, context=fault.best.context | {"kind": domain.kind, "source": subject.source()})
    return Verdict("fail", "confirmed: asked again, the implementation fails on this input", again)
