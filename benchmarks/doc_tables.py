"""Puts a benchmark's results into the docs."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from tcdcheck.storage.files import atomic

DOCS = Path(__file__).parents[1] / "docs"


def rewrite(page: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Replaces the table whose first column has this heading, and prints each row when it is ready."""
    lines = [f"| {' | '.join(header)} |", "| --- " * len(header) + "|"]
    for row in rows:
        lines.append(f"| {' | '.join(map(str, row))} |")
        print(lines[-1], flush=True)
    old = rf"^\| {re.escape(header[0])} \|.*\n(\|.*\n)*"
    text, found = re.subn(
        old, lambda _: "\n".join(lines) + "\n", (DOCS / page).read_text("utf-8"), count=1, flags=re.MULTILINE
    )
    if not found:
        raise SystemExit(f"{page} has no table that begins with {header[0]}")
    with atomic(DOCS / page) as file:
        file.write(text.encode())
