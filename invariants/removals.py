"""What several invariants read off a step's removals: their distances, one at a time, and what they lose."""

import math
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import repeat
from typing import NamedTuple

from tcdcheck.invariants.invariant import Violation
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.step import Step, Update
from tcdcheck.storage.notation import show_briefly, show_vector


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


def largest_removed(step: Step) -> Number:
    return max((removal.distance for removal in removals(step)), default=0)


def lower(step: Step, a: Number, b: Number) -> bool:
    """a < b, by more than the rounding that the step admits on either side."""
    return a < b and (not step.tolerance or a < b * (1 - 2 * step.tolerance))


def differ(step: Step, a: Number, b: Number) -> bool:
    return lower(step, a, b) or lower(step, b, a)


def computed_distances(step: Step) -> Iterator[tuple[str, Collection[int], Collection[Number]]]:
    """The distances at first and after each sequential removal, bar that of a 0 that changed nothing."""
    yield "", step.critical or (), step.distances or ()
    for removal in removals(step) if step.updates is not None else ():
        if removal.distance or removal.update:
            after = removal.others | dict(removal.update)
            yield f"after removal {removal.number}, ", after.keys(), after.values()


def changed(step: Step, removal: Removal, row: int, new: Number) -> Violation:
    old = removal.others[row]
    return Violation(
        f"removal {removal.number} (row {removal.row}, distance {show_briefly(removal.distance)}) "
        f"takes the distance of row {row} from {show_briefly(old)} to {show_briefly(new)}",
        row,
        step.combined[row],
        {"removed": removal.distance, "before": old, "after": new},
    )


def loss(step: Step, x: Vector, what: str) -> Violation:
    """Names the copy of x that was removed last, with its distance if that was recorded."""
    row, values, how = step.combined.index(x), {}, ""
    for removal in removals(step):
        if step.combined[removal.row] == x:
            row, values = removal.row, {"distance": removal.distance}
            how = f"; its last copy went in removal {removal.number}, at distance {show_briefly(removal.distance)}"
    return Violation(f"{what} {show_vector(x)} of row {row} is lost{how}", row, x, values)


def removed_one_of(step: Step, values: frozenset[Vector]) -> bool:
    """Whether some individual with one of `values` did not survive."""
    if step.values <= values:
        return step.size < len(step.combined)
    return sum(map(values.__contains__, step.combined)) > sum(map(values.__contains__, step.population))


def loses_a_value(step: Step) -> bool:
    return len(step.kept) < len(step.values)


def pressure(step: Step, targets: Collection[Vector]) -> float:
    """The rows that would be kept in preference to the weakest target's best copy, less N.

    A small share goes to the size of the first front, which has to outgrow N before anything else matters. If the
    step does not say how it was taken, the target with the fewest survivors is nearest to being lost.
    """
    if step.fronts is None:
        left = Counter(step.population)
        return -min((left[x] for x in step.values if x in targets), default=step.size)
    first = step.fronts[0]
    values = {step.combined[row] for row in first}
    if step.critical != first or step.distances is None:
        return len(values) / 2 - step.size
    best: dict[Vector, Number] = {}
    for row, distance in zip(first, step.distances):
        if (x := step.combined[row]) in targets:
            best[x] = max(best.get(x, 0), distance)
    weakest = min(best.values(), default=math.inf)
    ahead = sum(d > weakest for d in step.distances) + sum(d == weakest for d in step.distances) / 2 * bool(best)
    return (ahead + 3 * min(len(values), step.size + 8)) / 4 - step.size
