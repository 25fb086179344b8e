"""A job is a list of deterministic tasks. Where they run, and how often it is killed, does not change the result."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from tcdcheck.jobs.checkpoints import Checkpoint
from tcdcheck.jobs.cluster import each_result_on
from tcdcheck.jobs.workers import Task, each_result
from tcdcheck.storage.files import PathLike


@dataclass(frozen=True)
class Runner:
    workers: int | None = None  # local processes; all cores by default
    scheduler: str | None = None  # the address of a Dask scheduler, to use instead
    checkpoint: PathLike | None = None
    tell: Callable[[str], object] = lambda note: None

    def results(
        self, function: Callable[[Task], Any], tasks: Iterable[Task], settings: object = None, idle: float | None = None
    ) -> Generator[tuple[Any, Any], None, None]:
        """Each task exactly once, with its result: plain JSON data, or None for one that is not to be saved.

        A task's `repr`, with `settings`, must say all that its result depends on. With `idle`, local workers also
        give (None, None) after that many seconds without a result, so that the caller can look at the clock.
        """
        saved = None if self.checkpoint is None else Checkpoint(self.checkpoint, settings)
        done = saved.results if saved else {}
        known: list[Task] = []

        def unfinished() -> Iterator[Task]:
            for task in tasks:
                if repr(task) in done:
                    known.append(task)
                else:
                    yield task

        def from_the_checkpoint() -> Iterator[tuple[Task, Any]]:
            while known:
                yield (task := known.pop()), done[repr(task)]

        left = list(unfinished()) if isinstance(tasks, Sequence) else unfinished()
        if saved and saved.foreign:
            self.tell(f"{self.checkpoint}: {saved.foreign:,} results from other code or settings are not used")
        if known and isinstance(tasks, Sequence):
            self.tell(f"{self.checkpoint}: resuming with {len(known):,} of {len(tasks):,} done")
        yield from from_the_checkpoint()
        run = (
            each_result_on(self.scheduler, function, left)
            if self.scheduler
            else each_result(function, left, self.workers, idle)
        )
        with closing(run):
            for task, result in run:
                if saved and result is not None:
                    saved.save(repr(task), result)
                yield from from_the_checkpoint()
                yield task, result
        yield from from_the_checkpoint()
