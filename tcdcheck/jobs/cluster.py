"""Runs independent tasks on a Dask cluster."""

import logging
from collections.abc import Callable, Generator, Iterable
from itertools import islice
from typing import Any

from tcdcheck.jobs.checkpoints import code_digest
from tcdcheck.jobs.workers import Result, Task, WorkersLost
from tcdcheck.reference.inputs import InputError


def _if_same_code(digest: str, function: Callable[[Task], Result], task: Task) -> Result:
    if code_digest() != digest:
        raise InputError("a worker of the cluster has other versions of tcdcheck or its libraries than this command")
    return function(task)


def each_result_on(
    address: str, function: Callable[[Task], Result], tasks: Iterable[Task]
) -> Generator[tuple[Task, Result], None, None]:
    """Every task once, with its result. The scheduler runs a dead worker's tasks again, and waits if none is left."""
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask: install tcdcheck with its extra "cluster"') from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        waiting, running = iter(tasks), {}
        finished = distributed.as_completed(loop=client.loop)

        def submit(count: int) -> None:
            for task in islice(waiting, count):
                future: Any = client.submit(_if_same_code, code_digest(), function, task, pure=False)
                running[future] = task
                finished.add(future)

        submit(max(32, 4 * sum(client.nthreads().values())))
        for future in finished:
            try:
                result = future.result()
            except (distributed.KilledWorker, distributed.CancelledError, OSError) as error:
                if isinstance(error, OSError) and future.status == "error":  # the task's own, and not the network's
                    raise
                raise WorkersLost(f"the cluster did not finish the work: {error!s:.200}") from None
            yield running.pop(future), result
            submit(1)
