"""One selection step, put together from the kernels."""

from typing import Any, NamedTuple

import numpy as np

from tcdcheck.fast import classic, infinite_values, truthful
from tcdcheck.fast.compiled import LAST_ROWS, Array, sample
from tcdcheck.fast.constraints import constrained_rank_rows
from tcdcheck.fast.cutting import smallest, split_at, without
from tcdcheck.fast.exact import exact_distances
from tcdcheck.fast.scaling import ROUNDED, TINY
from tcdcheck.fast.sorting import first_copies, rank_rows
from tcdcheck.fast.table import Table
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.step import Step, Update

TOLERANCE = 1e-9  # of the distances in a step record, which are floats
_NO_ROWS, _NO_DISTANCES = np.empty(0, np.int64), np.empty(0)


def _kernels_for(front: Table, distance: str) -> str:
    """For the distinct vectors of a front: with two objectives the distances agree, and the classic one is a sort."""
    return "classic" if front.keys.shape[1] == 2 else distance


def _measure(table: Table, distance: str) -> tuple[Array, float, float]:
    """Distances, their unit and their margin. For tCD the rows must be distinct."""
    if table.unbounded is not None:
        return infinite_values.measure(table.unbounded, table.keys, distance), 1.0, 0.0
    measure = classic.measure if distance == "classic" else truthful.measure
    return measure(table.points(), table.keys, table.kind)


def _accurate(table: Table, distance: str) -> Array:
    """Rounded coordinates leave a small distance with few right digits, so those are worked out exactly."""
    values, unit, margin = _measure(table, distance)
    if table.kind == ROUNDED and len(small := np.flatnonzero((values > 0) & (values < margin / TOLERANCE))):
        values[small] = [max(float(d), TINY) for d in exact_distances(table, small, distance)]
    return values / unit


def distances(table: Table, distance: str) -> Array:
    """Of any rows, copies and dominated ones included."""
    if distance == "classic":
        return _accurate(table, distance)
    result = np.zeros(len(table.keys))
    distinct = np.flatnonzero(first_copies(table.keys) == np.arange(len(result)))
    part = table.part(distinct)
    is_line = part.keys.shape[1] == 2 and not rank_rows(part.keys)[0].any()
    result[distinct] = _accurate(part, "classic" if is_line else distance)
    return result


def fronts_from(rank: Array) -> list[Array]:
    if not rank.any():
        return [np.arange(len(rank))]
    return np.split(np.argsort(rank, kind="stable"), np.cumsum(np.bincount(rank))[:-1])


def standings(table: Table, distance: str, levels: Array | None = None) -> tuple[Array, Array]:
    """What tournaments compare: each row's rank, and its distance within its front."""
    rank, result = constrained_rank_rows(table.keys, levels)[0], np.empty(len(table.keys))
    for rows in fronts_from(rank):
        result[rows] = distances(table.part(rows), distance)
    return rank, result


def _exactly_sorted(front: Table, rows: Array, distance: str) -> Array:
    exact = exact_distances(front, rows, distance)
    return rows[sorted(range(len(rows)), key=exact.__getitem__)]


def _one_shot(front: Table, distance: str, count: int, stream: Array, record: bool = False) -> tuple[Array, Array]:
    """The distances and the `count` rows to remove; for a `record`, in their exact order."""
    values, unit, margin = _measure(front, distance)
    removed = _NO_ROWS
    if count:
        removed, close = smallest(values, count, margin, stream)
        if len(close):
            by_distance = _exactly_sorted(front, sample(stream, np.sort(close), len(close)), distance)
            removed = np.concatenate([removed, by_distance[: count - len(removed)]])
    if record and margin:
        removed = removed[np.argsort(values[removed], kind="stable")]
        finite = np.flatnonzero((values[removed] > 0) & (values[removed] < np.inf))
        near = np.diff(values[removed[finite]]) <= margin
        places = np.union1d(finite[:-1][near], finite[1:][near])
        removed[places] = _exactly_sorted(front, removed[places], distance)
    return values if unit == 1 else values / unit, removed


def _prune(front: Table, distance: str, count: int, stream: Array, record: bool) -> tuple[Array, Array, Array]:
    if front.unbounded is not None:
        return _measure(front, distance)[0], np.empty(0, np.int64), np.empty(0)
    prune = classic.prune if distance == "classic" else truthful.prune
    return prune(front.points(), front.keys, front.kind, count, stream, record)


