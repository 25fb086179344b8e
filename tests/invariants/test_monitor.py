import pickle
from itertools import islice
from math import inf

import numpy as np
import pytest

from tcdcheck import InputError, InvariantViolation, Monitor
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
     ([0], [1, 2], "must map"), ([0], {0: -1}, "0 or more"), ([0], {0: float("nan")}, "finite")],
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
