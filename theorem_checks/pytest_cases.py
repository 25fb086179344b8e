"""The parameters of the claims' tests. Each is named after its claim, and marked with that claim's id."""

from collections.abc import Iterable
from typing import Any

import pytest

from tcdcheck.theorem_checks.claims import CLAIMS
from tcdcheck.theorem_checks.registry import all_checks, checks_of

# By the expected verdict, and by whether the check can only be a sample of the claim.
_WORDS = {
    ("pass", False): "holds",
    ("pass", True): "is consistent",
    ("fail", False): "is refuted",
    ("fail", True): "is rejected by samples",
}


def cases(claim: str, checks: Iterable[str] | None = None, *, control_of: str | None = None) -> list[Any]:
    """One for each check, by default for all that bear on the claim. A control also counts as a test of its claim."""
    known = CLAIMS[claim]
    marks = [pytest.mark.claim(id=name) for name in (claim, control_of) if name] + [pytest.mark.slow] * known.asymptotic

    def named(check: str) -> str:
        return f"{claim} {_WORDS[known.expected, known.asymptotic and all_checks()[check].kind != 'proved']}: {check}"

    chosen = checks_of(claim) if checks is None else checks
    return [pytest.param(claim, check, id=named(check), marks=marks) for check in chosen]
