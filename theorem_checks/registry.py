"""Every check, by its name: the one list that pytest and the command line both read."""

from functools import cache

from tcdcheck.theorem_checks import classic_threshold, deep, exhaustive, findings, sampled
from tcdcheck.theorem_checks.outcomes import Check
from tcdcheck.theorem_checks.proofs import coq_evidence, solver_evidence
from tcdcheck.theorem_checks.runtime import chains, growth, premises, proved_bound


@cache
def all_checks() -> dict[str, Check]:
    sources = (
        coq_evidence, solver_evidence, exhaustive, deep, findings, classic_threshold, sampled, premises, chains, growth,
        proved_bound,
    )  # fmt: skip
    return {check.name: check for source in sources for check in source.checks()}


def checks_of(claim: str, *kinds: str) -> list[str]:
    """The names of its checks at the default depth: of these kinds, or of all."""
    bearing = (check for check in all_checks().values() if claim in check.claims and not check.deep)
    return [check.name for check in bearing if not kinds or check.kind in kinds]
