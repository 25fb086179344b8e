"""Whether a survival step removes tied rows uniformly."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from itertools import combinations
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs.traits import TWICE
from tcdcheck.oracle.inputs.whole_questions import completed
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import Vector

DRAWS = 1500  # for each input of the uniformity test


def _tied_inputs(
    exam: Examination,
) -> Iterator[tuple[list[Vector], int, Callable[[set[int]], Hashable], dict[Any, float]]]:
    """Rows, N, what to read off the removed rows, and its law.

    The ranges are powers of two, so the tied distances are equal in floats too, and no law depends on a tie order.
    """
    line: list[Vector] = [(k, 8 - k) for k in (3, 0, 6, 1, 8, 4, 7, 2, 5)]
    inner = [row for row, x in enumerate(line) if 0 not in x]
    for count in (1,) if exam.domain.rules.sequential else (1, 2):
        subsets = list(map(frozenset, combinations(inner, count)))
        law = dict.fromkeys(subsets, 1 / len(subsets))
        if TWICE in exam.domain.limits:  # dominated rows make up the number
            below: list[Vector] = [(-k, -k) for k in range(1, 10 - 2 * count)]
            yield [*line, *below], 9 - count, lambda removed: frozenset(removed) & set(range(9)), law
        else:
            yield line, 9 - count, frozenset, law
    if exam.domain.rules.distance == "truthful":  # three spare copies of one vector, and one of another
        copies: list[Vector] = [(k, 1 - k) for k in (0, 0, 0, 0, 1, 1)]
        yield copies, 5, lambda removed: copies[min(removed)], {(0, 1): 3 / 4, (1, 0): 1 / 4}


def uniformity(exam: Examination, alpha: float) -> Verdict:
    """Exact binomial tests, one for each outcome. They share `alpha`, which so bounds the chance of a false alarm."""
    from scipy.stats import binomtest

    inputs = [
        (fit, size, read, law)
        for rows, size, read, law in _tied_inputs(exam)
        if (fit := exam.domain.fitted(rows)) and exam.domain.admits(Case(fit, size))
    ]
    if not inputs:
        return Verdict("unknown", "the implementation takes none of the tied inputs")
    tests = sum(len(law) for *_, law in inputs)
    for points, size, outcome, law in inputs:
        counts: Counter[Hashable] = Counter()
        for _ in range(DRAWS):
            if (answered := exam.answered(completed(exam.domain, Case(points, size)))) is None:
                return Verdict("unknown", "it did not answer every call")
            counts[outcome(set(range(len(points))) - set(answered[1]))] += 1
        for result, chance in sorted(law.items(), key=lambda item: -counts[item[0]] / item[1]):
            if binomtest(counts[result], DRAWS, chance).pvalue < alpha / tests:
                what = f"rows {sorted(result)}" if isinstance(result, frozenset) else "a copy of one vector"
                return Verdict(
                    "fail",
                    f"ties are not removed uniformly: of {list(points)} with N={size}, it removed {what} in "
                    f"{counts[result]} of {DRAWS} calls, where about {DRAWS * chance:.0f} are expected "
                    f"(false-alarm rate {alpha:g})",
                )
    return Verdict(
        "pass", f"no bias in {DRAWS * len(inputs):,} calls on tied inputs, at a false-alarm rate of {alpha:g}"
    )
