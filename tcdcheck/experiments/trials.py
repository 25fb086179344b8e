"""One run of an experiment. All use OneMinMax, bit-wise mutation and no crossover."""

import hashlib
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from tcdcheck.reference.problems import mei, problem

WINDOW = 100  # generations over which the MEI is followed
SAMPLES = 100  # points of a coverage curve


class Trial(NamedTuple):
    measure: str  # "cover", "mei" or "share"
    label: str  # of the algorithm
    distance: str | None  # None for GSEMO
    sequential: bool
    n: int
    m: int
    size: int
    cap: int  # generations; for GSEMO, iterations
    number: int
    base_seed: int
    late: int = 0  # the second MEI window starts after this many generations
    ties: str = "independent"
    parents: str = "random"

    @property
    def seed(self) -> int:
        """Its own for each run, so that samples are independent; small enough for a spreadsheet to keep."""
        # Stored results have no policy. Their seeds are those of the default one, which so stays out of the digest.
        fields = self[:-2] if self[-2:] == ("independent", "random") else tuple(self)
        return int.from_bytes(hashlib.sha256(repr(fields).encode()).digest()[:5])


def run_trial(trial: Trial) -> dict[str, Any]:
    """`censored` says that the cap came before what was waited for."""
    from tcdcheck import fast
    from tcdcheck.fast.runs import coverage

    f = problem("omm", n=trial.n, m=trial.m)
    run: Iterator[fast.Generation]
    if trial.distance is None:
        run = fast.gsemo(f, seed=trial.seed, every=1000)
    else:
        run = fast.nsga2(
            f,
            trial.size,
            distance=trial.distance,
            sequential=trial.sequential,
            ties=trial.ties,
            parents=trial.parents,
            seed=trial.seed,
        )
    covered, series = coverage(f), []
    for generation in run:
        values = generation.values
        if trial.measure == "mei":
            reached = values[:, 0].min() == 0 and values[:, 0].max() == trial.n
        else:
            reached = (count := covered(values)) == len(f.front)
            if trial.measure == "share" and generation.number % (trial.cap // SAMPLES) == 0:
                series.append(count)
        if generation.number >= trial.cap or (reached and trial.measure != "share"):
            break
    if trial.measure == "mei" and reached:
        for skipped in (0, trial.late - WINDOW):
            series += [int(mei(g.values.tolist())) for g in islice(run, skipped, skipped + WINDOW)]
    return {
        "generations": generation.number,
        "evaluations": generation.evaluations,
        "censored": not reached,
        "series": series,
    }
