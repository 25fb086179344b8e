"""Questions to the reference and the Coq model about the probabilities of the start and of the offspring."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from random import Random
from typing import Any, NamedTuple

from tcdcheck.explore.bitlevel import every_outcome
from tcdcheck.reference import algorithms, crowding, variation
from tcdcheck.storage.notation import show
from tcdcheck.theorem_checks.proofs.dice import Dice
from tcdcheck.theorem_checks.proofs.model_strings import LONG, all_strings, as_bits, as_numbers, from_binary


def _tabulated(chances: Iterable[tuple[str, Fraction]]) -> list[Any]:
    total: dict[str, Fraction] = {}
    for outcome, chance in chances:
        total[outcome] = total.get(outcome, 0) + chance
    return [[outcome, show(chance)] for outcome, chance in sorted(total.items()) if chance]


def _as_text(strings: Iterable[Iterable[int]]) -> str:
    return " ".join("".join(map(str, x)) for x in strings)


class _Weighted(Random):
    """Passes draws from a range on. A uniform number that is compared with a rate becomes a draw of two outcomes."""

    def __init__(self, draws: Random) -> None:
        self.draws, self.weight = draws, Fraction(1)

    def randrange(self, stop: int, *_: Any) -> int:  # type: ignore[override]
        self.weight /= stop
        return self.draws.randrange(stop)

    def random(self) -> Any:
        return self

    def __lt__(self, rate: float) -> bool:
        below = self.draws.randrange(2) == 0
        self.weight *= Fraction(rate) if below else 1 - Fraction(rate)
        return below


class ChanceQuestion(NamedTuple):
    """Its answer has each possible list of strings with its probability."""

    kind: str  # "start" for a random population of this shape, or "fair" or "random" for its offspring
    population: tuple[str, ...]
    mutation: str = "bitwise"
    rate: Fraction = Fraction(0)  # of crossover

    @property
    def topic(self) -> str:
        return "one-bit" if self.mutation == "one-bit" else "crossover" if self.rate else "chances"

    def numbers(self) -> list[int]:
        kind = ("start", "fair", "random").index(self.kind)
        return [1, kind, self.mutation == "one-bit", *self.rate.as_integer_ratio(), *as_numbers(self.population)]

    def __str__(self) -> str:
        how = f"{self.kind} parents, {self.mutation} mutation" + f", crossover rate {self.rate}" * bool(self.rate)
        what = "a random start like" if self.kind == "start" else f"the offspring ({how}) of"
        return f"the probabilities of {what} {' '.join(self.population):.40}"

    def answer(self) -> list[Any]:
        """Every sequence of the reference's random draws is followed, and weighted by its probability."""
        parents = list(map(as_bits, self.population))

        def drawn(draws: Random) -> tuple[str, Fraction]:
            rng = _Weighted(draws)
            if self.kind == "start":
                strings = [algorithms.random_string(len(x), rng) for x in parents]
            else:
                how = variation.Variation(self.kind, self.mutation, float(self.rate))
                strings = variation.offspring(parents, (), how, crowding.DISTANCES["truthful"], rng)
            return _as_text(strings), rng.weight

        return _tabulated(every_outcome(drawn))

    def read(self, printed: Any) -> list[Any]:
        return _tabulated((_as_text(strings), from_binary(chance)) for chance, strings in printed)

    def difference(self, reference: list[Any], model: list[Any]) -> tuple[str, object, object]:
        ours, theirs = next((pair for pair in zip(reference, model) if pair[0] != pair[1]), (reference, model))
        return "outcomes", ours, theirs


class _OneDrawVaried(Random):
    """Gives the last value of each range, except in one draw."""

    def __init__(self, draw: int, value: int) -> None:
        self.draw, self.value, self.ranges = draw, value, list[int]()

    def randrange(self, stop: int, *_: Any) -> int:  # type: ignore[override]
        self.ranges.append(stop)
        return self.value if len(self.ranges) == self.draw + 1 else stop - 1


