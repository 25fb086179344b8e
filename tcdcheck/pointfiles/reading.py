"""From a file to sets of points."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from tcdcheck.pointfiles import arrays, cells, source
from tcdcheck.pointfiles.columns import find, objectives
from tcdcheck.pointfiles.delimited import read_text_table
from tcdcheck.pointfiles.table import MAX_OBJECTIVES, Row, Table, limit_points
from tcdcheck.reference.inputs import InputError, Vector
from tcdcheck.storage.files import PathLike


@dataclass(frozen=True)
class PointSet:
    label: str  # its values in the `group_by` columns, if any
    points: list[Vector]
    places: list[int]  # of each point in the file


@dataclass(frozen=True)
class PointFile:
    objectives: list[str]
    sets: list[PointSet]
    unit: str  # what `places` count: "line", from 1, or "row", from 0
    notes: list[str]  # everything that was skipped or assumed
    columns: list[int]  # of the objectives in the file, from 1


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
) -> PointFile:
    """Reads CSV, TSV, whitespace tables, JSON or .npy, plain or in gzip or xz; "-" is standard input."""
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark must be '.' or ',', not {decimal!r}")
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(delimiter or "", delimiter)
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise InputError(f"the delimiter must be one character, 'tab' or 'space', not {delimiter!r}")
    if merge and group_by:
        raise InputError("sets cannot be both merged and grouped")
    try:
        table = _table(path, delimiter, header, encoding)
        width = _even_out(table)
        groups = find(table, group_by, width) if group_by else []
        chosen = objectives(table, width, groups) if columns is None else find(table, columns, width)
        if not 1 <= len(chosen) <= MAX_OBJECTIVES:
            raise InputError(f"it has {len(chosen):,} columns of numbers, but needs 1 to {MAX_OBJECTIVES:,}")
        mark = decimal or _decimal_mark(table, chosen)
        sets: dict[tuple[int, str], PointSet] = {}
        for row in table.rows:
            label = ", ".join(f"{table.name(j)}={row.cells[j]}" for j in groups)
            members = sets.setdefault((0 if merge else row.set, label), PointSet(label, [], []))
            members.points.append(_vector(table, row, chosen, mark))
            members.places.append(row.place)
    except InputError as error:
        raise InputError(f"{'standard input' if path == '-' else path}: {error}") from None
    if merge and (count := len({row.set for row in table.rows})) > 1:
        table.notes.append(f"merged {count} sets")
    return PointFile(
        [table.name(j) for j in chosen], list(sets.values()), table.unit, table.notes, [j + 1 for j in chosen]
    )


def _table(path: PathLike, delimiter: str | None, header: bool | None, encoding: str | None) -> Table:
    data = source.read_bytes(path)
    if data.startswith(b"\x93NUMPY"):
        return arrays.read_npy(data)
    notes: list[str] = []
    text = source.decode(data, encoding, notes)
    if re.match(r'\s*(\{|\[\s*([-\[\]{"0-9]|$))', text) or (text.strip() and str(path).endswith(".json")):
        table = arrays.read_json(text)
    else:
        is_tsv = bool(re.search(r"\.(tsv|csv)(\.gz|\.xz)?$", str(path), re.IGNORECASE))
        table = read_text_table(text, delimiter=delimiter, header=header, is_tsv=is_tsv)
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


def _vector(table: Table, row: Row, chosen: list[int], mark: str) -> Vector:
    values = []
    for j in chosen:
        try:
            values.append(cells.number(row.cells[j], mark))
        except InputError as error:
            raise InputError(f"{table.place(row, j)}: {error}") from None
    return tuple(values)
