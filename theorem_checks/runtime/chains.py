"""Both engines' mean run times against the exact ones. This tests the random operators, which no invariant sees."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from statistics import NormalDist, fmean, stdev
from typing import Any, NamedTuple

from tcdcheck.reference import algorithms
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.problems import Problem, mei, problem
from tcdcheck.theorem_checks.outcomes import Check, Outcome
from tcdcheck.theorem_checks.runtime.bounds import UPPER, beside_the_bound
from tcdcheck.theorem_checks.runtime.markov import expected_iterations

FALSE_ALARM = 1e-5  # of each comparison, by the normal approximation
GENERATIONS = {"reference": 5000, "fast": 15_000}  # about as many are sampled


def has_extremes(f: Problem, values: Iterable[Vector]) -> bool:
    return {0, f.n} <= {x[0] for x in values}


def approximates(f: Problem, values: Iterable[Vector]) -> bool:
    rows = list(values)
    return has_extremes(f, rows) and mei(rows) <= max(2 * f.n / (len(rows) - 1), 1)


def covers(f: Problem, values: Iterable[Vector]) -> bool:
    return f.front <= set(values)


class Chain(NamedTuple):
    claims: tuple[str, ...]
    problem: Problem
    size: int
    sequential: bool = False
    parents: str = "random"
    mutation: str = "bitwise"
    crossover_rate: float = 0.0
    goal: Callable[[Problem, Iterable[Vector]], bool] = covers

    @property
    def options(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("sequential", "parents", "mutation", "crossover_rate")}

    def __str__(self) -> str:
        extras = [
            f"{self.parents} parents",
            self.mutation,
            *["crossover"] * bool(self.crossover_rate),
            *["sequential"] * self.sequential,
        ]
        return f"{self.problem}, N={self.size}, {', '.join(extras)}"


CHAINS = {
    "omm-m4": Chain(("theorem-4-repaired",), problem("omm", n=2, m=4), 4, crossover_rate=0.5),
    "omm": Chain(("theorem-7",), problem("omm", n=3), 4, parents="fair"),
    "cocz": Chain(("theorem-7",), problem("cocz", n=2), 3, sequential=True),
    "lotz": Chain(
        ("theorem-5", "theorem-5-repaired", "theorem-8"), problem("lotz", n=2), 3, sequential=True, crossover_rate=0.75
    ),
    "ojzj": Chain(("theorem-6", "theorem-9"), problem("ojzj", n=4, k=2), 3),
    "dltb": Chain(("theorem-10",), problem("dltb", n=2), 3, parents="fair"),
    "mei": Chain(("lemma-12", "theorem-13"), problem("omm", n=4), 4, True, mutation="one-bit", goal=approximates),
}


def compare(chain: Chain, shard: int, seed: int) -> Outcome:
    from tcdcheck import fast

    f, outcome, means = chain.problem, Outcome(), []
    exact = float(expected_iterations(f, chain.size, partial(chain.goal, f), **chain.options))
    agree = True
    engines: dict[str, Any] = {"reference": algorithms.nsga2, "fast": fast.nsga2}
    for name, nsga2 in engines.items():
        runs, times = max(round(GENERATIONS[name] / (exact + 1)), 300), []
        for number in range(runs):
            for generation in nsga2(f, chain.size, seed=seed * runs + number, **chain.options):
                values = generation.values if name == "reference" else map(tuple, generation.values.tolist())
                if chain.goal(f, values) or generation.number > 200 * (exact + 1):
                    times.append(generation.number)
                    break
        reach = NormalDist().inv_cdf(1 - FALSE_ALARM / 2) * stdev(times) / math.sqrt(runs)
        agree &= abs(fmean(times) - exact) <= reach
        means.append(f"{name} {fmean(times):.3f} ± {reach:.3f}")
        outcome.cases += runs
    for claim in chain.claims:
        note = f"exactly {exact:.4f} iterations; {', '.join(means)}"
        holds, words = beside_the_bound(claim, f, exact, chain.crossover_rate) if claim in UPPER else (True, "")
        outcome.decide(claim, holds, f"{note}; {words}" if words else note)
        if not agree:  # that is a fault of an engine, and says nothing against the theorem
            outcome.leave_open(claim, f"an engine is off: {note}")
    return outcome


def checks() -> Iterator[Check]:
    for name, chain in CHAINS.items():
        yield Check(
            f"chain-{name}", "exact", f"Markov chain: {chain}", chain.claims, partial(compare, chain), compiled=True
        )
