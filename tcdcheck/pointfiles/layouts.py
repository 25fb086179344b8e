"""Files whose comments say what their columns are: those of Deb's NSGA-II, the MOEA Framework and COCO.

A spreadsheet may have put quotes and delimiters between the words of such a comment.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tcdcheck.pointfiles.table import MAX_OBJECTIVES
from tcdcheck.reference.inputs import InputError

MAX_HEAD = 400  # lines
MAX_COLUMNS = 10**6


class Layout(NamedTuple):
    program: str
    names: list[str]  # of the columns that every row has
    objectives: range
    divider: str  # the pattern of a line that ends one set or begins the next
    open_ended: bool = False  # whether rows may have further columns
    violations: Sequence[int] = ()  # columns that are 0 for a feasible row


def plain_words(line: str) -> str:
    return " ".join(re.split(r'[\s,;"]+', line[:2000])).strip()


def layout_of(lines: Sequence[str], width: int) -> Layout | None:
    """`width` is the number of columns in the first row of numbers."""
    head = "\n".join(text for text in map(plain_words, lines[:MAX_HEAD]) if text.startswith(("#", "%")))
    return _deb(head) or _coco(head) or _moea(head, width)


def _count(head: str, pattern: str, most: int = MAX_COLUMNS) -> int | None:
    if (match := re.search(pattern, head, re.IGNORECASE | re.MULTILINE)) is None:
        return None
    if len(match[1]) > 9 or int(match[1]) > most:
        raise InputError(f"its header says {match[0]!r:.60}, but the limit is {most:,}")
    return int(match[1])


def _named(stem: str, count: int | None) -> list[str]:
    return [f"{stem}{j + 1}" for j in range(count or 0)]


def _deb(head: str) -> Layout | None:
    if not (m := _count(head, r"# ?of objectives ?= ?(\d+)", MAX_OBJECTIVES)):
        return None
    names = _named("f", m)
    for stem, words in (("g", "constraints"), ("x", "real_var"), ("bit", "bits of bin_var")):
        names += _named(stem, _count(head, rf"# ?of {words} ?= ?(\d+)"))
    violations = [len(names)] if "constr_violation" in head else []
    names += [name for name in ("constr_violation", "rank", "crowding_distance") if name in head]
    return Layout("Deb's NSGA-II", names, range(m), r"# ?gen\b", True, violations)


def _coco(head: str) -> Layout | None:
    """COCO leaves out the variables of most rows when there are many."""
    if not re.search(r"^% ?f(unction)? evaluations?\b", head, re.MULTILINE):
        return None
    m = _count(head, r"^% ?function evaluations? (?:\| )?(\d+) objectives", MAX_OBJECTIVES)
    return Layout("COCO", ["evaluation", *_named("f", m)], range(1, 1 + (m or 0)), r"% ?instance\b", True)


def _moea(head: str, width: int) -> Layout | None:
    def count(what: str, most: int = MAX_COLUMNS) -> int | None:
        return _count(head, rf"^# ?(?:NumberOf)?{what} ?= ?(\d+)$", most)

    if not (m := count("Objectives", MAX_OBJECTIVES)):
        return None
    variables = _named("x", 0 if width == m else count("Variables"))  # it can be told to leave them out
    names = variables + _named("f", m)
    constraints = _named("g", count("Constraints")) if width > len(names) else []
    # Unless the header defines them otherwise, a constraint is met if it is 0.
    violations = range(len(names), len(names) + len(constraints)) if "Constraint." not in head else ()
    divider = "#$" if "#" in head.split("\n") or variables else "#$|$"
    return Layout(
        "the MOEA Framework", names + constraints, range(len(variables), len(names)), divider, False, violations
    )
