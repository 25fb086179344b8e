"""Runs independent tasks on local processes."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Iterable, Sized
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from itertools import islice
from typing import Any, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

MAX_RESTARTS = 3  # in a row, without a task finishing in between


class WorkersLost(RuntimeError):
    """The work could not be finished, because its workers keep dying."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def end_with_parent() -> None:
    """In a child process: leave Ctrl-C to the parent, and end when it does, even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def each_result(
    function: Callable[[Task], Result], tasks: Iterable[Task], workers: int | None = None, idle: float | None = None
) -> Generator[tuple[Any, Any], None, None]:
    """Every task once, with its result, as they finish. The tasks of a worker that dies are run again.

    `tasks` is read only a little ahead, so it may be endless, and may depend on the results so far.
    After `idle` seconds without a result it gives (None, None).
    """
    workers = min(workers or cores(), len(tasks) if isinstance(tasks, Sized) else cores() * 64)
    if workers <= 1:
        yield from ((task, function(task)) for task in tasks)
        return
    coming, restarts = iter(tasks), 0
    waiting = list(islice(coming, 1))
    while waiting:
        pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), end_with_parent)
        running: dict[Future[Result], Task] = {}
        try:
            while waiting or running:
                while waiting and len(running) < 2 * workers:
                    future = pool.submit(function, waiting[-1])
                    running[future] = waiting.pop()
                    waiting = waiting or list(islice(coming, 1))
                if not (finished := wait(running, idle, FIRST_COMPLETED).done):
                    yield None, None
                for future in finished:
                    result = future.result()
                    restarts = 0
                    yield running.pop(future), result
        except BrokenProcessPool:
            waiting += running.values()
            restarts += 1
            if restarts > MAX_RESTARTS:
                raise WorkersLost(f"the worker processes died {restarts} times in a row") from None
        finally:
            for process in list(pool._processes.values()) if running else ():
                process.kill()
            pool.shutdown(cancel_futures=True)
