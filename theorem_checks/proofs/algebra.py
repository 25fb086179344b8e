"""The algebra of the paper's proofs, by SymPy. Each function yields named statements that must come out true."""

from collections.abc import Iterator
from typing import Any

from tcdcheck.reference.crowding import l1

Steps = Iterator[tuple[str, Any]]


def _tcd_on_omm() -> tuple[Any, Any, Any, Any]:
    """n, the gaps to the two neighbours, and the tCD between them from the reference's own L1 distance."""
    import sympy

    n, k, left, right = sympy.symbols("n k left right", positive=True)
    before, x, after = ((ones, n - ones) for ones in (k - left, k, k + right))
    return n, left, right, (l1(before, x) + l1(after, x)) / n


def gap() -> Steps:
    import sympy

    n, left, right, tcd = _tcd_on_omm()
    yield "the gap left is tCD*n/2", sympy.simplify(tcd * n / 2 - (left + right)) == 0
    far = sympy.Symbol("far", positive=True)
    yield (
        "the neighbour is the nearest earlier point",
        sympy.S(l1((0, n), (left + far, n - left - far)) - l1((0, n), (left, n - left))).is_positive,
    )


def telescoping_sum() -> Steps:
    """Over the inner ones of r + 1 distinct values v(0) < ... < v(r), for any r, by induction on r."""
    import sympy

    n, left, right, tcd = _tcd_on_omm()
    v, r = sympy.Function("v"), sympy.Symbol("r", integer=True, positive=True)
    closed = 2 * (v(r) + v(r - 1) - v(1) - v(0)) / n
    term = tcd.subs({left: v(r) - v(r - 1), right: v(r + 1) - v(r)})
    yield "the empty sum is 0", closed.subs(r, 1) == 0
    yield "one more value adds its tCD", sympy.simplify(closed.subs(r, r + 1) - closed - term) == 0
    inner = closed.subs({v(r): n, v(r - 1): n - right, v(1): left, v(0): 0})
    yield "with v(0) = 0 and v(r) = n it is below 4", sympy.simplify(4 - inner).is_positive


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
