"""Which other rules explain an implementation's answers: the nearest for a hint, the plainest for discovery."""

import math
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from statistics import median_low
from typing import Any

from tcdcheck.oracle.judging.decision import decide
from tcdcheck.oracle.judging.roles import DISTANCE, Role
from tcdcheck.oracle.legality.conventions import SCALE, TABLE, clash, convention
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import OutOfTime
from tcdcheck.reference.crowding import DISTANCES

Answered = tuple[Case, list[Any]]
MAX_CHANGES = 4  # in a hint
SECONDS = 2.0  # of search for one answer under other rules
SMALL = 12  # rows


class Diagnosis:
    """It keeps the conventions of `rules`, and the settings in `keep`. Put a failing answer first.

    It judges answers with about `work` rows in all. `left` gives the seconds that remain, or raises.
    """

    def __init__(
        self, role: Role, answered: Sequence[Answered], rules: Rules, work: int, left: Callable[[], float],
        keep: Container[str] = (),
    ) -> None:  # fmt: skip
        self.role, self.answered, self.rules = role, list(answered), rules
        self._work, self._left, self._keep = work, left, keep
        self._scales = _scales(answered, rules) if "values" in role.parts else []

    def nearest(self) -> Rules | None:
        """Other rules that all the answers fit, by the fewest changes of any kind, if some turn up."""
        looser = self.role.measures and self.rules.tolerance in ("float64", "exact")
        starts = self._starts()
        starts += [replace(start, tolerance="float32") for start in starts] * looser
        others = (
            other
            for count in range(1, MAX_CHANGES + 1)
            for start in starts
            for other in self._extended(start, count - len(changes(self.rules, start)))
        )
        first = self.answered[0]
        return next((other for other in self._fitting(others) if not self._is_vacuous(other, *first)), None)

    def _is_vacuous(self, other: Rules, case: Case, answer: list[Any]) -> bool:
        """Whether the answer passes only because other ranges bring in an infinite value."""
        if case.finite or other.definition.ranges == self.rules.definition.ranges:
            return False
        return "distances_undefined" in decide(self.role, case, answer, other, min(SECONDS, self._left())).details

    def plainest(self) -> list[Rules]:
        """All the rules with the fewest conventions that all the answers fit. The first is nearest to those given."""
        for count in range(len(TABLE)):
            if found := list(self._fitting(o for start in self._starts() for o in self._extended(start, count))):
                return found
        return []

    def best(self) -> tuple[Rules, int]:
        """Rules that no one change improves on, and how many answers they leave unexplained."""
        best, misses = self.rules, len(self.answered)
        # A wrong factor or a wrong infinity spoils every answer, so those are tried together, and first.
        others = [
            other
            for start in self._starts()
            for count in range(3)
            for other in self._extended(start, count)
            if all(
                convention(name).shows_in == self.role.parts[0] for name in other.conventions[len(start.conventions) :]
            )
        ]
        with suppress(OutOfTime):
            while True:
                before = misses
                for other in others:
                    if (count := self._misses(other, misses)) < misses:
                        best, misses = other, count
                if misses in (before, 0):
                    break
                others = [replace(start, conventions=best.conventions) for start in self._starts()]
                others += self._extended(best, 1)
        return best, misses

    def _fitting(self, candidates: Iterable[Rules]) -> Iterator[Rules]:
        with suppress(OutOfTime):
            yield from (other for other in candidates if not self._misses(other, 1))

    def _misses(self, rules: Rules, enough: int) -> int:
        """How many answers the rules do not explain, counted up to `enough`.

        A search on a large input can take long, so it waits until the other answers have been judged.
        """
        count, queue = 0, [(one, len(one[0].points) > SMALL) for one in self.answered]
        for (case, answer), may_wait in queue:
            self._work -= len(case.points) * (1 + rules.sequential) + 4
            if self._work < 0:
                raise OutOfTime
            verdict = decide(self.role, case, answer, rules, min(0 if may_wait else SECONDS, self._left()))
            if may_wait and verdict.status == "unknown":
                queue.append(((case, answer), False))
            elif not verdict:
                self.answered.sort(key=lambda one: one[0] is not case)  # it tends to refute the next candidate too
                if (count := count + 1) >= enough:
                    break
        return count

    def _starts(self) -> list[Rules]:
        """Each direction, distance and kind of removal, by growing number of changes."""
        rules, up = self.rules, self.rules.maximise
        down = not up if isinstance(up, bool) else tuple(not one for one in up)
        directions = [up, *[down] * ("maximise" not in self._keep)]
        others = [name for name in DISTANCES if name != rules.distance and "distance" not in self._keep]
        distances = [rules.distance, *others * self.role.measures]
        removals = [rules.sequential, *[not rules.sequential] * (self.role.selects and "sequential" not in self._keep)]
        starts = [
            replace(rules, maximise=a, distance=b, sequential=c) for a, c, b in product(directions, removals, distances)
        ]
        return sorted(starts, key=lambda start: len(changes(rules, start)))

    def _extended(self, start: Rules, count: int) -> Iterator[Rules]:
        """With `count` more conventions, of those that can show in these answers."""
        names = [
            name
            for name, (_, effect, part, only, _) in TABLE.items()
            if part in self.role.parts
            and all(getattr(start, setting) == value for setting, value in only.items())
            and "measures_infinite_values" not in effect  # it only ever requires more
            and name not in start.conventions
        ]
        scales = [] if any(name.startswith(SCALE) for name in start.conventions) else self._scales
        for more in combinations([*names, *scales], count) if count >= 0 else ():
            if not clash(both := (*start.conventions, *more)) and sum(name in scales for name in more) <= 1:
                yield replace(start, conventions=both)


def changes(rules: Rules, other: Rules) -> list[str]:
    words = [f"the {other.distance} distance"] * (other.distance != rules.distance)
    words += [f"{'sequential' if other.sequential else 'one-shot'} removal"] * (other.sequential != rules.sequential)
    words += [f"the opposite direction ({other.direction})"] * (other.maximise != rules.maximise)
    words += [f"the tolerance {other.tolerance}"] * (other.tolerance != rules.tolerance)
    added = other.conventions[len(rules.conventions) :]
    return words + [f"the convention {name} ({convention(name).sentence})" for name in added]


def cautions(names: Iterable[str]) -> list[str]:
    return [f"Beware of {name}: {text}" for name in names if (text := convention(name).caution)]


def _scales(answered: Sequence[Answered], rules: Rules) -> list[str]:
    """For each distance, the typical ratio of the answers to the reference's. One ratio alone would fit any error."""
    found = []
    for distance in DISTANCES:
        ratios = []
        for case, answer in answered:
            if len(case.points) <= 300 and case.finite:
                exact = DISTANCE.sample(case, replace(rules, distance=distance))
                ratios += [Fraction(a) / Fraction(b) for a, b in zip(answer, exact) if 0 < a < math.inf > b > 0]
        if len(ratios) >= 2 and 0 < (factor := median_low(ratios).limit_denominator(1000)) < 10**9 and factor != 1:
            found.append(f"{SCALE}{factor}")
    return list(dict.fromkeys(found))
