"""Lemma 11: in sequential selection on OneMinMax with both extremes, whoever has tCD > 4/(N-1) survives."""

import pytest

from tcdcheck.theorem_checks.pytest_cases import cases
from tcdcheck.theorem_checks.registry import checks_of

SPACES = [
    "spread-n1..4",  # every multiset, for every N
    "spread-n1..10-sets",  # every set of values, for every N
    "largest-removed",  # the last removal from every set of values, for n up to 16
    "bits-n2",  # all runs on strings of 2 bits
    "bits-n3",  # and of 3 bits
]


@pytest.mark.parametrize(("claim", "space"), cases("lemma-11", SPACES))
def test_on_every_population(claim, space, verdict):
    assert verdict(claim, space) == "pass"


@pytest.mark.parametrize(("claim", "check"), cases("lemma-11", [c for c in checks_of("lemma-11") if c not in SPACES]))
def test_in_the_proofs_and_samples(claim, check, verdict):
    assert verdict(claim, check) == "pass"


@pytest.mark.parametrize(("control", "check"), cases("lemma-11-half-bound", control_of="lemma-11"))
def test_it_fails_with_half_the_bound(control, check, verdict):
    assert verdict(control, check) == "fail"
