"""Offspring: Algorithm 1, line 3."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from tcdcheck.reference.crowding import Crowding
from tcdcheck.reference.dominance import fronts_of
from tcdcheck.reference.inputs import InputError, Number, Vector, require_one_of
from tcdcheck.reference.orders import stable_orders
from tcdcheck.reference.problems import Bits


def one_bit_mutation(x: Bits, rng: Random) -> Bits:
    """Flip one bit, chosen uniformly."""
    i = rng.randrange(len(x))
    return (*x[:i], 1 - x[i], *x[i + 1 :])


def bitwise_mutation(x: Bits, rng: Random) -> Bits:
    """Flip each bit with probability 1/n."""
    return tuple(1 - bit if rng.randrange(len(x)) == 0 else bit for bit in x)


def uniform_crossover(x: Bits, y: Bits, rng: Random) -> Bits:
    """Take each bit from either parent with probability 1/2."""
    return tuple(pair[rng.randrange(2)] for pair in zip(x, y))


MUTATIONS = {"bitwise": bitwise_mutation, "one-bit": one_bit_mutation}
PARENTS = ("random", "fair", "tournament")


@dataclass(frozen=True)
class Variation:
    parents: str = "random"
    mutation: str = "bitwise"
    crossover_rate: float = 0.0

    def __post_init__(self) -> None:
        require_one_of(self.parents, "parents", PARENTS)
        require_one_of(self.mutation, "mutation", MUTATIONS)
        if not 0 <= self.crossover_rate < 1:
            raise InputError(f"the crossover rate must be at least 0 and below 1, not {self.crossover_rate}")
        if self.crossover_rate and self.parents == "fair":
            raise InputError("fair selection mutates each parent once, so it takes no crossover")


def standings(values: Sequence[Vector], crowding: Crowding) -> dict[int, tuple[int, Number]]:
    """What a tournament compares, larger being better: the front in P_t, then the distance within it."""
    result = {}
    for rank, front in enumerate(fronts_of(values)):
        vectors = tuple(values[row] for row in front)
        for row, distance in zip(front, crowding.measure(vectors, stable_orders(vectors))):
            result[row] = (-rank, distance)
    return result


def offspring(
    population: Sequence[Bits], values: Sequence[Vector], how: Variation, crowding: Crowding, rng: Random
) -> list[Bits]:
    """Q_t. Each child comes from crossover, at the crossover rate, or else from mutation."""
    mutate = MUTATIONS[how.mutation]
    if how.parents == "fair":
        return [mutate(x, rng) for x in population]
    standing = standings(values, crowding) if how.parents == "tournament" else None

    def parent() -> Bits:
        row = rng.randrange(len(population))
        if standing is not None:  # a draw goes to the first contestant, who is as random as the second
            row = max(row, rng.randrange(len(population)), key=standing.__getitem__)
        return population[row]

    def child() -> Bits:
        if how.crossover_rate and rng.random() < how.crossover_rate:
            return uniform_crossover(parent(), parent(), rng)
        return mutate(parent(), rng)

    return [child() for _ in population]
