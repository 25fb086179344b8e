"""The one search: which task comes next, the loop that runs tasks, and the record of what came of them."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from functools import partial
from itertools import count, islice
from typing import Any, NamedTuple

import msgspec

from tcdcheck.invariants.records.steps import StepRecord, from_record, to_record
from tcdcheck.jobs.runner import Runner
from tcdcheck.oracle.subjects.black_box import OutOfTime
from tcdcheck.theorem_checks.hunting import engines
from tcdcheck.theorem_checks.hunting.engines import SHARD, Find, Lookout, Selector, Violated
from tcdcheck.theorem_checks.hunting.levels import Level

Progress = Callable[[int, str], object]
OPENING = 20_000  # steps of enumeration before other processes start; most small counterexamples are found in them
GRACE = 2.0  # seconds that earlier tasks get to come up with a witness of their own
MAX_POPULATIONS, MAX_VALUES = 10**7, 10**5  # of a level that is enumerated


class Task(NamedTuple):
    engine: str
    level: int
    number: int  # the shard, or the seed
    search: int = 0  # if several take turns


class Search:
    """Its tasks follow from the seed and from the results so far. A clock only stops it."""

    def __init__(self, selector: Selector, levels: list[Level] | None = None) -> None:
        self.selector, self.question, self.levels = selector, selector.question, levels or selector.question.levels
        self.own_levels = levels  # the question's need not travel to a worker
        self.results: dict[Task, dict[str, Any]] = {}
        self.issued: dict[Task, int] = {}  # each with its turn
        self.cases, self.steps, self.decisive = Counter[str](), 0, 0
        # That of the earliest task, so that the answer seldom depends on how the workers took turns.
        self.found: tuple[Task, Find] | None = None
        self.too_large: list[Level] = []
        self._shards: dict[int, int] = {}  # of each level that enumeration has reached
        self._enumeration = self._shard_tasks()

    def can_enumerate(self, level: Level) -> bool:
        if level.values > MAX_VALUES or any(other.is_within(level) for other in self.too_large):
            return False
        return self.selector.space(level).count <= MAX_POPULATIONS

    def _shard_tasks(self) -> Iterator[Task]:
        for index, level in enumerate(self.levels if "enumeration" in self.question.engines else ()):
            if not self.can_enumerate(level):
                self.too_large.append(level)
                continue
            self._shards[index] = -(-self.selector.space(level).count // SHARD)
            yield from (
                Task("enumeration", index, n) for n in range(self._shards[index]) if level not in self.too_large
            )

    def opening(self) -> Iterator[Task]:
        while self.steps + 20 * len(self.results) < OPENING and (task := next(self._enumeration, None)):
            yield task

    def level_for(self, turn: int) -> int:
        """Spread by the golden ratio: in turn mostly small ones, for a small witness, and mostly large ones."""
        return int(len(self.levels) * ((turn * 0.618034 + 0.5) % 1) ** (0.7 if turn % 2 else 3))

    def tasks(self) -> Iterator[Task]:
        """A space that enumeration can settle gets most of the work, and the search ends with it."""
        question, selector = self.question, self.selector
        sampling = [engine for engine in ("local", "hypothesis") if engine in question.engines]
        for turn in count():
            yield from (batch := list(islice(self._enumeration, 3 if selector.settles else turn % 2)))
            is_enumerated = not batch and (selector.settles or turn % 2)
            is_settled = selector.settles and not self.too_large and len(self._shards) == len(self.levels)
            if is_enumerated and (is_settled or not sampling):
                # An enumeration cannot see what a black box does in the course of a run.
                runs = range(3 if question.survival is not None and sampling else 0)
                yield from (Task("runs", len(self.levels) - 1, question.seed * 10**6 + turn + j) for j in runs)
                return
            for engine in sampling:
                if engine == "local" or turn % (3 if question.survival is None else 25) == 0 or len(sampling) == 1:
                    yield Task(selector.engine_for(engine), self.level_for(turn), question.seed * 10**6 + turn)

    def find_of(self, task: Task) -> Find:
        *earlier, last = (from_record(msgspec.convert(step, StepRecord)) for step in self.results[task]["run"])
        level = self.levels[task.level]
        return Find(level, [*earlier, self.question.placed(last, level.problem)], task.engine)

    def note(self, task: Task, result: dict[str, Any]) -> None:
        self.results[task] = result
        self.cases[task.engine] += result["cases"]
        self.steps, self.decisive = self.steps + result["steps"], self.decisive + result["decisive"]
        if result["found"]:
            self._violated(task)
        elif task.engine == "enumeration" and not result["finished"]:
            self.too_large.append(self.levels[task.level])

    def _violated(self, task: Task) -> None:
        is_first = not self.found or self.issued[task] < self.issued[self.found[0]]
        if is_first and (find := self.selector.confirmed(self.find_of(task))):
            self.found = task, find

    @property
    def is_decided(self) -> bool:
        earlier = islice(self.issued, self.issued[self.found[0]]) if self.found else ()
        return self.found is not None and all(task in self.results for task in earlier)

    def finished_levels(self) -> list[Level]:
        done = Counter(t.level for t, r in self.results.items() if t.engine == "enumeration" and r["finished"])
        whole = [self.levels[index] for index, shards in self._shards.items() if done[index] == shards]
        return [] if self.selector.doubts() else whole

    def progress_note(self, task: Task) -> str:
        level = self.levels[task.level]
        if task.engine != "enumeration":
            return f"{task.engine} on {level.in_words}"
        return f"enumeration on {level.in_words}, at {task.number * SHARD:,} of {self.selector.space(level).count:,}"


def run_task(
    spaces: Sequence[tuple[Selector, list[Level] | None]], deadline: float, task: Task
) -> dict[str, Any] | None:
    """None if the time ran out first."""
    selector, levels = spaces[task.search]
    level = (levels or selector.question.levels)[task.level]
    lookout, finished = Lookout(selector.question, level, deadline, task.number), False
    try:
        with suppress(Violated):
            finished = bool(engines.BY_NAME[task.engine](selector, lookout))
    except OutOfTime:
        return None
    score, run = lookout.best or (0.0, [])
    return {
        "cases": lookout.cases, "steps": lookout.steps, "decisive": lookout.tally.decisive, "finished": finished,
        "found": score == math.inf, "margin": min(score, 1e9), "outside": sorted(lookout.outside),
        "run": [msgspec.to_builtins(to_record(step)) for step in run],
    }  # fmt: skip


def pursue(
    searches: Sequence[Search],
    tasks: Iterator[Task],
    runner: Runner,
    settings: object,
    end: Callable[[], float],
    progress: Progress,
) -> bool:
    """Runs tasks until there is a witness, no task or no time. Gives whether it was interrupted."""
    deadline = end()

    def issued() -> Iterator[Task]:
        while time.time() < end() and not any(search.found for search in searches) and (task := next(tasks, None)):
            if not (search := searches[task.search]).selector.is_exhausted:
                search.issued[task] = len(search.issued)
                yield task
            elif all(search.selector.is_exhausted for search in searches):
                return

    spaces = [(search.selector, search.own_levels) for search in searches]
    try:
        with closing(runner.results(partial(run_task, spaces, deadline), issued(), settings, idle=0.25)) as results:
            for task, result in results:
                if result is not None:
                    (search := searches[task.search]).note(task, result)
                    progress(sum(each.cases.total() for each in searches), search.progress_note(task))
                if any(search.found for search in searches):
                    deadline = min(deadline, time.time() + GRACE)
                if time.time() > deadline or any(search.is_decided for search in searches):
                    break
    except OutOfTime:
        pass
    except KeyboardInterrupt:
        return True
    return False
