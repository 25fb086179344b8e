"""An implementation's answers to small inputs of every trait, to see which rules they fit."""

from itertools import chain, islice
from random import Random

from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs import optional_inputs, small_inputs
from tcdcheck.oracle.inputs.whole_questions import within_limits
from tcdcheck.oracle.judging.diagnosis import Answered

MAX_ROWS, MAX_INPUTS = 14, 500


def sampled_answers(exam: Examination, seed: int) -> tuple[list[Answered], int]:
    """The well-formed ones, smallest first, and the number of inputs that got none."""
    domain, rng = exam.domain, Random(seed)
    drawn = [list(small_inputs.fixed_cases(domain))]
    drawn += [list(small_inputs.shaped_cases(domain, shape, rng, 12)) for shape in small_inputs.SHAPES]
    if domain.constrained:
        drawn.append(list(optional_inputs.constrained_cases(domain, rng, 20))[-80::2])
    if domain.infinite:
        drawn.append(list(optional_inputs.infinite_cases(domain, rng, 20))[-60:])
    some = [case for case in chain(*drawn) if len(case.points) <= max(MAX_ROWS, 2 * domain.min_points)]
    questions = filter(None, (within_limits(domain, case) for case in rng.sample(some, len(some))))
    replies = list(map(exam.answered, islice(questions, MAX_INPUTS)))
    return sorted(filter(None, replies), key=lambda answered: len(answered[0].points)), replies.count(None)
