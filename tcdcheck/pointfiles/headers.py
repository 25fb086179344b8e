"""What stands above the rows of a text table: titles, a header, or names in a comment."""

from collections import Counter
from collections.abc import Sequence

from tcdcheck.pointfiles.cells import is_number, is_word
from tcdcheck.pointfiles.table import MAX_OBJECTIVES, WHITESPACE, Row, Table
from tcdcheck.reference.inputs import InputError


def split_off_header(table: Table, header: bool | None) -> None:
    """Whatever stands above the first row of data is titles, and then perhaps a header."""
    rows = table.rows
    body = rows[min(len(rows) // 2, 100) :][:200]
    width = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    full = [row.cells for row in body if len(row.cells) == width]
    numeric = [
        j
        for j in range(min(width, 2 * MAX_OBJECTIVES))
        if 2 * sum(not is_word(c[j]) and c[j] != "" for c in full) > len(full)
    ]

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
            table.notes.append(f"skipped {table.unit} {row.place} as a title: {' '.join(map(str, row.cells))!r:.60}")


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


def take_names_from_comment(table: Table, lines: Sequence[str]) -> None:
    """numpy.savetxt and others write the header as a comment."""
    first = table.rows[0]
    if first.place > 1 and (line := lines[first.place - 2].strip()).startswith(("#", "%")):
        delimiter = table.delimiter if (table.delimiter or "") in line.lstrip("#% ") else None
        names = [name.strip() for name in line.lstrip("#% \t").split(None if delimiter == WHITESPACE else delimiter)]
        if len(names) == len(first.cells) and all(map(is_word, names)):
            table.header, table.header_is_comment = names, True
