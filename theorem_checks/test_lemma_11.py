"""Lemma 11: in sequential selection on OneMinMax with both extremes, whoever has tCD > 4/(N-1) survives."""

import pytest

from tcdcheck.theorem_checks.registry import checks_of

SPACES = [
    "spread-n1..4",  # every multiset, for every N
    "spread-n1..10-sets",  # every set of values, for every N
    "largest-removed",  # the last removal from every set of values, for n up to 16
    "bits-n2",  # all runs on strings of 2 bits
    "bits-n3",  # and of 3 bits
]


@pytest.mark.parametrize("space", SPACES)
def test_it_holds_on_every_population_of(space, verdict):
    assert verdict("lemma-11", space) == "pass"


@pytest.mark.parametrize("check", [check for check in checks_of("lemma-11") if check not in SPACES])
def test_it_holds_in_the_proofs_and_samples(check, verdict):
    assert verdict("lemma-11", check) == "pass"


def test_it_is_refuted_with_half_the_bound(verdict):
    assert verdict("lemma-11-half-bound", "lemma-11-half-bound") == "fail"
