"""Theorem 2: with N at least the width, each member of R_t stays weakly dominated in every later population."""

import pytest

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


@pytest.mark.parametrize("space", SPACES)
def test_it_holds_on_every_population_of(space, verdict):
    assert verdict("theorem-2", space) == "pass"


@pytest.mark.parametrize("check", [check for check in checks_of("theorem-2") if check not in SPACES])
def test_it_holds_in_the_proofs_and_samples(check, verdict):
    assert verdict("theorem-2", check) == "pass"


def test_it_is_refuted_for_the_classic_distance(verdict):
    assert verdict("theorem-2-classic", "theorem-2-classic") == "fail"


def test_it_is_refuted_for_n_below_the_width(verdict):
    assert verdict("theorem-2-below-width", "theorem-2-below-width") == "fail"
