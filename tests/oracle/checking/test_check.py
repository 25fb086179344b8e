import threading
import time
from functools import partial

import correct
import needs
import numpy as np
import pytest
from needs import SAMPLES

from tcdcheck import InputError, check, check_input
from tcdcheck.oracle import WrongAnswer
from tcdcheck.oracle.conformance import bugs


@pytest.mark.parametrize("name", needs.quick_for(list(bugs.BUGS)[::8], bugs.BUGS))
def test_every_bug_is_caught_with_a_small_witness(name):
    role, _, distance, sequential = bugs.BUGS[name]
    verdict = check(bugs.implementation(name), role, distance=distance, sequential=sequential)
    assert verdict.witness.context["fresh_process"] == "reproduced"
    assert verdict.status == "fail"
    assert len(verdict.witness.points) <= 8
    assert verdict.witness.fault != "wrong" or verdict.witness.replay().status == "fail"


@pytest.mark.parametrize(
    "name", needs.quick_for(["l2"], ["adjacent-only", "later-counted", "l2", "both-ends", "unstable-sort", "one-range"])
)
def test_a_wrong_distance_is_caught_through_the_survivors_alone(name):
    assert (
        check(partial(bugs.survivors, bug=name), "survival", stages=["general", "duplicates", "ties"]).status == "fail"
    )


@pytest.mark.parametrize("name", needs.quick_for(["int64"], correct.CORRECT))
def test_correct_implementations_are_accepted(name):
    function, role, options = correct.CORRECT[name]
    verdict = check(function, role, **options)
    assert verdict.status == "pass", verdict.reason
    if role == "survival":
        expected = "fail" if "classic" in name else "pass"
        assert {claim: v.status for claim, v in verdict.details["guarantees"].items()} == {
            "theorem-2": expected, "lemma-11": expected,
        }  # fmt: skip


def test_the_corpus_is_correct_without_its_bugs():
    assert len(bugs.BUGS) >= 30
    for distance in ("truthful", "classic"):
        assert check(getattr(bugs, distance), "distance", distance=distance, stages=correct.SMALL)
        survivors = partial(bugs.survivors, distance=distance, sequential=True)
        assert check(survivors, "survival", distance=distance, sequential=True, stages=correct.SMALL, effort=0.3)


@pytest.mark.slow
def test_a_bug_that_needs_many_points_is_found_and_shrunk():
    verdict = check(lambda p: correct.stable(p) * (1.01 if len(p) > 30 else 1), "distance", stages=["large"])
    assert (len(verdict.witness.points), verdict.witness.context["minimal"]) == (31, True)


def spin(points):
    while len(points) > 1:
        time.sleep(0.01)
    return [0]


@pytest.mark.parametrize(
    ("function", "fault", "words"),
    [
        (lambda p: 1 // 0, "crash", "ZeroDivisionError"),
        (lambda p: __import__("sys").exit(0), "crash", "SystemExit"),
        (spin, "hang", "no answer within"),
        (lambda p: p.fill(9), "modified-input", "after the call"),
        (lambda p: None, "malformed", "must be a sequence"),
        (lambda p: [0] * (len(p) + 1), "malformed", "3 entries for 2 points"),
        (lambda p: [0.5] * len(p), "malformed", "not a rank"),
        (lambda p: [1] * len(p), "wrong", "has rank 1"),
    ],
)
def test_faults_are_told_apart(function, fault, words):
    verdict = check(function, "ranks", timeout=0.2)
    assert (verdict.status, verdict.witness.fault) == ("fail", fault)
    assert words in verdict.reason


def test_a_hang_is_noticed_off_the_main_thread():
    found = []
    stuck = partial(check, lambda p: time.sleep(2), "ranks", timeout=0.02)
    (thread := threading.Thread(target=lambda: found.append(stuck()))).start()
    thread.join()
    assert found[0].witness.fault == "hang"


def test_nothing_checked_is_unknown():
    assert check(bugs.ranks, "ranks", stages=["fixed"], min_points=50).status == "unknown"


def test_it_is_given_float64_fronts_in_its_own_direction():
    seen = []
    assert check(lambda p: seen.append(p) or correct.stable(p * [1, -1, 1]), "distance", maximise=[True, False, True],
                 stages=correct.SMALL)  # fmt: skip
    assert {(p.dtype, p.shape[1]) for p in seen} == {(np.dtype("float64"), 3)}
    assert not any(bugs.ranks(p * [1, -1, 1]).any() for p in seen)


@pytest.mark.parametrize(
    ("function", "fits"),
    [
        (bugs.classic, {"distance": "classic"}),
        (lambda p: correct.stable(-p), {"maximise": False}),
        (lambda p: np.minimum(correct.stable(p) / p.shape[1], 1e14), {"conventions": ["mean", "large-infinity"]}),
        (lambda p: correct.stable(p) * 3, {"conventions": ["scale=3"]}),
    ],
)
def test_a_departure_is_named_and_can_be_declared(function, fits):
    assert check(function, "distance").details["fits"] == fits
    assert check(function, "distance", stages=correct.SMALL, effort=0.3, **fits)


@pytest.mark.slow
def test_frozen_ranges_can_be_declared():
    options = {"sequential": True, "conventions": ["frozen-ranges"], "stages": ["fixed", "general"]}
    assert check(bugs.implementation("stale-ranges"), "survival", **options)
    assert not check(partial(bugs.survivors, sequential=True), "survival", **options)


@pytest.mark.slow
def test_uniform_ties():
    assert check(correct.survival(correct.stable), "survival", stages=["fixed"], uniform_ties=1e-4)
    verdict = check(bugs.survivors, "survival", stages=["fixed"], uniform_ties=1e-4)
    assert (verdict.status, "not removed uniformly" in verdict.reason) == ("fail", True)


def test_the_pasted_test_fails_until_the_bug_is_fixed():
    test = check(bugs.implementation("stale-distances"), "survival", sequential=True).details["test"]
    exec(test, scope := {"implementation": bugs.implementation("stale-distances")})
    with pytest.raises(AssertionError, match=r"expected +actual"):
        scope["test_survival_on_the_witness"]()
    scope["implementation"] = partial(bugs.survivors, sequential=True)
    scope["test_survival_on_the_witness"]()


def test_the_frozen_witness_opens_whole(tmp_path, cli):
    witness = WrongAnswer.load(SAMPLES / "answer-1.json")
    assert (witness.role, witness.fault, witness.answer[2]) == ("distance", "wrong", 6.5)
    witness.save(tmp_path / "again.json")
    assert WrongAnswer.load(tmp_path / "again.json") == witness
    assert cli("replay", "again.json").code == 1
    (tmp_path / "legal.json").write_text((tmp_path / "again.json").read_text().replace("6.5", "5.5"))
    assert cli("replay", "legal.json").code == 3


@pytest.mark.parametrize(
    "options",
    [{"role": "sort"}, {"kind": "int8"}, {"conventions": ["x"]}, {"conventions": ["scale=0"]}, {"tolerance": 1},
     {"stages": ["x"]}, {"uniform_ties": 0.1}, {"effort": 0}, {"timeout": 0}, {"function": 3}],
)  # fmt: skip
def test_bad_options(options):
    with pytest.raises(InputError):
        check(**{"function": bugs.ranks, "role": "ranks"} | options)


def test_points_that_the_function_cannot_be_given():
    with pytest.raises(InputError, match="exactly"):
        check_input(bugs.ranks, "ranks", [[2**60 + 1]])
