"""Puts cases to an implementation and keeps count, until one of them fails."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from time import monotonic
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.pace import Pace
from tcdcheck.oracle.checking.scope import Scope
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.rounding import finite_array, measures
from tcdcheck.oracle.inputs.whole_questions import posed
from tcdcheck.oracle.judging.answers import Case, well_formed
from tcdcheck.oracle.judging.diagnosis import Answered
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
from tcdcheck.oracle.legality.ranks import fronts_from
from tcdcheck.oracle.search.clock import BUDGET, Clock
from tcdcheck.oracle.subjects.function import CallFailed, Subject
from tcdcheck.reference.inputs import InputError

PATIENCE = 6  # times the timeout: a call that takes longer hangs, and one that takes less is only slow
ALWAYS_ROWS = 6  # inputs up to here are put however slow the implementation is
CONFIRMED_PAIRS = 3000  # for each answer: the reference repeats the small ones, which are most


class Examination:
    def __init__(self, subject: Subject, domain: Domain, seed: int, effort: float, timeout: float) -> None:
        self.subject, self.domain, self.seed, self.effort, self.timeout = subject, domain, seed, effort, timeout
        self.passed: Counter[str] = Counter()  # by stage
        self.undecided: list[str] = []  # why, for each such answer
        self.failure: WrongAnswer | None = None
        self.on_case: Callable[[str, int], object] = lambda stage, done: None
        self.goes_on: Callable[[WrongAnswer], bool] = lambda failure: False  # after this failure
        self.skips: Callable[[Case], bool] = lambda case: False
        self.scope, self.pace = Scope(domain), Pace(domain.rules.sequential)
        self.history: list[Case] = []  # every input, in order
        self.novel: list[Case] = []  # those that took a new branch
        self.searched = False  # whether the judge had to search for the ties of the last answer
        self.too_slow_from = math.inf  # the fewest rows of an input that was held back, or answered late
        self.hurries_from = math.inf  # the time, after which only quick calls are made
        self._warm, self._seconds, self._most_rows = False, 0.0, math.inf

    def times(self, count: int) -> int:
        return max(round(count * self.effort), 1)

    def ask(self, case: Case, patient: bool = True) -> Any:
        """Raises `CallFailed`. A call that starts the implementation always gets the longer wait."""
        domain, start, warm, self._warm = self.domain, monotonic(), self._warm, False
        self.history.append(case)
        try:
            limit = self.timeout * (PATIENCE if patient or not warm else 1)
            answer = self.subject.ask(domain.role, case, domain.rules, domain.kind, limit)
        except CallFailed as failed:
            self._warm = warm and failed.fault == "hang"  # anything else may be followed by a slow restart
            raise
        self._warm, self._seconds = True, monotonic() - start if warm else math.nan
        return answer

    def answered(self, case: Case) -> Answered | None:
        """For questions other than legality. None if there is no well-formed answer. The case must be `posed`."""
        try:
            return case, well_formed(self.domain.role, case, self.ask(case))
        except (CallFailed, InputError):
            return None

    def attempt(self, case: Case, patient: bool = True) -> Verdict:
        role, rules = self.domain.role, self.domain.rules
        try:
            answer = self.ask(case, patient)
        except CallFailed as failed:
            return WrongAnswer(role, case, rules, failed.fault, failed.reason).verdict()
        verdict = judge(role, case, answer, rules, clock := Clock(BUDGET, pairs=CONFIRMED_PAIRS))
        self.searched = clock.searched
        if verdict.details.get("distances_undefined"):
            if self.subject.nulls and role == "distance":
                return Verdict("unknown", "it writes null, which may be infinity or NaN; write Inf and NaN apart")
            self.scope.left_out["undefined"] = "distances beside infinite values, which only finite-range defines"
        if self.domain.min_gap and role != "ranks" and verdict.details.get("fault") == "wrong":
            looser = judge(role, case, answer, rules.loosened(self._declared_error(verdict.witness)))
            return verdict if looser.status == "fail" else looser
        return verdict

    def _declared_error(self, wrong: WrongAnswer) -> Fraction:
        """What an epsilon of `min_gap`, in a value or in a range, can do to a distance."""
        points, ranks = wrong.case.points, wrong.case.ranks(wrong.rules.maximise)
        rows = set(wrong.answer if wrong.rules.sequential else range(len(points)))  # ranges are smallest at the end
        fronts = fronts_from(ranks)
        fronts = fronts if wrong.role == "tournament" else [fronts[sorted(ranks)[(wrong.size or 1) - 1]]]
        spans = (measures(finite_array([points[row] for row in front if row in rows]))[1] for front in fronts)
        least = min(filter(None, (span for each in spans for span in each.tolist())), default=math.inf)
        return Fraction(min(len(points[0]) ** 2 * self.domain.min_gap / least, 0.9))

    def affords(self, case: Case, share: float) -> bool:
        """Whether it should answer within this share of the timeout."""
        rows, share = len(case.points), min(share, 0.02) if monotonic() > self.hurries_from else share
        return rows <= ALWAYS_ROWS or (rows <= self._most_rows and self.pace.predicted(case) <= share * self.timeout)

    def put(self, stage: str, some: Iterable[Case], share: float = 0.1) -> bool:
        """Whether each was put and answered in time. Those that it cannot afford are held back."""
        self.passed[stage] += 0
        complete = True
        for case in filter(None, (posed(self.domain, case) for case in some)):
            if self.failure:
                return False
            if self.skips(case):
                continue
            if not (self.affords(case, share) and self._examine(stage, case)):
                complete, self.too_slow_from = False, min(self.too_slow_from, len(case.points))
        return complete

    def insist(self, stage: str, some: Iterable[Case]) -> None:
        """Puts these very cases and no others, and takes no answer within the timeout for a hang."""
        for case in some:
            self._count(stage, case, self.attempt(case, patient=False))
            if self.failure:
                return

    def _count(self, stage: str, case: Case, verdict: Verdict) -> None:
        if verdict.status == "fail":
            failure = replace(verdict.witness, context={"stage": stage})
            self.failure = None if self.goes_on(failure) else failure
        elif verdict.status == "unknown":
            self.undecided.append(verdict.reason)
        else:
            self.passed[stage] += 1
            self.scope.add(case)

    def _examine(self, stage: str, case: Case) -> bool:
        """Whether the answer came in time."""
        rows, branches, predicted = len(case.points), len(self.subject.insight.branches), self.pace.predicted(case)
        verdict = self.attempt(case)
        if verdict.status != "fail" and rows > ALWAYS_ROWS and self._seconds > 8 * predicted + self.timeout / 100:
            first, again = self._seconds, self.attempt(case)  # perhaps it only had to compile, or the machine was busy
            verdict, self._seconds = verdict if again else again, min(first, self._seconds)
        if verdict.details.get("fault") == "hang" and self.pace.could_be_slow(case, self.timeout):
            verdict, self._seconds = (
                Verdict("unknown", f"on {rows:,} points it was too slow or hung; set max_points"),
                math.inf,
            )
        late = self._seconds > self.timeout and rows > ALWAYS_ROWS
        if late:
            self._most_rows = min(self._most_rows, rows - 1)
        if math.isfinite(self._seconds):
            self.pace.note(case, self._seconds)
        if not (late and verdict):
            self._count(stage, case, verdict)
        if len(self.subject.insight.branches) > branches:
            self.novel.append(case)
        self.on_case(stage, self.passed.total())
        return not late
