"""Which columns are objectives."""

import re
import shlex
from collections.abc import Iterable
from itertools import pairwise

from tcdcheck.pointfiles.cells import is_number, is_word
from tcdcheck.pointfiles.table import MAX_OBJECTIVES, SPARE_COLUMNS, Cell, Table, limit_objectives
from tcdcheck.reference.inputs import InputError

_LABEL_NAME = re.compile(
    r"|#|unnamed: ?\d+|(.*[ _.-])?(id|idx|index)|(no|nr|num|number|row|run|set|seed|trial|rep|repeat|repetition"
    r"|replicate|gen|generation|iter|iteration|label|name|algorithm|algo|alg|instance|group|rank|front|point"
    r"|solution|individual)[ _.]?(id|no|nr|number)?\.?",
    re.IGNORECASE,
)
_SET_NAME = re.compile(r"run|set|seed|rep|gen|iter|alg|instance|group", re.IGNORECASE)
_OBJECTIVE_NAME = re.compile(r"(f|y|z|obj|objective)[ _.]?\d+", re.IGNORECASE)
_SURELY_OBJECTIVE = re.compile(r"(f|obj|objective)[ _.]?\d+", re.IGNORECASE)
_BESIDE_OBJECTIVES = re.compile(
    r"(x|var|variable|param|g|h|con|constr|constraint)[ _.]?\d+"
    r"|crowding([ _.]?dist(ance)?)?|(n[ _]?)?(fe|evals?|evaluations?)",
    re.IGNORECASE,
)


def find(table: Table, wanted: Iterable[str | int] | str, width: int) -> list[int]:
    """Columns by name, by number from 1, or by a range of numbers such as 2-4."""
    names = table.header or []
    if isinstance(wanted, str):
        wanted = [wanted] if wanted in names else wanted.split(",")
    found: list[int] = []
    for item in wanted:
        text = str(item).strip()
        named = [j for j, name in enumerate(names) if name == text and not isinstance(item, int)]
        if not named and not text.isdigit():
            named = [
                j for j, name in enumerate(names) if name.casefold() in (text.casefold(), text.casefold().lstrip("% "))
            ]
        span = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", text)
        if len(named) > 1:
            raise InputError(f"{len(named)} columns are named {text!r}; choose by number")
        if named:
            found += named
        elif span and 1 <= int(span[1]) <= int(span[2] or span[1]) <= width:
            found += range(int(span[1]) - 1, int(span[2] or span[1]))
        else:
            listing = f", named {', '.join(map(repr, names)):.200}" if names else ""
            raise InputError(f"there is no column {text!r}; the columns are 1 to {width}{listing}")
    if len(set(found)) < len(found):
        raise InputError("a column is chosen twice")
    return found


