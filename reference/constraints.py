"""Deb's rule for constraints. It is not in the paper, and replaces only the sorting into fronts."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from tcdcheck.reference.dominance import fronts_of, strictly_dominates
from tcdcheck.reference.inputs import InputError, Number, Vector, as_list, as_number

# For each row, 0 if it is feasible, and else its total violation. None if there are no constraints.
Violations: TypeAlias = tuple[Number, ...] | None


def constrained_dominates(x: Vector, x_violation: Number, y: Vector, y_violation: Number) -> bool:
    """The smaller violation dominates. Only two feasible rows are compared by their objectives."""
    if x_violation or y_violation:
        return x_violation < y_violation
    return strictly_dominates(x, y)


def constrained_fronts(vectors: Sequence[Vector], violations: Violations) -> list[list[int]]:
    """The fronts of the feasible rows, and after them one front for each violation, from the smallest."""
    if violations is None:
        return fronts_of(vectors)
    feasible = [row for row, violation in enumerate(violations) if not violation]
    fronts = [[feasible[j] for j in front] for front in fronts_of([vectors[row] for row in feasible])]
    for level in sorted(set(violations) - {0}):
        fronts.append([row for row, violation in enumerate(violations) if violation == level])
    return fronts


def as_violations(given: Iterable[Any] | None, count: int) -> Violations:
    """A caller's violations, checked. A column, as pymoo has them, is as good as a list."""
    if given is None:
        return None
    items = [
        item[0] if isinstance(item, list | tuple) and len(item) == 1 else item for item in as_list(given, "violations")
    ]
    if len(items) != count:
        raise InputError(f"there are {len(items)} violations for {count} points")
    violations = tuple(as_number(item, f"the violation of row {row}", infinite=True) for row, item in enumerate(items))
    for row, violation in enumerate(violations):
        if violation < 0:
            raise InputError(
                f"the violation of row {row} is {violation}, but must be 0 if it is feasible, else positive"
            )
    return violations
