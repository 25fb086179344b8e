"""The mistakes that tuning brings are caught, and plain code is not accused. `benchmarks/corpus.py` tries ten seeds."""

import json
import re
import subprocess
import sys
import time
from pathlib import Path
from random import Random

import needs
import numpy as np
import pytest
import tuned

from tcdcheck import InputError, check, check_input, judge_distances, judge_survivors
from tcdcheck.oracle import WrongAnswer
from tcdcheck.oracle.checking import shrinking as reduction
from tcdcheck.oracle.checking.pace import Pace
from tcdcheck.oracle.conformance import bugs
from tcdcheck.oracle.inputs import awkward_numbers, large_inputs
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.plan import BASIC, STAGES
from tcdcheck.oracle.judging.roles import DISTANCE, RANKS, SURVIVAL
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
NEW = [stage for stage in STAGES if stage not in BASIC[:-1]]


@pytest.fixture(autouse=True)
def steady_pace(monkeypatch):
    """Each call is taken to last as long as it would on one fixed machine, so the same inputs are left out on all."""
    note = Pace.note
    monkeypatch.setattr(Pace, "note", lambda pace, case, seconds: note(pace, case, pace._work(case) * 5e-9))


QUICK = ["a byte for ranks", "copies by their bytes", "float32 at the cut", "a range of 1e-200", "a cache by its text"]


@pytest.mark.parametrize("name", needs.quick_for(QUICK, tuned.WRONG))
def test_each_is_caught(name):
    make, role, options = tuned.WRONG[name]
    verdict = check(make(), role, stages=NEW, **options)
    assert verdict.status == "fail"
    assert verdict.witness.fault != "wrong" or verdict.witness.replay().status == "fail"


@pytest.mark.parametrize("name", needs.quick_for(["tcd, divided first"], tuned.RIGHT))
def test_plain_code_passes_with_the_whole_scope(name):
    function, role, options = tuned.RIGHT[name]
    verdict = check(function, role, **options)
    scope = verdict.details["scope"]
    assert verdict, verdict.reason
    assert (scope["largest"] > 2048, scope["most_copies"] > 256, scope["objectives"]) == (True, True, [1, 65])
    assert (scope["smallest_gap"] < 1e-200, scope["largest_value"] > 1e200) == (True, True)
    assert role == "distance" or scope["most_fronts"] > 256
    assert not [text for text in scope["not_tried"] if "in over" in text or "stage" in text]


@pytest.mark.parametrize("sequential", [False, True])
@pytest.mark.parametrize("distance", ["truthful", "classic"])
def test_inputs_called_fair_are_so_for_each_plain_way_to_compute(distance, sequential):
    domain, rng = Domain(SURVIVAL, Rules(distance, sequential)), Random(0)
    measure = tuned.tcd if distance == "truthful" else tuned.classic
    for case in filter(domain.is_fair, awkward_numbers.small_number_cases(domain, rng, 15)):
        for way in (measure, tuned.divided_first(measure), tuned.by_reciprocal(measure)):
            rows = tuned.survival(way, sequential)(np.array(case.points, float), case.size)
            assert judge_survivors(case.points, rows, distance=distance, sequential=sequential), case


def test_an_offset_is_fair_only_if_dividing_by_the_range_is_exact():
    for span, fair in ((8, True), (7, False)):
        points = tuple((10**9 + k, -k) for k in range(span + 1))
        legal = judge_distances(points, tuned.divided_first(tuned.tcd)(np.array(points, float)))
        assert Domain(DISTANCE, Rules()).is_fair(Case(points)) == bool(legal) == fair


@pytest.mark.parametrize("name", large_inputs.TRAITS)
@pytest.mark.parametrize("kind", ["float64", "float32", "int64"])
def test_every_trait_gives_a_fair_input_of_the_size_asked_for(name, kind):
    rules, rng = Rules(maximise=False, tolerance="float32" if kind == "float32" else "float64"), Random(0)
    domain = Domain(RANKS if large_inputs.TRAITS[name].has_fronts else DISTANCE, rules, kind)
    case = large_inputs.as_case(domain, large_inputs.TRAITS[name].rows(domain, rng, 300), rng)
    assert (len(case.points), domain.is_fair(case)) == (300, True)


