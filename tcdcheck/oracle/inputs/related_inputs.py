"""Runs of inputs that a cache could take for one another."""

from collections.abc import Iterator
from random import Random

from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.small_inputs import scattered
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import Vector


def related_cases(domain: Domain, rng: Random, count: int) -> Iterator[Case]:
    """An input of `count` rows, and then each of its relatives, with the input itself before each."""
    m, front = min(rng.randint(2, 4), domain.objectives[-1]), not domain.role.sorts or rng.random() < 0.5
    rows, fresh = (scattered(rng, count, m, 2**16, front=front) for _ in range(2))
    middle = count // 2
    relatives: list[list[Vector]] = [[*rows[:middle], *fresh[middle : middle + 2], *rows[middle + 2 :]]]
    if count <= 20:
        flat = [value for x in rows for value in x]
        relatives += [
            rng.sample(rows, count),
            [*rows[:-1], fresh[-1]],
            [rows[0], *fresh[1:-1], rows[-1]],
            [x[::-1] for x in rows],
            [(*x[:-1], 3 * x[-1] + 5) for x in rows],
            [(*x[:-1], y[-1]) for x, y in zip(rows, fresh)],
            [tuple(value * value for value in x) for x in rows],  # the same orders, with other distances
            [tuple(flat[j : j + count]) for j in range(0, len(flat), count)],  # the same bytes
            rows[:-1],
            [*rows, fresh[0]],
            [*rows, rows[0]],
        ]
    for relative in relatives:
        for each in (rows, relative):
            if points := domain.turned(each):
                size = max(len(points) - 2, 1) if count > 20 and domain.rules.sequential else min(middle, len(points))
                yield Case(points, size if domain.role.selects else None)
    if count <= 20 and domain.role.selects:
        yield from domain.with_sizes(domain.turned(rows))
