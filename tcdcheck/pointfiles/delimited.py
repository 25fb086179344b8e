"""Text tables: finding the delimiter, the comments and the sets."""

import csv
import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from tcdcheck.pointfiles.cells import is_missing, is_number
from tcdcheck.pointfiles.headers import split_off_header, take_names_from_comment
from tcdcheck.pointfiles.layouts import MAX_HEAD, Layout, layout_of, plain_words
from tcdcheck.pointfiles.table import (
    MAX_OBJECTIVES,
    MAX_POINTS,
    SPARE_COLUMNS,
    WHITESPACE,
    Cell,
    Row,
    Table,
    limit_objectives,
    limit_points,
    transposed,
)
from tcdcheck.reference.inputs import InputError

_TOKEN = re.compile(r'"([^"]*)"|(#.*|%\s*[^\W\d].*)|(\S+)')  # but "12 %" has no comment
SAMPLED = 4000  # characters of a line, to find the delimiter


class Form(NamedTuple):
    """What the user has said about the file."""

    delimiter: str | None
    header: bool | None
    transpose: bool
    chooses_columns: bool


def read_text_table(text: str, form: Form, is_tsv: bool) -> Table:
    lines, delimiter = re.split(r"\r*\n|\r", text, maxsplit=3 * MAX_POINTS), form.delimiter
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE):  # Excel's own hint
        delimiter, lines[0] = delimiter or declared[1], ""
    if len(lines) > MAX_POINTS:
        limit_points(sum(bool(line.strip(" \t,;|")) and line.lstrip()[0] not in "#%/" for line in lines) - 100)
    if not form.transpose and (table := _by_layout(lines, delimiter)):
        return table
    delimiter = delimiter or _detect_delimiter(lines)
    if not (form.transpose or form.chooses_columns):
        numbers = filter(
            is_number, (cell for row in _rows([max(lines[:MAX_HEAD], key=len)], delimiter, False) for cell in row.cells)
        )
        limit_objectives(len(list(islice(numbers, 2 * MAX_OBJECTIVES))), SPARE_COLUMNS)
    table = Table(list(_rows(lines, delimiter)), delimiter=delimiter)
    if form.transpose:
        rows = table.rows if delimiter == WHITESPACE else [row._replace(set=0) for row in table.rows]
        table.rows, table.unit = transposed(rows, "line"), "column"
    if delimiter != WHITESPACE and (hidden := _rows_in_comments(lines, delimiter)):
        table.notes.append(f"skipped {len(hidden)} comment lines that look like rows, the first being line {hidden[0]}")
    if table.rows:
        split_off_header(table, form.header)
    if table.rows and table.header is None and not form.transpose:
        take_names_from_comment(table, lines)
    # Tabs are whitespace too, unless the name or a header says that this is a spreadsheet's table.
    has_header = table.header is not None and not table.header_is_comment
    if delimiter != WHITESPACE and (delimiter != "\t" or is_tsv or has_header):
        if len({row.set for row in table.rows}) > 1:
            table.notes.append("empty rows and comments do not start a new set in CSV or TSV")
        table.rows = [row._replace(set=0) for row in table.rows]
    return table


def _by_layout(lines: Sequence[str], delimiter: str | None) -> Table | None:
    """None unless a comment says what the columns are."""
    if (layout_for := layout_of(lines)) is None:
        return None
    data = ["" if plain_words(line).startswith(("#", "%", "//")) else line for line in lines]
    first = next((line for line in data if re.search(r"\w", line)), "")
    # Variables may be words or lists with commas, so spaces are tried first.
    spaced = len(first.split()) > 1 and not re.search(r"[;|]|,\s", first)
    delimiter = delimiter or (WHITESPACE if spaced else _detect_delimiter([line for line in data if line]))
    rows = list(_rows(data, delimiter))
    layout = layout_for(len(rows[0].cells) if rows else 0)
    dividers = [
        place
        for place, line in enumerate(lines, 1)
        if not data[place - 1].strip() and re.match(layout.divider, plain_words(line))
    ]
    names = layout.names + [""] * (min((len(row.cells) for row in rows), default=0) - len(layout.names))
    rows = [Row(row.place, _fitted(row, layout)[: len(names)], bisect(dividers, row.place)) for row in rows]
    return Table(
        rows, names, delimiter=delimiter, program=layout.program, objectives=list(layout.objectives),
        violations=list(layout.violations), definitions=dict(layout.definitions), notes=list(layout.notes),
    )  # fmt: skip