@pytest.mark.slow
def test_a_large_witness_names_its_threshold_and_is_not_printed_whole(cli, monkeypatch):
    monkeypatch.setattr(reduction, "WORK", 500)
    Path("mine.py").write_text("import tuned\ndef f(p):\n    return tuned.ranks(p) + (len(p) > int('150'))\n")
    monkeypatch.setenv("PYTHONPATH", str(Path(tuned.__file__).parent))
    result = cli("check", "mine.py:f", "--role", "ranks", "--min-points", 100, "--html", "p.html")
    assert (result.code, "The threshold found is 151 points" in result.out, "--max-points" in result.out) == (
        1,
        True,
        True,
    )
    assert (len(result.out) < 3000, len(WrongAnswer.load("tcdcheck-witness.json").points)) == (True, 151)
    result = cli("check", "mine.py:f", "--role", "ranks", "--min-points", 100, "--max-points", 150, "--json").json
    assert (result["status"], result["scope"]["largest"]) == ("pass", 150)
    assert "more than 150 points (max_points)" in result["scope"]["not_tried"]


@pytest.mark.slow
def test_max_points_raises_the_size():
    verdict = check(tuned.classic, "distance", distance="classic", stages=["large"], min_points=3000, max_points=4500)
    assert (verdict.status, verdict.details["largest"]) == ("pass", 4500)


def test_max_objectives_is_kept_to_if_it_is_given():
    for options, most in (({}, 65), ({"max_objectives": 10}, 10), ({"max_objectives": 20}, 20)):
        verdict = check(tuned.ranks, "ranks", stages=["large"], max_points=30, **options)
        assert verdict.details["scope"]["objectives"][1] == most


@pytest.mark.parametrize(
    ("bug", "role", "enough", "too_little"),
    [
        ("tiny-range-constant", "distance", 1e-9, 1e-12),
        ("epsilon-in-range", "distance", 1e-9, 1e-12),
        ("copies-by-rounding", "distance", 1e-12, 1e-15),
        ("slack-in-dominance", "ranks", 1e-10, 1e-11),
    ],
)
def test_an_epsilon_can_be_declared(bug, role, enough, too_little):
    stages, seen = ["fixed", "small-numbers"], []
    verdict = check(bugs.implementation(bug), role, stages=stages, min_gap=too_little)
    assert ("numbers: two values are" in verdict.reason, "min_gap (--min-gap)" in verdict.reason) == (True, True)
    verdict = check(
        lambda p: seen.append(p) or bugs.implementation(bug)(p), role, stages=stages, min_gap=enough, effort=0.5
    )
    assert (verdict.status, f"gaps of {enough:g} or less" in verdict.reason) == ("pass", True), verdict.reason
    gaps = np.concatenate([np.diff(np.unique(column)) for p in seen for column in p.T])
    assert enough < gaps.min() == verdict.details["scope"]["smallest_gap"] < 3 * enough


def test_a_declared_epsilon_excuses_nothing_else():
    single, stages = bugs.implementation("single-precision"), ["general", "small-numbers"]
    assert check(single, "distance", min_gap=1e-9, stages=stages, max_points=4).status == "fail"
    for options in ({"min_gap": -1}, {"min_gap": "1"}, {"max_points": 0}, {"max_points": 3, "min_points": 4}):
        with pytest.raises(InputError):
            check(tuned.tcd, "distance", **options)


SENTINEL = 77_777.5


def with_a_sentinel(points):
    return tuned.ranks(np.where(points == SENTINEL, -np.inf, points))


def with_a_window(points, rows=(700, 710)):
    return tuned.ranks(points) + (rows[0] < len(points) <= rows[1])


def behind_three_branches(points):
    if points.shape[1] == 5:  # noqa: SIM102
        if (points[:, 4] == points[0, 4]).all():  # noqa: SIM102
            if (points[:, 0] == 123.25).any():
                return tuned.ranks(points) + 1
    return tuned.ranks(points)


@pytest.mark.parametrize("function", [with_a_sentinel, with_a_window, behind_three_branches])
def test_the_code_guides_the_search(function):
    assert check(function, "ranks", stages=["guided"], effort=3).status == "fail"


