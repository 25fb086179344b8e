"""What a failure needs in order to happen, in words: tiny numbers, many rows, or earlier calls."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from tcdcheck.explore.shrinking import is_negative_zero
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs.domain import smallest_gap
from tcdcheck.oracle.judging.wrong_answer import MAX_SHOWN, WrongAnswer

_EPSILON = "If it has an epsilon on purpose, declare that with min_gap (--min-gap)."
_LIMIT = "If it is not meant to take so many, set"


def notes_on(failure: WrongAnswer, exam: Examination) -> Iterator[str]:
    points, context = failure.case.points, failure.context
    if failure.earlier:
        count = len(failure.earlier)
        yield f"It keeps state: in a fresh process it fails only after {count:,} earlier call{'s' * (count > 1)}."
    elif context.get("fresh_process") == "not reproduced":
        yield "A fresh process did not fail again after the same calls. It may take chance, or older state."
    elif "fresh_process" not in context and failure.fault != "hang":
        yield "The function cannot be loaded in a fresh process, so the failure may depend on earlier calls."
    if failure.fault != "hang" and not failure.earlier:
        yield from _on_numbers(failure, exam)
    if (gap := smallest_gap([0, *(failure.case.violations or ())])) < 0.01:
        yield f"Two violations are only {float(gap):.2g} apart. {_EPSILON}"
    if failure.fault == "wrong" and "values" in exam.domain.role.parts and failure.rules.distance == "truthful":
        yield from _on_copies(failure)
    if len(points) > MAX_SHOWN:
        yield _on_size(failure)
    if len(points[0]) > 10:
        yield f"The input has {len(points[0])} objectives. {_LIMIT} max_objectives (--max-objectives)."


def _on_numbers(failure: WrongAnswer, exam: Examination) -> Iterator[str]:
    points = failure.case.points

    def passes(columns: Iterator[list[float]]) -> bool:
        changed = tuple(zip(*columns))
        case = replace(failure.case, points=changed)
        return exam.domain.accepts(changed) and all(exam.attempt(case) for _ in range(3))

    gaps = [float(smallest_gap(column)) for column in zip(*points)]
    if min(gaps) < 1:
        factors = [2.0 ** (10 - math.floor(math.log2(gap))) if gap < 1 else 1 for gap in gaps]
        if passes([float(value) * by for value in column] for column, by in zip(zip(*points), factors)):
            how = "tiny" if min(gaps) < 0.01 else "small"
            yield f"It needs {how} numbers: two values are {min(gaps):.2g} apart, and scaled up it passes. {_EPSILON}"
        elif min(gaps) < 1e-6 and len(points) <= MAX_SHOWN:
            yield f"Two values are only {min(gaps):.2g} apart. It fails scaled up too, so min_gap will not help."
    if any(map(is_negative_zero, chain(*points))) and passes([v + 0.0 for v in column] for column in zip(*points)):
        yield "It needs -0.0, which equals 0.0: with that in its place the input passes."


def _on_copies(failure: WrongAnswer) -> Iterator[str]:
    positive = Counter(x for x, value in zip(failure.case.points, failure.answer) if value)
    if max(positive.values(), default=0) > 1:
        yield (
            "Two copies of one vector have a positive distance. That happens if copies come in different orders in "
            "different lists, as they may when a sort is not stable."
        )


def _on_size(failure: WrongAnswer) -> str:
    case, count = failure.case, len(failure.case.points)
    parts = [
        (max(Counter(case.points).values()), "copies of one vector"),
        (max(case.ranks(failure.rules.maximise)) + 1, "fronts"),
    ]
    parts += [(count - case.size, "removals")] if case.size else []
    traits = " and ".join(f"{number} {what}" for number, what in parts if number > 16)
    size = f"{count} points" + f", with {traits}" * bool(traits)
    limit = f"{_LIMIT} max_points (--max-points)."
    if "threshold" in failure.context:
        return f"The threshold found is {size}: no smaller input that was cut from this one failed. {limit}"
    return f"The smallest failing input found has {size}; a smaller one may exist. {limit}"
