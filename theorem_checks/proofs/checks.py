"""The proofs as checks. A proof that does not close, or whose guards fail, is `unknown`: only a witness refutes."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from random import Random
from typing import Any

from tcdcheck.explore.random_ties import random_orders
from tcdcheck.explore.ties import every_step
from tcdcheck.oracle.judging.z3_context import context
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.selection import measurement
from tcdcheck.storage.files import atomic
from tcdcheck.theorem_checks.claims import invariants
from tcdcheck.theorem_checks.outcomes import Check, Outcome
from tcdcheck.theorem_checks.proofs import algebra, bounded
from tcdcheck.theorem_checks.proofs.logic import Obligation, refutation, small_sorts, solve
from tcdcheck.theorem_checks.proofs.unbounded import OBLIGATIONS

SECONDS = 120.0  # for one question to the solver
_SHAPES = [(rows, m) for rows in range(2, 6) for m in (1, 2, 3)]
Encoding = Callable[..., tuple[bounded.Population, list[Any]]]
# For each claim: its scope, its encoding, the sizes to prove, and a control with the encoding that must have a model.
BOUNDED: dict[str, tuple[str, Encoding, list[Any], str, Encoding]] = {
    "lemma-1": (
        "2 to 5 points, m=1..3", bounded.lemma_1_fails, _SHAPES,
        "lemma-1-uncorrelated", partial(bounded.lemma_1_fails, 4, 3, correlated=False),
    ),
    "theorem-2": (
        "one step, fronts of 2 to 5 points, m=1..3", bounded.theorem_2_fails, _SHAPES,
        "theorem-2-below-width", partial(bounded.theorem_2_fails, 4, 3, short=1),
    ),
    "lemma-11": (
        "each removal from 3 to 10 points", bounded.lemma_11_fails, [(rows,) for rows in range(3, 11)],
        "lemma-11-half-bound", partial(bounded.lemma_11_fails, 6, c=2),
    ),
}  # fmt: skip


def _record(outcome: Outcome, claim: str, trouble: str) -> None:
    outcome.cases += 1
    if trouble:
        outcome.leave_open(claim, trouble)
    else:
        outcome.decide(claim, True)


@cache
def _premise_trouble(name: str) -> str:
    obligation = next(o for group in OBLIGATIONS.values() for o in group if o.name == name)
    return false_premise(obligation)


def false_premise(obligation: Obligation) -> str:
    count = 0
    for count, instance in enumerate(obligation.instances(), 1):
        for name, premise in obligation.premises.items():
            if not premise(instance):
                return f"{obligation.name}: the premise '{name}' is false of the reference, in case {count}"
    return "" if count else f"{obligation.name}: no case shows that the premises can hold"


def solver_trouble(obligation: Obligation) -> str:
    if (result := solve(refutation(obligation), SECONDS)[0]) != "unsat":
        return f"{obligation.name} did not close: z3 says {result}"
    for name in obligation.needed:
        if (
            result := solve([*refutation(obligation, name), *small_sorts(obligation)], SECONDS, ematching=False)[0]
        ) != "sat":
            return f"{obligation.name} should have a model without '{name}', but z3 says {result}"
    return ""


def _all_sizes(claim: str, shard: int, seed: int) -> Outcome:
    outcome = Outcome()
    for obligation in OBLIGATIONS[claim]:
        _record(outcome, claim, _premise_trouble(obligation.name) or solver_trouble(obligation))
    return outcome


def _control_trouble(control: str, encoding: Encoding) -> str:
    """With a hypothesis gone there must be a model, and the reference must find the violation in it."""
    population, assertions = encoding()
    result, model = solve(assertions, SECONDS)
    if model is None:
        return f"the control {control} has no model: z3 says {result}"
    (points, orders), crowding = population.read(model), DISTANCES["truthful"]
    steps = [measurement(points, crowding, orders)]
    for size in range(1, len(points)) if control != "lemma-1-uncorrelated" else ():  # the other models are fronts
        steps += every_step(points, size, crowding, sequential=True, families=lambda front: [orders])
    wanted = [s for s in steps if control != "theorem-2-below-width" or s.size >= len(s.values) - 1]
    confirmed = any(Outcome().see(step, invariants((control,))) for step in wanted)
    return "" if confirmed else f"the reference does not confirm z3's model for {control}: {points}"


def _encoding_trouble(rows: int, m: int) -> str:
    population, rng = bounded.Population(rows, m), Random(rows * m)
    for levels in (1, 2, 2, 3, 3, 4, 9, 50):
        points = [tuple(rng.randrange(levels) for _ in range(m)) for _ in range(rows)]
        if not bounded.agrees(points, random_orders(points, rng), population, SECONDS):
            return f"the encoding is not shown to agree with the reference on {points}"
    return ""


@cache
def _lemma_1(rows: int, m: int) -> str:
    """The encoding of Theorem 2 builds on it."""
    return solve(bounded.lemma_1_fails(rows, m)[1], SECONDS)[0]


def _all_reals(claim: str, shard: int, seed: int) -> Outcome:
    _, encoding, sizes, control, weakened = BOUNDED[claim]
    outcome, size = Outcome(), sizes[shard]
    population, assertions = encoding(*size)
    result = _lemma_1(*size) if claim != "lemma-11" else "unsat"
    result = solve(assertions, SECONDS)[0] if result == "unsat" and claim != "lemma-1" else result
    trouble = "" if result == "unsat" else f"at size {size} z3 says {result}"
    if not trouble and solve(assertions[:-1], SECONDS)[0] != "sat":
        trouble = f"at size {size} the premises are not shown to be satisfiable"
    if shard == len(sizes) - 1:
        trouble = (
            trouble
            or _encoding_trouble(len(population.rows), len(population.f[0]))
            or _control_trouble(control, weakened)
        )
    _record(outcome, claim, trouble)
    return outcome


def by_algebra(claim: str, steps: Callable[[], algebra.Steps], shard: int, seed: int) -> Outcome:
    outcome = Outcome()
    for name, holds in steps():
        _record(outcome, claim, "" if holds is True else f"SymPy does not show that {name}")
    return outcome


def checks() -> Iterator[Check]:
    for claim, group in OBLIGATIONS.items():
        scope = "z3, with induction on trust: " + ", ".join(obligation.name for obligation in group)
        yield Check(f"z3-all-sizes-{claim}", "proved", scope, (claim,), partial(_all_sizes, claim), 1, len(group))
    for claim, (scope, _, sizes, _, _) in BOUNDED.items():
        run = partial(_all_reals, claim)
        yield Check(f"z3-all-reals-{claim}", "proved-bounded", f"z3: {scope}", (claim,), run, len(sizes), len(sizes))
    for claim, scope, steps in (
        ("finite-sum", "the telescoping sum, for any length", algebra.telescoping_sum),
        ("removal-gap", "the reference's L1 distance on symbols", algebra.gap),
        ("mei-bound", "for all n and N", algebra.mei_bound),
        ("property-ii-repaired", "for all N and p", algebra.mutated_child),
    ):
        yield Check(f"sympy-{claim}", "proved", f"SymPy: {scope}", (claim,), partial(by_algebra, claim, steps))


def export(folder: Path) -> list[str]:
    """Writes each obligation as an SMT-LIB script whose answer is unsat, and gives the file names."""
    import z3

    scripts = {o.name: refutation(o) for group in OBLIGATIONS.values() for o in group}
    for claim, (_, encoding, sizes, _, _) in BOUNDED.items():
        for size in sizes:
            name = f"{claim}-reals-{'x'.join(map(str, size))}"
            if claim == "lemma-1" and size[0] * size[1] >= 8:
                scripts |= {f"{name}-{part}": piece for part, piece in bounded.lemma_1_in_parts(*size).items()}
            else:
                scripts[name] = encoding(*size)[1]
    folder.mkdir(parents=True, exist_ok=True)
    for name, assertions in scripts.items():
        solver = z3.Solver(ctx=context())
        solver.add(*assertions)
        with atomic(folder / f"{name}.smt2") as file:
            file.write(f"(set-logic ALL)\n(set-info :status unsat)\n{solver.sexpr()}(check-sat)\n".encode())
    return [f"{name}.smt2" for name in scripts]
