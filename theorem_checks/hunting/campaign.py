"""Takes turns between the engines until there is a witness or no time, and says what was covered."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import count, islice
from typing import Any, NamedTuple

import msgspec

from tcdcheck.invariants.monitor import describe
from tcdcheck.invariants.records.steps import StepRecord, from_record, to_record
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.jobs.runner import Runner
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show
from tcdcheck.theorem_checks.hunting import engines
from tcdcheck.theorem_checks.hunting.margins import largest_removed
from tcdcheck.theorem_checks.hunting.question import Level, Question
from tcdcheck.theorem_checks.hunting.reachability import reachability
from tcdcheck.theorem_checks.hunting.reduction import reduced

ENGINES = ("enumeration", "hypothesis", "local")
OPENING = 1.5  # seconds of enumeration before other processes start; most small counterexamples are found in them
GRACE = 2.0  # seconds that earlier tasks get to come up with a witness of their own
MAX_POPULATIONS = 10**7  # of a level that is enumerated


class Task(NamedTuple):
    engine: str
    level: int
    number: int  # the shard, or the seed


def run_task(ask: Callable[[], tuple[Question, list[Level]]], deadline: float, task: Task) -> dict[str, Any] | None:
    """None if the time ran out first."""
    question, levels = ask()
    lookout, level, finished = engines.Lookout(question, deadline), levels[task.level], False
    with suppress(engines.Stop):
        if task.engine == "enumeration":
            finished = engines.enumerate_shard(lookout, level, task.number)
        else:
            (engines.climb if task.engine == "local" else engines.draw_with_hypothesis)(lookout, level, task.number)
    if lookout.late:
        return None
    score, step = lookout.best or (0.0, None)
    return {
        "cases": lookout.cases, "decisive": lookout.tally.decisive, "finished": finished, "found": score == math.inf,
        "margin": min(score, 1e9), "outside": sorted(lookout.outside),
        "step": step and msgspec.to_builtins(to_record(step)),
    }  # fmt: skip


class Campaign:
    def __init__(self, ask: Callable[[], tuple[Question, list[Level]]], allowed: tuple[str, ...], seed: int) -> None:
        """`ask` gives the question and its levels. It is what travels to other processes."""
        self.ask, self.allowed, self.seed = ask, allowed, seed
        self.question, self.levels = ask()
        self.results: dict[Task, dict[str, Any]] = {}
        self.cases: Counter[str] = Counter()
        self._issued: dict[Task, int] = {}  # each with its turn
        # The earliest task with a witness, so that the answer seldom depends on how the workers took turns.
        self._finder: Task | None = None
        self._shards: dict[int, int] = {}  # of each level that enumeration has reached
        self._too_large: list[Level] = []
        self._shard_tasks = self._enumeration()

    def _enumeration(self) -> Iterator[Task]:
        for index, level in enumerate(self.levels if "enumeration" in self.allowed else ()):
            if any(other.is_within(level) for other in self._too_large):
                continue
            if (populations := engines.space_of(self.question, level).count) > MAX_POPULATIONS:
                self._too_large.append(level)
                continue
            self._shards[index] = -(-populations // engines.SHARD)
            for shard in range(self._shards[index]):
                if level not in self._too_large:
                    yield Task("enumeration", index, shard)

    def _sampled_level(self, turn: int) -> int:
        """Spread by the golden ratio: in turn mostly small ones, for a small witness, and mostly large ones."""
        return int(len(self.levels) * ((turn * 0.618034 + 0.5) % 1) ** (0.7 if turn % 2 else 3))

    def _schedule(self) -> Iterator[Task]:
        shards = self._shard_tasks
        for turn in count():
            batch = list(islice(shards, 3))
            sampling = [engine for engine in ("local", "hypothesis") if engine in self.allowed]
            if not batch and (
                not sampling or (self._shards and not self._too_large and len(self._shards) == len(self.levels))
            ):
                return
            yield from batch
            for engine in sampling:
                if engine == "local" or turn % 3 == 0 or len(sampling) == 1:
                    yield Task(engine, self._sampled_level(turn), self.seed * 10**6 + turn)

    def _issue(self, tasks: Iterator[Task], until: float) -> Iterator[Task]:
        while time.time() < until and self._finder is None and (task := next(tasks, None)):
            self._issued[task] = len(self._issued)
            yield task

    def run(self, seconds: float, runner: Runner, settings: object, progress: Callable[[int, str], object]) -> bool:
        """Whether it was interrupted."""
        deadline = time.time() + seconds
        work = partial(run_task, self.ask, deadline)
        opening = self._issue(self._shard_tasks, min(time.time() + OPENING, deadline))
        phases = (
            (opening, replace(runner, workers=1, scheduler=None)),
            (self._issue(self._schedule(), deadline), runner),
        )
        try:
            for tasks, where in phases:
                with closing(where.results(work, tasks, settings, idle=0.25)) as results:
                    for task, result in results:
                        if result is not None:
                            self._note(task, result)
                            progress(self.cases.total(), f"{task.engine} on {self.levels[task.level]}")
                        if self._finder:
                            deadline = min(deadline, time.time() + GRACE)
                            if all(
                                earlier in self.results for earlier in islice(self._issued, self._issued[self._finder])
                            ):
                                return False
                        if time.time() > deadline:
                            return False
        except KeyboardInterrupt:
            return True
        return False

    def _note(self, task: Task, result: dict[str, Any]) -> None:
        self.results[task] = result
        self.cases[task.engine] += result["cases"]
        if result["found"]:
            self._finder = min(task, self._finder or task, key=self._issued.__getitem__)
        elif task.engine == "enumeration" and not result["finished"]:
            self._too_large.append(self.levels[task.level])

    def _step_of(self, task: Task) -> Step:
        return from_record(msgspec.convert(self.results[task]["step"], StepRecord))

    def finished_levels(self) -> list[Level]:
        done = Counter(t.level for t, r in self.results.items() if t.engine == "enumeration" and r["finished"])
        return [self.levels[index] for index, shards in self._shards.items() if done[index] == shards]

    def verdict(self, interrupted: bool, shrink_seconds: float) -> Verdict:
        finished = self.finished_levels()
        covered = [str(a) for a in finished if not any(a != b and a.is_within(b) for b in finished)]
        details: dict[str, Any] = {"cases": dict(self.cases), "covered": covered, "interrupted": interrupted}
        if self._finder:
            return self._refuted(self._finder, finished, details, 0 if interrupted else shrink_seconds)
        if near := [(r["margin"], -self._issued[t], t) for t, r in self.results.items() if r["step"]]:
            score, _, task = max(near)
            step = self._step_of(task)
            if score:
                where = str(self.levels[task.level])
                details["closest"] = {
                    "margin": score,
                    "largest_removed": show(largest_removed(step)),
                    "where": where,
                    "step": step,
                }
        spaces = f"every population of {'; '.join(map(str, finished))}" if finished else "no whole space"
        if len(finished) > 3:
            spaces = f"every population of {len(finished)} spaces, from {finished[0]} up to {'; '.join(covered)}"
        spaces += f" ({self.question.choices})" * bool(finished)
        decisive = sum(result["decisive"] for result in self.results.values())
        if self.question.finite and len(finished) == len(self.levels) and decisive:
            outside = {
                name for task, r in self.results.items() if task.engine == "enumeration" for name in r["outside"]
            }
            if unvaried := [name for name in self.question.dropped if name not in outside]:
                why = f"every step there meets the dropped hypothesis `{unvaried[0]}`, so dropping it was not tested"
                return Verdict("unknown", f"no counterexample in {spaces}, but {why}", details=details)
            return Verdict("pass", f"no counterexample in the stated space: enumerated {spaces}", details=details)
        sampled = "".join(
            f", and {self.cases[e]:,} more by {e} search" for e in ("hypothesis", "local") if self.cases[e]
        )
        idle = "" if decisive or self.cases["local"] else "; no case gave the claim anything to decide"
        how = "interrupted" if interrupted else "no counterexample found"
        return Verdict("unknown", f"{how}: enumerated {spaces}{sampled}{idle}", details=details)

    def _refuted(self, task: Task, finished: list[Level], details: dict[str, Any], seconds: float) -> Verdict:
        question, level = self.question, self.levels[task.level]
        step = question.placed(self._step_of(task), level.problem)
        smaller = [other for other in self.levels if other != level and other.is_within(level)]
        minimal = task.engine == "enumeration" and set(smaller) <= set(finished)
        minimal = minimal and (bool(smaller) or level.rows <= 2)  # a space that was singled out has no smaller ones
        step = reduced(question, step, level.problem, 0 if minimal else seconds)
        context: dict[str, Any] = {
            "engine": task.engine,
            "size": "minimal" if minimal else "shrunk",
            "correlated": question.correlated,
        }
        if level.problem:
            context |= {"problem": describe(level.problem), **reachability(step, level.problem)}
        violation = next(question.invariant.conclude(step))
        source = "reference" if question.crowding.name in DISTANCES else "variant"
        replayed = Witness.of(question.invariant, violation, step, source, **context).replay(
            question.invariant, question.crowding
        )
        if replayed.status != "fail":
            return Verdict("unknown", f"a violation was seen, but is {replayed.reason}", details=details)
        note = f"minimal: found in {level}, with all smaller spaces of this hunt enumerated" if minimal else "shrunk"
        return Verdict("fail", f"{violation.message} ({note})", replayed.witness, details | {"minimal": minimal})
