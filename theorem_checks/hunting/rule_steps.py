"""The two ways of asking a black box: single steps on any population, and whole runs from a fresh start."""

from collections.abc import Generator, Sequence
from operator import itemgetter
from random import Random
from time import monotonic

from tcdcheck.explore import pressure
from tcdcheck.explore.shrinking import Rows
from tcdcheck.oracle.subjects.black_box import BlackBox
from tcdcheck.oracle.subjects.serving import Renewable
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.step import Step

GENERATIONS = (10, 30, 30, 120)
RUN_SHARE = 0.3  # of the time, unless the rule is seen to keep state
HOPELESS = 40  # calls without any answer


class Asker:
    def __init__(self, box: BlackBox, rng: Random) -> None:
        self.box, self.rng = box, rng
        self.keeps_state = False  # then only runs tell what it does
        self.runs, self._start, self._in_runs, self._retries = 0, monotonic(), 0.0, 3

    @property
    def is_hopeless(self) -> bool:
        return not self.box.answered and self.box.unanswered >= (3 if "hang:" in self.box.trouble else HOPELESS)

    @property
    def wants_a_run(self) -> bool:
        share = 0.9 if self.keeps_state else RUN_SHARE
        return self.box.answered > 200 * (not self.keeps_state) and self._in_runs < share * (monotonic() - self._start)

    def single(self, rows: Rows, size: int) -> Step | None:
        """A call that fails may do so because of what is left from another problem, so a few are tried afresh."""
        if isinstance(self.box.rule, Renewable) or self.keeps_state:
            self.box.restart()
        before = self.box.unanswered, self.box.trouble
        step = self.box.step(rows, size)
        if step is None and self._retries and self.box.answered and not isinstance(self.box.rule, Renewable):
            self._retries -= 1
            if self.box.restart() and (step := self.box.step(rows, size)):
                self.keeps_state, (self.box.unanswered, self.box.trouble) = True, before
        return step

    def run(self, pool: Sequence[Vector], size: int, until: float) -> Generator[list[Step], None, None]:
        """After each generation, the steps so far. It often starts among poor or few values, as a real run does."""
        rng, start, steps = self.rng, monotonic(), list[Step]()
        self.runs += 1
        try:
            self.box.restart()
            i = rng.randrange(len(pool[0]))
            poorest = sorted(pool, key=rng.choice((sum, itemgetter(i), lambda x: rng.random())))
            growth = rng.choice((len(pool), len(pool) // 4 + 1, len(pool) // 12 + 1))  # of the values within reach
            parents = tuple(rng.choices(poorest[:growth], k=size))
            for number in range(rng.choice(GENERATIONS)):
                children = pressure.offspring(poorest[: growth * (number + 1)], parents, rng)
                if monotonic() > until or (step := self.box.step((*parents, *children), size)) is None:
                    return
                steps.append(step)
                yield steps
                parents = step.population
        finally:
            self._in_runs += monotonic() - start

    def caveats(self) -> str:
        missed = [f"{self.box.unanswered:,} calls got no answer, the first {self.box.trouble}"] * bool(self.box.trouble)
        state = ["its answers depend on earlier calls, so only runs from a fresh start count"] * self.keeps_state
        return "; ".join(missed + state)
