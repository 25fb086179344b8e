"""The finite spaces that a hunt goes through."""

import re
from typing import NamedTuple

from tcdcheck.explore.populations import grid, multisets
from tcdcheck.reference.inputs import InputError, Vector
from tcdcheck.reference.problems import Problem

_SIZE = re.compile(r"(?:([0-9]{1,3})\*?)?(width|front)([-+][0-9]{1,6})?")


def size_by(rule: str, widest: int | None, front: int) -> int:
    """N, from a rule such as 49, front, width-1 or 2*width."""
    if rule.isascii() and rule.isdigit() and len(rule) < 6:
        return int(rule)
    if (match := _SIZE.fullmatch(rule.replace(" ", ""))) is None:
        raise InputError(f"the size must be a number, or like front, width-1 or 2*width; not {rule!r:.40}")
    if (base := front if match[2] == "front" else widest) is None:
        raise InputError("the problem is too large for its width to be computed; give the size as a number")
    return int(match[1] or 1) * base + int(match[3] or 0)


def is_omm(problem: Problem | None) -> bool:
    return problem is not None and problem.is_benchmark and (problem.name, problem.m) == ("omm", 2)


class Level(NamedTuple):
    """A finite space: all multisets of `rows` values of a problem, or of {0..top}^m."""

    rows: int
    problem: Problem | None = None
    m: int = 0
    top: int = 0

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.problem.n, self.rows) if self.problem else (self.m, self.top, self.rows)

    @property
    def values(self) -> int:
        return len(self.problem.values) if self.problem else int((self.top + 1) ** self.m)

    def pool(self) -> list[Vector]:
        return sorted(self.problem.values) if self.problem else grid(self.top + 1, self.m)

    @property
    def in_words(self) -> str:
        rows, m = f"{self.rows} row{'s' * (self.rows > 1)}", f"{self.m} objective{'s' * (self.m > 1)}"
        return str(self) if self.problem else f"{rows} with {m} and values up to {self.top}"

    @property
    def populations(self) -> int:
        return multisets(self.values, self.rows)

    def is_within(self, other: "Level") -> bool:
        return all(a <= b for a, b in zip(self.shape, other.shape))

    def __str__(self) -> str:
        of_vectors = f"{self.rows} rows of {{0..{self.top}}}^{self.m}"
        return f"{self.problem}, N={self.rows // 2}" if self.problem else of_vectors
