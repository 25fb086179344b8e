"""The Coq model's answers: reading what it prints, the file that ships them, and holding the reference to them."""

import hashlib
import json
import lzma
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from tcdcheck.storage.notation import show
from tcdcheck.theorem_checks.proofs import coq_sources
from tcdcheck.theorem_checks.proofs.model_questions import ChanceQuestion, Question, tabulated

_PARTS = ("fronts", "distances", "removals", "survivors")


def as_input(questions: Iterable[Any]) -> str:
    return "".join(" ".join(map(str, map(int, question.numbers()))) + "\n" for question in questions)


def from_output(question: Question, line: str) -> list[Any]:
    """In the form of the reference's answer."""

    def fraction(text: str) -> Fraction:
        return Fraction(*(int(part, 2) for part in text.split("/")))

    printed = json.loads(line)
    if isinstance(question, ChanceQuestion):
        chances: Counter[Any] = Counter()
        for chance, strings in printed:
            chances[tuple(map(tuple, strings))] += fraction(chance)  # type: ignore[assignment]
        return tabulated(chances)
    fronts, *entries, survivors = printed
    shown = ([[row, d if d == "inf" else show(fraction(d))] for row, d in listed] for listed in entries)
    return [fronts, *shown, survivors]


def fingerprint(question: Question) -> str:
    """Stored with each answer, so that it is never taken for that of another question."""
    return hashlib.blake2b(as_input([question]).encode(), digest_size=2).hexdigest()


def as_lines(questions: Sequence[Question], answers: Sequence[list[Any]]) -> list[str]:
    return [json.dumps([fingerprint(q), answer], separators=(",", ":")) for q, answer in zip(questions, answers)]


def packed(lines: Sequence[str]) -> bytes:
    return lzma.compress("\n".join(lines).encode(), preset=9 | lzma.PRESET_EXTREME)


@cache
def shipped_lines() -> list[str]:
    """Empty if the file is missing or damaged."""
    try:
        return lzma.decompress((coq_sources.FOLDER / coq_sources.ANSWERS).read_bytes()).decode().split("\n")
    except (OSError, lzma.LZMAError):
        return []


def disagreement(question: Question, model: list[Any]) -> str:
    """Empty if the reference gives just this answer."""
    try:
        reference = question.answer()
    except Exception as error:  # whatever a broken reference does
        return f"on {question}, the reference raises {error!r:.80}"
    if reference == model:
        return ""
    parts = [("outcomes", reference, model)] if isinstance(question, ChanceQuestion) else zip(_PARTS, reference, model)
    name, ours, theirs = next(part for part in parts if part[1] != part[2])
    one, other = next((pair for pair in zip(ours, theirs) if pair[0] != pair[1]), (ours, theirs))
    if name in ("distances", "removals") and len(ours) == len(theirs):
        one, other = (f"row {row} at {d}" for row, d in (one, other))
    return f"on {question}, the {name} differ: the reference has {one!s:.80}, and the Coq model {other!s:.80}"