def _sequential(front: Table, distance: str, count: int, stream: Array, record: bool) -> tuple[Array, Array, Array]:
    """Also gives the changes, as rows of (removal, row, new distance), if `record`."""
    initial, removed, log = _prune(front, distance, count, stream, record)
    logs = [log.reshape(-1, 3)]
    while len(removed) < count:  # the kernel has stopped at a removal that takes exact arithmetic, or infinity
        left = np.delete(np.arange(len(front.keys)), removed)
        removed = np.append(removed, left[_one_shot(front.part(left), distance, 1, stream)[1]])
        left = np.delete(np.arange(len(front.keys)), removed)
        now, more, log = _prune(front.part(left), distance, count - len(removed), stream, record)
        if record:
            when, row, value = log.reshape(-1, 3).T
            logs.append(np.column_stack([np.full(len(left), len(removed) - 1), left, now]))
            logs.append(np.column_stack([when + len(removed), left[row.astype(int)], value]))
        removed = np.concatenate([removed, left[more]])
    return initial, removed, np.concatenate(logs)


class Selection(NamedTuple):
    survivors: Array
    rank: Array
    measured: Array  # the rows of the critical front that have `distances`
    copies: Array  # its other rows, which have 0
    distances: Array  # empty if neither a removal nor a record needed them
    removals: Array
    changes: Array | None  # of a recorded sequential selection; numbered within `measured`, after the copies have gone
    copies_removed: int


def survive(
    table: Table,
    size: int,
    distance: str,
    sequential: bool,
    ties: str,
    stream: Array,
    record: bool,
    levels: Array | None = None,
) -> Selection:
    """`levels` are those of `violation_levels`."""
    if ties == "independent":
        return _survive(table, size, distance, sequential, stream, record, levels)
    rows = sample(stream, np.arange(len(table.keys)), len(table.keys))
    levels = None if levels is None else levels[rows]
    done = _survive(table.rearranged(rows), size, distance, sequential, LAST_ROWS, record, levels)
    (rank := np.empty_like(done.rank))[rows] = done.rank
    return done._replace(
        survivors=np.sort(rows[done.survivors]), rank=rank, measured=rows[done.measured], copies=rows[done.copies],
        removals=rows[done.removals],
    )  # fmt: skip


def _survive(
    table: Table, size: int, distance: str, sequential: bool, stream: Array, record: bool, levels: Array | None
) -> Selection:
    rank, leads = constrained_rank_rows(table.keys, levels)
    stays, measured, copies, excess = split_at(rank, leads, size, distance == "truthful")
    spare = sample(stream, copies, min(excess, len(copies))) if len(copies) else copies  # by Lemma 1, these go first
    count, values, removed, changes = excess - len(spare), _NO_DISTANCES, _NO_ROWS, None
    if count or record:
        front = table.part(measured)
        infeasible = levels is not None and levels[measured[0]]  # such rows may dominate each other
        kernels = distance if infeasible else _kernels_for(front, distance)
        if sequential and count:
            values, removed, changes = _sequential(front, kernels, count, stream, record)
        else:
            values, removed = _one_shot(front, kernels, count, stream, record)
    survivors, removals = without(stays, spare, measured, removed)
    return Selection(survivors, rank, measured, copies, values, removals, changes, len(spare))


def as_step(table: Table, combined: tuple[Vector, ...], done: Selection, distance: str, sequential: bool) -> Step:
    """The record of a selection. Rounded coordinates give no distances that are worth recording per removal."""
    by_row = np.full(len(combined), -1.0)
    by_row[done.copies] = 0
    by_row[done.measured] = done.distances
    front = table if table.unbounded is None else table.rearranged(done.measured)
    if rounded := front.kind == ROUNDED:
        by_row[done.measured] = _accurate(table.rearranged(done.measured), distance)
    critical = (by_row >= 0).nonzero()[0]
    fronts = tuple(tuple(rows.tolist()) for rows in fronts_from(done.rank))
    return Step(
        combined=combined,
        survivors=tuple(done.survivors.tolist()),
        distance=distance,
        sequential=sequential,
        fronts=fronts,
        critical=fronts[done.rank[critical[0]]],
        distances=tuple(by_row[critical].tolist()),
        removals=tuple(done.removals.tolist()),
        updates=_updates(done, by_row) if sequential and not rounded else None,
        orders_kept=True,
        tolerance=TOLERANCE,
    )


def _updates(done: Selection, by_row: Array) -> tuple[Update, ...]:
    updates: list[Any] = [()] * len(done.removals)
    if done.changes is not None:
        current, rows = by_row.tolist(), done.measured.tolist()
        for when, j, value in done.changes.tolist():
            if value != current[row := rows[int(j)]]:
                current[row], at = value, done.copies_removed + int(when)
                updates[at] = updates[at] or []
                updates[at].append((row, value))
    return tuple(map(tuple, updates))
