"""What is special about an input. A fault may need such a trait, and users may say that their code never meets it."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from tcdcheck.oracle.judging.roles import Role
from tcdcheck.oracle.legality.grid import constant_objectives
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules

ONE_POINT, ONE_OBJECTIVE, COPIES, CONSTANT = "one point", "one objective", "copies", "a constant objective"
NO_REMOVAL, INFEASIBLE, EQUAL_VIOLATIONS = "a size equal to the rows", "infeasible rows", "equal violations"


def _has_a_constant_objective(role: Role, case: Case, rules: Rules) -> bool:
    """In the whole input, or where distances matter, in a front of several rows."""
    if constant_objectives(case.points):
        return True
    fronts = case.fronts(rules.maximise) if "fronts" in role.parts else []
    return any(len(front) > 1 and constant_objectives([case.points[row] for row in front]) for front in fronts)


def _has_equal_violations(case: Case) -> bool:
    positive = list(filter(None, case.excess or ()))
    return len(set(positive)) < len(positive)


TRAITS: dict[str, Callable[[Role, Case, Rules], bool]] = {
    ONE_POINT: lambda role, case, rules: len(case.points) == 1,
    ONE_OBJECTIVE: lambda role, case, rules: len(case.points[0]) == 1,
    COPIES: lambda role, case, rules: len(set(case.points)) < len(case.points),
    CONSTANT: _has_a_constant_objective,
    NO_REMOVAL: lambda role, case, rules: case.size == len(case.points),
    "infinite values": lambda role, case, rules: not case.finite,
    INFEASIBLE: lambda role, case, rules: any(case.excess or ()),
    "a negative violation": lambda role, case, rules: case.violations != case.excess,
    "a special layout in memory": lambda role, case, rules: bool(case.layout),
    EQUAL_VIOLATIONS: lambda role, case, rules: _has_equal_violations(case),
}
_IMPLIED = {ONE_POINT: {CONSTANT, NO_REMOVAL}, ONE_OBJECTIVE: {CONSTANT}, EQUAL_VIOLATIONS: {INFEASIBLE}}


def traits_of(role: Role, case: Case, rules: Rules) -> frozenset[str]:
    return frozenset(name for name, has in TRAITS.items() if has(role, case, rules))


def named(traits: frozenset[str]) -> list[str]:
    """Without those that come with another."""
    implied = {other for name in traits for other in _IMPLIED.get(name, ())}
    return [name for name in TRAITS if name in traits - implied]


class Limit(NamedTuple):
    left_out: str
    trait: str  # that it rules out


TWICE = "rows-twice-size"
LIMIT_TABLE = {
    "size-below-rows": Limit(NO_REMOVAL, NO_REMOVAL),
    TWICE: Limit("any size but half the rows", NO_REMOVAL),
    "no-constant-objective": Limit("an objective that is constant in the input or in a front", CONSTANT),
    "no-copies": Limit("copies of a vector", COPIES),
    "no-equal-violations": Limit("infeasible rows with equal violations", EQUAL_VIOLATIONS),
}
LIMITS = {name: f"leaves out {limit.left_out}" for name, limit in LIMIT_TABLE.items()}
MIN_POINTS, MIN_OBJECTIVES = "min-points", "min-objectives"
_OTHER_OPTIONS = {ONE_POINT: MIN_POINTS, ONE_OBJECTIVE: MIN_OBJECTIVES}


def ruled_out(limits: Iterable[str]) -> set[str]:
    return {LIMIT_TABLE[name].trait for name in limits}


def option_against(traits: frozenset[str], role: Role, rules: Rules) -> str | None:
    """By which a user says that their code never meets such inputs. But copies are the point of tCD, and of
    dropping them.
    """
    options = {limit.trait: name for name, limit in reversed(LIMIT_TABLE.items())} | _OTHER_OPTIONS
    if (role.measures and rules.distance == "truthful") or rules.definition.drops_copies:
        del options[COPIES]
    return next((options[name] for name in named(traits) if name in options), None)


def as_flag(option: str) -> str:
    return f"--limit {option}" if option in LIMIT_TABLE else f"--{option} 2"
