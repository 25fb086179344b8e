"""What a cell holds: a number, something that was meant as one, or a word."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction

from tcdcheck.pointfiles.table import MAX_DIGITS, MAX_EXPONENT, Cell, Row, Table
from tcdcheck.reference.inputs import InputError, Number


def _pattern(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?:[{grouping}'’\u00a0\u202f][0-9]{{3}})+|[0-9]*"
    return re.compile(rf"([-+−]?)(?=[{mark}]?[0-9])({whole})(?:[{mark}]([0-9]*))?(?:[eE]([-+−]?[0-9]+))?")


_DECIMAL = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_RATIO = re.compile(r"([-+]?[0-9]+)/(0*[1-9][0-9]*)")
_NOT_FINITE = re.compile(r"[-+−]?(nan|inf|infinity|∞|1\.#(inf|ind|qnan)0*)", re.IGNORECASE)
_MISSING = re.compile(r"|-|\?|n/?a|null|none|missing|#(n/a|div/0!|value!|ref!|num!|name\?)", re.IGNORECASE)
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{2,4}([ T].*)?|\d\d?:\d\d(:[\d.]+)?")
_DECORATED = re.compile(r"[-+−(<>~'$€£ ]*\.?\d[-+\d.,' ]*[)%$€£]?( ?[^\W\d]{1,3})?")


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or any(p.fullmatch(cell) for p in (*_DECIMAL.values(), _RATIO))


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell))


def is_word(cell: Cell) -> bool:
    """Whether the cell is a name or a date, and so no attempt at a number such as "NaN", "12%" or ""."""
    if not isinstance(cell, str) or is_number(cell) or is_missing(cell) or _NOT_FINITE.fullmatch(cell):
        return False
    return len(cell) > 100 or bool(_DATE.fullmatch(cell)) or not _DECORATED.fullmatch(cell)


def decimal_mark(cells: Iterable[Cell], delimiter: str | None) -> str | None:
    """The one mark under which all cells read as numbers, or None if that leaves "1,234" open."""
    with_comma = [cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)]
    if not any("," in cell for cell in with_comma):
        return "."
    for cell in with_comma:
        marks = [mark for mark, pattern in _DECIMAL.items() if pattern.fullmatch(cell)]
        if len(marks) == 1:
            return marks[0]
    return "," if delimiter == ";" else None


def number(cell: Cell, mark: str) -> Number:
    """The exact value of a cell. Text means its decimal value."""
    if not isinstance(cell, str):
        if not math.isfinite(cell):
            raise InputError(f"{cell} is not a finite number")
        return cell
    if len(cell) > MAX_DIGITS and sum(map(str.isdigit, cell)) > MAX_DIGITS:
        raise InputError(f"{cell[:20]}... has more than {MAX_DIGITS} digits, which is the limit")
    if match := _DECIMAL[mark].fullmatch(cell):
        sign, whole, places, power = match.groups("")
        exponent = int(power.replace("−", "-") or 0)
        if abs(exponent) > MAX_EXPONENT:
            raise InputError(f"{cell:.40} has an exponent beyond ±{MAX_EXPONENT}, which is the limit")
        digits = int((whole if whole.isdigit() else re.sub(r"\D", "", whole)) + places) * (1 if sign in "+" else -1)
        shift = exponent - len(places)
        value = Fraction(digits, 10**-shift) if shift < 0 else Fraction(digits * 10**shift)
    elif match := _RATIO.fullmatch(cell):
        value = Fraction(int(match[1]), int(match[2]))
    elif _NOT_FINITE.fullmatch(cell):
        raise InputError(f"{cell} is not a finite number")
    elif is_missing(cell):
        raise InputError(f"the value is missing ({cell!r})" if cell else "the value is missing")
    elif is_number(cell):
        raise InputError(f"{cell!r:.40} does not fit the decimal mark {mark!r}")
    else:
        raise InputError(f"{cell!r:.40} is not a number (--columns chooses the objectives)")
    return value.numerator if value.denominator == 1 else value


def number_at(table: Table, row: Row, column: int, mark: str) -> Number:
    try:
        return number(row.cells[column], mark)
    except InputError as error:
        raise InputError(f"{table.place(row, column)}: {error}") from None
