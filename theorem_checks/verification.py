"""Runs the checks, and turns what they found into verdicts."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from time import process_time
from typing import Any, NamedTuple

from tcdcheck.invariants.invariant import Tally
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.verdict import Status, worst
from tcdcheck.jobs.runner import Runner
from tcdcheck.jobs.workers import WorkersLost, pool_size
from tcdcheck.reference.inputs import InputError
from tcdcheck.storage.files import PathLike
from tcdcheck.theorem_checks.claims import CLAIMS, Claim
from tcdcheck.theorem_checks.outcomes import STRENGTHS, Check, Outcome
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

    @property
    def strength(self) -> str:
        """That of the best evidence for the verdict. Nothing finite is more than a sample of a growth rate."""
        kinds = {evidence.kind for evidence in self.evidence if evidence.status == self.status != "unknown"}
        if self.claim.asymptotic and kinds:
            return STRENGTHS["sampled"]
        if any(evidence.witness and evidence.status == "fail" for evidence in self.evidence):
            return "witness"
        return next((text for kind, text in STRENGTHS.items() if kind in kinds), "none")

    @property
    def word(self) -> str:
        """The verdict for people."""
        sampled = self.strength == STRENGTHS["sampled"] and self.claim.asymptotic
        words = {"pass": "consistent" if sampled else "pass", "fail": "rejected" if sampled else "refuted"}
        word = words.get(self.status, "unknown")
        return word if self.as_expected or self.status == "unknown" else f"{word.upper()}, NOT AS EXPECTED"

    def to_json(self) -> dict[str, Any]:
        return {
            "strength": self.strength,
            **{key: getattr(self.claim, key) for key in ("id", "statement", "role", "expected")},
            "status": self.status,
            "evidence": [evidence.to_json() for evidence in self.evidence],
        }


class Shard(NamedTuple):
    check: str
    number: int
    seed: int


def run_shard(shard: Shard) -> dict[str, Any]:
    return all_checks()[shard.check].run(shard.number, shard.seed).to_json()


def weigh(check: Check, claim: str, outcomes: Mapping[int, Outcome], stopped: str = "") -> Evidence:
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
        status, note = (
            "unknown",
            f"cut short after {len(outcomes)} of {check.shards} shards" + f": {stopped}" * bool(stopped),
        )
    elif status != "fail" and check.cases not in (None, total.cases):
        status, note = "unknown", f"saw {total.cases:,} cases, but the closed form gives {check.cases:,}"
    elif status != "fail" and finding.open:
        status, note = "unknown", finding.open
    elif status == "unknown":
        note = note or "no case gave the claim anything to decide"
    return Evidence(check.name, check.kind, check.scope, status, total.cases, finding.tally, note, finding.witness)


def chosen_claims(ids: Iterable[str] | None) -> list[Claim]:
    names = [ids] if isinstance(ids, str) else list(dict.fromkeys(ids or CLAIMS))
    for name in names:
        if name not in CLAIMS:
            raise InputError(f"there is no claim {name!r}; the claims are {', '.join(CLAIMS)}")
    return [CLAIMS[name] for name in names]


def checks_for(claims: list[Claim], deep: bool) -> list[Check]:
    ids = {claim.id for claim in claims}
    return [check for check in all_checks().values() if not ids.isdisjoint(check.claims) and (deep or not check.deep)]


def verify(
    claims: Iterable[str] | None = None,
    *,
    deep: bool = False,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: PathLike | None = None,
    progress: Callable[[int, int], object] | None = None,
    tell: Callable[[str], object] = lambda note: None,
) -> list[ClaimResult]:
    """Checks the claims with these ids, or all of them: on all cores, on `workers` of them, or on a Dask `scheduler`.

    `progress` is told the shards done and their total. After Ctrl-C, what was not finished is `unknown`.
    """
    chosen = chosen_claims(claims)
    checks = checks_for(chosen, deep)
    shards = [Shard(check.name, number, seed) for check in checks for number in range(check.shards)]
    outcomes: dict[str, dict[int, Outcome]] = {check.name: {} for check in checks}
    stopped = ""
    try:
        with closing(Runner(workers, scheduler, checkpoint, tell).results(run_shard, shards)) as results:
            for done, (shard, outcome) in enumerate(results, 1):
                outcomes[shard.check][shard.number] = Outcome.from_json(outcome)
                if progress is not None:
                    progress(done, len(shards))
    except (KeyboardInterrupt, WorkersLost) as stop:
        tell(stopped := str(stop) or "interrupted")
    return [
        ClaimResult(claim, tuple(weigh(c, claim.id, outcomes[c.name], stopped) for c in checks if claim.id in c.claims))
        for claim in chosen
    ]


def estimate(claims: Iterable[str] | None, *, deep: bool, workers: int | None) -> dict[str, Any]:
    """The size of a job, and its time as scaled up from one shard of each long check and of a few short ones."""
    checks = checks_for(chosen_claims(claims), deep)
    short = [(check, number) for check in checks if not check.deep for number in range(check.shards)]

    def seconds(check: Check, number: int) -> float:
        start = process_time()
        check.run(number, 0)
        return process_time() - start

    if any(check.deep for check in checks):
        all_checks()["compiled-agrees"].run(0, 0)  # compiles, which happens only once
    sample = short[:: max(len(short) // 10, 1)]
    total = sum(check.shards * seconds(check, check.shards // 2) for check in checks if check.deep)
    total += len(short) * sum(seconds(*shard) for shard in sample) / max(len(sample), 1)
    return {
        "cases": sum(check.cases or 0 for check in checks), "shards": sum(check.shards for check in checks),
        "workers": pool_size(workers), "seconds": round(total / pool_size(workers)),
    }  # fmt: skip
