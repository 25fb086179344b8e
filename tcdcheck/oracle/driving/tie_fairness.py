"""Two further questions about a survival step: which guarantees it keeps, and whether it is fair with ties."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from itertools import combinations, combinations_with_replacement
from random import Random
from typing import Any

from tcdcheck.invariants.catalogue import INVARIANTS
from tcdcheck.invariants.invariant import Tally
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.invariants.witness import Witness
from tcdcheck.oracle.answers import Case
from tcdcheck.oracle.examination import Examination
from tcdcheck.reference.inputs import Vector, as_vectors
from tcdcheck.reference.problems import problem
from tcdcheck.reference.step import Step

DRAWS = 1500  # for each input of the uniformity test


def _benchmark_steps(rng: Random) -> Iterator[tuple[list[Vector], int]]:
    for n in (2, 3):
        for size in range(2, n + 2):
            rows = combinations_with_replacement(sorted(problem("omm", n=n).values), 2 * size)
            yield from ((rng.sample(r, len(r)), size) for r in rows)
    for n, m, size in ((4, 4, 9), (6, 4, 16), (12, 2, 5), (30, 2, 8), (40, 2, 12)):
        values = sorted(problem("omm", n=n, m=m).values)
        for _ in range(12):
            yield rng.sample([values[0], values[-1], *rng.choices(values, k=2 * size - 2)], 2 * size), size


def guarantees(exam: Examination) -> dict[str, Verdict]:
    """Theorem 2 and Lemma 11, as conclusions about the survivors alone, whatever the algorithm."""
    held = [INVARIANTS["theorem-2"], INVARIANTS["lemma-11"].variant(drop=["truthful", "sequential"])]
    tallies, rules = {invariant.id: Tally() for invariant in held}, exam.domain.rules
    verdicts: dict[str, Verdict] = {}
    for rows, size in _benchmark_steps(Random(exam.seed)):
        if (points := exam.domain.fitted(rows)) is None:
            continue
        if (answered := exam.answered(Case(points, size))) is None:
            return {i.id: verdicts.get(i.id, Verdict("unknown", "it did not answer every step")) for i in held}
        # Mirroring and repeating columns change no dominance and no ratio of distances.
        combined = tuple(rows) if len(points[0]) == len(rows[0]) else as_vectors(points, rules.maximise)
        step = Step(
            combined=combined, survivors=tuple(answered[1]), distance=rules.distance, sequential=rules.sequential
        )
        for invariant in held:
            if (violation := tallies[invariant.id].record(invariant, step)) and invariant.id not in verdicts:
                rows_shown = list(combined) if len(combined) <= 8 else f"{len(combined)} rows of OneMinMax"
                reason = f"on {rows_shown} with N={size}, {violation.message}"
                verdicts[invariant.id] = Verdict("fail", reason, Witness.of(invariant, violation, step))
    return {
        claim: verdicts.get(claim, Verdict(t.status, f"sampled: {t.decisive} steps on OneMinMax put it to the test"))
        for claim, t in tallies.items()
    }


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
        yield line, 9 - count, frozenset, dict.fromkeys(subsets, 1 / len(subsets))
    if exam.domain.rules.distance == "truthful":  # three spare copies of one vector, and one of another
        copies: list[Vector] = [(k, 1 - k) for k in (0, 0, 0, 0, 1, 1)]
        yield copies, 5, lambda removed: copies[min(removed)], {(0, 1): 3 / 4, (1, 0): 1 / 4}


def uniformity(exam: Examination, alpha: float) -> Verdict:
    """Exact binomial tests, one for each outcome. They share `alpha`, which so bounds the chance of a false alarm."""
    from scipy.stats import binomtest

    inputs = [
        (fit, size, read, law) for rows, size, read, law in _tied_inputs(exam) if (fit := exam.domain.fitted(rows))
    ]
    if not inputs:
        return Verdict("unknown", "the implementation takes none of the tied inputs")
    tests = sum(len(law) for *_, law in inputs)
    for points, size, outcome, law in inputs:
        counts: Counter[Hashable] = Counter()
        for _ in range(DRAWS):
            if (answered := exam.answered(Case(points, size))) is None:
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
