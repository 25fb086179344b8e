"""The checker trusts nothing in a certificate, or in an answer. All values are worked out by hand."""

from dataclasses import replace
from fractions import Fraction as F
from math import inf

import pytest

from tcdcheck.oracle.legality.checker import (
    NeedsCertificate,
    Rejected,
    check_distances,
    check_ranks,
    check_survivors,
    check_winners,
)
from tcdcheck.oracle.legality.question import Case, Explanation
from tcdcheck.oracle.legality.rules import Rules

# The front has the tCDs inf, 3/4, 0, 7/4 and inf. The last row is dominated.
POINTS = ((0, 8), (1, 7), (1, 7), (3, 5), (8, 0), (0, 0))
ORDERS = ((4, 3, 1, 2, 0), (0, 1, 2, 3, 4))
FRONT, VALUES = Case(POINTS[:5]), [inf, F(3, 4), 0, F(7, 4), inf]
DAMAGED_ORDERS = {
    "leaves out a row": ((4, 3, 1, 0), (0, 1, 3, 4)),
    "lists one twice": ((4, 3, 1, 1, 0), (0, 1, 1, 3, 4)),
    "has no row of the input": ((-1, 3, 1, 2, 0), (0, 1, 2, 3, -1)),
    "has a float": ((4.0, 3, 1, 2, 0), ORDERS[1]),
    "is not sorted": ((3, 4, 1, 2, 0), ORDERS[1]),
    "is not correlated": ((4, 3, 2, 1, 0), ORDERS[1]),
    "lacks an objective": ORDERS[:1],
    "is empty": (),
}


def accepts(check, *arguments):
    try:
        return check(*arguments)
    except Rejected:
        return False


@pytest.mark.parametrize("orders", [ORDERS, *DAMAGED_ORDERS.values()], ids=["is right", *DAMAGED_ORDERS])
def test_orders(orders):
    rules, tournament = Rules(), Case(POINTS, pairs=((1, 3),))
    verdicts = {
        accepts(check_distances, FRONT, rules, VALUES, Explanation(orders)),
        accepts(check_survivors, Case(POINTS), rules, [0, 3, 4], Explanation(orders, (2, 1))),
        accepts(check_survivors, Case(POINTS), rules, [0, 1, 2, 3, 4], Explanation(orders)),
        accepts(check_winners, tournament, rules, [3], Explanation(orders)),
    }
    assert verdicts == {orders is ORDERS}


AFTER_ONE = ((4, 3, 1, 0), (0, 1, 3, 4))


@pytest.mark.parametrize(
    ("survivors", "removals", "resorted", "one_shot", "sequential"),
    [
        ([0, 3, 4], (2, 1), {}, True, True),
        ([0, 3, 4], (1, 2), {}, True, False),
        ([0, 3, 4], (2, 1), {1: AFTER_ONE}, False, True),
        ([0, 3, 4], (2, 1), {1: ORDERS}, False, False),
        ([0, 3, 4], (2, 1), {0: ORDERS}, False, False),
        ([0, 3, 4], (2, 1), {2: ((4, 3, 0), (0, 3, 4))}, False, False),
        ([0, 1, 4], (2, 3), {}, False, False),
        ([0, 1, 4], (2, 1), {}, False, False),  # the certificate is right, for other survivors
        ([0, 1, 4], (), {}, False, False),
        ([0, 1, 4], (2,), {}, False, False),
        ([0, 3, 4], (2, 2, 1), {}, False, False),
        ([0, 3, 4], (5, 2, 1), {}, False, False),
        ([0, 3, 4, 4], (2, 1), {}, False, False),
        ([0, 3, 4, 9], (2, 1), {}, False, False),
        ([0, 3, 4, 5], (2, 1), {}, False, False),
        ([], (2, 1, 3, 0, 4), {}, False, False),
        ([4], (2, 1, 3, 0), {}, True, True),
    ],
)
def test_removals(survivors, removals, resorted, one_shot, sequential):
    certificate = Explanation(ORDERS, removals, resorted)
    verdicts = [accepts(check_survivors, Case(POINTS), Rules(sequential=s), survivors, certificate) for s in (0, 1)]
    assert verdicts == [one_shot, sequential]


def test_answers_of_the_wrong_form():
    certificate, rules = Explanation(ORDERS, (2, 1)), Rules()
    assert check_survivors(Case(POINTS).with_size(3), rules, [0, 3, 4], certificate)
    assert not accepts(check_survivors, Case(POINTS, 4), rules, [0, 3, 4], certificate)
    for values in (VALUES[:4], [*VALUES, 0], [inf, F(3, 4), -1e-99, F(7, 4), inf]):
        assert not accepts(check_distances, FRONT, rules, values, certificate)
    for winners in ([], [0], [3, 3]):
        assert not accepts(check_winners, Case(POINTS, pairs=((1, 3),)), rules, winners, certificate)
    assert [accepts(check_ranks, Case(POINTS), rules, [0] * 5 + last) for last in ([1], [0], [], [1, 1])] == [
        1,
        0,
        0,
        0,
    ]
    assert check_ranks(Case(POINTS), Rules(maximise=False, conventions=("ranks-from-1",)), [2] * 5 + [1])


