"""The stages of a check: which inputs each puts to the implementation."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import cycle, islice
from math import isqrt
from random import Random

from tcdcheck.oracle.driving import awkward_numbers, cases, guided, large_inputs
from tcdcheck.oracle.driving.examination import Examination
from tcdcheck.oracle.driving.large_inputs import TRAITS, as_case
from tcdcheck.oracle.driving.related_inputs import related_cases
from tcdcheck.oracle.driving.tricky_inputs import FRONTS
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.reference.inputs import Vector

BASIC = ("fixed", "exhaustive", *cases.SHAPES, "hypothesis", "large")
STAGES = (*BASIC[:-1], "small-numbers", "equal-values", "close-cuts", "repeats", "long-selections", "large", "guided")
_NOT_FOR = {
    "distance": ("dominated-points", "close-cuts", "long-selections"),
    "ranks": ("close-cuts", "long-selections"),
}

TOP = 2048  # rows; unless told otherwise, the inputs go a little beyond this
MAX_AIMED = 10_000  # rows, for a number in the implementation's code
MOST_OBJECTIVES = 65  # unless told otherwise
# Sequential removals, but for plain points. The judge takes a millisecond for each, and much longer among many ties.
MAX_REMOVALS, FEW_REMOVALS = 70, 10
_SLOW = "it is too slow for more"


def stages_for(role: str) -> list[str]:
    return [stage for stage in STAGES if stage not in _NOT_FOR.get(role, ())]


class Stages:
    def __init__(self, exam: Examination, more_objectives: bool) -> None:
        """With `more_objectives`, a few inputs go beyond the domain's."""
        self.exam, self.domain, self.rng = exam, exam.domain, Random()
        most = MOST_OBJECTIVES if more_objectives else self.domain.objectives[-1]
        self.wide = replace(self.domain, objectives=range(self.domain.objectives[0], most + 1))
        self.stage = ""

    def run(self, stage: str) -> None:
        self.stage, self.rng = stage, Random(f"{self.exam.seed} {stage}")
        exam, domain, rng = self.exam, self.domain, self.rng
        if stage in _NOT_FOR.get(domain.role, ()) and stage not in BASIC:
            return
        plain: dict[str, Callable[[], Iterable[Case]]] = {
            "fixed": lambda: cases.fixed_cases(domain),
            "exhaustive": lambda: cases.exhaustive_cases(domain, rng),
            "hypothesis": lambda: cases.hypothesis_cases(domain, rng, self._times(120), exam.seed),
            **dict.fromkeys(cases.SHAPES, lambda: cases.shaped_cases(domain, stage, rng, self._times(60))),
        }
        others: dict[str, Callable[[], object]] = {
            "small-numbers": lambda: self._put(
                awkward_numbers.small_number_cases(domain, rng, self._times(50 if domain.rules.sequential else 70))
            ),
            "equal-values": lambda: self._put(awkward_numbers.equal_value_cases(domain, rng, self._times(60))),
            "close-cuts": lambda: self._put(awkward_numbers.close_cut_cases(domain, rng, self._times(100))),
            "repeats": self._repeats,
            "long-selections": self._long_selections,
            "large": self._large,
            "guided": self._guided,
        }
        exam.put(stage, plain[stage]()) if stage in plain else others[stage]()

    def _times(self, count: int) -> int:
        return max(round(count * self.exam.effort), 1)

    def _put(self, some: Iterable[Case], share: float = 0.1) -> bool:
        return self.exam.put(self.stage, filter(self.domain.is_fair, some), share)

    def _repeats(self) -> None:
        # numpy abridges more than 1,000 numbers when it prints them. The sizes before show whether that is affordable.
        for count in [*islice(cycle([4, 6, 9]), self._times(4)), 60, 200, 520]:
            self._put(related_cases(self.domain, self.rng, count), 0.4)

    def _long_selections(self) -> None:
        domain, rng, plain, rounded = self.domain, self.rng, large_inputs.plain, large_inputs.rounded
        late = [(name, 40) for name in ("range-shrinks", "worst-is-finite", "pairs")] + [("range-shrinks", 130)]
        for name, count in late:
            for size in range(3, len(FRONTS[name])):
                if points := domain.turned(large_inputs.padded(domain, rng, FRONTS[name], count)):
                    self._put([Case(points, size)], 0.5)
        kinds = [
            (plain, 40, 3),
            (plain, 48, 2),
            *[(rounded, 56, 6)] * 3,
            (plain, 70, 4),
            (rounded, 80, 3),
            (plain, 100, 3),
        ]
        kinds += [(plain, 140, 2), (rounded, 140, 4), (plain, 300, 3)]
        for draw, count, m in islice(cycle(kinds), self._times(len(kinds))):
            if points := domain.turned(draw(domain, rng, count, m)):
                self._put([Case(points, m + rng.randint(2, count // 6))], 0.5)

    def _sized(self, rows: list[Vector], removals: int = MAX_REMOVALS) -> bool | None:
        """Whether it was quick enough; None if the input is not for this implementation."""
        exam, case = self.exam, as_case(self.wide, rows, self.rng)
        if case and case.size and self.domain.rules.sequential:
            count = len(case.points)
            seconds, each = (
                exam.timeout / (30 if removals > MAX_REMOVALS else 150),
                exam.pace.predicted(case.with_size(count - 1)),
            )
            removals += count - len(set(rows)) if self.domain.rules.ignores_copies else 0
            case = case.with_size(max(case.size, count - min(removals, max(int(seconds / (each + 1e-9)), 2))))
        if case is None or not self.domain.is_fair(case):
            return None
        return exam.put(self.stage, [case], 1)

    def _rungs(self) -> Iterator[int]:
        """Each power of two, as far as the inputs go."""
        power = 16
        while power < (self.domain.max_points or TOP + 1):
            yield power
            power *= 2

    def _large(self) -> None:
        domain, rng, most = self.domain, self.rng, self.domain.max_points or TOP + 63
        traits = [name for name, trait in TRAITS.items() if domain.role in trait.roles]
        reached, stopped = dict.fromkeys(traits, 0), dict[str, str]()

        def climb(name: str, count: int) -> None:
            if name in stopped or self.exam.failure or not domain.min_points <= count <= most:
                return
            first, rows = name == traits[0], TRAITS[name].rows(domain, rng, count)
            removals = count if first else FEW_REMOVALS if TRAITS[name].many_ties else MAX_REMOVALS
            quick = self._sized(rows, removals)
            reached[name] = max(reached[name], count if quick else 0)
            if quick is False:
                stopped[name] = _SLOW
            elif quick and TRAITS[name].many_ties and self.exam.searched and domain.role != "ranks":
                stopped[name] = "the judge cannot guess its order of ties"

        self._many_objectives()
        for power in self._rungs():
            climb("two objectives", power - 1)
            climb("plain points" if power < TOP else "two objectives", power)
            for name in traits:
                beyond = 1 if name == traits[0] else rng.randint(2, min(power // 2, 63))
                if power != TOP // 2 or most < TOP or TRAITS[name].many_ties or name in traits[:3]:
                    climb(name, min(power + beyond, most))
            if domain.role != "ranks" and power == TOP // 8 and 2 * power < most and "clusters" not in stopped:
                self._uneven_fronts(power)
            if domain.role == "survival" and 64 <= power < most - 16 and not self.exam.failure:
                self._large_close_cuts(power)
            for _ in range(self._times(2) if power < TOP // 4 else self._times(1) - 1):
                climb(rng.choice(traits), rng.randint(power, 2 * power))
        for name in traits if domain.max_points else ():
            if reached[name] < most:
                climb(name, most)
        for name in traits:
            if stopped.get(name) == _SLOW and TOP // 4 <= reached[name] < TOP // 2:  # it has skipped a rung
                del stopped[name]
                climb(name, TOP // 2 + 7)
                stopped[name] = _SLOW
        short = [name for name in traits if reached[name] < 0.9 * max(reached.values())]
        for why in dict.fromkeys(stopped.get(name, "") for name in short):
            listed = (f"{name} in over {reached[name]:,} points" for name in short if stopped.get(name, "") == why)
            self.exam.scope.left_out[f"traits {why}"] = ", ".join(listed) + f" ({why})" * bool(why)

    def _uneven_fronts(self, power: int) -> None:
        """One cut hides most of the distances behind it, so a one-shot selection gets several."""
        for band in islice(cycle([0.1, 0.85, 0.85, 0.85]), self._times(4)):
            rows = large_inputs.clusters(self.domain, self.rng, self.rng.randint(3 * power // 2, 2 * power), band)
            if self.domain.role == "distance" or self.domain.rules.sequential:
                self._sized(rows)
            elif points := self.domain.turned(rows):
                self._put((Case(points, len(points) * eighths // 8) for eighths in (1, 3, 5, 7)), 0.4)

    def _large_close_cuts(self, others: int) -> None:
        for _ in range(3 if others < TOP // 2 else 1 if others < TOP else 2):
            rows, removals = awkward_numbers.close_cut(self.domain, self.rng, others, at_size=True)
            if points := self.domain.turned(rows):
                self._put([Case(points, len(points) - removals)], 0.4)

    def _many_objectives(self) -> None:
        most = self.wide.objectives[-1]
        powers = [2**bits + side for bits in range(2, most.bit_length()) for side in (0, 1)]
        for m in sorted(m for m in {*powers, most} if m in self.wide.objectives and m > 1):
            for count in (12, 24) if m % 2 == 0 and m < most else (12, 24, min(2000 // m, 300)):
                self._sized(large_inputs.many_objectives(self.wide, self.rng, count, m))

    def _guided(self) -> None:
        exam, domain, rng = self.exam, self.domain, self.rng
        exam.put(self.stage, () if exam.history else islice(cases.fixed_cases(domain), 0, None, 3))
        known = sorted(exam.subject.insight.constants - {1, 2, -1})
        constants = sorted(rng.sample(known, min(len(known), self._times(30))))
        if len(constants) < len(known):
            exam.scope.left_out["constants"] = f"{len(known) - len(constants)} of the {len(known)} numbers in its code"
        for constant in constants:
            self._put(guided.around_a_value(domain, constant, rng))
        for count in sorted({int(abs(constant)) for constant in constants if constant % 1 == 0} - {0, 1, 2}):
            self._around_a_count(count)
        parents = list(cases.fixed_cases(domain))
        tries, found = self._times(200), len(exam.novel)
        while tries > 0 and parents and not exam.failure:
            novel = [case for case in exam.novel if len(case.points) <= 40]
            # The latest are the deepest in the code.
            parent = rng.choice(novel[-rng.choice([2, len(novel)]) :] if novel and rng.random() < 0.8 else parents)
            self._put(guided.varied(domain, parent, constants, rng))
            tries, found = tries - 1 + self._times(100) * (len(exam.novel) > found), len(exam.novel)

    def _around_a_count(self, count: int) -> None:
        """As a number of rows, of values or of pairs, and of copies, fronts, removals, survivors and objectives."""
        domain, rng, most = self.domain, self.rng, self.domain.max_points or MAX_AIMED
        sizes = {count, count + 1} if count < most else {count // 3 + 1, isqrt(count) + 1}
        inputs: list[tuple[Callable[..., list[Vector]], int, int]] = [
            (large_inputs.plain, rows, 3) for rows in sorted(sizes) if rows <= most and (rows > TOP or count < most)
        ]
        if count < min(most - 12, TOP // 2):
            inputs += [(large_inputs.copies, count + 12, count + more) for more in (0, 1)]
            inputs += [(large_inputs.fronts, count + 12, count + 1)] * (domain.role != "distance")
            inputs += [(large_inputs.plain, 2 * count + more, 2) for more in (0, 3)]
        elif count < most:
            inputs += [(large_inputs.small_numbers, count + 1, 2), (large_inputs.copies, count + 1, count // 2)]
        if count + 1 in self.wide.objectives:
            inputs += [(large_inputs.many_objectives, 24, m) for m in (count, count + 1)]
        for rows, size, parameter in inputs:
            if not self.exam.failure and self._sized(rows(self.wide, rng, size, parameter)) is False:
                self.exam.scope.left_out[str(count)] = f"{size:,} points, which the {count:,} in its code suggests"
