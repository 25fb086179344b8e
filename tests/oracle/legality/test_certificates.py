"""The checker trusts nothing in a certificate, or in an answer. All values are worked out by hand."""

from dataclasses import replace
from fractions import Fraction as F
from math import inf

import pytest

from tcdcheck.oracle.legality.checker import (
    NeedsCertificate,
    Rejected,
    check_distances,
    check_filter,
    check_ranks,
    check_survivors,
    check_winners,
    measure,
)
from tcdcheck.oracle.legality.grid import grid_of
from tcdcheck.oracle.legality.nearest import Space
from tcdcheck.oracle.legality.question import Case, Explanation
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.reference.inputs import InputError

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


def test_each_pair_needs_one_of_its_own_rows_as_its_winner():
    case = Case(((0,), (1,), (2,)), pairs=((0, 1), (0, 1)))
    assert [accepts(check_winners, case, Rules(), [1, row], None) for row in (1, 2)] == [True, False]


def test_a_single_row_is_infinite():
    assert accepts(check_distances, Case(((3,),)), Rules(), [inf], Explanation(((0,),)))


@pytest.mark.parametrize("low", [-100, 0, 100])
def test_where_the_values_lie_changes_nothing(low):
    line, rules = Explanation(((0, 1, 2, 3),)), Rules(conventions=("finite-range",))
    assert check_distances(Case(((inf,), (low + 1,), (low,), (-inf,))), rules, [inf, inf, 1, inf], line)
    wide, rules = Case(((low + 999,), (low,))), Rules(conventions=("unnormalised", "large-infinity"))
    assert accepts(check_distances, wide, rules, [1000, 999], Explanation(((0, 1),)))


def test_each_row_with_the_best_value_is_on_the_boundary():
    case, orders = Case(((2, 2, 1), (2, 1, 2), (1, 3, 0), (0, 0, 3))), ((0, 1, 2, 3), (2, 0, 1, 3), (3, 1, 0, 2))
    assert check_distances(case, Rules(conventions=("boundary-copies",)), [inf] * 4, Explanation(orders))


def test_frozen_ranges_keep_the_scale_of_a_row_that_has_gone():
    # Without its worst row, the range of the list 6, 3, 1, 0 shrinks from 6 to 5, so the gap of 3 is 1/2 or 3/5.
    for names, distance in (((), F(3, 5)), (("frozen-ranges",), F(1, 2))):
        rules = Rules(sequential=True, conventions=names)
        measured = measure(Case(((6,), (3,), (1,), (0,))), rules, range(4), ((0, 1, 2, 3),))
        measured.remove(3)
        assert measured.distance(1) == distance


def test_a_scale_is_any_positive_finite_number():
    assert Rules.of(conventions=["scale=0.5"]).scale(1) == F(1, 2)
    with pytest.raises(InputError, match="positive number"):
        Rules.of(conventions=["scale=1e999"])


def test_the_floats_of_a_space_are_as_its_error_bound_assumes():
    space = Space({0: (10, 108), 1: (12, 100)})
    assert space.floats.tolist() == [[0, 1], [0.25, 0]]
    assert space.margin == 4 * 8 * 2**2 * 2.0**-53
    line = Space({row: (-row * row,) for row in range(300)})
    assert list(line.nearest(range(300), 0, range(1, 300))) == [(2 * row + 1, row) for row in range(299)]


def test_a_question_is_its_fields_and_a_certificate_starts_unchecked():
    asked = Case(POINTS)
    assert asked.ranks(True) and asked == Case(POINTS)
    assert replace(asked, points=((1,),)).ranks(True) == (0,)
    assert not Explanation(ORDERS).checked_by_reference


def test_a_filter_and_signed_violations():
    case, once = Case(((1, 1), (1, 1), (0, 0), (2, 2)), violations=(0, -1, -2, 0.5)), ("drop-duplicates",)
    assert case.ranks(True) == (0, 0, 1, 2)
    legal = {(): [[0, 1]], once: [[0], [1]]}
    for names, answers in legal.items():
        for kept in ([0], [1], [0, 1], [0, 0], [0, 1, 2], [0, -3], [3], []):
            assert accepts(check_filter, case, Rules(conventions=names), kept, None) == (kept in answers)
    assert check_filter(case, Rules(), [0, 1])


def test_directions_in_words():
    assert [Rules.of(maximise=up).directions for up in (False, [True, True], [True, False])] == [
        "minimise", "maximise", "(maximise, minimise)",
    ]  # fmt: skip


def test_each_winner_must_be_an_entrant():
    case = Case(((2, 2), (1, 1), (0, 0)), pairs=((0, 1), (1, 2)))
    assert [accepts(check_winners, case, Rules(), winners, None) for winners in ([0, 1], [0, 0])] == [True, False]


def test_the_array_behind_a_question_is_no_part_of_it():
    assert replace(FRONT, array="memory") == FRONT
    assert "memory" not in repr(replace(FRONT, array="memory"))


def test_the_largest_finite_distance_is_never_read_as_infinite():
    rules = Rules.of("classic", conventions=["large-infinity"], tolerance="exact")
    assert rules.meant([2000, 2001], 2, 2000) == [2000, inf]


def test_a_grid_starts_at_0_so_that_infinite_values_lie_beyond_all_others():
    assert grid_of([(10, 0), (12, 4)], None, Rules().definition).points == [(0, 0), (4, 4)]
