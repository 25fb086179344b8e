"""A caller's points in the form that the kernels take, with nothing lost that decides."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from tcdcheck.fast.compiled import Array, kernel
from tcdcheck.fast.scaling import FLOATS, INTEGERS, ROUNDED
from tcdcheck.fast.sorting import take
from tcdcheck.reference.crowding import whole
from tcdcheck.reference.inputs import Direction, Number, Vector, as_signs, as_vectors, is_finite

_UNFIT = -1


@dataclass(frozen=True, slots=True)
class Table:
    """Rows by objectives, all maximised."""

    keys: Array  # float64, ordered as the values are. Unless `kind` is ROUNDED, they serve as coordinates too.
    kind: int
    integers: Array | None = None  # for ROUNDED: Python integers, proportional to the values
    unbounded: Array | None = None  # the exact values, if some are infinite. No kernel measures such a table.

    def part(self, rows: Array) -> "Table":
        """`rows` must ascend."""
        return self if len(rows) == len(self.keys) else self.rearranged(rows)

    def rearranged(self, rows: Array) -> "Table":
        if self.unbounded is not None:
            return as_table(self.unbounded[rows].tolist(), infinite=True)
        return Table(take(self.keys, rows), self.kind, None if self.integers is None else self.integers[rows])

    def points(self) -> Array:
        if self.integers is None:
            return self.keys
        shifted = self.integers - self.integers.min(axis=0)
        return np.ascontiguousarray(shifted / np.maximum(shifted.max(axis=0), 1), dtype=np.float64)


@kernel
def _orient(values: Array, signs: Array) -> int:
    """In place; gives their kind. Unfit are NaN, infinity, and magnitudes whose ratios could leave float64."""
    integral, fit = True, True
    for row in range(len(values)):
        for a in range(values.shape[1]):
            value = values[row, a] = values[row, a] * signs[a] + 0.0  # adding 0 turns -0.0 into 0.0
            integral &= (value == np.floor(value)) & (abs(value) < 2.0**52)
            fit &= (value == 0) | (1e-100 < abs(value) < 1e100)
    return INTEGERS if integral else FLOATS if fit else _UNFIT


@cache
def _signs(maximise: bool, m: int) -> Array:
    return np.array(as_signs(maximise, m), np.float64)


def as_table(points: Any, maximise: Direction = True, infinite: bool = False) -> Table:
    try:
        array = np.asarray(points)
    except (ValueError, TypeError):
        array = np.empty(0)
    plain = array is points or not np.ma.is_masked(points)
    if plain and array.ndim == 2 and array.size and array.dtype.kind in "iuf" and array.itemsize <= 8:
        m = array.shape[1]
        signs = _signs(maximise, m) if type(maximise) is bool else np.array(as_signs(maximise, m), np.float64)
        kind = _orient(keys := np.array(array, np.float64, order="C"), signs)
        # Large integers in a list can arrive here as floats.
        rounded = array.dtype.kind != "f" or (array is not points and np.abs(keys).max() >= 2.0**52)
        if kind == INTEGERS or (kind == FLOATS and not rounded):
            return Table(keys, kind)
    vectors = as_vectors(points, maximise, infinite)  # the slow way in, which also names what is wrong with bad input
    if not is_finite(vectors):
        return Table(_levels(list(zip(*vectors))), FLOATS, unbounded=np.array(vectors, dtype=object))
    return _exact_table(vectors)


def _exact_table(vectors: Sequence[Vector]) -> Table:
    columns = []
    for values in zip(*vectors):
        column = whole(values)
        lowest = min(column)
        step = math.gcd(*(value - lowest for value in column)) or 1
        columns.append([(value - lowest) // step for value in column])
    if max(map(max, columns)) < 2**52:
        return Table(np.ascontiguousarray(np.array(columns, dtype=np.float64).T), INTEGERS)
    return Table(_levels(columns), ROUNDED, np.array(columns, dtype=object).T)


def _levels(columns: Sequence[Sequence[Number]]) -> Array:
    levels = [{value: level for level, value in enumerate(sorted(set(column)))} for column in columns]
    keys = np.array([[level[value] for value in column] for level, column in zip(levels, columns)], dtype=np.float64)
    return np.ascontiguousarray(keys.T)
