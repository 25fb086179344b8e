"""Inputs on which the shortcuts of fast code go wrong: merged ties, windows, trees, and sweeps that stop early."""

from collections.abc import Iterator, Mapping
from random import Random

from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.growing_sizes import Planned, at_size
from tcdcheck.oracle.inputs.small_inputs import scattered
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.ranks import ranks_of
from tcdcheck.reference.inputs import Number, Vector

TIED_ROWS = 14  # a front with many ties goes beyond this only while the judge can guess the order of ties
# The rows, objectives and clusters of each converged population.
_CONVERGED = ((90, 3, 1), (200, 2, 2), (260, 10, 2), (400, 3, 3), (500, 4, 1), (1300, 3, 1), (1200, 8, 1))
_WIDE = ((60, 3), (131, 3), (200, 6), (201, 10), (514, 3), (1026, 8), (1500, 4))  # rows and objectives


def coarse_grid_cases(domain: Domain, rng: Random, count: int) -> Iterator[Planned]:
    """Distinct rows that fill much of a small grid, by growing number."""
    for rows in sorted(round(7 * (60 / 7) ** rng.random() ** 1.5) for _ in range(count)):
        m = min(rng.choice([2, 2, 3, 3, 4]), domain.objectives[-1])
        front = m > 2 and rng.random() < 0.3 if domain.role.sorts else True
        room = rows * rng.uniform(1.2, 4)
        levels = round((room * (m - 1)) ** (1 / max(m - 1, 1)) if front else room ** (1 / m) - 0.5)
        distinct = list(dict.fromkeys(scattered(rng, 4 * rows, m, levels, front=front)))[:rows]
        tied = front and m > 2 and domain.role.measures and len(distinct) > TIED_ROWS
        for case in domain.cases(distinct, rng):
            yield Planned(case, series="fronts on a coarse grid" * tied)


def _top(domain: Domain) -> int:
    return 1 << min(domain.precision.gap_bits - 5, 30)


def _corners(m: int, top: int) -> list[Vector]:
    """They give each objective the same range, around rows whose values are at most `top` from 0."""
    return [tuple(4 * top if i == j else -2 * top for i in range(m)) for j in range(m)]


def _moved(x: Vector, by: Mapping[int, Number]) -> Vector:
    return tuple(value + by.get(i, 0) for i, value in enumerate(x))


def _converged(domain: Domain, rng: Random, count: int, m: int, clusters: int) -> list[Vector]:
    """Tight clusters in a sparse front. Beside each are rows to which it is nearest in other norms, but not in L1."""
    top = _top(domain) // m

    def on_the_plane(spread: int, rows: int) -> list[Vector]:
        columns = [rng.sample(range(-spread, spread), rows) for _ in range(m - 1)]
        return [(*x, -sum(x)) for x in zip(*columns)]

    rows = _corners(m, m * top) + on_the_plane(top, min(30, count // 4))
    for centre in on_the_plane(top // 2, clusters):
        for step in (top >> 3, top >> 5, top >> 7) if m > 2 else ():
            order = rng.sample(range(m), m)
            spread = {i: -step if j % 2 == 0 else step for j, i in enumerate(order)}
            spread[order[1]] -= sum(spread.values())
            satellite, gap = _moved(centre, spread), sum(map(abs, spread.values())) * 19 // 40
            rows += [satellite, _moved(satellite, {order[0]: gap, order[1]: -gap})]
        members = (count - 30 - m) // clusters - 6
        rows += [_moved(centre, dict(enumerate(by))) for by in on_the_plane(max(top >> 13, members), max(members, 0))]
    return rng.sample(rows, len(rows))


def converged_cases(domain: Domain, rng: Random) -> Iterator[Planned]:
    for count, m, clusters in _CONVERGED:
        count, m = min(count, domain.max_points or count), min(m, domain.objectives[-1])
        rows = _converged(domain, rng, count, m, clusters)[:count] if m > 1 else []
        if not (points := rows and domain.turned(rows)):
            continue
        if domain.role.selects and not domain.rules.sequential:  # the cuts fall among the rows outside the clusters
            sizes = (size for size in (m + 8, m + 18, m + 28, m + 34) if size < len(points))
            yield from (Planned(Case(points, size), 0.4) for size in sizes)
        elif count <= 500 or not domain.role.selects:
            yield from at_size(domain, rows, rng)


def near_axis_cases(domain: Domain, rng: Random, count: int) -> Iterator[Case]:
    """A row's nearest neighbour differs from it almost only in one objective, and lies behind one barely further."""
    top = _top(domain)
    for _ in range(count if domain.objectives[-1] > 1 else 0):
        m = min(rng.choice([2, 3, 3, 4, 6]), domain.objectives[-1])
        rows = _corners(m, top)
        for x in scattered(rng, rng.randint(1, 6), m, top, front=True):
            (i, j, *others), gap = rng.sample(range(m), m), rng.randint(top >> 7, top >> 4)
            hair, part = rng.randint(1, 3), rng.randint(gap // 8, gap // 2)
            decoy = {i: part, j: part - gap - (gap >> rng.randint(1, 9)) - 9, **dict.fromkeys(others[:1], hair)}
            rows += [x, _moved(x, {i: gap, j: -hair}), _moved(x, decoy)]
        front = [x for x, rank in zip(rows, ranks_of(rows)) if not rank]
        yield from domain.cases(rng.sample(front, len(front)), rng)


def far_dominator_cases(domain: Domain, rng: Random) -> Iterator[Planned]:
    """Wide fronts, with rows whose only dominator is far from them in the order of some objective."""
    top = _top(domain) // 4
    for count, m in _WIDE:
        count, m = min(count, domain.max_points or count), min(m, domain.objectives[-1])
        rows = scattered(rng, count - 2 * m, m, top, front=m < 6)
        for i in range(m if m > 2 else 0):
            # Each pair is alone at the top of one objective, and at the bottom of another.
            x = _moved((rng.randrange(top // m),) * m, {i: top, (i + 1) % m: 2 * top, (i + 2) % m: -top})
            rows += [x, _moved(x, {i: -top - rng.randrange(top), (i + 1) % m: -1, (i + 2) % m: -1})]
        if m > 2 and (points := domain.turned(rng.sample(rows, len(rows)))):
            first = Case(points).ranks(domain.rules.maximise).count(0)
            yield Planned(Case(points, max(first - 1, 1)), 0.4)
