"""The clock of a check. It can stop the work, and has no say in what is tried."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

INTERRUPTED = "it was interrupted"


class Stopped(BaseException):
    """Not an `Exception`, so that nothing on the way catches it."""


class Deadline:
    def __init__(self, budget: float = math.inf) -> None:
        self._whole = self._now = monotonic() + budget, "the time budget ran out"
        self.stopped = ""  # why some work was cut short

    def left(self) -> float:
        """The seconds that remain. Raises `Stopped` if there are none."""
        if (seconds := self._now[0] - monotonic()) <= 0:
            raise Stopped(self._now[1])
        return seconds

    def shorten(self, seconds: float, why: str) -> None:
        """For the rest of this part of the work."""
        self._now = min(self._now, (monotonic() + seconds, why))

    @contextmanager
    def part(self) -> Iterator[None]:
        """A part of the work that the clock or Ctrl-C may end. After Ctrl-C, every later part ends at once."""
        try:
            yield
        except Stopped as stop:
            self.stopped = self.stopped or str(stop)
        except KeyboardInterrupt:
            self._whole, self.stopped = (-math.inf, INTERRUPTED), INTERRUPTED
        finally:
            self._now = self._whole
