"""Each invariant accepts a right step, rejects a wrong one, and stands aside outside its hypotheses."""

from dataclasses import replace
from fractions import Fraction as F
from math import inf

import brute
import pytest
from hypothesis import given

from tcdcheck import InputError, Step, width
from tcdcheck.explore import strategies
from tcdcheck.invariants import INVARIANTS, Tally
from tcdcheck.reference import select_step


def omm(n, *ones):
    return tuple((k, n - k) for k in ones)


# tCD is the gap between the neighbours over 4. Row 5 goes at 0, and row 1 at 3/4, which lifts row 2.
GOOD = Step(
    combined=omm(8, 0, 2, 3, 6, 8, 3), survivors=(0, 2, 3, 4), sequential=True, critical=(0, 1, 2, 3, 4, 5),
    distances=(inf, F(3, 4), 1, F(5, 4), inf, 0), removals=(5, 1), updates=((), ((2, F(3, 2)),)), orders_kept=True,
    parents=omm(8, 0, 2), pareto=frozenset(omm(8, *range(9))),
)  # fmt: skip
BARE = Step(combined=GOOD.combined, survivors=GOOD.survivors, sequential=True)


def tally(claim, step, **variant):
    result = Tally()
    return result, result.record(INVARIANTS[claim].variant(**variant), step)


@pytest.mark.parametrize("claim", sorted(set(INVARIANTS) - {"theorem-2", "corollary-3"}))
def test_a_right_step_passes(claim):
    assert tally(claim, GOOD) == (Tally(checked=1, decisive=1), None)


LOSES = replace(BARE, combined=omm(2, 0, 1, 2, 2), survivors=(0, 2, 3), pareto=frozenset(omm(2, 0, 1, 2)))
WRONG = [
    ("lemma-1", replace(GOOD, distances=(*GOOD.distances[:5], 1)), 5, {"row 2": 1, "row 5": 1}),
    ("lemma-1", replace(GOOD, distances=(inf, 0, *GOOD.distances[2:])), 1, {"row 1": 0}),
    ("lemma-1", replace(GOOD, updates=((), ((2, 0),))), 2, {"row 2": 0}),
    ("lemma-1", replace(GOOD, removals=(2, 1), survivors=(0, 3, 4, 5), updates=((), ())), 5, {"row 5": 0}),
    ("theorem-2", LOSES, 1, {}),
    ("corollary-3", LOSES, 1, {}),
    ("lemma-11", replace(GOOD, removals=(5, 0), survivors=(1, 2, 3, 4)), 0, {"distance": inf, "bound": F(4, 3)}),
    ("lemma-11", replace(BARE, combined=omm(8, 0, 1, 7, 8, 8), survivors=(0, 1, 3, 4)), 2,
     {"distance": F(7, 4), "bound": F(4, 3)}),
    ("zero-removal", replace(GOOD, updates=(((1, 1),), ())), 1, {"removed": 0, "before": F(3, 4), "after": 1}),
    ("zero-removal", replace(GOOD, updates=(((3, 1),), ())), 3, {"removed": 0, "before": F(5, 4), "after": 1}),
    ("never-lower", replace(GOOD, updates=((), ((3, 1),))), 3, {"removed": F(3, 4), "before": F(5, 4), "after": 1}),
    ("finite-sum", replace(GOOD, distances=(inf, 1, 1, F(9, 4), inf, 0)), None, {"sum": F(17, 4), "bound": 4}),
    ("finite-sum", replace(GOOD, updates=((), ((2, 3),))), None, {"sum": F(17, 4), "bound": 4}),
    ("removal-gap", replace(GOOD, distances=(inf, F(1, 2), *GOOD.distances[2:])), 1, {"gap": 3, "distance": F(1, 2)}),
    ("mei-kept", replace(BARE, survivors=(0, 1, 1, 4)), 2, {"before": 3, "after": 6, "bound": F(16, 3)}),
    ("mei-kept", replace(BARE, survivors=(1, 2, 3, 4)), 0, {}),
    ("mei-kept", replace(BARE, survivors=(0, 1, 2, 3)), 4, {}),
    ("parents-kept", replace(GOOD, parents=omm(8, 0, 7)), None, {}),
]  # fmt: skip


@pytest.mark.parametrize(("claim", "step", "row", "values"), WRONG)
def test_a_wrong_step_fails_with_the_individual_and_exact_values(claim, step, row, values):
    counts, violation = tally(claim, step)
    assert (counts, counts.status) == (Tally(checked=1, decisive=1, violated=1), "fail")
    assert (violation.row, violation.values) == (row, values)
    assert row is None or violation.vector == step.combined[row]


