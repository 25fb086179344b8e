"""Random populations that tempt a survival rule to lose a value, whatever the rule is."""

from collections.abc import Sequence
from random import Random

from tcdcheck.explore.shrinking import Rows
from tcdcheck.reference.dominance import nondominated_values, weakly_dominates
from tcdcheck.reference.inputs import Vector


def comparable(x: Vector, y: Vector) -> bool:
    return x != y and (weakly_dominates(x, y) or weakly_dominates(y, x))


def antichain(pool: Sequence[Vector], count: int, rng: Random) -> list[Vector]:
    """Up to `count` incomparable values. It grows outwards from one sum of objectives, since equal sums are such."""
    centre, chosen = sum(rng.choice(pool)), list[Vector]()
    for x in sorted(rng.sample(pool, min(len(pool), 2000)), key=lambda x: abs(float(sum(x) - centre))):
        if len(chosen) < count and not any(comparable(x, y) for y in chosen):
            chosen.append(x)
    return chosen


def crowded(pool: Sequence[Vector], rows: int, rng: Random, most: int | None = None) -> Rows:
    """Of at most `most` values, which are mostly incomparable. Often one is scarce, and the others have many copies."""
    kind, most = rng.random(), min(most or rows, rows)
    if kind < 0.15:
        values = rng.sample(pool, min(most, len(pool)))
    elif kind < 0.5:
        values = antichain(pool, most, rng)
    else:
        front = nondominated_values(pool if len(pool) <= 200 else rng.sample(pool, 200))
        count = min(len(front), most if rng.random() < 0.6 else rng.randint(min(2, most), most))
        ends = list(dict.fromkeys((front[0], front[-1])))[:count] * (rng.random() < 0.8)
        values = rng.sample(ends + rng.sample([x for x in front if x not in ends], count - len(ends)), count)
    scarce, spare, kind = values[0], rows - len(values), rng.random()
    few = min(rng.choice((0, 0, 1, 1, 2, 3)), spare)
    others = values[1:] or values
    if kind < 0.35:
        copies = [scarce] * few + [others[j % len(others)] for j in range(spare - few)]
    elif kind < 0.85:
        favoured = others if kind < 0.55 else rng.sample(values, rng.randint(1, len(values)))
        copies = [scarce] * few + rng.choices(favoured, k=spare - few)
    else:
        copies = rng.choices(values if kind < 0.92 or len(pool) > most else pool, k=spare)
    return reordered((*values, *copies), rng, scarce)


def reordered(rows: Rows, rng: Random, scarce: Vector | None = None) -> Rows:
    """Shuffled, and at times sorted, or with the copies of `scarce` at one end."""
    result, kind = rng.sample(rows, len(rows)), rng.random()
    if kind < 0.15:
        result.sort(reverse=kind < 0.075)
    elif kind < 0.5:
        result.sort(key=lambda x: x == scarce, reverse=kind < 0.325)
    return tuple(result)


def varied(rows: Rows, pool: Sequence[Vector], count: int, rng: Random) -> Rows:
    """Much the same population, with `count` rows."""
    result = list(rows)
    while len(result) > count:
        del result[rng.randrange(len(result))]
    while len(result) < count:
        result.insert(rng.randint(0, len(result)), rng.choice(rows))
    for _ in range(rng.randrange(3)):
        result[rng.randrange(count)] = rng.choice(rng.choice((rows, pool)))
    return tuple(result)


def offspring(pool: Sequence[Vector], parents: Rows, rng: Random) -> Rows:
    """One value over and over, copies of the parents, their neighbours, or any values."""
    kind, size = rng.random(), len(parents)
    if kind < 0.2:
        return (rng.choice(rng.choice((pool, parents))),) * size
    if kind < 0.4:
        return tuple(rng.choices(parents if kind < 0.3 else pool, k=size))

    def neighbour(x: Vector) -> Vector:
        some = rng.sample(pool, min(len(pool), 4))
        return min(some, key=lambda y: sum(abs(float(a - b)) for a, b in zip(x, y)))

    return tuple(map(neighbour, parents))
