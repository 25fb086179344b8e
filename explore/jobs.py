"""A job is a list of deterministic tasks. Where they run, and how often it is killed, does not change the result."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from tcdcheck.explore.checkpoints import Checkpoint
from tcdcheck.explore.cluster import each_result_on
from tcdcheck.explore.workers import Task, each_result
from tcdcheck.invariants.files import PathLike


@dataclass(frozen=True)
class Runner:
    workers: int | None = None  # local processes; all cores by default
    scheduler: str | None = None  # the address of a Dask scheduler, to use instead
    checkpoint: PathLike | None = None
    tell: Callable[[str], object] = lambda note: None

    def results(
        self, function: Callable[[Task], Any], tasks: Sequence[Task], settings: object = None
    ) -> Iterator[tuple[Task, Any]]:
        """Each task exactly once, with its result, which must be plain JSON data. Finished ones come first.

        A task's `repr`, with `settings`, must say all that its result depends on.
        """
        saved = None if self.checkpoint is None else Checkpoint(self.checkpoint, settings)
        done = saved.results if saved else {}
        left = [task for task in tasks if repr(task) not in done]
        if saved and saved.foreign:
            self.tell(f"{self.checkpoint}: {saved.foreign:,} results from other code or settings are not used")
        if len(left) < len(tasks):
            self.tell(f"{self.checkpoint}: resuming with {len(tasks) - len(left):,} of {len(tasks):,} done")
        yield from ((task, done[repr(task)]) for task in tasks if repr(task) in done)
        fresh = (
            each_result_on(self.scheduler, function, left)
            if self.scheduler
            else each_result(function, left, self.workers)
        )
        for task, result in fresh if left else ():
            if saved:
                saved.save(repr(task), result)
            yield task, result
