"""The small problems on which `guarantees` tries a rule. Selection sees only values, so each is a set of those."""

from itertools import product

from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.problems import Problem, problem


def _with_values(name: str, values: tuple[Vector, ...]) -> Problem:
    """A string is read as a number, and has the value at that place."""

    def function(bits: tuple[int, ...]) -> Vector:
        return values[int("".join(map(str, bits)), 2) % len(values)]

    function.__name__ = name
    return problem(function, n=len(values).bit_length())


def _simplex(m: int, total: int) -> Problem:
    values = (x for x in product(range(total + 1), repeat=m) if sum(x) == total)
    return _with_values(f"{m} whole numbers with the sum {total}", tuple(values))


def _three_omm(n: int) -> Problem:
    """The zeros of the string, and the ones of each half."""
    halves = product(range(n // 2 + 1), repeat=2)
    return _with_values(f"omm n={n} with three objectives", tuple((n - a - b, a, b) for a, b in halves))


def _uneven(*front: Vector) -> Problem:
    """With a dominated value behind each of the front."""
    return _with_values(f"an uneven front of {len(front)}", (*front, *(tuple(value - 1 for value in x) for x in front)))


def value_sets(m: int) -> list[Problem]:
    if m == 2:
        return [
            *(problem("omm", n=n) for n in (1, 2, 3, 4, 8)), problem("lotz", n=3),
            _uneven((1, 90), (3, 50), (5, 48), (40, 46), (60, 1)),
        ]  # fmt: skip
    if m == 3:
        return [
            *(_simplex(3, total) for total in (1, 2, 3)), _three_omm(2), _three_omm(4),
            _with_values("all of {0,1,2}^3", tuple(product(range(3), repeat=3))),
            _uneven((1, 9, 70), (4, 7, 50), (6, 5, 52), (30, 3, 9), (8, 20, 1)),
        ]  # fmt: skip
    return [
        *(problem("omm", n=n, m=4) for n in (2, 4, 6)), problem("lotz", n=4, m=4), _simplex(4, 2),
        _uneven((1, 9, 70, 5), (4, 7, 50, 7), (6, 5, 52, 9), (30, 3, 9, 3), (8, 20, 1, 1), (10, 1, 5, 40)),
    ]  # fmt: skip


def long_lines() -> list[Problem]:
    """For the MEI bound, which matters only when N is below the width."""
    return [problem("omm", n=n) for n in (6, 12, 24)]
