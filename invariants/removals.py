"""Reading a step's recorded distances: one removal at a time, and with their rounding allowed for."""

from collections.abc import Iterator
from itertools import repeat
from typing import NamedTuple

from tcdcheck.reference.inputs import Number
from tcdcheck.reference.step import Step, Update


class Removal(NamedTuple):
    number: int  # from 1
    row: int
    distance: Number  # of `row`, when it was removed
    update: Update
    others: dict[int, Number]  # the distances of the rows left, before `update`; valid until the next removal


def removals(step: Step) -> Iterator[Removal]:
    """Empty unless the step recorded both its distances and its removals."""
    if step.critical is None or step.distances is None or step.removals is None:
        return
    current = dict(zip(step.critical, step.distances))
    for number, (row, update) in enumerate(zip(step.removals, step.updates or repeat(())), 1):
        yield Removal(number, row, current.pop(row), update, current)
        current.update(update)


def lower(step: Step, a: Number, b: Number) -> bool:
    """a < b, by more than the rounding that the step admits on either side."""
    return a < b and (not step.tolerance or a < b * (1 - 2 * step.tolerance))


def differ(step: Step, a: Number, b: Number) -> bool:
    return lower(step, a, b) or lower(step, b, a)