def test_lines_that_never_ran_are_named(cli):
    Path("mine.py").write_text(
        "from tcdcheck import reference\n"
        "def helper(p):\n    if p.dtype == complex:\n        p = p.real\n        p = p.copy()\n    return p\n"
        "def unrelated():\n    return 1\n"
        "def f(p):\n    return reference.classic_crowding_distance(helper(p))\n"
    )
    arguments = ("check", "mine.py:f", "--role", "distance", "--distance", "classic", "--max-points", 2)
    assert "Lines that never ran: mine.py 4-5." in cli(*arguments, "--effort", 0.1).out
    assert cli(*arguments, "--effort", 0.1, "--json").json["scope"]["lines_never_run"] == {"mine.py": [4, 5]}


@pytest.mark.slow
def test_a_hang_that_needs_many_rows_is_no_mere_slowness():
    verdict = check(lambda p: time.sleep(99 * (len(p) > 128)) or tuned.ranks(p), "ranks", stages=["large"], timeout=0.2)
    assert verdict.witness.fault == "hang"


CACHED = """
import numpy as np
from tcdcheck import reference
cache = {}
def f(points):
    key = points.shape, np.sort(points, axis=0).tobytes()
    return cache.setdefault(key, reference.truthful_crowding_distance(points))
"""


def run_pytest(test):
    Path("test_witness.py").write_text(test)
    return subprocess.run([sys.executable, "-m", "pytest", "-q", "test_witness.py"], capture_output=True).returncode


@pytest.mark.slow
def test_a_witness_that_needs_earlier_calls_has_them(cli):
    Path("mine.py").write_text(CACHED)
    result = cli("check", "mine.py:f", "--role", "distance", "--json").json
    assert (len(result["witness"]["earlier"]), result["witness"]["version"], "keeps state" in result["reason"]) == (
        1,
        2,
        True,
    )
    assert run_pytest(result["test"]) == 1
    assert cli("shrink", "tcdcheck-witness.json", "--function", "mine.py:f").code == 1
    assert len(WrongAnswer.load("tcdcheck-shrunk.json").earlier) == 1
    Path("mine.py").write_text(CACHED.replace("np.sort(points, axis=0)", "points"))
    assert run_pytest(result["test"]) == 0


@pytest.mark.parametrize("name", ["a cache by sorted rows", "ranges kept for the next call"])
def test_a_closure_is_replayed_as_it_was_at_the_start(name):
    make = tuned.WRONG[name][0]
    witness = check(make(), "distance", stages=["repeats"]).witness
    earlier = [(case.points, case.size) for case in witness.earlier]
    assert (len(earlier), check_input(make(), "distance", witness.points).status) == (1, "pass")
    assert check_input(make(), "distance", witness.points, earlier=earlier).status == "fail"


def test_what_cannot_be_replayed_afresh_says_so():
    unpicklable = (x for x in ())
    verdict = check(lambda p: [1] * len(p) if unpicklable else None, "ranks")
    assert (verdict.status, "cannot be loaded in a fresh process" in verdict.reason) == ("fail", True)


def test_the_frozen_witness_with_earlier_calls_opens_whole(tmp_path):
    sample = needs.SAMPLES / "answer-2.json"
    witness = WrongAnswer.load(sample)
    assert (len(witness.earlier), witness.replay().status, "after a call on" in str(witness)) == (1, "fail", True)
    witness.save(tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads(sample.read_text())


def pruning_with_spare_copies_first(points, size):
    """On OneMinMax it loses no value, but no sample can show that."""
    return tuned.survival(lambda front: np.where(tuned.tcd(front) > 0, tuned.classic(front) + 1, 0), True)(points, size)


@pytest.mark.slow
def test_a_sampled_guarantee_gives_its_steps_and_is_not_said_to_be_kept(cli, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(tuned.__file__).parent))
    options = ("--role", "survival", "--distance", "classic", "--sequential")
    result = cli("check", f"{__file__}:pruning_with_spare_copies_first", *options, "--json").json
    assert result["guarantees"]["theorem-2"]["status"] == "unknown"
    assert int(re.match(r"not broken in (\d+) sampled steps", result["guarantees"]["theorem-2"]["reason"])[1]) > 300
    assert "keeps" not in cli("check", f"{__file__}:pruning_with_spare_copies_first", *options).out


def test_an_object_that_cannot_be_looked_at_does_not_stop_a_check():
    class Touchy:
        def __getattribute__(self, name):
            raise RuntimeError(name)

    touchy = Touchy()
    assert check(lambda p: tuned.ranks(p) if touchy is not None else None, "ranks", stages=["fixed"])
