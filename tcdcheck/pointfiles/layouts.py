"""Files whose comments say what their columns are: those of Deb's NSGA-II, the MOEA Framework, COCO and Dakota.

A spreadsheet may have put quotes and delimiters between the words of such a comment.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from tcdcheck.pointfiles.table import MAX_OBJECTIVES
from tcdcheck.reference.inputs import InputError

MAX_HEAD = 400  # lines
MAX_COLUMNS = 10**6
_COCO_ROW = re.compile(r"\d+( [-+]?\d\.\d+e[-+]\d+){2}", re.IGNORECASE)


class Layout(NamedTuple):
    program: str
    names: list[str]  # of the columns that every row has
    objectives: range
    divider: str  # the pattern of a line that ends one set or begins the next
    open_ended: bool = False  # whether rows may have further columns
    violations: Sequence[int] = ()  # columns that are 0 for a feasible row
    definitions: Mapping[int, str] = {}  # of those columns, where the header says something else
    notes: Sequence[str] = ()


def plain_words(line: str, most: int = 2000) -> str:
    return " ".join(re.split(r'[\s,;"]+', line[:most])).strip()


def layout_of(lines: Sequence[str]) -> Callable[[int], Layout] | None:
    """What gives the layout, from the number of columns in the first row. A header may have any length."""
    leading = len(list(takewhile(lambda line: plain_words(line)[:1] in "#%", lines)))
    comments = [line for line in lines[: max(leading, MAX_HEAD)] if plain_words(line).startswith(("#", "%"))]
    head = "\n".join(map(plain_words, comments))
    if fixed := _deb(head) or _coco(head, "".join(lines[leading : leading + 1])) or _dakota(comments):
        return lambda width: fixed
    return partial(_moea, head, comments) if _moea_count(head, "Objectives", MAX_OBJECTIVES) else None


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
    notes = ["took no violations, since the header names no constr_violation"] * ("g1" in names and not violations)
    return Layout("Deb's NSGA-II", names, range(m), r"# ?gen\b", True, violations, notes=notes)


def _coco(head: str, first_row: str) -> Layout | None:
    """COCO leaves out the variables of most rows when there are many. Its archive tools name no columns."""
    if re.search(r"^% ?f(unction)? evaluations?\b", head, re.MULTILINE):
        m = _count(head, r"^% ?function evaluations? (?:\| )?(\d+) objectives", MAX_OBJECTIVES)
    elif re.search(r"^% ?instance ?= ?\d", head, re.MULTILINE) and _COCO_ROW.match(plain_words(first_row)):
        m = 2
    else:
        return None
    return Layout("COCO", ["evaluation", *_named("f", m)], range(1, 1 + (m or 0)), r"% ?instance\b", True)


def _dakota(comments: Sequence[str]) -> Layout | None:
    """Variables and responses may have any names, and only the default ones tell them apart."""
    line = next((words for line in comments if (words := plain_words(line, 100 * MAX_COLUMNS))[0] == "%"), "")
    names = line.lstrip("% ").split()
    found = [j for j, name in enumerate(names) if re.fullmatch(r"obj_fn(_\d+)?", name)]
    if line.startswith("% ") or not (found or names[:1] == ["eval_id"]):
        return None
    bounded = ", ".join(name for name in names if re.fullmatch(r"nln_(in)?eq_con_\d+", name))
    notes = [f"took no violations from {bounded:.100}, since their bounds are not in the file"] * bool(bounded)
    return Layout("Dakota", names, range(found[0], found[-1] + 1) if found else range(0), r"(?!)", notes=notes)


def _moea_count(head: str, what: str, most: int = MAX_COLUMNS) -> int:
    return _count(head, rf"^# ?(?:NumberOf)?{what} ?= ?(\d+)$", most) or 0


def _moea(head: str, comments: Sequence[str], width: int) -> Layout:
    def defined(what: str) -> dict[int, str]:
        found = (re.search(rf"(?i){what}\W(\d{{1,9}})\WDefinition[\s,;]*=[\s,;]*(.*)", line) for line in comments)
        return {int(match[1]) - 1: match[2] for match in found if match}

    m, k = _moea_count(head, "Objectives"), _moea_count(head, "Constraints")
    # It can be told to leave the variables out.
    n = _moea_count(head, "Variables")
    variables = _named("x", 0 if width == m or (width == m + k != m + n) else n)
    names = variables + _named("f", m)
    constraints = _named("g", k) if width > len(names) else []
    notes = ["its header counts constraints, but the rows have none"] * (k > len(constraints))
    if upward := [f"f{j + 1}" for j, text in defined("Objective").items() if "Maximize" in text.partition("(")[0]]:
        notes.append(
            f"its header says that {', '.join(upward):.100} {'are' if upward[1:] else 'is'} maximised. That sets no "
            "direction here, since the framework's own reference sets hold such values negated"
        )
    elif defined("Objective"):
        notes.append("its header says that the objectives are minimised. That sets no direction here")
    return Layout(
        "the MOEA Framework", names + constraints, range(len(variables), len(names)),
        "#$" if "#" in head.split("\n") or variables else "#$|$", False, range(len(names), len(names + constraints)),
        {len(names) + j: text for j, text in defined("Constraint").items()}, notes,
    )  # fmt: skip
