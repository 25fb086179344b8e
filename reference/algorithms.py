"""Whole runs: NSGA-II (Algorithm 1) and GSEMO. Both go on until the caller stops reading."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count
from random import Random
from typing import NamedTuple

from tcdcheck.reference.crowding import as_crowding
from tcdcheck.reference.dominance import strictly_dominates, weakly_dominates
from tcdcheck.reference.inputs import Vector, as_integer, require_one_of
from tcdcheck.reference.problems import Bits, Problem
from tcdcheck.reference.selection import TIES, seeded, seeded_survival
from tcdcheck.reference.step import Step
from tcdcheck.reference.variation import Variation, bitwise_mutation, offspring


class Generation(NamedTuple):
    """P_t, with t as `number`."""

    number: int
    evaluations: int
    population: tuple[Bits, ...]
    values: tuple[Vector, ...]


def random_string(n: int, rng: Random) -> Bits:
    return tuple(rng.randrange(2) for _ in range(n))


def nsga2(
    problem: Problem,
    size: int,
    *,
    distance: str = "truthful",
    sequential: bool = False,
    parents: str = "random",
    mutation: str = "bitwise",
    crossover_rate: float = 0.0,
    seed: int | None = None,
    observer: Callable[[Step], object] | None = None,
    ties: str = "independent",
) -> Iterator[Generation]:
    """Algorithm 1, by its line numbers. It yields P_0, P_1, ... for as long as you read.

    Args:
        problem: What `reference.problem` gives.
        size: The size of the population, N.
        distance: "truthful" or "classic".
        sequential: Whether the distances are updated after each removal.
        parents: "random", "fair" or "tournament".
        mutation: "bitwise" or "one-bit".
        crossover_rate: The probability that a child comes from uniform crossover and not from mutation.
        seed: The seed of the random choices.
        observer: Is called with the `Step` of each selection.
        ties: How ties are broken: "independent" or "shuffled".

    Examples:
        >>> from tcdcheck import reference
        >>> run = reference.nsga2(reference.problem("omm", n=4), 5, seed=0)
        >>> next(run).evaluations, next(run).evaluations
        (5, 10)
    """
    size = as_integer(size, "size", 1)
    require_one_of(ties, "ties", TIES)
    crowding, how, rng = as_crowding(distance), Variation(parents, mutation, crossover_rate), seeded(seed)

    def generations() -> Iterator[Generation]:
        population = tuple(random_string(problem.n, rng) for _ in range(size))  # 1
        values = tuple(map(problem, population))
        for t in count():  # 2
            yield Generation(t, (t + 1) * size, population, values)
            children = offspring(population, values, how, crowding, rng)  # 3
            strings, combined = (*population, *children), (*values, *map(problem, children))
            step = seeded_survival(combined, size, crowding, rng, sequential=sequential, ties=ties)
            if observer is not None:
                observer(replace(step, generation=t, parents=None if t else ()))
            population, values = tuple(strings[row] for row in step.survivors), step.population  # 11

    return generations()


def gsemo(problem: Problem, *, seed: int | None = None) -> Iterator[Generation]:
    """The global SEMO: one child in each iteration, and one individual for each non-dominated value.

    Args:
        problem: What `reference.problem` gives.
        seed: The seed of the random choices.

    Examples:
        >>> from tcdcheck import reference
        >>> len(next(reference.gsemo(reference.problem("omm", n=4), seed=0)).population)
        1
    """
    rng = seeded(seed)
    first = random_string(problem.n, rng)
    archive = {problem(first): first}
    for t in count():
        population = tuple(archive.values())
        yield Generation(t, t + 1, population, tuple(archive))
        child = bitwise_mutation(rng.choice(population), rng)
        value = problem(child)
        if not any(strictly_dominates(other, value) for other in archive):
            archive = {other: x for other, x in archive.items() if not weakly_dominates(value, other)}
            archive[value] = child
