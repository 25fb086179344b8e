"""The rest of the registry: one test for each claim and each check that bears on it."""

import pytest

from tcdcheck.theorem_checks.claims import CLAIMS
from tcdcheck.theorem_checks.registry import checks_of

CENTRAL = ("lemma-1", "theorem-2", "lemma-11")  # these and their controls have files of their own
CONTROLS = (
    "lemma-1-classic",
    "lemma-1-uncorrelated",
    "theorem-2-classic",
    "theorem-2-below-width",
    "lemma-11-half-bound",
)
PAIRS = [
    pytest.param(
        claim.id, check, id=f"{claim.id} {'holds' if claim.expected == 'pass' else 'is refuted'}: {check}",
        marks=[pytest.mark.slow] if claim.asymptotic else [],
    )
    for claim in CLAIMS.values() if claim.id not in CENTRAL + CONTROLS for check in checks_of(claim.id)
]  # fmt: skip


@pytest.mark.parametrize(("claim", "check"), PAIRS)
def test_claim(claim, check, verdict):
    assert verdict(claim, check) == CLAIMS[claim].expected
