"""The classic crowding distance (Equation 1) and the truthful one (Algorithm 2)."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from operator import sub
from typing import NamedTuple

from tcdcheck.reference.inputs import Direction, Number, Points, Vector, as_vectors, require_one_of
from tcdcheck.reference.orders import Orders, as_orders


def whole(values: Sequence[Number]) -> list[int]:
    """`values` times the least factor that makes integers of them all."""
    ratios = [value.as_integer_ratio() for value in values]
    factor = math.lcm(*(q for _, q in ratios))
    return [p * (factor // q) for p, q in ratios]


def normalised(vectors: Sequence[Vector]) -> tuple[list[tuple[int, ...]], int]:
    """Each objective divided by its range, as numerators over one common denominator.

    A constant objective has only differences of 0, so any divisor gives the paper's 0/0 = 0.
    """
    columns = [whole(values) for values in zip(*vectors)]
    ranges = [max(column) - min(column) or 1 for column in columns]
    denominator = math.lcm(*ranges)
    scaled = [[value * (denominator // r) for value in column] for column, r in zip(columns, ranges)]
    return list(zip(*scaled)), denominator


def l1(x: Sequence[int], y: Sequence[int]) -> int:
    return sum(map(abs, map(sub, x, y)))


def truthful(vectors: Sequence[Vector], orders: Orders) -> list[Number]:
    """Algorithm 2, by its line numbers. `orders` is what lines 2 to 4 produce."""
    f, denominator = normalised(vectors)
    tcd = [0] * len(vectors)  # 1
    infinite = set()
    for order in orders:  # 5
        infinite.add(order[0])  # 6
        for j in range(1, len(order)):  # 7
            x = order[j]
            d = [l1(f[earlier], f[x]) for earlier in order[:j]]  # 8 to 10
            tcd[x] += min(d)  # 11
    return [math.inf if x in infinite else Fraction(numerator, denominator) for x, numerator in enumerate(tcd)]


def classic(vectors: Sequence[Vector], orders: Orders) -> list[Number]:
    """Equation 1."""
    f, denominator = normalised(vectors)
    cdis: list[Number] = [Fraction(0)] * len(vectors)
    for i, order in enumerate(orders):
        cdis[order[0]] = cdis[order[-1]] = math.inf
        for before, x, after in zip(order, order[1:], order[2:]):
            cdis[x] += Fraction(f[before][i] - f[after][i], denominator)
    return cdis


class Crowding(NamedTuple):
    """A secondary selection criterion."""

    name: str
    measure: Callable[[tuple[Vector, ...], Orders], Sequence[Number]]


DISTANCES = {"truthful": Crowding("truthful", truthful), "classic": Crowding("classic", classic)}


def as_crowding(distance: str) -> Crowding:
    require_one_of(distance, "distance", DISTANCES)
    return DISTANCES[distance]


def truthful_crowding_distance(
    points: Points, orders: Iterable[Iterable[int]] | None = None, *, maximise: Direction = True
) -> list[Number]:
    """The tCD of each row, a `Fraction` or `math.inf`.

    Uncorrelated orders are applied as they stand, although the paper excludes them.

    Args:
        points: The objective vectors, one row for each individual.
        orders: For each objective, the rows from best to worst. By default, ties stay in row order.
        maximise: Whether larger values are better: one bool, or one for each objective.

    Examples:
        >>> from tcdcheck import reference
        >>> reference.truthful_crowding_distance([(0, 2), (1, 1), (1, 1), (2, 0)])
        [inf, Fraction(2, 1), Fraction(0, 1), inf]
    """
    vectors = as_vectors(points, maximise)
    return truthful(vectors, as_orders(vectors, orders))


def classic_crowding_distance(
    points: Points, orders: Iterable[Iterable[int]] | None = None, *, maximise: Direction = True
) -> list[Number]:
    """The classic crowding distance of each row, a `Fraction` or `math.inf`.

    Args:
        points: The objective vectors, one row for each individual.
        orders: For each objective, the rows from best to worst. By default, ties stay in row order.
        maximise: Whether larger values are better: one bool, or one for each objective.

    Examples:
        >>> from tcdcheck import reference
        >>> reference.classic_crowding_distance([(0, 2), (1, 1), (1, 1), (2, 0)])
        [inf, Fraction(1, 1), Fraction(1, 1), inf]
    """
    vectors = as_vectors(points, maximise)
    return classic(vectors, as_orders(vectors, orders))
