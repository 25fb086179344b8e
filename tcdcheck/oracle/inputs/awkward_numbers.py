"""Small inputs whose numbers are the difficulty: tiny, huge, nearly equal, or equal without being identical."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate
from random import Random

from tcdcheck.explore.shrinking import Rows
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.rounding import DOUBLE
from tcdcheck.oracle.inputs.small_inputs import scattered, shaped_rows
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import Number, Vector

_SHAPES = ("general", "general", "duplicates", "ties", "constant-objectives", "dominated-points")
# What home-made hashes multiply by. With each, (0, factor) and (1, 0) have one hash.
_HASH_FACTORS = (2, 10, 17, 31, 33, 37, 100, 131, 256, 1000, 65536, 65599, 1_000_003, 2**32)


def factor(domain: Domain, rng: Random, *, exact: bool = False, tiny: bool = False) -> Number:
    """Near where people put their epsilons, or anywhere in the range of floats. If `exact`, a power of two."""
    if domain.kind == "int64":
        return 1
    limit = domain.precision.exponent - domain.precision.bits
    exponent = rng.uniform(-1, 1) * rng.choice([45, 66, limit] if limit > 66 else [limit])
    exponent = -abs(exponent) - 20 * (limit > 66) if tiny else exponent
    return 2.0 ** (round(exponent) if exact or domain.precision is not DOUBLE else exponent)


def scaled(rows: Sequence[Vector], factors: Sequence[Number]) -> list[Vector]:
    return [tuple(value * by for value, by in zip(x, factors)) for x in rows]


def with_near_copies(domain: Domain, rows: Sequence[Vector], rng: Random, bits: int, count: int) -> list[Vector]:
    """Whole rows times 2^bits, with `count` more that are within a few units of one of them, and one true copy."""
    result = [tuple(value * 2**bits for value in x) for x in rows]
    for _ in range(count):
        x, step = list(rng.choice(result)), rng.randint(1, 3)
        down, up = rng.sample(range(len(x)), 2) if len(x) > 1 else (0, 0)
        x[down] -= step
        # Barely dominated, barely incomparable, or better by far in one objective and barely worse in another.
        x[up] += step if not domain.role.sorts else rng.choice([0, step, step, 2**bits])
        result.append(tuple(x))
    result.append(rng.choice(result))
    return rng.sample(result, len(result))


def cornered(rng: Random, count: int, m: int, bits: int) -> list[Vector]:
    """A front whose ranges are all 2^bits, and stay so under removals."""
    corners: list[Vector] = [tuple(2**bits * (i == j) for j in range(m)) for i in range(m)]
    return rng.sample([*corners, *scattered(rng, max(count - m, 0), m, 2**bits, front=True)], max(count, m))


def offset(domain: Domain, rng: Random, bits: int) -> int:
    """Far larger than a range of 2^bits."""
    room = domain.precision.bits - 4
    return rng.choice([1, 1, -1]) * int(2 ** rng.uniform(min(bits + 8, room - 1), room))


def _any_scale(domain: Domain, rng: Random) -> list[Vector]:
    rows = shaped_rows(domain, rng.choice(_SHAPES), rng)
    m, common = len(rows[0]), factor(domain, rng, tiny=rng.random() < 0.3)
    one = rng.randrange(m)
    choices = [[common] * m, [common if i == one else 1 for i in range(m)], [factor(domain, rng) for _ in range(m)]]
    return scaled(rows, rng.choice(choices))


def _nearly_equal(domain: Domain, rng: Random) -> list[Vector]:
    m, most = min(rng.randint(2, 4), domain.objectives[-1]), domain.precision.gap_bits - 5
    bits = max(rng.randint(most // 3, most), rng.randint(most // 3, most))
    rows = with_near_copies(domain, cornered(rng, rng.randint(3, 7), m, 4), rng, bits, rng.randint(1, 3))
    by = rng.choice([2.0 ** -(bits + 4), 2.0 ** -(bits + 4), 1, factor(domain, rng, exact=True)])
    return scaled(rows, [by] * m)


def _small_range_on_a_large_offset(domain: Domain, rng: Random) -> list[Vector]:
    m, bits = min(rng.randint(2, 3), domain.objectives[-1]), rng.randint(1, 6)
    rows = cornered(rng, rng.randint(3, 9), m, bits)
    if domain.role.sorts and rng.random() < 0.5:
        rows += scattered(rng, 3, m, 2**bits // m, front=False)
    shifts = [offset(domain, rng, bits) * (i == 0 or rng.random() < 0.6) for i in range(m)]
    by = rng.choice([1, 1, 2.0**-30, factor(domain, rng, exact=True)])
    return scaled([tuple(value + shift for value, shift in zip(x, shifts)) for x in rows], [by] * m)


def small_number_cases(domain: Domain, rng: Random, count: int) -> Iterator[Case]:
    for _ in range(count):
        for draw in (_any_scale, _any_scale, _nearly_equal, _small_range_on_a_large_offset):
            yield from domain.with_sizes(domain.turned(draw(domain, rng)), rng)


def with_signed_zeros(points: Rows | None, rng: Random) -> Rows | None:
    return points and tuple(tuple(-0.0 if not value and rng.random() < 0.5 else value for value in x) for x in points)


def hash_twins(factors: Sequence[int]) -> Iterator[list[Vector]]:
    for k in factors:
        yield [(0, k), (1, 0), (-1, 3 * k), (3, -k)]
        yield [(k, 0), (0, 1), (3 * k, -1), (-k, 3)]


def _alike_without_being_copies() -> Iterator[list[Vector]]:
    """Two rows of each have one key, by some way of making keys."""
    yield [(-1, -2), (-2, -1), (-5, 3), (2, -6)]  # Python's hash of -1 is that of -2
    yield [(-1, 7, -2), (-2, 7, -1), (-5, 9, 3), (2, 5, -6), (-4, 8, 0)]
    yield [(2**20, 2.0**-41), (2.0**-41, 2**20)]  # and it is taken modulo 2^61 - 1
    yield [(1, 11), (11, 1), (0, 30), (20, 0), (12, 0.5)]  # digits run together; sums, products and xor
    yield [(1, 23), (12, 3), (0, 30), (20, 0)]
    yield [(0.25, 0.75), (0.75, 0.25), (0.125, 0.875), (-1, 2), (2, -1)]  # whole parts
    for b in (8, 16, 32):
        yield [(5, 5 + 2**b), (5 + 2**b, 5), (0, 3 << b), (2 << b, 0)]  # low bits
    yield from hash_twins(_HASH_FACTORS)


def equal_value_cases(domain: Domain, rng: Random, count: int) -> Iterator[Case]:
    for rows in _alike_without_being_copies():
        for variant in (rows, [*rows, rows[-1]][::-1]):
            yield from domain.with_sizes(domain.as_given(variant))
    for _ in range(count):
        rows = shaped_rows(domain, rng.choice(["duplicates", "ties", "constant-objectives"]), rng)
        origin = rng.choice(rows)  # every objective gets zeros, and this row has only those
        rows = [tuple(a - b for a, b in zip(x, origin)) for x in (*rows[:8], origin, origin)]
        yield from domain.with_sizes(with_signed_zeros(domain.turned(rng.sample(rows, len(rows))), rng), rng)


def close_cut(domain: Domain, rng: Random, others: int, at_size: bool = False) -> tuple[list[Vector], int]:
    """Rows on a line, and how many go. The last to go and the first to stay differ by a few times the tolerance.

    Each of those two is midway between neighbours, so either distance is in proportion to its gaps.
    """
    bits, (relative, absolute) = domain.precision.gap_bits, map(float, domain.rules.errors)
    wide = 2**bits // (2 * others + 16)
    near = wide // 2 ** rng.choice([1] if at_size else [1, 1, 1, 2, 4, 8, bits // 3, bits // 2]) + 16
    lead = math.ceil(rng.choice([1.5, 1.5, 3, 12]) * (2 * relative * near + absolute * 2**bits)) + 1
    pieces = [[near, near], [near + lead, near + lead]]
    if (
        later := not at_size and rng.random() < 0.5
    ):  # each has a companion that goes first, so the close call comes after an update
        pieces = [[gap, gap // 8, gap - gap // 8] for gap, _ in pieces]
    spots = dict(zip(rng.sample(range(1, others + 3), 2), pieces))
    gaps = [gap for j in range(others + 3) for gap in (*spots.get(j, ()), wide + rng.randrange(wide // 2))]
    line, m = (
        [0, *accumulate(gaps[:-1]), 2**bits],
        min(rng.choice([2, 3] if at_size else [2, 2, 3, 4]), domain.objectives[-1]),
    )
    by = 1 if domain.kind == "int64" else 2.0**-bits
    rows: list[Vector] = [tuple((2**bits - at if i % 2 else at) * by for i in range(m)) for at in line]
    return rng.sample(rows, len(rows)), 3 if later and domain.rules.sequential else rng.choice([1, 3]) if later else 1


def close_cut_cases(domain: Domain, rng: Random, count: int) -> Iterator[Case]:
    for _ in range(count):
        rows, removals = close_cut(domain, rng, rng.choice([0, 0, 1, 3, 12]))
        # With fronts ahead, a key that packs rank and distance into one number has fewer digits for the distance.
        step = max(map(max, rows))
        ahead = [(step * (2 + j),) * len(rows[0]) for j in range(rng.choice([0, 0, 0, 1, 1, 3, 17]))]
        if points := domain.turned([*rows, *ahead]):
            yield Case(points, len(points) - removals)
