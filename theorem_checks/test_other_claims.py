"""The rest of the registry: one test for each claim and each check that bears on it."""

import pytest

from tcdcheck.invariants.catalogue import CENTRAL
from tcdcheck.theorem_checks.claims import CLAIMS
from tcdcheck.theorem_checks.pytest_cases import cases

# The central claims and their controls have files of their own.
OTHERS = [claim.id for claim in CLAIMS.values() if claim.id not in CENTRAL and claim.role != "control"]


@pytest.mark.parametrize(("claim", "check"), [case for claim in OTHERS for case in cases(claim)])
def test_claim(claim, check, verdict):
    assert verdict(claim, check) == CLAIMS[claim].expected
