"""The seed decides what is tried, and a clock can only stop it. Time is simulated, so no test waits."""

import json
import time
from functools import partial
from pathlib import Path
from random import Random

import numpy as np
import pytest
import tuned

from tcdcheck import InputError, Monitor, check, check_input, judge_distances, judge_ranks, judge_survivors, replay
from tcdcheck.invariants import Verdict
from tcdcheck.oracle import WrongAnswer
from tcdcheck.oracle.checking import deadline, examination
from tcdcheck.oracle.checking.asking_again import asked_again
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.related_inputs import easier_to_judge
from tcdcheck.oracle.judging.roles import SURVIVAL
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects.function import Function

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


@pytest.fixture
def timed(monkeypatch):
    """Makes a function that takes so many simulated seconds, and keeps a list of its inputs."""
    now = np.zeros(1)  # in an array, where the guided stage does not take it for a number of the code
    for module in (deadline, examination):
        monkeypatch.setattr(module, "monotonic", lambda: float(now[0]))

    def make(function, seconds):
        def slow(points, *more):
            now[0] += seconds(len(points))
            seen.append((points.shape, points.tobytes(), *more))
            return function(points, *more)

        seen = []
        return slow, seen

    return make


@pytest.mark.parametrize(
    ("role", "function", "options"),
    [("ranks", tuned.ranks, {}), ("survival", tuned.survival(tuned.tcd, True), {"sequential": True})],
    ids=["ranks", "sequential"],
)
def test_a_slow_function_gets_part_of_the_plan_or_with_whole_all_of_it(role, function, options, timed):
    options = options | {"stages": ["general", "large", "guided"], "effort": 0.1, "max_points": 70, "max_objectives": 4}
    runs = []
    for factor, whole in (("1", True), ("100", True), ("100", False)):  # as text, which the guided stage ignores
        slow, seen = timed(function, lambda rows, factor=factor: int(factor) * rows * rows * 2e-5)
        runs.append((check(slow, role, seed=3, whole=whole, **options), seen))
    (quick, plan), (slowed, same), (spared, part) = runs
    assert quick and slowed and spared and plan == same and quick.reason == slowed.reason
    following = iter(plan)
    assert len(part) < len(plan) and all(one in following for one in part)
    left_out = spared.details["scope"]["left_out"]
    assert f"{left_out} of the {len(part) + left_out:,} planned inputs were left out" in spared.reason.splitlines()[0]


def wrong_with_copies(points):
    return tuned.ranks(points) + (len(np.unique(points, axis=0)) < len(points) > 2)


def test_the_witness_and_the_faults_do_not_depend_on_the_speed(timed):
    verdicts = [
        check(timed(wrong_with_copies, lambda rows, s=seconds: s)[0], "ranks", stages=["duplicates"], whole=True)
        for seconds in (0.001, 3)
    ]
    assert verdicts[0].reason == verdicts[1].reason and verdicts[1].witness.context["minimal"]


def test_a_budget_that_runs_out_gives_unknown_or_the_fault_that_was_found(timed):
    slow, seen = timed(tuned.ranks, lambda rows: 1)
    for options in ({}, {"discover": True}):
        verdict = check(slow, "ranks", budget=10, **options)
        assert (verdict.status, verdict.details["stopped"]) == ("unknown", "the time budget ran out")
    assert len(seen) == 20
    slow, seen = timed(wrong_with_copies, lambda rows: 1)
    verdict = check(slow, "ranks", stages=["duplicates"], budget=3)
    assert (verdict.status, len(seen), verdict.witness.context["minimal"]) == ("fail", 3, False)
    assert "cut short" in verdict.reason and verdict.witness.replay().status == "fail"


def test_without_a_budget_a_slow_function_s_fault_is_still_shown_soon(timed):
    slow, seen = timed(wrong_with_copies, lambda rows: 4)
    assert (check(slow, "ranks", stages=["duplicates", "exhaustive"]).status, len(seen) < 40) == ("fail", True)