def objectives(table: Table, width: int, taken: list[int]) -> list[int]:
    """All columns but the labels. Each one left out gets a note, and a doubtful one a note or an error."""
    if table.objectives is not None:
        return _by_the_header(table, table.objectives, width)
    limit_objectives(sum(map(is_number, table.rows[0].cells[: 100 * MAX_OBJECTIVES])), SPARE_COLUMNS)
    names = table.header or []
    others = [j for j, name in enumerate(names) if _BESIDE_OBJECTIVES.fullmatch(name) and j not in taken]
    if others and any(map(_SURELY_OBJECTIVE.fullmatch, names)):
        listed = ", ".join(names[j] for j in others)
        table.notes.append(f"left out {listed:.100}, which by their names are no objectives; --columns chooses those")
        taken = [*taken, *others]
    cells = {j: [row.cells[j] for row in table.rows] for j in sorted(set(range(width)) - set(taken))}
    chosen = []
    for j, column in cells.items():
        named = table.header is not None and bool(_LABEL_NAME.fullmatch(table.header[j]))
        if table.header_is_comment or (named and table.header and not table.header[j]):
            # A comment may be mere prose, and a heading may just be missing: the cells must agree.
            named = named and width > 2 and all(map(_is_whole, column))
        if not any(cell != "" for cell in column) and not (table.header and table.header[j]):
            table.notes.append(f"left out column {j + 1}, which is empty")
            continue
        if named or (not any(map(is_number, column)) and any(map(is_word, column))):
            _refuse_totals(table, j)
            table.notes.append(f"left out {table.name(j)!r:.40} as a label; --columns chooses the objectives")
        else:
            chosen.append(j)
    fractional = {j for j in chosen if not all(map(_is_whole, cells[j][:100]))}
    for j in chosen:
        stands_out = len(chosen) > 2 and len(fractional) > (j in fractional)
        counter = _is_counter(cells[j])
        if (
            len(chosen) < 2
            or _OBJECTIVE_NAME.fullmatch(table.name(j))
            or not (counter or (stands_out and _is_run(cells[j])))
        ):
            continue
        doubt = f"{table.name(j)!r:.40} counts upwards like an index or a set number"
        if counter and stands_out:
            raise InputError(f"{doubt}; say with --columns which are the objectives")
        table.notes.append(f"{doubt}, but is taken for an objective; --columns chooses the objectives")
    return chosen


def offer_groups(table: Table, unused: Iterable[int]) -> None:
    """A label with several values may tell sets apart, unless it merely names each row."""
    for j in unused if table.header and not table.program else ():
        name, count = table.name(j), len({row.cells[j] for row in table.rows[:100_000]})
        is_label = _LABEL_NAME.fullmatch(name) or all(is_word(row.cells[j]) for row in table.rows[:100])
        if is_label and count > 1 and (count < min(len(table.rows), 100_000) or _SET_NAME.match(name)):
            flag = shlex.quote(name) if re.fullmatch(r"[^\W\d][\w .-]{0,40}", name) else j + 1
            table.notes.append(f"{name!r:.40} has several values; --group-by {flag} takes each as a set of its own")


def _by_the_header(table: Table, chosen: list[int], width: int) -> list[int]:
    if not chosen:
        raise InputError(
            f"it is a file of {table.program} whose header names no objectives; choose them with --columns"
        )
    places = f"column {chosen[0] + 1}" if len(chosen) == 1 else f"columns {chosen[0] + 1} to {chosen[-1] + 1}"
    table.notes.append(f"read as a file of {table.program}: the objectives are {places} of {width}")
    return chosen


def _is_whole(cell: Cell) -> bool:
    return bool(re.fullmatch(r"-?[0-9]{1,18}([.,]0*)?", str(cell)))


def _is_run(column: list[Cell]) -> bool:
    """Consecutive integers, from anywhere."""
    texts = list(map(str, column))
    return (
        len(texts) > 1
        and all(map(_is_whole, texts))
        and all(map(str.isdigit, texts))
        and all(int(b) - int(a) == 1 for a, b in pairwise(texts))
    )


def _is_counter(column: list[Cell]) -> bool:
    """From 0 or 1, each value is the one before, one more, or the start again; and runs are long."""
    if len(column) < 3 or not all(map(is_number, column)):
        return False
    try:
        values = [float(str(cell).replace(",", ".")) for cell in column]
    except ValueError:
        return False
    steps = [b - a for a, b in pairwise(values)]
    restarts = sum(b == values[0] < a for a, b in pairwise(values))
    counts_rows = steps.count(1) + restarts == len(steps) and 3 * restarts < len(steps)
    counts_sets = set(steps) == {0, 1} and steps.count(0) > steps.count(1)
    return values[0] in (0, 1) and (counts_rows or counts_sets)


def _refuse_totals(table: Table, column: int) -> None:
    last = table.rows[-1]
    if re.fullmatch(r"(grand )?totals?:?|sum|mean|average", str(last.cells[column]), re.IGNORECASE):
        raise InputError(f"{table.place(last, column)}: this is a row of totals; remove it, or give --columns")
