"""How kernels are compiled, and their random numbers."""

import os
from collections.abc import Callable
from hashlib import blake2b
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from tcdcheck.reference.inputs import as_integer

Array: TypeAlias = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])
LAST_ROWS = np.empty(0, np.uint64)  # in place of a stream: of the rows that tie, the last go first
_SOURCES = blake2b(
    b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")))), digest_size=6
).hexdigest()


def kernel(function: F) -> F:
    """Compiled at first use and cached on disk, or for this process alone if no cache can be written.

    numba notices changes only in a kernel's own file, although those that it calls are compiled into it. It names the
    cache after the function, so that name gets a digest of the whole package.
    """
    function.__qualname__ += f"_{_SOURCES}"
    try:
        return cast(F, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
    except RuntimeError:
        return cast(F, numba.njit(nogil=True, error_model="numpy")(function))


def new_stream(seed: int | None) -> Array:
    """The state of a SplitMix64 generator. Handing numba a numpy Generator costs more than a small generation."""
    entropy = os.urandom(16) if seed is None else b"%x" % as_integer(seed, "seed", 0)
    return np.frombuffer(bytearray(blake2b(entropy, digest_size=8).digest()), "<u8")


@kernel
def mix(z: Any) -> Any:
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@kernel
def uniform(stream: Array) -> float:
    """In [0, 1)."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    return float(mix(stream[0]) >> np.uint64(11)) * 2.0**-53


@kernel
def below(stream: Array, count: int) -> int:
    """Uniform on 0 .. count-1, to within count/2^53."""
    return int(uniform(stream) * count)


@kernel
def descending_integers(items: Array) -> Array:
    """Of distinct rows. A counting sort, which compiles much sooner than numpy's."""
    top = 0
    for item in items:
        top = max(top, item)
    present, result, filled = np.zeros(top + 1, np.bool_), np.empty_like(items), 0
    for item in items:
        present[item] = True
    for item in range(top, -1, -1):
        if present[item]:
            result[filled], filled = item, filled + 1
    return result


@kernel
def sample(stream: Array, items: Array, count: int) -> Array:
    """`count` of the items, uniformly and in random order; from `LAST_ROWS`, the greatest, descending."""
    if not len(stream):
        return descending_integers(items)[:count]
    items = items.copy()
    for j in range(count):
        k = j + below(stream, len(items) - j)
        items[j], items[k] = items[k], items[j]
    return items[:count]
