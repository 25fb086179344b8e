"""Makes a failing input smaller for as long as it keeps failing."""

from collections.abc import Callable, Iterator
from itertools import combinations
from time import monotonic
from typing import TypeAlias, TypeVar

from tcdcheck.reference.inputs import Number, Vector

Rows: TypeAlias = tuple[Vector, ...]
T = TypeVar("T")


def complexity(points: Rows, size: int | None) -> tuple[int, ...]:
    """The one order along which everything shrinks: rows, objectives, signs and fractions, digits, size."""
    ratios = [value.as_integer_ratio() for x in points for value in x]
    awkward = sum(p < 0 or q > 1 for p, q in ratios)
    digits = sum(p.bit_length() + q.bit_length() for p, q in ratios)
    return len(points), len(points[0]), awkward, digits, sum(abs(p) for p, _ in ratios), size or 0


def shrink(
    points: Rows,
    size: int | None,
    failure: T,
    attempt: Callable[[Rows, int | None], T | None],
    seconds: float,
    *,
    keep_values: bool = False,
) -> tuple[T, bool]:
    """The last failure that `attempt` gave, and whether it ran out of simplifications rather than of time.

    `size`, if not None, is how many rows survive. With `keep_values` only rows are dropped.
    """
    end = monotonic() + seconds
    tried: set[int] = set()
    while True:
        bar = complexity(points, size)
        for smaller in _simplifications(points, size, keep_values):
            if monotonic() > end:
                return failure, False
            if hash(smaller) not in tried and complexity(*smaller) < bar:
                tried.add(hash(smaller))
                if (again := attempt(*smaller)) is not None:
                    (points, size), failure = smaller, again
                    break
        else:
            return failure, True


def _simplifications(points: Rows, size: int | None, keep_values: bool) -> Iterator[tuple[Rows, int | None]]:
    count, chunk = len(points), len(points) // 2
    while chunk:
        for start in range(0, count, chunk):
            rest = points[:start] + points[start + chunk :]
            yield from ((rest, smaller) for smaller in _sizes(size, count, len(rest)))
        chunk //= 2
    for few in (2, 3) if keep_values and 4 < count <= 20 else ():  # a way out of a local minimum
        yield from ((rows, smaller) for rows in combinations(points, few) for smaller in _sizes(size, count, few))
    if not keep_values:
        columns = list(zip(*points))
        for i in range(len(columns) if len(columns) > 1 else 0):
            yield tuple(zip(*columns[:i], *columns[i + 1 :])), size
        for i, column in enumerate(columns):
            for simpler in _simpler_columns(column):
                yield tuple(zip(*columns[:i], simpler, *columns[i + 1 :])), size
    if size is not None:
        yield from ((points, smaller) for smaller in sorted({1, size // 2, size - 1} - {0}))


def _sizes(size: int | None, before: int, after: int) -> list[int | None]:
    """With fewer rows, keep the number of survivors, or of removals, or their ratio."""
    if size is None:
        return [None]
    options = (size - (before - after), size * after // before, size, after - 1)
    return [*dict.fromkeys(option for option in options if 1 <= option <= after)]


def _simpler_columns(column: tuple[Number, ...]) -> Iterator[tuple[Number, ...]]:
    levels = sorted(set(column))
    low, span = levels[0], levels[-1] - levels[0]
    rank = {value: j for j, value in enumerate(levels)}
    yield tuple(rank[value] for value in column)
    for steps in (4, 8, 16, 64, 256, 4096) if span else ():
        yield tuple(round((value - low) / span * steps) for value in column)
    yield tuple(value - low for value in column)
    yield tuple(round(value) for value in column)
    yield tuple(value // 2 for value in column)
    for level in levels if len(levels) <= 12 else ():
        yield tuple(value - 1 if value >= level else value for value in column)
        for simpler in (0, round(level), level // 2, level - 1):
            yield tuple(simpler if value == level else value for value in column)
