from collections import Counter
from itertools import islice, permutations, product
from math import prod
from random import Random

import brute
import pytest
from scipy.stats import chisquare

from tcdcheck import InputError
from tcdcheck.reference import gsemo, nsga2, problem, variation
from tcdcheck.reference.crowding import DISTANCES


def assert_follows(draw, law):
    rng = Random(1)
    counts = Counter(draw(rng) for _ in range(6000))
    assert set(counts) == set(law)
    assert chisquare([counts[x] for x in law], [6000 * p for p in law.values()]).pvalue > 1e-4


def first_child(population, values, **how):
    how = variation.Variation(**how)
    return lambda rng: variation.offspring(population, values, how, DISTANCES["truthful"], rng)[0]


def test_mutation_and_crossover_laws():
    x = (1, 0, 0)
    law = {y: prod(1 / 3 if a != b else 2 / 3 for a, b in zip(x, y)) for y in product((0, 1), repeat=3)}
    assert_follows(lambda rng: variation.bitwise_mutation(x, rng), law)
    law = dict.fromkeys([(0, 0, 0), (1, 1, 0), (1, 0, 1)], 1 / 3)
    assert_follows(lambda rng: variation.one_bit_mutation(x, rng), law)
    law = {(1, a, b): 1 / 4 for a in (0, 1) for b in (0, 1)}
    assert_follows(lambda rng: variation.uniform_crossover(x, (1, 1, 1), rng), law)


def test_parent_laws():
    # With one bit, mutation always flips it, so a child names its parent.
    assert_follows(first_child([(0,), (1,), (1,)], [(0,)] * 3), {(1,): 1 / 3, (0,): 2 / 3})
    by_rank = first_child([(0,), (1,)], [(5,), (0,)], parents="tournament")
    assert_follows(by_rank, {(1,): 3 / 4, (0,): 1 / 4})
    by_distance = first_child([(0,), (1,), (0,)], [(0, 2), (1, 1), (2, 0)], parents="tournament")
    assert_follows(by_distance, {(1,): 8 / 9, (0,): 1 / 9})
    assert_follows(first_child([(0,)], [(0,)], crossover_rate=0.25), {(0,): 1 / 4, (1,): 3 / 4})
    fair = variation.Variation("fair")
    assert variation.offspring([(0,), (1,), (0,)], [], fair, DISTANCES["classic"], Random(0)) == [(1,), (0,), (1,)]


def test_the_first_population_is_uniform():
    f = problem("omm", n=2)
    law = dict.fromkeys(product((0, 1), repeat=2), 1 / 4)
    assert_follows(lambda rng: next(nsga2(f, 1, seed=rng.randrange(2**40))).population[0], law)


@pytest.mark.parametrize("start", [lambda f, seed: nsga2(f, 6, seed=seed), lambda f, seed: gsemo(f, seed=seed)])
def test_runs_repeat_from_a_seed(start):
    f = problem("lotz", n=8)
    a, b, c = (list(islice(start(f, seed), 20)) for seed in (3, 3, 4))
    assert a == b != c
    assert all(g.values == tuple(map(f, g.population)) for g in a)


def test_the_observer_sees_each_step():
    steps = []
    run = nsga2(problem("omm", n=6), 4, seed=0, distance="classic", sequential=True, observer=steps.append)
    generations = list(islice(run, 4))
    assert [(g.number, g.evaluations) for g in generations] == [(0, 4), (1, 8), (2, 12), (3, 16)]
    assert [(s.generation, s.distance, s.sequential) for s in steps] == [(t, "classic", True) for t in range(3)]
    for before, step, after in zip(generations, steps, generations[1:]):
        assert (step.combined[:4], len(step.combined), step.population) == (before.values, 8, after.values)


def test_gsemo_keeps_an_antichain_and_covers_the_front():
    f = problem("lotz", n=5)
    run = list(islice(gsemo(f, seed=0), 1500))
    assert [(g.number, g.evaluations) for g in run[:2]] == [(0, 1), (1, 2)]
    assert not any(brute.dominates(x, y) for g in run for x, y in permutations(g.values, 2))
    assert sorted(run[-1].values) == sorted(f.front)


def test_gsemo_replaces_an_equal_value():
    run = list(islice(gsemo(problem(lambda x: [0], n=1), seed=0), 3))
    assert run[0].population == run[2].population != run[1].population


@pytest.mark.parametrize(
    "options",
    [{"parents": "best"}, {"mutation": "x"}, {"crossover_rate": 1}, {"crossover_rate": -0.1}, {"size": 0},
     {"parents": "fair", "crossover_rate": 0.5}],
)  # fmt: skip
def test_bad_options_are_refused_at_once(options):
    with pytest.raises(InputError):
        nsga2(problem("omm", n=4), **{"size": 3} | options)
