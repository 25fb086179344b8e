"""Bit strings for a step on a benchmark, and the operators with which a run can take that step."""

from collections import Counter
from itertools import pairwise, product
from typing import Any

from tcdcheck.invariants import hypotheses, mei_kept
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.problems import Bits, Problem
from tcdcheck.reference.step import Step

MAX_BITS = 13  # up to here one-bit mutation is decided, from all strings


def reachability(step: Step, problem: Problem) -> dict[str, Any]:
    """Any N strings can be P_0, so a step can be the first of a run if the other N can be their children."""
    pairs = _one_bit_pairs(step, problem) if problem.n <= MAX_BITS else None
    if pairs:
        one_bit = "yes, with fair or random parents: `one_bit_pairs` has each parent with its child"
    else:
        one_bit = "not decided" if pairs is None else "not with fair parents; not decided for random parents"
    bitwise = "yes, as the first step, with any parent selection: every child has a positive probability"
    return {
        "strings": [_text(problem.strings[x]) for x in step.combined],
        "parents": _parents(step),
        "reachable": {"bitwise": bitwise if problem.n > 1 else one_bit, "one-bit": one_bit},  # one bit always flips
        "one_bit_pairs": [list(map(_text, pair)) for pair in pairs or ()],
    }


def _text(bits: Bits) -> str:
    return "".join(map(str, bits))


def _parents(step: Step) -> list[int]:
    """Rows for P_t. On OneMinMax they include the extremes, and meet the MEI bound if R_t does."""
    wanted: list[Vector] = []
    if hypotheses.on_omm(step) and step.size > 1:
        values, bound = sorted(step.values), mei_kept.mei_bound(step)
        wanted = values[:1]
        for x, after in pairwise(values[1:]):
            wanted += [x] * (after[0] - wanted[-1][0] > bound)
        wanted.insert(1, values[-1])
    first = list(dict.fromkeys([*map(step.combined.index, wanted), *range(len(step.combined))]))
    return sorted(first[: len(step.combined) // 2])


def _one_bit_pairs(step: Step, problem: Problem) -> list[tuple[Bits, Bits]] | None:
    """The rows paired off into strings one bit apart: [] if there is no way, None if the solver cannot say."""
    import numpy as np
    from scipy.optimize import LinearConstraint, milp

    copies = Counter(step.combined)
    value = {x: v for x in product((0, 1), repeat=problem.n) if (v := problem(x)) in copies}
    edges: dict[frozenset[Vector], tuple[Bits, Bits]] = {}
    for x, i in product(value, range(problem.n)):
        if (y := (*x[:i], 1 - x[i], *x[i + 1 :])) in value:
            edges.setdefault(frozenset((value[x], value[y])), (x, y))
    if not edges:
        return []
    uses = np.array([[(value[x] == v) + (value[y] == v) for x, y in edges.values()] for v in copies])
    needed = np.array(list(copies.values()))
    result = milp(
        np.zeros(len(edges)),
        integrality=np.ones(len(edges), int),
        constraints=LinearConstraint(uses, needed, needed),
        options={"time_limit": 5},
    )
    if result.x is None:
        return [] if result.status == 2 else None
    return [pair for pair, count in zip(edges.values(), result.x) for _ in range(round(count))]
