from collections import Counter
from fractions import Fraction as F
from functools import partial
from random import Random

import brute
import needs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

from tcdcheck import InputError, Monitor, check, fast, judge_distances, judge_ranks, judge_survivors, reference
from tcdcheck.explore import strategies
from tcdcheck.fast import all_pairs, argsort, compiled, sorting, threads
from tcdcheck.oracle.inputs.small_inputs import scattered
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.selection import survival as reference_survival

KINDS = ["truthful", "classic"]
ROOMY = {"timeout": 60}  # kernels compile on first use


def measure(module, kind):
    return getattr(module, f"{kind}_crowding_distance")


@pytest.mark.parametrize("kind", needs.quick_for(["truthful"], KINDS))
def test_distances_pass_the_oracle(kind):
    assert check(measure(fast, kind), "distance", distance=kind, **ROOMY)


def test_ranks_pass_the_oracle():
    assert check(partial(fast.ranks, maximise=False), "ranks", maximise=False, **ROOMY)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sequential", [False, True])
def test_survival_passes_the_oracle_and_is_fair(kind, sequential):
    rng, how = Random(0), {"distance": kind, "sequential": sequential}
    verdict = check(
        lambda points, size: fast.select(points, size, seed=rng.getrandbits(40), **how), "survival", uniform_ties=1e-4,
        **how, **ROOMY,
    )  # fmt: skip
    assert verdict, verdict.reason


def assert_same_step(points, size, kind, sequential):
    """The reference, given the same removals, must find each among its exact ties, and the same distances."""
    step = fast.select_step(points, size, distance=kind, sequential=sequential, seed=size)
    script = iter(step.removals)

    def pick(tied):
        row = next(script)
        assert row in tied
        return row

    exact = reference_survival(step.combined, size, DISTANCES[kind], sequential=sequential, pick=pick)
    assert (step.survivors, step.fronts, step.critical) == (exact.survivors, exact.fronts, exact.critical)
    ours, theirs = (dict(zip(s.critical, s.distances)) for s in (step, exact))
    for mine, right in zip(((), *(step.updates or ())), ((), *(exact.updates or ()))):
        ours.update(mine)
        theirs.update(right)
        assert ours == pytest.approx({row: float(d) for row, d in theirs.items()}, rel=1e-9, abs=0)
    assert not Monitor(strict=False)(step) or kind == "classic"


HUGE = st.sampled_from([0, 1, 2, 2**31 - 1, 2**31, 10**15, 10**15 + 1, 2**63 - 1, -(2**63), 10**40, 10**40 + 1])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sequential", [False, True])
@given(st.data())
def test_exact_input_is_decided_exactly(kind, sequential, data):
    points = data.draw(strategies.fronts() | strategies.populations() | strategies.fronts(numbers=HUGE))
    assert_same_step(points, data.draw(st.integers(1, len(points))), kind, sequential)
    expected = list(map(float, measure(reference, kind)(points)))
    assert measure(fast, kind)(points).tolist() == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sequential", [False, True])
@pytest.mark.parametrize("scale", [10**6, 10**14, 10**17, 10**30])
def test_near_ties_that_overflow_or_round(kind, sequential, scale):
    """A grid full of ties, each broken by 1 part in `scale`, with ranges that have no common factor."""
    rng = Random(scale)
    rows = set(scattered(rng, 60, 3, 7, front=True))
    points = [tuple(v * (scale + i) + rng.randrange(2) for i, v in enumerate(x)) for x in sorted(rows)]
    for size in (2, 12, 20):
        assert_same_step(np.array(points) if scale < 10**18 else points, size, kind, sequential)


@pytest.mark.parametrize(
    "shape",
    needs.quick_for([(3, 40)], [(1, 500), (2, 10**6), (3, 10**6), (3, 40), (4, 12), (5, 10**6), (10, 9)]),
    ids=str,
)
@pytest.mark.parametrize("tree", [False, True])
def test_each_method_on_threads(shape, tree, monkeypatch):
    m, levels = shape
    monkeypatch.setattr(threads, "THREADED_FROM", 0)
    monkeypatch.setattr(sorting, "MOST_BY_BITS", 0 if tree else 600)
    monkeypatch.setattr(sorting, "MOST_STEPS", 0 if tree else 600)
    monkeypatch.setattr(all_pairs, "is_quicker", lambda rows, m: not tree)
    for front in (True, False):
        points = np.array(scattered(Random(m), 600, m, levels, front=front)) * (1 + np.arange(m))
        assert judge_ranks(points, fast.ranks(points))
        values = fast.truthful_crowding_distance(points)
        assert judge_distances(points, values, budget=0), "row order must explain it, with no search"
        step = fast.select_step(points, 200, sequential=True, seed=0)
        options = {"removals": step.removals, "tolerance": "exact", "budget": 200}
        assert judge_survivors(points, step.survivors, sequential=True, **options)
        # Without a record, distances are brought up to date only when they matter. Shuffled ties leave no choice.
        how = {"sequential": True, "seed": 0, "ties": "shuffled"}
        assert tuple(fast.select(points, 20, **how)) == fast.select_step(points, 20, **how).survivors


