"""The registry as tests: one for each claim and each check that bears on it."""

from functools import cache

import pytest

from tcdcheck.theorem_checks.claims import CLAIMS
from tcdcheck.theorem_checks.outcomes import Outcome
from tcdcheck.theorem_checks.registry import all_checks
from tcdcheck.theorem_checks.verification import Shard, run_shard, weigh

PAIRS = [(claim, check.name) for check in all_checks().values() if not check.deep for claim in check.claims]


@cache
def outcomes(check: str) -> dict[int, Outcome]:
    return {number: run_shard(Shard(check, number, 0)) for number in range(all_checks()[check].shards)}


@pytest.mark.parametrize(
    ("claim", "check"),
    PAIRS,
    ids=[f"{claim} {'holds' if CLAIMS[claim].expected == 'pass' else 'is refuted'}: {check}" for claim, check in PAIRS],
)
def test_claim(claim: str, check: str) -> None:
    evidence = weigh(all_checks()[check], claim, outcomes(check))
    assert evidence.status == CLAIMS[claim].expected, f"{evidence.scope}: {evidence.note}"
