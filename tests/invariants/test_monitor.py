import pickle
from itertools import islice
from math import inf

import brute
import numpy as np
import pytest

from tcdcheck import InputError, InvariantViolation, Monitor, Step
from tcdcheck.invariants.hypotheses import first_front
from tcdcheck.reference import nsga2, problem

R = [(0, 2), (1, 1), (2, 0), (2, 0)]


@pytest.mark.parametrize(
    "survivors", [[0, 1, 2], np.array([2, 1, 0]), R[:3], np.array(R[:3], dtype=float), np.array([1, 1, 1, 0], bool)]
)
def test_survivors_as_rows_vectors_or_mask(survivors):
    monitor = Monitor()
    assert monitor.observe(np.array(R), survivors) == []
    assert monitor.verdict()
    assert monitor.summary()[1] == {
        "id": "theorem-2", "status": "pass", "checked": 1, "decisive": 1, "violated": 0, "not_applicable": {},
    }  # fmt: skip


def test_a_loss_raises_with_a_witness():
    with pytest.raises(InvariantViolation, match=r"theorem-2 .* generation 7: .*\(1, 1\) of row 1") as caught:
        Monitor().observe(R, [0, 2, 3], generation=7)
    assert pickle.loads(pickle.dumps(caught.value)).witness.replay().status == "fail"


def test_a_lenient_monitor_counts_on_and_keeps_the_first_witness():
    monitor = Monitor(problem("omm", n=2), strict=False)
    assert [w.claim for w in monitor.observe(R, [0, 2, 3])] == ["theorem-2", "corollary-3"]
    monitor.observe(R, [0, 2, 3])
    assert (monitor.tallies["theorem-2"].violated, monitor.steps) == (2, 2)
    verdict = monitor.verdict()
    assert (verdict.status, bool(verdict), verdict.witness.step.generation) == ("fail", False, 0)
    assert verdict.witness.context == {"problem": {"name": "omm", "n": 2, "m": 2, "k": None}}


def test_direction():
    points = [(0, 0), (1, 1)]
    assert Monitor(maximise=False, front=[(0, 0)]).observe(points, [(0, 0)]) == []
    found = Monitor(maximise=False, front=[(1, 1)], strict=False).observe([(2, 2), (1, 1)], [0])
    assert [w.claim for w in found] == ["theorem-2", "corollary-3"]


def test_nothing_checked_is_unknown():
    monitor = Monitor(width=5)
    assert monitor.verdict().status == "unknown"
    monitor.observe(R, [0])
    monitor.observe(R, [0])
    assert monitor.verdict().status == "unknown"


def test_a_value_dropped_between_steps_is_noticed_unless_a_new_run_began():
    for new_run in (lambda m: m.observe(R[2:], [0], generation=0), lambda m: m.restart()):
        monitor = Monitor()
        monitor.observe(R, [0, 1, 2])
        new_run(monitor)
        monitor.observe(R[2:], [0])
    monitor.observe(R, [0, 1, 2])
    with pytest.raises(InvariantViolation, match="parents-kept"):
        monitor.observe(R[2:], [0])


def test_own_distances_are_held_to_lemma_1():
    assert Monitor().observe(R, [0, 1, 2], distances={0: inf, 1: 2.0, 2: inf, 3: 0.0}) == []
    with pytest.raises(InvariantViolation, match="lemma-1"):
        Monitor().observe(R, [0, 1, 2], distances={0: inf, 1: 2.0, 2: inf, 3: 1e-300})


@pytest.mark.parametrize(
    ("survivors", "distances", "message"),
    [([], None, "no survivors"), ([0, 0], None, "twice"), ([4], None, "0 to 3"), ([(1, 1), (1, 1)], None, "more often"),
     ([0], [1, 2], "2 distances, but 4 rows"), ([0], {0: -1}, "0 or more"), ([0], {0: float("nan")}, "finite")],
)  # fmt: skip
def test_malformed_steps(survivors, distances, message):
    with pytest.raises(InputError, match=message):
        Monitor().observe(R, survivors, distances=distances)


