"""Questions to the reference and the Coq model about the values of the benchmarks.

The strings are made here, and not by the reference, so that a broken one is asked what the model was asked.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

from tcdcheck.reference.problems import BENCHMARKS, problem
from tcdcheck.theorem_checks.proofs.dice import Dice
from tcdcheck.theorem_checks.proofs.model_strings import (
    LONG,
    SHORT,
    WORD,
    all_strings,
    as_bits,
    as_numbers,
    from_binary,
)

_PAIRS = ("00", "01", "10", "11")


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
        return [4, BENCHMARKS.index(self.name), self.blocks, self.b, self.k, *as_numbers(self.strings)]

    def __str__(self) -> str:
        return f"{self.name} n={len(self.strings[0])} m={2 * self.blocks}" + f" k={self.k}" * bool(self.k)

    def answer(self) -> list[Any]:
        f = problem(self.name, n=len(self.strings[0]), m=2 * self.blocks, k=self.k or None)
        return [list(f(as_bits(x))) for x in self.strings]

    def read(self, printed: Any) -> list[Any]:
        return [[int(from_binary(value)) for value in vector] for vector in printed]

    def difference(self, reference: list[Any], model: list[Any]) -> tuple[str, object, object]:
        return next((f"values of {x}", a, b) for x, a, b in zip(self.strings, reference, model) if a != b)


def _noise(dice: Dice, n: int) -> str:
    return "".join(format(dice.below(2**WORD), f"0{WORD}b") for _ in range(0, n, WORD))[:n]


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
            blocks += ["1" * ones + y + "0" * zeros for y in inner or (all_strings(middle) if middle else [""])]
    return blocks


def value_questions() -> Iterator[ValueQuestion]:
    dice = Dice(1)
    for name in BENCHMARKS:
        halves = 2 if name == "cocz" else 1
        for blocks, b in product(range(1, SHORT + 1), repeat=2):
            if (n := halves * blocks * b) <= SHORT and (name != "dltb" or (blocks == 1 and b % 2 == 0)):
                gaps = range(1, b // 2 + 1) if name == "ojzj" else [0]
                yield from (ValueQuestion(name, blocks, b, k, tuple(all_strings(n))) for k in gaps)
        for blocks in (1,) if name == "dltb" else (1, 2, 3, 5):
            b = LONG // halves // blocks
            pool, heads = _aimed_blocks(dice, name, b), _with_each_count(dice, blocks * b * (halves - 1))
            if blocks == 1:
                strings = [head + y for head in heads for y in pool]
            else:
                strings = [dice.one_of(heads) + "".join(dice.one_of(pool) for _ in range(blocks)) for _ in range(200)]
            for k in (1, 2, 3, 7, b // 2) if name == "ojzj" else [0]:
                yield ValueQuestion(name, blocks, b, k, tuple(strings))
