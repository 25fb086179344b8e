"""The bounds that Coq proves, as numbers. A test holds each to its text in Statements/Runtime.v."""

from collections.abc import Callable
from fractions import Fraction

from tcdcheck.reference.problems import Problem

lg = int.bit_length


def harmonic(n: int) -> float:
    return sum(1 / k for k in range(1, n + 1))


# Of the bits, the objectives, the bits of a block and the gap. Crossover at the rate p divides each by 1 - p.
UPPER: dict[str, Callable[[int, int, int, int], float]] = {
    "theorem-4-repaired": lambda n, m, b, k: 108 * (n * m + m * m * lg(n) + n * lg(n)),
    "theorem-5-repaired": lambda n, m, b, k: 18 * (n * b + m * n * lg(b) + n * lg(n)),
    "theorem-6": lambda n, m, b, k: 108 * m * n**k,
    "theorem-7": lambda n, m, b, k: 333 * n * lg(n),
    "theorem-7-omm": lambda n, m, b, k: 6 * n * harmonic(n),
    "theorem-8": lambda n, m, b, k: 72 * n**2,
    "theorem-9": lambda n, m, b, k: 216 * n**k,
    "theorem-10": lambda n, m, b, k: 72 * n**3,
    "lemma-12": lambda n, m, b, k: 108 * n,
    "theorem-13": lambda n, m, b, k: 135 * n * lg(n),
}
LOWER = {"omm-lower-bound": lambda n, m, b, k: (n * (lg(n) - 6)) / 600}


def beside_the_bound(claim: str, f: Problem, iterations: Fraction | float, rate: float = 0) -> tuple[bool, str]:
    """Whether so many iterations keep to it, and both figures in words."""
    bound = (UPPER | LOWER)[claim](f.n, f.m, 2 * f.n // f.m, f.k or 0) / (1 - rate)
    side, holds = ("at least", iterations >= bound) if claim in LOWER else ("at most", iterations <= bound)
    return holds, f"{float(iterations):,.2f} iterations on {f}, where {side} {bound:,.1f} are proved"
