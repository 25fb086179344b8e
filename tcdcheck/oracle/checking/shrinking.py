"""Makes a failure small by asking the implementation again, for an amount of work that no clock measures."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from tcdcheck.explore.shrinking import Rows, fewest_rows, shrink
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.traits import traits_of
from tcdcheck.oracle.inputs.whole_questions import completed, part_of
from tcdcheck.oracle.judging.wrong_answer import MAX_SHOWN, WrongAnswer
from tcdcheck.oracle.legality.question import Case

WORK = 6000  # for each phase; one unit is about a millisecond of numpy code and the judge


class _Spent(Exception):
    pass


class Shrinking:
    """`best` is the smallest failure so far. It gains no trait, which could turn it into another fault."""

    def __init__(
        self,
        first: WrongAnswer,
        domain: Domain,
        ask: Callable[[Case], WrongAnswer | None],
        history: Sequence[Case] = (),
    ) -> None:
        """`history` has the calls that came before the first failure."""
        self.first, self.best, self.history, self._ask = first, _marked(first, minimal=False), history, ask
        self._domain = replace(domain, objectives=range(domain.objectives.start, len(first.case.points[0]) + 1))
        self._fair = domain.is_fair(first.case)  # then plain code must stay right on the input
        self.work = self._limit = 0.0

    @classmethod
    def of(cls, exam: Examination, failure: WrongAnswer) -> "Shrinking":
        """For the failure that has just happened."""
        return cls(failure, exam.domain, lambda case: exam.attempt(case).witness, exam.history[:-1])

    def run(self, keep_values: bool = False) -> WrongAnswer:
        """A hang stays as it is, since each further try would cost its wait."""
        if self.first.fault == "hang":
            return self.best

        def with_rows(rows: Rows, size: int | None) -> WrongAnswer | None:
            constrained = self.first.case.violations is not None
            case = (
                Case(tuple(x[:-1] for x in rows), size, tuple(x[-1] for x in rows)) if constrained else Case(rows, size)
            )
            return self._attempt(replace(case, layout=self.best.case.layout), keep_values)

        def with_pairs(pairs: Any, _: int | None) -> WrongAnswer | None:
            return self._attempt(replace(self.best.case, pairs=pairs), True)

        is_large = len(self.first.case.points) > MAX_SHOWN
        at_threshold = is_large and self._phase(fewest_rows, _rows_of(self.best.case), with_rows, 5 * WORK)
        finished = self._phase(shrink, _rows_of(self.best.case), with_rows, WORK, keep_values=keep_values)
        if self.best.case.pairs:
            self._phase(shrink, self.best.case.pairs, with_pairs, WORK, keep_values=True)
        self.best = _marked(self.best, minimal=finished and not self._fails_with_a_row_less())
        if len(self.best.case.points) > MAX_SHOWN and (at_threshold or finished):
            self.best = _marked(self.best, threshold=len(self.best.case.points))
        return self.best

    def _fails_with_a_row_less(self) -> bool:
        """Such an input was passed over, since it has a further trait or shows a fault of another kind."""
        case, domain = self.best.case, self._domain
        rows = range(len(case.points))
        for gone in rows if 1 < len(rows) <= 6 else ():
            for size in {min(case.size, len(rows) - 1), max(case.size - 1, 1)} if case.size else [None]:
                fewer = part_of(case, [row for row in rows if row != gone], size)
                if domain.accepts(fewer.points) and domain.admits(fewer) and self._ask(completed(domain, fewer)):
                    return True
        return False

    def _phase(self, method: Callable[..., Any], rows: Rows, attempt: Any, work: int, **options: bool) -> bool:
        """Whether it ran out of things to try, and not of work."""
        self._limit = self.work + work
        with suppress(_Spent):
            return bool(method(rows, self.best.size, self.best, attempt, math.inf, **options)[1])
        return False

    def _attempt(self, case: Case, has_known_values: bool) -> WrongAnswer | None:
        """Small inputs get three tries, in case the fault is random."""
        domain, cells = self._domain, len(case.points) * len(case.points[0])
        removals = len(case.points) - case.size if case.size and domain.rules.sequential else 1
        self.work += 1 + cells / 50 + removals * (cells * len(case.points) / 80_000 + 0.2)
        if self.work > self._limit:
            raise _Spent
        takes = has_known_values or (domain.accepts(case.points) and domain.takes_violations(case.violations or ()))
        if not (takes and len(case.points) >= domain.min_points and domain.admits(case)):
            return None
        traits, allowed = (traits_of(domain.role, one, domain.rules) for one in (case, self.best.case))
        if not traits <= allowed or (self._fair and not domain.is_fair(case)):
            return None
        for _ in range(3 if len(case.points) <= 12 else 1):
            if (again := self._ask(completed(domain, case))) and again.fault == self.first.fault:
                self.best = replace(again, context=self.best.context)
                return self.best
        return None


def _rows_of(case: Case) -> Rows:
    """The violations shrink as one more column."""
    return tuple((*x, v) for x, v in zip(case.points, case.violations)) if case.violations else case.points


def _marked(failure: WrongAnswer, **context: Any) -> WrongAnswer:
    return replace(failure, context=failure.context | context)