def test_best_mei_can_fail(monkeypatch):
    """No population can break it, so what is broken here is the measure."""
    monkeypatch.setattr("tcdcheck.invariants.best_mei.mei", lambda values: 2)
    assert tally("best-mei", GOOD)[1].values == {"mei": 2, "best": 3}


@pytest.mark.parametrize(
    ("claim", "step", "unmet"),
    [
        ("lemma-1", replace(GOOD, distance="classic"), "truthful"),
        ("lemma-1", BARE, "distances-known"),
        ("theorem-2", GOOD, "width"),
        ("theorem-2", replace(LOSES, width=4), "width"),
        ("corollary-3", replace(LOSES, pareto=None), "front-known"),
        ("lemma-11", replace(BARE, sequential=False), "sequential"),
        ("lemma-11", replace(BARE, combined=omm(9, 0, 2, 3, 6, 8, 3)), "extremes"),
        ("lemma-11", replace(BARE, combined=omm(8, 1, 2, 3, 6, 8, 3)), "extremes"),
        ("lemma-11", replace(BARE, combined=((1, 1), *GOOD.combined)), "omm"),
        ("lemma-11", replace(BARE, combined=((0.5, 7.5), *GOOD.combined)), "omm"),
        ("lemma-11", replace(BARE, combined=((-1, 9), *GOOD.combined)), "omm"),
        ("lemma-11", replace(BARE, combined=((9, -1), *GOOD.combined)), "omm"),
        ("lemma-11", replace(BARE, combined=((0, 0),) * 6), "omm"),
        ("lemma-11", replace(BARE, survivors=(0,)), "two-survive"),
        ("never-lower", replace(GOOD, orders_kept=False), "orders-kept"),
        ("zero-removal", BARE, "updates-known"),
        ("best-mei", replace(BARE, survivors=(0, 1)), "extremes"),
        ("parents-kept", BARE, "parents-known"),
    ],
)
def test_outside_the_hypotheses_is_not_a_pass(claim, step, unmet):
    counts, _ = tally(claim, step)
    assert (counts.checked, counts.not_applicable, counts.status) == (0, {unmet: 1}, "unknown")


@pytest.mark.parametrize("claim", sorted(set(INVARIANTS) - {"parents-kept"}))
def test_a_step_with_nothing_to_decide_is_not_a_pass(claim):
    step = replace(select_step(omm(1, 0, 1), 2, sequential=True), pareto=frozenset(omm(1, 0, 1)))
    counts, _ = tally(claim, step)
    assert (counts.checked, counts.decisive, counts.status) == (1, 0, "unknown")


def test_a_value_may_give_way_to_a_better_one():
    step = Step(combined=((1, 1), (0, 1), (0, 0), (1, 1)), survivors=(0,), pareto=frozenset({(1, 1)}))
    assert tally("theorem-2", step) == tally("corollary-3", step) == (Tally(1, 1), None)
    step = replace(step, combined=step.combined[:3])
    assert tally("theorem-2", step) == tally("corollary-3", step) == (Tally(1, 0), None)


def test_bounds_are_inclusive_and_rounding_is_allowed_for():
    assert tally("lemma-11", GOOD, constants={"c": F(9, 4)})[1] is None
    assert tally("lemma-11", GOOD, constants={"c": F(8, 4)})[1].row == 1
    assert tally("lemma-11", BARE, constants={"c": F(9, 4)})[1] is None
    assert tally("lemma-11", BARE, constants={"c": F(8, 4)})[1].row == 1
    assert tally("finite-sum", GOOD, constants={"c": 3})[1] is None
    rounded = replace(GOOD, distances=(inf, 0.75 + 1e-12, *GOOD.distances[2:]))
    assert tally("removal-gap", rounded)[1] is not None
    assert tally("removal-gap", replace(rounded, tolerance=1e-9))[1] is None


def test_variants():
    assert tally("theorem-2", GOOD, drop=["width"])[1].values == {"distance": F(3, 4)}
    for variant in ({"drop": ["distances-known"]}, {"drop": ["x"]}, {"constants": {"c": 1}}):
        with pytest.raises(InputError, match="lemma-1 has no"):
            tally("lemma-1", GOOD, **variant)


@given(strategies.populations(max_size=8, max_objectives=3))
def test_width_is_the_largest_antichain(points):
    assert width(points) == brute.width(points)
