"""What the judges do only for many rows, against code that does not."""

import tracemalloc
from itertools import count
from random import Random

import brute
import numpy as np
import pytest
import tuned

from tcdcheck import judge_distances, judge_ranks, judge_survivors
from tcdcheck.oracle.inputs.small_inputs import scattered
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.legality import ranks as ranking
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search import clock, truthful_bounds
from tcdcheck.oracle.search.classic_bounds import ClassicFront
from tcdcheck.reference.inputs import as_vectors


@pytest.mark.parametrize(("m", "levels"), [(1, 50), (2, 9), (3, 6), (3, 10**20), (6, 3)])
def test_ranks_by_blocks(m, levels, monkeypatch):
    monkeypatch.setattr(ranking, "BLOCK", 16)
    points = scattered(Random(m), 150, m, levels, front=False)
    assert ranking.ranks_of(points) == brute.ranks(points)


@pytest.mark.parametrize(("m", "levels"), [(2, 10**6), (3, 25), (3, 10**18), (5, 9), (9, 10**6)])
@pytest.mark.parametrize("constant", [(), (4,)])
def test_the_tree_gives_the_bounds_that_comparing_all_rows_does(m, levels, constant):
    points = [(*x, *constant) for x in sorted(set(scattered(Random(m), 300, m, levels, front=True)))]
    points += [(points[0][0] + step, points[0][1] - step, *points[0][2:]) for step in (-1, -2)]
    by_tree, by_rows = (truthful_bounds.TruthfulFront(points, Rules(), clock.Clock(99), 0, None) for _ in range(2))
    assert by_tree.all_bounds() == {x: by_rows.bounds(x) for x in by_rows.rows}


@pytest.mark.parametrize(("m", "levels", "constant"), [(2, 10**6, (4,)), (3, 25, ()), (3, 25, (4,)), (5, 9, ())])
def test_the_tree_gives_the_distances_that_comparing_all_rows_does(m, levels, constant):
    rng = Random(m)
    points = [(*x, *constant) for x in sorted(set(scattered(rng, 300, m, levels, front=True)))]
    whole = truthful_bounds.TruthfulFront(points, Rules(), clock.Clock(99), 0, None)
    whole.all_bounds()
    ends = {pick(whole.rows, key=lambda x: points[x][i]) for pick in (min, max) for i in range(m)}
    thinned = [whole.only({*ends, *rng.sample(whole.rows, len(points) // share)}) for share in (1, 2, 5)]
    for front in (*thinned, whole.without(whole.rows[len(points) // 2]), whole):
        front.all_bounds()
        by_rows = truthful_bounds.TruthfulFront([points[x] for x in front.rows], Rules(), clock.Clock(99), 0, None)
        places = front.places([rng.sample(range(len(points)), len(points)) for _ in points[0]])
        expected = [by_rows.distance(x, places[:, front.rows]) for x in by_rows.rows]
        assert [front.distance(x, places) for x in front.rows] == expected


@pytest.mark.parametrize("kind", [truthful_bounds.TruthfulFront, ClassicFront])
@pytest.mark.parametrize("levels", [6, 10**6])
def test_a_removal_gives_the_bounds_of_a_front_made_anew(kind, levels):
    rng = Random(levels)
    points = scattered(rng, 30, 3, levels, front=True)
    points = points if kind is ClassicFront else sorted(set(points))
    front = kind(points, Rules(), clock.Clock(99), 0, None)
    for x in rng.sample(front.rows, len(points) - 1):
        before, known, front = front, front.all_bounds(), front.without(x)
        anew = kind([points[row] for row in front.rows], Rules(), clock.Clock(99), 0, None)
        assert list(front.all_bounds().values()) == list(anew.all_bounds().values())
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
        lambda points: judge_ranks(points, [0] * len(points), budget=2),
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
        case, unconfirmed = Case(as_vectors(points)), clock.Clock(99, pairs=0)
        assert judge("survival", case, survivors, Rules("classic", True), unconfirmed)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 4.5 * peaks[0]


def test_a_mask_of_zeros_and_ones():
    assert judge_survivors([(1,), (0,)], [1, 0], size=1)
    assert judge_survivors([(1,), (0,)], [0, 1], size=1).details["fault"] == "wrong"
    assert "read as a list of both rows" in judge_survivors([(1,), (0,)], [1, 0]).reason
    assert "read as a mask, there are 2" in judge_survivors([(1,), (0,), (2,)], np.array([1, 0, 1]), size=1).reason
