"""The claims and their evidence. `pytest --pyargs tcdcheck.theorem_checks` asserts them all."""

from tcdcheck.theorem_checks.claims import CLAIMS, Claim
from tcdcheck.theorem_checks.hunting.conjectures import Conjecture, conjecture
from tcdcheck.theorem_checks.hunting.guarantee_table import Guarantee, guarantees
from tcdcheck.theorem_checks.hunting.hunts import hunt
from tcdcheck.theorem_checks.replaying import replay
from tcdcheck.theorem_checks.results import ClaimResult, Evidence
from tcdcheck.theorem_checks.verification import verify

__all__ = [
    "CLAIMS",
    "Claim",
    "ClaimResult",
    "Conjecture",
    "Evidence",
    "Guarantee",
    "conjecture",
    "guarantees",
    "hunt",
    "replay",
    "verify",
]
