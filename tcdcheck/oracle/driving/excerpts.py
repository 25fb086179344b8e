"""Shrinking a wrong answer, with or without the implementation that gave it."""

import re
from contextlib import closing
from dataclasses import replace
from typing import Any

from tcdcheck.explore.shrinking import Rows, shrink
from tcdcheck.oracle.driving.domain import Domain
from tcdcheck.oracle.driving.examination import Examination
from tcdcheck.oracle.driving.reduction import note_down, reproducible
from tcdcheck.oracle.driving.subjects import Subject
from tcdcheck.oracle.driving.traits import LIMITS
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer


def shrunk_by_asking(failure: WrongAnswer, subject: Subject) -> WrongAnswer | None:
    """None if the implementation no longer fails in that way on that input."""
    domain = Domain(
        failure.role, failure.rules, str(failure.context.get("kind", "float64")), range(1, 1001),
        constrained=failure.case.violations is not None, infinite=not failure.case.finite,
        limits=tuple(name for name in failure.context.get("limits", ()) if name in LIMITS),
    )  # fmt: skip
    with closing(subject):
        exam = Examination(subject, domain, 0, 1, timeout=30)
        exam.insist("input", [*failure.earlier, *[failure.case] * 20])
        if exam.failure is None or exam.failure.fault != failure.fault:
            return None
        smaller = reproducible(exam, note_down(exam, exam.failure), None)
    return replace(smaller, context={**smaller.context, "kind": domain.kind, "source": subject.source()})


def excerpt(failure: WrongAnswer, seconds: float) -> WrongAnswer:
    """The fewest rows, with the answer's entries for them, to which the judge makes the very same objection."""

    def objection(wrong: WrongAnswer) -> str:
        return re.sub(
            r"\brow (\d+)",
            lambda match: str(wrong.case.points[int(match[1])]),
            re.sub(r"(rows|pairs?) [\d, and]+", "", wrong.reason),
        )

    def attempt(numbered: Rows, _: int | None) -> WrongAnswer | None:
        rows = [int(row) for (row,) in numbered]
        place, whole = {row: j for j, row in enumerate(rows)}, failure.case
        violations = whole.violations and tuple(whole.violations[row] for row in rows)
        case = Case(tuple(whole.points[row] for row in rows), None, violations, None, whole.population)
        answer: list[Any]
        if failure.role == "survival":
            answer = [place[row] for row in sorted(failure.answer) if row in place]
            case = case.with_size(len(answer))
        elif whole.pairs:
            kept = [j for j, (a, b) in enumerate(whole.pairs) if a in place and b in place]
            answer = [place[failure.answer[j]] for j in kept]
            case = replace(case, pairs=tuple((place[whole.pairs[j][0]], place[whole.pairs[j][1]]) for j in kept))
        else:
            answer = [failure.answer[row] for row in rows]
        wrong: WrongAnswer | None = judge(failure.role, case, answer, failure.rules, budget=1).witness
        return wrong if wrong and wrong.fault == "wrong" and objection(wrong) == objection(failure) else None

    smaller, _ = shrink(
        tuple((row,) for row in range(len(failure.case.points))), None, failure, attempt, seconds, keep_values=True
    )
    return replace(smaller, context={"excerpt_of": len(failure.case.points)})
