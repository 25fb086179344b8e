"""What a check examined. Its pass is worded from this record, and from nothing else."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.pace import shape_of
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.rounding import finite_array, measures
from tcdcheck.oracle.inputs.traits import LIMIT_TABLE
from tcdcheck.oracle.judging.memory_layouts import LAYOUTS
from tcdcheck.oracle.legality.question import Case


@dataclass
class Scope:
    """Of the inputs whose answers were legal."""

    domain: Domain
    largest: int = 0
    smallest_gap: float = math.inf
    smallest_range: float = math.inf
    largest_value: float = 0.0
    objectives: set[int] = field(default_factory=set)
    shapes: set[tuple[int, ...]] = field(default_factory=set)
    most_fronts: int = 0
    most_copies: int = 0
    most_removals: int = 0
    infeasible: int = 0  # inputs with such rows
    infinite: int = 0  # and with such values
    left_out: dict[str, str] = field(default_factory=dict)  # for each topic, what was not tried
    passed: Counter[str] = field(default_factory=Counter)  # by stage
    undecided: list[str] = field(default_factory=list)  # why, for each such answer
    spared: list[int] = field(default_factory=list)  # the rows of each input that it was too slow for
    _last: object = None

    def add(self, stage: str, case: Case, verdict: Verdict) -> None:
        self.undecided += [verdict.reason] * (verdict.status == "unknown")
        if not verdict:
            return
        if refusal := verdict.details.get("refusal"):
            self.left_out[case.layout] = f"{LAYOUTS[case.layout].words}, which it refuses ({refusal:.80})"
        if verdict.details.get("distances_undefined"):
            self.left_out["undefined"] = "distances beside infinite values, which only finite-range defines"
        self.passed[stage] += 1
        self.shapes.add(shape_of(case))
        count = len(case.points)
        self.infeasible += any(case.excess or ())
        self.infinite += not case.finite
        if case.size:
            ranks = case.ranks(self.domain.rules.maximise)
            cut = sorted(ranks)[case.size - 1]
            self.most_removals = max(self.most_removals, sum(rank <= cut for rank in ranks) - case.size)
        if case.points is self._last:
            return
        self._last, self.largest = case.points, max(self.largest, count)
        self.objectives.add(len(case.points[0]))
        gap, span, magnitude = (part.tolist() for part in measures(finite_array(case.points)))
        self.smallest_gap, self.largest_value = min(self.smallest_gap, *gap), max(self.largest_value, *magnitude)
        self.smallest_range = min([self.smallest_range, *filter(None, span)])
        if count > self.most_copies:
            self.most_copies = max(self.most_copies, *Counter(case.points).values())
        fronts = max(case.ranks(self.domain.rules.maximise)) + 1 if self.domain.role.sorts else 1
        self.most_fronts = max(self.most_fronts, fronts)

    def not_tried(self) -> list[str]:
        domain = self.domain
        gaps = f"gaps of {domain.min_gap:g} or less (min_gap), and errors of that size" if domain.min_gap else ""
        limits = {
            "rows": f"more than {self.largest:,} points" + " (max_points)" * (domain.max_points == self.largest),
            "few rows": f"fewer than {domain.min_points:,} points (min_points)" * (domain.min_points > 1),
            "objectives": f"more than {max(self.objectives, default=0)} objectives",
            "shapes": f"all but {len(self.shapes)} shapes of input, since JAX compiles for each"
            * domain.given_as.compiles,
            "gaps": gaps,
            "slow": f"some inputs of {min(self.spared):,} or more points" if self.spared else "",
            **{name: f"{LIMIT_TABLE[name].left_out} ({name})" for name in domain.limits},
            "constraints": "infeasible rows" * (domain.role.sorts and not self.infeasible),
            "values": "infinite values, and " * (not self.infinite)
            + "gaps so small beside their range that plain code loses them",
        }
        return [text for text in (limits | self.left_out).values() if text]

    def to_json(self, never_ran: dict[str, list[int]] | None) -> dict[str, Any]:
        counts = ("largest", "largest_value", "most_fronts", "most_copies", "most_removals", "infeasible", "infinite")
        smallest = {name: getattr(self, name) for name in ("smallest_gap", "smallest_range")}
        return {
            **{name: getattr(self, name) for name in counts},
            **{name: None if value == math.inf else value for name, value in smallest.items()},
            "objectives": [min(self.objectives), max(self.objectives)] if self.objectives else [],
            "left_out": len(self.spared),
            "limits": list(self.domain.limits),
            "not_tried": self.not_tried(),
            "lines_never_run": never_ran,
        }

    def lines(self, never_ran: dict[str, list[int]] | None) -> list[str]:
        low, high, role = min(self.objectives), max(self.objectives), self.domain.role
        tried = [f"{f'{low} to ' * (low < high)}{high} objective{'s' * (high > 1)}"]
        if self.smallest_gap < math.inf:
            tried += [f"gaps down to {self.smallest_gap:.2g}", f"ranges down to {self.smallest_range:.2g}"]
        tried += [f"values up to {self.largest_value:.2g}", f"{self.most_copies:,} copies of a vector"]
        tried += [f"{self.most_fronts:,} fronts"] * role.sorts
        tried += [f"{self.most_removals:,} removals from a front"] * role.selects
        tried += [f"{self.infeasible:,} inputs with infeasible rows"] * bool(self.infeasible)
        tried += [f"{self.infinite:,} inputs with infinite values"] * bool(self.infinite)
        missed = [f"{file} {_spans(lines)}" for file, lines in (never_ran or {}).items()]
        return [
            f"Tried: {', '.join(tried)}.",
            f"Not tried: {'; '.join(self.not_tried())}.",
            *[f"Lines that never ran: {'; '.join(missed)}."] * bool(missed),
        ]


def _spans(lines: list[int]) -> str:
    starts, ends = ([line for line in lines if line + step not in lines] for step in (-1, 1))
    return ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(starts, ends))
