"""Other distances to hunt with: tCD with one design choice undone, or a user's own."""

import inspect
import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from tcdcheck.oracle.subjects.loading import is_python_name, load_function
from tcdcheck.reference.crowding import DISTANCES, Crowding, l1, normalised
from tcdcheck.reference.inputs import InputError, Number, Vector, as_list, as_number, require_one_of
from tcdcheck.reference.orders import Orders, restricted
from tcdcheck.storage.notation import show_vector

# The numerals are those of the paper's Section 3.2. Choice (v), correlated ties, is a hypothesis to drop.
VARIANTS = {
    "own-objective": "(i) undone: the distance in the list's own objective, in place of L1",
    "smallest-term": "(ii) undone: the smallest contribution, in place of their sum",
    "largest-term": "(ii) undone: the largest contribution, in place of their sum",
    "one-list": "(iii) undone: every contribution uses the list of the first objective",
    "ascending": "(iii) undone: the lists go from worst to best",
    "adjacent": "(iv) undone: only the point just before is measured",
    "both-neighbours": "(iv) undone: both neighbours are measured and both ends are infinite",
}


def _undone(name: str, vectors: Sequence[Vector], orders: Orders) -> list[Number]:
    f, denominator = normalised(vectors)
    terms: list[list[int | None]] = [[] for _ in vectors]
    for i, own in enumerate(orders):
        order = orders[0] if name == "one-list" else own[::-1] if name == "ascending" else own
        for j, x in enumerate(order):
            if j == 0 or (name == "both-neighbours" and j == len(order) - 1):
                terms[x].append(None)
            elif name == "both-neighbours":
                terms[x].append(l1(f[x], f[order[j - 1]]) + l1(f[x], f[order[j + 1]]))
            else:
                rivals = order[j - 1 : j] if name == "adjacent" else order[:j]
                terms[x].append(
                    min(abs(f[x][i] - f[y][i]) if name == "own-objective" else l1(f[x], f[y]) for y in rivals)
                )
    combine: Any = {"smallest-term": min, "largest-term": max}.get(name, sum)
    return [math.inf if None in own else Fraction(combine(own), denominator) for own in terms]


def _users(function: Any, name: str, exact: bool, vectors: Sequence[Vector], orders: Orders) -> list[Number]:
    """It gets the rows in the order of the first list. So it cannot tell how the search numbers them."""
    import numpy as np

    rows = orders[0]
    points = [vectors[row] for row in rows]
    with np.errstate(all="ignore"):
        answer = function(points, restricted(orders, rows)) if exact else function(np.array(points, dtype=float))
    place = f"{name} on {' '.join(map(show_vector, points)):.300}"
    values = [math.inf if d == math.inf else as_number(d, place) for d in as_list(answer, f"the result of {place}")]
    if len(values) != len(rows) or min(values) < 0:
        raise InputError(f"{place} must give one distance of at least 0 for each row, not {values!s:.200}")
    return [value for _, value in sorted(zip(rows, values))]


def crowding_for(distance: str | Callable[..., Any]) -> Crowding:
    """By name, as FILE.py:FUNCTION, or a function.

    A function with a parameter `orders` gets exact vectors and the sorted lists; any other gets a float64 array.
    """
    if isinstance(distance, str) and not is_python_name(distance):
        require_one_of(distance, "distance", [*DISTANCES, *VARIANTS, "FILE.py:FUNCTION"])
        return DISTANCES.get(distance) or Crowding(distance, partial(_undone, distance))
    function = load_function(distance) if isinstance(distance, str) else distance
    exact = list(inspect.signature(function).parameters)[1:2] == ["orders"]
    name = getattr(function, "__name__", "distance")
    return Crowding(f"own: {name}", partial(_users, function, name, exact))
