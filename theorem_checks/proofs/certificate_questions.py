"""Right and damaged certificates, on which the oracle's checker and the Coq model must agree."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import NamedTuple

from tcdcheck.explore.random_ties import random_step
from tcdcheck.oracle.inputs.small_inputs import scattered
from tcdcheck.oracle.legality.checker import Rejected, check_distances, check_survivors
from tcdcheck.oracle.legality.question import Case, Explanation
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders
from tcdcheck.storage.notation import show_vector

STEPS, DAMAGES = 1500, 6  # each step gives its survivors and its distances, as they are and with so many damages


class CertificateQuestion(NamedTuple):
    """It has either distances or survivors."""

    points: tuple[Vector, ...]
    rules: Rules
    values: tuple[Number, ...]
    survivors: tuple[int, ...]
    certificate: Explanation

    def numbers(self) -> list[int]:
        def counted(rows: tuple[int, ...]) -> list[int]:
            return [len(rows), *rows]

        families = {0: self.certificate.orders, **dict(sorted(self.certificate.resorted.items()))}
        return [
            2, self.rules.distance == "truthful", self.rules.sequential, len(self.points[0]), len(self.points),
            *(part for x in self.points for value in x for part in value.as_integer_ratio()), len(self.values),
            *(part for d in self.values for part in ([1] if d == math.inf else [0, *d.as_integer_ratio()])),
            *counted(self.survivors), *counted(self.certificate.removals), len(families),
            *(part for gone, orders in families.items() for part in (gone, *(x for o in orders for x in counted(o)))),
        ]  # fmt: skip

    def __str__(self) -> str:
        answer = f"the distances {show_vector(self.values)}" if self.values else f"the survivors {self.survivors}"
        return (
            f"{' '.join(map(show_vector, self.points))} with {self.rules.keywords()}, {answer} and {self.certificate}"
        )

    def is_accepted(self) -> bool:
        try:
            if self.values:
                return check_distances(Case(self.points), self.rules, self.values, self.certificate)
            return check_survivors(Case(self.points), self.rules, self.survivors, self.certificate)
        except Rejected:
            return False


def _disturbed(rows: tuple[int, ...], count: int, rng: Random) -> tuple[int, ...]:
    """With two neighbours exchanged, or one row left out, added or replaced."""
    j, other = rng.randrange(len(rows) or 1), rng.randrange(count)
    middle = rng.choice(
        [rows[j : j + 2][::-1]] * 3 + [rows[j + 1 : j + 2], (other, *rows[j : j + 2]), (other, *rows[j + 1 : j + 2])]
    )
    return (*rows[:j], *middle, *rows[j + 2 :])


def _damaged(question: CertificateQuestion, rng: Random) -> CertificateQuestion:
    """Now and then it is still right."""
    count, certificate = len(question.points), question.certificate

    def with_one_disturbed(orders: Orders) -> Orders:
        i = rng.randrange(len(orders))
        return (*orders[:i], _disturbed(orders[i], count, rng), *orders[i + 1 :])

    kind, removals = rng.randrange(5), certificate.removals
    if kind < 2:
        certificate = replace(certificate, orders=with_one_disturbed(certificate.orders))
    elif question.values:
        values, j = list(question.values), rng.randrange(count)
        values[j] = rng.choice([0, math.inf, rng.choice(values), values[j] + Fraction(1, 10**9)])
        return question._replace(values=tuple(values))
    elif kind == 2 and removals:  # a removed row and a survivor change places
        x, y = rng.choice(removals), rng.choice(question.survivors)
        question = question._replace(survivors=tuple(x if row == y else row for row in question.survivors))
        certificate = replace(certificate, removals=tuple(y if row == x else row for row in removals))
    elif kind == 3 and question.rules.sequential and len(removals) > 1:
        gone = rng.randrange(1, len(removals))
        left = tuple(tuple(row for row in order if row not in removals[:gone]) for order in certificate.orders)
        certificate = replace(certificate, resorted={**certificate.resorted, gone: with_one_disturbed(left)})
    else:
        certificate = replace(certificate, removals=_disturbed(removals, count, rng))
    return question._replace(certificate=certificate)


def certificate_questions() -> Iterator[CertificateQuestion]:
    """From steps of the reference with random ties. A few are so large that the checker uses floats."""
    rng = Random(0)
    for number in range(STEPS):
        count, m = rng.randint(2, 9) if number % 50 else rng.randint(20, 40), rng.randint(1, 4)
        points = tuple(scattered(rng, count, m, rng.choice([2, 4, 9, 99]), front=rng.random() < 0.7))
        rules = Rules(rng.choice(["truthful", "truthful", "classic"]), rng.random() < 0.5, tolerance="exact")
        step = random_step(
            points, rng.randint(max(count - 8, 1), count), DISTANCES[rules.distance], rng, sequential=rules.sequential,
            correlated=rules.distance == "truthful", anew=number % 3 == 0,
        )  # fmt: skip
        critical, orders = step.critical or (), step.orders or ()
        removals, families = step.removals or (), {}
        for gone, lists in ((0, orders), *(step.resorted or ())):
            left = [row for row in critical if row not in removals[:gone]]
            families[gone] = tuple(tuple(left[j] for j in order) for order in lists)
        selection = Explanation(families.pop(0), removals, {n: o for n, o in families.items() if n < len(removals)})
        front = tuple(points[row] for row in critical)
        for right in (
            CertificateQuestion(points, rules, (), step.survivors, selection),
            CertificateQuestion(front, rules, step.distances or (), (), Explanation(orders)),
        ):
            yield right
            yield from (_damaged(right, rng) for _ in range(DAMAGES))
