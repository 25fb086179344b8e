"""The stages of a check: which inputs each puts to the implementation."""

from collections.abc import Callable, Iterable
from itertools import cycle, islice
from math import isqrt
from random import Random

from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs import awkward_numbers, guided, large_inputs, optional_inputs
from tcdcheck.oracle.inputs import small_inputs as cases
from tcdcheck.oracle.inputs.growing_sizes import Ladder
from tcdcheck.oracle.inputs.large_inputs import TOP
from tcdcheck.oracle.inputs.related_inputs import related_cases
from tcdcheck.oracle.inputs.tricky_inputs import FRONTS
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.reference.inputs import Vector

BASIC = ("fixed", "exhaustive", *cases.SHAPES, "hypothesis", "large")
STAGES = (
    *BASIC[:-1],
    "constraints",
    "infinite-values",
    "small-numbers",
    "equal-values",
    "close-cuts",
    "repeats",
    "long-selections",
    "large",
    "guided",
)
_NOT_FOR = {
    "distance": ("dominated-points", "close-cuts", "long-selections"),
    "ranks": ("close-cuts", "long-selections"),
    "tournament": ("long-selections",),
}

MAX_AIMED = 10_000  # rows, for a number in the implementation's code


def stages_for(role: str, constrained: bool = False, infinite: bool = False) -> list[str]:
    unasked = ["constraints"] * (not constrained) + ["infinite-values"] * (not infinite)
    return [stage for stage in STAGES if stage not in (*_NOT_FOR.get(role, ()), *unasked)]


class Stages:
    def __init__(self, exam: Examination) -> None:
        self.exam, self.domain, self.rng = exam, exam.domain, Random()
        self.stage = ""

    def run(self, stage: str) -> None:
        self.stage, self.rng = stage, Random(f"{self.exam.seed} {stage}")
        exam, domain, rng = self.exam, self.domain, self.rng
        if stage not in (*BASIC, *stages_for(domain.role, domain.constrained, domain.infinite)):
            return
        plain: dict[str, Callable[[], Iterable[Case]]] = {
            "fixed": lambda: cases.fixed_cases(domain),
            "exhaustive": lambda: cases.exhaustive_cases(domain, rng),
            "hypothesis": lambda: cases.hypothesis_cases(domain, rng, exam.times(120), exam.seed),
            **dict.fromkeys(cases.SHAPES, lambda: cases.shaped_cases(domain, stage, rng, exam.times(60))),
        }
        others: dict[str, Callable[[], object]] = {
            "constraints": lambda: self._put(optional_inputs.constrained_cases(domain, rng, exam.times(200)), 0.4),
            "infinite-values": lambda: self._put(optional_inputs.infinite_cases(domain, rng, exam.times(300))),
            "small-numbers": lambda: self._put(
                awkward_numbers.small_number_cases(domain, rng, exam.times(50 if domain.rules.sequential else 70))
            ),
            "equal-values": lambda: self._put(awkward_numbers.equal_value_cases(domain, rng, exam.times(60))),
            "close-cuts": lambda: self._put(awkward_numbers.close_cut_cases(domain, rng, exam.times(100))),
            "repeats": self._repeats,
            "long-selections": self._long_selections,
            "large": lambda: Ladder(exam, stage, rng).climb(),
            "guided": self._guided,
        }
        exam.put(stage, plain[stage]()) if stage in plain else others[stage]()

    def _put(self, some: Iterable[Case], share: float = 0.1) -> bool:
        return self.exam.put(self.stage, filter(self.domain.is_fair, some), share)

    def _repeats(self) -> None:
        # numpy abridges more than 1,000 numbers when it prints them. The sizes before show whether that is affordable.
        for count in [*islice(cycle([4, 6, 9]), self.exam.times(4)), 60, 200, 520]:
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
        for draw, count, m in islice(cycle(kinds), self.exam.times(len(kinds))):
            if points := domain.turned(draw(domain, rng, count, m)):
                self._put([Case(points, m + rng.randint(2, count // 6))], 0.5)

    def _guided(self) -> None:
        exam, domain, rng = self.exam, self.domain, self.rng
        exam.put(self.stage, () if exam.history else islice(cases.fixed_cases(domain), 0, None, 3))
        known = sorted(exam.subject.insight.constants - {1, 2, -1})
        constants = sorted(rng.sample(known, min(len(known), self.exam.times(30))))
        if len(constants) < len(known):
            exam.scope.left_out["constants"] = f"{len(known) - len(constants)} of the {len(known)} numbers in its code"
        for constant in constants:
            self._put(guided.around_a_value(domain, constant, rng))
        for count in sorted({int(abs(constant)) for constant in constants if constant % 1 == 0} - {0, 1, 2}):
            self._around_a_count(count)
        parents = list(cases.fixed_cases(domain))
        tries, found = self.exam.times(200), len(exam.novel)
        while tries > 0 and parents and not exam.failure:
            novel = [case for case in exam.novel if len(case.points) <= 40]
            # The latest are the deepest in the code.
            parent = rng.choice(novel[-rng.choice([2, len(novel)]) :] if novel and rng.random() < 0.8 else parents)
            self._put(guided.varied(domain, parent, constants, rng))
            tries, found = tries - 1 + self.exam.times(100) * (len(exam.novel) > found), len(exam.novel)

    def _around_a_count(self, count: int) -> None:
        """As a number of rows, of values or of pairs, and of copies, fronts, removals, survivors and objectives."""
        domain, rng, most = self.domain, self.rng, self.domain.max_points or MAX_AIMED
        ladder = Ladder(self.exam, self.stage, rng)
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
        if count + 1 in ladder.wide.objectives:
            inputs += [(large_inputs.many_objectives, 24, m) for m in (count, count + 1)]
        for rows, size, parameter in inputs:
            if not self.exam.failure and ladder.put(rows(ladder.wide, rng, size, parameter)) is False:
                self.exam.scope.left_out[str(count)] = f"{size:,} points, which the {count:,} in its code suggests"
