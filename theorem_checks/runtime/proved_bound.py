"""Each bound that Coq proves, beside sampled means, and the sharpest one beside more Markov chains."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from statistics import fmean

from tcdcheck.invariants.width import width
from tcdcheck.reference.problems import problem
from tcdcheck.theorem_checks.outcomes import Check, Outcome
from tcdcheck.theorem_checks.runtime.bounds import beside_the_bound
from tcdcheck.theorem_checks.runtime.chains import covers
from tcdcheck.theorem_checks.runtime.growth import iterations
from tcdcheck.theorem_checks.runtime.markov import expected_iterations

PARENTS, RUNS = ("fair", "random"), 5
SAMPLED = {
    "theorem-4-repaired": [problem("omm", n=12, m=4), problem("cocz", n=18, m=6)],
    "theorem-5-repaired": [problem("lotz", n=8, m=4)],
    "theorem-6": [problem("ojzj", n=10, m=4, k=2)],
    "theorem-7": [problem("omm", n=24), problem("cocz", n=24)],
    "theorem-7-omm": [problem("omm", n=4), problem("omm", n=64)],
    "theorem-8": [problem("lotz", n=16)],
    "theorem-9": [problem("ojzj", n=12, k=2), problem("ojzj", n=8, k=3)],
    "theorem-10": [problem("dltb", n=10)],
    "lemma-12": [problem("omm", n=48)],
    "theorem-13": [problem("omm", n=48)],
    "omm-lower-bound": [problem("omm", n=128)],
}
_STARTS = {"lemma-12": "extremes", "theorem-13": "random"}  # these two approximate the front with 8 individuals


def _by_chains(shard: int, seed: int) -> Outcome:
    outcome, claim = Outcome(), "theorem-7-omm"
    for f, parents in product([problem("omm", n=n) for n in (1, 2, 3)], PARENTS):
        exact = expected_iterations(
            f, f.n + 1, partial(covers, f), sequential=False, parents=parents, mutation="bitwise", crossover_rate=0
        )
        outcome.cases += 1
        outcome.decide(claim, *beside_the_bound(claim, f, exact))
    return outcome


def _by_samples(claim: str, shard: int, seed: int) -> Outcome:
    """A sampled mean beyond the bound refutes nothing by itself."""
    outcome, start = Outcome(), _STARTS.get(claim, "")
    for f, parents in product(SAMPLED[claim], PARENTS[:1] if claim == "omm-lower-bound" else PARENTS):
        size = 8 if start else f.n + 1 if f.m == 2 else width(f)
        mean = fmean(iterations(f, size, seed * RUNS + run, start, parents) for run in range(RUNS))
        holds, note = beside_the_bound(claim, f, mean)
        outcome.cases += RUNS
        outcome.decide(claim, True, note) if holds else outcome.leave_open(claim, note)
    return outcome


def checks() -> Iterator[Check]:
    scope = "the proved bound beside the Markov chains: omm n=1..3"
    yield Check("bound-chains", "exact", scope, ("theorem-7-omm",), _by_chains)
    for claim, problems in SAMPLED.items():
        scope = f"the proved bound beside sampled means: {', '.join(map(str, problems))}"
        yield Check(f"bound-{claim}", "sampled", scope, (claim,), partial(_by_samples, claim), compiled=True)
