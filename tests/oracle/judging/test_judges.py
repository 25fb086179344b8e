from fractions import Fraction as F
from math import inf, nan
from random import Random

import correct
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tcdcheck import InputError, judge_distances, judge_ranks, judge_survivors, reference
from tcdcheck.explore import strategies
from tcdcheck.explore.random_ties import random_step
from tcdcheck.reference import inputs
from tcdcheck.reference.crowding import DISTANCES

TWINS = [(0, 2), (1, 1), (1, 1), (2, 0)]
LINE = [(k, 8 - k) for k in (0, 1, 3, 8)]  # inf, 3/4, 7/4, inf


def test_a_pass_carries_orders_that_give_the_answer():
    verdict = judge_distances(TWINS, [inf, 0, 2, inf])
    assert reference.truthful_crowding_distance(TWINS, verdict.explanation.orders) == [inf, 0, 2, inf]
    assert judge_survivors(TWINS, np.array([True, False, True, True])).explanation.removals == (1,)


def test_a_fail_names_the_rows_and_what_would_fit():
    verdict = judge_distances(TWINS, [inf, 1, 1, inf])
    assert (verdict.status, bool(verdict), verdict.details["rows"]) == ("fail", False, [1, 2])
    assert "It would pass with the classic distance" in verdict.reason
    assert judge_ranks([(0,), (1,)], [0, 1]).details["fits"] == {"maximise": False}
    assert judge_ranks([(0,), (1,)], [2, 1]).details["fits"] == {"conventions": ["ranks-from-1"]}


@pytest.mark.parametrize(
    ("value", "tolerance", "status"),
    [(0.75 * (1 + 1e-10), "float64", "pass"), (0.75 * (1 + 1e-8), "float64", "fail"), (0.75001, "float32", "pass"),
     (0.751, "float32", "fail"), (0.75 + 1e-15, "exact", "fail"), (F(3, 4), "exact", "pass"), (0.751, 0.01, "pass")],
)  # fmt: skip
def test_tolerance(value, tolerance, status):
    assert judge_distances(LINE, [inf, value, 1.75, inf], tolerance=tolerance).status == status


def test_zero_positive_and_infinite_are_never_confused():
    assert not judge_distances(TWINS, [inf, 2, 1e-300, inf])
    assert not judge_distances(TWINS, [1e308, 2, 0, inf])
    near = [(0,), (10**20 - 1,), (10**20,)]
    assert judge_distances(near, [1, 1e-20, inf])
    assert not judge_distances(near, [1, 0, inf])


@pytest.mark.parametrize("sequential", [False, True])
def test_near_ties_in_selection(sequential):
    points = [(k, -k) for k in (0, 10**12, 2 * 10**12, 3 * 10**12 + 1)]  # row 2 is ahead of row 1, by a hair
    assert judge_survivors(points, [0, 1, 3], sequential=sequential)
    assert not judge_survivors(points, [0, 1, 3], sequential=sequential, tolerance="exact")


@pytest.mark.parametrize(
    ("convention", "points", "values"),
    [
        ("mean", LINE, [inf, 3 / 8, 7 / 8, inf]),
        ("half", LINE, [inf, 3 / 8, 7 / 8, inf]),
        ("scale=4", LINE, [inf, 3, 7, inf]),
        ("large-infinity", LINE, [1e14, 3 / 4, 7 / 4, 2e14]),
        ("skip-constant", [(1, 1), (1, 1)], [0, 0]),
        ("infinite-constant", [(k, 8 - k, 5) for k in range(5)], [inf] * 5),
        ("drop-duplicates", TWINS, [inf, 0, 2, inf]),
    ],
)
def test_conventions(convention, points, values):
    assert not judge_distances(points, values, distance="classic")
    assert judge_distances(
        points, values, distance="classic", conventions=[convention]
    ).explanation.checked_by_reference
    assert not judge_distances(points, [*values[:-1], 0.5], distance="classic", conventions=[convention])


def test_tiny_fronts():
    assert not judge_distances([(1, 1), (1, 1)], [inf, inf])
    assert judge_distances([(1, 1), (1, 1)], [inf, inf], conventions=["tiny-infinite"])


@pytest.mark.parametrize("values", [[inf, nan, 0, inf], [inf, -2, 0, inf], [inf], "abcd", None, [inf, "2", 0, inf]])
def test_malformed_distances(values):
    assert judge_distances(TWINS, values).details["fault"] == "malformed"


@pytest.mark.parametrize("rows", [[0, 0, 3], [0, 1, 4], [0, 1, -1], [0, 3], [0, 1.5, 3], []])
def test_malformed_survivors(rows):
    assert judge_survivors(TWINS, rows, size=3).details["fault"] == "malformed"


def test_bad_questions_are_errors_and_not_verdicts():
    for options in ({"size": 5}, {"maximise": [True]}, {"orders": [[0, 1, 2, 3]] * 2}, {"budget": -1}):
        with pytest.raises(InputError):
            judge_survivors(TWINS, [0], **options)


@pytest.mark.parametrize("distance", DISTANCES)
@given(st.data())
def test_whatever_the_reference_can_do_is_legal(distance, data):
    rows = strategies.fronts(max_size=12, max_objectives=4) | strategies.populations(max_objectives=4)
    step = data.draw(strategies.steps(rows, crowding=DISTANCES[distance]))
    assert judge_survivors(step.combined, step.survivors, distance=distance, sequential=step.sequential)
    front = [step.combined[row] for row in step.critical]
    assert judge_distances(front, step.distances, distance=distance, tolerance="exact")


@pytest.mark.parametrize("distance", DISTANCES)
def test_a_real_step_with_random_ties(distance):
    rng, f = Random(0), reference.problem("omm", n=20, m=4)
    points = rng.choices(sorted(f.values), k=242)
    step = random_step(points, 60, DISTANCES[distance], rng, sequential=False, correlated=distance == "truthful")
    values = list(map(float, step.distances))
    options = {"distance": distance, "budget": 120}
    assert judge_distances(points, values, **options).explanation.checked_by_reference
    assert judge_survivors(points, step.survivors, **options).explanation.checked_by_reference
    assert judge_distances(points, values, distance=distance, budget=0).status == "unknown"
    assert judge_distances(points, values, distance=distance, budget=0, orders=step.orders)
    values[values.index(max(set(values) - {inf}))] += 0.03
    assert judge_distances(points, values, **options).status == "fail"


def test_a_long_sequence_of_removals():
    points = np.random.default_rng(0).dirichlet([1, 1, 1], 120)
    rows = correct.survival(correct.stable, sequential=True)(points, 60)
    assert judge_survivors(points, rows, sequential=True, budget=120)
    assert judge_survivors(points, reference.select(points, 60), sequential=True, budget=120).status == "fail"


def test_points_are_converted_once(monkeypatch):
    """Even for a wrong answer with claimed orders, whose hint tries other rules."""
    calls, as_number = [], inputs.as_number
    monkeypatch.setattr(inputs, "as_number", lambda value, *more: calls.append(value) or as_number(value, *more))
    points = [(0.5, 8.5), (1.5, 7.5), (3.5, 5.5), (8.5, 0.5)]
    assert not judge_survivors(points, [0, 1, 3], maximise=False, orders=[[0, 1, 2, 3], [3, 2, 1, 0]])
    assert len(calls) == 8
