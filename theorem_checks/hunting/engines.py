"""The three ways of searching. Each task is a fixed amount of work, so it gives the same result anywhere."""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations_with_replacement, islice, product
from random import Random
from typing import Any

from tcdcheck.explore import populations
from tcdcheck.explore.pressure import antichain, comparable
from tcdcheck.explore.random_ties import random_orders, random_step
from tcdcheck.explore.resorting import distinct_tables, every_resorted_step, families_for
from tcdcheck.explore.shrinking import Rows
from tcdcheck.explore.ties import TooManyOrders, every_order, every_step
from tcdcheck.invariants.invariant import Tally
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.orders import Orders
from tcdcheck.reference.problems import Problem
from tcdcheck.reference.selection import measurement, survival
from tcdcheck.reference.step import Step
from tcdcheck.theorem_checks.hunting.margins import margin
from tcdcheck.theorem_checks.hunting.question import Level, Question

SHARD = 100  # populations
MAX_WORK = 30_000  # steps times rows in one shard; beyond that its level is too large to enumerate
COMPILED_FROM = 40  # rows; from here local search scores its candidates with the fast engine
_COLLAPSIBLE = ("lemma-11", "lemma-11-sharp", "mei-kept")


class Stop(Exception):
    """A violation was found, or the time is up."""


@dataclass
class Lookout:
    """Sees every step of a task."""

    question: Question
    deadline: float  # by the wall clock, which workers share
    cases: int = 0
    tally: Tally = field(default_factory=Tally)
    best: tuple[float, Step] | None = None  # the violation if there is one, else the nearest miss
    late: bool = False
    outside: set[str] = field(default_factory=set)  # the dropped hypotheses that some examined step did not meet

    def see(self, step: Step, problem: Problem | None) -> float:
        step = self.question.placed(step, problem)
        if self.tally.record(self.question.invariant, step):
            self.best = math.inf, step
            raise Stop
        score = margin(self.question.invariant, step)
        if score > -math.inf:  # it meets the other hypotheses
            self.outside.update(
                n for n in self.question.dropped if n not in self.outside and self.question.is_outside(step, n)
            )
        if score > (self.best[0] if self.best else -math.inf):
            self.best = score, step
        if time.time() > self.deadline:
            self.late = True
            raise Stop
        return score


def pool_of(level: Level) -> list[Vector]:
    return sorted(level.problem.values) if level.problem else populations.grid(level.top + 1, level.m)


def _most_steps(question: Question, rows: int) -> int:
    """Whoever bounds the space wants it finished, so then a shard may take much longer."""
    return MAX_WORK * (30 if question.finite and rows <= 14 else 1) // rows


def all_steps(question: Question, rows: Rows, sizes: Sequence[int]) -> Iterator[Step]:
    """Steps that cover all that the judges accept. A user's conjecture may read anything, so it gets no shortcut."""
    crowding, how = (
        question.crowding,
        dict[str, Any](correlated=question.correlated, most_orders=_most_steps(question, len(rows))),
    )
    families = families_for(crowding, **how)

    def enough(front: Sequence[Vector]) -> Iterable[Orders]:
        if question.built_in:
            return distinct_tables(tuple(front), front, crowding, families(tuple(front), front))
        return every_order(front, **how)

    if not question.selections:
        yield from (measurement(rows, crowding, orders) for orders in enough(rows))
    for size, sequential in product(sizes, question.selections):
        if not sequential:
            yield from every_step(rows, size, crowding, sequential=False, families=enough, share=question.built_in)
            continue
        if not (question.built_in and question.sorts_anew):
            yield from every_step(
                rows, size, crowding, sequential=True, share=question.built_in, every_removal=question.built_in, **how
            )
        if question.sorts_anew:
            compares = "orders-kept" in question.invariant.dropped
            yield from every_resorted_step(rows, size, crowding, families, before_and_after=compares)


def one_step(question: Question, rows: Rows, size: int, rng: Random, sequential: bool | None = None) -> Step:
    if not question.selections:
        return measurement(rows, question.crowding, random_orders(rows, rng, correlated=question.correlated))
    sequential = rng.choice(question.selections) if sequential is None else sequential
    anew = sequential and question.sorts_anew and rng.random() < 0.5
    return random_step(
        rows, size, question.crowding, rng, sequential=sequential, correlated=question.correlated, anew=anew
    )


def space_of(question: Question, level: Level) -> populations.Space:
    problem, size = level.problem, level.rows // 2
    plain = question.crowding.name == "truthful" and question.correlated and question.invariant.id in _COLLAPSIBLE
    if (
        plain
        and problem
        and problem.is_benchmark
        and (problem.name, problem.m) == ("omm", 2)
        and level.populations > 2000
    ):
        extremes = [(0, problem.n), (problem.n, 0)] * ("extremes" in question.hypotheses)
        return populations.collapsed(problem.values, size, question.crowding, question.selections, including=extremes)

    def cases() -> Iterator[populations.Case]:
        for rows in combinations_with_replacement(pool_of(level), level.rows):
            yield partial(lambda rows: all_steps(question, rows, question.sizes(rows, problem)), rows)

    return populations.Space(level.populations, cases)


