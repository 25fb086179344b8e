from collections import Counter
from fractions import Fraction as F
from functools import partial
from itertools import permutations
from math import inf

import brute
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

from tcdcheck import InputError, reference
from tcdcheck.explore import strategies
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.selection import survival


def test_dominance():
    assert reference.weakly_dominates((1, 1), (1, 1))
    assert not reference.strictly_dominates((1, 1), (1, 1))
    assert reference.strictly_dominates((1, 2), (1, 1))
    assert not reference.weakly_dominates((0, 2), (1, 1))
    assert reference.nondominated_sort([(0, 0), (1, 1), (0, 2), (1, 1)], maximise=False) == [[0], [1, 2, 3]]


@given(strategies.populations(max_size=30))
def test_fronts_are_the_chain_lengths(points):
    ranks = brute.ranks(points)
    expected = [[row for row, r in enumerate(ranks) if r == rank] for rank in range(max(ranks) + 1)]
    assert reference.nondominated_sort(points) == expected


def test_one_shot_empties_a_cluster_and_sequential_does_not():
    points = [(k, 20 - k) for k in (0, 4, 10, 11, 12, 13, 20)]  # tCD is the neighbours' gap over 10
    assert reference.select(points, 5) == [0, 1, 2, 5, 6]
    step = reference.select_step(points, 6, sequential=True, seed=1)
    assert step.distances == (inf, 1, F(7, 10), F(2, 10), F(2, 10), F(8, 10), inf)
    assert (step.removals, step.updates) == ((3,), (((2, F(8, 10)), (4, F(3, 10))),))
    points = [(k, 40 - k) for k in (0, 10, 11, 20, 21, 30, 31, 40)]
    assert max(reference.mei(points[r] for r in reference.select(points, 5, seed=s)) for s in range(50)) == 20
    assert all(
        reference.mei(points[r] for r in reference.select(points, 5, sequential=True, seed=s)) <= 11 for s in range(50)
    )


@pytest.mark.parametrize("distance", ["truthful", "classic"])
@pytest.mark.parametrize("sequential", [False, True])
@given(strategies.populations(max_size=4, max_objectives=2), st.integers(0, 99))
def test_every_answer_is_legal(distance, sequential, points, seed):
    size = seed % len(points) + 1
    rows = reference.select(points, size, distance=distance, sequential=sequential, seed=seed)
    assert rows == sorted(rows)
    assert frozenset(rows) in {kept for _, kept in brute.paths(points, size, distance, sequential)}


def test_options_reach_the_step():
    assert reference.select([[0], [1], [2]], 1, maximise=False) == [0]
    step = reference.select_step([(0, 1), (0, 1), (1, 0), (0, 0)], 2, distance="classic")
    assert (step.distance, step.sequential, step.updates, step.generation) == ("classic", False, None, 0)
    assert (step.fronts, step.critical, step.distances) == (((0, 1, 2), (3,)), (0, 1, 2), (inf, inf, inf))


def test_ties_are_removed_uniformly():
    counts = Counter(tuple(reference.select([(1, 1)] * 5, 3, seed=seed)) for seed in range(1200))
    assert len(counts) == 6  # row 0, and any two of the other four
    assert chisquare(list(counts.values())).pvalue > 1e-4


@pytest.mark.parametrize(
    "options", [{"size": 0}, {"size": 3}, {"size": 1.0}, {"size": True}, {"distance": "l2"}, {"seed": -1}]
)
def test_bad_options(options):
    with pytest.raises(InputError, match=next(iter(options))):
        reference.select([[1], [2]], **{"size": 1} | options)


@pytest.mark.parametrize("sequential", [False, True])
def test_shuffled_ties_follow_one_shuffle(sequential):
    """The law of the survivors, from every shuffle with stable sorts and a cut that keeps early rows."""
    points, law = [(0, 2), (1, 1), (1, 1), (1, 1), (2, 0), (0, 0)], Counter()
    for shuffle in permutations(range(5)):
        rows = list(shuffle)
        while len(rows) > 3:
            d = brute.distances(points, [sorted(rows, key=lambda r: -points[r][i]) for i in (0, 1)], "classic")
            kept = sorted(rows, key=lambda r: -d[r])[: len(rows) - 1 if sequential else 3]
            rows = [row for row in rows if row in kept]
        law[tuple(sorted(rows)), next(row for row in shuffle if 1 <= row <= 3) in rows] += 1
    steps = [
        reference.select_step(points, 3, distance="classic", sequential=sequential, ties="shuffled", seed=s)
        for s in range(60)
    ]
    assert {(step.survivors, step.orders[0][1] in step.survivors) for step in steps} == set(law)
    assert all(first_copy_survives for _, first_copy_survives in law)
    steps = [reference.select_step(points, 3, distance="classic", seed=seed) for seed in range(20)]
    assert {step.survivors for step in steps} == {(0, 1, 4), (0, 3, 4)}  # by default either end of the copies may stay


def test_an_unknown_tie_policy():
    for call in (partial(reference.select, [(0,)], 1), partial(reference.nsga2, reference.problem("omm", n=2), 2)):
        with pytest.raises(InputError, match="independent, shuffled"):
            call(ties="stable")


def test_new_orders_are_recorded_with_the_number_of_their_removal():
    how = {"sequential": True, "pick": max, "sort_again": lambda rest, kept: kept if len(rest) == 3 else ((1, 0),)}
    step = survival(((0,),) * 4, 2, DISTANCES["truthful"], **how)
    assert (step.resorted, step.orders_kept, dict(step.updates[1])[0]) == (((2, ((1, 0),)),), False, 0)
