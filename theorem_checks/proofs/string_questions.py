"""Questions to the reference and the Coq model about bit strings: the operators' probabilities, and the benchmarks.

The strings are made here, and not by the reference, so that a broken one is asked what the model was asked.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from random import Random
from typing import Any, NamedTuple

from tcdcheck.explore.bitlevel import every_outcome
from tcdcheck.reference import algorithms, crowding, variation
from tcdcheck.reference.problems import BENCHMARKS, problem
from tcdcheck.storage.notation import show
from tcdcheck.theorem_checks.proofs.dice import Dice

SHORT, LONG = 8, 100  # bits: all strings up to the first, and aimed ones up to the second
_WORD = 50  # bits that go to the model as one number
_PAIRS = ("00", "01", "10", "11")


def from_binary(text: str) -> Fraction:
    return Fraction(*(int(part, 2) for part in text.split("/")))


def _numbers(strings: Sequence[str]) -> Iterator[int]:
    yield len(strings)
    for x in strings:
        yield from (len(x), *(int(x[start : start + _WORD][::-1], 2) for start in range(0, len(x), _WORD)))


def _bits(x: str) -> tuple[int, ...]:
    return tuple(map(int, x))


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
        return [1, kind, self.mutation == "one-bit", *self.rate.as_integer_ratio(), *_numbers(self.population)]

    def __str__(self) -> str:
        how = f"{self.kind} parents, {self.mutation} mutation" + f", crossover rate {self.rate}" * bool(self.rate)
        what = "a random start like" if self.kind == "start" else f"the offspring ({how}) of"
        return f"the probabilities of {what} {' '.join(self.population):.40}"

    def answer(self) -> list[Any]:
        """Every sequence of the reference's random draws is followed, and weighted by its probability."""
        parents = list(map(_bits, self.population))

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
        return [3, *_numbers(self.parents)]

    def __str__(self) -> str:
        return f"the {'crossover' if self.parents[1:] else 'bit-wise mutation'} of {len(self.parents[0])} bits"

    def answer(self) -> list[Any]:
        """Each draw goes through its range while the others stand still. It may decide only a bit of its own."""
        operator: Any = variation.uniform_crossover if self.parents[1:] else variation.MUTATIONS["bitwise"]
        parents = list(map(_bits, self.parents))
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


def operator_questions() -> Iterator[ChanceQuestion | BitLawQuestion]:
    dice, short = Dice(0), [x for n in (1, 2, 3) for x in _all_strings(n)]
    few = [*((x,) for x in short), ("0011",), ("10001",), ("01", "11"), ("0", "1", "1")]
    long = ["".join(dice.one_of("01") for _ in range(n)) for n in (17, 17, LONG, LONG)]
    yield from (ChanceQuestion("start", ("0" * n,) * size) for n, size in ((1, 1), (2, 2), (3, 2), (5, 1), (9, 1)))
    for kind, mutation, population in product(("fair", "random"), variation.MUTATIONS, few):
        yield ChanceQuestion(kind, population, mutation)
    for mutation, rate in product(variation.MUTATIONS, (Fraction(1, 8), Fraction(7, 8))):
        yield from (ChanceQuestion("random", population, mutation, rate) for population in (("01", "10"), ("0", "1")))
    yield from (ChanceQuestion("fair", (x,), "one-bit") for x in long)
    yield from (BitLawQuestion(pair) for n in (1, 2, 3) for pair in product(_all_strings(n), repeat=2))
    yield from map(BitLawQuestion, [(long[0],), (long[2],), (long[0], long[1]), (long[2], long[3])])
    yield BitLawQuestion(("01" * (LONG // 2), "10" * (LONG // 2)))


class ValueQuestion(NamedTuple):
    """The values of some strings on a benchmark of `blocks` blocks with b bits each."""

    name: str
    blocks: int
    b: int
    k: int
    strings: tuple[str, ...]

    @property
    def topic(self) -> str:
        return self.name

    def numbers(self) -> list[int]:
        return [4, BENCHMARKS.index(self.name), self.blocks, self.b, self.k, *_numbers(self.strings)]

    def __str__(self) -> str:
        return f"{self.name} n={len(self.strings[0])} m={2 * self.blocks}" + f" k={self.k}" * bool(self.k)

    def answer(self) -> list[Any]:
        f = problem(self.name, n=len(self.strings[0]), m=2 * self.blocks, k=self.k or None)
        return [list(f(_bits(x))) for x in self.strings]

    def read(self, printed: Any) -> list[Any]:
        return [[int(from_binary(value)) for value in vector] for vector in printed]

    def difference(self, reference: list[Any], model: list[Any]) -> tuple[str, object, object]:
        return next((f"values of {x}", a, b) for x, a, b in zip(self.strings, reference, model) if a != b)


def _all_strings(n: int) -> list[str]:
    return [format(number, f"0{n}b") for number in range(2**n)]


def _noise(dice: Dice, n: int) -> str:
    return "".join(format(dice.below(2**_WORD), f"0{_WORD}b") for _ in range(0, n, _WORD))[:n]


def _with_each_count(dice: Dice, b: int) -> list[str]:
    return ["".join("01"[place < ones] for place in dice.shuffled(b)) for ones in range(b + 1)]


def _aimed_blocks(dice: Dice, name: str, b: int) -> list[str]:
    """Blocks with every value. A random one never has many ones, or a long run of them."""
    if name not in ("lotz", "dltb"):
        return _with_each_count(dice, b)
    unit, ends = (1, [("0", "1")]) if name == "lotz" else (2, list(product(_PAIRS[:2], _PAIRS[2:])))
    blocks = []
    for ones in range(0, b + 1, unit):
        for zeros in range(0, b - ones + 1, unit):
            middle = b - ones - zeros
            inner = [first + _noise(dice, middle - 2 * unit) + last for first, last in ends if middle >= 2 * unit]
            blocks += ["1" * ones + y + "0" * zeros for y in inner or (_all_strings(middle) if middle else [""])]
    return blocks


def value_questions() -> Iterator[ValueQuestion]:
    dice = Dice(1)
    for name in BENCHMARKS:
        halves = 2 if name == "cocz" else 1
        for blocks, b in product(range(1, SHORT + 1), repeat=2):
            if (n := halves * blocks * b) <= SHORT and (name != "dltb" or (blocks == 1 and b % 2 == 0)):
                gaps = range(1, b // 2 + 1) if name == "ojzj" else [0]
                yield from (ValueQuestion(name, blocks, b, k, tuple(_all_strings(n))) for k in gaps)
        for blocks in (1,) if name == "dltb" else (1, 2, 3, 5):
            b = LONG // halves // blocks
            pool, heads = _aimed_blocks(dice, name, b), _with_each_count(dice, blocks * b * (halves - 1))
            if blocks == 1:
                strings = [head + y for head in heads for y in pool]
            else:
                strings = [dice.one_of(heads) + "".join(dice.one_of(pool) for _ in range(blocks)) for _ in range(200)]
            for k in (1, 2, 3, 7, b // 2) if name == "ojzj" else [0]:
                yield ValueQuestion(name, blocks, b, k, tuple(strings))
