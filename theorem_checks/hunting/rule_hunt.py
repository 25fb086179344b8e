"""A hunt against a survival rule that is a black box."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from itertools import product
from random import Random
from time import monotonic
from typing import Any

from tcdcheck.explore import pressure
from tcdcheck.explore.shrinking import Rows
from tcdcheck.invariants.invariant import Tally
from tcdcheck.invariants.monitor import describe
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.subjects.black_box import BlackBox
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.step import Step
from tcdcheck.theorem_checks.hunting.engines import pool_of
from tcdcheck.theorem_checks.hunting.question import Level, Question
from tcdcheck.theorem_checks.hunting.rule_steps import Asker
from tcdcheck.theorem_checks.hunting.rule_witnesses import Run, Trial

TURN = 50  # steps of one engine, before the next has its turn
MOST_SEQUENCES, MOST_VALUES = 10**7, 5000  # of a level that is enumerated
DESCENT = 150  # populations of each smaller level, once there is a witness
SPOT_CHECK = 20  # one in so many answers of a rule declared deterministic is asked for twice


class RuleHunt:
    def __init__(self, box: BlackBox, question: Question, levels: list[Level], deterministic: bool, seed: int) -> None:
        self.box, self.question, self.levels, self.deterministic = box, question, levels, deterministic
        self.rng = Random(seed)
        self.asker, self.tally, self.cases = Asker(box, self.rng), Tally(), Counter[str]()
        self.finished: list[Level] = []
        self.outside: set[str] = set()  # the dropped hypotheses that an enumerated step did not meet
        self.wavers = self.unconfirmed = False
        self.found: tuple[Level, Run] | None = None

    def _trial(self, level: Level) -> Trial:
        def place(step: Step) -> Step | None:
            fits = level.problem or len(step.combined[0]) in self.question.objectives
            is_a_case = fits and step.size in self.question.sizes(step.combined, level.problem)
            return self.question.placed(step, level.problem) if is_a_case else None

        return Trial(self.box, self.question.invariant, place)

    def _violates(self, step: Step, level: Level, engine: str) -> bool:
        self.cases[engine] += 1
        placed = self.question.placed(step, level.problem)
        if engine == "enumeration" and not self.question.invariant.unmet(placed):
            self.outside.update(name for name in self.question.dropped if self.question.is_outside(placed, name))
        return self.tally.record(self.question.invariant, placed) is not None

    def _try(self, rows: Rows, size: int, level: Level, engine: str) -> Step | None:
        if (step := self.asker.single(rows, size)) and self._violates(step, level, engine):
            run = self._trial(level).afresh(rows, size)
            self.found = (level, run) if run else None
            self.unconfirmed = self.asker.keeps_state = self.unconfirmed or not run
        return step

    def _sizes(self, rows: Rows, level: Level) -> list[int]:
        """Built-in hypotheses do not ask who survives, so a step outside them needs no call."""
        question, sizes = self.question, self.question.sizes(rows, level.problem)
        steps = (question.placed(Step(combined=rows, survivors=tuple(range(size))), level.problem) for size in sizes)
        return [step.size for step in steps if not (question.built_in and question.invariant.unmet(step))]

    def _enumeration(self) -> Iterator[None]:
        """Every population in every order of its rows."""
        for level in self.levels:
            if level.values**level.rows > MOST_SEQUENCES or level.values > MOST_VALUES:
                continue
            pool = pool_of(level)
            whole = True
            for rows in product(pool, repeat=level.rows):
                if self.asker.keeps_state:  # each step would need a fresh start, and no pass could come of it
                    return
                for size in self._sizes(rows, level):
                    step = self._try(rows, size, level, "enumeration")
                    whole &= step is not None
                    if self.found:
                        break
                    if step and self.deterministic and self.rng.randrange(SPOT_CHECK) == 0:
                        self.wavers |= self.box.step(rows, size) != step
                yield
            self.finished += [level] * whole

    def _some_values(self, level: Level) -> list[Vector]:
        if level.problem:
            return pool_of(level)
        return sorted({tuple(self.rng.randint(0, level.top) for _ in range(level.m)) for _ in range(40)})

    def _sampling(self, until: float) -> Iterator[None]:
        while True:
            level = self.levels[int(len(self.levels) * self.rng.random() ** self.rng.choice((1, 3)))]
            pool = self._some_values(level)
            if self.asker.wants_a_run and level.rows % 2 == 0:
                yield from self._whole_run(level, pool, until)
                continue
            for _ in range(4):
                most = level.rows // 2 + self.rng.randrange(3) if "width" in self.question.hypotheses else None
                rows = pressure.crowded(pool, level.rows, self.rng, most)
                if sizes := self._sizes(rows, level):
                    self._try(rows, self.rng.choice((sizes[0], self.rng.choice(sizes))), level, "sampling")
                yield

    def _whole_run(self, level: Level, pool: list[Vector], until: float) -> Iterator[None]:
        """It is one turn, since no other call may come between its steps."""
        with closing(self.asker.run(pool, level.rows // 2, until)) as run:
            for steps in run:
                if (placed := self._trial(level).place(steps[-1])) and self._violates(placed, level, "runs"):
                    self.found = level, [*steps[:-1], placed]
                    break
        yield

    def search(self, seconds: float, engines: tuple[str, ...], progress: Callable[[int, str], object]) -> bool:
        """Whether it was interrupted. A bounded space of a deterministic rule gets most of the time."""
        until, for_a_pass = monotonic() + seconds, self.deterministic and self.question.finite
        turns = {self._enumeration(): TURN * (20 if for_a_pass else 1)} if "enumeration" in engines else {}
        turns |= {self._sampling(until): TURN} if engines != ("enumeration",) else {}
        try:
            while turns and not (for_a_pass and len(self.finished) == len(self.levels) and self.asker.runs >= 3):
                for source, count in list(turns.items()):
                    for _ in range(count):
                        if next(source, "done"):
                            del turns[source]
                            break
                        if self.found or monotonic() > until or self.asker.is_hopeless:
                            return False
                progress(self.box.answered, self.box.name)
        except KeyboardInterrupt:
            return True
        return False

    def _descend(self, level: Level, seconds: float) -> None:
        """Shrinking cannot reach a smaller problem, and may miss a smaller space, so those are sampled first."""
        end, found = monotonic() + seconds, self.found
        for other in (other for other in self.levels if other != level and other.is_within(level)):
            pool = self._some_values(other)
            for _ in range(DESCENT):
                if self.asker.keeps_state or monotonic() > end:
                    return
                rows, self.found = pressure.crowded(pool, other.rows, self.rng), None
                if sizes := self._sizes(rows, other):
                    self._try(rows, self.rng.choice(sizes), other, "sampling")
                if self.found:
                    return
                self.found = found

    def verdict(self, interrupted: bool, shrink_seconds: float) -> Verdict:
        covered = [str(a) for a in self.finished if not any(a != b and a.is_within(b) for b in self.finished)]
        details: dict[str, Any] = {"cases": dict(self.cases), "covered": covered, "interrupted": interrupted}
        details |= {"steps": self.box.answered, "unanswered": self.box.unanswered}
        if self.found:
            level, run = self.found
            with suppress(KeyboardInterrupt):
                if len(run) == 1 and not interrupted:
                    self._descend(level, shrink_seconds / 2)
                    level, run = self.found
                if not interrupted:
                    run = self._trial(level).shrunk(run, shrink_seconds / 2, keep_values=level.problem is not None)
            trial = self._trial(level)
            witness = trial.witness(
                run, size="shrunk", **({"problem": describe(level.problem)} if level.problem else {})
            )
            hint = f"\n{witness.context['hint']}" if "hint" in witness.context else ""
            after = f", after {len(run) - 1} earlier step{'s' * (len(run) > 2)} of a run" * (len(run) > 1)
            return Verdict(
                "fail", f"{witness.violation.message}{after} (shrunk){hint}", witness, details | {"minimal": False}
            )
        if not self.box.answered and self.box.unanswered:
            return Verdict("unknown", f"every call of the rule failed, the first {self.box.trouble}", details=details)
        if not (doubt := self._doubt()):
            named = "; ".join(map(str, self.finished))
            if len(self.finished) > 3:
                named = f"{len(self.finished)} spaces, from {self.finished[0]} up to {'; '.join(covered)}"
            spaces = f"every population of {named}, in every order of its rows"
            reason = f"no counterexample in the stated space: enumerated {spaces}, taking the rule to be deterministic"
            return Verdict("pass", reason, details=details)
        how = "interrupted after" if interrupted else "no counterexample found in"
        tried = f"{how} {self.box.answered:,} steps" + ", some of them in runs of many generations" * bool(
            self.asker.runs
        )
        return Verdict("unknown", "; ".join(filter(None, (tried, self.asker.caveats(), doubt))), details=details)

    def _doubt(self) -> str:
        """Why this is no pass."""
        unvaried = [name for name in self.question.dropped if name not in self.outside]
        for holds, why in (
            (not self.unconfirmed, "one violation did not come again after a fresh start"),
            (self.tally.decisive, "no step gave the claim anything to decide"),
            (self.deterministic, "a pass needs a rule that is declared deterministic, and a bounded space"),
            (not (self.wavers or self.asker.keeps_state), "it is declared deterministic, but its answers vary"),
            (self.question.finite, "a pass needs a bounded space"),
            (len(self.finished) == len(self.levels), "the space was not finished in every order of the rows"),
            (not unvaried, f"every step there meets the dropped hypothesis `{next(iter(unvaried), '')}`"),
        ):
            if not holds:
                return why
        return ""
