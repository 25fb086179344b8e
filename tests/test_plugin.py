import re
import subprocess
import sys

import pytest

from tcdcheck import InputError, suite
from tcdcheck.theorem_checks import CLAIMS
from tcdcheck.theorem_checks.registry import checks_of

SUITES = """
import pytest
import tcdcheck
from tcdcheck.oracle.conformance import bugs

stages = ["fixed", "negative-values"]
test_right = tcdcheck.suite(bugs.ranks, "ranks", stages=stages)
test_wrong = tcdcheck.suite(bugs.implementation("minimises"), "ranks", stages=stages, expected_failures={"fixed": "x"})
test_mended = tcdcheck.suite(bugs.ranks, "ranks", stages=["fixed"], expected_failures={"fixed": "known"})
test_unknown = tcdcheck.suite(bugs.ranks, "ranks", stages=["fixed"], min_points=99, expected_failures={"fixed": "x"})
test_unfair = tcdcheck.suite(bugs.survivors, "survival", stages=[], uniform_ties=1e-4)

def test_watched(tcd_monitor):
    tcd_monitor.observe([(0, 1), (1, 0), (1, 0)], [0, 1])

@pytest.mark.tcd_monitor(strict=False)
def test_lost(tcd_monitor):
    tcd_monitor.observe([(0, 1), (1, 0), (1, 0)], [1, 2])

def test_idle(tcd_monitor):
    pass
"""


def run_pytest(folder, text, *options):
    (folder / "test_it.py").write_text(text)
    return subprocess.run([sys.executable, "-m", "pytest", "-rA", *options], cwd=folder, capture_output=True, text=True)


@pytest.mark.slow
def test_suites_and_the_fixture_under_xdist(tmp_path):
    lines = run_pytest(tmp_path, SUITES, "-n", "2").stdout.splitlines()
    words = [line.split() for line in lines if line.startswith(("PASSED ", "FAILED ", "XFAIL "))]
    assert {w[1].removeprefix("test_it.py::test_"): w[0] for w in words} == {
        "right[fixed]": "PASSED", "right[negative-values]": "PASSED",
        "wrong[fixed]": "XFAIL", "wrong[negative-values]": "FAILED",
        "mended[fixed]": "FAILED", "unknown[fixed]": "FAILED", "unfair[uniform-ties]": "FAILED",
        "watched": "PASSED", "lost": "FAILED", "idle": "FAILED",
    }  # fmt: skip


def test_a_run_that_does_not_use_the_plugin_loads_nothing_heavy(tmp_path):
    text = "import sys\ndef test():\n    assert not {'numpy', 'z3', 'numba', 'typer', 'msgspec'} & set(sys.modules)\n"
    assert run_pytest(tmp_path, text).returncode == 0


def outcomes(run):
    found = re.findall(r"^(PASSED|FAILED|XFAIL|ERROR) test_it.py::(\S+)", run.stdout, re.MULTILINE)
    return {name: word for word, name in found}


CONJECTURES = """
import os
import unittest
from unittest import mock
import pytest
import tcdcheck

small = tcdcheck.conjecture(m=2, max_rows=3, max_value=1)

@pytest.fixture(autouse=True, params=[1, 2])
def twice(request):
    pass

@pytest.mark.slow
@small
def marked(step):
    return step.kept == step.values

@small
@pytest.mark.xfail
def marked_below(step):
    return step.kept == step.values

@mock.patch.dict(os.environ, PATCHED="1")
@small
def patched(step):
    return "PATCHED" in os.environ

@tcdcheck.conjecture(budget=0.01)
def undecided(step):
    return True

@tcdcheck.conjecture(budget=0.01, strict=True)
def strict(step):
    return True

class TestInside:
    test_ranks = tcdcheck.suite(lambda points: [0] * len(points), "ranks", stages="fixed")

    @small
    def somebody_stays(step):
        return step.size > 0

    @staticmethod
    @small
    def static(step):
        return False

class Unit(unittest.TestCase):
    @small
    def never(step):
        return False
"""


