"""Inputs that the implementation's own code suggests: its numbers, and variations of what reached a new branch."""

import math
from collections.abc import Iterator, Sequence
from random import Random

from tcdcheck.explore.shrinking import Rows
from tcdcheck.oracle.inputs import awkward_numbers as awkward
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.small_inputs import shaped_rows
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import Number, Vector

_SIDES = (0.5, 0.99, 1, 1.01, 2)


def around_a_value(domain: Domain, constant: float, rng: Random) -> Iterator[Case]:
    """Inputs that have the constant as a value, a range or a gap, and such as are just to either side of that."""
    for rows in _around(domain, constant, rng):
        yield from domain.with_sizes(domain.as_given(rows), rng)


def _around(domain: Domain, constant: float, rng: Random) -> Iterator[list[Vector]]:
    size, m = math.fabs(constant), min(rng.randint(2, 3), domain.objectives[-1])
    if size % 1 == 0 and size < 2**40:
        yield from awkward.hash_twins([int(size)])
    for side in _SIDES:
        rows = awkward.cornered(rng, 7, m, 4)
        yield awkward.scaled(rows, [side * size / 16] * m)  # the ranges, and the largest values
        yield awkward.scaled(rows, [side * size] * m)  # the gaps
        if 0 < (bits := -math.floor(math.log2(size)) - 4) < domain.precision.gap_bits:  # a gap in a range of about 1
            yield awkward.scaled(awkward.with_near_copies(domain, rows, rng, bits, 2), [side * size] * m)
    for value in (constant, -constant):
        for shape in ("general", "duplicates", "ties", "constant-objectives"):
            rows = shaped_rows(domain, shape, rng)
            centre = rng.choice(rows)
            top = max(int(entry) for x in rows for entry in x)
            step = 2.0 ** (math.floor(math.log2(size)) - 2 - top.bit_length())
            step = 1 if domain.kind == "int64" else step
            yield [tuple(value + (a - b) * step for a, b in zip(x, centre)) for x in rows]


def varied(domain: Domain, case: Case, constants: Sequence[float], rng: Random) -> Iterator[Case]:
    """The input with one to three small changes."""
    rows = [list(x) for x in case.points]
    for _ in range(rng.randint(1, 3)):
        rows = _changed(rows, constants, rng)
    points: Rows = tuple(map(tuple, rows))
    if len(points[0]) not in domain.objectives or not all(-1e300 < value < 1e300 for x in points for value in x):
        return
    if not domain.role.sorts:
        points = tuple(x for x, rank in zip(points, Case(points).ranks(domain.rules.maximise)) if not rank)
    if domain.accepts(points):
        size = case.size and rng.choice([min(case.size, len(points)), rng.randint(1, len(points))])
        yield Case(points, size)


def _changed(rows: list[list[Number]], constants: Sequence[float], rng: Random) -> list[list[Number]]:
    x, y, i = rng.choice(rows), rng.choice(rows), rng.randrange(len(rows[0]))
    number = rng.choice([*constants, *constants, 0, 1, 2]) * rng.choice([1, 1, 1, rng.choice([-1, *_SIDES])])
    match rng.randrange(12):
        case 0:
            rows.insert(rng.randint(0, len(rows)), list(x))
        case 1:
            rows.append([(a + b) / 2 for a, b in zip(x, y)])
        case 2:
            return [row for row in rows if row is not x] or rows
        case 3:
            x[i] = rng.choice([y[i], x[i] + number])
        case 4:
            rows.append([value + number * ((j == i) - (j == (i + 1) % len(x))) for j, value in enumerate(x)])
        case 5:
            constant = rng.random() < 0.5
            return [[*row, number if constant else row[i]] for row in rows]
        case 6:
            return [row[:i] + row[i + 1 :] or row for row in rows]
        case 7:
            return sorted(rows, key=lambda row: row[i], reverse=rng.random() < 0.5)
        case 8:
            return [[*row[:i], row[i] + number, *row[i + 1 :]] for row in rows]
        case 9 | 10:
            x[i] = number
        case _:
            return [[*row[:i], row[i] * abs(number), *row[i + 1 :]] for row in rows]
    return rows
