"""Goes on after a fault without the inputs that are like its witness, and so tells distinct faults apart."""

from time import monotonic

from tcdcheck.oracle.driving.examination import Examination
from tcdcheck.oracle.driving.reduction import Found, note_down
from tcdcheck.oracle.driving.traits import ONE_OBJECTIVE, traits_of
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.wrong_answer import MAX_SHOWN, WrongAnswer

SECONDS = 15.0  # of shrinking, after which the next fault is the last


class Faults:
    def __init__(self, exam: Examination) -> None:
        self.exam, self._spent = exam, 0.0
        self._found: dict[frozenset[str], Found] = {}  # by the traits of the witness
        exam.goes_on, exam.skips = self._goes_on, self._skips

    def _traits(self, case: Case) -> frozenset[str]:
        return traits_of(self.exam.domain.role, case, self.exam.domain.rules)

    def _skips(self, case: Case) -> bool:
        return bool(self._found) and any(map(self._traits(case).issuperset, self._found))

    def _goes_on(self, failure: WrongAnswer) -> bool:
        """An earlier fault of the same kind, whose witness has more traits, did not need them."""
        start, fault = monotonic(), note_down(self.exam, failure)
        traits, self._spent = self._traits(fault.smaller.case), self._spent + monotonic() - start
        self._found = {
            other: old
            for other, old in self._found.items()
            if not (traits < other and _alike(old.smaller, fault.smaller))
        } | {traits: fault}
        small = len(fault.smaller.case.points) <= MAX_SHOWN
        return bool(traits) and small and failure.fault != "hang" and self._spent < SECONDS

    def listed(self) -> list[tuple[frozenset[str], Found]]:
        """First the one that shows most plainly: with several objectives, and the fewest traits."""
        return sorted(self._found.items(), key=lambda item: (ONE_OBJECTIVE in item[0], len(item[0])))


def _alike(one: WrongAnswer, other: WrongAnswer) -> bool:
    return one.fault == other.fault and (one.fault != "crash" or one.reason.split(":")[0] == other.reason.split(":")[0])