def enumerate_shard(lookout: Lookout, level: Level, shard: int) -> bool:
    """Whether the shard was finished."""
    steps = 0
    with suppress(TooManyOrders):
        for case in islice(space_of(lookout.question, level).cases(), shard * SHARD, (shard + 1) * SHARD):
            lookout.cases += 1
            for step in case():
                lookout.see(step, level.problem)
                if (steps := steps + 1) > _most_steps(lookout.question, level.rows):
                    return False
        return True
    return False


def draw_with_hypothesis(lookout: Lookout, level: Level, seed: int) -> None:
    from hypothesis import strategies as st

    from tcdcheck.explore import sampling, strategies

    question, problem = lookout.question, level.problem
    rows: st.SearchStrategy[list[Vector]]
    if problem:
        rows = st.lists(st.sampled_from(pool_of(level)), min_size=level.rows, max_size=level.rows)
    else:
        shape: dict[str, Any] = {"max_size": level.rows, "min_objectives": level.m, "max_objectives": level.m}
        numbers = st.integers(0, level.top)
        rows = strategies.fronts(**shape, numbers=numbers) | strategies.populations(**shape, numbers=numbers)
    stopped = False

    def look(example: tuple[list[Vector], Random]) -> float | None:
        nonlocal stopped  # shrinking is done afterwards, in the same way for all engines
        points, rng = tuple(example[0]), example[1]
        if not stopped and (sizes := question.sizes(points, problem)):
            lookout.cases += 1
            try:
                return lookout.see(one_step(question, points, rng.choice(sizes), rng), problem)
            except Stop:
                stopped = True
        return None

    sampling.sample(st.tuples(rows, strategies.seeds()), look, examples=min(100, 2000 // level.rows + 2), seed=seed)


def climb(lookout: Lookout, level: Level, seed: int) -> None:
    """Simulated annealing on the margin, from a population of incomparable values."""
    question, problem, rng = lookout.question, level.problem, Random(seed)
    pool: list[Vector] = (
        pool_of(level) if problem else [tuple(rng.randint(0, level.top) for _ in range(level.m)) for _ in range(300)]
    )
    sequential = rng.choice(question.selections or [False])
    # The fast engine keeps ties in row order, so the classic distance has it only in every other climb.
    compiled = level.rows > COMPILED_FROM and question.selections and question.crowding.name in DISTANCES
    compiled = (
        compiled
        and question.built_in
        and (question.correlated or (question.crowding.name == "classic" and seed % 2 == 1))
    )

    def score(rows: Rows) -> float:
        if not (sizes := question.sizes(rows, problem)):
            return -math.inf
        lookout.cases += 1
        size = sizes[seed % len(sizes)]
        if compiled:
            return _scored_quickly(lookout, rows, size, problem, sequential, rng)
        return lookout.see(one_step(question, rows, size, rng, sequential), problem)

    values = antichain(pool, level.rows, rng)
    rows = (*values, *rng.choices(values, k=level.rows - len(values)))
    if "extremes" in question.hypotheses and problem:
        rows = (pool[0], pool[-1], *rows[2:])
    current, tries = score(rows), 6000 if compiled else min(1500, 200_000 // level.rows**2 + 20)
    for attempt in range(tries):
        new = score(candidate := _neighbour(rows, pool, rng))
        if new >= current + 0.15 * (1 - attempt / tries) * math.log(1 - rng.random()):
            rows, current = candidate, new


def _scored_quickly(
    lookout: Lookout, rows: Rows, size: int, problem: Problem | None, sequential: bool, rng: Random
) -> float:
    """Only the reference's steps count, so one that is a violation or a record is taken again by the reference."""
    from tcdcheck import fast

    question = lookout.question
    quick = fast.select_step(
        rows, size, distance=question.crowding.name, sequential=sequential, seed=rng.getrandbits(32)
    )
    quick = question.placed(quick, problem)
    score = margin(question.invariant, quick)
    record = not sequential and score > (lookout.best[0] + 1 if lookout.best else -math.inf)
    if record or question.invariant.violation(quick) or time.time() > lookout.deadline:
        place = {row: j for j, row in enumerate(quick.removals or ())}
        pick = partial(min, key=lambda row: place.get(row, len(rows)))
        lookout.see(survival(rows, size, question.crowding, sequential=sequential, pick=pick), problem)
    return score


def _neighbour(rows: Rows, pool: list[Vector], rng: Random) -> Rows:
    new, j, kind = list(rows), rng.randrange(len(rows)), rng.random()
    if kind < 0.15:
        new[j] = rng.choice(rows)
    elif kind < 0.25:  # the order of the rows is the order of ties
        new.insert(rng.randrange(len(rows)), new.pop(j))
    elif kind < 0.45:
        new[j] = min(
            rng.sample(pool, min(len(pool), 8)), key=lambda x: float(sum(abs(float(a - b)) for a, b in zip(x, rows[j])))
        )
    else:  # a new value, in place of all that are comparable with it, or else of a copy
        present = set(rows)
        fresh = [x for x in rng.sample(pool, min(len(pool), 6)) if x not in present] or [rng.choice(pool)]
        x, rivals = min(((x, {y for y in present if comparable(x, y)}) for x in fresh), key=lambda pair: len(pair[1]))
        new = [x if y in rivals else y for y in rows]
        new[j if rivals else next((k for k in range(j, len(rows)) if rows.count(rows[k]) > 1), j)] = x
    return tuple(new)
