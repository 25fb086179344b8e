"""A hunt's selector that is a black box. It is asked single steps, and whole runs from a fresh start."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from operator import itemgetter
from random import Random

from tcdcheck.explore import pressure
from tcdcheck.explore.populations import Space
from tcdcheck.explore.shrinking import Rows
from tcdcheck.invariants.monitor import describe
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.oracle.subjects.black_box import BlackBox, OutOfTime
from tcdcheck.oracle.subjects.serving import Renewable
from tcdcheck.reference.problems import Problem
from tcdcheck.reference.step import Step
from tcdcheck.theorem_checks.hunting.engines import Find, Lookout, Selector, Violated, climb, some_values
from tcdcheck.theorem_checks.hunting.levels import Level
from tcdcheck.theorem_checks.hunting.rule_witnesses import Trial

GENERATIONS = (10, 30, 30, 120)
OVERTIME = 3.0  # seconds beyond the budget, for what was found late
HOPELESS = 40  # calls without any answer
SPOT_CHECK = 20  # one in so many answers of a rule declared deterministic is asked for twice


@dataclass
class FreshStarts:
    """Of one black box."""

    count: int = 0  # of runs
    has_confirmed: bool = False  # whether one has served to confirm a violation

    def is_due(self, box: BlackBox) -> bool:
        """Runs grow rarer, since each costs a new process, unless the rule needs none."""
        calls = 150 * (self.count + 1) if isinstance(box.rule, Renewable) else 600 * (self.count + 1) ** 1.5
        return box.keeps_state or box.answered >= calls


@dataclass
class AnyRule(Selector):
    box: BlackBox
    runs: FreshStarts = field(default_factory=FreshStarts)
    answered: int = 0
    unanswered: int = 0
    trouble: str = ""  # with the first call that was not answered
    wavers: bool = False
    unconfirmed: bool = False
    promising: dict[Problem | None, Rows] = field(default_factory=dict)  # for each problem, rows that it failed on
    onlooker: Callable[[Find], object] | None = None  # is shown every sampled step, whether or not it violates
    _retries: int = 1

    def __post_init__(self) -> None:
        for problem in self.question.problems:
            self.box.require_apart(problem.values, problem.name)

    @property
    def is_exhausted(self) -> bool:  # type: ignore[override]
        return not self.answered and self.unanswered >= (3 if "hang:" in self.trouble else HOPELESS)

    @property
    def settles(self) -> bool:  # type: ignore[override]
        return self.question.deterministic

    def _counted(self, step: Step | None) -> Step | None:
        self.answered, self.unanswered = self.answered + (step is not None), self.unanswered + (step is None)
        self.trouble = self.trouble or (self.box.trouble if step is None else "")
        return step

    def _single(self, rows: Rows, size: int, level: Level) -> Step | None:
        """Built-in hypotheses do not ask who survives, so a step outside them needs no call.

        A call that fails may do so because of what is left from another problem, so the first is tried afresh.
        """
        question, box, is_renewable = self.question, self.box, isinstance(self.box.rule, Renewable)
        any_step = Step(combined=rows, survivors=tuple(range(size)))
        if question.built_in and question.invariant.unmet(question.placed(any_step, level.problem)):
            return None
        if is_renewable or box.keeps_state:
            box.restart()
        if (step := box.step(rows, size)) is None and self._retries and box.answered and not is_renewable:
            self._retries -= 1
            box.restart()
            box.keeps_state |= box.can_restart and (step := box.step(rows, size)) is not None
        return self._counted(step)

    def space(self, level: Level) -> Space:
        """Every population in every order of its rows."""
        count = level.values**level.rows
        return Space(count, lambda: (partial(self.steps, level, x) for x in product(level.pool(), repeat=level.rows)))

    def steps(self, level: Level, rows: Rows) -> Iterator[Step]:
        for size in () if self.box.keeps_state else self.question.sizes(rows, level.problem):
            if step := self._single(rows, size, level):
                yield step
                if self.settles and self.answered % SPOT_CHECK == 0:
                    self.wavers |= self.box.step(rows, size) != step

    def score(self, lookout: Lookout, rows: Rows, size: int, rng: Random) -> float:
        return self._show(lookout, [step], "local") if (step := self._single(rows, size, lookout.level)) else -math.inf

    def _show(self, lookout: Lookout, run: list[Step], engine: str) -> float:
        if self.onlooker:
            last = self.question.placed(run[-1], lookout.level.problem)
            self.onlooker(Find(lookout.level, [*run[:-1], last], engine))
        return lookout.see(run[-1], tuple(run[:-1]))

    def starts(self, level: Level, seed: int, rng: Random) -> Iterator[tuple[Rows, int]]:
        """Many short climbs from populations that tempt a rule to lose a value, and the fewer the larger they are."""
        pool, like = sorted(set(some_values(level, rng, 40))), self.promising.get(level.problem)
        has_few_values = "width" in self.question.hypotheses and not level.problem
        for _ in range(min(1 + 1500 // level.rows**2, 20)):
            most = level.rows // 2 + rng.randrange(3) if has_few_values else None
            if like and rng.random() < 0.5:
                rows = pressure.varied(like, pool, level.rows, rng)
            else:
                rows = pressure.crowded(pool, level.rows, rng, most)
            yield rows, rng.choice((0, 0, 0, 4))

    def engine_for(self, planned: str) -> str:
        return "runs" if self.runs.is_due(self.box) else planned

    def simulate(self, lookout: Lookout, rng: Random) -> None:
        """It often starts among poor or few values, as a real run does."""
        pool, size, steps = sorted(set(some_values(lookout.level, rng, 40))), -(-lookout.level.rows // 2), list[Step]()
        self.runs.count += 1
        self.box.restart()
        poorest = sorted(pool, key=rng.choice((sum, itemgetter(rng.randrange(len(pool[0]))), lambda x: rng.random())))
        growth = rng.choice((len(pool), len(pool) // 4 + 1, len(pool) // 12 + 1))  # of the values within reach
        parents = tuple(rng.choices(poorest[:growth], k=size))
        for number in range(rng.choice(GENERATIONS)):
            children = pressure.offspring(poorest[: growth * (number + 1)], parents, rng)
            if (step := self._counted(self.box.step((*parents, *children), size))) is None:
                return
            if self.trial(lookout.level).place(step):
                lookout.cases += 1
                self._show(lookout, [*steps, step], "runs")
            steps.append(step)
            parents = step.population

    def trial(self, level: Level) -> Trial:
        question, problem = self.question, level.problem

        def place(step: Step) -> Step | None:
            fits = problem or len(step.combined[0]) in question.objectives
            is_a_case = fits and step.size in question.sizes(step.combined, problem)
            return question.placed(step, problem) if is_a_case else None

        return Trial(self.box, question.invariant, place)

    def confirmed(self, find: Find) -> Find | None:
        """It must come again after a fresh start, which a run had. The first is seen through, whatever the time."""
        if find.confirmed:
            return find
        until, self.box.until = self.box.until, self.box.until if self.runs.has_confirmed else math.inf
        try:
            run = self.trial(find.level).afresh(find.run[-1].combined, find.run[-1].size)
        finally:
            self.box.until, self.runs.has_confirmed = until, True
        if run:
            return replace(find, run=run, confirmed=True)
        self.unconfirmed, self.box.keeps_state = True, True
        return None

    def _in_a_smaller_level(self, find: Find, end: float) -> Find:
        """Shrinking cannot reach a smaller problem, and may miss a smaller space, so those are sampled first."""
        smaller = (level for level in self.question.levels if level != find.level and level.is_within(find.level))
        for level, seed in product(smaller if len(find.run) == 1 else (), range(4)):
            try:
                climb(self, lookout := Lookout(self.question, level, end, seed))
            except Violated:
                return self.confirmed(Find(level, lookout.best[1] if lookout.best else [], "local")) or find
        return find

    def witness(self, find: Find, seconds: float, minimal: bool) -> Witness:
        with suppress(KeyboardInterrupt, OutOfTime):
            if seconds:
                with suppress(OutOfTime):
                    find = find if self.box.keeps_state else self._in_a_smaller_level(find, time.time() + seconds / 2)
                run = self.trial(find.level).shrunk(find.run, seconds / 2, keep_values=find.level.problem is not None)
                find = replace(find, run=run)
        problem = {"problem": describe(find.level.problem)} if find.level.problem else {}
        return self.trial(find.level).witness(find.run, size="shrunk", **problem)

    def doubts(self) -> list[str]:
        calls = f"{self.unanswered:,} calls got no answer" if self.answered else "every call of the rule failed"
        doubts = {
            f"{calls}, the first {self.trouble}": self.unanswered,
            "its answers depend on earlier calls, so only runs from a fresh start count": self.box.keeps_state,
            "one violation did not come again after a fresh start": self.unconfirmed,
            "it is declared deterministic, but its answers vary": self.wavers,
        }
        return [text for text, holds in doubts.items() if holds]
