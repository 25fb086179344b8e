"""Hypothesis strategies for populations, fronts, tie orders and selection steps."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from hypothesis import strategies as st

from tcdcheck.explore.random_ties import random_orders, random_step
from tcdcheck.reference.crowding import DISTANCES, Crowding
from tcdcheck.reference.dominance import nondominated_values
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders
from tcdcheck.reference.step import Step

__all__ = ["fronts", "omm_populations", "orders", "populations", "steps"]


def _number(code: int) -> Number:
    """In turn from 0 to 3, from -1000 to 1000, and a fraction. One draw costs a third of a choice among strategies."""
    rest, kind = divmod(code, 3)
    sign, size = -1 if rest % 2 else 1, rest // 2
    return (rest % 4, sign * (size % 1001), Fraction(sign * (size % 51), 1 + size // 51 % 12))[kind]


_NUMBERS = st.integers(0, 2**16 - 1).map(_number)


@st.composite
def populations(
    draw: st.DrawFn,
    *,
    min_size: int = 1,
    max_size: int = 16,
    min_objectives: int = 1,
    max_objectives: int = 8,
    numbers: st.SearchStrategy[Number] = _NUMBERS,
) -> list[Vector]:
    """Lists of objective vectors, rich in copies, ties and constant objectives. Some may be dominated.

    Args:
        min_size: The fewest rows.
        max_size: The most rows.
        min_objectives: The fewest objectives.
        max_objectives: The most objectives.
        numbers: A strategy for the values.

    Examples:
        >>> from hypothesis import given
        >>> from tcdcheck.explore import strategies
        >>> @given(strategies.populations(max_size=4))
        ... def test_it(points):
        ...     assert 1 <= len(points) <= 4
        >>> test_it()
    """
    m = draw(st.integers(min_objectives, max_objectives))
    columns = [draw(st.lists(numbers, min_size=1, max_size=max_size)) for _ in range(m)]
    # One draw for each row costs far less than one for each value.
    places = draw(st.lists(st.binary(min_size=m, max_size=m), min_size=1, max_size=max_size))
    pool = [tuple(column[j % len(column)] for column, j in zip(columns, row)) for row in places]
    pool += draw(st.lists(st.sampled_from(pool), min_size=max(min_size - len(pool), 0), max_size=max_size - len(pool)))
    return list(draw(st.permutations(pool)))


@st.composite
def fronts(
    draw: st.DrawFn,
    *,
    min_size: int = 1,
    max_size: int = 16,
    min_objectives: int = 1,
    max_objectives: int = 8,
    numbers: st.SearchStrategy[Number] = _NUMBERS,
) -> list[Vector]:
    """Like `populations`, but no vector strictly dominates another.

    Args:
        min_size: The fewest rows.
        max_size: The most rows.
        min_objectives: The fewest objectives.
        max_objectives: The most objectives.
        numbers: A strategy for the values.

    Examples:
        >>> from hypothesis import given
        >>> from tcdcheck.explore import strategies
        >>> @given(strategies.fronts(max_objectives=1))
        ... def test_it(front):
        ...     assert len(set(front)) == 1
        >>> test_it()
    """
    rows = draw(
        populations(
            min_size=min_size, max_size=max_size, min_objectives=min_objectives, max_objectives=max_objectives,
            numbers=numbers,
        )
    )  # fmt: skip
    if len(rows[0]) > 1 and draw(st.booleans()):  # oppose the last objective to the first, so that most rows stay
        last = dict(zip(sorted({x[:-1] for x in rows}), sorted((x[-1] for x in rows), reverse=True)))
        rows = [(*x[:-1], last[x[:-1]]) for x in rows]
    best = nondominated_values(rows)
    return [x if x in best else draw(st.sampled_from(best)) for x in rows]


@st.composite
def omm_populations(draw: st.DrawFn, *, max_n: int = 60, max_size: int = 24) -> list[Vector]:
    """Values of the bi-objective OneMinMax, both extremes among them.

    Args:
        max_n: The most bits.
        max_size: The most rows.

    Examples:
        >>> from hypothesis import given
        >>> from tcdcheck.explore import strategies
        >>> @given(strategies.omm_populations(max_n=5))
        ... def test_it(points):
        ...     assert len(set(map(sum, points))) == 1
        >>> test_it()
    """
    n = draw(st.integers(1, max_n))
    ones = draw(st.permutations([0, n, *draw(st.lists(st.integers(0, n), min_size=1, max_size=max_size - 2))]))
    return [(n - k, k) for k in ones]


def seeds() -> st.SearchStrategy[Random]:
    return st.integers(0, 2**16).map(Random)


def orders(vectors: Sequence[Vector], *, correlated: bool = True) -> st.SearchStrategy[Orders]:
    """Admissible sorted lists, one for each objective.

    Args:
        vectors: The objective vectors.
        correlated: Whether all lists give the copies of a vector in one order.

    Examples:
        >>> from hypothesis import given
        >>> from tcdcheck.explore import strategies
        >>> @given(strategies.orders([(0, 1), (1, 0)]))
        ... def test_it(orders):
        ...     assert orders == ((1, 0), (0, 1))
        >>> test_it()
    """
    return seeds().map(lambda rng: random_orders(vectors, rng, correlated=correlated))


@st.composite
def steps(
    draw: st.DrawFn,
    combined: st.SearchStrategy[list[Vector]],
    *,
    crowding: Crowding = DISTANCES["truthful"],
    sequential: bool | None = None,
) -> Step:
    """Steps of the reference, for any N and with any admissible choices.

    Args:
        combined: A strategy for the combined population.
        crowding: The distance, tCD by default.
        sequential: Whether removal is sequential. By default, both kinds are drawn.

    Examples:
        >>> from hypothesis import given
        >>> from tcdcheck.explore import strategies
        >>> @given(strategies.steps(strategies.fronts(max_size=4)))
        ... def test_it(step):
        ...     assert step.kept <= step.values
        >>> test_it()
    """
    rows = draw(combined)
    size = draw(st.integers(1, len(rows)))
    sequential = draw(st.booleans()) if sequential is None else sequential
    return random_step(rows, size, crowding, draw(seeds()), sequential=sequential)
