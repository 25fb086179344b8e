"""How long an implementation will take, so that a slow one is spared some inputs and not taken for a hang."""

import math
from collections import defaultdict, deque

from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.subjects.function import PATIENCE

ALWAYS_ROWS = 6  # inputs up to here are put however slow the implementation is
COMPILING = 120.0  # seconds that may be added to the first call with a shape


def shape_of(case: Case) -> tuple[int, ...]:
    """The size counts too, since it sets the shape of the answer."""
    return len(case.points), len(case.points[0]), case.size or 0, len(case.pairs or ())


class Pace:
    """Time is taken to grow with the square of the rows, with the objectives, and with sequential removals."""

    def __init__(self, sequential: bool, timeout: float, whole: bool, compiles: bool = False) -> None:
        self.sequential, self.timeout, self.whole, self.compiles = sequential, timeout, whole, compiles
        self._shapes: set[tuple[int, ...]] = set()  # that it has answered for
        self._most_rows = 0  # that it has answered for
        self._overhead = math.inf  # the quickest call so far
        self._late = [math.inf] * 2  # the fewest rows of two calls beyond the timeout, since one may be a compilation
        self._recent: dict[int, deque[tuple[int, float]]] = defaultdict(lambda: deque(maxlen=3))  # by bits of the rows

    def _work(self, case: Case) -> int:
        rows = len(case.points)
        return rows * rows * len(case.points[0]) * (max(rows - case.size, 1) if self.sequential and case.size else 1)

    def _needs_compiling(self, case: Case) -> bool:
        return self.compiles and shape_of(case) not in self._shapes

    def note(self, case: Case, seconds: float) -> None:
        """The time of a call that had to be compiled says nothing."""
        self._most_rows = max(self._most_rows, len(case.points))
        if self._needs_compiling(case) and seconds < math.inf:
            self._shapes.add(shape_of(case))
            return
        self._overhead = min(self._overhead, seconds)
        self._recent[len(case.points).bit_length()].append((self._work(case), seconds))
        if seconds > self.timeout:
            self._late = sorted([*self._late, len(case.points)])[:2]

    def _predicted(self, case: Case) -> float:
        """The seconds beyond what every call takes, by the best of three late calls of about this size or below."""
        calls = [
            call
            for bits in sorted(self._recent)
            if bits <= len(case.points).bit_length()
            for call in self._recent[bits]
        ]
        return self._work(case) * min(((seconds - self._overhead) / work for work, seconds in calls[-3:]), default=0)

    def affords(self, case: Case, share: float) -> bool:
        """Whether it should answer within this share of the timeout."""
        rows = len(case.points)
        return (
            self.whole
            or rows <= ALWAYS_ROWS
            or (rows < self._late[1] and self._predicted(case) <= share * self.timeout)
        )

    def patience(self, case: Case) -> float:
        """The seconds after which a call is a hang."""
        running = PATIENCE * max(self.timeout, PATIENCE * self._predicted(case) * self.whole)
        return running + COMPILING * self._needs_compiling(case)

    def could_be_slow(self, case: Case) -> bool:
        """Whether growth up to the sixth power could make an input that is larger than all before take so long."""
        growth = len(case.points) / (self._most_rows or math.inf)
        return growth > 1 and self._predicted(case) * growth**4 > self.timeout
