"""Checks beyond the reach of enumeration: monitored runs, and steps and runs drawn by Hypothesis."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from tcdcheck.invariants.monitor import Monitor
from tcdcheck.reference.algorithms import nsga2
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.problems import Problem, problem
from tcdcheck.reference.selection import measurement
from tcdcheck.reference.step import Step
from tcdcheck.theorem_checks.claims import invariants
from tcdcheck.theorem_checks.exhaustive import NOTHING_LOST, SPREAD
from tcdcheck.theorem_checks.outcomes import Check, Finding, Outcome

TRUTHFUL = DISTANCES["truthful"]
ANY_PROBLEM = ("lemma-1", *NOTHING_LOST, "zero-removal")
OPERATORS: list[dict[str, Any]] = [
    {"parents": "random"},
    {"parents": "fair", "mutation": "one-bit"},
    {"parents": "tournament", "crossover_rate": 0.5},
]


def monitored(
    name: str, scope: str, claims: tuple[str, ...], runs: list[tuple[Problem, int | None, bool]], generations: int
) -> Check:
    """Each run, a problem with N (None for the width) and a selection, once with each set of operators."""

    def run(shard: int, seed: int) -> Outcome:
        benchmark, size, sequential = runs[shard]
        monitor = Monitor(benchmark, strict=False, invariants=invariants(claims).values())
        for j, operators in enumerate(OPERATORS):
            monitor.restart()
            populations = nsga2(
                benchmark, size or monitor.width or 0, sequential=sequential, observer=monitor,
                seed=(seed * len(runs) + shard) * len(OPERATORS) + j, **operators,
            )  # fmt: skip
            next(islice(populations, generations, None))
        witnesses = {claim: replace(w, source="reference") for claim, w in monitor.witnesses.items()}
        return Outcome(monitor.steps, {c: Finding(tally, witnesses.get(c)) for c, tally in monitor.tallies.items()})

    steps = len(runs) * len(OPERATORS) * generations
    return Check(name, "sampled", f"monitored runs: {scope}", claims, run, len(runs), steps)


def drawn(
    name: str, scope: str, claims: tuple[str, ...], source: Callable[[Callable[[Step], None], int], None]
) -> Check:
    """`source` shows steps from Hypothesis to a function, given a seed."""

    def run(shard: int, seed: int) -> Outcome:
        from tcdcheck.explore.sampling import Found

        outcome, held = Outcome(), invariants(claims)

        def look(step: Step) -> None:
            outcome.cases += 1
            if outcome.see(step, held):
                raise Found

        source(look, seed)
        return outcome

    return Check(name, "sampled", f"Hypothesis: {scope}", claims, run)


def _populations(look: Callable[[Step], None], seed: int) -> None:
    from tcdcheck.explore import sampling, strategies

    def measurements(rows: Any) -> Any:
        return strategies.orders(rows).map(lambda orders: measurement(tuple(rows), TRUTHFUL, orders))

    sampling.sample(strategies.populations(max_size=24).flatmap(measurements), look, examples=300, seed=seed)


def _steps(look: Callable[[Step], None], seed: int) -> None:
    from tcdcheck.explore import sampling, strategies

    combined = strategies.fronts(max_size=20) | strategies.populations(max_size=20)
    sampling.sample(strategies.steps(combined), look, examples=400, seed=seed)


def _omm_steps(look: Callable[[Step], None], seed: int) -> None:
    from tcdcheck.explore import sampling, strategies

    sampling.sample(strategies.steps(strategies.omm_populations(), sequential=True), look, examples=400, seed=seed)


def _planar_steps(look: Callable[[Step], None], seed: int) -> None:
    from tcdcheck.explore import sampling, strategies

    two: dict[str, Any] = {"min_size": 8, "min_objectives": 2, "max_objectives": 2}
    combined = strategies.omm_populations().flatmap(
        lambda line: strategies.populations(**two).map(lambda rest: [(a * a + 999, b + 999) for a, b in line] + rest)
    )
    sampling.sample(strategies.steps(combined), look, examples=150, seed=seed)


def _runs(look: Callable[[Step], None], seed: int) -> None:
    from tcdcheck.explore import sampling

    sampling.sample_runs(TRUTHFUL, look, runs=60, seed=seed)


def checks() -> Iterator[Check]:
    benchmarks = [
        problem("omm", n=6, m=4), problem("cocz", n=8, m=4), problem("lotz", n=6, m=4), problem("ojzj", n=8, m=4, k=2),
        problem("omm", n=12), problem("dltb", n=8),
    ]  # fmt: skip
    yield monitored(
        "runs-at-width", "omm, lotz n=6 and cocz, ojzj n=8 with m=4; omm n=12; dltb n=8; N = width",
        (*ANY_PROBLEM, "parents-kept"), [(b, None, sequential) for b in benchmarks for sequential in (False, True)], 30,
    )  # fmt: skip
    yield monitored(
        "runs-below-width", "omm n=20, N = 4, 7, 11", SPREAD, [(problem("omm", n=20), s, True) for s in (4, 7, 11)], 200
    )
    numbers = "m ≤ 8, copies, negative values, fractions"
    yield drawn("random-populations", f"up to 24 points, {numbers}", ("lemma-1",), _populations)
    claims = ("theorem-2", "zero-removal", "never-lower", "extremes-kept")
    yield drawn("random-steps", f"up to 20 points, any N, {numbers}", claims, _steps)
    yield drawn("random-omm-steps", "omm n ≤ 60, up to 24 points, any N", SPREAD, _omm_steps)
    yield drawn("random-planar-steps", "curved fronts among other points, m=2", ("lemma-11-general",), _planar_steps)
    scope = "runs on up to 12 arbitrary values, m ≤ 8"
    yield drawn("random-runs", scope, (*ANY_PROBLEM, "parents-kept"), _runs)
