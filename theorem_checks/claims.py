"""The claims."""

from tcdcheck.invariants.catalogue import INVARIANTS
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.theorem_checks.model import Claim


def _control(name: str, statement: str, invariant: Invariant) -> Claim:
    return Claim(name, statement, "control", "fail", invariant)


_LEMMA_1, _THEOREM_2, _LEMMA_11 = INVARIANTS["lemma-1"], INVARIANTS["theorem-2"], INVARIANTS["lemma-11"]
_PAPER = ("lemma-1", "theorem-2", "corollary-3", "lemma-11")
_STEPS = ("zero-removal", "never-lower", "finite-sum", "removal-gap", "best-mei", "mei-kept", "parents-kept")

CLAIMS = {
    claim.id: claim
    for claim in (
        *(Claim(i, INVARIANTS[i].statement, "paper", invariant=INVARIANTS[i]) for i in _PAPER),
        *(Claim(i, INVARIANTS[i].statement, "proof step", invariant=INVARIANTS[i]) for i in _STEPS),
        Claim(
            "multisets-suffice",
            "Selection on bit strings can reach the same populations of values as selection on their multiset.",
            "method",
        ),
        _control("lemma-1-uncorrelated", "Lemma 1 with uncorrelated ties.", _LEMMA_1),
        _control("lemma-1-classic", "Lemma 1 with the classic distance.", _LEMMA_1.variant(drop=["truthful"])),
        _control("theorem-2-below-width", "Theorem 2 with N = width - 1.", _THEOREM_2.variant(drop=["width"])),
        _control("theorem-2-classic", "Theorem 2 with the classic distance.", _THEOREM_2),
        _control(
            "lemma-11-half-bound",
            "Lemma 11 with 2/(N-1) as its bound.",
            _LEMMA_11.variant(constants={"c": 2}),
        ),
    )
}


def invariants(claims: tuple[str, ...]) -> dict[str, Invariant]:
    """The invariants of those claims that have one."""
    return {claim: invariant for claim in claims if (invariant := CLAIMS[claim].invariant)}
