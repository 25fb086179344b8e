"""The ways in which the same points can lie in memory, other than as a plain array or as lists of their own."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


class MemoryLayout(NamedTuple):
    words: str
    made: Callable[[Any], Any]
    source: str  # the same, for a generated test


SHARED_ROWS = "shared-rows"  # the one for lists
# Code that ignores the strides reads wrong values in these, but stays within the memory of the array's base.
LAYOUTS = {
    "column-major": MemoryLayout("a column-major array", np.asfortranarray, "np.asfortranarray(points)"),
    "strided": MemoryLayout(
        "a strided array",
        lambda points: points.repeat(2, 0).repeat(2, 1)[::2, ::2],
        "points.repeat(2, 0).repeat(2, 1)[::2, ::2]",
    ),
    "reversed": MemoryLayout(
        "a reversed view",
        lambda points: np.vstack([points[::-1]] * 2)[: len(points)][::-1],
        "np.vstack([points[::-1]] * 2)[: len(points)][::-1]",
    ),
    "read-only": MemoryLayout(
        "a read-only array",
        lambda points: np.broadcast_to(points, points.shape),
        "np.broadcast_to(points, points.shape)",
    ),
    SHARED_ROWS: MemoryLayout(
        "a list in which copies are one object",
        lambda points: [points[points.index(x)] for x in points],
        "[points[points.index(x)] for x in points]",
    ),
}


def layout_of(points: Any) -> str:
    """The name of the layout that is most like this one's, or "" if it is plain."""
    if not isinstance(points, np.ndarray):
        return SHARED_ROWS if isinstance(points, list) and len(set(map(id, points))) < len(points) else ""
    if points.flags.c_contiguous:
        return "" if points.flags.writeable else "read-only"
    return "column-major" if points.flags.f_contiguous else "reversed" if min(points.strides) < 0 else "strided"
