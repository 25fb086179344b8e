"""How long an implementation will take, so that a slow one gets smaller inputs and is not taken for one that hangs."""

import math
from collections import defaultdict, deque

from tcdcheck.oracle.judging.answers import Case


class Pace:
    """Time is taken to grow with the square of the rows, with the objectives, and with sequential removals."""

    def __init__(self, sequential: bool) -> None:
        self.sequential = sequential
        self.most_rows = 0  # that it has answered for
        self._overhead = math.inf  # the quickest call so far
        self._recent: dict[int, deque[tuple[int, float]]] = defaultdict(lambda: deque(maxlen=3))  # by bits of the rows

    def _work(self, case: Case) -> int:
        rows = len(case.points)
        return rows * rows * len(case.points[0]) * (max(rows - case.size, 1) if self.sequential and case.size else 1)

    def note(self, case: Case, seconds: float) -> None:
        self.most_rows, self._overhead = max(self.most_rows, len(case.points)), min(self._overhead, seconds)
        self._recent[len(case.points).bit_length()].append((self._work(case), seconds))

    def predicted(self, case: Case) -> float:
        """The seconds beyond what every call takes, from the latest calls on inputs of about this size or below."""
        below = [bits for bits in self._recent if bits <= len(case.points).bit_length()]
        if not below:
            return 0.0
        work, seconds = map(sum, zip(*self._recent[max(below)]))
        return max(seconds - len(self._recent[max(below)]) * self._overhead, 0) / work * self._work(case)

    def could_be_slow(self, case: Case, seconds: float) -> bool:
        """Whether growth up to the sixth power could make an input that is larger than all before take so long."""
        growth = len(case.points) / (self.most_rows or math.inf)
        return growth > 1 and self.predicted(case) * growth**4 > seconds
