"""Claims, the checks that bear on them, and what a check finds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from tcdcheck.invariants.invariant import Invariant, Tally
from tcdcheck.invariants.verdict import Status
from tcdcheck.invariants.witness import Witness
from tcdcheck.reference.step import Step

Kind: TypeAlias = Literal["exhaustive", "sampled"]


@dataclass(frozen=True)
class Claim:
    """A statement and the verdict that it should get. A control is a false statement that must be refuted."""

    id: str
    statement: str
    role: Literal["paper", "proof step", "method", "control"]
    expected: Status = "pass"
    invariant: Invariant | None = None


@dataclass
class Finding:
    """What a check found out about one claim."""

    tally: Tally = field(default_factory=Tally)
    witness: Witness | None = None
    note: str = ""


@dataclass
class Outcome:
    """The result of a shard, or of several added up."""

    cases: int = 0
    findings: dict[str, Finding] = field(default_factory=dict)

    def finding(self, claim: str) -> Finding:
        return self.findings.setdefault(claim, Finding())

    def see(self, step: Step, invariants: Mapping[str, Invariant]) -> bool:
        """Holds a step of the reference to the invariants, given by claim. True if it violates one."""
        violated = False
        for claim, invariant in invariants.items():
            finding = self.finding(claim)
            if violation := finding.tally.record(invariant, step):
                violated = True
                if finding.witness is None or len(step.combined) < len(finding.witness.step.combined):
                    finding.witness = Witness.of(invariant, violation, step, "reference")
        return violated

    def decide(self, claim: str, holds: bool, note: str = "") -> None:
        """Counts one case of a claim that is not about single steps. A failure's note outlasts the others."""
        finding = self.finding(claim)
        if not finding.tally.violated:
            finding.note = note
        finding.tally.add(Tally(checked=1, decisive=1, violated=not holds))

    def add(self, other: "Outcome") -> None:
        self.cases += other.cases
        for claim, theirs in other.findings.items():
            ours = self.finding(claim)
            if theirs.note and not ours.tally.violated:
                ours.note = theirs.note
            ours.tally.add(theirs.tally)
            ours.witness = ours.witness or theirs.witness


@dataclass(frozen=True)
class Check:
    """One piece of work, cut into shards that can run anywhere and in any order."""

    name: str
    kind: Kind
    scope: str
    claims: tuple[str, ...]
    run: Callable[[int, int], Outcome]  # takes the shard and the seed
    shards: int = 1
    cases: int | None = None  # how many the shards must add up to
