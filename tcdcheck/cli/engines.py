"""Which engine answers: the reference for as long as that is quick, and then the fast one."""

from tcdcheck.cli.options import Engine
from tcdcheck.reference.inputs import InputError

QUICK, BEARABLE = 3e6, 3e9  # pairs of points that the reference measures: a few seconds, and about an hour


def work(rows: int, m: int, distance: str, removals: int = 0) -> float:
    """An estimate for one step of the reference, with `removals` sequential ones."""
    once = rows * m * (rows / 2 if distance == "truthful" else 8)
    return rows * rows / 8 + once * (1 + removals * 0.6)


def chosen(asked: Engine, pairs: float) -> str:
    if asked is Engine.REFERENCE and pairs > BEARABLE:
        raise InputError("this is beyond the reference's limit of 3e9 pairs of points; use --engine fast")
    return asked.value if asked is not Engine.AUTO else "reference" if pairs <= QUICK else "fast"
