"""One individual's distance taken apart: what each objective contributes, and who causes it."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from tcdcheck.reference.crowding import l1, normalised
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders


class Term(NamedTuple):
    value: Number
    # For tCD the nearest earlier row; for the classic distance both neighbours; none if infinite.
    neighbours: tuple[int, ...]


def terms(vectors: Sequence[Vector], orders: Orders, row: int, distance: str) -> list[Term]:
    """The summands of `row`'s distance, one for each objective."""
    f, denominator = normalised(vectors)
    result = []
    for i, order in enumerate(orders):
        j = order.index(row)
        if j == 0 or (distance == "classic" and j == len(order) - 1):
            result.append(Term(math.inf, ()))
        elif distance == "classic":
            before, after = order[j - 1], order[j + 1]
            result.append(Term(Fraction(f[before][i] - f[after][i], denominator), (before, after)))
        else:
            nearest = min(order[:j], key=lambda earlier: l1(f[earlier], f[row]))
            result.append(Term(Fraction(l1(f[nearest], f[row]), denominator), (nearest,)))
    return result
