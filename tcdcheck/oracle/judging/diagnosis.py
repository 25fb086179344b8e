"""For answers that fail: the fewest changes of rules under which they would pass."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from statistics import median_low
from time import monotonic
from typing import Any

from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.clock import Clock
from tcdcheck.oracle.judging.legality import decide
from tcdcheck.oracle.judging.rules import CONVENTIONS, Rules
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.orders import stable_orders

Answered = tuple[Case, list[Any]]
MAX_CHANGES = 4


def fitting_rules(role: str, answered: Sequence[Answered], rules: Rules, seconds: float) -> Rules | None:
    """Other rules that all the answers fit, if some turn up in time. Put the failing answer first."""
    end = monotonic() + seconds
    answered = list(answered)
    for other in _alternatives(role, answered, rules):
        for j, (case, answer) in enumerate(answered):
            if monotonic() > end:
                return None
            if not decide(role, case, answer, other, Clock(seconds / 4, grace=seconds / 2)):
                answered.insert(0, answered.pop(j))  # what refutes one alternative tends to refute the next
                break
        else:
            return other
    return None


def changes(rules: Rules, other: Rules) -> list[str]:
    words = [f"the {other.distance} distance"] * (other.distance != rules.distance)
    words += [f"{'sequential' if other.sequential else 'one-shot'} removal"] * (other.sequential != rules.sequential)
    words += [f"the opposite direction ({other.direction})"] * (other.maximise != rules.maximise)
    words += [f"the tolerance {other.tolerance}"] * (other.tolerance != rules.tolerance)
    for name in other.conventions[len(rules.conventions) :]:
        words.append(f"the convention {name}" + (f" ({CONVENTIONS[name]})" if name in CONVENTIONS else ""))
    return words


def _alternatives(role: str, answered: Sequence[Answered], rules: Rules) -> Iterator[Rules]:
    """By growing number of changes. Changes that cannot matter for these answers are left out."""
    flipped = not rules.maximise if isinstance(rules.maximise, bool) else tuple(not up for up in rules.maximise)
    points = [case.points for case, _ in answered]
    axes: list[Sequence[str | dict[str, Any]]] = []
    if role == "distance":
        large = any(1000 <= value < math.inf for _, answer in answered for value in answer)
        axes += [["large-infinity"] * large, ["mean", "half", *_factors(answered, rules)]]
    if role == "ranks":
        axes += [["ranks-from-1"]]
    else:
        constant = role == "survival" or any(len(set(column)) == 1 for p in points for column in zip(*p))
        axes += [
            [{"distance": "classic" if rules.distance == "truthful" else "truthful"}],
            ["skip-constant", "infinite-constant"] * constant,
            ["drop-duplicates"] * any(len(set(p)) < len(p) for p in points),
            ["tiny-infinite"] * (role == "survival" or any(len(p) <= 2 for p in points)),
            [{"tolerance": "float32"}] * (rules.tolerance in ("float64", "exact")),
        ]
    if role == "survival":
        axes += [[{"sequential": not rules.sequential}], ["frozen-ranges"] * rules.sequential]
    axes += [[{"maximise": flipped}]]
    choices = [[c for c in choice if c] for choice in product(*([*axis, ""] for axis in axes))]
    for choice in sorted((c for c in choices if 1 <= len(c) <= MAX_CHANGES), key=len):
        names = (*rules.conventions, *(change for change in choice if isinstance(change, str)))
        if len(set(names)) == len(names) and not {"skip-constant", "infinite-constant"} <= set(names):
            fields = {k: v for change in choice if isinstance(change, dict) for k, v in change.items()}
            yield replace(rules, conventions=names, **fields)


def _factors(answered: Sequence[Answered], rules: Rules) -> list[str]:
    """The typical ratio of the given distances to the reference's. One ratio alone would fit any error."""
    ratios = []
    for case, answer in answered:
        if len(case.points) <= 300:
            vectors = case.vectors(rules.maximise)
            exact = DISTANCES[rules.distance].measure(vectors, stable_orders(vectors))
            scale = rules.scale(len(vectors[0]))
            ratios += [Fraction(a) / scale / Fraction(b) for a, b in zip(answer, exact) if 0 < a < math.inf > b > 0]
    if len(ratios) < 2:
        return []
    factor = median_low(ratios).limit_denominator(1000)
    return [f"scale={factor}"] if 0 < factor < 10**9 and factor != 1 else []
