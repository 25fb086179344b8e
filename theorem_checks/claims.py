"""The claims: the paper's 13 numbered statements, the steps of their proofs, the findings, and the controls."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from tcdcheck.invariants.catalogue import INVARIANTS, REPLAYABLE
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.verdict import Status

Role: TypeAlias = Literal["paper", "proof step", "method", "finding", "repair", "control"]


@dataclass(frozen=True)
class Claim:
    """A statement and the verdict that it should get. A control is a false statement that must be refuted."""

    id: str
    statement: str
    role: Role
    expected: Status = "pass"
    invariant: Invariant | None = None
    hunt: Mapping[str, Any] = field(default_factory=dict)  # the options with which `hunt` looks for a counterexample
    asymptotic: bool = False  # then finite evidence can only be consistent with it

    @property
    def huntable(self) -> bool:
        """A hunt looks at single steps."""
        return self.invariant is not None and self.invariant.id != "parents-kept"


def _stepwise(name: str, role: Role) -> Claim:
    return Claim(name, REPLAYABLE[name].statement, role, invariant=REPLAYABLE[name])


def _runtime(name: str, statement: str, invariant: Invariant | None = None, role: Role = "paper") -> Claim:
    return Claim(name, statement, role, invariant=invariant, asymptotic=True)


def _control(name: str, statement: str, invariant: Invariant, **hunt: Any) -> Claim:
    return Claim(name, statement, "control", "fail", invariant, hunt)


_LEMMA_1, _THEOREM_2, _LEMMA_11 = INVARIANTS["lemma-1"], INVARIANTS["theorem-2"], INVARIANTS["lemma-11"]
_STEPS = ("zero-removal", "never-lower", "finite-sum", "removal-gap", "best-mei", "mei-kept", "parents-kept")
_THEOREM_4 = "With N ≥ (2n/m+1)^(m/2), m-objective omm and cocz take O(nm + m^2 ln n{}) iterations."

_PAPER = (
    *(_stepwise(name, "paper") for name in ("lemma-1", "theorem-2", "corollary-3")),
    Claim("theorem-4", _THEOREM_4.format(""), "paper", "fail", asymptotic=True),
    _runtime("theorem-5", "With N ≥ (2n/m+1)^(m/2), m-objective lotz takes O(n^2/m + mn ln(n/m) + n ln n) iterations."),
    _runtime("theorem-6", "With N at least the width, m-objective ojzj with k ≥ 2 takes O(m n^k) iterations."),
    _runtime("theorem-7", "With N ≥ n+1, omm and cocz take O(n log n) iterations."),
    _runtime("theorem-8", "With N ≥ n+1, lotz takes O(n^2) iterations."),
    _runtime("theorem-9", "With N ≥ n-2k+3, ojzj takes O(n^k) iterations. This is k ≥ 2; k = 1 is theorem-9-k1."),
    _runtime("theorem-10", "With N ≥ n+1, dltb takes O(n^3) iterations."),
    _stepwise("lemma-11", "paper"),
    _runtime(
        "lemma-12",
        "Once both extremes are present, sequential selection on omm has MEI ≤ max{2n/(N-1), 1} after O(n) "
        "iterations, and for good.",
        INVARIANTS["mei-kept"],
    ),
    _runtime("theorem-13", "From a random start, both extremes and that MEI take O(n log n) iterations."),
)
_SUPPORT = (
    *(_stepwise(name, "proof step") for name in _STEPS),
    Claim(
        "mei-bound",
        "A tCD of at most 4/(N-1) leaves a gap of at most 2n/(N-1), below the classic 2n/(N-3).",
        "proof step",
    ),
    Claim(
        "multisets-suffice",
        "Selection on bit strings reaches the same values as selection on their multiset.",
        "method",
    ),
)
_FINDINGS = (
    _runtime("theorem-4-repaired", _THEOREM_4.format(" + n ln n"), role="repair"),
    Claim("theorem-5-width", "Theorem 5's N is at least the width, as Theorem 2 needs.", "finding", "fail"),
    Claim(
        "theorem-5-keeps-front",
        "With Theorem 5's N, no Pareto value of m-objective lotz is lost.",
        "finding",
        "fail",
        INVARIANTS["corollary-3"].variant(drop=["width"]),
        {"problem": "lotz", "m": 4, "size": "front"},
    ),
    Claim(
        "theorem-9-k1",
        "Theorem 9 at k = 1: ojzj, which is then omm, takes O(n) iterations.",
        "finding",
        "fail",
        asymptotic=True,
    ),
    Claim(
        "property-ii", "With random parents, x has a mutated child with probability (1-1/N)^N/(1-p).", "finding", "fail"
    ),
    Claim("property-ii-repaired", "That probability is 1-(1-(1-p)/N)^N, which tends to 1-exp(p-1) > 0.", "repair"),
    Claim("algorithm-2-cost", "Algorithm 2, as written, takes Θ(m |S|^2) steps.", "finding", "fail"),
    Claim(
        "front-size",
        "n+1 is the size of the Pareto front of each bi-objective benchmark of Theorems 7, 8 and 10.",
        "finding",
        "fail",
    ),
    Claim("lemma-11-tight", "For each n and N ≤ n, some individual is removed at a tCD of 4/(N-1).", "finding", "fail"),
    _stepwise("lemma-11-sharp", "repair"),
)
_CONTROLS = (
    _control("lemma-1-uncorrelated", "Lemma 1 with uncorrelated ties.", _LEMMA_1, drop="correlated"),
    _control(
        "lemma-1-classic", "Lemma 1 with the classic distance.", _LEMMA_1.variant(drop=["truthful"]), drop="truthful"
    ),
    _control(
        "theorem-2-below-width", "Theorem 2 with N = width - 1.", _THEOREM_2.variant(drop=["width"]), size="width-1"
    ),
    _control("theorem-2-classic", "Theorem 2 with the classic distance.", _THEOREM_2, drop="truthful"),
    _control("lemma-11-half-bound", "Lemma 11 with 2/(N-1) as its bound.", _LEMMA_11.variant(constants={"c": 2})),
)
CLAIMS = {claim.id: claim for claim in (*_PAPER, *_SUPPORT, *_FINDINGS, *_CONTROLS)}


def invariants(claims: tuple[str, ...]) -> dict[str, Invariant]:
    """The invariants of those claims that have one."""
    return {claim: invariant for claim in claims if (invariant := CLAIMS[claim].invariant)}
