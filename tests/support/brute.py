"""The paper's definitions once more, by brute force and with no code from tcdcheck, to test against."""

from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations, product
from math import inf


def dominates(x, y):
    return x != y and all(a >= b for a, b in zip(x, y))


def ranks(points):
    """The length of the longest chain above each point."""
    rank = {}
    for x in sorted(set(points), reverse=True):
        rank[x] = max((rank[y] + 1 for y in rank if dominates(y, x)), default=0)
    return [rank[x] for x in points]


def constrained_dominates(points, violations, a, b):
    if violations[a] == violations[b] == 0:
        return dominates(points[a], points[b])
    return violations[a] < violations[b]


def constrained_ranks(points, violations):
    @cache
    def rank(b):
        above = [a for a in range(len(points)) if constrained_dominates(points, violations, a, b)]
        return max((rank(a) + 1 for a in above), default=0)

    return list(map(rank, range(len(points))))


def families(points, correlated=True, rows=None):
    rows = list(range(len(points)) if rows is None else rows)
    sorts = [
        [p for p in permutations(rows) if all(points[a][i] >= points[b][i] for a, b in pairwise(p))]
        for i in range(len(points[0]))
    ]
    twins = [(a, b) for a, b in combinations(rows, 2) if points[a] == points[b]]
    for family in product(*sorts):
        if not correlated or all(len({o.index(a) < o.index(b) for o in family}) == 1 for a, b in twins):
            yield family


@cache
def gap(a, b, best, worst):
    return abs(Fraction(a) - Fraction(b)) / (Fraction(best) - Fraction(worst)) if best != worst else Fraction(0)


@cache
def apart(x, y, best, worst):
    return sum(map(gap, x, y, best, worst))


def distances(points, family, kind="truthful"):
    """By row, for the rows that the family lists."""
    if not family[0]:
        return {}
    best, worst = (tuple(points[order[end]][i] for i, order in enumerate(family)) for end in (0, -1))

    def term(x, i):
        order, j = family[i], family[i].index(x)
        if kind == "classic":
            at_an_end = j in (0, len(order) - 1)
            return inf if at_an_end else gap(points[order[j - 1]][i], points[order[j + 1]][i], best[i], worst[i])
        return min((apart(tuple(points[x]), tuple(points[y]), best, worst) for y in order[:j]), default=inf)

    return {x: sum(term(x, i) for i in range(len(family))) for x in sorted(family[0])}


def paths(points, size, kind="truthful", sequential=False, correlated=None):
    """Every (removals with their distances, survivors) of a step, with no reduction at all."""
    rank = ranks(points)
    cut = sorted(rank)[size - 1]
    safe = [r for r in range(len(points)) if rank[r] < cut]
    correlated = kind == "truthful" if correlated is None else correlated

    def go(family, distance, removed):
        if len(safe) + len(distance) == size:
            yield removed, frozenset([*safe, *distance])
            return
        for x in [x for x in distance if distance[x] == min(distance.values())]:
            rest = {y: d for y, d in distance.items() if y != x}
            kept = [tuple(y for y in order if y != x) for order in family]
            yield from go(kept, distances(points, kept, kind) if sequential else rest, (*removed, (x, distance[x])))

    for family in families(points, correlated, [r for r in range(len(points)) if rank[r] == cut]):
        yield from go(family, distances(points, family, kind), ())


@cache
def tables(points, rows, kind):
    """Every assignment of distances that some admissible family gives to these rows."""
    found = {tuple(distances(points, f, kind).items()) for f in families(points, kind == "truthful", rows)}
    return list(map(dict, found))


def survivor_sets(points, size, kind="truthful", sequential=False):
    """Every legal set of survivors, if ties may be sorted anew after each sequential removal."""
    rank = ranks(points)
    cut = sorted(rank)[size - 1]
    safe = frozenset(r for r in range(len(points)) if rank[r] < cut)
    left = {tuple(r for r in range(len(points)) if rank[r] == cut)}
    while (count := len(next(iter(left)))) > size - len(safe):
        left = {
            kept
            for rows in left
            for d in tables(points, rows, kind)
            for kept in combinations(rows, count - 1 if sequential else size - len(safe))
            if max(d[x] for x in rows if x not in kept) <= min(d[y] for y in kept)
        }
    return {safe | set(rows) for rows in left}


def width(values):
    values = list(set(values))
    return max(
        size
        for size in range(1, len(values) + 1)
        if any(not any(dominates(x, y) for x, y in permutations(c, 2)) for c in combinations(values, size))
    )
