"""The paper knows no constraints. Under Deb's rule, its claims are about the feasible individuals of a step."""

from dataclasses import replace

from tcdcheck.reference.step import Step


def feasible_part(step: Step) -> Step | None:
    """The step as if the infeasible rows were not there. None if no feasible row survives."""
    if step.violations is None or not any(step.violations):
        return replace(step, violations=None) if step.violations else step
    rows = [row for row, violation in enumerate(step.violations) if not violation]
    place = {row: j for j, row in enumerate(rows)}

    def renumbered(some: tuple[int, ...] | None) -> tuple[int, ...] | None:
        return some and tuple(place[row] for row in some if row in place)

    if not (survivors := renumbered(step.survivors)):
        return None
    if not all(row in place for row in step.critical or ()):
        step = replace(step, critical=None, orders=None, distances=None, removals=None, updates=None, resorted=None)
    return replace(
        step,
        combined=tuple(step.combined[row] for row in rows),
        survivors=survivors,
        violations=None,
        fronts=None,
        critical=renumbered(step.critical),
        removals=renumbered(step.removals),
        updates=step.updates and tuple(tuple((place[row], d) for row, d in update) for update in step.updates),
        parents=() if step.parents == () else None,
    )
