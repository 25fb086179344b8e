"""Has `check` stop at its first fault and leave it as it is. Shrinking a large one takes longer than finding it."""

from contextlib import contextmanager
from unittest.mock import patch

from tcdcheck.oracle.checking import checks as checking


class _First:
    def __init__(self, exam):
        self.exam = exam

    def listed(self):
        return [(None, self.exam.failure)] * bool(self.exam.failure)


@contextmanager
def unshrunk():
    with patch.multiple(
        checking,
        Faults=_First,
        reproducible=lambda exam, failure, snapshot: failure,
        with_failures=lambda exam, failures, hint: failures[0][1].verdict(),
        guarantees=lambda *_: {},
    ):
        yield
