"""Draws from Hypothesis strategies outside a test, by a seed alone: single steps, and whole runs.

Hypothesis's own generator mixes in constants from whichever modules are loaded, so a shard would depend on those before
it. Its public door for fuzzers makes an example of given bytes, and of nothing else.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import Any

import hypothesis
from hypothesis import strategies as st
from hypothesis.database import InMemoryExampleDatabase

from tcdcheck.explore import strategies
from tcdcheck.explore.random_ties import random_step
from tcdcheck.invariants.width import width
from tcdcheck.reference.crowding import Crowding
from tcdcheck.reference.dominance import nondominated_values
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.step import Step

BYTES = 4096  # for one example


class Found(Exception):
    """Raised by a property to have Hypothesis shrink the example. It ends the sampling quietly."""


def sample(strategy: st.SearchStrategy[Any], look: Callable[[Any], float | None], *, examples: int, seed: int) -> None:
    """Shows examples to `look`. If that raises `Found`, the last example that it sees is the shrunk one.

    If it gives scores, the second half of the examples are variations on the one with the highest.
    """
    rng, scores = Random(seed), list[float | None]()

    @hypothesis.settings(
        database=InMemoryExampleDatabase(),
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        verbosity=hypothesis.Verbosity.quiet,
        suppress_health_check=list(hypothesis.HealthCheck),
        phases=[hypothesis.Phase.reuse, hypothesis.Phase.shrink],
    )
    @hypothesis.given(strategy)
    def run(example: Any) -> None:
        scores.append(look(example))

    fuzzed: Any = run
    best, highest = b"", -math.inf
    try:
        for _ in range(10 * examples):  # some bytes make no example
            given = _varied(best, rng) if best and 2 * len(scores) > examples else b""
            used = fuzzed.hypothesis.fuzz_one_input(given + rng.randbytes(BYTES))
            if used is not None and (score := scores[-1]) is not None and score >= highest:
                best, highest = used, score
            if len(scores) == examples:
                return
    except Found:
        with suppress(Found):
            run()  # takes up the failure from the database


def _varied(data: bytes, rng: Random) -> bytes:
    changed = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        changed[rng.randrange(len(changed))] = rng.randrange(256)
    return bytes(changed)


def sample_runs(crowding: Crowding, look: Callable[[Step], None], *, runs: int, seed: int) -> None:
    """Shows `look` the steps of runs on arbitrary sets of values, with N at least their width.

    Each step carries, as its `parents`, the best of all that the run has seen, so `parents-kept` here is
    Theorem 2's "every later population" itself.
    """

    def run(example: tuple[list[Vector], int, list[tuple[Random, bool, bool]]]) -> None:
        values, spare, moves = example
        known: dict[str, Any] = {"width": width(values), "pareto": frozenset(nondominated_values(values))}
        population = (min(values),) * (size := known["width"] + spare)
        best = population[:1]
        for generation, (rng, floods, sequential) in enumerate(moves):
            children = [rng.choice(values)] * size if floods else rng.choices(values, k=size)
            step = random_step([*population, *children], size, crowding, rng, sequential=sequential)
            look(replace(step, generation=generation, parents=best, **known))
            population, best = step.population, tuple(nondominated_values([*best, *children]))

    values = strategies.populations(max_size=12) | strategies.fronts(max_size=8)
    moves = st.lists(st.tuples(strategies.seeds(), st.booleans(), st.booleans()), min_size=8, max_size=12)
    sample(st.tuples(values, st.integers(0, 2), moves), run, examples=runs, seed=seed)
