"""The record of one selection step. Every engine produces it, and every invariant reads it."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders

# The rows whose distance a removal changed, each with its new distance.
Update: TypeAlias = tuple[tuple[int, Number], ...]


@dataclass(frozen=True, kw_only=True)
class Step:
    """R_t, the survivors, and whatever else is known; what is not known is `None`.

    Vectors are maximised. Rows are positions in `combined`.
    """

    combined: tuple[Vector, ...]
    survivors: tuple[int, ...]
    generation: int = 0
    distance: str = "truthful"
    sequential: bool = False
    violations: tuple[Number, ...] | None = None  # of constraints, for each row; 0 if it is feasible

    # How the selection went.
    fronts: tuple[tuple[int, ...], ...] | None = None
    critical: tuple[int, ...] | None = None  # the rows whose distances were computed
    orders: Orders | None = None  # their sorted lists, as positions in `critical`
    distances: tuple[Number, ...] | None = None  # one for each of `critical`, before any removal
    removals: tuple[int, ...] | None = None  # the rows removed from `critical`, in order
    updates: tuple[Update, ...] | None = None  # sequential selection: one for each removal
    orders_kept: bool = False  # whether ties kept their order from one removal to the next
    # If they did not: the numbers of those removals, from 1, each with the lists of the rows that it left.
    resorted: tuple[tuple[int, Orders], ...] | None = None
    tolerance: float = 0.0  # the relative error that `distances` and `updates` may have

    # What the step belongs to.
    parents: tuple[Vector, ...] | None = None  # the survivors of the step before; empty if this step begins a run
    width: int | None = None  # of the problem
    pareto: frozenset[Vector] | None = None  # the problem's Pareto front

    @property
    def size(self) -> int:
        """N."""
        return len(self.survivors)

    @cached_property
    def population(self) -> tuple[Vector, ...]:
        """The vectors of P_{t+1}."""
        return tuple(map(self.combined.__getitem__, self.survivors))

    @cached_property
    def values(self) -> frozenset[Vector]:
        """f(R_t)."""
        return frozenset(self.combined)

    @cached_property
    def kept(self) -> frozenset[Vector]:
        """f(P_{t+1})."""
        return frozenset(self.population)
