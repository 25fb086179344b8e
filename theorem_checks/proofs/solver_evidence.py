"""The z3 and SymPy proofs as checks. One that does not close, or whose guards fail, is `unknown`."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from random import Random
from typing import Any

from tcdcheck.explore.random_ties import random_orders
from tcdcheck.explore.ties import every_step
from tcdcheck.oracle.search.z3_context import context
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.selection import measurement
from tcdcheck.storage.files import atomic
from tcdcheck.theorem_checks.claims import invariants
from tcdcheck.theorem_checks.outcomes import Check, Kind, Outcome
from tcdcheck.theorem_checks.proofs import algebra, bounded
from tcdcheck.theorem_checks.proofs.solving import solve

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
    results = (solve(part, SECONDS)[0] for part in bounded.lemma_1_in_parts(rows, m).values())
    return next((result for result in results if result != "unsat"), "unsat")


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
    for claim, (scope, _, sizes, _, _) in BOUNDED.items():
        yield Check(
            f"z3-all-reals-{claim}", "proved-bounded", f"z3: {scope}", (claim,), partial(_all_reals, claim), len(sizes),
            len(sizes), prover="z3", trusted="that objectives may be mapped onto [0, 1], and rows numbered at will",
        )  # fmt: skip
    cases: list[tuple[str, Kind, str, Callable[[], algebra.Steps]]] = [
        ("mei-bound", "proved", "for all n and N", algebra.mei_bound),
        ("property-ii-repaired", "calculation", "for growing N it tends to 1-exp(p-1)", algebra.mutated_child),
    ]
    for claim, kind, scope, steps in cases:
        run = partial(by_algebra, claim, steps)
        yield Check(f"sympy-{claim}", kind, f"SymPy: {scope}", (claim,), run, prover="sympy")


def export(folder: Path) -> list[str]:
    """Writes each obligation as an SMT-LIB script whose answer is unsat, and gives the file names."""
    import z3

    scripts: dict[str, list[Any]] = {}
    for claim, (_, encoding, sizes, _, _) in BOUNDED.items():
        for size in sizes:
            name = f"{claim}-reals-{'x'.join(map(str, size))}"
            if claim == "lemma-1" and size[0] * size[1] >= 8:
                for part, (*facts, ways) in bounded.lemma_1_in_parts(*size).items():  # other solvers need less at once
                    scripts |= {f"{name}-{part}{j}": [*facts, way] for j, way in enumerate(ways.children())}
            else:
                scripts[name] = encoding(*size)[1]
    folder.mkdir(parents=True, exist_ok=True)
    for name, assertions in scripts.items():
        solver = z3.Solver(ctx=context())
        solver.add(*assertions)
        with atomic(folder / f"{name}.smt2") as file:
            file.write(f"(set-logic ALL)\n(set-info :status unsat)\n{solver.sexpr()}(check-sat)\n".encode())
    return [f"{name}.smt2" for name in scripts]
