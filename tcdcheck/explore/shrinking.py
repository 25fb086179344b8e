"""Makes a failing input smaller for as long as it keeps failing."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations, cycle, pairwise
from random import Random
from time import monotonic
from typing import TypeAlias, TypeVar

from tcdcheck.reference.inputs import Number, Vector

Rows: TypeAlias = tuple[Vector, ...]
T = TypeVar("T")


def is_negative_zero(value: Number) -> bool:
    return not value and math.copysign(1, value) < 0


def complexity(points: Rows, size: int | None) -> tuple[int, ...]:
    """The one order along which everything shrinks: rows, objectives, signs and fractions, digits, size."""
    ratios = [(-3, 1) if abs(value) == math.inf else value.as_integer_ratio() for x in points for value in x]
    awkward = sum(p < 0 or q > 1 for p, q in ratios) + sum(map(is_negative_zero, chain(*points)))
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
            # By the text, since the hashes of numbers do not tell -1 from -2, or 0.0 from -0.0.
            if (key := hash(repr(smaller))) not in tried and complexity(*smaller) < bar:
                tried.add(key)
                if (again := attempt(*smaller)) is not None:
                    (points, size), failure = smaller, again
                    break
        else:
            return failure, True


def fewest_rows(
    points: Rows, size: int | None, failure: T, attempt: Callable[[Rows, int | None], T | None], seconds: float
) -> tuple[T, bool]:
    """As `shrink`, for a failure that may need many rows: by bisection, with a few tries for each number of rows.

    It also gives whether it got as far as single rows.
    """
    end, rng, chunk = monotonic() + seconds, Random(0), len(points) // 2
    while chunk and monotonic() < end:
        count = len(points)
        kept: list[Sequence[int]] = [range(count - chunk), range(chunk, count)]
        kept += [sorted(rng.sample(range(count), count - chunk))] * (chunk < 4 or size is not None)
        frequent = Counter(points)
        if len(frequent) < count / 2:  # the copies may be what matters
            kept.append(sorted(sorted(range(count), key=lambda row: frequent[points[row]])[chunk:]))
        sizes = _sizes(size, count, count - chunk)
        for rows, smaller in zip(kept, cycle(sizes[:2])):
            if (again := attempt(rest := tuple(points[row] for row in rows), smaller)) is not None:
                points, size, failure = rest, smaller, again
                break
        chunk = chunk // 2 if len(points) == count else min(chunk, len(points) // 2)
    return failure, not chunk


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
    if math.inf in column or -math.inf in column:
        finite = tuple(value for value in column if abs(value) != math.inf)
        low, high = min(finite, default=0), max(finite, default=0)
        yield tuple(min(max(value, low - 1), high + 1) for value in column)
        for others in map(iter, _simpler_columns(finite) if finite else ()):
            yield tuple(next(others) if abs(value) != math.inf else value for value in column)
        return
    levels = sorted(set(column))
    low, span = levels[0], levels[-1] - levels[0]
    rank = {value: j for j, value in enumerate(levels)}
    yield tuple(rank[value] for value in column)
    for steps in (4, 8, 16, 64, 256, 4096) if span else ():
        yield tuple(round((value - low) / span * steps) for value in column)
    yield tuple(value - low for value in column)
    yield tuple(value or 0 for value in column)
    if len(levels) > 1:  # the same order, with the smallest gap or the offset kept
        gap = min(b - a for a, b in pairwise(levels))
        yield from (
            tuple(start + rank[value] * step for value in column) for start, step in ((0, gap), (low, gap), (low, 1))
        )
    for shift in (256, 64, 16, 4, 1):  # nearer to 1
        by = 2.0 ** (shift if -1 < levels[0] <= levels[-1] < 1 else -shift)
        yield tuple(value * by if isinstance(value, float) else value for value in column)
    yield tuple(round(value) for value in column)
    yield tuple(value // 2 for value in column)
    for level in levels if len(levels) <= 12 else ():
        yield tuple(value - 1 if value >= level else value for value in column)
        for simpler in (0, round(level), level // 2, level - 1):
            yield tuple(simpler if value == level else value for value in column)
