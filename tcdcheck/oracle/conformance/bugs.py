"""Plausible mistakes, as switches in one small float implementation of NSGA-II's selection.

With no switch on it is correct. The tests require `check` to catch each, and the conformance vectors are
tagged with the ones that they expose. Those that need many rows or several calls are in `tests/support/tuned.py`.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


class Bug(NamedTuple):
    role: str
    description: str
    distance: str = "truthful"
    sequential: bool = False


BUGS = {
    "left-sorted": Bug("distance", "distances are returned in sorted order, not by row"),
    "last-objective-only": Bug("distance", "each objective's term overwrites the one before"),
    "reversed-sort": Bug("distance", "the lists are sorted from worst to best"),
    "first-zeroed": Bug("distance", "the first of each list gets 0, not infinity"),
    "adjacent-only": Bug("distance", "only the adjacent predecessor is measured"),
    "skips-adjacent": Bug("distance", "the loop over earlier points stops one short"),
    "later-counted": Bug("distance", "later points count as well as earlier ones"),
    "l2": Bug("distance", "the Euclidean distance stands in for L1"),
    "own-objective-only": Bug("distance", "the distance is taken in the sorted objective alone"),
    "farthest": Bug("distance", "the largest distance is taken, not the smallest"),
    "both-ends": Bug("distance", "the last of each list is infinite too"),
    "unstable-sort": Bug("distance", "copies are ordered differently in different lists"),
    "strictly-better-only": Bug("distance", "points that tie in the objective never count as earlier"),
    "not-normalised": Bug("distance", "objectives are not divided by their ranges"),
    "divided-by-maximum": Bug("distance", "objectives are divided by their maximum, not their range"),
    "one-range": Bug("distance", "the largest range is used for all objectives"),
    "maximum-from-zero": Bug("distance", "the running maximum starts at 0"),
    "epsilon-in-range": Bug("distance", "1e-9 is added to each range"),
    "divides-by-zero": Bug("distance", "a constant objective gives 0/0"),
    "integer-division": Bug("distance", "differences are divided as integers"),
    "integer-overflow": Bug("distance", "whole values are held in 32 bits"),
    "single-precision": Bug("distance", "values are rounded to float32"),
    "one-objective": Bug("distance", "it fails on a single objective"),
    "sorts-its-input": Bug("distance", "the caller's array is sorted in place"),
    "copies-by-rounding": Bug("distance", "vectors that agree to 12 decimals are taken for copies"),
    "copies-by-text": Bug("distance", "copies are found by their text, with 10 digits"),
    "copies-by-hash": Bug("distance", "vectors with one hash are taken for copies"),
    "signed-zeros-apart": Bug("distance", "-0.0 is sorted below 0.0"),
    "tiny-range-constant": Bug("distance", "a range under 1e-9 is taken for constant"),
    "tiny-epsilon-in-range": Bug("distance", "2.2e-16 is added to each range"),
    "close-ends-constant": Bug("distance", "an objective whose ends are relatively close is taken for constant"),
    "classic-left-sorted": Bug("distance", "distances are returned in sorted order", "classic"),
    "classic-last-objective-only": Bug("distance", "only the last objective counts", "classic"),
    "classic-ends-zeroed": Bug("distance", "boundary points get 0", "classic"),
    "classic-one-end": Bug("distance", "only the best of each list is infinite", "classic"),
    "classic-off-by-one": Bug("distance", "the point itself stands in for a neighbour", "classic"),
    "duplicates-ranked-apart": Bug("ranks", "a copy dominates the copies after it"),
    "strict-in-all": Bug("ranks", "dominance needs a better value in every objective"),
    "counts-dominators": Bug("ranks", "the rank is the number of dominators"),
    "two-objectives-only": Bug("ranks", "objectives after the second are ignored"),
    "epsilon-dominance": Bug("ranks", "differences below 1e-6 are ignored"),
    "slack-in-dominance": Bug("ranks", "differences below 1e-10 are ignored"),
    "relative-slack": Bug("ranks", "values within 1e-9 of each other, relatively, count as equal"),
    "minimises": Bug("ranks", "the direction is reversed"),
    "population-ranges": Bug("survival", "ranges come from the whole population, not the front"),
    "classic-population-ranges": Bug("survival", "ranges come from the whole population", "classic"),
    "keeps-smallest": Bug("survival", "the most crowded points are kept"),
    "cuts-by-row": Bug("survival", "the critical front is cut without looking at distances"),
    "local-rows": Bug("survival", "positions in the critical front are returned as rows"),
    "ignores-ranks": Bug("survival", "the whole population is treated as one front"),
    "stale-distances": Bug("survival", "distances are not updated after a removal", sequential=True),
    "stale-ranges": Bug("survival", "ranges are not updated after a removal", sequential=True),
}


def _scaled(points: Array, bug: str, ranges: Array | None) -> Array:
    if bug == "integer-overflow" and (points % 1 == 0).all():
        points = points.astype(np.int64).astype(np.int32).astype(float)
    if bug == "single-precision":
        points = points.astype(np.float32).astype(float)
    span = np.ptp(points, axis=0) if ranges is None else ranges
    span = {
        "not-normalised": np.ones_like(span),
        "divided-by-maximum": np.abs(points).max(axis=0),
        "one-range": np.full_like(span, span.max()),
        "maximum-from-zero": np.maximum(points.max(axis=0), 0) - points.min(axis=0),
        "epsilon-in-range": span + 1e-9,
        "tiny-epsilon-in-range": span + np.finfo(float).eps,
        "tiny-range-constant": np.where(span < 1e-9, np.inf, span),
        "close-ends-constant": np.where(span < 1e-8 * np.abs(points).max(axis=0), np.inf, span),
    }.get(bug, span)
    with np.errstate(invalid="ignore"):
        scaled: Array = (points - points.min(axis=0)) / (span if bug == "divides-by-zero" else np.where(span, span, 1))
    return scaled


_KEYS: dict[str, Callable[[Array], object]] = {
    "copies-by-rounding": lambda x: tuple(round(value, 12) for value in x.tolist()),
    "copies-by-text": lambda x: " ".join(f"{value + 0.0:.10g}" for value in x),
    "copies-by-hash": lambda x: hash(tuple(x.tolist())),
}


def _order(points: Array, i: int, bug: str) -> Array:
    if bug == "signed-zeros-apart":
        return np.lexsort([np.signbit(points[:, i]), -points[:, i]])
    if bug == "unstable-sort" and i % 2:
        return np.argsort(points[:, i], kind="stable")[::-1]
    return np.argsort(points[:, i] if bug == "reversed-sort" else -points[:, i], kind="stable")


def truthful(points: Array, bug: str = "", ranges: Array | None = None) -> Array:
    if bug == "one-objective":
        points = np.column_stack([points[:, 0], points[:, 1], points[:, 2:]])
    if bug == "sorts-its-input":
        points[:] = points[np.argsort(points[:, 0])]
    if bug in _KEYS:
        first: dict[object, Array] = {}
        points = np.array([first.setdefault(_KEYS[bug](x), x) for x in points])
    f, result = _scaled(points, bug, ranges), np.zeros(len(points))
    for i in range(points.shape[1]):
        order = _order(points, i, bug)
        result *= np.isinf(result) if bug == "last-objective-only" else 1
        for j, row in enumerate(order):
            rivals = {
                "adjacent-only": order[:j][-1:],
                "skips-adjacent": order[: max(j - 1, min(j, 1))],
                "later-counted": np.delete(order, j) if j else order[:0],
                "strictly-better-only": order[points[order, i] > points[row, i]],
            }.get(bug, order[:j])
            gaps = np.abs(f[rivals] - f[row])
            gaps = (
                np.floor(gaps) if bug == "integer-division" else gaps[:, [i]] if bug == "own-objective-only" else gaps
            )
            d = np.sqrt((gaps**2).sum(axis=1)) if bug == "l2" else gaps.sum(axis=1)
            if not len(d) or (bug == "both-ends" and j == len(order) - 1):
                result[row] += 0 if bug == "first-zeroed" else np.inf
            else:
                result[row] += d.max() if bug == "farthest" else d.min()
    return result[order] if bug == "left-sorted" else result


def classic(points: Array, bug: str = "", ranges: Array | None = None) -> Array:
    f, result = _scaled(points, bug, ranges), np.zeros(len(points))
    for i in range(points.shape[1]):
        order = _order(points, i, bug)
        result[:] = 0 if bug == "classic-last-objective-only" else result
        after = order[1:-1] if bug == "classic-off-by-one" else order[2:]
        result[order[1:-1]] += f[order[:-2], i] - f[after, i]
        result[order[[0] if bug == "classic-one-end" else [0, -1]]] = 0 if bug == "classic-ends-zeroed" else np.inf
    return result[order] if bug == "classic-left-sorted" else result


def ranks(points: Array, bug: str = "") -> Array:
    points = points[:, :2] if bug == "two-objectives-only" else -points if bug == "minimises" else points
    lead = points[:, None] - points[None, :]
    slack = {"epsilon-dominance": 1e-6, "slack-in-dominance": 1e-10, "relative-slack": 1e-9 * np.abs(points)}
    lead = np.where(np.abs(lead) < slack[bug], 0, lead) if bug in slack else lead
    weakly = (lead >= 0).all(axis=2)
    dominates = (lead > 0).all(axis=2) if bug == "strict-in-all" else weakly & ~weakly.T
    dominates |= np.triu(weakly & weakly.T, 1) & (bug == "duplicates-ranked-apart")
    if bug == "counts-dominators":
        return np.asarray(dominates.sum(axis=0))
    result, left = np.zeros(len(points), dtype=int), np.ones(len(points), dtype=bool)
    while left.any():
        left &= dominates[left].any(axis=0)
        result += left
    return result


def survivors(points: Array, size: int, bug: str = "", distance: str = "truthful", sequential: bool = False) -> Array:
    rank = ranks(points) * (bug != "ignores-ranks")
    cut = np.sort(rank)[size - 1]
    safe, critical = np.flatnonzero(rank < cut), np.flatnonzero(rank == cut)
    front, ranges = critical, np.ptp(points[critical], axis=0) if bug == "stale-ranges" else None
    ranges = np.ptp(points, axis=0) if bug.endswith("population-ranges") else ranges
    while (excess := len(safe) + len(front) - size) > 0:
        d = (truthful if distance == "truthful" else classic)(points[front], bug, ranges)
        d = -d if bug == "keeps-smallest" else np.zeros_like(d) if bug == "cuts-by-row" else d
        front = np.delete(
            front, np.argsort(d, kind="stable")[: 1 if sequential and bug != "stale-distances" else excess]
        )
    return np.concatenate([safe, np.searchsorted(critical, front) if bug == "local-rows" else front])


def implementation(name: str) -> Callable[..., Array]:
    """The function that has this bug, and no other."""
    role, _, distance, sequential = BUGS[name]
    if role == "survival":
        return partial(survivors, bug=name, distance=distance, sequential=sequential)
    return partial(ranks if role == "ranks" else truthful if distance == "truthful" else classic, bug=name)


# Mistakes with constraints, each as what it makes of a violation.
MISREADINGS: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "violations-ignored": ("infeasible rows are compared by their objectives", lambda violation: 0),
    "violations-not-compared": ("two infeasible rows are not compared by their violation", lambda v: int(v > 0)),
    "larger-violation-wins": ("of two infeasible rows, the larger violation wins", lambda v: v and 1 / v),
    "violations-truncated": ("a violation is cut to an integer, so that a small one is feasible", int),
}
