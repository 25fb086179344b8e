"""`watch` on a loop as a user would write it, right and with planted bugs."""

import pickle
import random
import re
from collections import Counter

import needs
import numpy as np
import pytest

from tcdcheck import InputError, InvariantViolation, Monitor, check_input, reference, watch
from tcdcheck.oracle import WrongAnswer

LOOP = re.search(r"# file: loop.py\n(.*?)```", (needs.ROOT / "docs" / "monitor.md").read_text(), re.DOTALL)[1]
CENTRAL = ["lemma-1", "theorem-2", "lemma-11"]
R = [(0, 2), (1, 1), (1, 1), (2, 0)]


def loop_with(old="", new=""):
    assert old in LOOP
    exec(LOOP.replace(old, new), names := {})
    return names


def watched_loop(monitor, *change):
    names = loop_with(*change)
    names["tcd"] = watch(names["tcd"], "distance", monitor=monitor)
    names["select"] = watch(names["select"], "survival", monitor=monitor)
    return names


def test_two_runs_assert_the_three_central_claims_and_change_nothing():
    loop = watched_loop(monitor := Monitor(sequential=True, require=CENTRAL))
    assert np.array_equal(loop["run"](6, 7, 15), loop_with()["run"](6, 7, 15))
    verdict = loop["select"].verdict()
    assert (verdict.status, list(verdict.details["untested"])) == ("unknown", ["lemma-11"])
    assert "N ≤ n" in verdict.reason
    loop["run"](6, 4)
    assert monitor.verdict() and loop["select"].verdict() and loop["tcd"].verdict()
    assert (monitor.steps, monitor.succession.runs) == (45, 2)


PLANTED = {
    "unstable sort": ("distance", "(-column,", "(-column - np.arange(len(front)) * any(column - front[:, 0]) / 99,"),
    "unnormalised": ("distance", "np.maximum(np.ptp(front, axis=0), 1)", "1"),
    "largest goes": ("survival", "argmin", "argmax"),
    "distances are not updated": ("survival", "tcd(points[rows])", "tcd(points)[rows]"),
    "the newest go": ("survival", "np.argmin(tcd(points[rows]))", "-1"),
}  # fmt: skip


@pytest.mark.parametrize("bug", PLANTED)
def test_a_planted_bug_raises_with_a_small_witness_that_the_plain_function_fails_on(bug):
    role, *change = PLANTED[bug]
    loop = watched_loop(monitor := Monitor(sequential=True), *change)
    with pytest.raises(InvariantViolation) as caught:
        loop["run"](12, 5, 100)
    witness = pickle.loads(pickle.dumps(caught.value)).witness
    assert (witness.role, len(witness.points) <= 6, witness.replay().status) == (role, True, "fail")
    options = {"size": witness.size, "kind": "int64", "sequential": True, "repeats": 1}
    name = "tcd" if role == "distance" else "select"
    assert check_input(loop_with(*change)[name], role, witness.points, **options).status == "fail"
    assert check_input(loop_with()[name], role, witness.points, **options)
    assert (monitor.verdict().status, bool(monitor), loop["select"].verdict().status) == ("fail", False, "fail")


def test_a_legal_answer_that_loses_a_value_raises_with_the_rows_that_show_it():
    select = watch(lambda points, size: [0, 1, 4], "survival", distance="classic")
    with pytest.raises(InvariantViolation, match="theorem-2") as caught:
        select([(0, 2), (0, 2), (1, 1), (1, 1), (2, 0)], 3)
    assert Counter(caught.value.witness.step.combined) == {(0, 2): 2, (1, 1): 1}


def test_decorators_methods_and_further_arguments():
    class Loop:
        size = 3

        @watch("survival")
        def select(self, points, keep, tag=None, *, seed=0):
            """Its own words."""
            return reference.select(points, keep, seed=seed), tag

        @watch(role="survival", maximise=False)
        def own_size(self, points):
            return np.isin(range(len(points)), reference.select(points, self.size, maximise=False))

        @watch("ranks")
        @staticmethod
        def ranks(points):
            return iter([0] * len(points))

        @classmethod
        @watch("tournament")
        def winners(cls, points, pairs):
            return [a for a, _ in pairs]

    loop = Loop()
    assert (loop.own_size(R).sum(), list(loop.ranks(R)), Loop.winners(R, [(0, 1)])) == (3, [0] * 4, [0])
    assert loop.own_size.verdict() and loop.ranks.verdict() and Loop.winners.verdict()
    assert (Loop.select.__name__, Loop.select.__doc__) == ("select", "Its own words.")
    with pytest.raises(InvariantViolation, match="malformed"):
        loop.select(keep=3, points=R, tag="x")
    with pytest.raises(InvariantViolation, match="rank 0, but its rank is 1"):
        loop.ranks([(0, 0), (1, 1), (5, 5)])
    with pytest.raises(InvariantViolation, match="wins"):
        Loop.winners(R, [(0, 1), (1, 0)])
    bound = watch(random.Random(0).sample, "survival")  # the survivors as vectors, drawn blindly
    with pytest.raises(InvariantViolation):
        for _ in range(50):
            bound(R, k=3)