def test_conjectures_and_suites_are_collected_wherever_they_stand(tmp_path):
    run = run_pytest(tmp_path, CONJECTURES)
    expected = {
        "marked[{}]": "FAILED", "marked_below[{}]": "XFAIL", "patched[{}]": "PASSED", "strict[{}]": "FAILED",
        "TestInside::test_ranks[{}-fixed]": "FAILED", "TestInside::somebody_stays[{}]": "PASSED",
        "TestInside::static[{}]": "FAILED",
    }  # fmt: skip
    found = outcomes(run)
    assert found.pop("Unit::test_never") != "PASSED"
    assert found == {name.format(k): word for name, word in expected.items() for k in (1, 2)}
    assert "2 skipped" in run.stdout and "has rank 0, but its rank is 1" in run.stdout


MONITORED = """
import pytest
import tcdcheck

R = [(0, 2), (1, 1), (1, 1), (2, 0)]

def test_no_distances(tcd_monitor):
    tcd_monitor.observe(R, [0, 1, 3])

@pytest.mark.tcd_monitor(require=["lemma-1"])
def test_required(tcd_monitor):
    tcd_monitor.observe(R, [0, 1, 3])

@pytest.mark.tcd_monitor(require=["lemma-1"])
def test_forgot_the_fixture():
    pass

@pytest.mark.tcd_monitor(require="lemma-1")
class TestOuter:
    @pytest.mark.tcd_monitor(sequential=True)
    def test_inner(self, tcd_monitor):
        tcd_monitor.observe(R, [0, 1, 3])

@pytest.fixture
def late(tcd_monitor):
    yield tcd_monitor.observe(R, [0, 1, 3])
    tcd_monitor.observe(R, [0, 1, 2])

@pytest.mark.tcd_monitor(strict=False)
def test_late(late):
    pass

def test_swallowed(tcd_monitor):
    tcd_monitor.observe(R, [0, 1, 3])
    with pytest.raises(AssertionError):
        tcdcheck.watch(lambda points: [1] * len(points), "ranks", monitor=tcd_monitor)(R)
"""


@pytest.mark.parametrize("options", [[], pytest.param(["-n", "2"], marks=pytest.mark.slow)])
def test_the_summary_names_the_claims_that_a_green_test_did_not_assert(tmp_path, options):
    run = run_pytest(tmp_path, MONITORED, *options)
    failed = dict.fromkeys(
        ["test_required", "test_forgot_the_fixture", "test_swallowed", "TestOuter::test_inner"], "FAILED"
    )
    assert outcomes(run) == {"test_no_distances": "PASSED", "test_late": "ERROR", **failed}
    summary = run.stdout.partition("claims that were not put to the test")[2]
    assert re.findall(r"^(\S+), in test_it.py::test_late and 1 more: it needs", summary, re.MULTILINE) == [
        "lemma-1", "lemma-11",
    ]  # fmt: skip


def test_a_suite_without_stages_is_refused():
    for stages in ([], ["fxied"]):
        with pytest.raises(InputError, match="stage"):
            suite(len, "ranks", stages=stages)


def test_a_claim_is_selected_by_its_id(tmp_path):
    def collected(*options):
        command = [sys.executable, "-m", "pytest", "--pyargs", "tcdcheck.theorem_checks", "--co", "-q", *options]
        return re.findall(
            r"::\w+\[(.*)\]", subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
        )

    chosen = [name.split()[0] for name in collected("-m", "claim(id='lemma-1')")]
    assert sorted(chosen) == [*["lemma-1"] * len(checks_of("lemma-1")), "lemma-1-classic", "lemma-1-uncorrelated"]
    every = collected()
    assert {name.split()[0] for name in every} == set(CLAIMS)
    sampled = [name for name in every if CLAIMS[name.split()[0]].asymptotic and ": coq-" not in name]
    assert not [name for name in sampled if "refuted" in name or "holds" in name]
