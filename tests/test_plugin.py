import subprocess
import sys

import pytest

SUITES = """
import pytest
import tcdcheck
from tcdcheck.oracle.driving import bugs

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
