"""The reduced enumeration against brute force with no reductions."""

from itertools import combinations_with_replacement
from random import Random

import brute
import pytest

from tcdcheck.explore.next_populations import every_next_population
from tcdcheck.explore.populations import grid
from tcdcheck.explore.random_ties import random_orders
from tcdcheck.explore.ties import every_order, every_step
from tcdcheck.invariants.removals import removals
from tcdcheck.reference.crowding import DISTANCES

POPULATIONS = [
    *combinations_with_replacement(grid(2, 2), 4),
    *combinations_with_replacement([(0, 0, 1), (0, 1, 0), (1, 0, 0)], 3),
    ((0, 0, 2), (0, 1, 1), (0, 1, 1), (1, 0, 1)),
    ((0, 1, 1), (0, 2, 0), (1, 0, 1), (1, 1, 0), (2, 0, 0)),
    ((0, 4), (1, 3), (1, 3), (2, 2), (3, 1), (4, 0)),
    ((0, 2), (0, 2), (1, 1), (1, 1), (2, 0)),
]


@pytest.mark.parametrize("correlated", [True, False])
def test_orders(correlated):
    for points in POPULATIONS:
        families = set(brute.families(points, correlated))
        assert sorted(every_order(points, correlated=correlated, labels=range(len(points)))) == sorted(families)

        def shape(family, points=points):
            return tuple(points[r] for r in family[0]), tuple(tuple(map(family[0].index, o)) for o in family)

        assert sorted(map(shape, every_order(points, correlated=correlated))) == sorted(set(map(shape, families)))


def facts(points, removed, kept):
    """The final population, and each removal with what was gone before it and its distance."""
    yield tuple(sorted(points[row] for row in kept))
    for j, (row, distance) in enumerate(removed):
        yield tuple(sorted(points[r] for r, _ in removed[:j])), points[row], distance


@pytest.mark.parametrize(("kind", "correlated"), [("truthful", True), ("truthful", False), ("classic", False)])
@pytest.mark.parametrize("sequential", [False, True])
def test_reductions_lose_no_removal_and_no_outcome(kind, correlated, sequential):
    for points in POPULATIONS:
        if not correlated and max(map(points.count, points)) > 3:
            continue  # 24 orders in each objective, and nothing that three copies do not show
        for size in range(max(len(points) - 3, 1), len(points)):
            paths = list(brute.paths(points, size, kind, sequential, correlated))
            how = {"sequential": sequential, "correlated": correlated}
            found = {
                fact
                for step in every_step(points, size, DISTANCES[kind], **how)
                for fact in facts(points, [(r.row, r.distance) for r in removals(step)], step.survivors)
            }
            assert found == {fact for path in paths for fact in facts(points, *path)}, (points, size)
            labelled = every_step(points, size, DISTANCES[kind], labels=range(len(points)), **how)
            assert {frozenset(step.survivors) for step in labelled} == {kept for _, kept in paths}


@pytest.mark.parametrize("correlated", [True, False])
def test_random_orders_reach_exactly_the_admissible_ones(correlated):
    points, rng = [(0, 1), (0, 1), (0, 0)], Random(0)
    drawn = {random_orders(points, rng, correlated=correlated) for _ in range(300)}
    assert drawn == set(brute.families(points, correlated))


@pytest.mark.parametrize("sequential", [False, True])
def test_each_next_population_comes_exactly_once(sequential):
    for points in POPULATIONS:
        for size in range(max(len(points) - 4, 1), len(points) + 1):
            paths = brute.paths(points, size, "truthful", sequential, True)
            steps = every_next_population(points, size, DISTANCES["truthful"], sequential=sequential)
            expected = {tuple(sorted(points[row] for row in kept)) for _, kept in paths}
            assert sorted(tuple(sorted(step.population)) for step in steps) == sorted(expected), (points, size)
