"""Sharing a kernel's work among threads."""

import os
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import suppress
from functools import cache
from typing import TypeVar

import numba

from tcdcheck.fast.compiled import Array

Part = TypeVar("Part")
Result = TypeVar("Result")
MOST_THREADS = 8
THREADED_FROM = 8000  # rows times objectives; below this, starting threads costs more than they save


def threads_for(points: Array) -> int:
    return 1 if points.size < THREADED_FROM else _most_threads()


@cache
def _most_threads() -> int:
    try:
        from loky import cpu_count  # which heeds a container's quota
    except RuntimeError:  # it cannot be loaded once the main thread has ended
        return 1
    return int(min(numba.config.NUMBA_NUM_THREADS, cpu_count(), MOST_THREADS))


@cache
def _pool(process: int) -> Executor:
    """It is kept, because a new thread often starts on the busy core. A forked process gets its own."""
    from concurrent.futures import ThreadPoolExecutor

    return ThreadPoolExecutor(MOST_THREADS)


def shared_out(function: Callable[[Part], Result], parts: Iterable[Part], threads: int) -> Result:
    """Calls `function` on each part, on this thread and others. Gives one of its results."""
    left, results = deque(parts), []

    def work() -> None:
        while True:
            try:
                part = left.pop()
            except IndexError:
                return
            results.append(function(part))

    others = []
    with suppress(RuntimeError):  # once the main thread has ended, Python's pools take no more work
        for _ in range(threads - 1):
            others.append(_pool(os.getpid()).submit(work))
    work()
    for other in others:
        if not other.cancel():
            other.result()
    return results[0]
