from fractions import Fraction
from functools import partial
from math import log

import numpy as np

from tcdcheck import fast
from tcdcheck.reference import problem, variation
from tcdcheck.theorem_checks.runtime import chains, growth, premises
from tcdcheck.theorem_checks.runtime.markov import expected_iterations

PLAIN = {"sequential": False, "parents": "random", "mutation": "bitwise", "crossover_rate": 0.0}


def test_chains_by_hand():
    # n=1, N=2: half of all P_0 cover the front, and the others do after one iteration.
    f = problem("omm", n=1)
    assert expected_iterations(f, 2, partial(chains.covers, f), **PLAIN) == Fraction(1, 2)
    # With crossover at rate 1/2, an iteration fails if both children are crossed: 1/2 * 1/(3/4).
    assert expected_iterations(f, 2, partial(chains.covers, f), **PLAIN | {"crossover_rate": 0.5}) == Fraction(2, 3)
    # The (1+1) EA on OneMax with n=2 reaches 11 with chance 1/4 from anywhere else.
    g = problem(lambda x: [sum(x)], n=2)
    assert expected_iterations(g, 1, lambda state: state == ((2,),), **PLAIN) == 3
    assert expected_iterations(g, 1, lambda state: state == ((2,),), **PLAIN | {"mutation": "one-bit"}) == Fraction(
        7, 4
    )


def test_a_wrong_mutation_rate_is_noticed(monkeypatch):
    monkeypatch.setitem(
        variation.MUTATIONS, "bitwise", lambda x, rng: tuple(b ^ (rng.randrange(len(x) + 2) == 0) for b in x)
    )
    assert "an engine is off" in chains.compare(chains.CHAINS["omm"], 0, 0).finding("theorem-7").open


def test_the_growth_test_keeps_its_error_rate_and_has_power():
    rng = np.random.default_rng(0)

    def rejections(truth):
        ladders = ({n: (truth(n) * rng.gamma(6, 1, 60)).tolist() for n in (8, 16, 32, 64, 128)} for _ in range(100))
        return sum(growth.keeps_rising(samples, float) for samples in ladders)

    assert rejections(lambda n: n ** (1 + growth.DRIFT)) <= 2
    assert rejections(lambda n: n * log(n)) >= 95


def test_a_ladder_without_power_or_with_a_capped_run_is_undecided(monkeypatch):
    weak = growth.LADDERS["lotz"]._replace(lengths=(4, 6), runs=3)
    monkeypatch.setitem(growth.LADDERS, "lotz", weak._replace(control=("n^9", lambda n: n**9)))
    assert "did not even reject" in growth.climb("lotz", 0, 0).finding("theorem-8").open
    monkeypatch.setattr(growth, "CAP", 1)
    assert "cap" in growth.climb("lotz", 0, 0).finding("theorem-8").open


def test_a_size_below_the_width_is_noticed(monkeypatch):
    monkeypatch.setitem(premises.THEOREMS, "theorem-10", ("dltb", (2,), premises.front_size))
    assert premises._sizes("theorem-10", 0, 0).finding("theorem-10").tally.status == "fail"


def test_ojzj_with_a_gap_of_1_runs_as_omm_does():
    times = [
        [growth.iterations(f, 13, seed) for seed in range(5)]
        for f in (problem("ojzj", n=12, k=1), problem("omm", n=12))
    ]
    first = [
        next(g.number for g in fast.nsga2(problem("omm", n=12), 13, seed=seed) if len(set(g.values[:, 0])) == 13)
        for seed in range(5)
    ]
    assert times == [first, first]
