"""M̄, the size of the largest set of pairwise incomparable vectors."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from tcdcheck.reference.inputs import Number, Points, Vector, as_vectors
from tcdcheck.reference.problems import Problem, TooManyValues

MAX_VALUES = 6000  # the matching holds every comparable pair


def width(values: Problem | Points) -> int:
    """The size of the largest set of pairwise incomparable vectors.

    Args:
        values: A problem, or objective vectors.

    Examples:
        >>> import tcdcheck
        >>> tcdcheck.width(tcdcheck.reference.problem("lotz", n=8, m=4))
        30
    """
    return _width(values.values if isinstance(values, Problem) else frozenset(as_vectors(values)))


def known_width(problem: Problem) -> int | None:
    """The width, unless the problem is too large for it to be computed."""
    try:
        return width(problem)
    except TooManyValues:
        return None


def places(column: Sequence[Number]) -> list[int]:
    """Small integers in the same order as these exact numbers."""
    place = {value: j for j, value in enumerate(sorted(set(column)))}
    return [place[value] for value in column]


def _is_level(values: Iterable[Vector]) -> bool:
    """Vectors of equal sum cannot dominate each other."""
    return len({sum(Fraction(value) for value in x) for x in values}) == 1


@lru_cache(maxsize=32)
def _width(values: frozenset[Vector]) -> int:
    """By Dilworth's theorem: the fewest chains that cover the values, found by a bipartite matching."""
    if _is_level(values):
        return len(values)
    if len(values) > MAX_VALUES:
        raise TooManyValues(f"the width is computed for up to {MAX_VALUES:,} values, not {len(values):,}")

    import numpy as np
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    dominates = ~np.eye(len(values), dtype=bool)
    for column in zip(*sorted(values)):
        ranks = np.array(places(column))
        dominates &= ranks[:, None] >= ranks[None, :]
    return int(np.count_nonzero(maximum_bipartite_matching(csr_array(dominates)) < 0))
