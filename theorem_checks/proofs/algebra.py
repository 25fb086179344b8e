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
    """Each of the N children is, independently, a mutant of x with probability q = (1-p)/N."""
    import sympy

    size, j = sympy.symbols("N j", integer=True, positive=True)
    rest, miss = sympy.symbols("rest miss", positive=True)  # 1 - p, and 1 - q
    closed = 1 - miss**j
    yield "no child, no chance", closed.subs(j, 0) == 0
    yield (
        "one more child adds its chance of being the first",
        sympy.simplify(closed.subs(j, j + 1) - closed - miss**j * (1 - miss)) == 0,
    )
    limit = sympy.limit(closed.subs({miss: 1 - rest / size, j: size}), size, sympy.oo)
    yield "it tends to 1 - exp(p-1)", sympy.simplify(limit - (1 - sympy.exp(-rest))) == 0
    yield (
        "which rises from 0 as p falls from 1",
        limit.subs(rest, 0) == 0 and sympy.simplify(sympy.diff(limit, rest)).is_positive,
    )
