"""`guarantees`: for each guarantee and number of objectives, the largest N at which a survival rule broke it."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from math import floor
from random import Random
from typing import Any

from tcdcheck.invariants.invariant import Tally
from tcdcheck.invariants.monitor import describe
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.verdict import Status
from tcdcheck.invariants.width import width
from tcdcheck.jobs.runner import Runner
from tcdcheck.oracle.subjects.black_box import BlackBox, OutOfTime, Rule
from tcdcheck.reference.inputs import Direction, InputError, as_integer
from tcdcheck.reference.problems import Problem
from tcdcheck.theorem_checks.hunting.engines import Find
from tcdcheck.theorem_checks.hunting.levels import Level, is_omm
from tcdcheck.theorem_checks.hunting.question import Question
from tcdcheck.theorem_checks.hunting.rule_selector import OVERTIME, AnyRule, FreshStarts
from tcdcheck.theorem_checks.hunting.search import Search, Task, pursue
from tcdcheck.theorem_checks.hunting.value_sets import long_lines, value_sets

GUARANTEES = {
    "theorem-2": "nothing good is lost",
    "corollary-3": "Pareto values stay",
    "extremes-kept": "extremes stay",
    "mei-kept": "an even spread stays",
}
OBJECTIVES = (2, 3, 4)
MOST_TIMES = 8  # N is at most so many times the width


@dataclass(frozen=True)
class Guarantee:
    """One cell of the table: a `claim` on so many `objectives`, with the `steps` that put it to the test.

    If it was broken, `witness` is the one with the largest N as a multiple of its problem's width. A cell is never
    true, because a search cannot show that a guarantee is kept; ask whether it is `broken`.
    """

    claim: str
    objectives: int
    steps: int
    witness: Witness | None = None
    note: str = ""  # on the calls that got no answer, and on state

    @property
    def broken(self) -> bool:
        return self.witness is not None

    @property
    def status(self) -> Status:
        return "fail" if self.broken else "unknown"

    def __bool__(self) -> bool:
        return False

    @property
    def multiple(self) -> float | None:
        return self.witness.step.size / (self.witness.step.width or 1) if self.witness else None

    def __str__(self) -> str:
        if self.witness is None:
            return f"not broken in {self.steps:,}" if self.steps else "not tested"
        return f"{self.multiple:.3g}×{'+' * (self.multiple == MOST_TIMES)} (N={self.witness.step.size})"

    def to_json(self) -> dict[str, Any]:
        step = self.witness and self.witness.step
        return {
            **{key: getattr(self, key) for key in ("claim", "objectives", "status", "steps", "multiple", "note")},
            "broken": self.broken,
            "size": step and step.size, "width": step and step.width,
            "witness": self.witness and self.witness.to_json(),
        }  # fmt: skip


class _Table(list[Guarantee]):
    def __bool__(self) -> bool:
        return len(self) > 0 and all(self)


def _merit(find: Find) -> tuple[Fraction, int]:
    return Fraction(find.run[-1].size, find.run[-1].width or 1), -find.run[-1].size


class _Cell(Search):
    """A search that goes on after a violation, at larger N."""

    def __init__(self, rule: AnyRule, table: list["_Cell"]) -> None:
        self.rule, self.table, self.rng = rule, table, Random(f"{rule.question.seed} {len(table)}")
        self.m, self.widths = rule.question.problems[0].m, {one: width(one) for one in rule.question.problems}
        sizes = ((one, size) for one, wide in self.widths.items() for size in range(1, MOST_TIMES * wide + 1))
        super().__init__(rule, [Level(2 * size, one) for one, size in sizes])
        self.finds: list[Find] = []  # each better than the one before
        self.overheard, rule.onlooker = Tally(), self._show_to_the_others

    def _show_to_the_others(self, find: Find) -> None:
        for cell in self.table:
            if cell is not self and cell.m == self.m and cell.overheard.record(cell.question.invariant, find.run[-1]):
                cell.keep(find)

    def level_for(self, turn: int) -> int:
        """Mostly just above what is known to break the guarantee, and at times far above."""
        rng, known = self.rng, _merit(self.finds[-1])[0] if self.finds else 0
        where, wide = rng.choice(list(self.widths.items()))
        fewest = wide if "width" in self.question.hypotheses else self.m
        is_narrow = known < 1 and self.question.required(self.levels[0])  # the MEI bound matters below the width
        most = wide * (1 + (rng.random() < 0.1) if is_narrow else MOST_TIMES)
        least = min(max(fewest, floor(known * wide) + 1), most)
        is_far = rng.random() < (0.25 if fewest == wide else 0.6)
        far = rng.choice((most, rng.randint(least, most))) if is_far else least
        return self.levels.index(Level(2 * min(far + rng.choice((0, 0, 0, 1, 2)), most), where))

    def is_worth(self, level: int) -> bool:
        """Large populations are slow, so most are passed over. So are most turns once the largest N is broken."""
        is_done = self.finds and _merit(self.finds[-1])[0] == MOST_TIMES
        return bool(self.rng.random() < (40 / self.levels[level].rows) ** 1.5 / (5 if is_done else 1))

    def _violated(self, task: Task) -> None:
        """The first is confirmed at once, which tells whether the rule keeps state."""
        self.keep(self.find_of(task))
        if not self.rule.runs.has_confirmed or self.rule.box.keeps_state:
            self.confirm()

    def keep(self, find: Find) -> None:
        if not self.finds or (_merit(find), find.confirmed) > (_merit(self.finds[-1]), self.finds[-1].confirmed):
            self.finds.append(find)
        self.rule.promising[find.level.problem] = find.run[-1].combined

    def confirm(self) -> None:
        """Drops the best finds until one comes again after a fresh start."""
        while self.finds and not self.finds[-1].confirmed:
            again = self.rule.confirmed(self.finds[-1])
            self.finds.pop()
            if again is None:
                continue
            for cell in self.table:
                if cell.m == self.m and cell.question.invariant.violation(again.run[-1]):
                    cell.keep(again)

    def result(self, interrupted: bool) -> Guarantee:
        best, witness = next((find for find in reversed(self.finds) if find.confirmed), None), None
        if best and (where := best.level.problem):
            trial = self.rule.trial(best.level)
            with suppress(OutOfTime, KeyboardInterrupt):
                best = best if interrupted else replace(best, run=trial.shortened(best.run, self.question.budget / 50))
            witness = trial.witness(best.run, problem=describe(where) if where.is_benchmark else {"name": where.name})
        late = self.finds and not self.finds[-1].confirmed
        notes = [*["it was interrupted"] * interrupted, *self.rule.doubts()]
        steps = self.decisive + self.overheard.decisive
        is_starved = not steps and not interrupted and (start := self.rule.box.start_up) > 1
        notes += [f"each fresh start took {start:.0f} s of the budget"] if is_starved else []
        notes += ["there was no time to confirm all that was seen"] * bool(late)
        return Guarantee(str(self.question.claim), self.m, steps, witness, "; ".join(notes))


def _questions(objectives: Iterable[int], options: dict[str, Any], own: dict[str, Any]) -> Iterator[Question]:
    """One for each cell."""
    if not (chosen := sorted({as_integer(m, "the number of objectives", 2, 100 if own else 4) for m in objectives})):
        raise InputError("give at least one number of objectives")
    columns: list[Iterable[Problem]] = [*map(value_sets, chosen)] if not own else []
    if own:
        m = {"m": chosen[0]} if len(chosen) == 1 else {}
        columns = [Question.of("theorem-2", options | m | ({} if "n" in own else {"max_n": 6}) | own).problems]
    for claim in GUARANTEES:
        for problems in map(tuple, columns):
            if "omm" in Question.of(claim, options).hypotheses:
                lines = problems if own else tuple(long_lines()) * (problems[0].m == 2)
                problems = tuple(filter(is_omm, lines))
            yield from [Question.of(claim, options | {"problem": problems})] * bool(problems)


def guarantees(
    survival: Rule,
    *,
    maximise: Direction = True,
    objectives: Iterable[int] = OBJECTIVES,
    budget: float = 50.0,
    seed: int = 0,
    kind: str = "float64",
    timeout: float = 5.0,
    progress: Callable[[int, str], object] | None = None,
    problem: str | Callable[..., Any] | None = None,
    n: int | None = None,
    k: int | None = None,
) -> list[Guarantee]:
    """Searches for the largest N at which a survival rule breaks each guarantee, on two, three and four objectives.

    Args:
        survival: A function `f(points, size)` that gives the surviving rows, or a `Program`.
        maximise: Whether the rule takes larger values to be better.
        objectives: The numbers of objectives to try, among 2, 3 and 4.
        budget: The seconds for everything. Confirming the witnesses may take three more.
        seed: The seed of the search.
        kind: The type of the points, as for `check`.
        timeout: The seconds that one call may take.
        progress: Is called with the steps so far, and with what is being tried.
        problem: A benchmark or your own function of bits, to try in place of the usual problems.
        n: Its number of bits. By default, each from 1 to 6 is tried.
        k: The gap of ojzj.

    Returns:
        One `Guarantee` for each cell of the table. After Ctrl-C, it has what was confirmed so far. Neither the
        table nor a cell is ever true, so a test asserts `not any(cell.broken for cell in table)`.

    Examples:
        >>> import tcdcheck
        >>> table = tcdcheck.guarantees(lambda points, size: range(size), budget=1)
        >>> table[0].claim, table[0].objectives, table[0].broken
        ('theorem-2', 2, True)
    """
    if not isinstance(maximise, bool):
        raise InputError("maximise must be one bool here, since the number of objectives varies")
    if problem is None and (n or k):
        raise InputError("n and k need a problem")
    end = time.time() + budget
    own = {key: v for key, v in {"problem": problem, "n": n, "k": k}.items() if v is not None}
    questions = list(_questions(objectives, {"survival": survival, "budget": budget, "seed": seed}, own))
    with BlackBox(survival, maximise, kind, timeout) as box:
        box.until, starts, cells = end + OVERTIME, FreshStarts(), list[_Cell]()
        for question in questions:
            cells.append(_Cell(AnyRule(question, box, starts), cells))

        def tasks() -> Iterator[Task]:
            for turn in count():
                cell = cells[number := turn % len(cells)]
                if cell.is_worth(level := cell.level_for(turn)):
                    yield Task(cell.rule.engine_for("local"), level, cell.question.seed * 10**6 + turn, number)

        def end_of_search() -> float:
            """Each violation that is still to be confirmed will take a fresh start."""
            waiting = sum(not cell.finds[-1].confirmed for cell in cells if cell.finds)
            return end - min(box.start_up * waiting, budget / 2)

        interrupted = pursue(cells, tasks(), Runner(1), None, end_of_search, progress or (lambda steps, note: None))
        try:
            for cell in () if interrupted else cells:
                cell.confirm()
        except (KeyboardInterrupt, OutOfTime) as stop:
            interrupted = isinstance(stop, KeyboardInterrupt)
        return _Table(cell.result(interrupted) for cell in cells)
