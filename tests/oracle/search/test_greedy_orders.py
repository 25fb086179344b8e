"""Cuts among many tied rows, which the solver takes too long to explain."""

from itertools import combinations, permutations
from math import inf
from random import Random

import brute
import correct
import needs
import numpy as np
import pytest

from tcdcheck import judge_survivors
from tcdcheck.oracle.inputs.small_inputs import scattered
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search import order_search
from tcdcheck.oracle.search.clock import Clock
from tcdcheck.oracle.search.truthful_bounds import TruthfulFront


@pytest.fixture
def no_solver(monkeypatch):
    monkeypatch.setattr(order_search, "solve", lambda *_: pytest.fail("the solver was asked"))


def line(rng, rows, ties):
    return np.array([(a, -a, *ties(rng)) for a in rng.sample(range(10**6), rows)], float)


@pytest.mark.parametrize("seed", needs.quick_for([2, 3], range(12)))
def test_with_ties_in_one_objective_no_order_parts_the_rows_better(seed):
    rng = Random(seed)
    points = [(*x, rng.randrange(1 + seed % 2)) for x in scattered(rng, 6, 3, 10**6, front=True)]
    fixed = [sorted(range(6), key=lambda row, i=i: -points[row][i]) for i in range(3)]
    rows = [row for row in range(6) if all(order[0] != row for order in fixed)]
    kept, removed = [rows, []] if seed % 3 == 0 else [[], rows] if seed % 3 == 1 else [rows[::2], rows[1::2]]

    def extremes(order):
        distances = brute.distances(points, [*fixed, order])
        return min(map(distances.get, kept), default=inf), max(map(distances.get, removed), default=0)

    orders = {tuple(sorted(order, key=lambda row: -points[row][3])) for order in permutations(range(6))}
    least, greatest = zip(*map(extremes, orders))
    front = TruthfulFront(points, Rules(), Clock(99), 0, None)
    (places,) = front.separating(kept, removed)
    assert extremes(front.orders(places)[3]) == (max(least), min(greatest))


@pytest.mark.parametrize("rows", [95, 300])
@pytest.mark.parametrize("ties", [lambda rng: [-7], lambda rng: [rng.randrange(3)]], ids=["constant", "three values"])
def test_random_ties_are_explained_without_the_solver(rows, ties, no_solver):
    points = line(Random(rows), rows, ties)
    verdict = judge_survivors(points, correct.survival(correct.random_ties)(points, rows // 2), budget=99)
    assert verdict.details["explanation"].checked_by_reference


@pytest.mark.parametrize("seed", range(4))
def test_ties_in_several_objectives_are_explained_without_the_solver(seed, no_solver):
    points = line(Random(seed), 60, lambda rng: [4, rng.randrange(2)])
    assert judge_survivors(points, correct.survival(correct.random_ties)(points, 30), budget=99)


def test_cuts_pass_and_fail_as_by_brute_force():
    """On a line, tCD is proportional to the gaps on both sides plus the gap to the nearest earlier tie."""
    at = (0, 9, 20, 33, 47, 62, 80)
    points, rows, beyond = [(a, -a, 5) for a in at], range(len(at)), (-inf, *at, inf)
    assert len(rows) > order_search.FEW_ROWS
    every = [
        {
            x: beyond[x + 2] - beyond[x] + min((abs(at[x] - at[y]) for y in order[:j]), default=inf)
            for j, x in enumerate(order)
        }
        for order in permutations(rows)
    ]
    for kept in combinations(rows, 4):
        legal = any(min(d[x] for x in kept) >= max(d[x] for x in rows if x not in kept) for d in every)
        assert judge_survivors(points, kept, budget=99).status == ("pass" if legal else "fail")
