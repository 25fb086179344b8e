"""The `guarantees` of `check`: a glance at two of them, on the populations that `tcdcheck guarantees` draws."""

from collections.abc import Iterator
from random import Random

from tcdcheck.explore.pressure import crowded
from tcdcheck.explore.shrinking import Rows
from tcdcheck.invariants.catalogue import INVARIANTS
from tcdcheck.invariants.invariant import Tally
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs.whole_questions import completed
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import as_vectors
from tcdcheck.reference.problems import problem
from tcdcheck.reference.step import Step


def _benchmark_steps(rng: Random) -> Iterator[tuple[Rows, int]]:
    for n, m, size, count in (
        (1, 2, 2, 10), (2, 2, 2, 40), (2, 2, 3, 100), (3, 2, 4, 100), (4, 2, 5, 60), (8, 2, 9, 60), (4, 4, 9, 20),
        (3, 2, 2, 40), (6, 2, 3, 40), (12, 2, 5, 30), (30, 2, 8, 20),
    ):  # fmt: skip
        values = sorted(problem("omm", n=n, m=m).values)
        yield from ((crowded(values, 2 * size, rng), size) for _ in range(count))


def guarantees(exam: Examination, checked: Verdict, seed: int) -> dict[str, Verdict]:
    """Theorem 2 and Lemma 11, as conclusions about the survivors alone, whatever the algorithm.

    A sample cannot show that one is kept. So it passes only where the paper proves it of what `checked` found legal.
    """
    held = [INVARIANTS["theorem-2"], INVARIANTS["lemma-11"].variant(drop=["truthful", "sequential"])]
    tallies, rules = {invariant.id: Tally() for invariant in held}, exam.domain.rules
    verdicts: dict[str, Verdict] = {}
    for rows, size in _benchmark_steps(Random(seed)):
        if (points := exam.domain.fitted(rows)) is None:
            continue
        if not (exam.domain.admits(case := Case(points, size)) and exam.pace.affords(case, 0.02)):
            continue
        if (answered := exam.answered(completed(exam.domain, case))) is None:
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
    proved = checked and rules.distance == "truthful" and not rules.conventions
    for claim, tally in tallies.items():
        reason = f"not broken in {tally.checked:,} sampled steps on OneMinMax ({tally.decisive:,} put it to the test)"
        verdicts.setdefault(claim, Verdict(tally.status if proved else "unknown", reason))
    return {claim: verdicts[claim] for claim in tallies}