def test_what_needs_no_certificate():
    unbounded, rules = Case(((inf, 0), (1, 1), (0, 2), (0, 0)), pairs=((0, 1),)), Rules()
    assert check_distances(unbounded, rules, [0, 7, 0, 0], None) is False
    assert check_survivors(unbounded, rules, [1], None) is check_winners(unbounded, rules, [1], None) is False
    assert not accepts(check_distances, unbounded, rules, [0, -7, 0, 0], None) and check_winners(
        Case(POINTS, pairs=((5, 1), (2, 2))), rules, [1, 2], None
    )
    for check, case, answer in ((check_survivors, unbounded, [1, 3]), (check_distances, unbounded, [0, -7, 0, 0])):
        with pytest.raises(Rejected) as caught:
            check(case, rules, answer, None)
        assert type(caught.value) is Rejected
    for check, case, answer in ((check_distances, FRONT, VALUES), (check_survivors, Case((*POINTS, (-inf, 0))), [0])):
        with pytest.raises(NeedsCertificate):
            check(case, rules, answer, None)
    assert check_survivors(Case((*POINTS, (-inf, 0))), Rules(conventions=("population-ranges",)), [0], None) is False


def test_a_rejection_names_its_rows():
    for check, case, answer, words, rows in (
        (check_ranks, Case(POINTS), [0, 0, 2, 0, 0, 3], "row 2 has rank 2, but its rank is 0", [2, 5]),
        (check_survivors, Case(POINTS), [0, 1, 2, 3, 5], "row 4 has rank 0 and is removed, but row 5 has", [4, 5]),
        (check_survivors, Case((*POINTS, (-1, -1))), [0, 1, 2, 3, 5], "row 4 has rank 0", [4, 5]),
        (
            check_winners,
            Case(POINTS, pairs=((0, 1), (5, 3))),
            [0, 5],
            "row 5 wins pair 1, but row 3 has rank 0",
            [5, 3],
        ),
    ):
        with pytest.raises(Rejected, match=words) as caught:
            check(case, Rules(), answer, None)
        assert caught.value.rows == rows


@pytest.mark.parametrize(
    ("rules", "relative", "absolute"),
    [
        (Rules(), F(1, 10**9), F(1, 10**12)), (Rules(tolerance="float32"), F(1, 10**4), F(1, 10**5)),
        (Rules(tolerance="exact"), 0, 0), (Rules(tolerance=2.0**-8), F(1, 256), F(1, 256_000)),
        (Rules(tolerance="exact", further_error=F(1, 99)), F(1, 99), F(1, 99)),
    ],
)  # fmt: skip
def test_the_edges_of_the_tolerance(rules, relative, absolute):
    hair, true = F(1, 10**40), F(3, 4)
    for edge, side in (((true - absolute) / (1 + relative), -1), ((true + absolute) / (1 - relative), 1)):
        answers = ([inf, value, 0, F(7, 4), inf] for value in (edge, edge + side * hair))
        assert [accepts(check_distances, FRONT, rules, a, Explanation(ORDERS)) for a in answers] == [True, False]
    # On a line from 0 to 1, the inner rows have twice the gap between their neighbours: 1/2 and what is tried.
    for beyond in (0, hair):
        removed = F(1, 2) * (1 + 2 * relative) + 2 * absolute + beyond
        line = Case(tuple((x, -x) for x in (0, F(1, 8), F(1, 4), 1 - removed / 2, F(7, 8), 1)))
        orders = ((5, 4, 3, 2, 1, 0), (0, 1, 2, 3, 4, 5))
        assert accepts(check_survivors, line, rules, [0, 1, 2, 3, 5], Explanation(orders, (4,))) == (not beyond)
        assert accepts(check_winners, replace(line, pairs=((1, 4),)), rules, [1], Explanation(orders)) == (not beyond)


def test_zero_and_infinity_have_no_tolerance():
    near, orders = Case(((0,), (10**20 - 1,), (10**20,), (10**20,))), Explanation(((2, 3, 1, 0),))
    for values, legal in (
        ([1, 1e-20, inf, 0], 1),
        ([1, 0, inf, 0], 0),
        ([1, 1e-20, inf, 1e-20], 0),
        ([1, 1e-20, 1e300, 0], 0),
    ):
        assert accepts(check_distances, near, Rules(), values, orders) == legal


@pytest.mark.parametrize(
    ("names", "factor", "least"),
    [
        ((), 1, 1000),
        (("scale=1000",), 1000, 4001),
        (("scale=1000", "mean"), 500, 2001),
        (("unnormalised", "scale=99"), 792, 3169),
    ],
)
def test_how_large_a_number_must_be_to_stand_for_infinity(names, factor, least):
    rules = Rules(conventions=("large-infinity", *names))
    for large in (least, least - 1):
        values = [large, factor * F(3, 4), 0, factor * F(7, 4), inf]
        assert accepts(check_distances, FRONT, rules, values, Explanation(ORDERS)) == (large == least)


@pytest.mark.parametrize(("width", "holds"), [(300, True), (499, True), (500, False)])
def test_a_classic_distance_is_at_most_the_sum_of_the_ranges(width, holds):
    case, orders = Case(((0, width), (1, 1), (width, 0))), Explanation(((2, 1, 0), (0, 1, 2)))
    rules = Rules("classic", conventions=("large-infinity", "unnormalised"))
    assert accepts(check_distances, case, rules, [1000, 2 * width, 1000], orders) == holds


def test_distances_that_are_not_normalised_have_no_absolute_tolerance():
    tiny, rules = Case(((0,), (F(1, 10**15),))), Rules(conventions=("unnormalised",))
    assert [accepts(check_distances, tiny, rules, [d, inf], Explanation(((1, 0),))) for d in (1e-15, 2e-15)] == [1, 0]


def test_a_front_takes_its_ranges_from_the_population_in_the_same_direction():
    rules = Rules(maximise=False, conventions=("population-ranges",))
    case = Case(((0,), (1,)), population=((0,), (1,), (4,)))
    assert check_distances(case, rules, [inf, F(1, 4)], Explanation(((0, 1),)))
