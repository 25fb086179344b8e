"""Shrinking a wrong answer, with or without the implementation that gave it."""

import re
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import Any

from tcdcheck.explore.shrinking import Rows, shrink
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.checking.shrinking import note_down, reproducible
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.traits import LIMITS, traits_of
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
from tcdcheck.oracle.subjects.function import Subject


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


def _part(whole: Case, rows: list[int], size: int | None) -> tuple[Case, list[int]]:
    """With the numbers of the pairs that lie within these rows."""
    place, pairs = {row: j for j, row in enumerate(rows)}, whole.pairs or ()
    kept = [j for j, pair in enumerate(pairs) if place.keys() >= set(pair)]
    violations = whole.violations and tuple(whole.violations[row] for row in rows)
    renumbered = tuple((place[pairs[j][0]], place[pairs[j][1]]) for j in kept) or None
    return Case(tuple(whole.points[row] for row in rows), size, violations, renumbered, whole.population), kept


def _numbers(case: Case) -> Rows:
    return tuple((row,) for row in range(len(case.points)))


def fewer_rows(failure: WrongAnswer, ask: Callable[[Case], WrongAnswer | None], seconds: float) -> WrongAnswer:
    """Some of the same rows, on which `ask` finds a fault again. They gain no trait that could cause another."""
    traits = traits_of(failure.role, failure.case, failure.rules)

    def attempt(numbered: Rows, size: int | None) -> WrongAnswer | None:
        case, kept = _part(failure.case, [int(row) for (row,) in numbered], size)
        if (failure.case.pairs and not kept) or not traits_of(failure.role, case, failure.rules) <= traits:
            return None
        return next(filter(None, (ask(case) for _ in range(3 if len(numbered) <= 12 else 1))), None)

    return shrink(_numbers(failure.case), failure.size, failure, attempt, seconds, keep_values=True)[0]


def excerpt(failure: WrongAnswer, seconds: float) -> WrongAnswer:
    """The fewest rows, with the answer's entries for them, to which the judge makes the very same objection.

    An objection that names no rows rests on all of them.
    """

    def objection(case: Case, answer: list[Any]) -> tuple[WrongAnswer | None, Any]:
        verdict = judge(failure.role, case, answer, failure.rules, budget=1)
        named = [case.points[row] for row in verdict.details.get("rows", ())]
        return verdict.witness, named and (re.sub(r"\b(rows?|pairs?) \d+((, | and )\d+)*", "", verdict.reason), named)

    def attempt(numbered: Rows, _: int | None) -> WrongAnswer | None:
        rows = [int(row) for (row,) in numbered]
        case, kept = _part(failure.case, rows, None)
        if failure.role == "survival":
            answer = [j for j, row in enumerate(rows) if row in survivors]
            case = case.with_size(len(answer))
        else:
            answer = [rows.index(failure.answer[j]) for j in kept]
            answer = answer if failure.case.pairs else [failure.answer[row] for row in rows]
        wrong, found = objection(case, answer) if answer else (None, None)
        return wrong if found and found == wanted else None

    survivors, (_, wanted) = set(failure.answer), objection(failure.case, failure.answer)
    smaller, _ = shrink(_numbers(failure.case), None, failure, attempt, seconds, keep_values=True)
    return replace(smaller, context={"excerpt_of": len(failure.case.points)})
