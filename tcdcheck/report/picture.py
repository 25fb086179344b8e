"""Where the marks of a story go: in objective space for one or two objectives, in parallel coordinates beyond."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from tcdcheck.explore.ties import grouped
from tcdcheck.oracle.judging.wrong_answer import show_point
from tcdcheck.reference.inputs import Number
from tcdcheck.report.story import Story, listed, readable
from tcdcheck.storage.notation import show_decimal, show_vector

WIDTH, HEIGHT = 440, 320
LEFT, RIGHT, TOP, BOTTOM = 64, 380, 34, 268
MAX_LABELS = 16  # beyond this many vectors, only those that the violation is about are labelled
LETTER, LINE = 7.5, 15  # the room that a label takes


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
            at, text = along(i, value, start, stop), show_decimal(value, 4)
            across = m <= 2 and i == 0
            if all(abs(at - a) >= max(36, 5 * len(text + other) * across) for a, other in found):
                found.append((at, text))
        return found

    spots = [round(LEFT + (RIGHT - LEFT) * i / max(m - 1, 1), 1) for i in range(m)]
    marks, gone = list[dict[str, Any]](), {event.row for event in story.events}
    groups = grouped(range(len(story.points)), story.points.__getitem__)
    for number, rows in enumerate(groups):
        x = story.points[rows[0]]
        if m <= 2:
            path = [(along(0, x[0], LEFT, RIGHT), along(1, x[1], BOTTOM, TOP) if m == 2 else (TOP + BOTTOM) / 2)]
        else:  # shifted a little, so that lines through the same values can be told apart
            nudge = (number - (len(groups) - 1) / 2) * min(3, 14 / len(groups))
            path = [(spots[i], round(along(i, x[i], BOTTOM, TOP) + nudge, 1)) for i in range(m)]
        left = sum(row not in gone for row in rows)
        marks.append({
            "number": number, "rows": rows, "path": path, "blamed": not story.blamed.isdisjoint(rows),
            "vector": readable(show_point(x) if m <= 12 else show_vector(x), 17),
            "lost": x in story.lost, "left": left, "label": _label(story, rows, left),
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
        "title": story.label_title,
        "groups": [mark["rows"] for mark in marks],
        "events": [{"row": e.row, "text": readable(e.text), "changes": e.changes} for e in story.events],
    }
    margin = max([0, *(9 * len(text) - 40 for _, text in axes[1 if m <= 2 else 0])])  # for long labels on the left
    width = _place_labels(story, marks, len(groups) <= (MAX_LABELS if m <= 2 else 0))
    by_row = sorted(((row, mark) for mark in marks for row in mark["rows"]), key=lambda pair: pair[0])
    return {
        "story": story, "margin": margin, "width": width, "m": m, "marks": marks, "axes": axes, "spots": spots,
        "script": script, "by_row": sorted(by_row, key=lambda pair: len(by_row) > 12 and pair[0] not in story.blamed),
    }  # fmt: skip


def _label(story: Story, rows: Sequence[int], left: int) -> tuple[str, str]:
    """Two lines. For a step, the script writes both anew at each removal."""
    if story.columns is None:
        return f"{left} of {len(rows)} left", ""
    answers = [story.labels[row] for row in rows if row in story.labels]
    named = f"row{'s' * (len(rows) > 1)} {listed(rows)}" if len(rows) <= 3 else f"{len(rows)} copies"
    return named, f"answer: {answers[0]}" if len(set(answers)) == 1 and len(answers[0]) <= 9 else ""


def _place_labels(story: Story, marks: list[dict[str, Any]], every: bool) -> float:
    """Takes away each label that would cover another, and returns the width of a picture that holds the rest."""
    boxes: list[tuple[float, float, float]] = []
    for mark in sorted(marks, key=lambda mark: not mark["blamed"]):
        if not (every or mark["blamed"]):
            mark["label"] = None
            continue
        (x, y), lines = mark["path"][-1], list(mark["label"])
        for labels in (story.labels, *(event.changes for event in story.events)) if story.columns is None else ():
            lines += [f"{story.label_title}: {labels[row]}" for row in mark["rows"] if row in labels]
        end = x + 18 + LETTER * max(map(len, lines))
        if any(x < stop and start < end and abs(y - at) < 2 * LINE for start, stop, at in boxes):
            mark["label"] = None
        else:
            boxes.append((x, end, y))
    return max([WIDTH, *(end for _, end, _ in boxes)])
