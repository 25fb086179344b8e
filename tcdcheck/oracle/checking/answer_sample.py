"""An implementation's answers to small inputs of every trait, to see which rules they fit."""

import math
from collections.abc import Iterator
from itertools import chain, islice
from random import Random
from time import monotonic

from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs import optional_inputs
from tcdcheck.oracle.inputs import small_inputs as cases
from tcdcheck.oracle.inputs.whole_questions import posed
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.diagnosis import Answered

MAX_ROWS = 14


def _inputs(exam: Examination) -> Iterator[Case]:
    domain, rng = exam.domain, Random(exam.seed)
    drawn = [list(cases.fixed_cases(domain)), *(list(cases.shaped_cases(domain, s, rng, 12)) for s in cases.SHAPES)]
    if domain.constrained:
        drawn.append(list(optional_inputs.constrained_cases(domain, rng, 20))[-80::2])
    if domain.infinite:
        drawn.append(list(optional_inputs.infinite_cases(domain, rng, 20))[-60:])
    some = [case for case in chain(*drawn) if len(case.points) <= max(MAX_ROWS, 2 * domain.min_points)]
    return islice(filter(None, (posed(domain, case) for case in rng.sample(some, len(some)))), 500)


def sampled_answers(exam: Examination, seconds: float) -> tuple[list[Answered], int]:
    """The well-formed ones, smallest first, and the number of inputs that got none."""
    end, answers, unanswered = math.inf, [], 0
    for case in _inputs(exam):
        if (answered := exam.answered(case)) is None:
            unanswered += 1
        else:
            answers.append(answered)
        if monotonic() > (end := min(end, monotonic() + seconds)):  # from the first answer, which may have a slow start
            break
    return sorted(answers, key=lambda answered: len(answered[0].points)), unanswered
