"""Formulas that are written once and read twice: by z3, and on concrete data from the reference.

A formula is a function of a *structure*, which has the connectives below and the obligation's own symbols. That the
premises are true of the reference's data shows both that they are satisfiable and that they describe the reference.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, product
from types import SimpleNamespace
from typing import Any

from tcdcheck.oracle.judging.z3_context import context, limit

Formula = Callable[[Any], Any]


@dataclass(frozen=True)
class Obligation:
    name: str
    symbols: Mapping[str, str]  # "A B C" is a function from A and B to C; Int, Real and Bool are what they seem
    premises: Mapping[str, Formula]
    goal: Formula
    needed: tuple[str, ...]  # premises without any one of which the goal must not follow
    instances: Callable[[], Iterator[Any]]  # concrete structures, taken from the reference


def symbolic(symbols: Mapping[str, str]) -> Any:
    import z3

    fixed, fresh = {name: getattr(z3, f"{name}Sort")(context()) for name in ("Int", "Real", "Bool")}, count()

    def sort(name: str) -> Any:
        return fixed[name] if name in fixed else z3.DeclareSort(name, context())

    def quantifier(kind: Any) -> Any:
        def bind(sorts: str, body: Callable[..., Any]) -> Any:
            variables = [z3.Const(f"v{next(fresh)}", sort(name)) for name in sorts.split()]
            return kind(variables, body(*variables))

        return bind

    declared = {name: z3.Function(name, *map(sort, kinds.split())) for name, kinds in symbols.items()}
    return SimpleNamespace(
        forall=quantifier(z3.ForAll),
        exists=quantifier(z3.Exists),
        all=z3.And,
        any=z3.Or,
        implies=z3.Implies,
        no=z3.Not,
        **{name: f if f.arity() else f() for name, f in declared.items()},
    )


def concrete(domains: Mapping[str, Iterable[Any]], **symbols: Any) -> Any:
    def values(sorts: str, body: Callable[..., Any]) -> Iterator[Any]:
        return (body(*arguments) for arguments in product(*(domains[name] for name in sorts.split())))

    return SimpleNamespace(
        forall=lambda *a: all(values(*a)),
        exists=lambda *a: any(values(*a)),
        all=lambda *parts: all(parts),
        any=lambda *parts: any(parts),
        implies=lambda a, b: b or not a,
        no=lambda a: not a,
        **symbols,
    )


def refutation(obligation: Obligation, without: str | None = None) -> list[Any]:
    """The premises and the negated goal: unsatisfiable exactly if the goal follows."""
    s = symbolic(obligation.symbols)
    return [*(premise(s) for name, premise in obligation.premises.items() if name != without), s.no(obligation.goal(s))]


def small_sorts(obligation: Obligation) -> list[Any]:
    """That each uninterpreted sort has at most two elements. It is only for finding models, which it makes easy."""
    import z3

    names = {name for kinds in obligation.symbols.values() for name in kinds.split()} - {"Int", "Real", "Bool"}
    triples = (z3.Consts(f"any{name} one{name} two{name}", z3.DeclareSort(name, context())) for name in sorted(names))
    return [z3.ForAll(x, (x == one) | (x == two)) for x, one, two in triples]


def solve(assertions: Iterable[Any], seconds: float, **settings: Any) -> tuple[str, Any]:
    """ "sat" with a model, "unsat" or "unknown"."""
    import z3

    solver = z3.Solver(ctx=context())
    solver.set(**settings)
    limit(solver, seconds)
    solver.add(*assertions)
    result = str(solver.check())
    return result, solver.model() if result == "sat" else None
