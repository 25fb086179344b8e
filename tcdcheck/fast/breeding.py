"""The benchmarks, the variation operators and GSEMO's loop, on arrays of bits."""

import math

import numpy as np

from tcdcheck.fast.compiled import Array, below, helper, kernel, uniform

OMM, COCZ, LOTZ, OJZJ, DLTB = range(5)  # in the order of `reference.problems.BENCHMARKS`
RANDOM, FAIR, TOURNAMENT = range(3)  # in the order of `reference.variation.PARENTS`


@helper
def _ones(y: Array) -> int:
    count = np.int32(0)
    for j in range(len(y)):
        count = np.int32(count + y[j])
    return int(count)


@helper
def _run(y: Array, start: int, step: int, bit: int) -> int:
    """How many bits in a row are `bit`, from `start` in the direction `step`."""
    count = 0
    while count < len(y) and y[start + step * count] == bit:
        count += 1
    return count


@helper
def _dlb(x: Array, start: int, step: int, bit: int) -> int:
    done = _run(x, start, step, bit) // 2 * 2
    return done + (done < len(x) and x[start + step * done] != bit and x[start + step * (done + 1)] != bit)


@helper
def _evaluate(x: Array, code: int, k: int, out: Array) -> None:
    n, m = len(x), len(out)
    offset = n // 2 if code == COCZ else 0
    b, shared = (n - offset) // (m // 2), _ones(x[:offset])
    for block in range(m // 2):
        y = x[offset + block * b : offset + (block + 1) * b]
        if code == LOTZ:
            first, second = _run(y, 0, 1, 1), _run(y, b - 1, -1, 0)
        elif code == DLTB:
            first, second = _dlb(y, 0, 1, 1), _dlb(y, b - 1, -1, 0)
        elif code == OJZJ:
            u = _ones(y)
            first, second = k + u if u <= b - k or u == b else b - u, k + b - u if u >= k or u == 0 else u
        else:
            u = _ones(y)
            first, second = (shared + u, shared + b - u) if code == COCZ else (b - u, u)
        out[2 * block], out[2 * block + 1] = first, second


@kernel
def evaluate(strings: Array, code: int, m: int, k: int) -> Array:
    values = np.empty((len(strings), m), np.int64)
    for row in range(len(strings)):
        _evaluate(strings[row], code, k, values[row])
    return values


@kernel
def random_strings(count: int, n: int, stream: Array) -> Array:
    strings = np.empty((count, n), np.uint8)
    for row in range(count):
        for j in range(n):
            strings[row, j] = below(stream, 2)
    return strings


@helper
def _copy(source: Array, target: Array) -> None:
    for j in range(len(source)):
        target[j] = source[j]


@helper
def _mutate(x: Array, one_bit: bool, stream: Array) -> None:
    """Bit-wise mutation jumps from one flip to the next: the gaps are geometric."""
    n = len(x)
    if one_bit or n == 1:
        x[below(stream, n)] ^= 1
        return
    at, scale = 0, 1 / math.log1p(-1 / n)
    while at < n:
        at += int(math.log(1 - uniform(stream)) * scale)
        if at < n:
            x[at] ^= 1
        at += 1


@helper
def _parent(size: int, parents: int, rank: Array, distance: Array, stream: Array) -> int:
    a = below(stream, size)
    if parents != TOURNAMENT:
        return a
    b = below(stream, size)
    return b if rank[b] < rank[a] or (rank[b] == rank[a] and distance[b] > distance[a]) else a


@kernel
def offspring(
    population: Array, parents: int, one_bit: bool, crossover_rate: float, rank: Array, distance: Array, stream: Array
) -> Array:
    """`rank` and `distance` are read by tournaments only."""
    size, n = population.shape
    children = np.empty_like(population)
    for row in range(size):
        _copy(population[row if parents == FAIR else _parent(size, parents, rank, distance, stream)], children[row])
        if crossover_rate and uniform(stream) < crossover_rate:
            other = _parent(size, parents, rank, distance, stream)
            for j in range(n):
                if children[row, j] != population[other, j] and below(stream, 2):
                    children[row, j] ^= 1
        else:
            _mutate(children[row], one_bit, stream)
    return children


@kernel
def gsemo_iterations(
    strings: Array, values: Array, count: int, code: int, k: int, most: int, stream: Array
) -> tuple[int, int]:
    """Runs until the archive's values change, or `most` times. Gives its new size and the iterations run.

    The archive is the first `count` rows; the row after them is room for the child.
    """
    m = values.shape[1]
    for iteration in range(1, most + 1):
        _copy(strings[below(stream, count)], strings[count])
        _mutate(strings[count], False, stream)
        _evaluate(strings[count], code, k, values[count])
        kept, wanted = 0, True
        for row in range(count):
            ahead, behind = False, False
            for a in range(m):
                ahead, behind = (
                    ahead | (values[count, a] > values[row, a]),
                    behind | (values[count, a] < values[row, a]),
                )
            if not ahead:  # then the child dominates no member, so none has been dropped
                if not behind:
                    _copy(strings[count], strings[row])
                wanted = False
                break
            if behind:
                if kept < row:
                    _copy(strings[row], strings[kept])
                    _copy(values[row], values[kept])
                kept += 1
        if wanted:
            _copy(strings[count], strings[kept])
            _copy(values[count], values[kept])
            return kept + 1, iteration
    return count, most