def test_ctrl_c_keeps_a_fault(cli, monkeypatch):
    def interrupted(points, function=wrong_with_copies):
        if len(calls := interrupted.__dict__.setdefault("calls", [])) == 5:
            calls.clear()
            raise KeyboardInterrupt
        calls.append(1)
        return function(points)

    verdict = check(interrupted, "ranks", stages=["duplicates"])
    assert (verdict.status, verdict.details["stopped"]) == ("fail", "it was interrupted")
    with pytest.raises(KeyboardInterrupt):
        check(partial(interrupted, function=tuned.ranks), "ranks")
    mine = partial(interrupted, function=lambda points: [1] * len(points))
    monkeypatch.setattr("tcdcheck.oracle.subjects.serving.ServedFunction", lambda *_: mine)
    result = cli("check", "mine.py:f", "--role", "ranks")
    assert (result.code, "interrupted" in result.out, Path("tcdcheck-witness.json").exists()) == (1, True, True)


def test_check_and_check_input_wait_equally_long(monkeypatch):
    waits = []
    monkeypatch.setattr(Function, "ask", lambda self, role, case, rules, kind, timeout: waits.append(timeout))
    check(len, "ranks", timeout=2, stages=["fixed"])
    check_input(len, "ranks", [(0,)], timeout=2)
    assert set(waits) == {12}


def test_an_undecided_answer_is_tried_again_on_fewer_of_its_rows(monkeypatch):
    def gives_up_above_20_rows(role, case, *more, judge=examination.judge):
        return Verdict("unknown", "too hard") if len(case.points) > 20 else judge(role, case, *more)

    monkeypatch.setattr(examination, "judge", gives_up_above_20_rows)
    options = {"stages": ["repeats"], "max_points": 60}
    verdict = check(lambda p: tuned.ranks(p) + (len(p) > 12), "ranks", **options)
    assert (verdict.status, len(verdict.witness.points)) == ("fail", 13)
    assert check(tuned.ranks, "ranks", **options).status == "unknown"


SMALL = {"stages": ["fixed", "general"], "effort": 0.3, "discover": True}


def test_discovery_keeps_what_was_declared():
    one_shot = tuned.survival(tuned.tcd)
    assert check(one_shot, "survival", sequential=True, distance="truthful", maximise=True, **SMALL).status == "fail"
    assert check(tuned.classic, "distance", distance="truthful", maximise=True, **SMALL).status == "fail"
    assert check(lambda p: tuned.ranks(-p), "ranks", maximise=True, **SMALL).status == "fail"
    assert check(lambda p: tuned.ranks(-p), "ranks", **SMALL)


def test_survivors_cannot_tell_a_convention_from_nan():
    select = tuned.survival(lambda p: tuned.classic(p, p / np.ptp(p, axis=0)))
    verdict = check(select, "survival", **SMALL)
    assert (verdict.status, verdict.details["discovered"]["conventions"]) == ("unknown", ["infinite-constant"])
    assert "NaN" in verdict.reason.splitlines()[0]
    assert check(select, "survival", conventions=["infinite-constant"], **SMALL)


def test_settings_that_explain_next_to_nothing_are_not_offered():
    verdict = check(lambda p: np.full(len(p), 7), "ranks", **SMALL)
    assert (verdict.status, verdict.details["discovered"]["call"]) == ("fail", None)
    assert "To declare" not in verdict.reason and "explain only 0 of" in verdict.reason


def test_replay_takes_a_judge_s_witness_in_every_form(tmp_path):
    witness = judge_survivors([(0, 2), (1, 1), (2, 0)], [0, 1]).witness
    witness.save(path := tmp_path / "w.json")
    assert {replay(form).status for form in (witness, path, str(path), json.loads(path.read_text()))} == {"fail"}
    assert replay(witness, function=lambda points, size: [0, 1]).status == "fail"
    mended = replay(witness, survival=lambda points, size: [0, 2])
    assert (mended.status, mended.details["kept"]) == ("unknown", True)
    for options in (
        {"claim": "lemma-1"},
        {"distance": "classic"},
        {"maximise": False},
        {"function": len, "survival": len},
    ):
        with pytest.raises(InputError):
            replay(witness, **options)
    with pytest.raises(InputError, match="not None"):
        replay(judge_ranks([(0,)], [0]).witness)


