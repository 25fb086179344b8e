"""Rewrites the table in docs/libraries.md from the libraries that are installed: python benchmarks/library_table.py"""

import re
from pathlib import Path

from tcdcheck import check
from tcdcheck.adapters import LIBRARIES, library
from tcdcheck.oracle.judging.wrong_answer import show_point
from tcdcheck.storage.files import atomic
from tcdcheck.storage.notation import show_decimal

PAGE = Path(__file__).parents[1] / "docs" / "libraries.md"


def example(witness) -> str:
    def listed(answer) -> str:
        return answer if isinstance(answer, str) else "[" + ", ".join(show_decimal(x, 4) for x in answer) + "]"

    if witness.is_large:
        return f"{len(witness.points):,} points | |"
    size, answer = f", N={witness.size}" if witness.size else "", witness.answer
    answer = sorted(answer) if witness.size and isinstance(answer, list) else answer or witness.reason
    return f"{' '.join(map(show_point, witness.points))}{size} | {listed(answer)} | {listed(witness.expected())}"


def rows():
    for found in map(library, LIBRARIES):
        for role, (function, own) in found.roles.items():
            options = {"distance": "classic", "maximise": False, **own}
            verdict, departures = check(function, role, **options), []
            for convention in own.get("conventions", ()):
                fewer = [other for other in own["conventions"] if other != convention]
                without = check(function, role, **options | {"conventions": fewer})
                departures.append(f"`{convention}` | {example(without.witness)}")
            if verdict.witness:
                departures.append(f"{verdict.witness.fault} answer | {example(verdict.witness)}")
            head = f"{found.name} {found.version} | {role} | {verdict.status}"
            for j, departure in enumerate(departures or ["none | | |"]):
                yield f"| {head if j == 0 else '| |'} | {departure} |"


if __name__ == "__main__":
    header = "| Library | Role | Verdict | Departure | Smallest input found | It answers | One legal answer |"
    table = "\n".join([header, "| --- " * 7 + "|", *rows()]) + "\n"
    text = re.sub(r"^\| Library .*\n(\|.*\n)*", lambda _: table, PAGE.read_text(), flags=re.MULTILINE)
    with atomic(PAGE) as file:
        file.write(text.encode())
