"""What the judges do only for many rows, against code that does not."""

import tracemalloc
from itertools import count
from random import Random

import numpy as np
import pytest
import tuned

from tcdcheck import judge_distances, judge_survivors
from tcdcheck.oracle.inputs.small_inputs import scattered
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.roles import SURVIVAL
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search import clock, truthful_bounds
from tcdcheck.oracle.search.classic_bounds import ClassicFront
from tcdcheck.reference.inputs import as_vectors


@pytest.mark.parametrize("kind", [truthful_bounds.TruthfulFront, ClassicFront])
@pytest.mark.parametrize("levels", [6, 10**6])
def test_a_removal_gives_the_bounds_of_a_front_made_anew(kind, levels):
    rng = Random(levels)
    points = scattered(rng, 30, 3, levels, front=True)
    points = points if kind is ClassicFront else sorted(set(points))
    front = kind(points, Rules(), clock.Clock(99), 0, None)
    for x in rng.sample(front.rows, len(points) - 1):
        before, known, front = front, front.all_bounds().copy(), front.without(x)
        anew = kind([points[row] for row in front.rows], Rules(), clock.Clock(99), 0, None)
        assert list(map(front.bounds, front.rows)) == list(map(anew.bounds, anew.rows))
        assert (front.ceiling(), len(front.able_to_have(0)), before.all_bounds()) == (
            anew.ceiling(),
            len(anew.able_to_have(0)),
            known,
        )


def sphere(rows):
    points = np.abs(np.random.default_rng(0).normal(size=(rows, 3)))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def test_one_wrong_entry_among_many():
    values = tuned.tcd(points := sphere(1200))
    assert judge_distances(points, values, budget=99)
    values[700] *= 1 + 1e-8
    assert judge_distances(points, values, budget=99).details["rows"] == [700]


@pytest.mark.parametrize(
    "call",
    [
        lambda points: judge_distances(points, [1] * len(points), budget=2),
        lambda points: judge_distances(points, [1] * len(points), distance="classic", budget=2),
        lambda points: judge_survivors(points, range(9), sequential=True, budget=2),
    ],
)
def test_the_budget_holds_before_any_search(call, monkeypatch):
    """On a clock that gains a second each time that it is read."""
    monkeypatch.setattr(clock, "monotonic", count().__next__)
    assert str(call(sphere(1500))) == "unknown: neither explained nor refuted within the budget of 2 s"


def test_memory_is_linear_in_the_rows_of_a_sequential_selection():
    peaks = []
    for rows in (300, 900):
        survivors = tuned.survival(tuned.classic, True)(points := sphere(rows), rows // 2)
        tracemalloc.start()
        assert judge(SURVIVAL, Case(as_vectors(points)), survivors, Rules("classic", True), 999)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 4.5 * peaks[0]


def test_a_mask_of_zeros_and_ones():
    assert judge_survivors([(1,), (0,)], [1, 0], size=1)
    assert judge_survivors([(1,), (0,)], [0, 1], size=1).details["fault"] == "wrong"
    assert "read as a list of both rows" in judge_survivors([(1,), (0,)], [1, 0]).reason
    assert "read as a mask, there are 2" in judge_survivors([(1,), (0,), (2,)], np.array([1, 0, 1]), size=1).reason
