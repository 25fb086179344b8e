import subprocess
import sys
from collections import defaultdict
from fractions import Fraction as F
from functools import partial
from itertools import combinations, combinations_with_replacement

import brute
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tcdcheck.explore import sampling, strategies
from tcdcheck.explore.bitlevel import every_outcome, reachable_selections
from tcdcheck.explore.populations import Space, collapsed, grid, selected, weakest_orders
from tcdcheck.explore.ties import every_step
from tcdcheck.invariants.removals import removals
from tcdcheck.reference import problem
from tcdcheck.reference.crowding import DISTANCES, Crowding
from tcdcheck.reference.variation import Variation

TRUTHFUL = DISTANCES["truthful"]


def one_by_one(values, size):
    """Every multiset, with nothing shared between two of them."""
    every = list(combinations_with_replacement(sorted(values), 2 * size))

    def steps(rows):
        return [step for s in (False, True) for step in every_step(rows, size, TRUTHFUL, sequential=s)]

    return Space(len(every), lambda: (partial(steps, rows) for rows in every))


def outcomes(space):
    """For each set of values: what can be kept, and at which positive distances values go."""
    found = defaultdict(set)
    cases = list(space.cases())
    assert len(cases) == space.count
    for step in (step for case in cases for step in case()):
        found[step.values, step.sequential].add(step.kept)
        found[step.values, step.sequential] |= {
            (step.combined[r.row], r.distance) for r in removals(step) if r.distance
        }
    return found


@pytest.mark.parametrize(
    ("values", "size"),
    [*((problem("omm", n=4).values, size) for size in (2, 3, 4)), ([(0, 0, 1), (0, 1, 0), (1, 0, 0)], 3)],
)
def test_collapsing_copies_changes_no_outcome(values, size):
    assert outcomes(collapsed(values, size, TRUTHFUL)) == outcomes(one_by_one(values, size))


@pytest.mark.parametrize(("values", "size"), [(problem("omm", n=4).values, 3), (grid(2, 3), 2)])
def test_sharing_states_among_populations_loses_no_removal(values, size):
    def facts(space):
        return {
            (tuple(sorted(step.combined[row] for row in r.others)), step.combined[r.row], r.distance, step.sequential)
            for case in space.cases()
            for step in case()
            for r in removals(step)
        }

    assert facts(selected(values, size, TRUTHFUL)) == facts(one_by_one(values, size))


def test_weakest_orders_give_the_lowest_distances_of_all_families():
    for points in combinations(sorted(problem("omm", n=4, m=4).values)[:6], 4):
        every = [brute.distances(points, family) for family in brute.families(points)]
        weakest = [brute.distances(points, family) for family in weakest_orders(points, TRUTHFUL)]
        assert all(min(d[row] for d in weakest) == min(d[row] for d in every) for row in range(4))


def test_collapsed_sets_expose_a_distance_that_takes_near_for_equal():
    coarse = Crowding("truthful", lambda *front: [d if d > 8 else 0 for d in TRUTHFUL.measure(*front)])
    space = collapsed(problem("omm", n=4, m=4).values, 9, coarse)
    assert any(step.kept != step.values for case in space.cases() for step in case())


def test_collapsing_refuses_where_it_is_not_sound():
    for values, size in ((problem("lotz", n=2).values, 3), (problem("omm", n=2, m=4).values, 3)):
        with pytest.raises(ValueError, match="sound"):
            collapsed(values, size, TRUTHFUL)


def test_every_outcome_follows_draws_that_depend_on_draws():
    found = list(every_outcome(lambda rng: (a := rng.randrange(3), rng.randrange(a + 1))))
    assert found == [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)]


def test_reachable_selections_follow_the_operator():
    # One bit always flips, so R_t is a population and its complement: with N=2, always 0, 0, 1, 1.
    found = reachable_selections(problem("omm", n=1), 2, Variation("fair"), TRUTHFUL, sequential=False)
    assert [s.strings for s in found] == [((0,), (0,), (1,), (1,))]


def test_a_distance_that_looks_at_row_numbers_breaks_the_step_to_multisets():
    by_row = Crowding("truthful", lambda vectors, orders: list(map(F, range(len(vectors)))))
    found = reachable_selections(problem("omm", n=2), 2, Variation(), by_row, sequential=False)
    assert not all(s.agrees for s in found)


@given(strategies.fronts(min_size=3, max_size=9))
def test_fronts_are_fronts(points):
    assert 3 <= len(points) <= 9
    assert set(brute.ranks(points)) == {0}


def test_draws_depend_on_the_seed_and_not_on_the_loaded_modules(tmp_path):
    (tmp_path / "numbers_here.py").write_text(f"NUMBERS = {list(range(500, 900))}")
    code = "from tcdcheck.explore import sampling, strategies as s\n"
    code += "sampling.sample(s.fronts(), print, examples=60, seed=1)"
    outputs = [
        subprocess.run([sys.executable, "-c", first + code], cwd=tmp_path, capture_output=True, check=True).stdout
        for first in ("", "import numbers_here; ")
    ]
    assert outputs[0] == outputs[1] != b""


def test_sampling_shrinks_a_failure_and_climbs_by_scores():
    seen = []

    def fails(numbers):
        seen.append(numbers)
        if sum(numbers) > 100:
            raise sampling.Found

    sampling.sample(st.lists(st.integers(0, 999)), fails, examples=50, seed=0)
    assert seen[-1] == [101]
    sums, eight = [], st.lists(st.integers(0, 255), min_size=8, max_size=8)
    sampling.sample(eight, lambda numbers: sums.append(sum(numbers)) or sums[-1], examples=400, seed=0)
    assert (len(sums), max(sums[200:]) > max(sums[:200]) + 200) == (400, True)
