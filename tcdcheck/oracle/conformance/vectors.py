"""The conformance file: inputs with all their legal answers, for test suites that run no Python."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import Annotated, Any, Final, Literal

import msgspec
from msgspec import Meta

from tcdcheck.explore.shrinking import Rows
from tcdcheck.explore.ties import every_order
from tcdcheck.oracle.conformance.bugs import BUGS, MISREADINGS, implementation
from tcdcheck.oracle.inputs import tricky_inputs
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.roles import DISTANCE, RANKS, SURVIVAL, Role
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects.function import CallFailed, Function
from tcdcheck.reference.constraints import Violations, constrained_fronts
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.inputs import Number
from tcdcheck.reference.selection import critical_front
from tcdcheck.storage.notation import show

FORMAT: Final = "tcdcheck-vectors"
VERSION: Final = 2  # adds violations; a file without them is written as 1


class ConformanceVector(msgspec.Struct, kw_only=True, omit_defaults=True):
    """An input and every legal answer to it."""

    id: str
    role: Literal["distance", "ranks", "survival"]
    distance: Literal["truthful", "classic"] | None = None
    sequential: bool | None = None
    points: Annotated[list[list[int | float]], Meta(description="Rows by objectives; each is exact as a float64.")]
    size: int | None = None
    violations: Annotated[list[int | float], Meta(description="For each row; 0 if it is feasible.")] | None = None
    answers: Annotated[
        list[list[int | float | Literal["inf"]]],
        Meta(description="An answer must match one of these as a whole. Survivors are rows from 0, ascending."),
    ]
    exact: Annotated[list[list[str]], Meta(description="The distances of `answers` as p/q.")] | None = None
    exposes: Annotated[list[str], Meta(description="Keys of `bugs` that fail on this vector.")]


class ConformanceFile(msgspec.Struct):
    """Conformance vectors for crowding distances, non-dominated sorting and survival."""

    format: Literal["tcdcheck-vectors"]
    version: Literal[1, 2]
    maximise: bool
    bugs: dict[str, str]
    vectors: list[ConformanceVector]


@cache
def legal_distances(front: Rows, distance: str) -> list[tuple[Number, ...]]:
    families = every_order(front, correlated=distance == "truthful", labels=range(len(front)))
    return sorted({tuple(DISTANCES[distance].measure(front, orders)) for orders in families})


def legal_survivors(vectors: Rows, size: int, rules: Rules, violations: Violations = None) -> list[list[int]]:
    """By plain enumeration, with ties sorted anew after each sequential removal."""
    earlier, critical = critical_front(constrained_fronts(vectors, violations), size)
    states, count = {critical}, len(critical)
    while count > size - len(earlier):
        count = count - 1 if rules.sequential else size - len(earlier)
        states = {
            tuple(rows[j] for j in kept)
            for rows in states
            for d in legal_distances(tuple(vectors[row] for row in rows), rules.distance)
            for kept in combinations(range(len(rows)), count)
            if sorted(d[j] for j in kept) == sorted(d)[-count:]
        }
    return sorted(sorted([*earlier, *rows]) for rows in states)


def _exposed(role: Role, case: Case, rules: Rules) -> Iterator[str]:
    for name, bug in BUGS.items():
        if (bug.role, bug.distance, bug.sequential) == (role.name, rules.distance, rules.sequential):
            mirrored = Case(case.vectors(rules.maximise), case.size)  # the buggy functions maximise
            try:
                answer = Function(implementation(name)).ask(role.name, mirrored, rules, "float64", None)
                if judge(role, case, answer, rules).status == "fail":
                    yield name
            except CallFailed:
                yield name


def _misreadings(role: Role, case: Case, rules: Rules) -> list[str]:
    """The ways to misread violations under which a legal answer can be illegal for the true ones."""

    def answers(violations: Violations) -> set[tuple[int, ...]]:
        if role is RANKS:
            return {tuple(RANKS.sample(replace(case, violations=violations), rules))}
        return set(map(tuple, legal_survivors(case.vectors(rules.maximise), case.size or 0, rules, violations)))

    given = case.violations or ()
    return [name for name, (_, read) in MISREADINGS.items() if not answers(tuple(map(read, given))) <= answers(given)]


def _vector(name: str, role: Role, case: Case, rules: Rules) -> ConformanceVector:
    vectors = case.vectors(rules.maximise)
    fields: dict[str, Any] = {"role": role.name, "points": list(map(list, case.points))}
    if role is RANKS:
        fields |= {"id": f"ranks/{name}", "answers": [RANKS.sample(case, rules)]}
    elif role is DISTANCE:
        legal = legal_distances(vectors, rules.distance)
        fields |= {"id": f"distance/{rules.distance}/{name}", "distance": rules.distance}
        fields["answers"] = [["inf" if d == math.inf else float(d) for d in answer] for answer in legal]
        fields["exact"] = [list(map(show, answer)) for answer in legal]
    else:
        removal = "sequential" if rules.sequential else "one-shot"
        fields |= {"id": f"survival/{rules.distance}/{removal}/{name}/{case.size}", "size": case.size}
        fields |= {"distance": rules.distance, "sequential": rules.sequential}
        fields["answers"] = legal_survivors(vectors, case.size or 0, rules, case.violations)
    if case.violations is not None:
        fields["violations"] = list(case.violations)
    exposes = _misreadings(role, case, rules) if case.violations else list(_exposed(role, case, rules))
    return ConformanceVector(**fields, exposes=exposes)


def conformance_file(maximise: bool = True, constrained: bool = False) -> ConformanceFile:
    """Survival vectors on which rounding could tip a near tie are left out, so that floats can be held to them."""
    settings = [(RANKS, "truthful", False), *((DISTANCE, d, False) for d in DISTANCES)]
    settings += [(SURVIVAL, d, sequential) for d in DISTANCES for sequential in (False, True)]
    vectors = []
    for role, distance, sequential in settings:
        domain = Domain(role, Rules(distance, sequential, maximise))
        for name, rows in (tricky_inputs.FRONTS | tricky_inputs.POPULATIONS).items():
            if not role.selects or name not in ("nearly-copies", "all-but-copies"):
                vectors += [_vector(name, role, case, domain.rules) for case in domain.cases(rows)]
        for name, (some, violations) in tricky_inputs.CONSTRAINED.items() if constrained and role.sorts else ():
            vectors += [
                _vector(name, role, replace(c, violations=violations), domain.rules) for c in domain.cases(some)
            ]
    bugs = {name: bug.description for name, bug in BUGS.items()}
    bugs |= {name: description for name, (description, _) in MISREADINGS.items() if constrained}
    return ConformanceFile(FORMAT, VERSION if constrained else 1, maximise, bugs, vectors)


def schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **msgspec.json.schema(ConformanceFile)}
