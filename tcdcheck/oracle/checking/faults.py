"""Goes on after a fault without the inputs that are like its witness, and so tells distinct faults apart."""

from collections import Counter
from dataclasses import replace

from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.checking.shrinking import WORK, Shrinking
from tcdcheck.oracle.inputs.traits import ONE_OBJECTIVE, traits_of
from tcdcheck.oracle.judging.wrong_answer import MAX_SHOWN, WrongAnswer
from tcdcheck.oracle.legality.question import Case

AFTER_A_FAULT = 60.0  # seconds that the check goes on, unless it is to be whole
TRIES = 5


class Faults:
    def __init__(self, exam: Examination) -> None:
        self.exam = exam
        self.enough = False  # whether there is no sense in going on
        self._found: list[Shrinking] = []
        self._traits: list[frozenset[str]] = []  # of each one's witness
        self._tried: Counter[frozenset[str]] = Counter()

    def _traits_of(self, case: Case) -> frozenset[str]:
        return traits_of(self.exam.domain.role, case, self.exam.domain.rules)

    def skips(self, case: Case) -> bool:
        """But a few small ones with further traits are put, since a fault of another kind may hide behind the first."""
        if not self._found or not any(map((traits := self._traits_of(case)).issuperset, self._traits)):
            return False
        self._tried[traits] += len(case.points) <= 8
        return traits in self._traits or len(case.points) > 8 or self._tried[traits] > TRIES

    def add(self, failure: WrongAnswer, stage: str) -> None:
        """It is on record before it is shrunk, so that a stop loses nothing."""
        traits = self._traits_of(failure.case)
        if any(other <= traits and _alike(old.best, failure) for other, old in zip(self._traits, self._found)):
            return
        if not self.exam.pace.whole:
            self.exam.deadline.shorten(AFTER_A_FAULT, f"{AFTER_A_FAULT:g} s had passed since the first fault")
        self._found.append(fault := Shrinking.of(self.exam, replace(failure, context={"stage": stage})))
        fault.run()
        self._traits.append(traits := self._traits_of(fault.best.case))
        is_last = sum(one.work for one in self._found) > WORK or len(fault.best.case.points) > MAX_SHOWN
        self.enough = is_last or not traits or failure.fault == "hang"

    def listed(self) -> list[tuple[frozenset[str], Shrinking]]:
        """First the one that shows most plainly. A fault did not need its traits if a like one has fewer."""
        every = {self._traits_of(fault.best.case): fault for fault in reversed(self._found)}
        distinct = [
            (traits, fault)
            for traits, fault in reversed(every.items())
            if not any(other < traits and _alike(fault.best, new.best) for other, new in every.items())
        ]
        return sorted(distinct, key=lambda item: (ONE_OBJECTIVE in item[0], len(item[0])))


def _alike(one: WrongAnswer, other: WrongAnswer) -> bool:
    return one.fault == other.fault and (one.fault != "crash" or one.reason.split(":")[0] == other.reason.split(":")[0])