class BitLawQuestion(NamedTuple):
    """For the mutation of one long string, or the crossover of two: the probabilities of each bit of the child."""

    parents: tuple[str, ...]

    @property
    def topic(self) -> str:
        return "crossover" if self.parents[1:] else "chances"

    def numbers(self) -> list[int]:
        return [3, *as_numbers(self.parents)]

    def __str__(self) -> str:
        return f"the {'crossover' if self.parents[1:] else 'bit-wise mutation'} of {len(self.parents[0])} bits"

    def answer(self) -> list[Any]:
        """Each draw goes through its range while the others stand still. It may decide only a bit of its own."""
        operator: Any = variation.uniform_crossover if self.parents[1:] else variation.MUTATIONS["bitwise"]
        parents = list(map(as_bits, self.parents))
        usual = operator(*parents, still := _OneDrawVaried(-1, 0))
        laws: list[Any] = [[[str(bit), "1"]] for bit in usual]
        for draw, count in enumerate(still.ranges):
            children = Counter(operator(*parents, _OneDrawVaried(draw, value)) for value in range(count))
            for j, i in enumerate({i for child in children for i, bit in enumerate(child) if bit != usual[i]}):
                law = _tabulated((str(child[i]), Fraction(ways, count)) for child, ways in children.items())
                laws[i] = "no draw of its own" if j or len(laws[i]) > 1 else law
        return laws

    def read(self, printed: Any) -> list[Any]:
        return [_tabulated((str(bit), from_binary(chance)) for chance, bit in law) for law in printed]

    def difference(self, reference: list[Any], model: list[Any]) -> tuple[str, object, object]:
        differing = (i for i, pair in enumerate(zip(reference, model)) if pair[0] != pair[1])
        if (i := next(differing, None)) is None:
            return "lengths", len(reference), len(model)
        return f"probabilities of bit {i}", reference[i], model[i]


class ParentQuestion(NamedTuple):
    """In a large population, the probabilities of the parent of each child, or of the first and the last child."""

    kind: str
    size: int

    @property
    def topic(self) -> str:
        return "chances"

    @property
    def children(self) -> Sequence[int]:
        return range(self.size) if self.kind == "fair" else (0, self.size - 1)

    def numbers(self) -> list[int]:
        return [5, self.kind == "fair", self.size, len(self.children), *self.children]

    def __str__(self) -> str:
        return f"{self.kind} parents among {self.size}"

    def answer(self) -> list[Any]:
        """The strings have an even number of ones, so a draw that flips a bit gives none of them."""
        strings = [as_bits(x) for x in all_strings(self.size.bit_length() + 1) if x.count("1") % 2 == 0][: self.size]
        rows, how = {x: str(row) for row, x in enumerate(strings)}, variation.Variation(self.kind)

        def parents(rng: Random) -> list[str | None]:
            return list(map(rows.get, variation.offspring(strings, (), how, crowding.DISTANCES["truthful"], rng)))

        usual = parents(still := _OneDrawVaried(-1, 0))
        laws, draws = {child: [[usual[child], "1"]] for child in self.children}, list(enumerate(still.ranges))
        for draw, count in draws[: (some := len(draws) // self.size)] + draws[-some:]:
            outcomes = [parents(_OneDrawVaried(draw, value)) for value in range(count)]
            for child in self.children:
                if None not in (drawn := [outcome[child] for outcome in outcomes]) and len(set(drawn)) > 1:
                    laws[child] = _tabulated((str(row), Fraction(1, count)) for row in drawn)
        return list(laws.values())

    def read(self, printed: Any) -> list[Any]:
        return [_tabulated((str(row), from_binary(chance)) for chance, row in law) for law in printed]

    def difference(self, reference: list[Any], model: list[Any]) -> tuple[str, object, object]:
        return next((f"parents of child {j}", a, b) for j, a, b in zip(self.children, reference, model) if a != b)


def operator_questions() -> Iterator[ChanceQuestion | BitLawQuestion | ParentQuestion]:
    dice, short = Dice(0), [x for n in (1, 2, 3) for x in all_strings(n)]
    few = [*((x,) for x in short), ("0011",), ("10001",), ("01", "11"), ("0", "1", "1")]
    long = ["".join(dice.one_of("01") for _ in range(n)) for n in (17, 17, LONG, LONG)]
    yield from (ChanceQuestion("start", ("0" * n,) * size) for n, size in ((1, 1), (2, 2), (3, 2), (5, 1), (9, 1)))
    for kind, mutation, population in product(("fair", "random"), variation.MUTATIONS, few):
        yield ChanceQuestion(kind, population, mutation)
    for mutation, rate in product(variation.MUTATIONS, (Fraction(1, 8), Fraction(7, 8))):
        yield from (ChanceQuestion("random", population, mutation, rate) for population in (("01", "10"), ("0", "1")))
    yield from (ParentQuestion(kind, size) for kind in ("fair", "random") for size in (5, 130))
    yield from (ChanceQuestion("fair", (x,), "one-bit") for x in long)
    yield from (BitLawQuestion(pair) for n in (1, 2, 3) for pair in product(all_strings(n), repeat=2))
    yield from map(BitLawQuestion, [(long[0],), (long[2],), (long[0], long[1]), (long[2], long[3])])
    yield BitLawQuestion(("01" * (LONG // 2), "10" * (LONG // 2)))
