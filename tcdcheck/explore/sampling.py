"""Runs Hypothesis outside a test: on single steps, and on a machine that takes step after step."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from random import Random
from typing import Any
from unittest.mock import patch

import hypothesis
from hypothesis import stateful
from hypothesis import strategies as st

from tcdcheck.explore import strategies
from tcdcheck.explore.random_ties import random_step
from tcdcheck.invariants.width import width
from tcdcheck.reference.crowding import Crowding
from tcdcheck.reference.dominance import nondominated_values
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.step import Step


class Found(Exception):
    """Raised by a property to have Hypothesis shrink the example. It ends the sampling quietly."""


def _settings(examples: int, **more: Any) -> hypothesis.settings:
    return hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        verbosity=hypothesis.Verbosity.quiet,
        suppress_health_check=list(hypothesis.HealthCheck),
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target, hypothesis.Phase.shrink],
        **more,
    )


@contextmanager
def _by_the_seed_alone() -> Iterator[None]:
    """Hypothesis mixes in constants from whichever modules are loaded, so a shard would depend on those before it.

    It has no setting against that. If a later version renames these internals, draws merely stop repeating.
    """
    from hypothesis.internal.conjecture import providers

    internals: Any = providers
    with ExitStack() as stack:
        if all(hasattr(providers, name) for name in ("_get_local_constants", "CONSTANTS_CACHE", "Constants")):
            stack.enter_context(patch.object(providers, "_get_local_constants", internals.Constants))
            stack.enter_context(patch.object(providers, "CONSTANTS_CACHE", {}))
        yield


@_by_the_seed_alone()
def sample(strategy: st.SearchStrategy[Any], look: Callable[[Any], None], *, examples: int, seed: int) -> None:
    """Shows examples to `look`. If that raises `Found`, the last example that it sees is the shrunk one."""

    @hypothesis.seed(seed)
    @_settings(examples)
    @hypothesis.given(strategy)
    def run(example: Any) -> None:
        look(example)

    try:
        run()
    except Found:
        return


@_by_the_seed_alone()
def sample_runs(crowding: Crowding, look: Callable[[Step], None], *, runs: int, seed: int) -> None:
    """Shows `look` the steps of runs on arbitrary sets of values, with N at least their width.

    Each step carries, as its `parents`, the best of all that the run has seen, so `parents-kept` here is
    Theorem 2's "every later population" itself.
    """

    class Run(stateful.RuleBasedStateMachine):
        @stateful.initialize(
            values=strategies.populations(max_size=12) | strategies.fronts(max_size=8), spare=st.integers(0, 2)
        )
        def start(self, values: list[Vector], spare: int) -> None:
            self.values, self.width = values, width(values)
            self.pareto = frozenset(nondominated_values(values))
            self.population = (min(values),) * (self.width + spare)
            self.best, self.generation = self.population[:1], 0

        @stateful.rule(rng=strategies.seeds(), sequential=st.booleans())
        def breed_anything(self, rng: Random, sequential: bool) -> None:
            self.select(rng.choices(self.values, k=len(self.population)), rng, sequential)

        @stateful.rule(rng=strategies.seeds(), sequential=st.booleans())
        def flood_with_one_value(self, rng: Random, sequential: bool) -> None:
            self.select([rng.choice(self.values)] * len(self.population), rng, sequential)

        def select(self, children: list[Vector], rng: Random, sequential: bool) -> None:
            step = random_step([*self.population, *children], len(children), crowding, rng, sequential=sequential)
            look(replace(step, generation=self.generation, parents=self.best, width=self.width, pareto=self.pareto))
            self.population, self.generation = step.population, self.generation + 1
            self.best = tuple(nondominated_values([*self.best, *children]))

    try:
        stateful.run_state_machine_as_test(hypothesis.seed(seed)(Run), settings=_settings(runs, stateful_step_count=12))
    except Found:
        return