def test_every_invariant_has_something_to_decide_in_real_runs():
    f = problem("omm", n=8)
    monitor = Monitor(f)
    for size in (4, 9):
        list(islice(nsga2(f, size, sequential=True, seed=1, observer=monitor), 80))
    assert {row["status"] for row in monitor.summary()} == {"pass"}


def test_distances_as_an_array_over_all_rows_or_over_the_critical_front():
    points, nan = [(0, 0), (5, 5), *R], float("nan")
    for good, bad in (([nan, nan, inf, 2, inf, 0], [0, 0, inf, 2, inf, 1]), ([inf, 2, inf, 0], [inf, 2, 0, 0])):
        monitor = Monitor(require="lemma-1")
        assert monitor.observe(points, [1, 2, 3, 4], distances=np.array(good)) == [] and monitor.verdict()
        with pytest.raises(InvariantViolation, match=r"copies of \(2, 0\)"):
            Monitor().observe(points, [1, 2, 3, 4], distances=np.array(bad))


def test_distances_that_may_be_those_of_either_front_accuse_nobody():
    monitor = Monitor()
    assert monitor.observe([(1, 2), (2, 1), (0, 0), (0, 0)], [0, 1], distances=[inf, 0]) == []
    assert monitor.tallies["lemma-1"].checked == 0


def test_the_verdict_names_the_central_claims_that_were_not_put_to_the_test():
    monitor = Monitor()
    monitor.observe(R, [0, 1, 2])
    untested = (verdict := monitor.verdict()).details["untested"]
    assert (verdict.status, list(untested)) == ("pass", ["lemma-1", "lemma-11"])
    assert "give `observe` the distances" in untested["lemma-1"] and "sequential=True" in untested["lemma-11"]
    assert all(need in verdict.reason for need in untested.values())


def test_required_claims_may_take_two_runs():
    f = problem("omm", n=8)
    monitor = Monitor(f, require=["lemma-1", "theorem-2", "lemma-11", "extremes-kept"])
    list(islice(nsga2(f, 4, sequential=True, seed=1, observer=monitor), 80))
    assert (monitor.verdict().status, list(monitor.verdict().details["untested"])) == ("unknown", ["theorem-2"])
    assert "N ≥ n+1" in monitor.verdict().reason
    list(islice(nsga2(f, 9, seed=1, observer=monitor), 5))
    assert monitor.verdict()


def test_ids_serve_as_invariants_and_the_monitor_prints_its_table():
    monitor = Monitor(invariants=["lemma-1"], strict=False)
    assert monitor.observe(R, [0, 2, 3]) == [] and monitor and not monitor.tallies["lemma-1"]
    (witness,) = monitor.observe(R, [0, 2, 3], distances=[1, 1, 1, 1])
    assert (witness.replay("lemma-1").status, bool(monitor)) == ("fail", False)
    assert [line.split()[:4] for line in str(monitor).splitlines()[:2]] == [
        ["invariant", "checked", "decisive", "violated"], ["lemma-1", "1", "1", "1"],
    ]  # fmt: skip
    monitor = Monitor()
    monitor.observe(R, [0], violations=[1, 1, 1, 1])
    assert "1 (needs: a feasible row survives)" in str(monitor)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"problem": "omm"}, r"problem\('omm', n=8\)"), ({"invariants": ["theorem-7"]}, "not 'theorem-7'"),
     ({"invariants": 3}, "must be a sequence"), ({"require": [len]}, "single steps")],
)  # fmt: skip
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        Monitor(**options)


def test_a_monitor_that_an_earlier_release_pickled_goes_on():
    state = Monitor().__getstate__()
    del state["_required"]
    (monitor := Monitor.__new__(Monitor)).__setstate__(state)
    assert monitor.observe(R, [0, 1, 2]) == [] and monitor.verdict()


@pytest.mark.parametrize("m", [1, 2, 4])
def test_the_first_front_of_many_values(m):
    points = list(map(tuple, np.random.default_rng(m).integers(0, 400 // m**2, (600, m)).tolist()))
    expected = {x for x, rank in zip(points, brute.ranks(points)) if not rank}
    assert first_front(Step(combined=tuple(points), survivors=(0,))) == expected
