"""Every check, by its name: the one list that pytest and the command line both read."""

from functools import cache

from tcdcheck.theorem_checks import exhaustive, sampled
from tcdcheck.theorem_checks.model import Check


@cache
def all_checks() -> dict[str, Check]:
    checks = [*exhaustive.checks(), *sampled.checks()]
    return {check.name: check for check in checks}
