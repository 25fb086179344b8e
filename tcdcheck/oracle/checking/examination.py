"""Puts one question at a time to an implementation, and has the answer judged."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from time import monotonic
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.deadline import Deadline
from tcdcheck.oracle.checking.pace import Pace
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.rounding import finite_array, measures
from tcdcheck.oracle.inputs.whole_questions import completed
from tcdcheck.oracle.judging.diagnosis import Answered
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.roles import as_a_mask
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.search.clock import BUDGET, Clock
from tcdcheck.oracle.subjects.function import CallFailed, Subject
from tcdcheck.oracle.subjects.serving import LOADING
from tcdcheck.reference.inputs import InputError, as_list


class Examination:
    """Each method raises `Stopped` once the deadline has passed."""

    def __init__(
        self, subject: Subject, domain: Domain, timeout: float, deadline: Deadline, whole: bool = False
    ) -> None:
        self.subject, self.domain, self.deadline = subject, domain, deadline
        self.pace = Pace(domain.rules.sequential, timeout, whole, domain.given_as.compiles)
        self.history: list[Case] = []  # every input, in order
        self.broken: list[WrongAnswer] = []  # what `answered` met that is a fault under any rules

    def ask(self, case: Case) -> Any:
        """Raises `CallFailed`."""
        domain, left = self.domain, self.deadline.left
        self.history.append(case)
        try:
            self.subject.start(min(LOADING, left()))
            start, limit = monotonic(), min(self.pace.patience(case), left())
            answer = self.subject.ask(domain.role.name, case, domain.rules, domain.kind, limit)
        except CallFailed as failed:
            if failed.fault == "hang":
                left()  # a call that the deadline ends is no hang
            raise
        self.pace.note(case, monotonic() - start)
        return mask if (mask := as_a_mask(domain.role, case, answer)) and self._gives_masks else answer

    @cached_property
    def _gives_masks(self) -> bool:
        """Whether a filter answers with 0s and 1s. On three rows, those cannot be taken for a list of rows."""
        probe = Case(self.domain.fitted([(0,), (1,), (2,)]) or ())
        with suppress(CallFailed, InputError, TypeError):
            items = as_list(self.ask(completed(self.domain, probe)), "the answer") if probe.points else []
            return len(items) == 3 and set(items) <= {0, 1}
        return False

    def answered(self, case: Case) -> Answered | None:
        """For questions other than legality. None if there is no well-formed answer."""
        role, rules = self.domain.role, self.domain.rules
        try:
            return case, role.formed(case, answer := self.ask(case))
        except CallFailed as failed:
            if failed.fault != "hang":
                self.broken.append(WrongAnswer(role.name, case, rules, failed.fault, failed.reason))
        except InputError:
            self.broken.append(judge(role, case, answer, rules).witness)
        return None

    def attempt(self, case: Case) -> Verdict:
        """`details["searched"]` says whether the judge had to search for the ties of the answer.

        A fault is put down to a layout only if the plain input does not show it. An exception is then a refusal.
        """
        if (verdict := self._attempt(case)).status != "fail" or not case.layout:
            return verdict
        if (plain := self._attempt(replace(case, layout="", array=None))).status == "fail":
            return plain
        if verdict.witness.fault == "crash" and re.match(r"\w*(Error|Exception)\b", verdict.witness.reason):
            return replace(plain, details={**plain.details, "refusal": verdict.witness.reason})
        return verdict

    def _attempt(self, case: Case) -> Verdict:
        role, rules = self.domain.role, self.domain.rules
        try:
            answer = self.ask(case)
        except CallFailed as failed:
            if failed.fault == "hang" and self.pace.could_be_slow(case):
                self.pace.note(case, math.inf)
                return Verdict("unknown", f"on {len(case.points):,} points it was too slow or hung; set max_points")
            return WrongAnswer(role.name, case, rules, failed.fault, failed.reason).verdict()
        verdict = judge(role, case, answer, rules, clock := Clock(min(BUDGET, self.deadline.left())))
        if verdict.details.get("distances_undefined") and self.subject.nulls and "values" in role.parts:
            return Verdict("unknown", "it writes null, which may be infinity or NaN; write Inf and NaN apart")
        if self.domain.min_gap and role.measures and verdict.details.get("fault") == "wrong":
            looser = judge(
                role, case, answer, replace(rules, further_error=self._declared_error(verdict.witness)), clock
            )
            verdict = verdict if looser.status == "fail" else looser
        return replace(verdict, details={**verdict.details, "searched": clock.searched})

    def _declared_error(self, wrong: WrongAnswer) -> Fraction:
        """What an epsilon of `min_gap`, in a value or in a range, can do to a distance."""
        points, ranks = wrong.case.points, wrong.case.ranks(wrong.rules.maximise)
        rows = set(wrong.answer if wrong.rules.sequential else range(len(points)))  # ranges are smallest at the end
        fronts = wrong.case.fronts(wrong.rules.maximise)
        fronts = fronts if wrong.case.pairs else [fronts[sorted(ranks)[(wrong.size or 1) - 1]]]
        spans = (measures(finite_array([points[row] for row in front if row in rows]))[1] for front in fronts)
        least = min(filter(None, (span for each in spans for span in each.tolist())), default=math.inf)
        return Fraction(min(len(points[0]) ** 2 * self.domain.min_gap / least, 0.9))
