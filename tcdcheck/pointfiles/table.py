"""What every format is read into, and the limits on it."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from tcdcheck.reference.inputs import InputError

MAX_BYTES = 256 * 2**20  # after decompression
MAX_POINTS = 1_000_000
MAX_OBJECTIVES = 1000
MAX_DIGITS = 1000  # the exact value of a float64 has up to 767
MAX_EXPONENT = 1000

Cell: TypeAlias = str | int | float


class Row(NamedTuple):
    place: int  # its line in a text file, or its position in an array
    cells: list[Cell]
    set: int = 0


@dataclass
class Table:
    rows: list[Row]
    header: list[str] | None = None
    unit: str = "line"  # what `Row.place` counts
    delimiter: str | None = None
    header_is_comment: bool = False
    notes: list[str] = field(default_factory=list)

    def name(self, column: int) -> str:
        return (self.header[column] if self.header else "") or f"column {column + 1}"

    def place(self, row: Row, column: int) -> str:
        named = f" ({self.header[column]!r:.40})" if self.header and self.header[column] else ""
        return f"{self.unit} {row.place}, column {column + 1}{named}"


def limit_points(count: int) -> None:
    if count > MAX_POINTS:
        raise InputError(f"it has more than {MAX_POINTS:,} rows, which is the limit")
