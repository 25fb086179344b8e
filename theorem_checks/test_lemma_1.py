"""Lemma 1: each objective vector has exactly one individual of positive tCD; its other copies have 0."""

import pytest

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


@pytest.mark.parametrize("space", SPACES)
def test_it_holds_on_every_population_of(space, verdict):
    assert verdict("lemma-1", space) == "pass"


@pytest.mark.parametrize("check", [check for check in checks_of("lemma-1") if check not in SPACES])
def test_it_holds_in_the_proofs_and_samples(check, verdict):
    assert verdict("lemma-1", check) == "pass"


def test_it_is_refuted_for_the_classic_distance(verdict):
    assert verdict("lemma-1-classic", "lemma-1-classic") == "fail"


def test_it_is_refuted_for_uncorrelated_ties(verdict):
    assert verdict("lemma-1-uncorrelated", "lemma-1-uncorrelated") == "fail"
