"""A check, and the outcome of running it."""

import json
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from tcdcheck.invariants.invariant import Invariant, Tally
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.reference.step import Step

Kind: TypeAlias = Literal["proved", "proved-bounded", "calculation", "exhaustive", "exact", "sampled"]

# From the strongest down.
STRENGTHS: dict[Kind, str] = {
    "proved": "proved for all sizes",
    "proved-bounded": "proved for all real values at bounded size",
    "calculation": "by calculation",
    "exhaustive": "exhaustive within bounds",
    "exact": "exact for small n",
    "sampled": "sampled",
}


@dataclass
class Finding:
    """What a check found out about one claim."""

    tally: Tally = field(default_factory=Tally)
    witness: Witness | None = None
    note: str = ""
    open: str = ""


@dataclass
class Outcome:
    """The result of a shard, or of several added up."""

    cases: int = 0
    findings: dict[str, Finding] = field(default_factory=dict)

    def finding(self, claim: str) -> Finding:
        return self.findings.get(claim) or self.findings.setdefault(claim, Finding())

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

    def leave_open(self, claim: str, why: str) -> None:
        """Work that ended without an answer, such as a solver's time-out. It rules out a pass."""
        self.finding(claim).open = why

    def to_json(self) -> dict[str, Any]:
        findings = {
            claim: {**vars(f), "tally": vars(f.tally), "witness": f.witness and f.witness.to_json()}
            for claim, f in self.findings.items()
        }
        return {"cases": self.cases, "findings": findings}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Outcome":
        outcome = cls(data["cases"])
        for claim, f in data["findings"].items():
            tally = Tally(**{**f["tally"], "not_applicable": Counter(f["tally"]["not_applicable"])})
            witness = f["witness"] and Witness.parse(json.dumps(f["witness"]).encode())
            outcome.findings[claim] = Finding(tally, witness, f["note"], f["open"])
        return outcome

    def add(self, other: "Outcome") -> None:
        self.cases += other.cases
        for claim, theirs in other.findings.items():
            ours = self.finding(claim)
            if theirs.note and not ours.tally.violated:
                ours.note = theirs.note
            ours.tally.add(theirs.tally)
            ours.witness, ours.open = ours.witness or theirs.witness, ours.open or theirs.open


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
    deep: bool = False  # whether it runs only at the greater depth
    prover: str | None = None
    trusted: str = ""  # the steps of a proof that its prover does not check
    local: bool = False  # whether it tells of this machine, so that no worker or checkpoint can answer for it
    compiled: bool = False  # whether it uses the fast engine, which may have to be compiled first
