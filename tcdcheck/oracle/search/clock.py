"""The budget of a search."""

from time import monotonic

BUDGET = 10.0  # seconds for one answer
GRACE = 1.0  # seconds for the bounds, so that a budget of 0 means "no search"


class OutOfTime(Exception):
    """The budget is spent, and nothing is decided."""


class Clock:
    def __init__(self, seconds: float) -> None:
        self.seconds, self._start = seconds, monotonic()
        self.searched = False  # whether likely tie orders were not enough

    @property
    def elapsed(self) -> float:
        return monotonic() - self._start

    def left(self) -> float:
        """The seconds that remain for search. Raises `OutOfTime` if there are none."""
        if (seconds := self.seconds - self.elapsed) <= 0:
            raise OutOfTime
        return seconds

    def tick(self) -> None:
        """Between pieces of the work that is not search. Raises `OutOfTime` once the grace is over too."""
        if self.elapsed > max(self.seconds, GRACE):
            raise OutOfTime
