"""Which other rules explain an implementation's answers: the nearest for a hint, the plainest for discovery."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from statistics import median_low
from time import monotonic
from typing import Any

from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.decision import decide
from tcdcheck.oracle.legality.conventions import SCALE, TABLE, clash, convention
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import Clock, OutOfTime
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.orders import stable_orders

Answered = tuple[Case, list[Any]]
MAX_CHANGES = 4  # in a hint


class Diagnosis:
    """Conventions that `rules` declare are kept. Put a failing answer first."""

    def __init__(self, role: str, answered: Sequence[Answered], rules: Rules, seconds: float) -> None:
        self.role, self.answered, self.rules = role, list(answered), rules
        self._seconds, self._end = seconds, monotonic() + seconds
        self.cut_short = False
        self._scales = _scales(answered, rules) if role == "distance" else []

    def nearest(self) -> Rules | None:
        """Other rules that all the answers fit, by the fewest changes of any kind, if some turn up in time."""
        looser = self.role != "ranks" and self.rules.tolerance in ("float64", "exact")
        starts = self._starts()
        starts += [replace(start, tolerance="float32") for start in starts] * looser
        others = (
            other
            for count in range(1, MAX_CHANGES + 1)
            for start in starts
            for other in self._extended(start, count - len(changes(self.rules, start)))
        )
        return next(self._fitting(others), None)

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
            if all(convention(name).roles == (self.role,) for name in other.conventions[len(start.conventions) :])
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
        """How many answers the rules do not explain, counted up to `enough`."""
        count, answered = 0, self.answered
        for j, (case, answer) in enumerate(answered):
            if monotonic() > self._end:
                self.cut_short = True
                raise OutOfTime
            clock = Clock(self._seconds / 4, grace=self._seconds / 2, pairs=0)
            if not decide(self.role, case, answer, rules, clock):
                answered.insert(0, answered.pop(j))  # what refutes one candidate tends to refute the next
                if (count := count + 1) >= enough:
                    break
        return count

    def _starts(self) -> list[Rules]:
        """Each direction, distance and kind of removal, by growing number of changes."""
        rules, up = self.rules, self.rules.maximise
        directions = [up, not up if isinstance(up, bool) else tuple(not one for one in up)]
        distances = [rules.distance] if self.role == "ranks" else sorted(DISTANCES, key=rules.distance.__ne__)
        removals = [rules.sequential, not rules.sequential] if self.role == "survival" else [rules.sequential]
        starts = [
            replace(rules, maximise=a, distance=b, sequential=c) for a, c, b in product(directions, removals, distances)
        ]
        return sorted(starts, key=lambda start: len(changes(rules, start)))

    def _extended(self, start: Rules, count: int) -> Iterator[Rules]:
        """With `count` more conventions, of those that can show in these answers."""
        names = [
            name
            for name, (_, effect, roles, only, _) in TABLE.items()
            if self.role in roles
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
    for crowding in DISTANCES.values():
        ratios = []
        for case, answer in answered:
            if len(case.points) <= 300 and case.finite:
                vectors = case.vectors(rules.maximise)
                exact, scale = crowding.measure(vectors, stable_orders(vectors)), rules.scale(len(vectors[0]))
                pairs = ((a, b) for a, b in zip(answer, exact) if 0 < a < math.inf > b > 0)
                ratios += [Fraction(a) / scale / Fraction(b) for a, b in pairs]
        if len(ratios) >= 2 and 0 < (factor := median_low(ratios).limit_denominator(1000)) < 10**9 and factor != 1:
            found.append(f"{SCALE}{factor}")
    return list(dict.fromkeys(found))
