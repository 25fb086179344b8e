"""What every format is read into, and the limits on it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple, TypeAlias

from tcdcheck.reference.inputs import InputError

MAX_BYTES = 256 * 2**20  # after decompression
MAX_POINTS = 1_000_000
MAX_OBJECTIVES = 1000
SPARE_COLUMNS = 100  # for labels and variables
MAX_DIGITS = 1000  # the exact value of a float64 has up to 767
MAX_EXPONENT = 1000

WHITESPACE = " "  # as a delimiter

Cell: TypeAlias = str | int | float


class Row(NamedTuple):
    place: int  # its line in a text file, or its position in an array
    cells: list[Cell]
    set: int = 0


@dataclass
class Table:
    rows: list[Row]
    header: list[str] | None = None
    unit: str = "line"  # what `Row.place` counts; "column" if the file is transposed
    delimiter: str | None = None
    header_is_comment: bool = False
    notes: list[str] = field(default_factory=list)
    program: str = ""  # that wrote the file, if its header shows that
    objectives: list[int] | None = None  # columns, as such a header gives them
    violations: list[int] = field(default_factory=list)  # columns that are 0 for a feasible row
    constraints: list[int] = field(default_factory=list)  # columns that are at most 0 for a feasible row
    definitions: dict[int, str] = field(default_factory=dict)  # of those `violations` that the header defines otherwise

    def name(self, column: int) -> str:
        return (self.header[column] if self.header else "") or f"{self._across} {column + 1}"

    @property
    def _across(self) -> str:
        return "row" if self.unit == "column" else "column"

    def place(self, row: Row, column: int) -> str:
        named = f" ({self.header[column]!r:.40})" if self.header and self.header[column] else ""
        return f"{self.unit} {row.place}, {self._across} {column + 1}{named}"


def limit_points(count: int) -> None:
    if count > MAX_POINTS:
        raise InputError(f"it has more than {MAX_POINTS:,} rows, which is the limit")


def limit_objectives(count: int, spare: int = 0) -> None:
    """`spare` allows for columns that may still turn out to be labels."""
    if count > MAX_OBJECTIVES + spare:
        raise InputError(
            f"it has more than {MAX_OBJECTIVES:,} columns of numbers, which is the limit on objectives. If each "
            "column is a point, the file is transposed: say --transpose. Else choose the objectives with --columns"
        )


def transposed(rows: Sequence[Row], unit: str) -> list[Row]:
    """The columns of each set as its rows, placed by their number from 1."""
    result: list[Row] = []
    for number, group in groupby(rows, key=lambda row: row.set):
        first, *others = group
        limit_points(len(result) + len(first.cells) - 1)
        if odd := next((row for row in others if len(row.cells) != len(first.cells)), None):
            counts = f"has {len(odd.cells):,} columns, but {unit} {first.place} has {len(first.cells):,}"
            raise InputError(f"{unit} {odd.place} {counts}")
        columns = zip(first.cells, *(row.cells for row in others))
        result += [Row(place, list(cells), number) for place, cells in enumerate(columns, 1)]
    return result
