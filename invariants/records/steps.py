"""A step as JSON, and the checks that a step from outside is well formed."""

import math
from collections.abc import Iterable
from typing import Annotated, Any

import msgspec

from tcdcheck.reference.constraints import as_violations
from tcdcheck.reference.inputs import InputError, Number, Vector, as_integer, as_rows, as_vectors
from tcdcheck.reference.orders import as_orders
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import Encoded, decode, encode

FLOAT_TOLERANCE = 1e-9  # assumed of distances that arrive as floats


class StepRecord(msgspec.Struct, omit_defaults=True, forbid_unknown_fields=True):
    """The fields of `Step`. A misspelt field would silently switch checks off, so none is ignored."""

    combined: list[list[Encoded]]
    survivors: list[int]
    generation: int | None = None
    distance: str | None = None
    sequential: bool | None = None
    fronts: list[list[int]] | None = None
    critical: list[int] | None = None
    orders: list[list[int]] | None = None
    distances: list[Encoded] | None = None
    removals: list[int] | None = None
    updates: list[list[tuple[int, Encoded]]] | None = None
    orders_kept: bool = False
    resorted: list[tuple[int, list[list[int]]]] | None = None
    tolerance: float | None = None
    parents: list[list[Encoded]] | None = None
    width: Annotated[int, msgspec.Meta(ge=1)] | None = None
    pareto: list[list[Encoded]] | None = None
    violations: list[Encoded] | None = None


def encode_vectors(vectors: Iterable[Vector]) -> list[list[Encoded]]:
    return [list(map(encode, vector)) for vector in vectors]


def decode_vectors(rows: list[list[Encoded]], maximise: Any = True) -> tuple[Vector, ...]:
    return as_vectors([list(map(decode, row)) for row in rows], maximise, infinite=True) if rows else ()


def to_record(step: Step) -> StepRecord:
    def lists(rows: Iterable[Iterable[int]] | None) -> list[list[int]] | None:
        return None if rows is None else list(map(list, rows))

    return StepRecord(
        combined=encode_vectors(step.combined),
        survivors=list(step.survivors),
        generation=step.generation,
        distance=step.distance,
        sequential=step.sequential,
        fronts=lists(step.fronts),
        critical=None if step.critical is None else list(step.critical),
        orders=lists(step.orders),
        distances=None if step.distances is None else list(map(encode, step.distances)),
        removals=None if step.removals is None else list(step.removals),
        updates=None if step.updates is None else [[(r, encode(d)) for r, d in u] for u in step.updates],
        orders_kept=step.orders_kept,
        resorted=None if step.resorted is None else [(n, list(map(list, o))) for n, o in step.resorted],
        tolerance=step.tolerance or None,
        parents=None if step.parents is None else encode_vectors(step.parents),
        width=step.width,
        pareto=None if step.pareto is None else encode_vectors(sorted(step.pareto & step.values)),
        violations=None if step.violations is None else list(map(encode, step.violations)),
    )


def from_record(record: StepRecord, maximise: Any = True) -> Step:
    distances = None if record.distances is None else tuple(map(decode, record.distances))
    updates = None if record.updates is None else tuple(tuple((r, decode(d)) for r, d in u) for u in record.updates)
    computed = [*(distances or ()), *(d for update in updates or () for _, d in update)]
    step = Step(
        combined=as_vectors([list(map(decode, row)) for row in record.combined], maximise, infinite=True),
        survivors=tuple(record.survivors),
        generation=record.generation or 0,
        distance=record.distance or "truthful",
        sequential=bool(record.sequential),
        fronts=None if record.fronts is None else tuple(map(tuple, record.fronts)),
        critical=None if record.critical is None else tuple(record.critical),
        orders=None if record.orders is None else tuple(map(tuple, record.orders)),
        distances=distances,
        removals=None if record.removals is None else tuple(record.removals),
        updates=updates,
        orders_kept=record.orders_kept,
        resorted=None if record.resorted is None else tuple((n, tuple(map(tuple, o))) for n, o in record.resorted),
        tolerance=tolerance_for(computed) if record.tolerance is None else record.tolerance,
        parents=None if record.parents is None else decode_vectors(record.parents, maximise),
        width=record.width,
        pareto=None if record.pareto is None else frozenset(decode_vectors(record.pareto, maximise)),
        violations=as_violations(record.violations and list(map(decode, record.violations)), len(record.combined)),
    )
    validate(step)
    return step


def tolerance_for(distances: Iterable[Number]) -> float:
    return FLOAT_TOLERANCE if any(isinstance(d, float) and d != math.inf for d in distances) else 0.0


def validate(step: Step) -> None:
    """Raises `InputError` unless the parts of the record fit together. Says nothing on whether they are right."""
    count = len(step.combined)
    if not as_rows(step.survivors, "survivors", count):
        raise InputError("there are no survivors")
    if not 0 <= step.tolerance < 0.01:
        raise InputError(f"the tolerance must be at least 0 and below 0.01, not {step.tolerance}")
    if step.fronts is not None and len(as_rows([r for f in step.fronts for r in f], "fronts", count)) < count:
        raise InputError("the fronts leave out some rows")
    for field, needs in (
        ("orders", "critical"), ("distances", "critical"), ("removals", "critical"),
        ("updates", "removals"), ("updates", "distances"), ("resorted", "removals"),
    ):  # fmt: skip
        if getattr(step, field) is not None and getattr(step, needs) is None:
            raise InputError(f"a step with {field} also needs {needs}")
    if step.critical is not None:
        _validate_critical(step, step.critical)


def _validate_critical(step: Step, critical: tuple[int, ...]) -> None:
    left = set(as_rows(critical, "critical", len(step.combined)))
    if not left:
        raise InputError("the critical front is empty")
    if step.orders is not None:
        as_orders([step.combined[row] for row in critical], step.orders)
    if step.distances is not None and len(step.distances) != len(critical):
        raise InputError(f"there are {len(step.distances)} distances for {len(critical)} critical rows")
    if step.removals is not None and sorted(step.removals) != sorted(left - set(step.survivors)):
        raise InputError("the removals must be the critical rows that did not survive, each once")
    for number, orders in step.resorted or ():
        gone = (step.removals or ())[: as_integer(number, "the number of a removal", 1, len(step.removals or ()))]
        as_orders([step.combined[row] for row in critical if row not in gone], orders)
    distances = list(zip(critical, step.distances or ()))
    if step.updates is not None and step.removals is not None:
        if len(step.updates) != len(step.removals):
            raise InputError(f"there are {len(step.updates)} updates for {len(step.removals)} removals")
        for removed, update in zip(step.removals, step.updates):
            left.remove(removed)
            if not left.issuperset(row for row, _ in update):
                raise InputError(f"the update after row {removed} names a row that is not in the front")
            distances += update
    for row, distance in distances:
        if not distance >= 0:
            raise InputError(f"the distance of row {row} is {distance}, but must be 0 or more")
