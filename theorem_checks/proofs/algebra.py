"""The algebra of the paper's proofs, by SymPy. Each function yields named statements that must come out true."""

from collections.abc import Iterator
from typing import Any

Steps = Iterator[tuple[str, Any]]


def mei_bound() -> Steps:
    import sympy

    n, more = sympy.symbols("n more", positive=True)
    size = 1 + more
    yield "4/(N-1) times n/2 is 2n/(N-1)", sympy.simplify(4 / (size - 1) * n / 2 - 2 * n / (size - 1)) == 0
    size = 3 + more
    yield "2n/(N-1) < 2n/(N-3) for N > 3", sympy.factor(2 * n / (size - 3) - 2 * n / (size - 1)).is_positive


def mutated_child() -> Steps:
    """The limit of the probability that Coq proves."""
    import sympy

    size, rest = sympy.Symbol("N", integer=True, positive=True), sympy.Symbol("rest", positive=True)  # rest is 1 - p
    limit = sympy.limit(1 - (1 - rest / size) ** size, size, sympy.oo)
    yield "it tends to 1 - exp(p-1)", sympy.simplify(limit - (1 - sympy.exp(-rest))) == 0
