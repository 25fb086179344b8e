"""Inputs that are like another one: to mislead a cache, or to give the judge a second chance."""

from collections.abc import Iterator, Sequence
from random import Random

from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.growing_sizes import widened
from tcdcheck.oracle.inputs.small_inputs import scattered
from tcdcheck.oracle.inputs.whole_questions import part_of, within_limits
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


def easier_to_judge(domain: Domain, case: Case) -> Iterator[Case]:
    """The same input with its ties broken, and then some of its rows in their order, from few to many."""
    count, rng, wide = len(case.points), Random(len(case.points)), widened(domain)
    untied = wide.turned(_without_ties(case.vectors(domain.rules.maximise))) if case.finite else None
    others = [Case(untied, case.size, case.violations and (*case.violations, 0)[: len(untied)])] if untied else []
    for rows in sorted({count * eighths // 8 for eighths in (1, 2, 4, 6, 7)} - {0}):
        size = case.size and max(rows - (count - case.size) * rows // count, 1)
        others.append(part_of(case, sorted(rng.sample(range(count), rows)), size))
    fair = (other for other in others if wide.accepts(other.points) and wide.is_fair(other))
    return filter(None, (within_limits(wide, other) for other in fair))


def _without_ties(vectors: Sequence[Vector]) -> list[Vector]:
    """Each vector is moved by a hair. One more row gives a constant objective a range in which that is still a hair."""
    hair, top = {x: j for j, x in enumerate(dict.fromkeys(vectors))}, 2**42 // len(vectors)
    ends = [(min(column), max(column)) for column in zip(*vectors)]
    rows: list[Vector] = [
        tuple(round((v - low) / (high - low or 1) * top) * len(vectors) - hair[x] for v, (low, high) in zip(x, ends))
        for x in vectors
    ]
    far = tuple(2**42 if low == high else -len(vectors) for low, high in ends)
    return rows + [far] * (2**42 in far)
