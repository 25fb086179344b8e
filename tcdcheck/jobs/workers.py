"""Runs independent tasks on local processes.

They are loky's. Unlike those of `multiprocessing`, they do not run the caller's script again, so it needs no guard.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable, Sized
from concurrent.futures import FIRST_COMPLETED, Future, wait
from concurrent.futures.process import BrokenProcessPool
from itertools import islice
from typing import Any, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

MAX_RESTARTS = 3  # in a row, without a task finishing in between
# loky takes a growth of 300 MB for a leak, restarts the worker and warns. Loading numba and z3 needs that much.
ROOM = {"LOKY_MAX_MEMORY_LEAK_SIZE": "2e9"}
MOST_ON_WINDOWS = 60  # it waits for 63 handles at most, and loky's pool takes three of them itself


class WorkersLost(RuntimeError):
    """The work could not be finished, because its workers keep dying."""


def cores() -> int:
    """Those that this process may use, by its affinity and by a container's quota."""
    from loky import cpu_count

    return int(cpu_count())


def pool_size(workers: int | None) -> int:
    if workers == 1 or not threading.main_thread().is_alive():  # Python starts no pool once that has ended
        return 1
    return min(workers or cores(), MOST_ON_WINDOWS if sys.platform == "win32" else cores() * 64)


def end_with_parent(pid: int) -> None:
    """In a child process: leave Ctrl-C to the parent, and end when it does, even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if sys.platform == "win32" and (parent := multiprocessing.parent_process()):
            parent.join()
        while sys.platform != "win32" and os.getppid() == pid:
            time.sleep(0.2)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _begin_work(parent: int) -> None:
    gc.set_threshold(200_000)  # the work makes many small objects and few cycles
    end_with_parent(parent)


def each_result(
    function: Callable[[Task], Result], tasks: Iterable[Task], workers: int | None = None, idle: float | None = None
) -> Generator[tuple[Any, Any], None, None]:
    """Every task once, with its result, as they finish. The tasks of a worker that dies are run again.

    `tasks` is read only a little ahead, so it may be endless, and may depend on the results so far.
    After `idle` seconds without a result it gives (None, None).
    """
    workers = min(pool_size(workers), len(tasks)) if isinstance(tasks, Sized) else pool_size(workers)
    if workers <= 1:
        yield from ((task, function(task)) for task in tasks)
        return
    from loky import ProcessPoolExecutor

    coming, restarts = iter(tasks), 0
    waiting = list(islice(coming, 1))
    while waiting:
        others = set(threading.enumerate())
        pool = ProcessPoolExecutor(workers, initializer=_begin_work, initargs=(os.getpid(),), env=ROOM)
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
        except BrokenProcessPool as error:
            waiting += running.values()
            restarts += 1
            if restarts > MAX_RESTARTS:
                cause = " ".join(str(error.__cause__ or error).split())[-300:]
                raise WorkersLost(f"the worker processes died {restarts} times in a row ({cause})") from None
        finally:
            pool.shutdown(kill_workers=bool(running))
            # This thread frees the pool's semaphores. If Python exits in the middle of that, loky warns of a leak.
            for feeder in (one for one in set(threading.enumerate()) - others if one.name == "QueueFeederThread"):
                feeder.join(0.5)
