from decimal import Decimal
from fractions import Fraction as F
from math import inf, nan

import brute
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tcdcheck import InputError, reference
from tcdcheck.explore import strategies
from tcdcheck.reference.orders import correlated, stable_orders
from tcdcheck.reference.terms import terms

tcd, cdis = reference.truthful_crowding_distance, reference.classic_crowding_distance
TWINS = [(0, 2), (1, 1), (1, 1), (2, 0)]


def test_by_hand():
    # Ranges 4 and 8. (1, 6): 1/2 + 1/2 from (3, 2), and 1/4 + 1/4 from (0, 8).
    assert tcd([(0, 8), (1, 6), (3, 2), (4, 0)]) == [inf, F(3, 2), F(3, 2), inf]
    assert tcd([(3,), (0,), (1,)]) == [inf, F(1, 3), F(2, 3)]
    assert cdis([(3,), (0,), (1,)]) == [inf, inf, 1]
    assert tcd([(5, 5)]) == cdis([(5, 5)]) == [inf]


def test_the_nearest_earlier_point_need_not_be_adjacent():
    points = [(4, 0, 0), (3, 0, 1), (2, 4, 0), (1, 0, 2), (0, 0, 4)]
    assert terms(points, stable_orders(points), 3, "truthful") == [(F(3, 4), (1,)), (F(3, 4), (1,)), (F(3, 4), (4,))]
    assert tcd(points)[3] == F(9, 4)


def test_tie_orders_decide():
    assert tcd(TWINS) == [inf, 2, 0, inf]
    assert tcd(TWINS, [[3, 2, 1, 0], [0, 2, 1, 3]]) == [inf, 0, 2, inf]
    assert tcd(TWINS, [[3, 1, 2, 0], [0, 2, 1, 3]]) == [inf, 1, 1, inf]
    assert correlated(TWINS, ((3, 2, 1, 0), (0, 2, 1, 3)))
    assert not correlated(TWINS, ((3, 1, 2, 0), (0, 2, 1, 3)))
    flat = [(0, 0, 2), (0, 1, 1), (0, 2, 0)]
    assert {tuple(tcd(flat, family)) for family in brute.families(flat)} == {(inf, inf, inf), (inf, 3, inf)}


def test_a_constant_objective_adds_nothing_but_keeps_its_ends():
    assert cdis([(7, 1), (7, 0), (7, 2), (7, 4), (7, 3)]) == [inf, inf, F(1, 2), inf, inf]


@pytest.mark.parametrize(("kind", "function"), [("truthful", tcd), ("classic", cdis)])
@given(st.data())
def test_agrees_with_independent_code(kind, function, data):
    points = data.draw(strategies.populations(max_size=9))
    orders = data.draw(strategies.orders(points, correlated=False))
    expected = list(brute.distances(points, orders, kind).values())
    assert function(points, orders) == expected
    assert [sum(t.value for t in terms(points, orders, row, kind)) for row in range(len(points))] == expected


@given(st.lists(st.integers(-99, 99), min_size=1, unique=True))
def test_both_distances_agree_on_a_two_objective_front(xs):
    points = [(x, -(x**3)) for x in xs]
    assert tcd(points) == cdis(points)


def test_numbers_are_exact():
    assert tcd([[0.0], [0.1], [1.0]])[0] == F(0.1) != F(1, 10)
    assert tcd([[0], [Decimal("0.1")], [1]])[0] == F(1, 10)
    assert tcd(np.array([[0], [0.1], [1]], dtype=np.float32))[0] == F(float(np.float32(0.1)))
    assert tcd([[2**63 - 2], [np.int64(2**63 - 1)], [np.int64(-(2**63))]])[0] == F(1, 2**64 - 1)
    assert all(type(d) is F for d in tcd(TWINS)[1:3])


def test_direction_and_input_untouched():
    points = np.array([[3.0], [0.0], [1.0]])
    assert tcd(points, maximise=False) == tcd(points, maximise=[False]) == [F(2, 3), inf, F(1, 3)]
    assert points.tolist() == [[3], [0], [1]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"points": []}, "no points"),
        ({"points": [[]]}, "row 0 has no objectives"),
        ({"points": [1, 2]}, "row 0 must be a sequence"),
        ({"points": "12"}, "points must be a sequence"),
        ({"points": [[1, 2], [1]]}, "row 1 has 1 objectives, but row 0 has 2"),
        ({"points": [[1, nan]]}, "row 0, objective 1: nan is not a finite"),
        ({"points": [[1], [inf]]}, "row 1, objective 0: inf is not a finite"),
        ({"points": [["1"]]}, "'1' is not a number"),
        ({"points": TWINS, "maximise": [True]}, "each of the 2 objectives"),
        ({"points": TWINS, "maximise": ["min", "max"]}, "one bool"),
        ({"points": TWINS, "orders": [[3, 2, 1, 0]]}, "1 orders for 2"),
        ({"points": TWINS, "orders": [[3, 2, 1], [0, 1, 2]]}, "order 0 lists 3 of the 4"),
        ({"points": TWINS, "orders": [[3, 2, 2, 0], [0, 1, 2, 3]]}, "row 2 appears twice"),
        ({"points": TWINS, "orders": [[4, 2, 1, 0], [0, 1, 2, 3]]}, "from 0 to 3, not 4"),
        ({"points": TWINS, "orders": [[0, 1, 2, 3], [0, 1, 2, 3]]}, "row 0 before row 1"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        tcd(**arguments)
