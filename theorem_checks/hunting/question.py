"""What is being hunted, and where."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from tcdcheck.explore.populations import multisets
from tcdcheck.explore.shrinking import Rows
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.records.steps import tolerance_for
from tcdcheck.invariants.records.witness import is_correlated
from tcdcheck.invariants.width import known_width, width
from tcdcheck.reference.crowding import Crowding
from tcdcheck.reference.dominance import nondominated_values
from tcdcheck.reference.inputs import InputError
from tcdcheck.reference.problems import Problem
from tcdcheck.reference.step import Step

_SIZE = re.compile(r"(?:([0-9]{1,3})\*?)?(width|front)([-+][0-9]{1,6})?")


def size_by(rule: str, widest: int | None, front: int) -> int:
    """N, from a rule such as 49, front, width-1 or 2*width."""
    if rule.isascii() and rule.isdigit() and len(rule) < 6:
        return int(rule)
    if (match := _SIZE.fullmatch(rule.replace(" ", ""))) is None:
        raise InputError(f"the size must be a number, or like front, width-1 or 2*width; not {rule!r:.40}")
    if (base := front if match[2] == "front" else widest) is None:
        raise InputError("the problem is too large for its width to be computed; give the size as a number")
    return int(match[1] or 1) * base + int(match[3] or 0)


def for_any_rule(invariant: Invariant) -> Invariant:
    """Without its hypotheses on how NSGA-II selects."""
    if {"distances-known", "updates-known"} & {h.name for h in invariant.hypotheses}:
        raise InputError(
            f"{invariant.id} is about distances, which a survival rule does not show; use `check` for those"
        )
    if invariant.id == "lemma-11" and "omm" in invariant.dropped:
        raise InputError("off OneMinMax, a rule's answer does not show the tCDs; hunt lemma-11-general instead")
    own = [h.name for h in invariant.hypotheses if h.name in ("truthful", "sequential") and h.droppable]
    return invariant.variant(drop=own)


class Level(NamedTuple):
    """A finite space: all multisets of `rows` values of a problem, or of {0..top}^m."""

    rows: int
    problem: Problem | None = None
    m: int = 0
    top: int = 0

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.problem.n, self.rows) if self.problem else (self.m, self.top, self.rows)

    @property
    def values(self) -> int:
        return len(self.problem.values) if self.problem else int((self.top + 1) ** self.m)

    @property
    def populations(self) -> int:
        return multisets(self.values, self.rows)

    def is_within(self, other: "Level") -> bool:
        return all(a <= b for a, b in zip(self.shape, other.shape))

    def __str__(self) -> str:
        return (
            f"{self.problem}, N={self.rows // 2}" if self.problem else f"{self.rows} rows of {{0..{self.top}}}^{self.m}"
        )


@dataclass(frozen=True)
class Question:
    """Without `problems`, populations are arbitrary integer vectors, and have from N+1 to 2N rows.

    Dominated points can fill such a population up to 2N. On a problem it has exactly 2N rows.
    """

    invariant: Invariant
    crowding: Crowding
    correlated: bool = True
    selections: tuple[bool, ...] = (False, True)  # the values of `sequential`; none for a claim about distances alone
    problems: tuple[Problem, ...] = ()
    size: str | None = None
    objectives: range = range(1, 5)
    max_rows: int = 24
    max_value: int = 12
    finite: bool = False  # whether the user stated all the bounds, so that finishing them is a pass
    built_in: bool = True  # whether the reductions of `ties` and `populations` are known to suit the invariant
    dropped: tuple[str, ...] = ()  # by the user; a pass needs steps that are outside each of these

    def levels(self) -> list[Level]:
        """By growing cost, so each comes after all that are within it."""
        return sorted(self._levels(), key=lambda level: (level.populations * level.rows**4, level.shape))

    def _levels(self) -> Iterator[Level]:
        for problem in self.problems:
            widest = known_width(problem)
            if self.size is not None:
                sizes = [size_by(self.size, widest, len(problem.front))]
            elif "width" in self.hypotheses:
                sizes = [size_by("width", widest, 0) + more for more in (0, 1)]
            else:
                sizes = list(range(1, min(widest or self.max_rows, self.max_rows) + 2))
            yield from (Level(2 * size, problem) for size in sizes if size >= 1)
        if not self.problems:
            shapes = product(range(1, self.max_rows + 1), self.objectives, range(1, self.max_value + 1))
            yield from (Level(rows, None, m, top) for rows, m, top in shapes)

    @property
    def hypotheses(self) -> set[str]:
        return {h.name for h in self.invariant.hypotheses} - set(self.invariant.dropped)

    @property
    def sorts_anew(self) -> bool:
        """The judges allow it, so only a hypothesis can rule it out."""
        return "orders-kept" not in self.hypotheses

    def is_outside(self, step: Step, name: str) -> bool:
        """Whether the step does not meet a hypothesis that was dropped."""
        if name == "correlated":  # the classic distance never had it
            return step.distance == "classic" or not is_correlated(step)
        own = [h for h in self.invariant.hypotheses if h.name == name]
        return not own[0].holds(step) if own else step.distance != "truthful"

    @property
    def choices(self) -> str:
        """What enumeration tries on each population."""
        ties = "every correlated tie order" if self.correlated else "every tie order"
        sequential = "sequential removal with the orders kept"
        if self.sorts_anew:
            sequential += " or sorted anew" + " (then each state, but not each path to it)" * (not self.built_in)
        selections = " and ".join(sequential if s else "one-shot removal" for s in self.selections)
        own = "; your distance is taken to be deterministic, and got rows in descending order of one objective only"
        return f"{ties}, {selections or 'distances only'}" + own * self.crowding.name.startswith("own:")

    def sizes(self, rows: Rows, problem: Problem | None) -> list[int]:
        """The N with which these rows are a case."""
        count = len(rows)
        if problem is not None:
            fits = count % 2 == 0 and (
                self.size is None or size_by(self.size, known_width(problem), len(problem.front)) == count // 2
            )
            return [count // 2] * fits
        sizes = range((count + 1) // 2, count) if self.selections else [count]
        if self.size is None or not self.selections:
            return list(sizes)
        wanted = size_by(self.size, width(rows), len(nondominated_values(rows)))
        return [wanted] * (wanted in sizes)

    def placed(self, step: Step, problem: Problem | None) -> Step:
        """The step with what is known of its problem. Arbitrary vectors are a problem of their own."""
        floats = (*(step.distances or ()), *(d for update in step.updates or () for _, d in update))
        if problem is None:
            return replace(step, pareto=frozenset(nondominated_values(step.values)), tolerance=tolerance_for(floats))
        return replace(step, pareto=problem.front, width=known_width(problem), tolerance=tolerance_for(floats))
