"""Advice is given only once a trial has confirmed it: the plan is run as it would be if the advice were taken."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.plan import Guide, planned, stages_for
from tcdcheck.oracle.inputs.rounding import DOUBLE
from tcdcheck.oracle.inputs.shortcut_inputs import TIED_ROWS
from tcdcheck.oracle.inputs.traits import LIMIT_TABLE, MIN_OBJECTIVES, MIN_POINTS, TWICE
from tcdcheck.oracle.inputs.whole_questions import completed
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.roles import FILTER
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
from tcdcheck.oracle.legality.question import Case

_BRIEF = ("fixed", "general", "dominated-points", "ties", "small-numbers")
_HAIR = 2.0**-26  # beside 2, float32 loses it


def under(domain: Domain, options: Iterable[str]) -> Domain:
    """With these names of limits, or with the two other options that `option_against` gives."""
    options = list(options)
    fewest = max(domain.objectives.start, 1 + (MIN_OBJECTIVES in options))
    return replace(
        domain,
        limits=(*domain.limits, *(name for name in options if name in LIMIT_TABLE)),
        min_points=max(domain.min_points, 1 + (MIN_POINTS in options)),
        objectives=range(fewest, max(domain.objectives.stop, fewest + 1)),
    )


def trial(
    exam: Examination,
    domain: Domain,
    stages: Iterable[str],
    seed: int,
    effort: float,
    skips: Callable[[Case], bool] = lambda case: False,
) -> bool | WrongAnswer:
    """The first fault in that domain. Without one, whether there were answers, and all were legal."""
    other, legal = Examination(exam.subject, domain, exam.pace.timeout, exam.deadline, exam.pace.whole), set[bool]()
    other.history = exam.history
    for stage in stages:
        for one in planned(stage, domain, seed, effort, Guide(set(), complete=False)):
            has_many_ties = one.series and len(one.case.points) > TIED_ROWS
            if other.pace.affords(one.case, one.share) and not (has_many_ties or skips(one.case)):
                if (verdict := other.attempt(one.case)).status == "fail":
                    return verdict.witness  # type: ignore[no-any-return]
                legal.add(bool(verdict))
    return legal == {True}


def likely_causes(exam: Examination, failure: WrongAnswer, seed: int) -> Iterator[str]:
    domain, case = exam.domain, failure.case
    if failure.earlier or failure.fault == "hang":
        return
    if "ranks" in domain.role.parts and domain.in_python:
        as_filter = replace(domain, role=FILTER, limits=(*domain.limits, "no-copies"))
        if trial(exam, as_filter, _BRIEF[:3], seed, 0.3) is True:
            yield "Its answers mark the first front. If it is a Pareto filter, check it with --role filter."
    if _fits_single_precision(exam, failure):
        single = replace(domain, rules=replace(domain.rules, tolerance="float32"))
        if trial(exam, single, _BRIEF, seed, 1) is True:
            kind = domain.given_as
            option = "--tolerance float32" if kind.is_list else f"--kind {kind.library or 'float32'}"
            yield (
                "It seems to work in float32: its answer is right for the input rounded to that, and so are its "
                f"answers to inputs that float32 holds. If that is meant, pass {option}."
            )
    if case.size and len(case.points) != 2 * case.size:
        twice = under(domain, [TWICE])
        if trial(exam, twice, stages_for(twice), seed, 1) is True:
            yield f"It passes where exactly half of the rows survive. If it takes no other size, say --limit {TWICE}."


def _fits_single_precision(exam: Examination, failure: WrongAnswer) -> bool:
    """Code that rounds its input also takes values for equal that only float64 tells apart. An epsilon may not."""
    domain, rules = exam.domain, replace(failure.rules, tolerance="float32")
    if failure.fault != "wrong" or domain.precision is not DOUBLE or domain.kind in ("int64", "fraction"):
        return False

    def fits_when_rounded(case: Case, answer: Any) -> bool:
        with np.errstate(over="ignore"):
            points = tuple(map(tuple, np.array(case.points, dtype=np.float32).tolist()))
        return bool(judge(domain.role, replace(case, points=points), answer, rules, 1))

    if judge(domain.role, failure.case, failure.answer, rules, 1):
        return True
    near = [[(1, 5), (2, 4), (2 + _HAIR, 4 + side * _HAIR), (5, 1)] for side in (-1, 1)]
    probes = (exam.answered(completed(domain, case)) for rows in near for case in domain.cases(rows))
    return fits_when_rounded(failure.case, failure.answer) and all(one and fits_when_rounded(*one) for one in probes)
