"""Goes on after a fault without the inputs that are like its witness, and so tells distinct faults apart."""

from collections import Counter
from time import monotonic

from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.checking.shrinking import Found, note_down
from tcdcheck.oracle.inputs.traits import ONE_OBJECTIVE, traits_of
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.wrong_answer import MAX_SHOWN, WrongAnswer

SECONDS = 15.0  # of shrinking, after which the next fault is the last
TRIES = 5


class Faults:
    def __init__(self, exam: Examination) -> None:
        self.exam, self._spent = exam, 0.0
        self._found: dict[frozenset[str], Found] = {}  # by the traits of the witness
        self._tried: Counter[frozenset[str]] = Counter()
        exam.goes_on, exam.skips = self._goes_on, self._skips

    def _traits(self, case: Case) -> frozenset[str]:
        return traits_of(self.exam.domain.role, case, self.exam.domain.rules)

    def _skips(self, case: Case) -> bool:
        """But a few small ones with further traits are put, since a fault of another kind may hide behind the first."""
        if not self._found or not any(map((traits := self._traits(case)).issuperset, self._found)):
            return False
        self._tried[traits] += len(case.points) <= 8
        return traits in self._found or len(case.points) > 8 or self._tried[traits] > TRIES

    def _goes_on(self, failure: WrongAnswer) -> bool:
        """An earlier fault of the same kind, whose witness has more traits, did not need them."""
        traits = self._traits(failure.case)
        if any(other <= traits and _alike(old.smaller, failure) for other, old in self._found.items()):
            return True
        start, fault = monotonic(), note_down(self.exam, failure)
        traits, self._spent = self._traits(fault.smaller.case), self._spent + monotonic() - start
        self._found = {
            other: old
            for other, old in self._found.items()
            if not (traits < other and _alike(old.smaller, fault.smaller))
        }
        self._found.setdefault(traits, fault)
        small = len(fault.smaller.case.points) <= MAX_SHOWN
        return bool(traits) and small and failure.fault != "hang" and self._spent < SECONDS

    def listed(self) -> list[tuple[frozenset[str], Found]]:
        """First the one that shows most plainly: with several objectives, and the fewest traits."""
        return sorted(self._found.items(), key=lambda item: (ONE_OBJECTIVE in item[0], len(item[0])))


def _alike(one: WrongAnswer, other: WrongAnswer) -> bool:
    return one.fault == other.fault and (one.fault != "crash" or one.reason.split(":")[0] == other.reason.split(":")[0])
