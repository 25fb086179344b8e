"""Whole runs on bit strings: every population that the algorithm can reach, and every step between them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import product
from random import Random
from typing import Any, NamedTuple, TypeVar

from tcdcheck.explore.ties import every_step
from tcdcheck.reference.algorithms import random_string
from tcdcheck.reference.crowding import Crowding
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.problems import Bits, Problem
from tcdcheck.reference.step import Step
from tcdcheck.reference.variation import Variation, offspring

T = TypeVar("T")


class _Scripted(Random):
    """Answers `randrange` from a script, then with 0, and notes how many answers each call could have had."""

    def __init__(self) -> None:
        self.script: list[int] = []
        self.limits: list[int] = []

    def randrange(self, stop: int, *_: Any) -> int:  # type: ignore[override]
        self.limits.append(stop)
        if len(self.script) < len(self.limits):
            self.script.append(0)
        return self.script[len(self.limits) - 1]

    def choice(self, options: Any) -> Any:
        return options[self.randrange(len(options))]

    def random(self) -> float:
        raise TypeError("only draws from a finite range can be enumerated")


def every_outcome(function: Callable[[Random], T]) -> Iterator[T]:
    """What `function` returns for every sequence of random draws."""
    rng = _Scripted()
    while True:
        rng.limits.clear()
        yield function(rng)
        while rng.script and rng.script[-1] + 1 == rng.limits[len(rng.script) - 1]:
            rng.script.pop()
        if not rng.script:
            return
        rng.script[-1] += 1


class Selection(NamedTuple):
    """One reachable R_t."""

    strings: tuple[Bits, ...]
    steps: list[Step]  # rows count as interchangeable only if their strings are equal
    agrees: bool  # whether enumerating the multiset of its vectors gives the same next populations


@cache
def _unions(
    parents: tuple[Bits, ...], values: tuple[Vector, ...], how: Variation, crowding: Crowding
) -> set[tuple[Bits, ...]]:
    """Every R_t that these parents can give."""
    return set(every_outcome(lambda rng: tuple(sorted([*parents, *offspring(parents, values, how, crowding, rng)]))))


def reachable_selections(
    problem: Problem, size: int, how: Variation, crowding: Crowding, *, sequential: bool
) -> Iterator[Selection]:
    """Follows the reference from every P_0 through all its random draws, until nothing new is reached."""
    strings = sorted(set(every_outcome(lambda rng: random_string(problem.n, rng))))
    value = {x: problem(x) for x in strings}
    populations = {tuple(sorted(p)) for p in product(strings, repeat=size)}
    waiting = sorted(populations)
    done: set[tuple[Bits, ...]] = set()

    while waiting:
        parents = waiting.pop()
        values = tuple(value[x] for x in parents) if how.parents == "tournament" else ()  # the others read none
        for union in sorted(_unions(parents, values, how, crowding) - done):
            done.add(union)
            combined = tuple(value[x] for x in union)
            steps = list(every_step(combined, size, crowding, sequential=sequential, labels=union))
            by_values = every_step(tuple(sorted(combined)), size, crowding, sequential=sequential)
            agrees = {tuple(sorted(s.population)) for s in steps} == {tuple(sorted(s.population)) for s in by_values}
            yield Selection(union, [replace(step, pareto=problem.front) for step in steps], agrees)
            new = {tuple(union[row] for row in step.survivors) for step in steps} - populations
            populations |= new
            waiting += sorted(new)