@pytest.mark.parametrize("draw", [np.random.default_rng(0).random, np.random.default_rng(0).standard_cauchy])
def test_the_sort_is_numpy_s_stable_one(draw):
    for count in (1, 2, 33, 1000):
        for values in (x := draw(count), x.round(), x**21, np.where(x > 0.5, np.inf, x), x * 1e-320, x * 0 + np.inf):
            assert argsort.ascending(values).tolist() == np.argsort(values, kind="stable").tolist()


@pytest.mark.slow
def test_thousands_of_floats():
    points = np.random.default_rng(0).dirichlet([1, 1, 1], 4000)
    assert judge_distances(points, fast.truthful_crowding_distance(points), budget=200)
    for how in ({}, {"distance": "classic"}, {"sequential": True}):
        assert judge_survivors(points[:2000], fast.select(points[:2000], 1500, **how), budget=200, **how)


def test_ranks_agree_with_moocore_at_scale():
    points = np.random.default_rng(0).random((50_000, 3)).round(3)
    for columns in (points[:, :2], points):
        theirs = needs.module("moocore").pareto_rank(columns)
        assert np.array_equal(fast.ranks(columns, maximise=False), theirs - theirs.min())


@pytest.mark.parametrize(
    "points", [[[1e308, 0], [-1e308, 2], [0, 1]], [[5e-324, 0], [0, 2], [1e-323, -1]], [[0.0, 1], [-0.0, 1], [1, 0]],
               [[2**63 + 1, 0], [2**63, 1], [-1, 2]], np.array([[2**64 - 1], [2**64 - 2], [0]], np.uint64),
               [[F(1, 3), 1], [F(1, 2), 0], [0, 2]], np.array([[-128, 1], [127, 0], [0, 0]], np.int8)],
)  # fmt: skip
def test_awkward_numbers(points):
    for maximise in (True, False):
        assert judge_distances(points, fast.truthful_crowding_distance(points, maximise=maximise), maximise=maximise)
        assert fast.ranks(points).tolist() == brute.ranks(list(map(tuple, np.array(points, dtype=object).tolist())))


def test_each_sequential_removal_is_uniform():
    """Nine points in a row, two removals: the second is uniform among the inner points not next to the first."""
    points, law = [(k, 8 - k) for k in range(9)], Counter()
    for first in range(1, 8):
        others = [k for k in range(1, 8) if abs(k - first) > 1]
        law.update({(first, second): 1 / 7 / len(others) for second in others})
    counts = Counter(fast.select_step(points, 7, sequential=True, seed=seed).removals for seed in range(4000))
    assert set(counts) == set(law)
    assert chisquare([counts[pair] for pair in law], [4000 * p for p in law.values()]).pvalue > 1e-4


def test_input_is_untouched_and_seeds_repeat():
    points = np.asfortranarray(np.random.default_rng(0).integers(0, 3, (40, 3)).astype(float))
    points.flags.writeable = False
    assert np.array_equal(*(fast.select(points, 9, maximise=[True, False, True], seed=5) for _ in range(2)))
    assert [front.tolist() for front in fast.nondominated_sort(points)] == reference.nondominated_sort(points)


@pytest.mark.parametrize(
    ("points", "message"),
    [([], "no points"), ([[1, 2], [3]], "row 1"), ([[1, np.nan]], "objective 1"), (np.array([[np.inf]]), "finite"),
     ([["a"]], "not a number"), (np.zeros(3), "row 0"), (np.ma.masked_equal([[1, 2]], 2), "not a number")],
)  # fmt: skip
def test_bad_input(points, message):
    with pytest.raises(InputError, match=message):
        fast.select(points, 1)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sequential", [False, True])
@given(st.data())
def test_shuffled_ties_are_those_of_the_reference_on_the_same_shuffle(kind, sequential, data):
    points = data.draw(
        strategies.fronts() | strategies.populations() | strategies.omm_populations() | strategies.fronts(numbers=HUGE)
    )
    size, how = data.draw(st.integers(1, len(points))), {"distance": kind, "sequential": sequential}
    shuffle = compiled.sample(compiled.new_stream(size), np.arange(len(points)), len(points)).tolist()
    exact = reference_survival(
        tuple(points[row] for row in shuffle), size, DISTANCES[kind], sequential=sequential, pick=max
    )
    step = fast.select_step(points, size, ties="shuffled", seed=size, **how)
    assert list(step.survivors) == sorted(shuffle[row] for row in exact.survivors)
    expected = {shuffle[row]: float(d) for row, d in zip(exact.critical, exact.distances)}
    assert dict(zip(step.critical, step.distances)) == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_tie_stays_uniform_when_some_of_its_distances_are_outdated():
    """Two of the three inner points go. By symmetry, each is the one that stays with probability 1/3."""
    points = np.array([(2, 0, 0), (1, 1, 0), (1, 0, 1), (0, 2, 0), (0, 0, 2), (0, 1, 1)])
    counts = Counter(tuple(fast.select(points, 4, sequential=True, seed=seed)) for seed in range(1500))
    assert (len(counts), chisquare(list(counts.values())).pvalue > 1e-4) == (3, True)
