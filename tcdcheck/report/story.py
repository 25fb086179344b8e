"""A witness told removal by removal. The text of `replay` and the picture of a page are both drawn from this."""

import math
from dataclasses import dataclass, field
from typing import Any

from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.removals import removals
from tcdcheck.oracle.judging.roles import ROLES
from tcdcheck.oracle.subjects.black_box import RULE
from tcdcheck.reference.dominance import weakly_dominates
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.storage.notation import show, show_decimal, show_vector


@dataclass(frozen=True)
class Event:
    row: int
    text: str
    changes: dict[int, str] = field(default_factory=dict)  # the new distances of other rows


@dataclass(frozen=True)
class Story:
    points: tuple[Vector, ...]
    opening: str
    labels: dict[int, str]  # by row: its distance at first, or what was answered for it
    label_title: str
    events: list[Event]
    blamed: set[int]  # the rows that the violation is about
    lost: set[Vector]
    strings: list[str] = field(default_factory=list)
    direction: str = "maximise"


def short(value: Number) -> str:
    """Exact where that is easy to read."""
    text = show(value)
    return text if len(text) <= 9 or value == math.inf else "≈" + show_decimal(value, 4)


def story_of(witness: Any) -> Story:
    return _of_step(witness) if isinstance(witness, Witness) else _of_answer(witness)


def _of_step(witness: Witness) -> Story:
    step, events = witness.step, []
    gone = [row for row in range(len(step.combined)) if row not in set(step.survivors)]
    left = list(step.combined)

    def went(row: int, why: str) -> str:
        left.remove(x := step.combined[row])
        fate = f"{left.count(x)} more of it left" if x in left else "its last copy"
        return f"row {row}, {show_vector(x)}, goes {why}: {fate}"

    for row in gone:
        if step.critical is not None and row not in step.critical:
            events.append(Event(row, went(row, "with its front")))
    for removal in removals(step):
        ties = sum(d == removal.distance for d in removal.others.values())
        why = f"at distance {short(removal.distance)}" + (f", tied with {ties} more" if ties else "")
        changes = {row: short(d) for row, d in removal.update}
        listed = "".join(f"; row {row} now has {d}" for row, d in list(changes.items())[:4])
        listed = "; ties are sorted anew" * (removal.number in dict(step.resorted or ())) + listed
        events.append(Event(removal.row, went(removal.row, why) + listed + "; ..." * (len(changes) > 4), changes))
    fates = dict.fromkeys(step.survivors, "in") | dict.fromkeys(gone, "out")
    told = {event.row for event in events}
    events += [Event(row, went(row, "out")) for row in gone if row not in told]
    how = f"N = {step.size}, {'sequential' if step.sequential else 'one-shot'} removal" if gone else "distances only"
    how = f"N = {step.size}, selected by a rule" if step.distance == RULE else f"{how}, distance: {step.distance}"
    strings = witness.context.get("strings")
    return Story(
        points=step.combined,
        opening=f"{len(step.combined)} individuals, {how}",
        labels=fates if step.distance == RULE else dict(zip(step.critical or (), map(short, step.distances or ()))),
        label_title="answer" if step.distance == RULE else "distance",
        events=events,
        blamed={row for row, x in enumerate(step.combined) if x == witness.violation.vector},
        lost={x for x in step.values - step.kept if not any(weakly_dominates(y, x) for y in step.kept)},
        strings=list(map(str, strings)) if isinstance(strings, list) and len(strings) == len(step.combined) else [],
    )


def _of_answer(wrong: Any) -> Story:
    points, answer, expected = wrong.case.points, wrong.answer, wrong.expected()
    given = answer if isinstance(answer, list) else None
    rows = range(len(points))
    if ROLES[wrong.role].selects or ROLES[wrong.role].filters:
        gone = [row for row in rows if given is not None and row not in given]
        events = [Event(row, f"the implementation removes row {row}, {show_vector(points[row])}") for row in gone]
        labels = {row: "survives" if row in expected else "removed" for row in rows} if expected else {}
        title = "one legal answer"
    elif ROLES[wrong.role].compares:
        events, title = [], "beats, as answered (in one legal answer)"
        labels = {
            row: _beaten(row, wrong.case.pairs, given)
            + (f" ({_beaten(row, wrong.case.pairs, expected)})" * bool(expected))
            for row in rows
        }
    else:
        events, title = [], "answered (one legal answer)"
        labels = {
            row: (short(given[row]) if given else "none") + (f" ({short(expected[row])})" if expected else "")
            for row in rows
        }
    for row, violation in enumerate(wrong.case.violations or ()):
        labels[row] = labels.get(row, "–") + f" [violation {short(violation)}]" * bool(violation)
    size = f", {wrong.size} to survive" if wrong.size else ""
    blamed = set(wrong.replay().details.get("rows", ()))
    return Story(points, f"{len(points)} points{size}", labels, title, events, blamed, set(), [], wrong.rules.direction)


def _beaten(row: int, pairs: Any, winners: list[int] | None) -> str:
    losers = {other for pair, winner in zip(pairs, winners or ()) if winner == row for other in pair} - {row}
    return " and ".join(f"row {loser}" for loser in sorted(losers)) or "nobody"
