"""`guarantees`: for each guarantee and number of objectives, the largest N at which a survival rule broke it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import floor
from random import Random
from time import monotonic
from typing import Any

from tcdcheck.explore import pressure
from tcdcheck.invariants.catalogue import REPLAYABLE
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.verdict import Status
from tcdcheck.oracle.subjects.black_box import BlackBox, Rule
from tcdcheck.reference.inputs import Direction, InputError, as_integer
from tcdcheck.theorem_checks.hunting.question import for_any_rule
from tcdcheck.theorem_checks.hunting.rule_steps import Asker
from tcdcheck.theorem_checks.hunting.rule_witnesses import Run, Trial
from tcdcheck.theorem_checks.hunting.value_sets import ValueSet, long_lines, value_sets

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


@dataclass
class _Find:
    where: ValueSet
    run: Run
    confirmed: bool

    @property
    def merit(self) -> tuple[Fraction, int]:
        return Fraction(self.run[-1].size, self.where.width), -self.run[-1].size


@dataclass
class _Cell:
    invariant: Invariant
    steps: int = 0
    finds: list[_Find] = field(default_factory=list)  # each better than the one before

    @property
    def best(self) -> tuple[Fraction, int]:
        return self.finds[-1].merit if self.finds else (Fraction(0), 0)


class _Column:
    """The search on one number of objectives. Every step is held to all the guarantees."""

    def __init__(self, asker: Asker, m: int) -> None:
        self.asker, self.rng, self.m, self.sets = asker, asker.rng, m, value_sets(m)
        self.lines = long_lines() if m == 2 else []
        self.cells = {c: _Cell(for_any_rule(REPLAYABLE[c])) for c in GUARANTEES if m == 2 or c != "mei-kept"}
        self._spent = {True: 0.0, False: 0.0}  # seconds, on large inputs and on others

    def _aim(self) -> tuple[_Cell, ValueSet, int]:
        """Mostly just above what is known to break a guarantee, and at times far above."""
        claim, rng = self.rng.choice(list(self.cells)), self.rng
        cell, where = self.cells[claim], rng.choice(self.lines if claim == "mei-kept" else self.sets)
        fewest = {"mei-kept": 2, "extremes-kept": self.m}.get(claim, where.width)
        most = MOST_TIMES * where.width
        if claim == "mei-kept" and cell.best[0] < 1:
            most = where.width if rng.random() < 0.9 else 2 * where.width
        least = min(max(fewest, floor(cell.best[0] * where.width) + 1), most)
        far = rng.choice((most, rng.randint(least, most))) if rng.random() < 0.25 else least
        return cell, where, min(far + rng.choice((0, 0, 0, 1, 2)), most)

    def _see(self, run: Run, where: ValueSet, fresh: bool) -> None:
        step = where.placed(run[-1])
        for cell in self.cells.values():
            if cell.invariant.unmet(step):
                continue
            violated = next(cell.invariant.conclude(step), None) is not None
            cell.steps += violated or cell.invariant.decisive(step)
            if violated and (find := _Find(where, [*run[:-1], step], fresh)).merit > cell.best:
                cell.finds.append(find)
                if sum(len(each.finds) for each in self.cells.values()) == 1 or self.asker.keeps_state:
                    self._confirm(cell)

    def _trial(self, cell: _Cell) -> Trial:
        return Trial(self.asker.box, cell.invariant, cell.finds[-1].where.placed)

    def _confirm(self, cell: _Cell) -> None:
        """Drops the best finds until one comes again after a fresh start."""
        while cell.finds and not (find := cell.finds[-1]).confirmed:
            if run := self._trial(cell).afresh(find.run[-1].combined, find.run[-1].size):
                find.run, find.confirmed = run, True
            else:
                cell.finds.pop()
                self.asker.keeps_state |= not cell.finds

    def search(self, seconds: float, progress: Callable[[int, str], object]) -> None:
        self.asker.single(pressure.crowded(self.sets[0].values, 2 * self.m, self.rng), self.m)  # it may have to start
        until = monotonic() + seconds
        while (start := monotonic()) < until and not self.asker.is_hopeless:
            cell, where, size = self._aim()
            if (large := size > 24) and self._spent[True] > self._spent[False]:
                self._spent[False] += 1e-4  # so that the search goes on if only large inputs are left
                continue
            if self.asker.wants_a_run:
                for steps in self.asker.run(where.values, size, until):
                    self._see(steps, where, fresh=True)
            else:
                like = cell.finds and cell.finds[-1].where is where and self.rng.random() < 0.5
                rows = (
                    pressure.varied(cell.finds[-1].run[-1].combined, where.values, 2 * size, self.rng)
                    if like
                    else pressure.crowded(where.values, 2 * size, self.rng)
                )
                if step := self.asker.single(rows, size):
                    self._see([step], where, fresh=False)
            self._spent[large] += monotonic() - start
            progress(self.asker.box.answered, f"with {self.m} objectives")

    def finish(self, seconds: float) -> None:
        for cell in self.cells.values():
            self._confirm(cell)
            if cell.finds:
                cell.finds[-1].run = self._trial(cell).shortened(cell.finds[-1].run, seconds)

    def results(self) -> Iterator[Guarantee]:
        note = self.asker.caveats()
        for claim, cell in self.cells.items():
            best = next((find for find in reversed(cell.finds) if find.confirmed), None)
            witness = self._trial(cell).witness(best.run, problem={"name": best.where.name}) if best else None
            yield Guarantee(claim, self.m, cell.steps, witness, note)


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
) -> list[Guarantee]:
    """Searches for the largest N at which a survival rule breaks each guarantee, on two, three and four objectives.

    Args:
        survival: A function `f(points, size)` that gives the surviving rows, or a `Program`.
        maximise: Whether the rule takes larger values to be better.
        objectives: The numbers of objectives to try, among 2, 3 and 4.
        budget: The seconds to search. Confirming the witnesses takes a few more.
        seed: The seed of the search.
        kind: The type of the points, as for `check`.
        timeout: The seconds that one call may take.
        progress: Is called with the steps so far, and with what is being tried.

    Returns:
        One `Guarantee` for each cell of the table. After Ctrl-C, it has what was confirmed so far. Neither the
        table nor a cell is ever true, so a test asserts `not any(cell.broken for cell in table)`.

    Examples:
        >>> import tcdcheck
        >>> table = tcdcheck.guarantees(lambda points, size: range(size), budget=1)
        >>> table[0].claim, table[0].objectives, table[0].broken
        ('theorem-2', 2, True)
    """
    if not budget > 0:
        raise InputError(f"the budget must be above 0 seconds, not {budget}")
    if not isinstance(maximise, bool):
        raise InputError("maximise must be one bool here, since the number of objectives varies")
    if not (chosen := sorted({as_integer(m, "the number of objectives", 2, 4) for m in objectives})):
        raise InputError("give at least one number of objectives")
    rng, table, interrupted = Random(as_integer(seed, "seed", 0)), list[Guarantee](), False
    with BlackBox(survival, maximise, kind, timeout) as box:
        for m in chosen:
            box.answered, box.unanswered, box.trouble = 0, 0, ""
            column = _Column(Asker(box, rng), m)
            try:
                if not interrupted:
                    column.search(budget / len(chosen), progress or (lambda steps, note: None))
                    column.finish(budget / 50)
            except KeyboardInterrupt:
                interrupted = True
            box.restart()
            table += column.results()
    return _Table(sorted(table, key=lambda cell: list(GUARANTEES).index(cell.claim)))
