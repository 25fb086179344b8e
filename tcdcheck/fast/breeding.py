"""The benchmarks, the variation operators and GSEMO's loop, on arrays of bits."""

import math

import numpy as np

from tcdcheck.fast.compiled import Array, below, helper, kernel, uniform

OMM, COCZ, LOTZ, OJZJ, DLTB = range(5)  # in the order of `reference.problems.BENCHMARKS`
RANDOM, FAIR, TOURNAMENT = range(3)  # in the order of `reference.variation.PARENTS`


# A string is passed as its table and its row, because a slice costs more than most of what is done with one.


@helper
def _ones(strings: Array, row: int, start: int, length: int) -> int:
    count = np.int32(0)
    for j in range(length):
        count = np.int32(count + strings[row, np.uint64(start + j)])
    return int(count)


@helper
def _run(strings: Array, row: int, start: int, length: int, step: int, deceptive: bool) -> int:
    """The ones from the left end if `step` is 1, or the zeros from the right if it is -1. DLB if `deceptive`."""
    first, bit, count = (start if step > 0 else start + length - 1), int(step > 0), 0
    while count < length and strings[row, first + step * count] == bit:
        count += 1
    if not deceptive:
        return count
    count = count // 2 * 2
    at = first + step * count
    return count + int(count < length and strings[row, at] != bit and strings[row, at + step] != bit)


@helper
def _evaluate(strings: Array, rows: range, code: int, k: int, values: Array) -> None:
    offset, blocks = strings.shape[1] // 2 if code == COCZ else 0, values.shape[1] // 2
    b = (strings.shape[1] - offset) // blocks
    for row in rows:
        shared = _ones(strings, row, 0, offset)
        for block in range(blocks):
            start = offset + block * b
            if code in (LOTZ, DLTB):
                first = _run(strings, row, start, b, 1, code == DLTB)
                second = _run(strings, row, start, b, -1, code == DLTB)
            elif code == OJZJ:
                u = _ones(strings, row, start, b)
                first, second = k + u if u <= b - k or u == b else b - u, k + b - u if u >= k or u == 0 else u
            else:
                u = _ones(strings, row, start, b)
                first, second = (shared + u, shared + b - u) if code == COCZ else (b - u, u)
            values[row, 2 * block], values[row, 2 * block + 1] = first, second


@kernel
def evaluate(strings: Array, code: int, m: int, k: int) -> Array:
    values = np.empty((len(strings), m), np.int64)
    _evaluate(strings, range(len(strings)), code, k, values)
    return values


@kernel
def random_strings(count: int, n: int, stream: Array) -> Array:
    strings = np.empty((count, n), np.uint8)
    for row in range(count):
        for j in range(n):
            strings[row, j] = below(stream, 2)
    return strings


@helper
def _copy(source: Array, row: int, target: Array, to: int) -> None:
    for j in range(source.shape[1]):
        target[to, j] = source[row, j]


@helper
def _mutate(strings: Array, row: int, scale: float, stream: Array) -> None:
    """Bit-wise mutation jumps from one flip to the next: the gaps are geometric. A `scale` of 0 flips just one bit."""
    n, at = strings.shape[1], 0
    if not scale:
        strings[row, below(stream, n)] ^= 1
        return
    while at < n:
        at += int(math.log(1 - uniform(stream)) * scale)
        if at < n:
            strings[row, at] ^= 1
        at += 1


@helper
def _scale(n: int) -> float:
    return 1 / math.log1p(-1 / n) if n > 1 else 0.0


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
    children, scale = np.empty((size, n), np.uint8), 0.0 if one_bit else _scale(n)
    for row in range(size):
        _copy(population, row if parents == FAIR else _parent(size, parents, rank, distance, stream), children, row)
        if crossover_rate and uniform(stream) < crossover_rate:
            other = _parent(size, parents, rank, distance, stream)
            for j in range(n):
                if children[row, j] != population[other, j] and below(stream, 2):
                    children[row, j] ^= 1
        else:
            _mutate(children, row, scale, stream)
    return children


@kernel
def gsemo_iterations(
    strings: Array, values: Array, count: int, code: int, k: int, most: int, stream: Array
) -> tuple[int, int]:
    """Runs until the archive's values change, or `most` times. Gives its new size and the iterations run.

    The archive is the first `count` rows; the row after them is room for the child.
    """
    m, scale = values.shape[1], _scale(strings.shape[1])
    for iteration in range(1, most + 1):
        _copy(strings, below(stream, count), strings, count)
        _mutate(strings, count, scale, stream)
        _evaluate(strings, range(count, count + 1), code, k, values)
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
                    _copy(strings, count, strings, row)
                wanted = False
                break
            if behind:
                if kept < row:
                    _copy(strings, row, strings, kept)
                    _copy(values, row, values, kept)
                kept += 1
        if wanted:
            _copy(strings, count, strings, kept)
            _copy(values, count, values, kept)
            return kept + 1, iteration
    return count, most
