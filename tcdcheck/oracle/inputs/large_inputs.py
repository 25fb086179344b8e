"""Inputs of any size with each trait: for second code paths, the tails of blocks, and integers that are too narrow."""

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

from tcdcheck.oracle.inputs import awkward_numbers as awkward
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.rounding import DOUBLE
from tcdcheck.oracle.inputs.small_inputs import scattered
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import Vector

TOP = 2048  # rows; unless told otherwise, the inputs go a little beyond this


def _bits(domain: Domain) -> int:
    """Of coordinates among which ties are rare."""
    return min(domain.precision.gap_bits - 1, 32)


def _objectives(domain: Domain, wanted: int) -> int:
    return min(wanted, domain.objectives[-1])


def plain(domain: Domain, rng: Random, count: int, m: int = 3) -> list[Vector]:
    m, bits = _objectives(domain, m), _bits(domain)
    by = 0.9 * 2.0**-bits if domain.precision is DOUBLE and domain.kind != "int64" else 1
    return awkward.scaled(scattered(rng, count, m, 2**bits, front=True), [by] * m)


def small_numbers(domain: Domain, rng: Random, count: int, m: int = 3) -> list[Vector]:
    """Near copies, a few true ones, negative values, and one objective with a tiny range."""
    m, near = _objectives(domain, m), min(count // 4, 12)
    coarse = min(_bits(domain) - 4, 24)
    rows = awkward.cornered(rng, count - near - 1, m, coarse)
    rows = awkward.with_near_copies(domain, rows, rng, domain.precision.gap_bits - coarse - 2, near)
    top = 2 ** (domain.precision.gap_bits - 2)
    factors = [1 / top] * m
    factors[rng.randrange(m)] *= (
        awkward.factor(domain, rng, exact=True, tiny=True) if domain.precision is DOUBLE else 2**-30
    )
    return awkward.scaled([tuple(value - top for value in x) for x in rows], factors)


def rounded(domain: Domain, rng: Random, count: int, m: int) -> list[Vector]:
    """A front whose worst values are best at nothing, so that removals shrink its ranges."""
    m, top = _objectives(domain, m), 2 ** (_bits(domain) - 5)
    rows = [[rng.randrange(top) for _ in range(m)] for _ in range(count)]
    return [tuple(m * value - sum(x) for value in x) for x in rows]


def padded(domain: Domain, rng: Random, rows: Sequence[Vector], count: int) -> list[Vector]:
    """Small whole rows with `count` close companions. Those go first, so what the rows test happens late."""
    bits, m = _bits(domain) - 6, len(rows[0])
    nudges = scattered(rng, count, m, 2 ** (bits - 6), front=True) + [(2 ** (bits - 6) // m,) * m] * len(rows)
    result = [
        tuple(a * 2**bits + b for a, b in zip(x, by)) for x, by in zip([*rng.choices(rows, k=count), *rows], nudges)
    ]
    return rng.sample(result, len(result))


def _two_objectives(domain: Domain, rng: Random, count: int) -> list[Vector]:
    return small_numbers(domain, rng, count, 2)


def _unequal_ranges(domain: Domain, rng: Random, count: int) -> list[Vector]:
    """Whole numbers in four or five objectives, one of them on a large offset."""
    m, bits = _objectives(domain, rng.randint(4, 5)), min(_bits(domain) - 2, 26)
    shift = awkward.offset(domain, rng, bits)
    rows: list[Vector] = [(x[0] + shift, *x[1:]) for x in awkward.cornered(rng, count, m, bits)]
    return awkward.scaled(rows, [1, *(2 ** rng.choice([0, 8, 20]) for _ in range(m - 1))])


def copies(domain: Domain, rng: Random, count: int, most: int | None = None) -> list[Vector]:
    """A few vectors with ties, two with one hash, and perhaps a constant objective. One has `most` of the rows."""
    pool: list[Vector] = [(a, -3 - a) for a in (-7, -4, -2, -1, 0, 1, 5, 9)]
    pool = [(*x, *rest)[: domain.objectives[-1]] for x in pool for rest in [rng.choice([(0, 2), (0, 2), (1, 1)])]]
    pool = [(*x[:2], 0) if len(x) > 2 else x for x in pool] if rng.random() < 0.5 else pool
    pool = rng.sample(pool, min(len(pool), count)) if len(pool[0]) > 1 or domain.role.sorts else pool[:1]
    # Powers of two are where a narrow counter comes round to 0 or 1.
    most = most or min(2 ** (max(count - len(pool), 1).bit_length() - 1) + rng.randrange(3), count - len(pool) + 1)
    rows = [*pool[:1] * most, *pool[1:]][:count]
    return rng.sample([*rows, *rng.choices(pool[1:4] or pool, k=count - len(rows))], count)


def _ties(domain: Domain, rng: Random, count: int) -> list[Vector]:
    """A lattice with about as many points as there are rows, so that many have copies."""
    m = _objectives(domain, 3)
    return scattered(rng, count, m, 2 * math.isqrt(count) if m > 2 else count, front=True)


def _constant_objective(domain: Domain, rng: Random, count: int) -> list[Vector]:
    rows = plain(domain, rng, count, max(_objectives(domain, 3) - 1, 1))
    i, value = rng.randint(0, len(rows[0])), rng.choice([0, -7])
    return [(*x[:i], value, *x[i:]) for x in rows]


def fronts(domain: Domain, rng: Random, count: int, layers: int | None = None) -> list[Vector]:
    """Each front lies wholly above the next."""
    layers = layers or (count if count < 600 else rng.randint(260, 300))
    m = _objectives(domain, rng.randint(2, 3))
    rows = scattered(rng, count, m, 999, front=True)
    return rng.sample([tuple(value - 1000 * (j % layers) for value in x) for j, x in enumerate(rows)], count)


def _wide_fronts(domain: Domain, rng: Random, count: int) -> list[Vector]:
    """A large front, and rows at every depth below it: some have one of its rows above them, and some have all."""
    m, top = _objectives(domain, rng.randint(2, 3)), 2 ** (_bits(domain) - 2)
    rows = scattered(rng, count, m, top, front=True)
    depths = [0] * (count * 2 // 3) + [rng.randrange(top) for _ in range(count - count * 2 // 3)]
    return rng.sample([tuple(value - depth for value in x) for x, depth in zip(rows, depths)], count)


def clusters(domain: Domain, rng: Random, count: int, band: float = 0.4) -> list[Vector]:
    """A front of very uneven density: clusters, loose rows, and a `band` in which one objective hardly varies.

    A row's nearest neighbour is then far from it in the sorted lists, and its nearest earlier row far in space.
    """
    m, top = _objectives(domain, rng.choice([3, 3, 4])), 2 ** (_bits(domain) - 2)

    def around(spreads: list[int], rows: int) -> list[Vector]:
        corner = [rng.randint(0, top - spread) for spread in spreads]
        drawn = ([at + rng.randrange(spread) for at, spread in zip(corner, spreads)] for _ in range(rows))
        return [(*x, -sum(x)) for x in drawn]

    rows = around([top // 1024, *[top] * m][: m - 1], int(band * count))
    rows += around([top] * (m - 1), count // 8)
    while len(rows) < count:
        rows += around([top // 256] * (m - 1), rng.randint(count // 16, count // 8) + 1)
    turn = rng.randrange(m)
    return rng.sample([x[turn:] + x[:turn] for x in rows[:count]], count)


def _dominated_points(domain: Domain, rng: Random, count: int) -> list[Vector]:
    """A cloud with ties, copies and near copies."""
    m, near, bits = _objectives(domain, 3), count // 8, domain.precision.gap_bits - 12
    bits = min(bits, 8) if domain.rules.sequential else bits  # removals could leave a range of just such a gap
    rows = awkward.with_near_copies(domain, scattered(rng, count - near - 1, m, 1000, front=False), rng, bits, near)
    return awkward.scaled(rows, [2.0 ** -(bits + 10)] * m)


def many_objectives(domain: Domain, rng: Random, count: int, m: int) -> list[Vector]:
    """Two rows take all the ends of the lists. Of some pairs of rows, one late objective decides who dominates.

    Only ranks get ties: distances that sum over ties in dozens of objectives are beyond the judge.
    """
    top = 2 ** _bits(domain)
    step = top // 2**14
    rows: list[Vector] = [tuple(top if (i + j) % 2 else -top for i in range(m)) for j in (0, 1)]
    rows += scattered(rng, count - 2 if not domain.role.sorts else count // 2, m, top // 2, front=True)
    while len(rows) < count:
        x = [value - rng.randint(step, 9 * step) * (domain.role.measures) for value in rng.choice(rows[2 : count // 2])]
        x[rng.choice([m - 1, rng.randrange(m)])] += rng.choice([-10, 10, 10]) * step
        rows.append(tuple(x))
    return rng.sample(rows, count)


class Trait(NamedTuple):
    rows: Callable[[Domain, Random, int], list[Vector]]
    has_fronts: bool = False  # then it is not for a distance
    # Then the judge can follow at size only if it can guess the implementation's order of ties.
    many_ties: bool = False


TRAITS = {
    "plain points": Trait(plain),
    "two objectives": Trait(_two_objectives),
    "copies": Trait(copies),
    "many fronts": Trait(fronts, has_fronts=True),
    "small numbers": Trait(small_numbers),
    "unequal ranges": Trait(_unequal_ranges),
    "dominated points": Trait(_dominated_points, has_fronts=True),
    "wide fronts": Trait(_wide_fronts, has_fronts=True),
    "clusters": Trait(clusters),
    "ties": Trait(_ties, many_ties=True),
    "a constant objective": Trait(_constant_objective, many_ties=True),
}


def as_case(domain: Domain, rows: list[Vector], rng: Random) -> Case | None:
    """With zeros of both signs, and for survival with the size that shows most."""
    distinct, count = len(set(rows)), len(rows)
    points = awkward.with_signed_zeros((domain.as_given if distinct <= 8 < count else domain.turned)(rows), rng)
    if points is None or not domain.role.selects:
        return Case(points) if points else None
    case = Case(points)
    if case.ranks(domain.rules.maximise).count(0) > count // 2 and any(case.ranks(domain.rules.maximise)):
        size = rng.randint(count * 3 // 4, count)
    elif max(case.ranks(domain.rules.maximise)) > count // 12:
        size = count - rng.randint(1, count // 40 + 1)  # the cut falls into one of the last fronts
    elif distinct <= 8:  # just room for all that can have a positive distance
        size = distinct * (1 if domain.rules.ignores_copies else 2 * len(points[0]))
    else:
        size = rng.choice([count // 2, count // 2, count // 4, count - count // 4])
    return case.with_size(max(min(size, count - 1), 1))
