"""Lemma 1: each objective vector has exactly one individual of positive tCD; its other copies have 0."""

import pytest

from tcdcheck.theorem_checks.pytest_cases import cases
from tcdcheck.theorem_checks.registry import checks_of

SPACES = [
    "grid4^1-upto6",  # up to 6 points of {0..3}
    "grid3^2-upto5",  # up to 5 points of {0..2}^2
    "grid3^3-upto3",  # up to 3 points of {0..2}^3
    "grid2^3-upto4",  # up to 4 points of {0,1}^3
    "omm-n4",  # after every removal, on OneMinMax
    "cube",  # the same on {0,1}^3
    "bits-n2",  # all runs on strings of 2 bits
    "bits-n3",  # and of 3 bits
]


@pytest.mark.parametrize(("claim", "space"), cases("lemma-1", SPACES))
def test_on_every_population(claim, space, verdict):
    assert verdict(claim, space) == "pass"


@pytest.mark.parametrize(("claim", "check"), cases("lemma-1", [c for c in checks_of("lemma-1") if c not in SPACES]))
def test_in_the_proofs_and_samples(claim, check, verdict):
    assert verdict(claim, check) == "pass"


@pytest.mark.parametrize(("control", "check"), cases("lemma-1-classic", control_of="lemma-1"))
def test_it_fails_for_the_classic_distance(control, check, verdict):
    assert verdict(control, check) == "fail"


@pytest.mark.parametrize(("control", "check"), cases("lemma-1-uncorrelated", control_of="lemma-1"))
def test_it_fails_for_uncorrelated_ties(control, check, verdict):
    assert verdict(control, check) == "fail"
