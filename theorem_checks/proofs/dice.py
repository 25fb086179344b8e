"""Random choices that are the same in every version of Python, so that stored answers keep their questions."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """Only `random()` is promised to give the same numbers in every version."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed).random

    def below(self, count: int) -> int:
        return int(self.random() * count)

    def one_of(self, options: Sequence[T]) -> T:
        return options[self.below(len(options))]

    def shuffled(self, count: int) -> list[int]:
        return sorted(range(count), key=lambda _: self.random())
