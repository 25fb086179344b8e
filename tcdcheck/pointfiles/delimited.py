"""Text tables: finding the delimiter, the titles, the header and the sets."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from tcdcheck.pointfiles.cells import is_missing, is_number, is_word
from tcdcheck.pointfiles.table import MAX_POINTS, Cell, Row, Table, limit_points
from tcdcheck.reference.inputs import InputError

WHITESPACE = " "
_TOKEN = re.compile(r'"([^"]*)"|(#.*)|(\S+)')


def read_text_table(text: str, *, delimiter: str | None, header: bool | None, is_tsv: bool) -> Table:
    lines = re.split(r"\r*\n|\r", text, maxsplit=3 * MAX_POINTS)
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE):  # Excel's own hint
        delimiter, lines[0] = delimiter or declared[1], ""
    delimiter = delimiter or _detect_delimiter(lines)
    rows = list(_spaced_rows(lines) if delimiter == WHITESPACE else _delimited_rows(lines, delimiter))
    limit_points(len(rows) - 100)
    table = Table(rows, delimiter=delimiter)
    if delimiter != WHITESPACE and (hidden := _rows_in_comments(lines, delimiter)):
        table.notes.append(f"skipped {len(hidden)} comment lines that look like rows, the first being line {hidden[0]}")
    if rows:
        _split_off_header(table, header)
    if table.rows and table.header is None:
        _take_names_from_comment(table, lines)
    # Tabs are whitespace too, unless the name or a header says that this is a spreadsheet's table.
    has_header = table.header is not None and not table.header_is_comment
    if delimiter != WHITESPACE and (delimiter != "\t" or is_tsv or has_header):
        if len({row.set for row in table.rows}) > 1:
            table.notes.append("empty rows and comments do not start a new set in CSV or TSV")
        table.rows = [row._replace(set=0) for row in table.rows]
    return table


def _is_comment(line: str, delimiter: str = WHITESPACE) -> bool:
    """A column named "#", or a spreadsheet's "#N/A", does not make a comment."""
    if not line.lstrip().startswith("#"):
        return False
    first, found, _ = line.strip().partition(delimiter)
    return not (is_missing(first) or (first == "#" and found and delimiter in ",;|"))


def _rows_in_comments(lines: Sequence[str], delimiter: str) -> list[int]:
    def looks_like_a_row(line: str) -> bool:
        cells = [cell.strip() for cell in line.split(delimiter)[1:]]
        return bool(cells) and all(map(is_number, cells))

    return [place for place, line in enumerate(lines, 1) if _is_comment(line, delimiter) and looks_like_a_row(line)]


def _detect_delimiter(lines: Sequence[str]) -> str:
    """The delimiter under which the largest share of cells are numbers, judged well below any titles."""
    content = [line for line in lines[:400] if re.search(r"\w", line) and not _is_comment(line)]
    sample = [line.split(" #")[0] for line in content[len(content) // 2 :]]
    sample = [line.replace('"', "") if line.count('"') % 2 else line for line in sample]

    def share(delimiter: str) -> float:
        rows = _spaced_rows(sample) if delimiter == WHITESPACE else _delimited_rows(sample, delimiter, strict=False)
        cells = [cell for row in rows for cell in row.cells if cell != ""]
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
        if '"' in line or "#" in line:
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


def _split_off_header(table: Table, header: bool | None) -> None:
    """Whatever stands above the first row of data is titles, and then perhaps a header."""
    rows = table.rows
    body = rows[min(len(rows) // 2, 100) :][:200]
    width = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    full = [row.cells for row in body if len(row.cells) == width]
    numeric = [j for j in range(width) if 2 * sum(not is_word(c[j]) and c[j] != "" for c in full) > len(full)]

    def numbers_and_words(row: Row) -> tuple[int, int]:
        cells = [row.cells[j] for j in numeric if j < len(row.cells) and row.cells[j] != ""]
        words = sum(map(is_word, cells))
        return len(cells) - words, words

    first = next((r for r, row in enumerate(rows) if (c := numbers_and_words(row))[0] and not c[1]), None)
    if first is None:
        raise InputError("it has no rows of numbers")
    if first == 0 and header is not False and (header or _is_numbered_header(rows)):
        first = 1
    above, table.rows = rows[:first], rows[first:]
    if above:
        last = above[-1]
        one_word = len(set(last.cells)) == 1 < len(last.cells)  # such as "failed,failed"
        if one_word and header is None and len(above) > 1 and len(above[-2].cells) == len(last.cells):
            raise InputError(
                f"line {last.place} has no numbers, but stands below the header; remove it or give --header"
            )
        fits = len(last.cells) == width or (table.delimiter != WHITESPACE and len(last.cells) > 1)
        if header is False or (header is None and fits and _mixes_in_numbers(last, numbers_and_words(last)[0])):
            if fits:  # a row of data with a slip in it; reading its cells will say where
                table.rows.insert(0, above.pop())
        elif fits or header or _names_all_but_first(last, table.rows, width):
            table.header = [str(cell) for cell in above.pop().cells]
            table.header = [""] * _names_all_but_first(last, table.rows, width) + table.header
            table.rows = [row for row in table.rows if row.cells != last.cells or is_number(last.cells[-1])]
    for row in above:
        if header is None and not table.header and len(row.cells) == width > 1 and numbers_and_words(row)[0]:
            table.rows.insert(0, row)
        else:
            table.notes.append(f"skipped line {row.place} as a title: {' '.join(map(str, row.cells))!r:.60}")


def _mixes_in_numbers(row: Row, attempts: int) -> bool:
    return attempts > 0 and row.cells[0] != "" and any(map(is_number, row.cells))


def _names_all_but_first(header: Row, rows: Sequence[Row], width: int) -> bool:
    """R and pandas give the column of row names no heading."""
    if len(header.cells) != width - 1 or len(header.cells) < 2 or not all(map(is_word, header.cells)):
        return False
    firsts = [row.cells[0] for row in rows]
    return all(map(is_word, firsts)) or any(firsts == [str(r + s) for r in range(len(rows))] for s in (0, 1))


def _is_numbered_header(rows: Sequence[Row]) -> bool:
    """pandas calls unnamed columns 0, 1, 2, and leaves the heading of its index empty."""
    cells = rows[0].cells
    names = cells[1:] if cells[0] == "" else cells
    if len(rows) < 2 or names != [str(j) for j in range(len(names))]:
        return False
    if cells[0] == "":
        return True
    if len(names) > 1 and not any(str(cell).lstrip("-").isdigit() for row in rows[1:] for cell in row.cells):
        raise InputError(f"line {rows[0].place} may be a point or column names; say --header or --no-header")
    return False


def _take_names_from_comment(table: Table, lines: Sequence[str]) -> None:
    """numpy.savetxt and others write the header as a comment."""
    first = table.rows[0]
    if first.place > 1 and (line := lines[first.place - 2].strip()).startswith("#"):
        delimiter = table.delimiter if (table.delimiter or "") in line.lstrip("# ") else None
        names = [name.strip() for name in line.lstrip("# \t").split(None if delimiter == WHITESPACE else delimiter)]
        if len(names) == len(first.cells) and all(map(is_word, names)):
            table.header, table.header_is_comment = names, True
