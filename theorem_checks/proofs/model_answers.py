"""The Coq model's answers: the file that ships them, and holding the reference to them."""

import hashlib
import json
import lzma
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from tcdcheck.theorem_checks.proofs import coq_sources
from tcdcheck.theorem_checks.proofs.model_questions import Question


def as_input(questions: Iterable[Any]) -> str:
    return "".join(" ".join(map(str, map(int, question.numbers()))) + "\n" for question in questions)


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
    name, one, other = question.difference(reference, model)
    return f"on {question}, the {name} differ: the reference has {one!s:.80}, and the Coq model {other!s:.80}"
