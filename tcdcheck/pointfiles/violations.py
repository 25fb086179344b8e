"""Each row's total violation of constraints, where a file has it."""

import re
from collections.abc import Iterable

from tcdcheck.pointfiles import cells
from tcdcheck.pointfiles.columns import find
from tcdcheck.pointfiles.moea_constraints import magnitude_under
from tcdcheck.pointfiles.table import Row, Table
from tcdcheck.pointfiles.trials import is_unset
from tcdcheck.reference.inputs import InputError, Number

_NAME = re.compile(r"cv|((total|constr|constraints?)[ _.]?)*violations?", re.IGNORECASE)


def choose_violations(table: Table, wanted: str | int | bool | None, width: int, objectives: Iterable[int]) -> None:
    """`wanted` is a column, False for none, or None for what the header says."""
    if wanted is False:
        table.violations, table.constraints = [], []
    elif wanted is not None and wanted is not True:
        table.violations, table.constraints = find(table, [wanted], width), []
    elif not table.program:
        table.violations = [j for j, name in enumerate(table.header or ()) if _NAME.fullmatch(name)][:1]
    table.violations = [j for j in table.violations if j not in objectives]


def violations_of(table: Table, mark: str) -> list[Number] | None:
    """Some programs, such as Deb's, write them as negative numbers."""
    if not (taken := table.violations or table.constraints):
        return None
    table.notes.append(f"took the violations from {', '.join(map(table.name, taken)):.100}")
    if table.constraints:
        if unset := sum(is_unset(row.cells[j]) for row in table.rows for j in taken):
            table.notes.append(f"took {unset:,} empty constraint cell{'s' * (unset > 1)} to be met")
        return [sum(max(value, 0) for j in taken for value in _listed(table, row, j, mark)) for row in table.rows]
    columns = [[cells.number_at(table, row, j, mark) for row in table.rows] for j in taken]
    for j, column in zip(taken, columns):
        if j in table.definitions:
            column[:] = map(magnitude_under(table.definitions[j]), column)
        if min(column) < 0 < max(column) and not table.program:
            place = table.place(table.rows[column.index(min(column))], j)
            raise InputError(f"{place}: violations must be 0 if feasible, and else of one sign; see --violations")
    return [sum(map(abs, values)) for values in zip(*columns)]


def _listed(table: Table, row: Row, j: int, mark: str) -> list[Number]:
    """A cell of Optuna's has one value, or a list of them as Python prints it, or none if the trial set none."""
    if is_unset(row.cells[j]):
        return []
    if not (match := re.fullmatch(r"[\[(](.*?),?[\])]", str(row.cells[j]))):
        return [cells.number_at(table, row, j, mark)]
    items = [re.sub(r"^np\.\w+\((.*)\)$", r"\1", item.strip()) for item in match[1].split(",") if item]
    try:
        return [cells.number(item, ".") for item in items]
    except InputError as error:
        raise InputError(f"{table.place(row, j)}: {error}") from None
