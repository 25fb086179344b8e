"""Theorem 2: with N at least the width, each member of R_t stays weakly dominated in every later population."""

import pytest

from tcdcheck.theorem_checks.pytest_cases import cases
from tcdcheck.theorem_checks.registry import checks_of

SPACES = [
    "omm-n1..3",  # each benchmark with N = width
    "omm-n4",
    "lotz-n1..3",
    "cocz-n4",
    "ojzj-n4",
    "dltb-n4",
    "omm-n1..4-above",  # N = width + 1
    "cube",  # three objectives: {0,1}^3
    "omm-m4-n4-sets",  # four objectives
    "bits-n2",  # all runs on strings of 2 bits
]


@pytest.mark.parametrize(("claim", "space"), cases("theorem-2", SPACES))
def test_on_every_population(claim, space, verdict):
    assert verdict(claim, space) == "pass"


@pytest.mark.parametrize(("claim", "check"), cases("theorem-2", [c for c in checks_of("theorem-2") if c not in SPACES]))
def test_in_the_proofs_and_samples(claim, check, verdict):
    assert verdict(claim, check) == "pass"


@pytest.mark.parametrize(("control", "check"), cases("theorem-2-classic", control_of="theorem-2"))
def test_it_fails_for_the_classic_distance(control, check, verdict):
    assert verdict(control, check) == "fail"


@pytest.mark.parametrize(("control", "check"), cases("theorem-2-below-width", control_of="theorem-2"))
def test_it_fails_for_n_below_the_width(control, check, verdict):
    assert verdict(control, check) == "fail"
