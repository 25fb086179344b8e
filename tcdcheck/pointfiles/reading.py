"""From a file to sets of points."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from tcdcheck.pointfiles import arrays, cells, source
from tcdcheck.pointfiles.columns import find, objectives, offer_groups
from tcdcheck.pointfiles.delimited import Form, read_text_table
from tcdcheck.pointfiles.table import Table, limit_objectives, limit_points, transposed
from tcdcheck.pointfiles.trials import read_as_trials
from tcdcheck.pointfiles.violations import choose_violations, violations_of
from tcdcheck.reference.inputs import InputError, Number, Vector
from tcdcheck.storage.files import PathLike


@dataclass(frozen=True)
class PointSet:
    label: str  # its values in the `group_by` columns, if any
    points: list[Vector]
    places: list[int]  # of each point in the file
    violations: list[Number] | None = None  # of constraints, for each point; 0 if it is feasible


@dataclass(frozen=True)
class PointFile:
    objectives: list[str]
    sets: list[PointSet]
    unit: str  # what `places` count: "line" or, if it is transposed, "column", from 1; or "row", from 0
    notes: list[str]  # everything that was skipped or assumed
    columns: list[int]  # of the objectives in the file, from 1
    program: str = ""  # that wrote the file, if its header shows that


def read_points(
    path: PathLike,
    *,
    columns: Iterable[str | int] | str | None = None,
    group_by: Iterable[str | int] | str | None = None,
    merge: bool = False,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    transpose: bool = False,
    violations: str | int | bool | None = None,
) -> PointFile:
    """Reads CSV, TSV, whitespace tables, JSON or .npy, plain or in gzip or xz.

    Args:
        path: The file, or "-" for standard input.
        columns: The objectives, by name or by number from 1.
        group_by: Columns whose values tell the sets apart.
        merge: Whether to treat all sets as one.
        header: Whether the first row is names. By default this is detected, as are the next three.
        delimiter: The character between columns.
        decimal: The decimal mark.
        encoding: The text encoding.
        transpose: Whether each column is a point.
        violations: The column of violations, or False to ignore them.

    Returns:
        A `PointFile`, with its `sets` of points and `notes` on what was assumed.

    Examples:
        >>> import tcdcheck
        >>> from pathlib import Path
        >>> _ = Path("points.csv").write_text("cost,time\\n3,1.5\\n2,2.5\\n")
        >>> tcdcheck.read_points("points.csv").objectives
        ['cost', 'time']
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark must be '.' or ',', not {decimal!r}")
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(delimiter or "", delimiter)
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise InputError(f"the delimiter must be one character, 'tab' or 'space', not {delimiter!r}")
    if merge and group_by:
        raise InputError("sets cannot be both merged and grouped")
    try:
        table = _table(path, Form(delimiter, header, transpose, columns is not None), encoding)
        width = _even_out(table)
        read_as_trials(table)
        if not table.rows:
            raise InputError("it has no finished trials")
        groups, chosen = (find(table, wanted, width) if wanted else [] for wanted in (group_by, columns))
        choose_violations(table, violations, width, chosen)
        chosen = objectives(table, width, groups + table.violations) if columns is None else chosen
        if not chosen:
            raise InputError("it has no columns of numbers")
        limit_objectives(len(chosen))
        if not (groups or merge):
            offer_groups(table, sorted(set(range(width)) - {*chosen, *table.violations}))
        if len(chosen) > max(20, 4 * len(table.rows)) and not (transpose or columns or table.header):
            table.notes.append(f"took {len(chosen)} objectives; if each column is a point, say --transpose")
        mark = decimal or _decimal_mark(table, chosen + table.violations)
        totals, sets = violations_of(table, mark), dict[tuple[int, str], PointSet]()
        for number, row in enumerate(table.rows):
            label = ", ".join(f"{table.name(j)}={row.cells[j]}" for j in groups)
            members = sets.setdefault((0 if merge else row.set, label), PointSet(label, [], [], totals and []))
            members.points.append(tuple(cells.number_at(table, row, j, mark) for j in chosen))
            members.places.append(row.place)
            if totals and members.violations is not None:
                members.violations.append(totals[number])
    except InputError as error:
        raise InputError(f"{'standard input' if path == '-' else path}: {error}") from None
    if merge and (count := len({row.set for row in table.rows})) > 1:
        table.notes.append(f"merged {count} sets")
    return PointFile(
        [table.name(j) for j in chosen],
        list(sets.values()),
        table.unit,
        table.notes,
        [j + 1 for j in chosen],
        table.program,
    )


def _table(path: PathLike, form: Form, encoding: str | None) -> Table:
    data, notes = source.read_bytes(path), list[str]()
    text = None if data.startswith(b"\x93NUMPY") else source.decode(data, encoding, notes)
    if text is None:
        table = arrays.read_npy(data, form.transpose or form.chooses_columns)
    elif re.match(r'\s*(\{|\[\s*([-\[\]{"0-9]|$))', text) or (text.strip() and str(path).endswith(".json")):
        table = arrays.read_json(text)
    else:
        table = read_text_table(text, form, bool(re.search(r"\.(tsv|csv)(\.gz|\.xz)?$", str(path), re.IGNORECASE)))
    if form.transpose and table.unit != "column":
        table = Table(transposed(table.rows, table.unit), unit="column", notes=table.notes)
    table.notes[:0] = notes
    return table


def _even_out(table: Table) -> int:
    """Gives the number of columns. Under a header, a short row just has empty cells at its end."""
    if not table.rows:
        raise InputError("it has no rows")
    limit_points(len(table.rows))
    first = table.rows[0]
    width = len(table.header or first.cells)
    can_pad = table.header is not None and table.delimiter not in (None, " ")
    for row in table.rows:
        if len(row.cells) > width or (len(row.cells) < width and not can_pad):
            model = "the header" if table.header else f"{table.unit} {first.place}"
            raise InputError(f"{table.unit} {row.place} has {len(row.cells)} columns, but {model} has {width}")
        row.cells.extend([""] * (width - len(row.cells)))
    return width


def _decimal_mark(table: Table, chosen: list[int]) -> str:
    mark = cells.decimal_mark((row.cells[j] for row in table.rows for j in chosen), table.delimiter)
    if mark is not None:
        return mark
    row, j = next((row, j) for row in table.rows for j in chosen if "," in str(row.cells[j]))
    if not cells.is_number(row.cells[j]):
        return "."
    raise InputError(
        f"{table.place(row, j)}: the comma in {row.cells[j]!r} may mark decimals or thousands; "
        "say --decimal , or --decimal ."
    )
