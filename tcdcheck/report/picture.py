"""Where the marks of a story go: in objective space for one or two objectives, in parallel coordinates beyond."""

import math
from fractions import Fraction
from typing import Any

from tcdcheck.explore.ties import grouped
from tcdcheck.reference.inputs import Number
from tcdcheck.report.story import Story
from tcdcheck.storage.notation import show_decimal, show_vector

WIDTH, HEIGHT = 440, 320
LEFT, RIGHT, TOP, BOTTOM = 64, 380, 34, 268
MAX_LABELS = 16  # beyond this many vectors, only those that the violation is about are labelled


def picture(story: Story) -> dict[str, Any]:
    """One mark for each distinct vector, as data for the template and for its script."""
    columns = [sorted(set(column)) for column in zip(*story.points)]
    m = len(columns)

    def along(i: int, value: Number, start: int, stop: int) -> float:
        """Infinite values stand at the ends, with a fifth of the axis between them and the finite ones."""
        finite = [v for v in columns[i][:2] + columns[i][-2:] if abs(v) != math.inf] or [0]
        low, high = Fraction(min(finite)), Fraction(max(finite))
        first, last = 0.2 if columns[i][0] == -math.inf else 0, 0.8 if columns[i][-1] == math.inf else 1
        if abs(value) == math.inf:
            return stop if value > 0 else start
        share = float((Fraction(value) - low) / (high - low)) if high > low else 0.5
        return round(start + (stop - start) * (first + (last - first) * share), 1)

    def ticks(i: int, start: int, stop: int) -> list[tuple[float, str]]:
        found = [(along(i, columns[i][-1], start, stop), show_decimal(columns[i][-1], 4))]
        for value in columns[i][:-1] if m <= 2 or len(columns[i]) <= 8 else columns[i][:1]:
            if all(abs(along(i, value, start, stop) - at) >= 36 for at, _ in found):
                found.append((along(i, value, start, stop), show_decimal(value, 4)))
        return found

    spots = [round(LEFT + (RIGHT - LEFT) * i / max(m - 1, 1), 1) for i in range(m)]
    marks, gone = [], {event.row for event in story.events}
    groups = grouped(range(len(story.points)), story.points.__getitem__)
    for number, rows in enumerate(groups):
        x = story.points[rows[0]]
        if m <= 2:
            path = [(along(0, x[0], LEFT, RIGHT), along(1, x[1], BOTTOM, TOP) if m == 2 else (TOP + BOTTOM) / 2)]
        else:  # shifted a little, so that lines through the same values can be told apart
            nudge = (number - (len(groups) - 1) / 2) * min(3, 14 / len(groups))
            path = [(spots[i], round(along(i, x[i], BOTTOM, TOP) + nudge, 1)) for i in range(m)]
        blamed = not story.blamed.isdisjoint(rows)
        marks.append({
            "number": number, "rows": rows, "vector": show_vector(x), "path": path, "blamed": blamed,
            "lost": x in story.lost, "left": sum(row not in gone for row in rows),
            "labelled": blamed or len(groups) <= (MAX_LABELS if m <= 2 else 0),
            "strings": sorted({story.strings[row] for row in rows}) if story.strings else [],
            "distances": ", ".join(story.labels.get(row, "–") for row in rows),
        })  # fmt: skip
    axes = (
        [ticks(0, LEFT, RIGHT), ticks(1, BOTTOM, TOP) if m == 2 else []]
        if m <= 2
        else [ticks(i, BOTTOM, TOP) for i in range(m)]
    )
    script = {
        "labels": story.labels,
        "groups": [mark["rows"] for mark in marks],
        "events": [{"row": event.row, "text": event.text, "changes": event.changes} for event in story.events],
    }
    margin = max([0, *(9 * len(text) - 40 for _, text in axes[1])]) if m <= 2 else 0  # for long labels on the left
    return {"story": story, "margin": margin, "m": m, "marks": marks, "axes": axes, "spots": spots, "script": script}
