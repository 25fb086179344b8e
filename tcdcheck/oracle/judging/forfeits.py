"""Which of the paper's guarantees a set of rules gives up. Each is shown by an answer that the rules allow."""

from collections.abc import Iterable, Iterator
from itertools import combinations, permutations

from tcdcheck.explore.ties import every_order
from tcdcheck.invariants.catalogue import INVARIANTS
from tcdcheck.oracle.judging.decision import decide
from tcdcheck.oracle.judging.roles import SURVIVAL
from tcdcheck.oracle.legality.checker import measure
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.step import Step

GUARANTEES = {
    "lemma-1": "Lemma 1 (exactly one copy of each vector has a positive distance)",
    "theorem-2": "Theorem 2 (no Pareto value is lost if N is at least the width)",
    "lemma-11": "Lemma 11 (on OneMinMax, whoever has a large tCD survives)",
    "mei-kept": "Lemma 12 (an even spread on OneMinMax is kept)",
}
_FRONTS: list[tuple[Vector, ...]] = [
    ((1, 1), (1, 1)),
    ((0, 1), (0, 1), (1, 0)),
    ((0, 2), (0, 2), (1, 1), (2, 0), (2, 0)),
    ((0, 0, 1), (0, 0, 1), (0, 1, 0)),
    ((0, 0, 2), (0, 2, 0), (2, 0, 0), (2, 0, 0), (0, 1, 1)),
    ((0, 0, 3), (0, 1, 2), (1, 2, 0), (1, 2, 0), (2, 0, 0), (2, 1, -1)),
]
# Its centre ties with two others in each objective, so the classic distance can be 0 for a vector with no copy.
_HEXAGON: tuple[Vector, ...] = (*permutations(range(3)), (1, 1, 1), (0, 1, 2))
_ON_A_LINE = [
    (8, tuple(range(9)), 5),
    (40, (0, 1, 3, 5, 20, 21, 40), 4),
    (40, (0, 0, 1, 3, 20, 20, 40, 40), 4),
    (60, (0, 3, 6, 9, 12, 30, 31, 32, 60), 6),
]


def forfeits(rules: Rules) -> list[str]:
    """The ids of those that a legal answer to one of a few small inputs breaks. That the others hold is not shown."""
    rules = Rules(rules.distance, rules.sequential, True, rules.conventions)
    held = {claim: INVARIANTS[claim] for claim in GUARANTEES}
    held = {
        claim: one.variant(drop={"truthful", "sequential"} & {h.name for h in one.hypotheses})
        for claim, one in held.items()
    }
    spread = [step for n, ones, size in _ON_A_LINE for step in _selections(tuple((k, n - k) for k in ones), size)]
    steps: dict[str, Iterable[Step]] = {
        "lemma-1": (step for front in _FRONTS for step in _measurements(front, rules)),
        "theorem-2": (step for front in (*_FRONTS, _HEXAGON) for step in _selections(front, len(set(front)))),
        "lemma-11": spread,
        "mei-kept": spread,
    }

    def is_legal(step: Step) -> bool:
        return step.distances is not None or bool(decide(SURVIVAL, Case(step.combined), list(step.survivors), rules))

    broken = {claim for claim in held if any(held[claim].violation(step) and is_legal(step) for step in steps[claim])}
    broken |= {"lemma-1"} if "theorem-2" in broken else set()  # from which the theorem would follow
    return [claim for claim in GUARANTEES if claim in broken]


def _measurements(front: tuple[Vector, ...], rules: Rules) -> Iterator[Step]:
    rows = tuple(range(len(front)))
    for orders in every_order(front, correlated=rules.distance == "truthful", labels=rows):
        distances = tuple(map(measure(Case(front), rules, rows, orders).distance, rows))
        yield Step(combined=front, survivors=rows, critical=rows, distances=distances)


def _selections(front: tuple[Vector, ...], size: int) -> Iterator[Step]:
    return (Step(combined=front, survivors=rows) for rows in combinations(range(len(front)), size))