@pytest.mark.parametrize("command", ["replay", "shrink"])
def test_the_commands_name_code_alike_and_ignore_no_option(command, cli):
    Path("mine.py").write_text(
        "def first(p, size): return range(size)\ndef ends(p, size): return [0, len(p) - 1][:size]\n"
    )
    line = [(0, 3), (1, 2), (2, 1), (3, 0)]
    judge_survivors(line, [0, 1]).witness.save("answer.json")
    Monitor(sequential=True, strict=False, invariants="lemma-11").observe(line, [0, 1])[0].save("claim.json")
    for file in ("answer.json", "claim.json"):
        assert [
            cli(command, file, *code).code for code in (("--function", "mine.py:first"), ("--survival", "mine.py:ends"))
        ] == [1, 3]
        assert cli(command, file, "--protocol", "text").code == 2
    idle = [("--claim", "lemma-1"), ("--distance", "classic")]
    idle += [("--minimise",), ("--convention", "mean"), ("--tolerance", "exact")] * (command == "shrink")
    assert {cli(command, "answer.json", *option).code for option in idle} == {2}


@pytest.mark.parametrize(
    "seconds", [lambda rows: 8 * (rows / 24) ** 5, lambda rows: 8 * (rows >= 24)], ids=["growing", "sudden"]
)
def test_a_function_that_turns_very_slow_is_spared_the_larger_inputs(seconds, timed):
    slow, seen = timed(tuned.ranks, seconds)
    verdict = check(slow, "ranks", stages=["fixed", "objectives", "large"], effort=0.2, max_points=130)
    assert (verdict.status, "too slow" in verdict.reason) == ("pass", True)
    assert sum(seconds(shape[0]) > 5 for shape, _ in seen) < len(seen) / 10


def test_how_long_a_function_sleeps_is_no_number_to_try():
    def delayed(seconds):
        return lambda points: time.sleep(seconds) or tuned.ranks(points)

    assert Function(delayed(0)).insight.constants == Function(delayed(0.37)).insight.constants


def test_a_look_back_that_is_cut_short_is_refuted_among_many_ties():
    points = np.array([(k, -k, 0) for k in np.random.default_rng(0).permutation(1500) ** 2], float)
    verdict = judge_distances(points, tuned.tcd(points, window=1200), budget=99)
    assert (verdict.status, len(verdict.details["rows"])) == ("fail", 2)


def test_such_a_look_back_in_survival_is_refuted_once_the_ties_are_broken():
    select, domain = tuned.survival(partial(tuned.tcd, window=100)), Domain(SURVIVAL, Rules())
    points = tuple((k, -k, 0) for k in Random(0).sample(range(10**6), 300))
    untied = next(easier_to_judge(domain, Case(points, 150)))
    verdicts = [
        judge_survivors(untied.points, f(np.array(untied.points, float), 150))
        for f in (select, tuned.survival(tuned.tcd))
    ]
    assert [verdict.status for verdict in verdicts] == ["fail", "pass"]


def test_a_crash_during_discovery_outlasts_the_budget(timed):
    def crashes(points):
        return tuned.tcd(points) if len(points) < 3 else 1 / 0

    verdict = check(timed(crashes, lambda rows: 0.1)[0], "distance", discover=True, budget=4)
    assert (verdict.status, verdict.witness.fault, len(verdict.witness.points)) == ("fail", "crash", 3)
    assert "cut short" in verdict.reason


@pytest.mark.parametrize("value", [2**53 + 1, 10**400])
def test_code_is_not_asked_again_about_an_input_that_would_be_rounded(value):
    witness = judge_ranks([(value,), (2**53,)], [0, 0]).witness
    with pytest.raises(InputError, match="cannot be given exactly as float64"):
        replay(witness, function=tuned.ranks)


def test_code_is_not_asked_again_without_a_size():
    with pytest.raises(InputError, match="how many rows"):
        replay(judge_survivors([(0, 2), (1, 1), (2, 0)], [7]).witness, function=tuned.survival(tuned.tcd))


def test_a_witness_is_shrunk_later_within_the_bounds_that_were_declared():
    def zeros(points):
        return np.zeros(len(points))

    found = check(zeros, "distance", min_points=4, min_objectives=2, stages=["fixed"]).witness
    again = asked_again(WrongAnswer.parse(json.dumps(found.to_json()).encode()), Function(zeros), shrink=True)
    assert np.shape(again.witness.points) == (4, 2)


def test_a_convention_that_only_makes_the_distances_undefined_is_no_hint():
    verdict = judge_survivors([(0, 9), (1, 8), (9, 0), (-np.inf, -np.inf)], [1])
    assert verdict.status == "fail"
    assert "population-ranges" not in verdict.reason
