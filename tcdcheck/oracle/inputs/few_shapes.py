"""Cuts inputs down to a few shapes, for code that is compiled anew for each."""

from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.large_inputs import TOP
from tcdcheck.oracle.inputs.traits import TWICE
from tcdcheck.oracle.inputs.whole_questions import completed, part_of
from tcdcheck.oracle.legality.question import Case

# For each number of objectives, the numbers of rows. They are odd and even, and the large just above powers of two.
_ROWS = {
    1: (1, 2, 3, 4, 23),
    2: (1, 2, 3, 4, 5, 6, 9, 12, 24, 61, 257, TOP + 2),
    3: (1, 2, 3, 4, 5, 7, 8, 13, 23, 60, 131, 514, 1025),
    4: (4, 9, 24),
    5: (11,),
    6: (200,),
    8: (14, 1026),
    10: (13, 201),
    65: (12,),
}
_EVERY_SIZE = 4  # rows, up to which any number of them may survive


def in_few_shapes(domain: Domain, case: Case) -> Case | None:
    """Its first rows, as many as make one of the shapes. What is larger than all of those was asked for, and stays."""
    count, m = len(case.points), len(case.points[0])
    if count > 2 * TOP:
        return case
    counts = _ROWS[3] if m == domain.objectives[0] > 3 or len(domain.objectives) == 1 else _ROWS.get(m, ())
    bounds = (domain.min_points, 2 * domain.min_points, domain.max_points or 0) if counts else ()
    fitting = (rows - rows % 2 * (TWICE in domain.limits) for rows in (*counts, *bounds))
    rows = max((rows for rows in fitting if domain.min_points <= rows <= count), default=0)
    if not rows or (size := case.size and _size(domain, rows, (count - case.size) / count)) == 0:
        return None
    if (rows, size) == (count, case.size):
        return case
    cut = part_of(case, range(rows), size)
    return completed(domain, cut) if domain.accepts(cut.points) and domain.admits(cut) and domain.is_fair(cut) else None


def _size(domain: Domain, rows: int, share_removed: float) -> int:
    removals = range(rows) if rows <= _EVERY_SIZE else [1, rows // 2, *[8] * (rows > 16)]
    nearest = min(removals, key=lambda removed: abs(removed - share_removed * rows))
    return rows // 2 if TWICE in domain.limits else rows - nearest
