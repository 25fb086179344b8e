"""The ways of searching, against whoever selects. Each task is a fixed amount of work, which its seed decides."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from random import Random
from typing import Any

from tcdcheck.explore.populations import Space
from tcdcheck.explore.pressure import comparable
from tcdcheck.explore.shrinking import Rows
from tcdcheck.explore.ties import TooManyOrders
from tcdcheck.invariants.invariant import Tally
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.oracle.subjects.black_box import OutOfTime
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.step import Step
from tcdcheck.theorem_checks.hunting.levels import Level
from tcdcheck.theorem_checks.hunting.question import Question

SHARD = 100  # populations
MAX_WORK = 30_000  # steps times rows in one shard; beyond that its level is too large to enumerate


class Violated(Exception):
    """It ends a task."""


@dataclass
class Find:
    level: Level
    run: list[Step]  # the last step violates the claim
    engine: str
    confirmed: bool = False  # whether it came after a fresh start

    def __post_init__(self) -> None:
        self.confirmed |= self.engine == "runs"


@dataclass
class Selector(ABC):
    """Whoever selects: NSGA-II with some distance, or a black box."""

    question: Question
    is_exhausted = False  # whether there is no sense in asking it any more
    settles = True  # whether an enumeration can show that it has no counterexample

    @abstractmethod
    def space(self, level: Level) -> Space:
        """The level's populations, each with every step that can be taken from it."""

    @abstractmethod
    def steps(self, level: Level, rows: Rows) -> Iterator[Step]:
        """Those from one population."""

    @abstractmethod
    def score(self, lookout: "Lookout", rows: Rows, size: int, rng: Random) -> float:
        """Shows the lookout one step from these rows, and gives its margin."""

    @abstractmethod
    def starts(self, level: Level, seed: int, rng: Random) -> Iterator[tuple[Rows, int]]:
        """The populations from which one task of local search climbs, each with its number of tries."""

    @abstractmethod
    def witness(self, find: Find, seconds: float, minimal: bool) -> Witness:
        """After shrinking for so long."""

    def confirmed(self, find: Find) -> Find | None:
        """None if the violation does not count."""
        return find

    def engine_for(self, planned: str) -> str:
        """The engine of the next task that samples."""
        return planned

    def simulate(self, lookout: "Lookout", rng: Random) -> None:
        """Shows the lookout a run of many generations, where earlier steps can matter."""
        raise NotImplementedError

    def doubts(self) -> list[str]:
        """What it did that rules out a pass."""
        return []


@dataclass
class Lookout:
    """Sees every step of a task."""

    question: Question
    level: Level
    deadline: float  # by the wall clock, which workers share
    seed: int = 0
    cases: int = 0
    steps: int = 0
    tally: Tally = field(default_factory=Tally)
    best: tuple[float, list[Step]] | None = None  # the violation if there is one, else the nearest miss
    outside: set[str] = field(default_factory=set)  # the dropped hypotheses that some examined step did not meet

    def margin(self, step: Step) -> float:
        """Larger is nearer to a violation. It steers the search, and decides nothing."""
        if (invariant := self.question.invariant).unmet(step):
            return -math.inf
        return max(min(float(invariant.margin(step)), 1e9), -1e9) if invariant.margin else 0.0

    def see(self, step: Step, earlier: tuple[Step, ...] = ()) -> float:
        question, self.steps = self.question, self.steps + 1
        if self.tally.record(question.invariant, step := question.placed(step, self.level.problem)):
            self.best = math.inf, [*earlier, step]
            raise Violated
        if (score := self.margin(step)) > -math.inf:
            self.outside.update(n for n in question.drop if n not in self.outside and question.is_outside(step, n))
        if score > (self.best[0] if self.best else -math.inf):
            self.best = score, [step]
        if time.time() > self.deadline:
            raise OutOfTime
        return score


def most_steps(question: Question, rows: int) -> int:
    """Whoever bounds the space wants it finished, so then a shard may take much longer."""
    return MAX_WORK * (30 if question.finite and rows <= 14 else 1) // rows


def some_values(level: Level, rng: Random, count: int) -> list[Vector]:
    if level.problem:
        return level.pool()
    return [tuple(rng.randint(0, level.top) for _ in range(level.m)) for _ in range(count)]


