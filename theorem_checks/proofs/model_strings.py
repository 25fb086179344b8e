"""Bit strings and fractions as they pass to the Coq model and back."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

SHORT, LONG = 8, 100  # bits: all strings up to the first are compared, and chosen ones up to the second
WORD = 50  # bits that go to the model as one number


def from_binary(text: str) -> Fraction:
    return Fraction(*(int(part, 2) for part in text.split("/")))


def as_numbers(strings: Sequence[str]) -> Iterator[int]:
    yield len(strings)
    for x in strings:
        yield from (len(x), *(int(x[start : start + WORD][::-1], 2) for start in range(0, len(x), WORD)))


def as_bits(x: str) -> tuple[int, ...]:
    return tuple(map(int, x))


def all_strings(n: int) -> list[str]:
    return [format(number, f"0{n}b") for number in range(2**n)]
