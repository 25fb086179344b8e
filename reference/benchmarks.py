"""The benchmarks on a single block of bits.

Each comes with strings that attain every one of its values, and strings that attain every Pareto value, so
that neither set needs all 2^b strings.
"""

from collections.abc import Iterator
from itertools import product
from typing import TypeAlias

Bits: TypeAlias = tuple[int, ...]


def leading_ones(y: Bits) -> int:
    return y.index(0) if 0 in y else len(y)


def mirrored(y: Bits) -> Bits:
    """Complemented and reversed, so that trailing zeros become leading ones."""
    return tuple(1 - bit for bit in reversed(y))


def ones_first(ones: int, b: int) -> Bits:
    return (1,) * ones + (0,) * (b - ones)


def staircase(b: int, step: int = 1) -> Iterator[Bits]:
    """One string for each number of ones: all values of omm and ojzj, and the front of lotz."""
    return (ones_first(ones, b) for ones in range(0, b + 1, step))


def omm(y: Bits) -> tuple[int, int]:
    return len(y) - sum(y), sum(y)


def lotz(y: Bits) -> tuple[int, int]:
    return leading_ones(y), leading_ones(mirrored(y))


def lotz_strings(b: int) -> Iterator[Bits]:
    yield from staircase(b)
    for ones in range(b - 1):
        for zeros in range(b - 1 - ones):
            yield ones_first(ones, b - zeros - 1) + ones_first(1, zeros + 1)


def ojzj(y: Bits, k: int) -> tuple[int, int]:
    b = len(y)

    def jump(u: int) -> int:
        return k + u if u <= b - k or u == b else b - u

    return jump(sum(y)), jump(b - sum(y))


def ojzj_optima(b: int, k: int) -> Iterator[Bits]:
    return (ones_first(ones, b) for ones in (0, *range(k, b - k + 1), b))


def dlb(x: Bits) -> int:
    """DeceptiveLeadingBlocks: 2 for each leading pair 11, and 1 if the pair after them is 00."""
    c = leading_ones(x) // 2
    return 2 * c + 1 if x[2 * c : 2 * c + 2] == (0, 0) else 2 * c


def dltb(x: Bits) -> tuple[int, int]:
    return dlb(x), dlb(mirrored(x))


def dltb_strings(n: int) -> Iterator[Bits]:
    """Pairs 11, then a middle of which only the first and last pair matter, then pairs 00."""
    for ones in range(0, n + 1, 2):
        for zeros in range(0, n - ones + 1, 2):
            pairs = (n - ones - zeros) // 2
            middles = [(0, 1) * pairs]
            if pairs >= 2:
                ends = product([(0, 0), (0, 1)], [(1, 1), (0, 1)])
                middles = [first + (0, 1) * (pairs - 2) + last for first, last in ends]
            for middle in middles:
                yield (1,) * ones + middle + (0,) * zeros
