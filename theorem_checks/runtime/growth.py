"""Whether iterations divided by a bound keep rising, on a ladder of n. Finite n can only be consistent with a bound.

The test fits the slope of log(mean iterations / bound) against log n. Terms of lower order make even a true bound
drift, so it rejects only if the slope is above `DRIFT` at the error rate `FALSE_ALARM`. Each ladder has a control, a
bound that is too small. More runs are added until the control is rejected. If it never is, the test has no power, and
the answer is `unknown`.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import islice
from math import log
from statistics import NormalDist, fmean, stdev
from typing import Any, NamedTuple

from tcdcheck.invariants.width import width
from tcdcheck.reference.problems import Problem, problem
from tcdcheck.theorem_checks.outcomes import Check, Outcome
from tcdcheck.theorem_checks.proofs.coq_evidence import DECIDED
from tcdcheck.theorem_checks.runtime.chains import approximates
from tcdcheck.theorem_checks.runtime.premises import front_size, grid_size

DRIFT, FALSE_ALARM = 0.1, 2e-5  # the rate is that of one look at one bound, by the normal approximation
LOOKS = 3  # each after the first doubles the runs
CAP = 200_000  # generations; a run that reaches it leaves its ladder undecided
Bound = Callable[[int], float]


class Ladder(NamedTuple):
    name: str
    m: int
    lengths: tuple[int, ...]
    runs: int
    size: Callable[[Problem], int]
    bounds: dict[str, Bound]  # by claim
    control: tuple[str, Bound]
    start: str = ""  # for the approximation, which is sequential: "random", or "extremes" for a P_0 of just those
    k: int | None = None


def _n_log_n(n: int) -> float:
    return n * log(n)


def _square(n: int) -> float:
    return n * n


# A ladder has one m, so each bound is its leading term in n: Theorem 4's nm + m^2 ln n is n, and Theorem 5's is n^2.
# The ladders start where the first population no longer holds much of the front by luck.
_THEOREM_4: dict[str, Bound] = {"theorem-4": float, "theorem-4-repaired": _n_log_n}
# With k = 1, ojzj is omm plus a constant, so one seed gives the same run on both.
_ON_OMM: dict[str, Bound] = {**_THEOREM_4, "theorem-7": _n_log_n, "theorem-9-k1": float}
_ROOT: tuple[str, Bound] = ("n^0.5", math.sqrt)
_LINEAR: tuple[str, Bound] = ("n", float)
LADDERS = {
    "omm": Ladder("omm", 2, (16, 32, 64, 128), 70, grid_size, _ON_OMM, _LINEAR),
    "omm-m4": Ladder("omm", 4, (16, 28, 56), 60, grid_size, _THEOREM_4, _LINEAR),
    "cocz": Ladder("cocz", 2, (16, 32, 64, 128), 20, grid_size, {"theorem-7": _n_log_n}, _ROOT),
    "cocz-m4": Ladder("cocz", 4, (32, 48, 72), 15, grid_size, {"theorem-4-repaired": _n_log_n}, _ROOT),
    "lotz": Ladder("lotz", 2, (8, 16, 32, 48), 20, grid_size, {"theorem-8": _square}, ("n^1.5", lambda n: n**1.5)),
    "lotz-m4": Ladder("lotz", 4, (12, 20, 32), 20, grid_size, {"theorem-5": _square}, _LINEAR),
    "ojzj": Ladder("ojzj", 2, (12, 20, 36), 40, front_size, {"theorem-9": _square}, _LINEAR, k=2),
    "ojzj-m4": Ladder("ojzj", 4, (14, 20, 28), 20, width, {"theorem-6": _square}, _ROOT, k=2),
    "dltb": Ladder("dltb", 2, (6, 10, 16, 24), 30, grid_size, {"theorem-10": lambda n: n**3}, ("n^2", _square)),
    "mei": Ladder("omm", 2, (32, 64, 128, 256), 30, lambda f: 8, {"lemma-12": float}, _ROOT, "extremes"),
    "mei-random": Ladder("omm", 2, (16, 32, 64, 128), 20, lambda f: 8, {"theorem-13": _n_log_n}, _ROOT, "random"),
}


def slope(samples: dict[int, list[int]], bound: Bound) -> tuple[float, float]:
    """By least squares, and its standard error by the delta method."""
    centre = fmean(map(log, samples))
    spread = sum((log(n) - centre) ** 2 for n in samples)
    weight = {n: (log(n) - centre) / spread for n in samples}
    errors = (weight[n] * stdev(times) / fmean(times) / math.sqrt(len(times)) for n, times in samples.items())
    return sum(weight[n] * log(fmean(times) / bound(n)) for n, times in samples.items()), math.hypot(*errors)


def keeps_rising(samples: dict[int, list[int]], bound: Bound) -> bool:
    estimate, error = slope(samples, bound)
    return estimate - NormalDist().inv_cdf(1 - FALSE_ALARM) * error > DRIFT


@lru_cache(maxsize=1)
def _coverage(f: Problem) -> Callable[[Any], int]:
    from tcdcheck.fast.runs import coverage

    return coverage(f)


def iterations(f: Problem, size: int, seed: int, start: str = "", parents: str = "random") -> int:
    """Until the front is covered, or, with a `start` as in `Ladder`, approximated."""
    from tcdcheck import fast

    first = [(row % 2,) * f.n for row in range(size)] if start == "extremes" else None
    covered, whole = _coverage(f), len(f.front)
    run = fast.nsga2(f, size, sequential=bool(start), parents=parents, seed=seed, start=first)

    def is_done(g: Any) -> bool:
        return bool(g.number >= CAP or (approximates(f, g.values.tolist()) if start else covered(g.values) == whole))

    # A goal that is kept once it is reached need not be looked for in every generation. On lotz, N may be too small.
    while not is_done((some := list(islice(run, 1 if f.name == "lotz" and f.m > 2 else 8)))[-1]):
        pass
    return next(filter(is_done, some)).number


def climb(name: str, shard: int, seed: int) -> Outcome:
    ladder, samples = LADDERS[name], defaultdict[int, list[int]](list)
    control, too_small = ladder.control
    for look in range(LOOKS):
        for n in ladder.lengths:
            f = problem(ladder.name, n=n, m=ladder.m, k=ladder.k)
            first, size = ((seed * len(LADDERS) + list(LADDERS).index(name)) * 1000 + n) * 10_000, ladder.size(f)
            runs = range(len(samples[n]), ladder.runs << look)
            samples[n] += [iterations(f, size, first + run, ladder.start) for run in runs]
        if keeps_rising(samples, too_small):
            break
    outcome = Outcome(sum(map(len, samples.values())))
    for claim, bound in ladder.bounds.items():
        ratios = ", ".join(f"{fmean(times) / bound(n):.3g}" for n, times in samples.items())
        note = "iterations/bound: {}; slope {:.2f} ± {:.2f}".format(ratios, *slope(samples, bound))
        if CAP in (time for times in samples.values() for time in times):
            outcome.leave_open(claim, f"a run reached the cap of {CAP:,} generations")
        elif not keeps_rising(samples, too_small):
            outcome.leave_open(claim, f"the test did not even reject the control {control}; {note}")
        else:
            outcome.decide(claim, not keeps_rising(samples, bound), f"{note}; the control {control} is rejected")
    return outcome


def checks() -> Iterator[Check]:
    for name, ladder in LADDERS.items():
        gap, size = f" k={ladder.k}" * bool(ladder.k), ", N=8" * bool(ladder.start)
        scope = f"growth: {ladder.name} m={ladder.m}{gap}, n={', '.join(map(str, ladder.lengths))}{size}"
        run, is_settled = partial(climb, name), {*ladder.bounds} <= {*DECIDED.values()}  # then it needs no slope
        yield Check(f"ladder-{name}", "sampled", scope, tuple(ladder.bounds), run, deep=is_settled, compiled=True)
