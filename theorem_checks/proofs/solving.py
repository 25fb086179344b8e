"""One question to z3."""

from collections.abc import Iterable
from typing import Any

from tcdcheck.oracle.search.z3_context import context, limit


def solve(assertions: Iterable[Any], seconds: float) -> tuple[str, Any]:
    """Gives "sat" with a model, "unsat" or "unknown"."""
    import z3

    solver = z3.Solver(ctx=context())
    limit(solver, seconds)
    solver.add(*assertions)
    result = str(solver.check())
    return result, solver.model() if result == "sat" else None
