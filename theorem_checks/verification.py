"""Runs the checks, and turns what they found into verdicts."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from tcdcheck.explore.workers import each_result
from tcdcheck.invariants.invariant import Tally
from tcdcheck.invariants.verdict import Status, worst
from tcdcheck.invariants.witness import Witness
from tcdcheck.reference.inputs import InputError
from tcdcheck.theorem_checks.claims import CLAIMS
from tcdcheck.theorem_checks.model import Check, Claim, Outcome
from tcdcheck.theorem_checks.registry import all_checks


@dataclass(frozen=True)
class Evidence:
    """What one check says about one claim."""

    name: str
    kind: str
    scope: str
    status: Status
    cases: int
    tally: Tally
    note: str = ""
    witness: Witness | None = None

    def to_json(self) -> dict[str, Any]:
        return {
            **{key: getattr(self, key) for key in ("name", "kind", "scope", "status", "cases", "note")},
            "checked": self.tally.checked,
            "decisive": self.tally.decisive,
            "not_applicable": dict(self.tally.not_applicable),
            "witness": self.witness and self.witness.to_json(),
        }


@dataclass(frozen=True)
class ClaimResult:
    claim: Claim
    evidence: tuple[Evidence, ...]

    @property
    def status(self) -> Status:
        return worst(evidence.status for evidence in self.evidence)

    @property
    def as_expected(self) -> bool:
        return self.status == self.claim.expected

    def to_json(self) -> dict[str, Any]:
        return {
            **{key: getattr(self.claim, key) for key in ("id", "statement", "role", "expected")},
            "status": self.status,
            "evidence": [evidence.to_json() for evidence in self.evidence],
        }


class Shard(NamedTuple):
    check: str
    number: int
    seed: int


def run_shard(shard: Shard) -> Outcome:
    return all_checks()[shard.check].run(shard.number, shard.seed)


def weigh(check: Check, claim: str, outcomes: Mapping[int, Outcome]) -> Evidence:
    """A failure needs a witness that replays; a pass needs every shard, every case and something decided."""
    total = Outcome()
    for number in sorted(outcomes):
        total.add(outcomes[number])
    finding = total.finding(claim)
    status, note = finding.tally.status, finding.note
    if finding.witness is not None:
        replayed = finding.witness.replay()
        status, note = replayed.status, finding.witness.violation.message
        note = note if status == "fail" else f"{note}; {replayed.reason}"
    elif status != "fail" and len(outcomes) < check.shards:
        status, note = "unknown", f"cut short after {len(outcomes)} of {check.shards} shards"
    elif status != "fail" and check.cases not in (None, total.cases):
        status, note = "unknown", f"saw {total.cases:,} cases, but the closed form gives {check.cases:,}"
    elif status == "unknown":
        note = note or "no case gave the claim anything to decide"
    return Evidence(check.name, check.kind, check.scope, status, total.cases, finding.tally, note, finding.witness)


def chosen_claims(ids: Iterable[str] | None) -> list[Claim]:
    names = [ids] if isinstance(ids, str) else list(dict.fromkeys(ids or CLAIMS))
    for name in names:
        if name not in CLAIMS:
            raise InputError(f"there is no claim {name!r}; the claims are {', '.join(CLAIMS)}")
    return [CLAIMS[name] for name in names]


def verify(
    claims: Iterable[str] | None = None,
    *,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> list[ClaimResult]:
    """Checks the claims with these ids, or all of them, on all cores unless `workers` says otherwise.

    `progress` is told the shards done and their total. After Ctrl-C, what was not finished is `unknown`.
    """
    chosen = chosen_claims(claims)
    checks = [check for check in all_checks().values() if any(claim.id in check.claims for claim in chosen)]
    shards = [Shard(check.name, number, seed) for check in checks for number in range(check.shards)]
    outcomes: dict[str, dict[int, Outcome]] = {check.name: {} for check in checks}
    try:
        for done, (shard, outcome) in enumerate(each_result(run_shard, shards, workers), 1):
            outcomes[shard.check][shard.number] = outcome
            if progress is not None:
                progress(done, len(shards))
    except KeyboardInterrupt:
        pass
    return [
        ClaimResult(claim, tuple(weigh(c, claim.id, outcomes[c.name]) for c in checks if claim.id in c.claims))
        for claim in chosen
    ]
