"""Cuts a wrong answer down to the rows that show it, where the implementation cannot be asked again."""

import re
from dataclasses import replace
from typing import Any

from tcdcheck.explore.shrinking import Rows, shrink
from tcdcheck.oracle.judging.decision import decide
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.roles import ROLES
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
from tcdcheck.oracle.legality.question import Case


def excerpt(failure: WrongAnswer, seconds: float) -> WrongAnswer:
    """The fewest rows, with the answer's entries for them, to which the judge makes the very same objection.

    An objection that names no rows rests on all of them.
    """
    role, whole, survivors = ROLES[failure.role], failure.case, set(failure.answer)

    def objection(case: Case, answer: list[Any]) -> Any:
        verdict = decide(role, case, answer, failure.rules, budget=1)
        named = [case.points[row] for row in verdict.details.get("rows", ())]
        return named and (re.sub(r"\b(rows?|pairs?) \d+((, | and )\d+)*", "", verdict.reason), named)

    def attempt(numbered: Rows, _: int | None) -> tuple[Case, list[Any]] | None:
        place = {int(row): j for j, (row,) in enumerate(numbered)}
        pairs = {j: tuple(place[x] for x in pair) for j, pair in enumerate(whole.pairs or ()) if {*pair} <= {*place}}
        if role.selects or role.filters or role.compares:  # the answer names rows
            answer = [place[row] for row in map(failure.answer.__getitem__, pairs)] if role.compares else []
            answer += [place[row] for row in place if not role.compares and row in survivors]
        else:
            answer = [failure.answer[row] for row in place]
        violations = whole.violations and tuple(whole.violations[row] for row in place)
        points, size = tuple(whole.points[row] for row in place), whole.size and len(answer)
        case = Case(points, size, violations, tuple(pairs.values()) or None, whole.population)
        return (case, answer) if answer and wanted and objection(case, answer) == wanted else None

    wanted, numbers = objection(whole, failure.answer), tuple((row,) for row in range(len(whole.points)))
    (case, answer), _ = shrink(numbers, None, (whole, failure.answer), attempt, seconds, keep_values=True)
    smaller: WrongAnswer = judge(role, case, answer, failure.rules).witness or failure
    return replace(smaller, context={"excerpt_of": len(whole.points)})
