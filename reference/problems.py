"""Problems on bit strings: the benchmarks for any even number of objectives, or a user's function."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain, islice, pairwise, product
from typing import Any, TypeAlias

from tcdcheck.reference import benchmarks
from tcdcheck.reference.dominance import nondominated_values
from tcdcheck.reference.inputs import (
    InputError,
    Number,
    Vector,
    as_integer,
    as_list,
    as_number,
    require_one_of,
)

Bits: TypeAlias = benchmarks.Bits
# A string is cut into parts, and for each part this lists the ways to fill it.
Parts: TypeAlias = Callable[[], list[Iterable[Bits]]]

BENCHMARKS = ("omm", "cocz", "lotz", "ojzj", "dltb")
MAX_STRINGS = 2**18  # evaluated to list the values or the front of a problem
MAX_BITS = 2**24  # in all of those together


@dataclass(frozen=True)
class Problem:
    """A function from n bits to m objectives. Made by `problem`."""

    name: str
    n: int
    m: int
    k: int | None
    _function: Callable[[Bits], Any] = field(repr=False, compare=False)
    _all: Parts = field(repr=False, compare=False)
    _optimal: Parts | None = field(repr=False, compare=False)

    def __call__(self, bits: Iterable[int]) -> Vector:
        x = tuple(bits)
        if len(x) != self.n or not set(x) <= {0, 1}:
            raise InputError(f"{self.name} takes {self.n} bits, each 0 or 1, not {x!r:.60}")
        value = _evaluate(self.name, self._function, tuple(map(int, x)))
        if len(value) != self.m:
            raise InputError(f"{self.name} gave {len(value)} objectives for {x}, but {self.m} before")
        return value

    def __str__(self) -> str:
        return f"{self.name} n={self.n} m={self.m}" + (f" k={self.k}" if self.k else "")

    @property
    def is_benchmark(self) -> bool:
        """False for a user's function, whatever its name."""
        return self._optimal is not None

    @cached_property
    def strings(self) -> dict[Vector, Bits]:
        """For each value of the problem, one string that has it."""
        return {self(x): x for x in self._joined(self._all, "values")}

    @cached_property
    def values(self) -> frozenset[Vector]:
        """All distinct objective vectors."""
        return frozenset(self.strings)

    @cached_property
    def front(self) -> frozenset[Vector]:
        """The Pareto front."""
        if self._optimal is None:
            return frozenset(nondominated_values(self.values))
        return frozenset(map(self, self._joined(self._optimal, "Pareto values")))

    def _joined(self, parts: Parts, what: str) -> Iterable[Bits]:
        most = min(MAX_STRINGS, MAX_BITS // self.n)
        options = [list(islice(part, most + 1)) for part in parts()]
        if math.prod(map(len, options)) > most:
            raise TooManyValues(f"{self} has too many {what} to list: that takes over {most:,} strings")
        return (tuple(chain(*choice)) for choice in product(*options))


class TooManyValues(InputError):
    """The problem can be run, but its values or its front cannot be listed."""


def _evaluate(name: str, function: Callable[[Bits], Any], x: Bits) -> Vector:
    place = f"the value of {name}"
    return tuple(as_number(value, place) for value in as_list(function(x), place))


def problem(name: str | Callable[[Bits], Any], *, n: int, m: int | None = None, k: int | None = None) -> Problem:
    """A problem on bit strings, with its `values` and its Pareto `front`.

    Args:
        name: "omm", "cocz", "lotz", "ojzj" or "dltb", or your own function of a tuple of bits.
        n: The number of bits.
        m: The number of objectives, 2 by default.
        k: The gap of ojzj.

    Examples:
        >>> from tcdcheck import reference
        >>> sorted(reference.problem("omm", n=2).front)
        [(0, 2), (1, 1), (2, 0)]
    """
    n = as_integer(n, "n", 1)
    if k is not None and name != "ojzj":
        raise InputError("only ojzj takes k")
    if callable(name):
        return _custom(name, n, m)
    require_one_of(name, "the problem", BENCHMARKS)
    m = as_integer(2 if m is None else m, "m", 2)
    if m % 2 or (name == "dltb" and m != 2):
        raise InputError(f"{name} needs {'m = 2' if name == 'dltb' else 'an even m'}, not m={m}")
    multiple = m if name in ("cocz", "dltb") else m // 2
    if n % multiple:
        raise InputError(f"{name} with m={m} needs n to be a multiple of {multiple}, not n={n}")
    return _cocz(n, m) if name == "cocz" else _blockwise(name, n, m, k)


def _custom(function: Callable[[Bits], Any], n: int, m: int | None) -> Problem:
    name = getattr(function, "__name__", "function")
    found = len(_evaluate(name, function, (0,) * n))
    if found == 0 or m not in (None, found):
        raise InputError(f"{name} gave {found} objectives, not {m or 'one or more'}")
    return Problem(name, n, found, None, function, lambda: [[(0,), (1,)]] * n, None)


def _blocks(x: Bits, b: int) -> list[Bits]:
    return [x[start : start + b] for start in range(0, len(x), b)]


def _blockwise(name: str, n: int, m: int, k: int | None) -> Problem:
    """m/2 blocks of length b, each with two objectives of its own."""
    b = 2 * n // m
    block: Callable[[Bits], tuple[int, int]]
    every: Callable[[int], Iterable[Bits]] = benchmarks.staircase
    optimal: Callable[[int], Iterable[Bits]] = benchmarks.staircase
    if name == "omm":
        block = benchmarks.omm
    elif name == "lotz":
        block, every = benchmarks.lotz, benchmarks.lotz_strings
    elif name == "dltb":
        block, every, optimal = (
            benchmarks.dltb,
            benchmarks.dltb_strings,
            partial(benchmarks.staircase, step=2),
        )
    else:
        if b < 2:
            raise InputError(f"ojzj with m={m} needs n of at least {m}, not n={n}")
        k = as_integer(k, "ojzj's gap k", 1, b // 2)
        block, optimal = partial(benchmarks.ojzj, k=k), partial(benchmarks.ojzj_optima, k=k)

    def function(x: Bits) -> list[int]:
        return [value for y in _blocks(x, b) for value in block(y)]

    return Problem(
        name, n, m, k, function,
        lambda: [every(b) for _ in range(m // 2)], lambda: [optimal(b) for _ in range(m // 2)],
    )  # fmt: skip


def _cocz(n: int, m: int) -> Problem:
    """The ones of the first half count for every objective; the second half has m/2 opposed blocks."""
    half, b = n // 2, n // m

    def function(x: Bits) -> list[int]:
        s = sum(x[:half])
        return [value for y in _blocks(x[half:], b) for value in (s + sum(y), s + b - sum(y))]

    def parts(first_halves: Iterable[Bits]) -> list[Iterable[Bits]]:
        return [first_halves, *(benchmarks.staircase(b) for _ in range(m // 2))]

    return Problem(
        "cocz", n, m, None, function, lambda: parts(benchmarks.staircase(half)), lambda: parts([(1,) * half])
    )


def mei(values: Iterable[Vector]) -> Number:
    """The maximal empty interval: the largest difference between neighbouring f_1 values, 0 if there is none.

    Args:
        values: Objective vectors.

    Examples:
        >>> mei([(0, 5), (1, 4), (5, 0)])
        4
    """
    return max((b - a for a, b in pairwise(sorted({value[0] for value in values}))), default=0)
