"""An implementation's answers to small inputs of every trait, to see which rules they fit."""

from random import Random

from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs.plan import Guide, planned
from tcdcheck.oracle.inputs.small_inputs import SHAPES
from tcdcheck.oracle.judging.diagnosis import Answered

MAX_ROWS, MOST_OF_A_STAGE = 14, 150


def sampled_answers(exam: Examination, seed: int) -> tuple[list[Answered], int]:
    """The well-formed ones, smallest first, and the number of inputs that got none."""
    most, replies = max(MAX_ROWS, 2 * exam.domain.min_points), list[Answered | None]()
    for stage in ("fixed", *SHAPES, "constraints", "infinite-values"):
        cases = [
            one.case for one in planned(stage, exam.domain, seed, 0.2, Guide(set())) if len(one.case.points) <= most
        ]
        replies += map(exam.answered, Random(seed).sample(cases, min(len(cases), MOST_OF_A_STAGE)))
    return sorted(filter(None, replies), key=lambda answered: len(answered[0].points)), replies.count(None)