def enumerate_shard(selector: Selector, lookout: Lookout) -> bool:
    """Whether the shard, whose number is the lookout's seed, was finished."""
    most, first = most_steps(lookout.question, lookout.level.rows), lookout.seed * SHARD
    with suppress(TooManyOrders):
        for case in islice(selector.space(lookout.level).cases(), first, first + SHARD):
            lookout.cases += 1
            for step in case():
                lookout.see(step)
                if lookout.steps > most:
                    return False
        return True
    return False


def _scored(selector: Selector, lookout: Lookout, rows: Rows, rng: Random, choice: int) -> float:
    if not (sizes := lookout.question.sizes(rows, lookout.level.problem)):
        return -math.inf
    lookout.cases += 1
    return selector.score(lookout, rows, sizes[choice % len(sizes)], rng)


def draw_with_hypothesis(selector: Selector, lookout: Lookout) -> None:
    from hypothesis import strategies as st

    from tcdcheck.explore import sampling, strategies

    level, stops = lookout.level, list[Exception]()
    rows: st.SearchStrategy[list[Vector]]
    if level.problem:
        rows = st.lists(st.sampled_from(level.pool()), min_size=level.rows, max_size=level.rows)
    else:
        shape: dict[str, Any] = {"max_size": level.rows, "min_objectives": level.m, "max_objectives": level.m}
        numbers = st.integers(0, level.top)
        rows = strategies.fronts(**shape, numbers=numbers) | strategies.populations(**shape, numbers=numbers)

    def look(example: tuple[list[Vector], Random]) -> float | None:
        """Hypothesis hears of no violation, since shrinking is done afterwards, in the same way for all engines."""
        points, rng = example
        try:
            return None if stops else _scored(selector, lookout, tuple(points), rng, rng.getrandbits(16))
        except (Violated, OutOfTime) as stop:
            stops.append(stop)
            return None

    examples = min(100, 2000 // level.rows + 2)
    sampling.sample(st.tuples(rows, strategies.seeds()), look, examples=examples, seed=lookout.seed)
    if stops:
        raise stops[0]


def climb(selector: Selector, lookout: Lookout) -> None:
    """Simulated annealing on the margin."""
    rng, required = Random(lookout.seed), lookout.question.required(lookout.level)
    for number, (rows, tries) in enumerate(selector.starts(lookout.level, lookout.seed, rng)):
        pool = some_values(lookout.level, rng, 300 if tries > 10 else 8)
        rows = rows if {*required} <= {*rows} else (*required, *rows[len(required) :])
        current = _scored(selector, lookout, rows, rng, choice := rng.getrandbits(16) * (number % 2 == 0))
        for attempt in range(tries):
            new = _scored(selector, lookout, candidate := _neighbour(rows, pool, rng), rng, choice)
            if new >= current + 0.15 * (1 - attempt / tries) * math.log(1 - rng.random()):
                rows, current = candidate, new


def simulate(selector: Selector, lookout: Lookout) -> None:
    selector.simulate(lookout, Random(lookout.seed))


BY_NAME = {"enumeration": enumerate_shard, "hypothesis": draw_with_hypothesis, "local": climb, "runs": simulate}


def _neighbour(rows: Rows, pool: list[Vector], rng: Random) -> Rows:
    new, j, kind = list(rows), rng.randrange(len(rows)), rng.random()
    if kind < 0.15:
        new[j] = rng.choice(rows)
    elif kind < 0.25:  # the order of the rows is the order of ties
        new.insert(rng.randrange(len(rows)), new.pop(j))
    elif kind < 0.45:
        some = rng.sample(pool, min(len(pool), 8))
        new[j] = min(some, key=lambda x: sum(abs(float(a - b)) for a, b in zip(x, rows[j])))
    else:  # a new value, in place of all that are comparable with it, or else of a copy
        present = set(rows)
        fresh = [x for x in rng.sample(pool, min(len(pool), 6)) if x not in present] or [rng.choice(pool)]
        x, rivals = min(((x, {y for y in present if comparable(x, y)}) for x in fresh), key=lambda pair: len(pair[1]))
        new = [x if y in rivals else y for y in rows]
        new[j if rivals else next((k for k in range(j, len(rows)) if rows.count(rows[k]) > 1), j)] = x
    return tuple(new)
