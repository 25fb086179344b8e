"""The bound on OneMinMax that Coq proves, beside the exact Markov chains and the sampled means."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from statistics import fmean

from tcdcheck.reference.problems import problem
from tcdcheck.theorem_checks.outcomes import Check, Outcome
from tcdcheck.theorem_checks.runtime.chains import covers
from tcdcheck.theorem_checks.runtime.growth import iterations
from tcdcheck.theorem_checks.runtime.markov import expected_iterations

CONSTANT = 6  # as in Statements/Claims.v, which a test confirms
CLAIMS, PARENTS = ("theorem-7-omm", "theorem-7"), ("fair", "random")
LENGTHS, RUNS = (4, 16, 64), 20


def n_harmonic(n: int) -> Fraction:
    return sum((Fraction(n, k) for k in range(1, n + 1)), Fraction(0))


def _outcome(cases: int, ratio: float, exact: bool) -> Outcome:
    """A sampled mean above the bound refutes nothing by itself."""
    outcome, note = Outcome(cases), f"at most {ratio:.2f} n H_n iterations, where {CONSTANT} n H_n is proved"
    for claim in CLAIMS:
        outcome.decide(claim, ratio <= CONSTANT, note) if exact or ratio <= CONSTANT else outcome.leave_open(
            claim, note
        )
    return outcome


def _by_chains(shard: int, seed: int) -> Outcome:
    ratios = [
        expected_iterations(
            f, f.n + 1, partial(covers, f), sequential=False, parents=parents, mutation="bitwise", crossover_rate=0
        )
        / n_harmonic(f.n)
        for f, parents in product([problem("omm", n=n) for n in (1, 2, 3)], PARENTS)
    ]
    return _outcome(len(ratios), float(max(ratios)), exact=True)


def _by_samples(shard: int, seed: int) -> Outcome:
    ratios = [
        fmean(iterations(problem("omm", n=n), n + 1, seed * RUNS + run, parents=parents) for run in range(RUNS))
        / n_harmonic(n)
        for n, parents in product(LENGTHS, PARENTS)
    ]
    return _outcome(len(ratios) * RUNS, max(ratios), exact=False)


def checks() -> Iterator[Check]:
    yield Check("bound-chains", "exact", "the proved bound beside the Markov chains: omm n=1..3", CLAIMS, _by_chains)
    scope = f"the proved bound beside sampled means: omm n={', '.join(map(str, LENGTHS))}"
    yield Check("bound-samples", "sampled", scope, CLAIMS, _by_samples, compiled=True)
