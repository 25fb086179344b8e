"""A witness told removal by removal. The text of `replay` and the picture of a page are both drawn from this."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.removals import removals
from tcdcheck.oracle.judging.memory_layouts import LAYOUTS
from tcdcheck.oracle.judging.roles import ROLES
from tcdcheck.oracle.subjects.black_box import RULE
from tcdcheck.reference.dominance import weakly_dominates
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.storage.notation import decode, show, show_decimal, show_vector

_LONG_FRACTION = re.compile(r"(?<![\w/.-])(?=[-0-9/]{13})-?[0-9]{1,50000}/[1-9][0-9]{0,50000}(?![\w/])")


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
    maximise: bool | Sequence[bool] = True
    # For a wrong answer only, and by heading: the further columns for the rows, and the table of a tournament.
    columns: dict[str, list[str]] | None = None
    contests: dict[str, list[str]] = field(default_factory=dict)


def short(value: Number) -> str:
    """Exact where that is easy to read."""
    text = show(value)
    return text if len(text) <= 9 or value == math.inf else "≈" + show_decimal(value, 4)


def readable(text: str, digits: int = 6) -> str:
    """With long fractions as decimals, of more digits if it takes more to tell them apart."""
    values = {fraction: decode(fraction) for fraction in _LONG_FRACTION.findall(text)}
    while len({show_decimal(value, digits) for value in values.values()}) < len(set(values.values())):
        digits *= 2
    return _LONG_FRACTION.sub(lambda match: "≈" + show_decimal(values[match[0]], digits), text)


def listed(items: Sequence[Any]) -> str:
    return " and ".join(filter(None, (", ".join(map(str, items[:-1])), str(items[-1]))))


def directions(maximise: bool | Sequence[bool]) -> str:
    flags = [maximise] if isinstance(maximise, bool) else maximise
    if len(set(flags)) == 1:
        return f"every objective is {'maximised' if flags[0] else 'minimised'}"
    down, up = ([f"f{i}" for i, flag in enumerate(flags, 1) if flag == side] for side in (False, True))
    return "; ".join(
        f"{listed(names)} {'are' if names[1:] else 'is'} {word}"
        for names, word in ((down, "minimised"), (up, "maximised"))
    )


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
    """The answers are in the role's own words, as in the terminal."""
    case, role, rows = wrong.case, ROLES[wrong.role], range(len(wrong.case.points))
    answers = {
        title: [role.shown(answer, j) for j in range(len(case.pairs or rows))]
        for title, answer in (("Actual answer", wrong.answer), ("One legal answer", wrong.expected()))
        if isinstance(answer, list)
    }
    columns = {"Constraint violation": list(map(short, case.violations))} if case.violations else {}
    contests, labels = dict[str, list[str]](), dict[int, str]()
    if case.pairs:
        entrants = [f"rows {listed(pair)}" for pair in case.pairs]
        contests = {"Pair": list(map(str, range(len(entrants)))), "Entrants": entrants, **answers}
    else:
        columns |= answers
        labels = dict(enumerate(answers.get("Actual answer", ())))
    keeps = (role.selects or role.filters) and bool(labels)
    events = [Event(row, labels[row]) for row in rows if keeps and row not in wrong.answer]
    opening = f"{len(rows)} point{'s' * (len(rows) > 1)}" + f", {wrong.size} to survive" * bool(wrong.size)
    opening += f", given as {LAYOUTS[case.layout].words}" if case.layout else ""
    opening += f", as call {len(wrong.earlier) + 1:,} in one process" * bool(wrong.earlier)
    blamed = set(wrong.replay().details.get("rows", ()))
    return Story(
        case.points, opening, labels, "answer", events, blamed, set(), [], wrong.rules.maximise, columns, contests
    )