def test_a_further_argument_about_the_rows_is_never_paired_with_fewer_rows():
    seen = []

    @watch("survival")
    def select(points, size, scores):
        seen.append(len(points))
        return np.argsort(scores)[:size]

    with pytest.raises(InvariantViolation) as caught:
        select([(k, 9 - k) for k in range(10)], 5, list(range(10)))
    assert (seen, caught.value.witness.replay().status) == ([10], "fail")


def test_the_answer_is_judged_against_the_input_as_it_was_given():
    def sorts_in_place(points):
        points.sort(reverse=True)
        return [0, 1]

    with pytest.raises(InvariantViolation, match="changed its points"):
        watch(sorts_in_place, "ranks")([(0, 0), (1, 1)])


def test_constraints():
    select = watch(lambda p, k, cv: reference.select(p, k, violations=cv), "survival", constrained=True)
    assert select([(9, 9), *R], 3, [1, 0, 0, 0, 0]) and select.verdict()
    with pytest.raises(InvariantViolation):
        watch(lambda p, k, cv: reference.select(p, k), "survival", constrained=True)([(9, 9), *R], 3, [1, 0, 0, 0, 0])


def test_sampling_says_how_little_it_saw():
    loop = loop_with()
    loop["select"] = select = watch(loop["select"], "survival", sequential=True, every=7, monitor=Monitor())
    loop["run"](6, 7, 15)
    assert "3 legal answers in 15 calls, of which one in 7 was examined" in select.monitor.verdict().reason
    assert select.verdict()


def test_no_pass_without_something_to_decide_or_with_an_undecided_answer(monkeypatch):
    select = watch(reference.select, "survival")
    assert select.verdict().status == "unknown"
    select(R, 4)
    assert select.verdict().status == "unknown"
    select(R, 3)
    with pytest.raises(InputError, match="cannot watch call 3 of select: row 0, objective 0: nan"):
        select([(float("nan"), 0)], 1)
    assert (select.verdict().status, select.monitor.verdict().status) == ("unknown", "unknown")


def test_a_lenient_monitor_keeps_the_failure_and_calls_nothing_again():
    calls, monitor = [], Monitor(strict=False)
    select = watch(lambda points, size: calls.append(1) or range(size), "survival", monitor=monitor)
    assert (select(R, 3), calls) == (range(3), [1])
    assert (monitor.verdict().status, type(monitor.verdict().witness)) == ("fail", WrongAnswer)


def test_parents_that_go_missing_are_a_violation_unless_a_run_begins():
    other = [(0, 3), (3, 0), (3, 0), (0, 3)]
    select = watch(reference.select, "survival", monitor=(monitor := Monitor()))
    select(R, 3)
    monitor.restart()
    select(other, 3)
    with pytest.raises(InvariantViolation, match="parents-kept"):
        select(R, 3)
    alone = watch(reference.select, "survival")
    assert alone(R, 3) and alone(other, 3) and "2 runs" in alone.verdict().reason


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((len, "sorting"), {}, "role must be"), ((3, "ranks"), {}, "needs a function"),
        ((len, "ranks"), {"every": 0}, "every"), ((len, "ranks"), {"monitor": "omm"}, "Monitor"),
        ((len, "survival"), {"monitor": Monitor(front=R), "maximise": False}, "another direction"),
    ],
)  # fmt: skip
def test_bad_options(arguments, options, message):
    with pytest.raises(InputError, match=message):
        watch(*arguments, **options)


def test_only_a_run_of_the_same_shape_with_another_n_begins_by_itself():
    other = [(0, 2), (0, 2), (1, 1), (1, 1)]
    for rows, size, is_new in (
        (other[1:], 3, False),
        (other, 3, False),
        (other, 2, True),
        (other, 4, True),
        ([(0,), (1,)], 1, True),
    ):
        select = watch(reference.select, "survival", monitor=(monitor := Monitor(strict=False)))
        select([*R, *R[:2]], 3)
        select(rows, size)
        assert (monitor.succession.runs == 2, "parents-kept" not in monitor.witnesses) == (is_new, is_new), (rows, size)


def test_the_size_may_be_a_default_or_a_float_and_is_said_to_be_unchecked_if_there_is_none():
    for select, arguments in ((lambda p, k=3: [0, 3], ()), (lambda p, k: [0, 3], (3.0,))):
        with pytest.raises(InvariantViolation, match="there are 2 survivors, not"):
            watch(select, "survival")(R, *arguments)
    (select := watch(lambda p: [0, 3], "survival"))(R)
    assert "number of survivors was not checked" in select.verdict().reason
