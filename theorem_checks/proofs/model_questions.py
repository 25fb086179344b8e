"""The questions on which the reference and the Coq model must agree exactly, and the reference's answers.

A question has all its choices in it. None depends on a distance that the reference computes, so a broken reference is
asked what the model was asked.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, permutations, product
from typing import Any, NamedTuple, TypeAlias

from tcdcheck.explore.populations import grid
from tcdcheck.explore.ties import every_order
from tcdcheck.reference import crowding, dominance, selection
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders, restricted
from tcdcheck.storage.notation import show, show_vector
from tcdcheck.theorem_checks.proofs.dice import Dice
from tcdcheck.theorem_checks.proofs.model_strings import from_binary
from tcdcheck.theorem_checks.proofs.operator_questions import (
    BitLawQuestion,
    ChanceQuestion,
    ParentQuestion,
    operator_questions,
)
from tcdcheck.theorem_checks.proofs.value_questions import ValueQuestion, value_questions

_PARTS = ("fronts", "distances", "removals", "survivors")
SEEDED, MOST_POINTS = 2000, 200


class StepQuestion(NamedTuple):
    """Its answer has the fronts, the distances, the removals with their distances, and the survivors."""

    points: tuple[Vector, ...]
    families: tuple[Orders, ...]  # of all rows; with k rows left, number k modulo their count is used
    priority: tuple[int, ...]  # of the tied rows, the first in this list goes
    size: int = 0  # 0 asks for the distances of all the points
    sequential: bool = False
    distance: str = "truthful"

    @property
    def topic(self) -> str:
        return "steps"

    def numbers(self) -> list[int]:
        return [
            0, self.distance == "truthful", self.sequential, self.size, len(self.points[0]), len(self.points),
            *(part for x in self.points for value in x for part in value.as_integer_ratio()),
            len(self.families), *(row for family in self.families for order in family for row in order), *self.priority,
        ]  # fmt: skip

    def __str__(self) -> str:
        points = " ".join(map(show_vector, self.points)) if len(self.points) <= 8 else f"{len(self.points)} points"
        removal = f", N={self.size}, {'sequential' if self.sequential else 'one-shot'}" * bool(self.size)
        return f"{points}, {self.distance} distance{removal}"

    def answer(self) -> list[Any]:
        measure, fronts = crowding.DISTANCES[self.distance], dominance.fronts_of(self.points)
        if not self.size:
            distances = selection.measurement(self.points, measure, self._orders(range(len(self.points)))).distances
            return [fronts, [[row, show(d)] for row, d in enumerate(distances or ())], [], []]
        left = list(selection.critical_front(fronts, self.size)[1])

        def pick(tied: list[int]) -> int:
            left.remove(row := min(tied, key=self.priority.index))
            return row

        def sort(*_: object) -> Orders:
            return self._orders(left)

        step = selection.survival(
            self.points, self.size, measure, sequential=self.sequential, pick=pick, sort=sort, sort_again=sort
        )
        current: dict[int, Number] = dict(zip(step.critical or (), step.distances or ()))
        initial, removed = [[row, show(d)] for row, d in current.items()], []
        for number, row in enumerate(step.removals or ()):
            removed.append([row, show(current[row])])
            current.update(step.updates[number] if step.updates else ())
        return [list(map(list, step.fronts or ())), initial, removed, list(step.survivors)]

    def read(self, printed: Any) -> list[Any]:
        fronts, *entries, survivors = printed
        shown = ([[row, d if d == "inf" else show(from_binary(d))] for row, d in listed] for listed in entries)
        return [fronts, *shown, survivors]

    def difference(self, reference: list[Any], model: list[Any]) -> tuple[str, object, object]:
        name, ours, theirs = next(part for part in zip(_PARTS, reference, model) if part[1] != part[2])
        one, other = next((pair for pair in zip(ours, theirs) if pair[0] != pair[1]), (ours, theirs))
        if name in ("distances", "removals") and len(ours) == len(theirs):
            one, other = (f"row {row} at {d}" for row, d in (one, other))
        return name, one, other

    def _orders(self, rows: Sequence[int]) -> Orders:
        return restricted(self.families[len(rows) % len(self.families)], rows)


Question: TypeAlias = StepQuestion | ChanceQuestion | BitLawQuestion | ParentQuestion | ValueQuestion


def _measurements(levels: int, m: int, most: int) -> Iterator[Question]:
    for rows in range(1, most + 1):
        for points in combinations_with_replacement(grid(levels, m), rows):
            yield from (StepQuestion(points, (orders,), tuple(range(rows))) for orders in every_order(points))


def _selections(values: list[Vector], rows: int, sizes: Sequence[int], every_tie: bool) -> Iterator[Question]:
    every = tuple(range(rows))
    priorities = list(permutations(every)) if every_tie else [every, every[::-1]]
    for points in combinations_with_replacement(values, rows):
        for orders, priority, size, sequential in product(every_order(points), priorities, sizes, (False, True)):
            yield StepQuestion(points, (orders,), priority, size, sequential)


def _omm(n: int) -> list[Vector]:
    return [(k, n - k) for k in range(n + 1)]


def _points(dice: Dice, count: int, m: int, as_front: bool) -> tuple[Vector, ...]:
    levels, denominator = dice.one_of((2, 3, 5, 12) if count < 20 else (6, 25, 400)), dice.one_of((1, 1, 1, 1, 6))
    scales, constant = [dice.one_of((1, 1, -1, 3)) for _ in range(m)], dice.below(5 * m)
    points: list[Vector] = []
    while len(points) < count:
        x = [0 if i == constant else dice.below(levels) for i in range(m)]
        x[-1] = dice.below(8) // 7 - sum(x[:-1]) if as_front else x[-1]
        values = [value * (abs(scale) if as_front else scale) for value, scale in zip(x, scales)]
        fresh = tuple(Fraction(value, denominator) if value % denominator else value // denominator for value in values)
        points.append(dice.one_of(points) if points and dice.below(5) == 0 else fresh)
    return tuple(points)


def _family(dice: Dice, points: tuple[Vector, ...], correlated: bool) -> Orders:
    copies, orders = dice.shuffled(len(points)), []
    for i in range(len(points[0])):
        order = sorted(dice.shuffled(len(points)), key=lambda row: -points[row][i])
        queues: dict[Vector, list[int]] = {}
        for row in copies:
            queues.setdefault(points[row], []).append(row)
        orders.append(tuple(queues[points[row]].pop() if correlated else row for row in order))
    return tuple(orders)


def _seeded(number: int) -> StepQuestion:
    """Most are small. Large ones come near the end, so that the first disagreement is easy to read."""
    dice, late = Dice(number), number % SEEDED - (SEEDED - 24)
    count = 2 + dice.below(9 if number % 16 else 26) if late < 0 else min(36 + late * late // 3, MOST_POINTS)
    m = 1 + dice.below(5) if late < 0 else 2 + late % 3
    points = _points(dice, count, m, as_front=m > 1 and dice.below(4) > 0)
    distance, sequential = "classic" if number % 7 == 3 else "truthful", dice.below(2) == 1
    families = tuple(_family(dice, points, distance == "truthful") for _ in range(1 + dice.below(2)))
    size = 0 if number % 4 == 0 else 1 + dice.below(count)
    size = count - 2 if size and sequential and late >= 0 else size
    return StepQuestion(points, families, tuple(dice.shuffled(count)), size, sequential, distance)


@cache
def shipped_questions() -> list[Question]:
    """Those whose answers are in the package."""
    return [
        *_measurements(3, 2, 3), *_measurements(2, 3, 3), *_selections(_omm(2), 4, (2, 3), False),
        *_selections(_omm(3), 6, (3, 4), False), *_selections(grid(2, 3), 2, (1,), True),
        *map(_seeded, range(SEEDED)), *operator_questions(), *value_questions(),
    ]  # fmt: skip


def further_questions() -> list[Question]:
    """Those that are asked only where the model can be run."""
    return [
        *_measurements(4, 1, 6), *_measurements(3, 2, 5), *_measurements(3, 3, 3), *_measurements(2, 3, 4),
        *_selections(_omm(3), 4, (1, 2, 3), True), *_selections(_omm(4), 5, (2, 3), True),
        *_selections(grid(3, 2), 4, (2,), False), *_selections(grid(2, 3), 3, (1, 2), True),
        ChanceQuestion("random", ("011", "000"), rate=Fraction(1, 2)),
        *map(_seeded, range(SEEDED, 2 * SEEDED)),
    ]  # fmt: skip
