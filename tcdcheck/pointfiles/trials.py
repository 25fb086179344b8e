"""The table of Optuna's `trials_dataframe()`, in any format."""

import re

from tcdcheck.pointfiles.cells import is_missing
from tcdcheck.pointfiles.table import Cell, Row, Table
from tcdcheck.reference.inputs import InputError

_STATES = ("RUNNING", "COMPLETE", "PRUNED", "FAIL", "WAITING", *"01234")


def read_as_trials(table: Table) -> None:
    """If the header is Optuna's, sets the objectives and leaves out the trials that did not finish."""
    header = [name.lower().replace(" ", "_") for name in table.header or ()]
    values = [j for j, name in enumerate(header) if re.fullmatch(r"values_.+", name)]
    has_params = any(name.startswith("params_") for name in header)
    values = values or [j for j, name in enumerate(header) if name == "value" and has_params]
    if not values or not (has_params or {"number", "state"} & set(header)):
        return
    state = header.index("state") if "state" in header else None

    def finished(row: Row) -> bool:
        if state is not None and row.cells[state] != "":
            if (word := str(row.cells[state]).upper().removeprefix("TRIALSTATE.")) not in _STATES:
                raise InputError(f"{table.place(row, state)}: {row.cells[state]!r:.40} is not the state of a trial")
            return word in ("COMPLETE", "1")
        return not all(is_unset(row.cells[j]) for j in values)

    table.program, table.objectives = "Optuna", values
    if others := [row.place for row in table.rows if not finished(row)]:
        table.rows = list(filter(finished, table.rows))
        listed = ", ".join(map(str, others[:10])) + ", ..." * (len(others) > 10)
        table.notes.append(
            f"left out {len(others):,} failed or unfinished trial{'s' * (len(others) > 1)}: {table.unit} {listed}"
        )
    # Optuna 5 can write each constraint twice, under both names.
    own = [j for j, name in enumerate(header) if re.fullmatch("constraints(_.+)?", name)]
    table.constraints = own or [j for j, name in enumerate(header) if re.match("system_attrs_constraints(:|$)", name)]
    kept = [table.name(j) for j, name in enumerate(header) if re.match("user_attrs_.*constraint", name)]
    if kept and not table.constraints:
        table.notes.append(f"took no violations from {', '.join(kept):.100}, which the study's own code defines")


def is_unset(cell: Cell) -> bool:
    return is_missing(cell) or str(cell).lower() == "nan"
