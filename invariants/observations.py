"""The survivors and the distances of a step, from the forms in which a user's loop has them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from tcdcheck.invariants.records.steps import tolerance_for
from tcdcheck.reference.constraints import Violations, constrained_fronts
from tcdcheck.reference.inputs import (
    Direction,
    InputError,
    Vector,
    as_list,
    as_number,
    as_rows,
    as_survivors,
    as_vectors,
)
from tcdcheck.reference.selection import critical_front
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_vector


def surviving_rows(
    vectors: tuple[Vector, ...], survivors: Any, maximise: Direction, violations: Violations, size: int | None = None
) -> tuple[int, ...]:
    """From rows, a mask or vectors. `vectors` are maximised, and surviving vectors have the direction `maximise`."""
    items = as_list(survivors, "survivors")
    if not items or not isinstance(items[0], Iterable):
        return as_survivors(items, len(vectors), size)
    copies = defaultdict(list)
    for row in sorted(range(len(vectors)), key=lambda row: (violations and violations[row], row), reverse=True):
        copies[vectors[row]].append(row)
    rows = []
    for given, x in zip(as_vectors(items, infinite=True), as_vectors(items, maximise, infinite=True)):
        if not copies[x]:
            raise InputError(f"read as vectors, the rows kept hold {show_vector(given)} more often than the input does")
        rows.append(copies[x].pop())
    return tuple(rows)


def with_distances(step: Step, distances: Any) -> Step:
    """From a mapping of rows, or from an array over all rows or over the critical front."""
    if not isinstance(distances, Mapping) and (distances := _by_row(step, as_list(distances, "distances"))) is None:
        return step
    values = tuple(
        math.inf if d == math.inf else as_number(d, f"the distance of row {row}") for row, d in distances.items()
    )
    critical = as_rows(distances.keys(), "distances", len(step.combined))
    return replace(step, critical=critical, distances=values, tolerance=tolerance_for(values))


def _by_row(step: Step, values: list[Any]) -> dict[int, Any] | None:
    """Where whole fronts fill the population, some loops measure the next one. None if it may be either."""
    fronts = constrained_fronts(step.combined, step.violations)
    critical, following = (critical_front(fronts, size)[1] for size in (step.size, step.size + 1))
    if len(values) == len(step.combined):
        return {row: values[row] for row in critical}
    fitting = {front for front in (critical, following) if len(front) == len(values)}
    if not fitting:
        raise InputError(
            f"there are {len(values)} distances, but {len(step.combined)} rows, "
            f"of which {len(critical)} are in the critical front"
        )
    return dict(zip(*fitting, values)) if len(fitting) == 1 else None
