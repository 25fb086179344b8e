"""On small inputs the judges accept exactly the answers that brute force lists."""

from itertools import combinations, combinations_with_replacement, product
from math import inf
from random import Random

import brute
import pytest

from tcdcheck.oracle.judging.decision import decide
from tcdcheck.oracle.judging.roles import DISTANCE, RANKS, SURVIVAL
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search import guesses, order_search


def small_inputs():
    for rows in (1, 2, 3):
        yield from combinations_with_replacement(product(range(3), repeat=1), rows)
        yield from combinations_with_replacement(product(range(2), repeat=2), rows)
        yield from combinations_with_replacement([(0, 0, 1), (0, 1, 0), (1, 0, 0), (1, 1, 0)], rows)
    yield from combinations_with_replacement([(0, 3), (1, 2), (3, 0)], 4)
    rng = Random(0)
    level = [x for x in product(range(4), repeat=3) if sum(x) == 4]
    for _ in range(25):
        yield tuple(rng.choices(level, k=4))
        yield tuple(rng.sample(level, k=5))
    yield tuple((k, 9 - k) for k in (0, 1, 2, 3, 5, 9))


INPUTS = list(small_inputs())


@pytest.fixture(params=["with guesses", "solver alone"])
def inputs(request, monkeypatch):
    """Guesses settle most small cases, and would hide a fault in the solver's encoding."""
    if request.param == "with guesses":
        return INPUTS
    monkeypatch.setattr(order_search, "_guesses", lambda goal: ())
    monkeypatch.setattr(guesses, "common_orders", lambda *_: ())
    return INPUTS[1::2]


@pytest.mark.parametrize("kind", ["truthful", "classic"])
def test_distances(kind, inputs):
    rng, seen = Random(1), set()
    for points in inputs:
        legal = {tuple(brute.distances(points, f, kind).values()) for f in brute.families(points, kind == "truthful")}
        entries = [sorted({0, 1, inf, *column}) for column in zip(*legal)]
        mixed = list(product(*(sorted(set(column)) for column in zip(*legal))))  # each entry is legal on its own
        tries = {*rng.sample(mixed, min(len(mixed), 16)), *(tuple(map(rng.choice, entries)) for _ in range(4))}
        for answer in legal | tries:
            verdict = decide(DISTANCE, Case(points), list(answer), Rules(kind, tolerance="exact"))
            assert verdict.status == ("pass" if answer in legal else "fail"), (points, answer)
            assert not verdict or verdict.explanation.checked_by_reference
            seen.add(verdict.reason[:9])
    assert "no one fa" in seen


@pytest.mark.parametrize("kind", ["truthful", "classic"])
@pytest.mark.parametrize("sequential", [False, True])
def test_every_subset_as_survivors(kind, sequential, inputs):
    for points in inputs:
        for size in range(1, len(points) + 1):
            legal = brute.survivor_sets(points, size, kind, sequential)
            for rows in combinations(range(len(points)), size):
                verdict = decide(SURVIVAL, Case(points, size), list(rows), Rules(kind, sequential))
                assert verdict.status == ("pass" if frozenset(rows) in legal else "fail"), (points, rows)
                assert not verdict or verdict.explanation.checked_by_reference


def test_ranks():
    for points in INPUTS[:80]:
        for ranks in product(range(3), repeat=len(points)):
            assert bool(decide(RANKS, Case(points), list(ranks), Rules())) == (list(ranks) == brute.ranks(points))
