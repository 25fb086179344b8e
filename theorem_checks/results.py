"""From what the checks found to the verdict on a claim. Every word of a verdict is derived here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from tcdcheck.invariants.invariant import Tally
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.verdict import Status, worst
from tcdcheck.theorem_checks.claims import Claim
from tcdcheck.theorem_checks.outcomes import STRENGTHS, Check, Outcome

ON_TRUST = "proved for all sizes, with steps taken on trust"
_FROM_THE_STRONGEST = [STRENGTHS["proved"], ON_TRUST, *list(STRENGTHS.values())[1:]]
_PROVERS = {"coq": "Coq", "sympy": "SymPy", "z3": "z3"}


@dataclass(frozen=True)
class Evidence:
    """What one check says about one claim. A proof names its `prover`, and in `trusted` what that did not check."""

    name: str
    kind: str
    scope: str
    status: Status
    cases: int
    tally: Tally
    note: str = ""
    witness: Witness | None = None
    prover: str | None = None
    trusted: str = ""

    def __bool__(self) -> bool:
        return self.status == "pass"

    def to_json(self) -> dict[str, Any]:
        return {
            **{key: getattr(self, key) for key in ("name", "kind", "scope", "status", "cases", "note")},
            "checked": self.tally.checked,
            "decisive": self.tally.decisive,
            "not_applicable": dict(self.tally.not_applicable),
            "witness": self.witness and self.witness.to_json(),
            **({"prover": self.prover, "trusted": self.trusted} if self.prover else {}),
        }


@dataclass(frozen=True)
class ClaimResult:
    """The verdict on a claim, true only if it holds. It is never stronger than those on the claims it `rests_on`."""

    claim: Claim
    evidence: tuple[Evidence, ...]
    rests_on: tuple["ClaimResult", ...] = ()

    @property
    def status(self) -> Status:
        """A refutation that rests on other claims stands only while those hold."""
        own = [evidence.status for evidence in self.evidence]
        if self.claim.expected == "fail":
            return worst(own) if all(self.rests_on) else "unknown"
        return worst([*own, *(other.status for other in self.rests_on)])

    def __bool__(self) -> bool:
        return self.status == "pass"

    @property
    def as_expected(self) -> bool:
        return self.status == self.claim.expected

    @property
    def _deciding(self) -> list[Evidence]:
        return [evidence for evidence in self.evidence if evidence.status == self.status != "unknown"]

    @property
    def strength(self) -> str:
        """That of the best evidence for the verdict. Of a growth rate, all but a proof is a sample."""
        if not (deciding := self._deciding):
            return "none"
        if self.claim.asymptotic and not any(evidence.kind == "proved" for evidence in deciding):
            return STRENGTHS["sampled"]
        if any(evidence.witness for evidence in deciding):
            return "witness"
        own = min(map(_strength_of, deciding), key=_FROM_THE_STRONGEST.index)
        others = [other.strength for other in self.rests_on if self.status == "pass"]
        return max([own, *others], key=_FROM_THE_STRONGEST.index)

    @property
    def word(self) -> str:
        """The verdict for people."""
        sampled = self.strength == STRENGTHS["sampled"] and self.claim.asymptotic
        words = {"pass": "consistent" if sampled else "pass", "fail": "rejected" if sampled else "refuted"}
        word = "fails" if self._fails_indirectly else words.get(self.status, "unknown")
        return word if self.as_expected or self.status == "unknown" else f"{word.upper()}, NOT AS EXPECTED"

    @property
    def _fails_indirectly(self) -> bool:
        """Without a counterexample: the reference is not the proved model, or a claim that it rests on fails."""
        return self.status == "fail" and all(evidence.name.startswith("model-") for evidence in self._deciding)

    @property
    def standing(self) -> str:
        """The verdict and its best evidence, in two or three words."""
        if self.word != "pass":
            return self.word + " in Coq" * (self.word == "refuted" and any(e.prover == "coq" for e in self._deciding))
        if self.strength not in (STRENGTHS["proved"], ON_TRUST):
            return "consistent" if self.strength == STRENGTHS["sampled"] else "exhaustive"
        prover = next(_PROVERS[e.prover] for e in self._deciding if e.kind == "proved" and e.prover)
        return "partly proved" if self.strength == ON_TRUST else f"proved in {prover}"

    @property
    def reason(self) -> str:
        """Why it does not pass; empty if it does."""
        notes = [evidence.note for evidence in self.evidence if evidence.status == self.status != "pass"]
        how = {"fail": "fails", "unknown": "is unknown"}
        others = sorted((other for other in self.rests_on if not other), key=lambda other: other.status)
        notes += [f"it rests on {other.claim.id}, which {how[other.status]}" for other in others]
        return next(filter(None, notes), "")

    def to_json(self) -> dict[str, Any]:
        return {
            "strength": self.strength,
            **{key: getattr(self.claim, key) for key in ("id", "statement", "role", "expected")},
            "status": self.status,
            "reason": self.reason,
            "rests_on": list(self.claim.rests_on),
            "evidence": [evidence.to_json() for evidence in self.evidence],
        }


class Results(list[ClaimResult]):
    """True if all the claims hold. If they were not `named`, it is true if each has its expected verdict."""

    def __init__(self, results: Iterable[ClaimResult], named: bool) -> None:
        super().__init__(results)
        self._named = named

    def __bool__(self) -> bool:
        return len(self) > 0 and all(result if self._named else result.as_expected for result in self)


def _strength_of(evidence: Evidence) -> str:
    text = next(text for kind, text in STRENGTHS.items() if kind == evidence.kind)
    return ON_TRUST if evidence.kind == "proved" and evidence.trusted else text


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
    return Evidence(
        check.name, check.kind, check.scope, status, total.cases, finding.tally, note, finding.witness, check.prover,
        check.trusted,
    )  # fmt: skip
