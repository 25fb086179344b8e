"""How kernels are compiled, and their random numbers."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from hashlib import blake2b
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock
from numpy.typing import NDArray

from tcdcheck.reference.inputs import as_integer

Array: TypeAlias = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])
LAST_ROWS = np.empty(0, np.uint64)  # in place of a stream: of the rows that tie, the last go first
_SOURCES = blake2b(
    b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")))), digest_size=6
).hexdigest()


@contextmanager
def _compiler_on() -> Iterator[None]:
    """NUMBA_DISABLE_JIT is meant for the user's own functions. Ours have parts in LLVM, and cannot run uncompiled."""
    with global_compiler_lock:
        before, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, 0
        try:
            yield
        finally:
            numba.config.DISABLE_JIT = before


def _compiled(function: F, **options: bool) -> F:
    """numba notices changes only in a kernel's own file, although those that it calls are compiled into it. It names
    the cache after the function, so that name gets a digest of the whole package."""
    function.__qualname__ += f"_{_SOURCES}"
    jit = partial(numba.njit, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)
    with _compiler_on():
        try:
            dispatcher = jit(cache=True)(function)
        except RuntimeError:  # neither the package's folder nor the user's cache can be written
            dispatcher = jit()(function)
    if numba.config.DISABLE_JIT:
        dispatcher.compile = _compiler_on()(dispatcher.compile)
    return cast(F, dispatcher)


def kernel(function: F) -> F:
    """Compiled at first use, and cached on disk."""
    return _compiled(function)


def helper(function: F) -> F:
    """A kernel that only other kernels may call. Without the way in from Python, it compiles sooner."""
    return _compiled(function, no_cpython_wrapper=True)


class _Announcer(event.Listener):  # type: ignore[misc]
    """Tells a person at a terminal why the first call is slow."""

    said = False

    def on_start(self, happening: Any) -> None:
        ours = getattr(happening.data["dispatcher"].py_func, "__qualname__", "").endswith(_SOURCES)
        if ours and not self.said and not multiprocessing.parent_process() and sys.stderr and sys.stderr.isatty():
            print("tcdcheck: compiling the fast engine. This happens once, and takes some seconds.", file=sys.stderr)
        self.said |= ours

    def on_end(self, happening: Any) -> None:
        """There is nothing to add."""


event.register("numba:compile", _Announcer())


def new_stream(seed: int | None) -> Array:
    """The state of a SplitMix64 generator. Handing numba a numpy Generator costs more than a small generation."""
    entropy = os.urandom(16) if seed is None else b"%x" % as_integer(seed, "seed", 0)
    return np.frombuffer(bytearray(blake2b(entropy, digest_size=8).digest()), "<u8")


@helper
def mix(z: Any) -> Any:
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@helper
def uniform(stream: Array) -> float:
    """In [0, 1)."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    return float(mix(stream[0]) >> np.uint64(11)) * 2.0**-53


@helper
def below(stream: Array, count: int) -> int:
    """Uniform on 0 .. count-1, to within count/2^53."""
    return int(uniform(stream) * count)


@kernel
def sample(stream: Array, items: Array, count: int) -> Array:
    """`count` of the items, uniformly and in random order; from `LAST_ROWS`, the last ones, backwards."""
    result = np.empty(len(items), np.int64)
    for j in range(len(items)):
        result[j] = items[j if len(stream) else len(items) - 1 - j]
    for j in range(count if len(stream) else 0):
        k = j + below(stream, len(items) - j)
        result[j], result[k] = result[k], result[j]
    return result[:count]