def _fitted(row: Row, layout: Layout) -> list[Cell]:
    count, expected = len(row.cells), len(layout.names)
    if count < expected or (count > expected and not layout.open_ended):
        raise InputError(
            f"line {row.place} has {count:,} columns, but its header, of {layout.program}, gives {expected:,}"
        )
    return row.cells


def _rows(lines: Sequence[str], delimiter: str, strict: bool = True) -> Iterator[Row]:
    return _spaced_rows(lines) if delimiter == WHITESPACE else _delimited_rows(lines, delimiter, strict=strict)


def _is_comment(line: str, delimiter: str = WHITESPACE) -> bool:
    """A column named "#" or "%", or a spreadsheet's "#N/A", does not make a comment."""
    if line.lstrip().startswith('"'):  # a spreadsheet quotes a comment that has a comma
        return bool(re.fullmatch(r'\s*"[#%](?:[^"]|"")*"[\s,;]*', line)) and not is_missing(line.strip(' \t",;'))
    if not line.lstrip().startswith(("#", "%")):
        return False
    first, found, _ = line.strip().partition(delimiter)
    return not (is_missing(first) or (first in ("#", "%") and found and delimiter in ",;|"))


def _rows_in_comments(lines: Sequence[str], delimiter: str) -> list[int]:
    def looks_like_a_row(line: str) -> bool:
        cells = [cell.strip() for cell in line.split(delimiter)[1:]]
        return bool(cells) and all(map(is_number, cells))

    return [place for place, line in enumerate(lines, 1) if _is_comment(line, delimiter) and looks_like_a_row(line)]


def _detect_delimiter(lines: Sequence[str]) -> str:
    """The delimiter under which the largest share of cells are numbers, judged well below any titles."""
    content = [line[:SAMPLED] for line in lines[:MAX_HEAD] if re.search(r"\w", line) and not _is_comment(line)]
    sample = [re.split(r" #| %\s*[^\W\d]", line)[0] for line in content[len(content) // 2 :]]
    sample = [line.replace('"', "") if line.count('"') % 2 else line for line in sample]

    def share(delimiter: str) -> float:
        cells = [cell for row in _rows(sample, delimiter, strict=False) for cell in row.cells if cell != ""]
        return sum(map(is_number, cells)) / max(len(cells), 1)

    present = [d for d in ";\t,|" if 2 * sum(d in line.strip() for line in sample) >= max(len(sample), 1)]
    best = max(present, key=share, default=WHITESPACE)
    spaces_win = share(WHITESPACE) > share(best) and (best == "," or share(WHITESPACE) == 1)
    if spaces_win and best == "," and any(re.search(r"(?<![\d.])[1-9]\d{0,2} 0\d\d\b", line) for line in sample):
        raise InputError("spaces may separate its columns or its thousands; say --delimiter, and drop grouping spaces")
    return WHITESPACE if spaces_win else best


def _spaced_rows(lines: Sequence[str]) -> Iterator[Row]:
    """A blank line or a line with only a comment ends a set, as it does for moocore."""
    breaks = 0
    for place, line in enumerate(lines, 1):
        cells: list[Cell] = list(line.split())
        if _is_comment(line):
            cells = []
        elif '"' in line or "#" in line or "%" in line:
            cells = [quoted or bare for quoted, comment, bare in _TOKEN.findall(line) if not comment]
        if cells:
            yield Row(place, cells, breaks)
        else:
            breaks += 1


def _delimited_rows(lines: Sequence[str], delimiter: str, *, strict: bool = True) -> Iterator[Row]:
    cleaned = ("\n" if _is_comment(line, delimiter) else line + "\n" for line in lines)
    reader = csv.reader(cleaned, delimiter=delimiter, skipinitialspace=True)
    breaks, place = 0, 1
    try:
        for record in reader:
            cells: list[Cell] = [cell.strip() for cell in record]
            while cells and not cells[-1]:
                cells.pop()
            if strict and reader.line_num > place and "".join(lines[place - 1 : reader.line_num]).count('"') % 2:
                raise csv.Error("a quote is never closed")
            if cells:
                yield Row(place, cells, breaks)
            else:
                breaks += 1
            place = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"line {place}: {error}") from None
