"""Shrinking a wrong answer, with or without the implementation that gave it."""

import re
from contextlib import closing
from dataclasses import replace
from typing import Any

from tcdcheck.explore.shrinking import Rows, shrink
from tcdcheck.oracle.driving.domain import Domain
from tcdcheck.oracle.driving.examination import Examination
from tcdcheck.oracle.driving.reduction import reproducible
from tcdcheck.oracle.driving.subjects import Subject
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer


def shrunk_by_asking(failure: WrongAnswer, subject: Subject) -> WrongAnswer | None:
    """None if the implementation no longer fails in that way on that input."""
    domain = Domain(failure.role, failure.rules, str(failure.context.get("kind", "float64")), range(1, 1001))
    with closing(subject):
        exam = Examination(subject, domain, 0, 1, timeout=30)
        exam.insist("input", [*failure.earlier, *[failure.case] * 20])
        if exam.failure is None or exam.failure.fault != failure.fault:
            return None
        smaller = reproducible(exam, exam.failure, None)
    return replace(smaller, context={**smaller.context, "kind": domain.kind, "source": subject.source()})


def excerpt(failure: WrongAnswer, seconds: float) -> WrongAnswer:
    """The fewest rows, with the answer's entries for them, to which the judge makes the very same objection."""

    def objection(wrong: WrongAnswer) -> str:
        return re.sub(
            r"\brow (\d+)",
            lambda match: str(wrong.case.points[int(match[1])]),
            re.sub(r"rows [\d, and]+", "", wrong.reason),
        )

    def attempt(numbered: Rows, _: int | None) -> WrongAnswer | None:
        rows = [int(row) for (row,) in numbered]
        survival = failure.role == "survival"
        answer: list[Any] = (
            [j for j, row in enumerate(rows) if row in failure.answer]
            if survival
            else [failure.answer[row] for row in rows]
        )
        case = Case(tuple(failure.case.points[row] for row in rows), len(answer) if survival else None)
        wrong: WrongAnswer | None = judge(failure.role, case, answer, failure.rules, budget=1).witness
        return wrong if wrong and wrong.fault == "wrong" and objection(wrong) == objection(failure) else None

    smaller, _ = shrink(
        tuple((row,) for row in range(len(failure.case.points))), None, failure, attempt, seconds, keep_values=True
    )
    return replace(smaller, context={"excerpt_of": len(failure.case.points)})
