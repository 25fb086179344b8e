"""Each way of sorting into fronts, beside the reference."""

import numpy as np
import pytest

from tcdcheck import fast, reference
from tcdcheck.fast import argsort, sorting
from tcdcheck.reference.constraints import constrained_fronts
from tcdcheck.reference.inputs import as_vectors

WAYS = {
    "usual": {},
    "bits after a few steps": {"MOST_STEPS": 3},
    "tree": {"MOST_STEPS": 0, "MOST_BY_BITS": 0},
}


def fronts(points, **how):
    return [front.tolist() for front in fast.nondominated_sort(points, **how)]


def populations(rng, rows, m):
    """Many fronts, ties and copies, one front, one long staircase, a front for each row, and special values."""
    uniform, line = rng.random((rows, m)), rng.random((rows, 1))
    yield uniform
    yield from (rng.integers(0, levels, (rows, m)) for levels in (2, 5, 20))
    yield np.column_stack([np.zeros(rows), uniform[:, 1:]])
    yield rng.dirichlet([1] * m, rows)
    yield line * np.resize([1, -1], m)
    yield line * np.ones(m)
    yield rng.choice([-1.5, -0.0, 0.0, 0.5], (rows, m))
    yield rng.choice([-np.inf, -1e308, -0.0, 0.0, 5e-324, np.inf], (rows, m))


@pytest.mark.parametrize(
    ("m", "way"), [(1, "usual"), (2, "usual"), *((3, way) for way in WAYS), (5, "usual"), (5, "tree")]
)
def test_fronts_are_those_of_the_reference(m, way, monkeypatch):
    for name, value in WAYS[way].items():
        monkeypatch.setattr(sorting, name, value)
    rng = np.random.default_rng(m)
    for rows in (1, 2, 9, 70):
        for points in populations(rng, rows, m):
            for maximise in (True, False):
                assert fronts(points, maximise=maximise) == reference.nondominated_sort(points, maximise=maximise)
            mixed, violations = (rng.random(m) < 0.5).tolist(), rng.choice([0, 0, 0, 1, 2], rows).tolist()
            expected = constrained_fronts(as_vectors(points, mixed, True), violations)
            assert fronts(points, maximise=mixed, violations=violations) == expected


def test_staircases_that_outgrow_their_room_many_times_agree_with_bits():
    for points in populations(np.random.default_rng(0), 1500, 3):
        keys, rank = np.unique(points.clip(-9, 99) + 0.0, axis=0), np.empty(1500, np.int64)
        assert sorting._by_stairs(keys, argsort.lexicographic(keys), rank, 1500)
        assert np.array_equal(rank[: len(keys)], sorting._by_bits(keys))


def test_a_staircase_that_grows_too_long_is_given_up():
    keys = np.arange(10.0)[:, None] * [1, 1, -1]
    order, rank = argsort.lexicographic(keys), np.empty(10, np.int64)
    assert [sorting._by_stairs(keys, order, rank, most) for most in (9, 10)] == [False, True]


@pytest.mark.parametrize("m", [1, 2, 4])
def test_the_lexicographic_order_is_numpy_s(m):
    for points in populations(np.random.default_rng(m), 200, m):
        keys = points.clip(-9, 99) + 0.0
        assert np.array_equal(argsort.lexicographic(keys), np.lexsort(-keys.T[::-1]))
