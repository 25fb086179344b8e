"""Whole runs, with the arguments of the reference's. The same seed gives another run than it does there."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from tcdcheck.fast import breeding
from tcdcheck.fast.compiled import Array, kernel, new_stream
from tcdcheck.fast.scaling import INTEGERS
from tcdcheck.fast.sorting import first_copies
from tcdcheck.fast.survival import as_step, standings, survive
from tcdcheck.fast.table import Table, as_table
from tcdcheck.reference import algorithms
from tcdcheck.reference.crowding import as_crowding
from tcdcheck.reference.inputs import InputError, Vector, as_integer, require_one_of
from tcdcheck.reference.problems import BENCHMARKS, Problem
from tcdcheck.reference.selection import TIES
from tcdcheck.reference.step import Step
from tcdcheck.reference.variation import PARENTS, Variation


class Generation(NamedTuple):
    """P_t, with t as `number`: arrays of individuals by bits, and by objectives."""

    number: int
    evaluations: int
    population: Array
    values: Array


def _evaluate(problem: Problem, strings: Array) -> Array:
    """A user's function stays in Python, and its values stay the objects that it returned."""
    if problem.is_benchmark:
        return breeding.evaluate(strings, BENCHMARKS.index(problem.name), problem.m, problem.k or 0)
    return np.array([problem(x) for x in strings.tolist()], dtype=object)


def _table(values: Array) -> Table:
    return as_table(values.tolist()) if values.dtype == object else Table(values.astype(np.float64), INTEGERS)


def vectors(values: Array) -> tuple[Vector, ...]:
    return tuple(zip(*values.T.tolist()))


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
    start: Iterable[Iterable[int]] | None = None,
    ties: str = "independent",
) -> Iterator[Generation]:
    """NSGA-II. It yields P_0, P_1, ... for as long as you read.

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
        start: The bit strings of P_0. By default they are random.
        ties: How ties are broken: "independent" or "shuffled".

    Examples:
        >>> from tcdcheck import fast, reference
        >>> run = fast.nsga2(reference.problem("omm", n=4), 5, seed=0)
        >>> next(run).evaluations, next(run).evaluations
        (5, 10)
    """
    size, distance, stream = as_integer(size, "size", 1), as_crowding(distance).name, new_stream(seed)
    require_one_of(ties, "ties", TIES)
    Variation(parents, mutation, crossover_rate)
    operators = PARENTS.index(parents), mutation == "one-bit", float(crossover_rate)
    given = None if start is None else list(map(tuple, start))
    if given is not None and len(list(map(problem, given))) != size:
        raise InputError(f"start has {len(given)} strings, but the size is {size}")

    def generations() -> Iterator[Generation]:
        population = breeding.random_strings(size, problem.n, stream) if given is None else np.array(given, np.uint8)
        values = _evaluate(problem, population)
        standing, kept = (np.empty(0, np.int64), np.empty(0)), vectors(values)
        for t in count():
            yield Generation(t, (t + 1) * size, population, values)
            if parents == "tournament":
                standing = standings(_table(values), distance)
            children = breeding.offspring(population, *operators, *standing, stream)
            theirs = _evaluate(problem, children)
            combined = np.concatenate((values, theirs))
            done = survive(
                table := _table(combined), size, distance, bool(sequential), ties, stream, observer is not None
            )
            if observer is not None:
                step = as_step(table, kept + vectors(theirs), done, distance, sequential)
                kept = step.population
                observer(replace(step, generation=t, parents=None if t else ()))
            population = np.concatenate((population, children)).take(done.survivors, axis=0)
            values = combined.take(done.survivors, axis=0)

    return generations()


def gsemo(problem: Problem, *, seed: int | None = None, every: int = 1) -> Iterator[Generation]:
    """The global SEMO. It yields whenever the population's values change.

    With a user's function the time goes into calling it, so that runs in the reference's loop.

    Args:
        problem: What `reference.problem` gives.
        seed: The seed of the random choices.
        every: It also yields after so many iterations without a change.

    Examples:
        >>> from tcdcheck import fast, reference
        >>> len(next(fast.gsemo(reference.problem("omm", n=4), seed=0)).population)
        1
    """
    every, stream = as_integer(every, "every", 1, 2**62), new_stream(seed)
    if not problem.is_benchmark:
        run = algorithms.gsemo(problem, seed=seed)
        return (Generation(t, e, np.array(xs, np.uint8), np.array(fs, dtype=object)) for t, e, xs, fs in run)

    def generations() -> Iterator[Generation]:
        strings = breeding.random_strings(1, problem.n, stream)
        values, size, t = _evaluate(problem, strings), 1, 0
        while True:
            yield Generation(t, t + 1, strings[:size].copy(), values[:size].copy())
            if size == len(strings):
                strings, values = np.concatenate((strings, strings)), np.concatenate((values, values))
            code = BENCHMARKS.index(problem.name)
            size, done = breeding.gsemo_iterations(strings, values, size, code, problem.k or 0, every, stream)
            t += done

    return generations()


@kernel
def _count_present(front: Array, values: Array) -> int:
    rows = np.empty((len(values) + len(front), front.shape[1]))
    for row in range(len(rows)):
        for a in range(front.shape[1]):
            rows[row, a] = values[row, a] if row < len(values) else front[row - len(values), a]
    first, count = first_copies(rows), 0
    for row in range(len(values), len(rows)):
        count += int(first[row] < len(values))
    return count


def coverage(problem: Problem) -> Callable[[Array], int]:
    """A function that counts the Pareto values among a generation's `values`."""
    if not problem.is_benchmark:
        return lambda values: len(problem.front.intersection(vectors(values)))
    front = np.array(list(problem.front), np.int64)
    return lambda values: _count_present(front, values)
