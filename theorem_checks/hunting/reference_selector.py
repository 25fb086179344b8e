"""A hunt's selector that is NSGA-II itself, with the distance that the question names."""

import math
import time
from collections.abc import Iterator
from functools import partial
from itertools import combinations_with_replacement
from random import Random
from typing import Any

from tcdcheck.explore import populations
from tcdcheck.explore.pressure import antichain
from tcdcheck.explore.shrinking import Rows
from tcdcheck.invariants.monitor import describe
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.dominance import nondominated_sort
from tcdcheck.reference.selection import survival
from tcdcheck.reference.step import Step
from tcdcheck.theorem_checks.hunting.engines import Find, Lookout, Selector, some_values
from tcdcheck.theorem_checks.hunting.levels import Level, is_omm
from tcdcheck.theorem_checks.hunting.reachability import reachability
from tcdcheck.theorem_checks.hunting.reduction import reduced
from tcdcheck.theorem_checks.hunting.reference_steps import all_steps, one_step

COMPILED_FROM = 40  # rows; from here the fast engine scores the candidates


class Reference(Selector):
    def space(self, level: Level) -> populations.Space:
        question = self.question
        plain = question.crowding.name == "truthful" and question.correlated and question.invariant.ignores_copies
        if plain and is_omm(level.problem) and level.populations > 2000:
            size, needed = level.rows // 2, question.required(level)
            return populations.collapsed(level.pool(), size, question.crowding, question.selections, including=needed)
        return populations.Space(
            level.populations,
            lambda: (partial(self.steps, level, x) for x in combinations_with_replacement(level.pool(), level.rows)),
        )

    def steps(self, level: Level, rows: Rows) -> Iterator[Step]:
        """A claim about distances alone is also put to each front, since those are what a run measures."""
        question = self.question
        fronts = nondominated_sort(rows) if level.problem and not question.selections else ()
        for part in dict.fromkeys([rows, *(tuple(rows[row] for row in front) for front in fronts)]):
            yield from all_steps(question, part, question.sizes(rows, level.problem), question.selections)

    def _compiles(self, level: Level, seed: int) -> bool:
        """The fast engine keeps ties in row order, so the classic distance has it only in every other task."""
        question = self.question
        is_known = question.built_in and question.selections and question.crowding.name in DISTANCES
        suits = question.correlated or (question.crowding.name == "classic" and seed % 2 == 1)
        return bool(is_known and suits and level.rows > COMPILED_FROM)

    def starts(self, level: Level, seed: int, rng: Random) -> Iterator[tuple[Rows, int]]:
        """One long climb, from incomparable values."""
        values = antichain(some_values(level, rng, 300), level.rows, rng)
        tries = 6000 if self._compiles(level, seed) else min(1500, 200_000 // level.rows**2 + 20)
        yield (*values, *rng.choices(values, k=level.rows - len(values))), tries

    def score(self, lookout: Lookout, rows: Rows, size: int, rng: Random) -> float:
        """Only the reference's steps count, so it takes a step of the fast engine again if that matters."""
        question = self.question
        selections = question.selections[:1] if lookout.seed // 2 % 2 else question.selections[-1:]  # one for each task
        if not self._compiles(lookout.level, lookout.seed):
            return lookout.see(one_step(question, rows, size, selections, rng))
        from tcdcheck import fast

        name, sequential = question.crowding.name, selections[0]
        quick = fast.select_step(rows, size, distance=name, sequential=sequential, seed=rng.getrandbits(32))
        score = lookout.margin(quick := question.placed(quick, lookout.level.problem))
        is_a_record = not sequential and score > (lookout.best[0] + 1 if lookout.best else -math.inf)
        if is_a_record or question.invariant.violation(quick) or time.time() > lookout.deadline:
            place = {row: j for j, row in enumerate(quick.removals or ())}
            pick = partial(min, key=lambda row: place.get(row, len(rows)))
            lookout.see(survival(rows, size, question.crowding, sequential=sequential, pick=pick))
        return score

    def witness(self, find: Find, seconds: float, minimal: bool) -> Witness:
        question, problem = self.question, find.level.problem
        step = reduced(question, find.run[-1], problem, 0 if minimal else seconds)
        size = "minimal" if minimal else "shrunk"
        context: dict[str, Any] = {"engine": find.engine, "size": size, "correlated": question.correlated}
        context |= {"problem": describe(problem)} if problem else {}
        is_whole = question.selections or len(step.combined) == find.level.rows  # and not only a front
        context |= reachability(step, problem) if problem and is_whole else {}
        source = "reference" if question.crowding.name in DISTANCES else "variant"
        return Witness.of(question.invariant, next(question.invariant.conclude(step)), step, source, **context)
