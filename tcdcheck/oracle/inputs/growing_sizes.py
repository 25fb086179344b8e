"""Climbs through the sizes with each trait, for as long as the implementation and the judge keep up."""

from dataclasses import replace
from itertools import cycle, islice
from random import Random

from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs import awkward_numbers, large_inputs
from tcdcheck.oracle.inputs.large_inputs import TOP, TRAITS, as_case
from tcdcheck.oracle.inputs.traits import ruled_out
from tcdcheck.oracle.inputs.whole_questions import posed
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.reference.inputs import Vector

MOST_OBJECTIVES = 65  # unless told otherwise
# Sequential removals, but for plain points. The judge takes a millisecond for each, and much longer among many ties.
MAX_REMOVALS, FEW_REMOVALS = 70, 10
_SLOW = "it is too slow for more"


class Ladder:
    def __init__(self, exam: Examination, stage: str, rng: Random) -> None:
        self.exam, self.stage, self.rng, self.domain = exam, stage, rng, (domain := exam.domain)
        most = MOST_OBJECTIVES if domain.more_objectives else domain.objectives[-1]
        self.wide = replace(domain, objectives=range(domain.objectives[0], most + 1))
        self.most = domain.max_points or TOP + 63
        self.traits = [n for n, t in TRAITS.items() if domain.role in t.roles and n not in ruled_out(domain.limits)]
        self.reached, self.stopped = dict.fromkeys(self.traits, 0), dict[str, str]()

    def put(self, rows: list[Vector], removals: int = MAX_REMOVALS) -> bool | None:
        """Whether it was quick enough; None if the input is not for this implementation."""
        exam, case = self.exam, as_case(self.wide, rows, self.rng)
        if case and case.size and self.domain.rules.sequential:
            count, seconds = len(case.points), exam.timeout / (30 if removals > MAX_REMOVALS else 150)
            each = exam.pace.predicted(case.with_size(count - 1))
            removals += count - len(set(rows)) if self.domain.rules.ignores_copies else 0
            case = case.with_size(max(case.size, count - min(removals, max(int(seconds / (each + 1e-9)), 2))))
        if case is None or not self.domain.is_fair(case) or (case := posed(self.wide, case)) is None:
            return None
        return exam.put(self.stage, [case], 1)

    def climb(self) -> None:
        self._many_objectives()
        power = 16
        while power < (self.domain.max_points or TOP + 1):
            self._rung(power)
            power *= 2
        for name in self.traits if self.domain.max_points else ():
            if self.reached[name] < self.most:
                self._step(name, self.most)
        for name in self.traits:
            if self.stopped.get(name) == _SLOW and TOP // 4 <= self.reached[name] < TOP // 2:  # it has skipped a rung
                del self.stopped[name]
                self._step(name, TOP // 2 + 7)
                self.stopped[name] = _SLOW
        reached, stopped = self.reached, self.stopped
        short = [name for name in self.traits if reached[name] < 0.9 * max(reached.values())]
        for why in dict.fromkeys(stopped.get(name, "") for name in short):
            listed = (f"{name} in over {reached[name]:,} points" for name in short if stopped.get(name, "") == why)
            self.exam.scope.left_out[f"traits {why}"] = ", ".join(listed) + f" ({why})" * bool(why)

    def _rung(self, power: int) -> None:
        role, rng, most, traits = self.domain.role, self.rng, self.most, self.traits
        self._step("two objectives", power - 1)
        self._step("plain points" if power < TOP else "two objectives", power)
        for name in traits:
            beyond = 1 if name == traits[0] else rng.randint(2, min(power // 2, 63))
            if power != TOP // 2 or most < TOP or TRAITS[name].many_ties or name in traits[:3]:
                self._step(name, min(power + beyond, most))
        if role != "ranks" and power == TOP // 8 and 2 * power < most and "clusters" not in self.stopped:
            self._uneven_fronts(power)
        if role == "survival" and 64 <= power < most - 16 and not self.exam.failure:
            self._close_cuts(power)
        for _ in range(self.exam.times(2) if power < TOP // 4 else self.exam.times(1) - 1):
            self._step(rng.choice(traits), rng.randint(power, 2 * power))

    def _step(self, name: str, count: int) -> None:
        domain, trait = self.domain, TRAITS[name]
        if name in self.stopped or self.exam.failure or not domain.min_points <= count <= self.most:
            return
        removals = count if name == self.traits[0] else FEW_REMOVALS if trait.many_ties else MAX_REMOVALS
        quick = self.put(trait.rows(domain, self.rng, count), removals)
        self.reached[name] = max(self.reached[name], count if quick else 0)
        # A tournament asks about every row, so there the order among copies matters too.
        tied = trait.many_ties or (domain.role == "tournament" and name == "copies")
        if quick is False:
            self.stopped[name] = _SLOW
        elif quick and tied and self.exam.searched and domain.role != "ranks":
            self.stopped[name] = "the judge cannot guess its order of ties"

    def _fair(self, *some: Case) -> None:
        self.exam.put(self.stage, filter(self.domain.is_fair, some), 0.4)

    def _uneven_fronts(self, power: int) -> None:
        """One cut hides most of the distances behind it, so a one-shot selection gets several."""
        for band in islice(cycle([0.1, 0.85, 0.85, 0.85]), self.exam.times(4)):
            rows = large_inputs.clusters(self.domain, self.rng, self.rng.randint(3 * power // 2, 2 * power), band)
            if self.domain.role != "survival" or self.domain.rules.sequential:
                self.put(rows)
            elif points := self.domain.turned(rows):
                self._fair(*(Case(points, len(points) * eighths // 8) for eighths in (1, 3, 5, 7)))

    def _close_cuts(self, others: int) -> None:
        for _ in range(3 if others < TOP // 2 else 1 if others < TOP else 2):
            rows, removals = awkward_numbers.close_cut(self.domain, self.rng, others, at_size=True)
            if points := self.domain.turned(rows):
                self._fair(Case(points, len(points) - removals))

    def _many_objectives(self) -> None:
        most = self.wide.objectives[-1]
        powers = [2**bits + side for bits in range(2, most.bit_length()) for side in (0, 1)]
        for m in sorted(m for m in {*powers, most} if m in self.wide.objectives and m > 1):
            for count in (12, 24) if m % 2 == 0 and m < most else (12, 24, min(2000 // m, 300)):
                self.put(large_inputs.many_objectives(self.wide, self.rng, count, m))
