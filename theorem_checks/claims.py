"""The claims: the paper's 13 numbered statements, the steps of their proofs, the findings, and the controls."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from tcdcheck.invariants.catalogue import CENTRAL, INVARIANTS, REPLAYABLE
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.verdict import Status

Role: TypeAlias = Literal["paper", "proof step", "method", "finding", "repair", "addition", "control"]


@dataclass(frozen=True)
class Claim:
    """A statement and the verdict that it should get. A control is a false statement that must be refuted."""

    id: str
    statement: str
    role: Role
    expected: Status = "pass"
    invariant: Invariant | None = None
    hunt: Mapping[str, Any] = field(default_factory=dict)  # the options with which `hunt` looks for a counterexample
    asymptotic: bool = False  # then evidence other than a proof can only be consistent with it
    rests_on: tuple[str, ...] = ()  # the claims that its proof uses
    gist: str = ""  # a few plain words on what it says

    @property
    def huntable(self) -> bool:
        """A hunt looks at single steps."""
        return self.invariant is not None and self.invariant.id != "parents-kept"


def _stepwise(name: str, role: Role, gist: str = "", *rests_on: str) -> Claim:
    return Claim(name, REPLAYABLE[name].statement, role, invariant=REPLAYABLE[name], rests_on=rests_on, gist=gist)


def _runtime(name: str, statement: str, gist: str, role: Role = "paper", rests_on: str = "theorem-2") -> Claim:
    return Claim(name, statement, role, asymptotic=True, rests_on=(rests_on,), gist=gist)


def _finding(name: str, statement: str, gist: str, **more: Any) -> Claim:
    return Claim(name, statement, "finding", "fail", gist=gist, **more)


def _control(name: str, statement: str, invariant: Invariant, **hunt: Any) -> Claim:
    return Claim(name, statement, "control", "fail", invariant, hunt)


_LEMMA_1, _THEOREM_2, _LEMMA_11 = (INVARIANTS[name] for name in CENTRAL)
_THEOREM_4 = "With N ≥ (2n/m+1)^(m/2), m-objective omm and cocz take O(nm + m^2 ln n{}) iterations."
_THEOREM_5 = "With N {}, m-objective lotz takes O(n^2/m + mn ln({}) + n ln n) iterations."

_PAPER = (
    _stepwise("lemma-1", "paper", "Exactly one copy of each vector has a positive tCD"),
    _stepwise("theorem-2", "paper", "With N at least the width, no non-dominated value is lost", "lemma-1"),
    _stepwise("corollary-3", "paper", "So a Pareto value, once found, stays", "theorem-2"),
    Claim(
        "theorem-4", _THEOREM_4.format(""), "paper", "fail", asymptotic=True, rests_on=("omm-lower-bound",),
        gist="OneMinMax and COCZ take O(n) generations for a fixed m",
    ),
    _runtime(
        "theorem-5", _THEOREM_5.format("≥ (2n/m+1)^(m/2)", "n/m"), "LOTZ takes O(n^2) generations for a fixed m",
    ),
    _runtime(
        "theorem-6", "With N at least the width, m-objective ojzj with k ≥ 2 takes O(m n^k) iterations.",
        "OneJumpZeroJump takes O(m n^k) generations",
    ),
    _runtime(
        "theorem-7", "With N ≥ n+1, omm and cocz take O(n log n) iterations.",
        "For m = 2, OneMinMax and COCZ take O(n log n) generations",
    ),
    _runtime("theorem-8", "With N ≥ n+1, lotz takes O(n^2) iterations.", "For m = 2, LOTZ takes O(n^2) generations"),
    _runtime(
        "theorem-9", "With N ≥ n-2k+3, ojzj takes O(n^k) iterations. This is k ≥ 2; k = 1 is theorem-9-k1.",
        "For m = 2, k ≥ 2, OneJumpZeroJump takes O(n^k) generations",
    ),
    _runtime("theorem-10", "With N ≥ n+1, dltb takes O(n^3) iterations.", "DLTB takes O(n^3) generations"),
    _stepwise("lemma-11", "paper", "On OneMinMax, whoever has a tCD above 4/(N-1) survives", "lemma-11-general"),
    Claim(
        "lemma-12",
        "Once both extremes are present, sequential selection on omm has MEI ≤ max{2n/(N-1), 1} after O(n) "
        "iterations, and for good.",
        "paper", invariant=INVARIANTS["mei-kept"], asymptotic=True, rests_on=("mei-kept", "mei-bound"),
        gist="From both extremes, an even spread takes O(n) generations",
    ),
    _runtime(
        "theorem-13", "From a random start, both extremes and that MEI take O(n log n) iterations.",
        "From a random start, it takes O(n log n) generations", rests_on="lemma-12",
    ),
)  # fmt: skip
_SUPPORT = (
    _stepwise("zero-removal", "proof step", "", "lemma-1"),
    *(_stepwise(name, "proof step") for name in ("never-lower", "finite-sum", "removal-gap", "best-mei")),
    _stepwise("extremes-kept", "proof step"),
    _stepwise("mei-kept", "proof step", "", "lemma-11", "removal-gap"),
    _stepwise("parents-kept", "proof step"),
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
    _runtime("theorem-4-repaired", _THEOREM_4.format(" + n ln n"), "Theorem 4 with a further term n ln n", "repair"),
    _finding(
        "theorem-5-width", "Theorem 5's N is at least the width, as Theorem 2 needs.",
        "Theorem 5's N is large enough for Theorem 2",
    ),
    _finding(
        "theorem-5-keeps-front", "With Theorem 5's N, no Pareto value of m-objective lotz is lost.",
        "With Theorem 5's N, no Pareto value is lost",
        invariant=INVARIANTS["corollary-3"].variant(drop=["width"]), hunt={"problem": "lotz", "m": 4, "size": "front"},
    ),
    _runtime(
        "theorem-5-repaired", _THEOREM_5.format("at least the width", "2n/m+1"),
        "Theorem 5 with N at least the width", "repair",
    ),
    _finding(
        "theorem-9-k1", "Theorem 9 at k = 1: ojzj, which is then omm, takes O(n) iterations.",
        "Theorem 9 also holds for k = 1", asymptotic=True, rests_on=("omm-lower-bound",),
    ),
    _finding(
        "property-ii", "With random parents, x has a mutated child with probability (1-1/N)^N/(1-p).",
        "A parent is mutated with probability (1-1/N)^N/(1-p)",
    ),
    Claim(
        "property-ii-repaired", "That probability is 1-(1-(1-p)/N)^N, which is at least (1-p)/2.", "repair",
        gist="That probability is 1-(1-(1-p)/N)^N",
    ),
    _finding(
        "algorithm-2-cost", "Algorithm 2, as written, takes Θ(m |S|^2) steps.",
        "Algorithm 2, as written, takes time linear in m",
    ),
    _finding(
        "front-size", "n+1 is the size of the Pareto front of each bi-objective benchmark of Theorems 7, 8 and 10.",
        "Each benchmark with m = 2 has n+1 Pareto values",
    ),
    _finding(
        "lemma-11-tight", "For each n and N ≤ n, some individual is removed at a tCD of 4/(N-1).",
        "Lemma 11's bound is reached (the paper does not say so)",
    ),
    _stepwise("lemma-11-sharp", "repair", "The least bound for which Lemma 11 holds", "lemma-1", "removal-gap"),
)  # fmt: skip
_ADDITIONS = (
    _stepwise(
        "lemma-11-general", "addition", "Lemma 11 holds for any two objectives and either removal", "lemma-1",
        "finite-sum", "never-lower",
    ),
    Claim(
        "theorem-7-omm",
        "With N ≥ n+1, fair or random parents and bit-wise mutation without crossover, omm takes at most 6 n H_n "
        "iterations in expectation.",
        "addition", rests_on=("theorem-2",), gist="Mutation covers OneMinMax within 6 n H_n generations",
    ),
    _runtime(
        "omm-lower-bound",
        "With N = n+1 ≥ 129, fair parents, bit-wise mutation, uniform removal among ties and a random start, omm and "
        "ojzj with k = 1 take at least n (log2 n - 6)/600 iterations in expectation.",
        "OneMinMax takes at least of order n log n generations", "addition",
    ),
    Claim(
        "classic-least-size",
        "A conjecture: on omm with n ≥ 2, the classic distance never loses a value just from N = 4n+1 on, and with "
        "sequential removal from N = n+3 on.",
        "addition", gist="The classic distance keeps OneMinMax just from N = 4n+1",
    ),
)  # fmt: skip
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
CLAIMS = {claim.id: claim for claim in (*_PAPER, *_SUPPORT, *_FINDINGS, *_ADDITIONS, *_CONTROLS)}


def invariants(claims: tuple[str, ...]) -> dict[str, Invariant]:
    """The invariants of those claims that have one."""
    return {claim: invariant for claim in claims if (invariant := CLAIMS[claim].invariant)}


def with_foundations(claims: Iterable[str]) -> set[str]:
    """These claims and all that they rest on, directly or not."""
    return {each for claim in claims for each in (claim, *with_foundations(CLAIMS[claim].rests_on))}
