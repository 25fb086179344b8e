"""Puts cases to an implementation and keeps count, until one of them fails."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from random import Random
from time import monotonic
from typing import Any

from tcdcheck.explore.shrinking import Rows, shrink
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.driving import cases
from tcdcheck.oracle.driving.cases import Domain
from tcdcheck.oracle.driving.subjects import CallFailed, Subject
from tcdcheck.oracle.judging.answers import Case, well_formed
from tcdcheck.oracle.judging.diagnosis import Answered
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
from tcdcheck.reference.inputs import InputError, Vector

STAGES = ("fixed", "exhaustive", *cases.SHAPES, "hypothesis", "large")
FIRST_CALL = 6  # times the timeout, to start up and compile
SHRINK_SECONDS = 15.0


def stages_for(role: str) -> list[str]:
    """A distance function is only ever given a front."""
    return [stage for stage in STAGES if (role, stage) != ("distance", "dominated-points")]


class Examination:
    def __init__(self, subject: Subject, domain: Domain, seed: int, effort: float, timeout: float) -> None:
        self.subject, self.domain, self.seed, self.effort, self.timeout = subject, domain, seed, effort, timeout
        self.passed: Counter[str] = Counter()  # by stage
        self.undecided = self.largest = 0
        self.failure: WrongAnswer | None = None
        self.on_case: Callable[[str, int], object] = lambda stage, done: None
        self._warm, self._slowest = False, 0.0

    def ask(self, case: Case) -> Any:
        """Raises `CallFailed`."""
        domain, start = self.domain, monotonic()
        timeout, warm, self._warm = self.timeout * (1 if self._warm else FIRST_CALL), self._warm, False
        try:
            answer = self.subject.ask(domain.role, case, domain.rules, domain.kind, timeout)
        except CallFailed as failed:
            self._warm = warm and failed.fault == "hang"  # anything else may be followed by a slow restart
            raise
        self._warm, self._slowest = True, max(self._slowest, monotonic() - start) if warm else 0.0
        return answer

    def answered(self, case: Case) -> Answered | None:
        """For questions other than legality. None if there is no well-formed answer."""
        try:
            return case, well_formed(self.domain.role, case, self.ask(case))
        except (CallFailed, InputError):
            return None

    def attempt(self, case: Case) -> Verdict:
        domain = self.domain
        try:
            return judge(domain.role, case, self.ask(case), domain.rules)
        except CallFailed as failed:
            return WrongAnswer(domain.role, case, domain.rules, failed.fault, failed.reason).verdict()

    def run(self, stage: str) -> None:
        rng = Random(f"{self.seed} {stage}")
        if stage == "fixed":
            self.put(stage, cases.fixed_cases(self.domain))
        elif stage == "exhaustive":
            self.put(stage, cases.exhaustive_cases(self.domain, rng))
        elif stage == "hypothesis":
            self._run_hypothesis(rng)
        elif stage == "large":
            self._run_large(rng)
        else:
            self.put(stage, cases.shaped_cases(self.domain, stage, rng, max(round(60 * self.effort), 1)))

    def put(self, stage: str, some: Iterable[Case]) -> None:
        for case in some:
            if self.failure:
                return
            verdict = self.attempt(case)
            self.passed[stage] += verdict.status == "pass"
            self.undecided += verdict.status == "unknown"
            self.largest = max(self.largest, len(case.points))
            if verdict.status == "fail":
                self.failure = replace(verdict.witness, context={"stage": stage})
            self.on_case(stage, self.passed.total())

    def _run_hypothesis(self, rng: Random) -> None:
        from hypothesis import strategies as st

        from tcdcheck.explore import sampling, strategies

        numbers = st.integers(0, 3) | st.integers(-1000, 1000) | st.integers(-4096, 4096).map(lambda k: k / 64)
        shape: dict[str, Any] = {
            "max_size": 12,
            "max_objectives": min(self.domain.objectives[-1], 6),
            "numbers": numbers,
        }
        rows = strategies.fronts(**shape)
        drawn: list[list[Vector]] = []
        # Drawn first and put afterwards, so that a randomised implementation cannot upset Hypothesis.
        sampling.sample(
            rows if self.domain.role == "distance" else rows | strategies.populations(**shape),
            drawn.append, examples=max(round(200 * self.effort), 1), seed=self.seed,
        )  # fmt: skip
        self.put("hypothesis", (case for points in drawn for case in self.domain.cases(points, rng)))

    def _run_large(self, rng: Random) -> None:
        """Stops growing before a slow implementation could be mistaken for one that hangs."""
        for count in cases.LARGE_SIZES:
            self._slowest = 0.0
            self.put("large", cases.large_cases(self.domain, count, rng))
            if self._slowest * 2**4 > self.timeout:
                return

    def shrunk(self, failure: WrongAnswer) -> WrongAnswer:
        """The same kind of fault on the smallest input found. Small ones get three tries, in case it is random."""

        def attempt(points: Rows, size: int | None) -> WrongAnswer | None:
            tries = 3 if len(points) <= 12 and failure.fault != "hang" else 1
            for _ in range(tries if self.domain.accepts(points) else 0):
                witness: WrongAnswer | None = self.attempt(Case(points, size)).witness
                if witness is not None and witness.fault == failure.fault:
                    return witness
            return None

        if failure.fault == "hang" and len(failure.case.points) <= 8:  # each further try would cost a timeout
            return failure
        smaller, finished = shrink(failure.case.points, failure.size, failure, attempt, SHRINK_SECONDS)
        return replace(smaller, context={**failure.context, "minimal": finished})
